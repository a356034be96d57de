"""TeX's text mode to Unicode. Mathematics, and macros that are not known, stay as they are.

pylatexenc supplies the table of symbols. Its parser is too slow for whole collections, and takes
the `%` and `&` of text that is only partly TeX for a comment and a column break.
"""

import re
import unicodedata
from functools import cache

ACCENTS = {
    "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", "u": "\u0306", ".": "\u0307",
    '"': "\u0308", "r": "\u030a", "H": "\u030b", "v": "\u030c", "d": "\u0323", "c": "\u0327", "k": "\u0328",
    "b": "\u0331", "textcommabelow": "\u0326",
}  # fmt: skip
_LETTERS = {
    "aa": "å", "AA": "Å", "ae": "æ", "AE": "Æ", "oe": "œ", "OE": "Œ", "o": "ø", "O": "Ø", "l": "ł", "L": "Ł",
    "ss": "ß", "i": "ı", "j": "ȷ", "dh": "ð", "DH": "Ð", "dj": "đ", "DJ": "Đ", "th": "þ", "TH": "Þ",
}  # fmt: skip
_ESCAPES = {
    **{sign: sign for sign in "&%_#{}"},
    **dict.fromkeys(",;: \\\n", " "),
    **dict.fromkeys("-/!@", ""),
    "~": "~",
    "^": "^",
}
# Where pylatexenc has no symbol, or not the plain one that a writer means.
_SYMBOLS = {
    "textasciitilde": "~", "textasciicircum": "^", "textbackslash": "\\", "textunderscore": "_",
    "textbraceleft": "{", "textbraceright": "}", "textless": "<", "textgreater": ">", "textbar": "|",
    "textdollar": "\\$", "textquotesingle": "'", "textquotedbl": '"', "textemdash": "—", "textendash": "–",
    "ndash": "–", "mdash": "—", "LaTeX": "LaTeX", "TeX": "TeX", "BibTeX": "BibTeX", "par": "\n\n",
    "quad": " ", "qquad": " ", "newline": " ", "thinspace": " ", "space": " ", "textdegree": "°",
    "lt": "<", "gt": ">", "textperiodcentered": "·", "textminus": "−",
    # ADS makes macros of HTML's entities.
    "lsquo": "‘", "rsquo": "’", "ldquo": "“", "rdquo": "”", "ap": "≈", "deg": "°",
}  # fmt: skip
# Commands with an argument, and switches that last to the end of their group, with the tag of each.
_STYLES = {
    **dict.fromkeys(("textit", "emph", "textsl", "mkbibemph", "it", "em", "sl", "itshape"), "I"),
    **dict.fromkeys(("textbf", "bf", "bfseries"), "B"),
    "textsubscript": "SUB",
    "textsuperscript": "SUP",
    **dict.fromkeys(("textrm", "textsc", "texttt", "textsf", "textup", "textnormal", "text", "mbox"), ""),
    **dict.fromkeys(("hbox", "underline", "ensuremath", "rm", "sc", "tt", "sf", "scshape", "upshape"), ""),
    **dict.fromkeys(("small", "footnotesize", "scriptsize", "tiny", "large", "normalsize", "normalfont"), ""),
    **dict.fromkeys(("relax", "protect", "noindent", "xspace", "nobreak", "allowbreak", "unskip"), ""),
}

_BASE = r"(?:\\[ij](?![a-zA-Z])[ ]?|[^\W\d_])"
_MATH = r"""\$\$[^$]++\$\$ | \$(?>(?:[^$\\]++|\\.)+)\$
          | \\\((?>(?:[^\\]++|\\[^()])*)\\\) | \\\[(?>(?:[^\\]++|\\[^][])*)\\\]"""
_COMMANDS = rf"""
      \\(?P<accent> [`'^~=."] | [urHvdckb](?![a-zA-Z]) | textcommabelow )
      (?: [ ]?\{{(?P<braced> {_BASE} | \{{{_BASE}\}} | \\[\^u][ ]?(?:\w|\{{\w\}}) )\}}
        | (?:(?<=[a-zA-Z'"])[ ])? (?P<bare>{_BASE}) )
    | \\url[ ]?\{{(?P<url>[^{{}}]*+)\}}
    | (?P<unseen> \\(?:href|raisebox|hspace|vspace|noopsort)\{{[^{{}}]*+\}}
                | \\ifmmode.{{0,60}}?\\else\b[ ]? | \\fi(?:\{{\}}|[ ]|\b) )
    | \\(?P<word>textbackslash|[a-zA-Z]+) (?P<gap>\{{\}}|[ ]?)
    | \\(?P<sign>.) (?:(?<=[~^])\{{\}})?
    | (?P<brace>[{{}}])"""
# Each match is a run that stays as it is, then one token. That keeps Python out of the long runs.
_TOKEN = re.compile(
    rf"(?P<kept> (?>(?: [^$\\{{}}]++ | {_MATH} | \$ )*) ) (?: {_COMMANDS} | (?P<end>\\?\Z) )",
    re.VERBOSE | re.DOTALL,
)
_LIGATURE = re.compile(rf"{_MATH} | ://\S++ | (?P<ligature> ~ | ---? | `` | '' )", re.VERBOSE)
_LIGATURES = {"~": " ", "--": "–", "---": "—", "``": "“", "\x27\x27": "”"}
_ENSURED = re.compile(r"\{\\ensuremath\{\\([a-zA-Z]+)\}\}")  # how ADS writes a symbol, even in mathematics
_ESCAPED_MATH = re.compile(r"\\\$([^$]+?)\\\$")


