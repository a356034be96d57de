"""One Unicode character in LaTeX's text mode."""

import re
import unicodedata
from functools import cache

from bibmill.export.latex import macros
from bibmill.records.values.tex import ACCENTS

_ESCAPES = {
    **{sign: "\\" + sign for sign in "&%#$"},
    "_": r"{\_}",
    # BibTeX counts even escaped braces.
    "{": r"{\textbraceleft}", "}": r"{\textbraceright}", "\\": r"{\textbackslash}", "|": r"{\textbar}",
    "<": r"{\textless}", ">": r"{\textgreater}", "~": r"{\textasciitilde}", "^": r"{\textasciicircum}",
    "–": "--", "—": "---", "“": "``", "”": "''", "−": r"{\textminus}", "⊙": r"{\ensuremath{\odot}}",
    "☉": r"{\ensuremath{\odot}}", "′": "$'$", "″": "$''$",
}  # fmt: skip
_ACCENTS = {mark: name for name, mark in ACCENTS.items() if len(name) == 1}
_ABOVE = 230  # Unicode's class of the marks that replace the dot of an i
_TEXTUAL = macros.TEXT_SYMBOLS | macros.EXTRA_LETTERS.keys() - {r"\k"}
_ENSURED = re.compile(r"\\ensuremath\{(\\[a-zA-Z]+)\}")


@cache
def escape(character: str) -> str:
    """Macros come in braces, which is how BibTeX knows an accented letter. The last resort is ASCII."""
    if character in _ESCAPES:
        return _ESCAPES[character]
    if character.isascii():
        return character if character.isprintable() else " "
    if symbol := _symbol(character) or _accented(character):
        return f"{{{symbol}}}"

    from anyascii import anyascii

    return "".join(map(escape, anyascii(character)))


def _symbol(character: str) -> str:
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    latex: str = get_builtin_uni2latex_dict().get(ord(character), "").removesuffix("{}")
    ensured = _ENSURED.fullmatch(latex)
    return latex if latex in _TEXTUAL or (ensured and ensured[1] in macros.WITHOUT_ARGUMENT) else ""


def _accented(character: str) -> str:
    letter, *marks = list(unicodedata.normalize("NFD", character))
    marks = [mark for mark in marks if mark in _ACCENTS]
    if not letter.isascii():
        return _symbol(letter)  # a Greek letter goes without its accent
    if not (marks and letter.isalpha()):
        return ""
    if letter in "ij" and unicodedata.combining(marks[0]) == _ABOVE:
        letter = "\\" + letter
    for mark in marks:
        letter = f"\\{_ACCENTS[mark]}{{{letter}}}"
    return letter
