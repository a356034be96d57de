"""Numbers for the papers that tables name, whether the library has them or not."""

import numpy as np

from bibmill.arrays import Array, concatenate
from bibmill.index.bibcodes import BibcodeList
from bibmill.props import fixed_width
from bibmill.records.values.identifiers import arxiv_of_bibcode

_FEW = 1 / 20  # of the library: below this, looking each key up beats hashing every bibcode


class Papers:
    """A record's number is its sequential identifier. Those outside the library are numbered after them."""

    def __init__(self, records: BibcodeList) -> None:
        self.records = records
        self.outsiders: dict[str, int] = {}

    def find(self, keys: list[str]) -> Array:
        """The record that has each key as its bibcode, an alternate, its DOI or its arXiv id; or -1."""
        ids = np.full(len(keys), -1)
        if len(keys) > _FEW * self.records.size:
            ids = fixed_width.find(np.ascontiguousarray(self.records.bibcodes), fixed_width.of_keys(keys))
        for spelling in (str, _preprint_key):
            missing = np.flatnonzero(ids < 0)
            tried = [spelling(keys[row]) for row in missing.tolist()]
            ids[missing[np.array(tried, bool)]] = self.records.find_keys(filter(None, tried))
        return ids

    def number(self, keys: list[str]) -> Array:
        numbers = self.find(keys)
        missing = np.flatnonzero(numbers < 0)
        numbers[missing] = self.number_outsiders([keys[row] for row in missing.tolist()])
        return numbers.astype(np.int32)

    def number_outsiders(self, keys: list[str]) -> Array:
        size, known = self.records.size, self.outsiders
        return np.array([known.setdefault(key, size + len(known)) for key in keys], np.int32)

    def ranks(self) -> Array:
        """By number: a place in an order that does not depend on the history of the build."""
        keys = list(self.outsiders)
        order = np.array(sorted(range(len(keys)), key=keys.__getitem__), np.int32)
        ranks = order.argsort() + self.records.size
        return concatenate([self.records.bibcode_ranks, ranks], np.int32)


def _preprint_key(key: str) -> str:
    """A preprint's bibcode finds its record even with another author's initial."""
    arxiv = arxiv_of_bibcode(key)
    return f"arxiv:{arxiv}" if arxiv else ""
