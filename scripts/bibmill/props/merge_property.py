"""Merge all that gives records one property, take out what is killed, and write the property's files."""

from pathlib import Path

import numpy as np

from bibmill import layout
from bibmill.arrays import Array, Arrays, concatenate, pack_lines, save_arrays, unpack_lines
from bibmill.index.bibcodes import BibcodeList
from bibmill.problems import collecting, warn
from bibmill.props.complaints import MAX_NAMED, Complaints
from bibmill.props.contributions import add_contributions
from bibmill.props.entries import Entries, load_entries
from bibmill.props.merging import NO_VALUE, Merged, PaperTable, RelatedTable, Table, TextTable
from bibmill.props.papers import Papers
from bibmill.props.stored import Stored
from bibmill.props.write_table import write_table
from bibmill.step import script

_TABLES: dict[str, type[Table]] = {"papers": PaperTable, "related": RelatedTable}


def merge_property(
    property: str,
    values: str,
    tables: list[Path],
    kills: list[Path],
    includes: list[str],
    databases: list[str],
    problems: Path,
    inverse_of: str = "",
    has_inverse: bool = False,
) -> None:
    """`tables` and `kills` are what `read_table` wrote."""
    papers = Papers(BibcodeList(layout.STAGE))
    table = _TABLES.get(values, TextTable)(papers)
    with collecting(problems):
        add_contributions(table, property)
        for path in tables:
            for source, entries in load_entries(path):
                table.add(_identified(source, entries, papers), entries.values)
        for other in includes:
            _add_holders(table, Stored(other))
        if inverse_of:
            _add_inverse(table, Stored(inverse_of))
        killed = [_identified(*loaded, papers) for path in kills for loaded in load_entries(path)]
    merged = table.merged(concatenate(killed, np.int32))
    write_table(Stored(property), values, merged, table, databases)
    if has_inverse:
        _save_pairs(Stored(property), merged, papers)


def _identified(source: Path, entries: Entries, papers: Papers) -> Array:
    """The paper of each entry. Those that are not in the library are reported."""
    keys, codes = entries.identifiers
    numbers: Array = papers.number(keys)[codes]
    unmatched = np.flatnonzero(numbers >= papers.records.size)
    first_rows = np.full(papers.records.size + len(papers.outsiders), len(codes))
    np.minimum.at(first_rows, numbers[unmatched], unmatched)
    first_rows = np.sort(first_rows[first_rows < len(codes)])
    with Complaints(warn, source, "identifiers match no record yet") as complaints:
        for row in first_rows[:MAX_NAMED]:
            cause = f"no record is {keys[codes[row]]}; the line takes effect when one arrives"
            complaints.add(int(entries.lines[row]), cause)
        complaints.count = len(first_rows)
    return numbers


def _add_holders(table: Table, other: Stored) -> None:
    ids = np.flatnonzero(np.unpackbits(Arrays(other.arrays)["bits"], bitorder="little"))
    table.add_numbers(ids, np.full(len(ids), NO_VALUE))


def _save_pairs(files: Stored, merged: Merged, papers: Papers) -> None:
    outsiders = pack_lines(list(papers.outsiders))
    save_arrays(files.pairs, {"papers": merged.papers, "values": merged.values, "outsiders": outsiders})


def _add_inverse(table: Table, other: Stored) -> None:
    pairs, papers = Arrays(other.pairs), table.papers
    outsiders = papers.number_outsiders(unpack_lines(pairs["outsiders"]))
    ours = np.concatenate([np.arange(papers.records.size, dtype=np.int32), outsiders])
    table.add_numbers(ours[pairs["values"]], ours[pairs["papers"]])


if __name__ == "__main__":
    script(merge_property)
