"""A tree to hits: the logic of a query, in each database, with each term sent to the module that knows it."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby, islice

import numpy as np
from msgspec.structs import replace

from bibmill.arrays import Array
from bibmill.errors import QueryError
from bibmill.index.postings import WEIGHT_SCALE
from bibmill.search.inquiry import Inquiry
from bibmill.search.language import fields
from bibmill.search.language.syntax import And, Call, Everything, Near, Node, Not, Or, Range, Term
from bibmill.search.matching import Mask, Matching, combine
from bibmill.search.scoring import Credit, Hits, highest, score, shares
from bibmill.search.terms import authors, free_text, functions, nearness, objects, ranges, words

# So many words joined by OR are a question, which ranking alone has to answer. Their stems then count too.
QUESTION = 8
_RUN = 50  # bare words whose masks are in memory at once


def evaluate(inquiry: Inquiry, tree: Node) -> Hits:
    def in_database(matching: Matching) -> Mask:
        mask = match(matching, tree)
        if inquiry.rank != "bm25":
            matching.credits = shares(matching.credits)
        return mask

    return in_databases(inquiry, in_database)


def in_databases(inquiry: Inquiry, find: Callable[[Matching], Mask]) -> Hits:
    """Each database has its own words and weights. A paper that is in several gets its best score."""
    parts = []
    for database in inquiry.generation.databases.values():
        matching = Matching(inquiry, database)
        mask = find(matching)
        if mask is None:
            inquiry.note("The query has only common words and punctuation, which are not indexed.")
        else:
            mask = mask & database.members
            inquiry.credits.append((mask, matching.credits))
            parts.append(score(mask, matching.credits))
    return highest(parts, inquiry.generation.size)


def narrowing(inquiry: Inquiry, tree: Node) -> Array:
    """The records that match, without scores."""
    passing = np.zeros(inquiry.generation.size, bool)
    for database in inquiry.generation.databases.values():
        mask = match(Matching(inquiry, database, scoring=False), tree)
        if mask is not None:
            passing |= mask & database.members
    return passing


def match(matching: Matching, node: Node) -> Mask:
    match node:
        case Term() if not node.scope.field:
            return free_text.match(matching, [node])
        case Term() | Range():
            return _fielded(matching, node)
        case And():
            return combine(np.logical_and, _conjuncts(matching, node.clauses))
        case Or():
            return _alternatives(matching, node.clauses)
        case Not():
            with matching.unscored():
                mask = match(matching, node.clause)
            return None if mask is None else ~mask
        case Near():
            return nearness.match(matching, node)
        case Call():
            return _call(matching, node)
        case Everything():
            return matching.database.members


def _alternatives(matching: Matching, clauses: Sequence[Node]) -> Mask:
    before = len(matching.inquiry.sought)
    mask = combine(np.logical_or, (match(matching, clause) for clause in clauses))
    positions = {clause.position for clause in clauses if isinstance(clause, Term)}
    if len(positions) >= QUESTION and matching.boosting:
        for sought in matching.inquiry.sought[before:]:
            if sought.term.position in positions:
                words.reward_stem(matching, sought)
    return mask


def _conjuncts(matching: Matching, clauses: Sequence[Node]) -> Iterable[Mask]:
    """Neighbouring bare words go together, because several may be one name or one synonym."""
    for field, run in groupby(clauses, _field_of_bare_word):
        while neighbours := list(islice(run, _RUN)):
            yield from _neighbours(matching, field, neighbours)


def _neighbours(matching: Matching, field: str | None, neighbours: list[Node]) -> Iterable[Mask]:
    terms = [fields.resolved(matching.inquiry, node) for node in neighbours if isinstance(node, Term)]
    if field == "":
        yield free_text.match(matching, terms)
    elif field and len(terms) > 1 and fields.is_text(matching, terms[0].scope.field):
        masks = [words.match(matching, term) for term in terms]
        yield from words.with_long_synonyms(matching, terms, masks)
    else:
        yield from (match(matching, node) for node in neighbours)


def _field_of_bare_word(node: Node) -> str | None:
    return node.scope.field if isinstance(node, Term) and not node.quoted else None


def _fielded(matching: Matching, typed: Term | Range) -> Mask:
    leaf = fields.resolved(matching.inquiry, typed)
    name = leaf.scope.field
    if name in fields.AUTHOR_PLACES:
        scope = replace(leaf.scope, field="author", items=fields.AUTHOR_PLACES[name])
        name, leaf = "author", replace(leaf, scope=scope)
    if look_up := fields.look_up(matching, leaf):
        if leaf.scope.items:
            raise QueryError(f"pos() does not apply to {name}", position=leaf.position)
        return look_up(matching.inquiry, leaf)
    if isinstance(leaf, Range):
        return ranges.match(matching, leaf)
    if name in ("author", "exact_author"):
        return authors.match(matching, leaf)
    if name == "object":
        return objects.match(matching, leaf)
    return words.match(matching, leaf)


def _call(matching: Matching, call: Call) -> Array:
    inquiry = matching.inquiry
    if call not in inquiry.calls:
        inquiry.calls[call] = functions.answer(inquiry, call, _inner_hits)
    hits = inquiry.calls[call]
    if matching.scoring and call.name in functions.RANKED and len(hits.ids):
        top = float(hits.scores.max()) or 1.0
        weight = top if matching.boosting else WEIGHT_SCALE
        matching.credits.append(Credit(f"{call.name}()", hits.ids, weight, hits.scores / np.float32(top)))
    return matching.mask(hits.ids)


def _inner_hits(inquiry: Inquiry, tree: Node, scored: bool) -> Hits:
    """What a function's argument finds. Its words are not the words that the final hits should have."""
    if not scored:
        ids = np.flatnonzero(narrowing(inquiry, tree))
        return Hits(ids, np.ones(len(ids), np.float32))
    sought, credits = len(inquiry.sought), len(inquiry.credits)
    hits = evaluate(inquiry, tree)
    del inquiry.sought[sought:], inquiry.credits[credits:]
    return hits
