"""TeX mathematics as MathML, which browsers draw with no script and no font of ours."""

import html
import re
from functools import cache, lru_cache
from importlib.resources import files

import regex
from lxml import etree
from markupsafe import Markup
from math_core import LatexError, LatexToMathML

MAX_LENGTH = 2000  # of one formula; the converter's stack grows with its nesting
# The converter's time doubles with each bracket that is left open. Abstracts have up to 6.
MAX_BRACKETS = 16  # that open

_OPENING = regex.compile(
    r"""(?!\{) \p{Ps} | [⌜⌞⎰] | \\ (?: \{ | mathopen | [ul]lcorner
       | l+ (?i:ang|brace|brack|ceil|floor|group|moustache|paren|vert) )""",
    regex.VERBOSE,
)
_DEFINING = re.compile(r"\\(?:[a-z]?def|let|[a-z]*command)(?![A-Za-z])")  # which could make any number more

_ELEMENTS = {
    "math", "mi", "mn", "mo", "mtext", "mspace", "mrow", "mstyle", "mphantom", "mfrac", "msqrt", "mroot",
    "msub", "msup", "msubsup", "munder", "mover", "munderover", "mmultiscripts", "mprescripts",
    "mtable", "mtr", "mtd", "i", "b",
}  # fmt: skip
# Only small lengths: a formula must not cover the page or push it aside.
_LENGTH = r"\d(\.\d+)?(em|ex|pt|px)?"
_ATTRIBUTES = {
    **dict.fromkeys(("lspace", "rspace", "width", "linethickness", "minsize", "maxsize"), _LENGTH),
    **dict.fromkeys(("stretchy", "accent", "accentunder", "displaystyle", "symmetric"), "true|false"),
    **dict.fromkeys(("largeop", "movablelimits"), "true|false"),
    "form": "prefix|infix|postfix",
    "mathvariant": "normal",
    "scriptlevel": "[012]",
}
_HTML_ENTITY = re.compile(r"&(?!lt;|gt;|amp;)[A-Za-z]+;")  # such as &ApplyFunction;, which XML lacks
# What TeX lets pass and the converter does not. A bare % in an abstract is never a comment.
_REPAIRS = (
    (re.compile(r"(?<=[_^])\s*\\(rm|it|bf|cal)\b"), r"\\math\1 "),
    (re.compile(r"(\\left|\\big)\s*<"), r"\1\\langle "),
    (re.compile(r"(\\right|\\big)\s*>"), r"\1\\rangle "),
    (re.compile(r"\\AA(?![A-Za-z])"), "Å"),  # not a macro, because those fail inside \text
    (re.compile(r"(?<!\\)%"), r"\\%"),
)


@lru_cache(maxsize=4096)
def formula(tex: str) -> Markup:
    """One formula, without its dollars. What cannot be converted is shown as it was written."""
    try:
        if _is_within_limits(tex):
            return _convert(tex)
    except (LatexError, etree.XMLSyntaxError):
        pass
    return Markup("<code>{}</code>").format(tex)


def _is_within_limits(tex: str) -> bool:
    return len(tex) <= MAX_LENGTH and len(_OPENING.findall(tex)) <= MAX_BRACKETS and not _DEFINING.search(tex)


def _convert(tex: str) -> Markup:
    for pattern, replacement in _REPAIRS:
        tex = pattern.sub(replacement, tex)
    markup = _converter().convert_with_local_state(tex, displaystyle=False)
    math = etree.fromstring(_HTML_ENTITY.sub(lambda entity: html.unescape(entity[0]), markup))
    for unknown in math.iter("merror"):  # an author's own macro, such as \msun: its name says the most
        unknown.tag = "mrow"
        unknown[0].text = (unknown[0].text or "").lstrip("\\")
    etree.strip_tags(math, *{element.tag for element in math.iter()} - _ELEMENTS)
    for element in math.iter():
        for name, value in element.items():
            if not re.fullmatch(_ATTRIBUTES.get(str(name), "(?!)"), str(value)):
                del element.attrib[name]
    return Markup(etree.tostring(math, encoding="unicode", method="html"))


@cache
def _converter() -> LatexToMathML:
    lines = files(__package__).joinpath("macros.txt").read_text("utf-8").splitlines()
    rows = [line.partition(" = ") for line in lines if line and not line.startswith("#")]
    return LatexToMathML(
        macros={name: meaning for names, _, meaning in rows for name in names.split()},
        ignore_unknown_commands=True,
        allow_unreliable_rendering=True,
        fancy_error=False,
    )
