"""Titles and names reduced to what two sources would agree on: lower-case ASCII words."""

import re
import string
import unicodedata

STOP_WORDS = frozenset("a an and at by for from in of on the to with".split())

_GREEK = {code: unicodedata.name(chr(code)).split()[-1].lower() for code in range(0x3B1, 0x3CA)}
_GREEK[ord("λ")] = "lambda"  # Unicode spells it without the b
_SPELLED = {code - case: f" {name} " for code, name in _GREEK.items() for case in (0, 0x20)}
_GREEK_NAMES = frozenset(_GREEK.values())
_MARKUP = re.compile(r"</?(?:SU[BP]|[IB])>|\\(?:var)?([A-Za-z]+)")
_KEPT = (string.ascii_letters + string.digits).encode()
_FOLD = bytes(code if code in _KEPT else ord(" ") for code in range(256)).lower()


def words(text: str) -> list[str]:
    """Without markup. A Greek letter is its name, be it written in Unicode or in TeX."""
    if "\\" in text or "<" in text:
        text = _MARKUP.sub(_unmarked, text)
    if not text.isascii():
        text = to_ascii(text.translate(_SPELLED))
    return text.encode().translate(_FOLD).decode().split()


def squeezed(text: str) -> str:
    return "".join(words(text))


def surname_key(surname: str) -> str:
    """The same for Müller, Muller and Mueller, and for O'Neill and Oneill."""
    plain = surname.lower() if surname.isascii() and surname.isalpha() else squeezed(surname)
    return plain.replace("ue", "u").replace("oe", "o").replace("ae", "a")


def to_ascii(text: str) -> str:
    if text.isascii():
        return text
    from anyascii import anyascii

    return anyascii(text)


def _unmarked(markup: re.Match[str]) -> str:
    command = (markup[1] or "").lower()
    return f" {command} " if command in _GREEK_NAMES else " "
