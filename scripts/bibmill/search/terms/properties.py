"""Searches by database, property and the values in property tables."""

import numpy as np
from msgspec.structs import replace

from bibmill.arrays import Array
from bibmill.errors import QueryError
from bibmill.messages import nearest
from bibmill.search.inquiry import Inquiry
from bibmill.search.language.syntax import Term
from bibmill.search.scoring import mask_of
from bibmill.search.terms import identifiers

# ADS's names for properties that go by another here.
_ALIASES = {"eprint_openaccess": "eprint", "esource": "electronic", "ocrabstract": "ocr"}
_MAX_GROUPS = 200  # that are offered in place of an unknown one
_ARTICLES = ("article", "eprint", "inproceedings", "inbook")


def database(inquiry: Inquiry, term: Term) -> Array:
    """ADS's links name its own databases, so an unknown one is no error: it just has no records."""
    names = {name.lower(): name for name in inquiry.generation.databases}
    name = term.text.strip().lower()
    if name not in names and name != "*":
        inquiry.note(f"There is no database '{name}'; {nearest(name, names)}")
    return inquiry.generation.members([names[each] for each in names if name in (each, "*")])


def having(inquiry: Inquiry, term: Term) -> Array:
    properties, name = inquiry.searcher.properties, term.text.strip().lower().replace("not ", "not")
    if name in properties.names:
        return properties.mask(name)
    if _ALIASES.get(name) in properties.names:
        return properties.mask(_ALIASES[name])
    if name.startswith("not") and name[3:] in properties.names:
        return ~properties.mask(name[3:])
    if name in ("article", "nonarticle") and "doctype" in inquiry.searcher.configured:
        articles = np.zeros(inquiry.generation.size, bool)
        for index in inquiry.generation.databases.values():
            for doctype in _ARTICLES:
                field = inquiry.searcher.field(index, "doctype")
                articles[field.postings(field.words(doctype)[0], synonyms=False).ids] = True
        return articles if name == "article" else ~articles
    raise QueryError(
        f"there is no property '{name}'; {nearest(name, properties.names)}", position=term.position
    )


def electronic_source(inquiry: Inquiry, term: Term) -> Array:
    """ADS's kinds of full text, as EPRINT_HTML or PUB_PDF."""
    kind = term.text.lower().partition("_")[0]
    return having(inquiry, replace(term, text={"pub": "electronic", "ads": "ocr"}.get(kind, kind)))


def bibgroup(inquiry: Inquiry, term: Term) -> Array:
    members = _with_value(inquiry, "bibgroup", term)
    if not members.any() and term.text != "*":
        properties = inquiry.searcher.properties
        known = properties.all_values("bibgroup") if "bibgroup" in properties.names else set()
        hint = nearest(term.text, known) if len(known) <= _MAX_GROUPS else "check its spelling"
        inquiry.note(f"No paper is in the group '{term.text}'; {hint}")
    return members


def simbid(inquiry: Inquiry, term: Term) -> Array:
    return _with_value(inquiry, "simbad", term)


def _with_value(inquiry: Inquiry, name: str, term: Term) -> Array:
    properties = inquiry.searcher.properties
    if name not in properties.names:
        return mask_of([], inquiry.generation.size)
    if term.text == "*":
        return properties.mask(name)
    return mask_of(properties.having(name, [term.text]), inquiry.generation.size)


def citing(inquiry: Inquiry, term: Term) -> Array:
    """`reference:X` finds the papers that have X among their references."""
    ids = np.flatnonzero(identifiers.bibcode(inquiry, term))
    return mask_of(inquiry.searcher.properties.citers(ids), inquiry.generation.size)


def cited_by(inquiry: Inquiry, term: Term) -> Array:
    ids = np.flatnonzero(identifiers.bibcode(inquiry, term))
    return mask_of(inquiry.searcher.properties.references(ids), inquiry.generation.size)
