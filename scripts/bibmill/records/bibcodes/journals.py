"""What the journal tables say: which publication a name means, and which volumes it has."""

import re
from functools import cached_property
from pathlib import Path
from typing import Literal, Self

import msgspec
from msgspec import Struct, field

from bibmill.errors import FileError
from bibmill.records.values.words import words

FORMAT = 1
MAX_NAME = 300  # characters; anything longer is no journal's name

# How a journal's volumes and pages go into a bibcode, where it departs from the rule. See compose.py.
Numbering = Literal[
    "", "after-volume", "by-issue", "electronic", "issue-letter", "last-five", "no-prefix", "numbered",
    "prefix-A", "six-digit",
]  # fmt: skip

# Abbreviations leave these out.
_SMALL_WORDS = frozenset("and amp de della der des et for fur in la of on the und y".split())
# A macro's backslash, and where words run together: Adv.SpaceRes., IEEETrans.
_JOINT = re.compile(r"\\|(?<=[a-z]{3})(?=[A-Z][a-z])|(?<=[A-Z]{3})(?=[A-Z][a-z]{3})")
_REMARK = re.compile(r"\([^()]*\)")


class Span(Struct, frozen=True, array_like=True, gc=False):
    """Whole numbers from `first` to `last`. The default is all of them."""

    first: int = 0
    last: int = 10**9

    def __contains__(self, number: int) -> bool:
        return self.first <= number <= self.last

    def __str__(self) -> str:
        if self.first == self.last:
            return str(self.first)
        return f"{self.first}-" if self.last == Span().last else f"{self.first}-{self.last}"


class Journal(Struct, frozen=True, array_like=True, omit_defaults=True, gc=False):
    bibstem: str
    name: str
    refereed: bool = False
    abbreviation: str = ""
    macro: str = ""  # AASTeX's, without the backslash
    qualifier: str = ""  # L for the letters that are filed under their parent journal's bibstem
    numbering: Numbering = ""
    numbered_so: Span | None = None  # the volumes to which `numbering` applies, if not all

    @property
    def code(self) -> str:
        return f"{self.bibstem} {self.qualifier}".rstrip()

    def numbering_of(self, volume: int) -> Numbering:
        return self.numbering if self.numbered_so is None or volume in self.numbered_so else ""


class Volumes(Struct, frozen=True, array_like=True, gc=False):
    """One row of a volume table or a completeness table."""

    volumes: Span
    years: Span
    months: Span = Span()
    pages: Span = Span()
    page_prefix: str = ""


class Journals(Struct, dict=True):
    format: int = FORMAT
    by_code: dict[str, Journal] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)  # name key or ISSN -> code
    spelled_out: dict[str, list[tuple[str, str]]] = field(default_factory=dict)  # initials -> words, code
    volumes: dict[str, list[Volumes]] = field(default_factory=dict)  # by bibstem
    complete: dict[str, list[Volumes]] = field(default_factory=dict)
    # Year and name key -> bibstem and volume columns. ADS lists 25,000: decoded only if they are needed.
    meetings: msgspec.Raw = msgspec.Raw(b"{}")

    @classmethod
    def load(cls, path: Path) -> Self:
        try:
            journals = msgspec.json.decode(path.read_bytes(), type=cls)
        except msgspec.DecodeError as error:
            raise FileError(path, f"is damaged ({error}); run `doit` to rebuild it") from None
        if journals.format != FORMAT:
            raise FileError(path, "was written by another version of bibmill; run `doit` to rebuild it")
        return journals

    def of_bibcode(self, bibcode: str) -> Journal | None:
        bibstem = bibstem_of(bibcode)
        return self.by_code.get(f"{bibstem} {bibcode[13:14]}") or self.by_code.get(bibstem)

    def is_refereed(self, bibcode: str) -> bool:
        journal = self.of_bibcode(bibcode)
        return journal is not None and journal.refereed

    def of_issn(self, issn: str) -> Journal | None:
        return self.by_code.get(self.names.get(issn_key(issn), ""))

    def find(self, name: str) -> Journal | None:
        """The journal of a name, macro or abbreviation. A remark in brackets or a subtitle may follow."""
        if name not in self._found:
            bare = _REMARK.sub(" ", name[:MAX_NAME])
            title, _, subtitle = bare.partition(":")
            # "Nature: Physics" is not Nature, but "Physics Letters B: Nuclear..." is Physics Letters B.
            spellings = [name[:MAX_NAME], bare, title if len(subtitle.split()) > 2 else ""]
            found = (self.of_words(name_words(spelling)) for spelling in spellings)
            self._found[name] = next(filter(None, found), None)
        return self._found[name]

    def of_words(self, name: list[str]) -> Journal | None:
        """The journal that has this name, or else the only one whose name it abbreviates word by word."""
        code = self.names.get("".join(name), "")
        if not code and len(name) > 1:
            spellings = self.spelled_out.get(initials(name), ())
            codes = {code for full, code in spellings if abbreviates(name, full.split())}
            code = codes.pop() if len(codes) == 1 else ""
        return self.by_code.get(code)

    def meeting(self, title: str, year: str) -> str:
        """The nine characters after the year in the bibcodes of a book or meeting, if a table has it."""
        return self._meetings.get(year + name_key(title), "")

    @cached_property
    def _meetings(self) -> dict[str, str]:
        return msgspec.json.decode(self.meetings, type=dict[str, str])

    @cached_property
    def _found(self) -> dict[str, Journal | None]:
        return {}


def bibstem_of(bibcode: str) -> str:
    # A volume of five digits takes the bibstem's last place.
    return bibcode[4 : 8 if bibcode[8:13].isdecimal() else 9].rstrip(".")


def name_words(name: str) -> list[str]:
    parted = _JOINT.sub(" ", name.replace("'", ""))
    return [word for word in words(parted) if word not in _SMALL_WORDS]


def name_key(name: str) -> str:
    return "".join(name_words(name))


def issn_key(issn: str) -> str:
    return "issn " + "".join(words(issn))[-8:]


def initials(name: list[str]) -> str:
    return "".join(word[0] for word in name)


def abbreviates(short: list[str], full: list[str]) -> bool:
    return len(short) == len(full) and all(map(_shortens, short, full))


def _shortens(short: str, full: str) -> bool:
    """By cutting off its end, as in Astron., or its middle, as in Natl. and Rept."""
    if full.startswith(short):
        return True
    return 2 < len(short) < 6 and full.startswith(short[:-1]) and full.rstrip("s").endswith(short[-1])
