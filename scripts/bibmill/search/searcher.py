"""Searching one generation. Threads may share a Searcher: it keeps nothing of a query."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING
from zlib import crc32

import numpy as np

from bibmill.arrays import Array
from bibmill.errors import QueryError
from bibmill.index.generation import DatabaseIndex, Generation
from bibmill.messages import nearest
from bibmill.search import classic
from bibmill.search.evaluate import evaluate, narrowing
from bibmill.search.field import SearchField
from bibmill.search.inquiry import Found, Inquiry
from bibmill.search.language import fields
from bibmill.search.language.joining import join
from bibmill.search.language.parser import parse
from bibmill.search.language.syntax import Node, Scope
from bibmill.search.presenting import sorting
from bibmill.search.scoring import RANKINGS, Hits, highest, mask_of
from bibmill.search.terms import pasted
from bibmill.search.terms.identifiers import Bibstems

if TYPE_CHECKING:
    from bibmill.props.tables import Properties
    from bibmill.references.resolver import Resolver

MAX_FILTERS = 100

# For an object's name: the bibcodes that services outside list for it, and notices.
ObjectServices = Callable[[str], tuple[list[str], list[str]]]


class Searcher:
    def __init__(self, generation: Generation, object_services: ObjectServices | None = None) -> None:
        self.generation: Generation = generation
        self.object_services = object_services
        databases = generation.databases.values()
        self.configured = frozenset(name for database in databases for name in database.fields)
        self.fields = fields.known(self.configured)
        self._fields: dict[tuple[str, str], SearchField] = {}

    @cached_property
    def pin(self) -> str:
        """Names the generation. Its number alone would not: a directory may be built anew."""
        number = self.generation.folder.name
        return f"{int(number) if number.isdigit() else 0}-{crc32(self.generation.manifest.encode()):08x}"

    def field(self, database: DatabaseIndex, name: str) -> SearchField:
        if (database.name, name) not in self._fields:
            self._fields[database.name, name] = SearchField(database, name, self.generation.languages)
        return self._fields[database.name, name]

    @cached_property
    def properties(self) -> "Properties":
        from bibmill.props.tables import Properties

        return Properties(self.generation)

    @cached_property
    def citation_counts(self) -> Array:
        if "citation" not in self.properties.names:
            return np.zeros(self.generation.size, np.int32)
        return self.properties.citation_counts

    @cached_property
    def resolver(self) -> "Resolver":
        from bibmill.references.resolver import Resolver

        return Resolver(self.generation)

    @cached_property
    def bibstems(self) -> Bibstems:
        return Bibstems(self.generation)

    def parse(self, query: str, scope: Scope) -> Node:
        return parse(query, self.fields, partial(join, self), scope)

    def find(
        self,
        query: str | classic.Form,
        *,
        rows: int = 0,
        start: int = 0,
        sort: str | None = None,
        rank: str | None = None,
        filters: Sequence[str] = (),
        within: Sequence[str] | None = None,
        synonyms: bool = True,
    ) -> Found:
        if rows < 0 or start < 0:
            raise QueryError("rows and start cannot be negative")
        if rank and rank not in RANKINGS:
            raise QueryError(f"there is no ranking '{rank}'; {nearest(rank, RANKINGS)}")
        if isinstance(query, classic.Form):
            inquiry = Inquiry(self, classic.rank_of(query), filters=filters)
            hits = classic.evaluate_form(inquiry, query)
        else:
            inquiry = Inquiry(self, rank or "bm25", query, filters)
            hits = self._answer(inquiry, Scope(synonyms=synonyms))
        hits = self._narrowed(inquiry, hits, within)
        page = sorting.best(self, hits, sort or "", min(start + rows, len(hits.ids)))[start:]
        ids, scores = hits.ids[page].tolist(), hits.scores[page].tolist()
        return Found(inquiry, hits, ids, scores, start, rows, sort or "")

    def _answer(self, inquiry: Inquiry, scope: Scope) -> Hits:
        query, refusal = inquiry.query, None
        if not query.isascii():  # a command line or a URL may hold bytes that are no text
            query = inquiry.query = query.encode(errors="replace").decode()
        try:
            inquiry.tree = self.parse(query, scope)
            hits = evaluate(inquiry, inquiry.tree)
        except QueryError as error:
            refusal, hits = QueryError(error.cause, query, error.position), highest([], 0)
        if pasted.may_be_pasted(inquiry, query, is_refused=refusal is not None):
            hits = pasted.with_pasted(inquiry, query, hits)
        if refusal and not len(hits.ids):
            raise refusal
        return hits

    def _narrowed(self, inquiry: Inquiry, hits: Hits, within: Iterable[str] | None) -> Hits:
        if len(inquiry.filters) > MAX_FILTERS:
            raise QueryError(f"a query may have {MAX_FILTERS} filters")
        for text in filter(str.strip, inquiry.filters):
            try:
                hits = hits.only(narrowing(inquiry, self.parse(text, Scope())))
            except QueryError as error:
                raise QueryError(error.cause, text, error.position) from None
        if within is not None:
            ids = [id_ for identifier in within for id_ in self.generation.find_all(identifier)]
            hits = hits.only(mask_of(ids, self.generation.size))
        return hits
