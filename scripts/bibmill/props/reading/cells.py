"""Splitting a table's line into cells, and finding the cell that identifies the paper."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from bibmill.records.values.identifiers import parse_bibcode, pasted_key

SEPARATORS = "\t,;| "

_OWN_SEMICOLON = re.compile(r"(?<=&amp);|(?<=&[lg]t);|(?<=\.CO);(?=2-)", re.IGNORECASE)  # as in old DOIs
_WORD = re.compile(r'(?i:(?:arxiv|doi|bibcode):\s+)?(?:"[^"]*"|\S+)')


def key_of(cell: str) -> str:
    """The key of the identifier in a cell, or ""."""
    if len(cell) == 19 and parse_bibcode(cell) == cell:  # the usual case, quickly
        return cell
    return pasted_key(cell)


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [word.strip('"') for word in _WORD.findall(line)]
    if separator == ";":
        line = _OWN_SEMICOLON.sub("\0", line)
    cells = line.split(separator)
    if '"' in line and any(cell.lstrip().startswith('"') for cell in cells):
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.replace("\0", ";").strip() for cell in cells]


class Dialect(NamedTuple):
    separator: str = "\t"
    column: int = 0  # of the identifier

    @classmethod
    def of(cls, lines: Iterable[str]) -> "Dialect":
        """What most of these lines have. One odd line cannot then have a value taken for its identifier."""
        readings = [reading for line in lines if (reading := _reading(line))]
        columns = Counter(column for column, _ in readings)
        column = min(columns, key=lambda column: (-columns[column], column), default=0)
        separators = Counter(separator for place, separator in readings if place == column and separator)
        return cls(max(separators, key=separators.__getitem__, default="\t"), column)

    def row(self, line: str) -> tuple[str, list[str]] | None:
        """The identifier's key and the other cells, those after it first. None if it has no identifier."""
        for separator in ("\t" if "\t" in line else "") + self.separator + SEPARATORS[1:]:
            cells = split(line, separator)
            if self.column < len(cells) and (key := key_of(cells[self.column])):
                return key, _others(cells, self.column, separator)
        # A sheet with a column of bibcodes and one of DOIs may have only the second in some rows.
        cells = split(line, "\t" if "\t" in line else self.separator)
        if not "".join(cells[self.column : self.column + 1]):
            for column, cell in enumerate(cells):
                if key := key_of(cell):
                    return key, _others(cells, column, self.separator)
        return None


def _others(cells: list[str], column: int, separator: str) -> list[str]:
    others = [" ".join(cell.split()) for cell in cells[column + 1 :] + cells[:column] if cell]
    if others and others[0].partition(" ")[0] == "#":  # a comment after the identifier
        return []
    return [" ".join(others)] if others and separator == " " else others


def _reading(line: str) -> tuple[int, str] | None:
    """The column of a line's first identifier, and the separator, which is "" if nothing else is there."""
    readings = []
    for separator in SEPARATORS:
        cells = split(line, separator)
        column = next((column for column, cell in enumerate(cells) if key_of(cell)), None)
        if column is not None and len(cells) > 1:
            if separator == "\t":
                return column, separator
            # A DOI swallows whatever follows it, so the separator that cuts it shortest is the true one.
            readings.append((column, len(cells[column]), SEPARATORS.index(separator)))
    if readings:
        column, _, place = min(readings)
        return column, SEPARATORS[place]
    return (0, "") if key_of(line) else None
