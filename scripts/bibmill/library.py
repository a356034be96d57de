"""A data directory, open for searching. With `Result`, `Form` and `Box`, this is what programs may use."""

from collections.abc import Iterable
from os import PathLike
from typing import TYPE_CHECKING

from bibmill.search.classic import Form
from bibmill.search.follower import Follower
from bibmill.search.result import Result

if TYPE_CHECKING:
    from bibmill.references.resolver import Match


class Library:
    """It follows the generation that is in service. Threads may share one."""

    def __init__(self, path: str | PathLike[str] = ".") -> None:
        self._follower = Follower(path)

    def search(
        self,
        query: str | Form,
        fl: str | Iterable[str] | None = None,
        rows: int = 10,
        start: int = 0,
        sort: str | None = None,
        rank: str | None = None,
        *,
        filters: Iterable[str] = (),
        within: Iterable[str] | None = None,
        synonyms: bool = True,
        cursor: str | None = None,
    ) -> Result:
        """The options are described in docs/python.md."""
        return self._follower.find(
            query,
            lambda found: Result(found, fl),
            rows=rows,
            start=start,
            sort=sort,
            rank=rank,
            filters=_listed(filters),
            within=None if within is None else _listed(within),
            synonyms=synonyms,
            cursor=cursor,
        )

    def resolve(self, text: str) -> "Match | None":
        """The paper that a reference means."""
        return self._follower.using(lambda searcher: searcher.resolver.resolve(text))


def _listed(texts: Iterable[str]) -> list[str]:
    """One text is no list of letters, and an iterator would be empty if the search had to start again."""
    return [texts] if isinstance(texts, str) else list(texts)
