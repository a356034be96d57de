"""Queries on the hits of a query: citations, references, useful, reviews, similar and topn."""

from collections import Counter
from collections.abc import Callable

import numpy as np

from bibmill.errors import QueryError
from bibmill.search.inquiry import Inquiry
from bibmill.search.language.syntax import Call, Node, Term
from bibmill.search.matching import Matching
from bibmill.search.presenting import sorting
from bibmill.search.scoring import Hits, bm25_weight, highest, mask_of, score

RANKED = ("useful", "reviews", "similar", "topn")  # the others only select
SIMILAR_PAPERS = 20  # of similar()'s input, the best so many are read
SIMILAR_WORDS = 25  # and so many of their most telling words are looked for

InnerHits = Callable[[Inquiry, Node, bool], Hits]


def answer(inquiry: Inquiry, call: Call, inner: InnerHits) -> Hits:
    if call.name == "topn":
        return _top(inquiry, call, inner(inquiry, call.query, True))
    if call.name == "similar":
        return _similar(inquiry, call, inner)
    properties, ids = inquiry.searcher.properties, inner(inquiry, call.query, False).ids
    linked = properties.citers(ids) if call.name in ("citations", "reviews") else properties.references(ids)
    found, counts = np.unique(linked, return_counts=True)
    return Hits(found, counts.astype(np.float32))


def _top(inquiry: Inquiry, call: Call, hits: Hits) -> Hits:
    count, *order = call.arguments
    try:
        rows = np.sort(sorting.best(inquiry.searcher, hits, "".join(order), int(count)))
    except QueryError as error:
        raise QueryError(error.cause, position=call.position) from None
    return Hits(hits.ids[rows], hits.scores[rows])


def _similar(inquiry: Inquiry, call: Call, inner: InnerHits) -> Hits:
    """`similar("some text", input)` takes the text itself in place of papers."""
    generation = inquiry.generation
    if not call.arguments:
        hits = inner(inquiry, call.query, True)
        best = hits.ids[sorting.best(inquiry.searcher, hits, "", SIMILAR_PAPERS)]
        records = map(generation.record, best.tolist())
        texts = [text for record in records for text in (record.title, record.title, record.abstract)]
        others = ~mask_of(hits.ids, generation.size)
    elif isinstance(call.query, Term):
        texts, others = [call.query.text], generation.live
    else:
        raise QueryError('write it as similar("some text", input)', position=call.position)
    parts = []
    for database in generation.databases.values():
        matching = Matching(Inquiry(inquiry.searcher), database)
        _reward_telling_words(matching, texts, own=0 if call.arguments else 1)
        mask = np.zeros(generation.size, bool)
        for credit in matching.credits:
            mask[credit.ids] = True
        parts.append(score(mask & others, matching.credits))
    return highest(parts, generation.size)


def _reward_telling_words(matching: Matching, texts: list[str], own: int) -> None:
    field = matching.field("text")
    counts = Counter(
        word for text in texts for word in field.words(text) if len(word) > 1 and not word.isdigit()
    )
    telling = []
    for word, count in counts.items():
        postings = field.postings(word, synonyms=False)
        if len(postings.ids) > own:  # a word that no other paper has finds nothing
            weight = count**0.5 * bm25_weight(matching.database.records, len(postings.ids))
            telling.append((-weight, word))
    for _, word in sorted(telling)[:SIMILAR_WORDS]:
        matching.reward(word, field, field.postings(word, synonyms=True))