def detex(text: str, pure: bool = False) -> str:
    """`pure` text is TeX throughout, as in BibTeX: its braces only group, and `~` and `--` are TeX's."""
    if not pure and "\\" not in "".join(text.split("$")[::2]):
        return text
    if pure and "\\ensuremath" in text:
        text = _ENSURED.sub(lambda match: _symbols().get(match[1], match[0]), text)
    converter = _Converter(text, pure)
    converted = _TOKEN.sub(converter.replace, text)
    if pure and ("\\$" in text or "\\textbackslash" in text):
        # Zotero escapes the TeX that was in its titles.
        converted = detex(_ESCAPED_MATH.sub(_unescape_math, converted))
    # A dollar sign keeps its backslash only where it could be taken for the start of mathematics.
    return converted.replace("\\$", "$") if converted.count("$") == 1 else converted


def _unescape_math(match: re.Match[str]) -> str:
    is_math = " " not in match[1] or any(sign in match[1] for sign in "\\^_=<>")
    return f"${match[1]}$" if is_math else match[0]


def _ligature(match: re.Match[str]) -> str:
    return _LIGATURES[match[0]] if match["ligature"] else match[0]


class _Converter:
    def __init__(self, text: str, pure: bool) -> None:
        self._text, self._pure = text, pure
        self._closers = [""]  # what ends each open group; the first is the text as a whole
        self._style: str | None = None  # the tag of the command whose argument comes next
        self._kept_until = -1  # a brace here opens the argument of a macro that stays

    def replace(self, token: re.Match[str]) -> str:
        kept = _LIGATURE.sub(_ligature, token["kept"]) if self._pure else token["kept"]
        return kept + self._token(token, token.end("kept"))

    def _token(self, token: re.Match[str], start: int) -> str:
        source = self._text[start : token.end()]
        match token.lastgroup:
            case "brace":
                return self._open(start) if source == "{" else self._close(token.end())
            case "gap":
                return self._command(token["word"], token["gap"], start, token.end())
            case "sign":
                return _ESCAPES.get(token["sign"], source)
            case "braced" | "bare":
                return _accented(token["braced"] or token["bare"], token["accent"])
            case "url":
                return token["url"]
            case "unseen":
                self._style = "" if self._text.startswith("{", token.end()) else None
                return ""
        unclosed, self._closers = self._closers, [""]
        return source + "".join(reversed(unclosed)).replace("}", "")

    def _command(self, name: str, gap: str, start: int, end: int) -> str:
        following = self._text[end : end + 1]
        if name in _STYLES:
            tag = _STYLES[name]
            if following == "{":
                self._style = tag
            elif tag and gap != "{}" and not self._closers[-1] and len(self._closers) > 1:
                self._closers[-1] = f"</{tag}>"
                return f"<{tag}>"
            return ""
        if name in _LETTERS:
            # TeX swallows the blank in "Bj\o rn"; people who write "5000 \AA in" mean it.
            before = self._text[start - 1 : start]
            inside_word = following.islower() and (name != "AA" or self._pure and before == "{")
            return _LETTERS[name] + ("" if inside_word or gap != " " else " ")
        if name == "tilde" and following == "}":  # no accent, but ADS's sign for "about"
            return "~"
        symbol = _SYMBOLS.get(name) or _symbols().get(name)
        if symbol is None:
            self._kept_until = end
            return self._text[start:end]
        swallowed = gap != " " or (self._pure and name.startswith("text"))
        return symbol if swallowed else symbol + " "

    def _open(self, place: int) -> str:
        style, self._style = self._style, None
        if style is not None:
            self._closers.append(f"</{style}>" if style else "")
            return f"<{style}>" if style else ""
        is_argument = place == self._kept_until or self._text[place - 1 : place] in ("^", "_")
        if is_argument or not (self._pure or _groups_a_command(self._text, place)):
            self._closers.append("}")
            return "{"
        self._closers.append("")
        return ""

    def _close(self, end: int) -> str:
        if len(self._closers) == 1:
            return "" if self._pure else "}"
        closer = self._closers.pop()
        if closer == "}":
            self._kept_until = end
        elif (
            self._kept_until == end - 1
            and self._text[end - 2].isalpha()
            and self._text[end : end + 1].isalnum()
        ):
            return closer or "{}"  # or the macro that stays would run into the next word
        return closer


def _groups_a_command(text: str, place: int) -> bool:
    return text.startswith(("{\\", "{ \\"), place)


def _accented(base: str, accent: str) -> str:
    base = base.strip()
    if base[0] == "{":
        base = base[1:-1].strip()
    letter = base[1] if base in ("\\i", "\\j") else detex(base)
    return unicodedata.normalize("NFC", letter.replace("ı", "i") + ACCENTS[accent])


@cache
def macro_meanings() -> dict[str, str]:
    """The text of each macro that pylatexenc knows and that takes no argument."""
    from pylatexenc.latex2text import get_default_latex_context_db

    specs = reversed(list(get_default_latex_context_db().iter_macro_specs()))
    texts = ((spec.macroname, spec.simplify_repl) for spec in specs if isinstance(spec.simplify_repl, str))
    return {name: text for name, text in texts if "%" not in text}


@cache
def _symbols() -> dict[str, str]:
    return {name: text for name, text in macro_meanings().items() if len(text) == 1}
