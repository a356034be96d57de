"""A list of publications as a bibliographic group. Its titles, authors and years are no groups' names."""

import re
from collections.abc import Iterator
from pathlib import Path

from bibmill.decoding import read_lines
from bibmill.problems import warn
from bibmill.props.reading.cells import split
from bibmill.props.reading.lines import row_lines
from bibmill.props.reading.rows import Rows
from bibmill.records.readers.common.columns import column_of
from bibmill.records.values.words import squeezed

_GROUP = re.compile(r"group|bibliography|telescope|instrument|facility|mission|project|team|department")
_DESCRIPTIONS = {"title", "authors", "first_author", "date", "year", "journal", "abstract", "comment"}


def describes_papers(rows: Rows) -> bool:
    return rows.dialect.separator != " " and not _DESCRIPTIONS.isdisjoint(map(column_of, rows.headings))


def read_sheet(path: Path, rows: Rows) -> Iterator[tuple[int, str, str]]:
    """As `Rows.read`, with values from the columns whose headings say that they name a group."""
    others = {
        place: heading
        for place, heading in enumerate(rows.headings)
        if heading and place != rows.dialect.column and not column_of(heading)
    }
    places = [place for place, heading in others.items() if _GROUP.search(squeezed(heading))]
    if others and not places:
        unused = ", ".join(others.values())[:200]
        warn(path, 0, f"the group has the file's name; if one of {unused} names it, head that column 'Group'")
    lines = dict(row_lines(enumerate(read_lines(path), 1)))
    for number, key in dict.fromkeys(row[:2] for row in rows.read(lines.items())):
        cells = split(lines[number], rows.dialect.separator)
        names = [" ".join(cell.split()) for place, cell in enumerate(cells) if place in places and cell]
        yield from ((number, key, name) for name in names or [""])
