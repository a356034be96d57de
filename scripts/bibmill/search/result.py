"""What a search gives back. All but the page of documents is worked out only when it is asked for."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from bibmill.arrays import Array
from bibmill.search.inquiry import Inquiry
from bibmill.search.presenting.docs import documents
from bibmill.search.scoring import Hits

if TYPE_CHECKING:
    from bibmill.search.presenting.facets import Count
    from bibmill.search.presenting.snippets import Highlighter, Piece


class Result:
    def __init__(
        self, inquiry: Inquiry, hits: Hits, page: Array, fl: list[str], *, start: int, rows: int, sort: str
    ) -> None:
        self._inquiry, self.searcher, self.hits = inquiry, inquiry.searcher, hits
        self.total, self.start, self.notices = len(hits.ids), start, inquiry.notices
        self.ids: list[int] = hits.ids[page].tolist()
        self.docs = documents(self.searcher, self.ids, hits.scores[page].tolist(), fl)
        self.next_cursor: str | None = None
        self._asked = fl, rows, sort

    def __repr__(self) -> str:
        return f"<Result: {len(self.docs)} of {self.total} hits>"

    def reply(self) -> dict[str, Any]:
        """As the ADS API answers."""
        fl, rows, sort = self._asked
        parameters = {
            "q": self._inquiry.query,
            "fl": ",".join(fl),
            "start": str(self.start),
            "rows": str(rows),
        }
        reply: dict[str, Any] = {
            "responseHeader": {"status": 0, "params": parameters | ({"sort": sort} if sort else {})},
            "response": {
                "numFound": self.total,
                "start": self.start,
                "numFoundExact": True,
                "docs": self.docs,
            },
        }
        if self.next_cursor:
            reply["nextCursorMark"] = self.next_cursor
        return reply | ({"notices": self.notices} if self.notices else {})

    def synonyms(self) -> dict[str, list[str]]:
        """For each word or phrase that was typed, the others that were looked for and are in some record."""
        from bibmill.search.presenting.explain import synonyms_used

        return synonyms_used(self._inquiry)

    def explain(self) -> list[str]:
        """How the query was read and expanded."""
        from bibmill.search.presenting.explain import explain_query

        return explain_query(self._inquiry)

    def explain_hit(self, id_: int) -> list[tuple[str, float]]:
        """What a hit's score is the sum of."""
        from bibmill.search.presenting.explain import explain_hit

        return explain_hit(self._inquiry, id_)

    def suggestions(self) -> list[str]:
        """If nothing was found: queries with near spellings that do find something."""
        from bibmill.search.presenting.suggestions import suggest

        return [] if self.total else suggest(self._inquiry)

    def facets(self, name: str, limit: int = 10) -> "list[Count]":
        """The hits counted by year, author, journal, property or database."""
        from bibmill.search.presenting.facets import count

        return count(self.searcher, self.hits, name, limit)

    def highlight(self, text: str, length: int = 0) -> "list[Piece]":
        """A text with what was looked for marked; with a `length`, only its best passage."""
        return self._highlighter.pieces(text, length)

    @cached_property
    def _highlighter(self) -> "Highlighter":
        from bibmill.search.presenting.snippets import Highlighter

        return Highlighter(self._inquiry.sought)
