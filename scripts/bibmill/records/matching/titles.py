"""The words in which two titles differ."""

import re
from itertools import pairwise

from jellyfish import damerau_levenshtein_distance

from bibmill.records.matching.traits import Traits
from bibmill.records.values.spelling import is_respelled

_TENS = ["", "x", "xx", "xxx", "xl", "l"]
_UNITS = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"]
_ARABIC = {_TENS[n // 10] + _UNITS[n % 10]: str(n) for n in range(1, 60)}
# One of these, a number or a single letter is enough to make a title that of another paper.
_TELLING = re.compile(r"\d+|[a-z]|no[nt]?|comments?|reply|response|revisited|updated?|supplement\w*")


def title_difference(one: Traits, other: Traits) -> tuple[list[str], list[str]]:
    """The words that only the one title has, and only the other. Hyphens and spelling do not count."""
    if one.squeezed_title == other.squeezed_title:
        return [], []
    extra, missing = _only_in(one.title, other.title), _only_in(other.title, one.title)
    extra, missing = _without_acronyms(extra, missing, other.title)
    missing, extra = _without_acronyms(missing, extra, one.title)
    if not extra and not missing and _numbers(one.title) != _numbers(other.title):
        return _numbers(one.title), _numbers(other.title)
    return extra, missing


def title_overlap(one: Traits, other: Traits) -> float:
    extra, missing = title_difference(one, other)
    return 1 - (len(extra) + len(missing)) / max(len(set(one.title)) + len(set(other.title)), 1)


def is_telling(word: str) -> bool:
    return word in _ARABIC or bool(_TELLING.fullmatch(word))


def are_numbered(extra: list[str], missing: list[str]) -> bool:
    return any(map(is_telling, extra)) and any(map(is_telling, missing))


def is_misspelt(extra: list[str], missing: list[str]) -> bool:
    """Whether the titles differ in one word only, and in that by no more than a typist would."""
    if len(extra) != 1 or len(missing) != 1:
        return False
    word, other = extra[0], missing[0]
    allowed = min(len(word) // 3, len(other) // 3, 2)
    return word[0] == other[0] and damerau_levenshtein_distance(word, other) <= allowed


def _only_in(title: list[str], other: list[str]) -> list[str]:
    known = {_ARABIC.get(word, word) for word in other} | set(map("".join, pairwise(other)))
    joined = {word for pair in pairwise(title) if "".join(pair) in known for word in pair}
    if title[:1] == ["a"]:
        title = title[1:]
    left = [
        word for word in dict.fromkeys(title) if _ARABIC.get(word, word) not in known and word not in joined
    ]
    return [word for word in left if not any(is_respelled(word, candidate) for candidate in other)]


def _without_acronyms(own: list[str], others: list[str], title: list[str]) -> tuple[list[str], list[str]]:
    """Takes from `own` each acronym that the other title spells out, and from `others` its words."""
    initials = "".join(word[0] for word in title)
    for word in own:
        acronym = word if word in initials else word.removesuffix("s")
        if len(acronym) > 2 and (start := initials.find(acronym)) >= 0:
            own = [each for each in own if each != word]
            others = [each for each in others if each not in title[start : start + len(acronym)]]
    return own, others


def _numbers(title: list[str]) -> list[str]:
    return sorted(_ARABIC.get(word, word) for word in title if word.isdecimal() or word in _ARABIC)
