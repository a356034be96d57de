"""Read tables (`.bib`, `.kill`, or `.tab` with no `.fmt`) into entries."""

from collections.abc import Iterable
from itertools import compress
from pathlib import Path
from typing import cast

import numpy as np

from bibmill.config import Config
from bibmill.config.props import Kind
from bibmill.decoding import read_lines
from bibmill.messages import nearest, printable
from bibmill.problems import collecting, warn
from bibmill.props.entries import Entries, save_entries
from bibmill.props.group_sheets import describes_papers, read_sheet
from bibmill.props.reading.headings import is_reversed
from bibmill.props.reading.plain_lines import read_plain_lines
from bibmill.props.reading.rows import Rows, is_table
from bibmill.props.variables import VARIABLE, link_variables
from bibmill.step import script


def read_table(property: str, values: str, sources: list[Path], target: Path, problems: Path) -> None:
    """`values` is the property's setting of that name."""
    with collecting(problems):
        tables = [(source, entries_of(source, property, cast(Kind, values))) for source in sources]
        for source, entries in tables:
            _check_variables(source, entries)
        save_entries(target, [(source, entries) for source, entries in tables if len(entries.lines)])


def entries_of(path: Path, property: str, kind: Kind) -> Entries:
    if not path.stat().st_size or not is_table(path):
        return Entries.of([])
    rows = Rows(path, kind)
    is_sheet = property == "bibgroup" and kind == "names" and describes_papers(rows)
    identifiers, values, lines = Entries.of(read_sheet(path, rows)) if is_sheet else _read(path, rows, kind)
    if kind == "papers" and is_reversed(property, rows.headings):
        identifiers, values = values, identifiers
    if kind == "names":  # a bare list of papers in keck.tab is the bibliography "keck"
        values = values._replace(
            texts=[text or printable(path.name.partition(".")[0]) for text in values.texts]
        )
    return Entries(identifiers, values, lines)


def _read(path: Path, rows: Rows, kind: Kind) -> Entries:
    """The plain lines quickly, and the others one by one."""
    lines: Iterable[tuple[int, str]] = enumerate(read_lines(path), 1)
    may_be_plain = rows.dialect.column == 0 and kind != "related"
    if not (may_be_plain and (plain := read_plain_lines(path, pairs=kind == "papers"))):
        return Entries.of(rows.read(lines))
    entries, is_plain = plain
    others = (~is_plain).tobytes().rstrip(b"\0")  # so reading stops at the last of them
    return entries.then(Entries.of(rows.read(compress(lines, others))))


def _check_variables(path: Path, entries: Entries) -> None:
    first_uses: dict[str, int] = {}
    for code, value in enumerate(entries.values.texts):
        if "$/" in value and (variable := VARIABLE.search(value)):
            first_uses.setdefault(variable[1].upper(), code)
    known = link_variables(Config()) if first_uses else {}
    for name in first_uses.keys() - known:
        line = int(entries.lines[np.argmax(entries.values.codes == first_uses[name])])
        warn(path, line, f"links with ${name}$ need a [link {name}] in config.ini; {nearest(name, known)}")


if __name__ == "__main__":
    script(read_table)
