"""Record text as HTML. Everything is escaped but mathematics, and the four tags that a record may hold."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from typing import NamedTuple

from markupsafe import Markup, escape

from bibmill.web.mathml import formula

Span = tuple[int, int]

_SPECIAL = re.compile(
    r"""\\(?P<dollar>\$)
      | \$\$(?P<display>[^$]++)\$\$
      | \$(?![\d.,]++[\w\s.,;()-]*+(?<=[\s-])\$\d) (?P<inline>(?>(?:[^$\\]++|\\.)+))\$  # not "$5 to $10"
      | \\\((?P<round>(?>(?:[^\\]++|\\[^()])+))\\\)
      | \\\[(?P<square>(?>(?:[^\\]++|\\[^][])+))\\\]
      | (?P<tag></?(?:SUB|SUP|I|B)>)
      | (?P<script>[_^]\{[^{}$<>]{1,40}\} | (?<=\w)\^[-+]?\d++(?:\.\d++)?)  # TeX without its dollars
      | (?P<paragraph>\n\n)""",
    re.VERBOSE,
)
_KINDS = dict.fromkeys(("display", "inline", "round", "square"), "math") | {"dollar": "text"}


class _Piece(NamedTuple):
    kind: str  # text, math, tag, script or paragraph
    content: str
    start: int
    end: int


def typeset(text: str, marks: Sequence[Span] = ()) -> Markup:
    """The text on one line, with the sorted spans of `marks` highlighted."""
    return Markup(" ").join(paragraphs(text, marks))


def typeset_pieces(pieces: Sequence[tuple[str, bool]]) -> Markup:
    """A highlighted passage: its stretches of text, and whether each is marked."""
    ends = accumulate(len(text) for text, _ in pieces)
    marks = [(end - len(text), end) for (text, marked), end in zip(pieces, ends, strict=True) if marked]
    return typeset("".join(text for text, _ in pieces), marks)


def paragraphs(text: str, marks: Sequence[Span] = ()) -> list[Markup]:
    groups = groupby(_pieces(text), lambda piece: piece.kind == "paragraph")
    return [_paragraph(list(pieces), marks) for is_break, pieces in groups if not is_break]


def _pieces(text: str) -> Iterator[_Piece]:
    place = 0
    for match in _SPECIAL.finditer(text):
        if place < match.start():
            yield _Piece("text", text[place : match.start()], place, match.start())
        group = str(match.lastgroup)
        yield _Piece(_KINDS.get(group, group), match[group], *match.span())
        place = match.end()
    if place < len(text):
        yield _Piece("text", text[place:], place, len(text))


def _paragraph(pieces: list[_Piece], marks: Sequence[Span]) -> Markup:
    html: list[str] = []
    open_tags: list[str] = []
    for piece in pieces:
        if piece.kind == "tag":
            html.append(_balanced(piece.content.lower(), open_tags))
            continue
        inside = [(start, end) for start, end in marks if start < piece.end and end > piece.start]
        if piece.kind == "text":
            html.append(_highlighted(piece, inside))
        else:
            whole = formula(piece.content) if piece.kind == "math" else _script(piece.content)
            html.append(f"<mark>{whole}</mark>" if inside else whole)
    return Markup("".join(html + [f"</{name}>" for name in reversed(open_tags)]))


def _balanced(tag: str, open_tags: list[str]) -> str:
    """A tag that a source left open or closed twice must not reach beyond its text."""
    name = tag.strip("</>")
    if tag[1] != "/":
        open_tags.append(name)
        return tag
    return f"</{open_tags.pop()}>" if open_tags else ""


def _script(tex: str) -> Markup:
    name = "sup" if tex[0] == "^" else "sub"
    return Markup("<{0}>{1}</{0}>").format(name, tex[1:].strip("{}").replace("-", "−"))


def _highlighted(piece: _Piece, marks: list[Span]) -> str:
    html, place = [], 0
    for start, end in marks:
        start, end = max(start - piece.start, place), end - piece.start
        if start < end:
            html += [escape(piece.content[place:start]), f"<mark>{escape(piece.content[start:end])}</mark>"]
            place = end
    return "".join([*html, escape(piece.content[place:])])
