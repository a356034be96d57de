"""What matching needs to know of a version, worked out once and only when it is asked for."""

import re
from collections.abc import Mapping
from functools import cached_property

import msgspec

from bibmill.records.bibcodes.compose import QUALIFIER, is_local, with_qualifier, year_of
from bibmill.records.matching.errata import corrected_title, is_erratum
from bibmill.records.record import Record, Version
from bibmill.records.values.identifiers import arxiv_of_bibcode, is_arxiv_doi
from bibmill.records.values.words import STOP_WORDS, words

CURATED = "curated"  # the provider of corrections, which may hold just an identifier and a field
MAX_TITLE = 600  # characters that are compared

_LETTERS_OR_DIGITS = re.compile(r"[a-z]+|\d+")


class Traits:
    def __init__(self, version: Version, rank: int) -> None:
        self.version, self.record = version, version.record
        self.rank = rank  # 0 for the most trusted
        self.is_correction = version.provider == CURATED
        self.is_partial = is_partial(version)
        self.arxiv_ids = arxiv_ids(self.record)
        self.dois = own_dois(self.record)
        # The bibcodes of publications that the source itself names.
        named = [self.record.bibcode] if version.basis == "given" else []
        self.given = [bibcode for bibcode in named if not arxiv_of_bibcode(bibcode)]
        self.alternates = [bibcode for bibcode in self.record.alternates if not arxiv_of_bibcode(bibcode)]

    @cached_property
    def title(self) -> list[str]:
        """Its words, with M31 as two."""
        return _LETTERS_OR_DIGITS.findall(" ".join(title_words(self.record.title)))

    @cached_property
    def squeezed_title(self) -> str:
        return "".join(self.title)

    @cached_property
    def abstract(self) -> frozenset[str]:
        return frozenset(words(self.record.abstract)) - STOP_WORDS

    @cached_property
    def year(self) -> int:
        return int(year_of(self.record) or 0)

    @cached_property
    def is_erratum(self) -> bool:
        return is_erratum(self.record)

    @cached_property
    def is_published(self) -> bool:
        return is_published(self.version)

    @cached_property
    def place(self) -> str:
        """The bibstem, volume and page columns, for a paper in a numbered volume."""
        bibcode = self.record.bibcode
        return bibcode[4:18] if bibcode[12:13].isdecimal() and has_journal_bibcode(self.version) else ""


def is_partial(version: Version) -> bool:
    """Whether it only corrects a paper, and is too little to be one."""
    if version.provider != CURATED:
        return False
    record = version.record
    names_a_paper = version.basis != "local" or record.dois or record.alternates
    return not record.title or bool(names_a_paper and not record.date)


def title_words(title: str) -> list[str]:
    """An erratum has those of the paper that it corrects."""
    corrected = corrected_title(title := title[:MAX_TITLE])
    return [word for word in words(corrected or title) if word not in STOP_WORDS or word == "a"]


def arxiv_ids(record: Record) -> set[str]:
    ids = {record.arxiv, arxiv_of_bibcode(record.bibcode), *map(arxiv_of_bibcode, record.alternates)}
    return ids - {""}


def own_dois(record: Record) -> list[str]:
    """In lower case. arXiv's DOI is only another spelling of its identifier."""
    return [doi.lower() for doi in record.dois if not is_arxiv_doi(doi)]


def has_journal_bibcode(version: Version) -> bool:
    bibcode = version.record.bibcode
    return version.basis in ("given", "computed") and not (arxiv_of_bibcode(bibcode) or is_local(bibcode))


def lacks_letter(bibcode: str, other: str) -> bool:
    """Whether it is the other, a letter's, without the L. Sources drop that, but never make it up."""
    return other[QUALIFIER] == "L" and bibcode == with_qualifier(other, ".")


def is_published(version: Version) -> bool:
    """Whether it describes the paper as a journal or book has it, and not the preprint."""
    record = version.record
    if has_journal_bibcode(version):
        return True
    journal = record.publication.journal.lower()
    return bool(journal) and record.doctype != "eprint" and "arxiv" not in journal


def by_trust(versions: list[Version], priorities: Mapping[str, int]) -> list[Version]:
    """The most trusted first. Only what the sources say decides: never a file's time, or this order."""

    def newness(version: Version) -> tuple[str, str, int, bytes]:
        return version.record.stamp, version.file, version.line, msgspec.msgpack.encode(version.record)

    def standing(version: Version) -> tuple[int, bool, bool, str]:
        provider = version.provider
        return -priorities.get(provider, 0), provider != CURATED, not is_published(version), provider

    return sorted(sorted(versions, key=newness, reverse=True), key=standing)
