"""Web of Science's plain text export. Its tags are the headings of its tables."""

import re
from collections.abc import Iterator
from pathlib import Path

from bibmill.problems import warn as warn_of_file
from bibmill.records.readers.common import columns
from bibmill.records.readers.common.entries import Warn, convert_each
from bibmill.records.readers.common.joined import own_lines
from bibmill.records.record import Record

Fields = dict[str, list[str]]  # the lines of each tag

_TAG = re.compile(r"([A-Z][A-Z0-9])(?:\s|$)")
_START = re.compile(r"(?:FN|PT) ")
_OF_THE_FILE = ("FN", "VR", "EF")
_ITEM_A_LINE = ("AU", "AF", "CA", "BE", "C1")


def read(path: Path) -> Iterator[tuple[int, Record]]:
    return convert_each(path, _entries(path), _convert)


def _entries(path: Path) -> Iterator[tuple[int, Fields]]:
    """From PT to ER. An indented line goes on with the tag above it."""
    fields: Fields = {}
    lines: list[str] = []
    start = 0
    for number, line in own_lines(path, "Web of Science", _START):
        tag = match[1] if (match := _TAG.match(line)) else ""
        if fields and tag in ("PT", "ER"):
            yield start, fields
            fields = {}
        if tag and tag not in ("ER", *_OF_THE_FILE):
            start = start if fields else number
            lines = fields.setdefault(tag, [])
            lines.append(line[3:].strip())
        elif fields and not tag and line.strip():
            lines.append(line.strip())
    if fields:
        warn_of_file(path, start, "the last entry has no ER line; was the file cut short?")
        yield start, fields


def _convert(fields: Fields, warn: Warn) -> Record:
    cells = [
        (columns.WEB_OF_SCIENCE.get(tag), ("; " if tag in _ITEM_A_LINE else "\n").join(lines))
        for tag, lines in fields.items()
    ]
    return columns.convert(cells, warn)
