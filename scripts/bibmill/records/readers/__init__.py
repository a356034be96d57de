"""Source files to records: one module a format, chosen by what the file holds."""

import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from bibmill.decoding import open_binary, unicode_encoding
from bibmill.errors import FileError
from bibmill.problems import warn
from bibmill.records.record import Record
from bibmill.records.values.identifiers import pasted_key

HEAD = 256 << 10  # bytes in which a file must show its format

_UNPACK = "unpack it, or pack each file with gzip"
_OTHER_FILES = {
    b"%PDF": "a PDF document; add its BibTeX or RIS record instead",
    b"%!PS": "a PostScript document; add its BibTeX or RIS record instead",
    b"\xd0\xcf\x11\xe0": "an Excel or Word file; save it as CSV in UTF-8",
    b"{\\rtf": "a rich text file; save it as plain text",
    b"SQLite format": "an SQLite database; export its records as BibTeX, RIS or CSV",
    b"PK\x03\x04": f"a zip archive; {_UNPACK}",
    b"BZh9": f"a bzip2 file; {_UNPACK}",
    b"\xfd7zXZ": f"an xz file; {_UNPACK}",
    b"\x28\xb5\x2f\xfd": f"a Zstandard file; {_UNPACK}",
    b"7z\xbc\xaf": f"a 7-Zip archive; {_UNPACK}",
    b"\x1f\x8b": "gzipped twice; unpack it once",
    b"version https://git-lfs": "a Git LFS pointer; fetch the file with `git lfs pull`",
}
# The first of these in a file names its reader.
_SIGNATURES = {
    "json": r'\A\[\s*\]|\A\{\s*\}|^(?:\[\s*+)?\{\s*+"',
    "bibtex": r"^[ \t]*@[ \t]*[A-Za-z]+\s{0,9}[{(]",
    "ris": r"^[ \t]*(?i:TY)\s\s?[-–]",
    "tagged": r"^[ \t]*%[RTAY0][ \t\xa0]",
}
_FORMATS = "arXiv or ADS JSON, CSL-JSON, ADS tagged, BibTeX, RIS, XML, or CSV with a row of column names"


def read_records(path: Path) -> Iterator[tuple[int, Record]]:
    """The line and record of each entry. One that cannot be read goes to `problems.reject`.

    FileError means that the file, or the rest of it, cannot be read.
    """
    head = _head(path)
    if head:
        yield from import_module(f"{__name__}.{_format(path, head)}").read(path)
    else:
        warn(path, 0, "is empty")


def _head(path: Path) -> str:
    with open_binary(path) as file:
        head = file.read(HEAD)
    if head.startswith(b"PK\x03\x04") and (b"xl/" in head or b"opendocument.spreadsheet" in head):
        raise FileError(path, "is a spreadsheet; save it as CSV in UTF-8")
    if head[257:262] == b"ustar":
        raise FileError(path, f"is a tar archive; {_UNPACK}")
    for mark, kind in _OTHER_FILES.items():
        if head.startswith(mark):
            raise FileError(path, f"is {kind}")
    text = head.decode(unicode_encoding(head[:512]), "replace")
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").lstrip()


def _format(path: Path, head: str) -> str:
    if head.startswith("<") and not re.search(_SIGNATURES["tagged"], head.partition("</")[0], re.MULTILINE):
        return "xml"
    found = {name: re.search(signature, head, re.MULTILINE) for name, signature in _SIGNATURES.items()}
    starts = {name: match.start() for name, match in found.items() if match}
    if "bibtex" in starts and len(set(re.findall("^%[A-Z] ", head[: starts["bibtex"]], re.MULTILINE))) < 3:
        starts.pop("tagged", None)  # a comment such as "%A list of my papers"
    name = min(starts, key=starts.__getitem__, default="")
    if before := head[: starts.get(name)]:
        from bibmill.records.readers.table import find_header

        if find_header(before.split("\n")):
            return "table"
    if name:
        return name
    if "\0" in head:
        raise FileError(path, f"is not text. Sources are {_FORMATS}")
    if any(map(pasted_key, head.split("\n", 5)[:5])):
        cause = (
            "is a list of identifiers. To withdraw them, end its name in .kill; a group belongs under props/"
        )
        raise FileError(path, cause)
    raise FileError(path, f"is in no known format. Sources are {_FORMATS}")
