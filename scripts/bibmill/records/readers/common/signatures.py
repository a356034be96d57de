"""How the text of each format starts."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple


class Signature(NamedTuple):
    name: str
    start: str  # enough at the top of a file
    proof: str  # must follow amid other text, where a comment or an abstract may start so by chance


# By the module that reads the format.
SIGNATURES = {
    "json": Signature("JSON", r'(?:\[\s*+)?\{\s*+"', r'[\w-]++":.*[][{},]$'),
    "bibtex": Signature("BibTeX", r"[ \t]*+@[ \t]*+[A-Za-z]++\s{0,9}[{(]", r"[^\s,]*+,\s*+[\w-]++\s*+="),
    "ris": Signature("RIS", r"[ \t]*+(?i:TY)\s\s?[-–]", r" \w++\s++[A-Z][A-Z0-9]  -"),
    "tagged": Signature(
        "tagged", r"[ \t]*+%[RTAY0][ \t\xa0]", r"(?:(?<=R )[12]\d{3}\S{15}$|(?<=0 ).*\n%\S )"
    ),
    "web_of_science": Signature("Web of Science", r"(?:FN .*\nVR |PT [A-Z] *\n[A-Z]{2} )", ""),
    "xml": Signature("XML", r"<\?xml ", r".*>$"),
}
_PROVEN = re.compile(
    "|".join(f"(?P<{reader}>{start}{proof})" for reader, (_, start, proof) in SIGNATURES.items()),
    re.MULTILINE,
)


def first_start(reader: str, text: str) -> int | None:
    """Where the first line is that may start the reader's format."""
    start = re.search(f"^{SIGNATURES[reader].start}", text, re.MULTILINE)
    return start.start() if start else None


def proven_format(text: str) -> str:
    """The name of the format that the text surely starts with, or "". Three lines are enough to tell."""
    start = _PROVEN.match(text)
    return SIGNATURES[start.lastgroup].name if start and start.lastgroup else ""


def find_records(lines: Iterable[str]) -> tuple[int, str] | None:
    """The number of the first line that surely starts records, and the name of their format."""
    for number, (_, text) in enumerate(with_next_lines(lines), 1):
        if name := proven_format(text):
            return number, name
    return None


def with_next_lines(lines: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each line, and the text of it and the two after it."""
    for (line, second), (_, third) in pairwise(pairwise(chain(lines, ["", ""]))):
        yield line, f"{line}\n{second}\n{third}"
