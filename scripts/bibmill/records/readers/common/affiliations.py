"""Affiliations as ADS writes them: parted by semicolons, with tags for mail addresses and ORCID iDs."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from bibmill.records.values.author_lists import AuthorList
from bibmill.records.values.authors import parse_name, parse_orcid
from bibmill.records.values.markup import plain_text

_LABEL = re.compile(r"(?:^|\)[,;]?\s*+)([A-Z]{2,3})\(")
_NAMED = re.compile(r"\[([^][]*+)\]([^[]*+)")  # as Web of Science has them: [Ito, K.; Li, X.] ESO
_MAX_ADDRESS = 500  # characters; a longer text is tied to nobody
_CONTACT = re.compile(r"<(email|orcid|id)\b[^<>]*+>([^<>]*+)</\1>", re.IGNORECASE)
_BARE_ORCID = re.compile(r"(?:ORCID:? ?|https?://orcid\.org/)?\b000\d-\d{4}-\d{4}-\d{3}[\dX]\b")


def affiliate(authors: AuthorList, place: int, text: str, orcid: str = "", email: str = "") -> None:
    """Give the author at a place what ADS has about them."""
    orcid = parse_orcid(orcid)
    for tag, value in _CONTACT.findall(text):
        if tag.lower() == "email":
            email = email if "@" in email else value
        else:
            orcid = orcid or parse_orcid(value)
    text = plain_text(_CONTACT.sub(";", text))
    if bare := _BARE_ORCID.search(text):
        orcid, text = orcid or parse_orcid(bare[0]), _BARE_ORCID.sub(";", text)
    if orcid or "@" in email:
        email = plain_text(email) if "@" in email else ""
        authors.authors[place] = replace(authors.authors[place], orcid=orcid, email=email)
    authors.affiliate(place, _institutions(text))


def add_affiliations(authors: AuthorList, text: str) -> None:
    """From "AA(...), AB(...)" or "[Name] ...", by author. Other text is tied to an only author."""
    count = len(authors.authors)
    parts = _named(text, authors) if text.startswith("[") else _labelled(text, count)
    for place, part in list(parts) or [(0 if count == 1 else count, text)]:
        if place < count:
            affiliate(authors, place, part)
        else:
            for institution in _institutions(plain_text(_CONTACT.sub(";", part))):
                authors.affiliation(institution)


def _institutions(text: str) -> list[str]:
    return [name for part in text.split(";") if (name := part.strip(" ,")) not in ("", "-")]


def _named(text: str, authors: AuthorList) -> Iterator[tuple[int, str]]:
    places = {author.name: place for place, author in enumerate(authors.authors)}
    for names, addresses in _NAMED.findall(text):
        for name in names.split(";") if len(addresses) <= _MAX_ADDRESS else [""]:
            yield places.get(parse_name(name).name, len(authors.authors)), addresses.rstrip(" ;.")


def _labelled(text: str, count: int) -> Iterator[tuple[int, str]]:
    place, start = -1, 0
    for label in _LABEL.finditer(text):
        if place < 0 and label.start():
            return
        # An acronym before a bracket may look like a label, but is out of sequence.
        if place < (next_place := _place(label[1])) <= max(count, place + 1) or place < 0:
            if place >= 0:
                yield place, text[start : label.start()]
            place, start = next_place, label.end()
    if place >= 0:
        yield place, text[start:].rstrip(" ,;.").removesuffix(")")


def _place(label: str) -> int:
    """AA is the first author, ZZ the 676th and AAA the next."""
    number = 0
    for letter in label:
        number = number * 26 + ord(letter) - ord("A")
    return number + (26 * 26 if len(label) == 3 else 0)
