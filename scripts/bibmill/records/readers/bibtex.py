"""BibTeX and BibLaTeX."""

import re
from collections.abc import Iterator
from pathlib import Path

from bibtexparser.middlewares.names import split_multiple_persons_names

from bibmill.records.readers.bibtex_entries import Entry, bibtex_entries
from bibmill.records.readers.common.doctypes import exact_doctype, parse_doctype
from bibmill.records.readers.common.draft import Draft, Name
from bibmill.records.readers.common.entries import Warn, convert_each
from bibmill.records.record import Author, Record
from bibmill.records.values.author_lists import split_names
from bibmill.records.values.authors import is_initials, is_particle, make_author, parse_name, parse_whole_name
from bibmill.records.values.identifiers import parse_bibcode
from bibmill.records.values.markup import plain_text

# Of two fields with one name, the first counts.
_NAMES: dict[str, Name] = {
    "bibcode": "bibcode", "doi": "doi", "eprint": "identifier", "arxivid": "identifier",
    "arxiv": "identifier", "adsurl": "url", "url": "url", "howpublished": "url", "title": "title",
    "origtitle": "original_title", "abstract": "abstract", "date": "date", "year": "year", "month": "month",
    "day": "day", "journal": "journal", "journaltitle": "journal", "booktitle": "journal",
    "shortjournal": "journal", "series": "series", "volume": "volume", "number": "issue", "issue": "issue",
    "pages": "pages", "eid": "pages", "articleno": "pages", "publisher": "publisher", "school": "publisher",
    "institution": "publisher", "organization": "publisher", "issn": "serial", "isbn": "serial",
    "keywords": "keywords", "keyword": "keywords", "primaryclass": "category", "eprintclass": "category",
    "language": "language", "langid": "language", "copyright": "copyright", "rights": "copyright",
    "annote": "comment", "annotation": "comment",
}  # fmt: skip
# ADS's exports once broke long lists of authors after any "and", even in "Fernandez".
_BROKEN_AT_AND = re.compile(r"(?<=\wand)\n\s*+(?=([a-z]+))")
_BRACE = re.compile(r"\\.|[{}]")


def read(path: Path) -> Iterator[tuple[int, Record]]:
    return convert_each(path, bibtex_entries(path), _convert)


def _convert(entry: Entry, warn: Warn) -> Record:
    for cause in entry.warnings:
        warn(cause)
    fields = entry.fields
    if fields.get("title") and fields.get("subtitle"):
        fields["title"] += f": {fields['subtitle']}"
    draft = Draft(warn, tex=True)
    # A key is often kept when the entry under it is replaced, so the ADS link counts for more.
    draft.add("bibcode", parse_bibcode(fields.get("adsurl", "")) or parse_bibcode(entry.key))
    for field, name in _NAMES.items():
        if field in fields:
            draft.add(name, fields[field])
    draft.add("doctype", exact_doctype(fields.get("doctype", "")))
    is_masters = entry.kind == "thesis" and re.match("(?i)ma|m\\.?s", fields.get("type", ""))
    draft.add("doctype", "mastersthesis" if is_masters else parse_doctype(entry.kind))
    draft.add_note(fields.get("note", ""))
    draft.add(
        "reference", *re.split(r"\n|\\\\", fields.get("references", fields.get("cited-references", "")))
    )
    draft.add("editor", *(editor.name for editor in _people(fields.get("editor", ""))))
    for author in _people(fields.get("author", "")):
        draft.authors.add(author)
    draft.add("affiliation", fields.get("affiliation", ""))
    return draft.finish()


def _people(text: str) -> Iterator[Author]:
    text = _BROKEN_AT_AND.sub(lambda gap: " " if gap[1] == "and" or is_particle(gap[1]) else "", text)
    for name in split_multiple_persons_names(text.replace("\xa0", " ")):
        groups = _groups(name)
        bare = plain_text(name, tex=True)
        if groups == [(0, len(name))]:
            yield parse_whole_name(bare)
        elif "," not in bare and groups and groups[-1][1] == len(name) and name[groups[-1][0] - 1] in " ~":
            start = groups[-1][0]  # "Jan {van Paradijs}"
            yield make_author(plain_text(name[start:], tex=True), plain_text(name[:start], tex=True))
        elif bare.count(",") > 2 or ";" in bare or (bare.count(",") and is_initials(bare.split()[0])):
            yield from map(parse_name, split_names(bare))  # a list that forgot its "and"s
        else:
            yield parse_name(bare)


def _groups(name: str) -> list[tuple[int, int]]:
    """Start and end of each outermost pair of braces."""
    groups, depth, start = [], 0, 0
    for brace in _BRACE.finditer(name):
        if brace[0] == "{":
            start = start if depth else brace.start()
            depth += 1
        elif brace[0] == "}" and not (depth := depth - 1):
            groups.append((start, brace.end()))
    return groups
