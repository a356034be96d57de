"""Mathematics as authors type it, mended where TeX would stop. What is sound stays as it is."""

import re
from collections import deque
from collections.abc import Callable

from bibmill.export.latex import macros
from bibmill.export.latex.characters import escape
from bibmill.records.values.tex import detex

MAX_DEPTH = 12  # of groups and arguments; TeX sets some constructs four times over at each level

_TOKEN = re.compile(r"\\sqrt\[\w{1,3}\]|\\[a-zA-Z]+|\\.|.", re.DOTALL | re.ASCII)
_OVER = re.compile(r"\\over(?![a-zA-Z])")
_DELIMITERS = macros.DELIMITERS | set("()[]|/.<>")
_ALPHABETS = macros.ALPHABETS | macros.EXTRA_ALPHABETS.keys()
_BARE_SCRIPTS = macros.CHARACTERS | macros.ALPHABETS | {r"\text", r"\textrm", r"\sun", r"\earth"}
_TEXT_ACCENTS = {"\\" + accent for accent in "`'\"^~"}
_IDLE = {
    rf"\{name}" for name in "ensuremath sc limits nolimits protect relax nonumber boldmath xspace".split()
}


class TooDeep(Exception):
    pass


class Formula:
    """`to_latex` writes the text inside such as \\mbox."""

    def __init__(self, source: str, to_latex: Callable[[str], str]) -> None:
        self._tokens: deque[str] = deque(_TOKEN.findall(source))
        self._to_latex = to_latex
        self._depth = 0

    def mended(self) -> str:
        return self._list(nested=False)

    def _list(self, nested: bool) -> str:
        """Up to the closing brace, or the end."""
        parts = [""]
        scripts: set[str] = set()  # those that the last atom already has
        open_lefts, divided = 0, False
        while self._tokens:
            token = self._tokens.popleft()
            if token == "}":
                if nested:
                    break
                part = " "
            elif token in ("^", "_", "'"):
                part = self._script(token, scripts, after_prime=parts[-1] in ("'", "{}'"))
            elif token in macros.SIZES:
                part = self._sized(token, allowed=token != r"\right" or open_lefts > 0)
                open_lefts += part.startswith(r"\left") - part.startswith(r"\right")
                scripts = set() if part.strip() else scripts
            elif token == r"\over":
                part, divided = "/" if divided else token, True
            else:
                part = self._atom(token)
                if part.strip() and token not in macros.SWITCHES:
                    scripts = _inherited_scripts(part)
            parts.append(part)
        return "".join(parts) + r"\right." * open_lefts

    def _script(self, token: str, scripts: set[str], after_prime: bool) -> str:
        kind = "_" if token == "_" else "^"
        base = ""
        if kind in scripts and not (after_prime and kind == "^"):
            base = "{}"
            scripts.clear()
        scripts.add(kind)
        if token == "'":
            return base + token
        # After a prime, LaTeX takes one token for the whole superscript.
        return base + token + self._argument(macros.CHARACTERS if after_prime else _BARE_SCRIPTS)

    def _sized(self, token: str, allowed: bool) -> str:
        blanks = self._blanks()
        if allowed and self._tokens and self._tokens[0] in _DELIMITERS:
            return token + blanks + self._tokens.popleft()
        return " "

    def _argument(self, bare: frozenset[str] = macros.CHARACTERS) -> str:
        blanks = self._blanks()
        if not self._tokens or self._tokens[0] in ("}", "^", "_", r"\over", *macros.SIZES):
            return "{}"
        token = self._tokens.popleft()
        atom = self._atom(token)
        if token == "{" or token in bare or (atom == token and len(token) == 1 and token not in "'~["):
            return blanks + atom
        return f"{{{atom}}}"

    def _atom(self, token: str) -> str:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise TooDeep
        atom = self._command(token) if token[0] == "\\" else self._character(token)
        self._depth -= 1
        return atom

    def _character(self, token: str) -> str:
        if token == "{":
            return f"{{{self._list(nested=True)}}}"
        if token in "%&#$":
            return "\\" + token
        if token.isascii():
            return token if token.isprintable() else " "
        latex = escape(token)
        return latex if latex.startswith(r"{\ensuremath") else rf"\mbox{{{latex}}}"

    def _command(self, token: str) -> str:
        if token in macros.WITHOUT_ARGUMENT or token in macros.SWITCHES:
            return token
        if token in macros.ONE_ARGUMENT or token in _ALPHABETS or token.startswith(r"\sqrt["):
            return token + self._argument()
        if token in macros.TWO_ARGUMENTS:
            arguments = [self._argument(), self._argument()]
            return token + "".join(f"{{{part}}}" if _OVER.search(part) else part for part in arguments)
        if token in macros.TEXT_ARGUMENT:
            return f"{token}{{{self._text(self._source_of_argument())}}}"
        if token in _TEXT_ACCENTS:
            return rf"\mbox{{{self._text(token + self._source_of_argument())}}}"
        if token in _IDLE or not macros.MACRO.fullmatch(token):
            return " "
        text = detex(token, pure=True)
        return rf"\mathrm{{{token[1:]}}}" if text == token else rf"\mbox{{{self._to_latex(text)}}}"

    def _text(self, source: str) -> str:
        return self._to_latex(detex(source, pure=True))

    def _source_of_argument(self) -> str:
        self._blanks()
        source, depth = [], 0
        while self._tokens and (depth or self._tokens[0] != "}"):
            source.append(token := self._tokens.popleft())
            depth += (token == "{") - (token == "}")
            if not depth:
                break
        return "".join(source)

    def _blanks(self) -> str:
        blanks = ""
        while self._tokens and self._tokens[0].isspace():
            self._tokens.popleft()
            blanks = " "
        return blanks


def _inherited_scripts(atom: str) -> set[str]:
    """TeX takes the braces off `{\\dot M_1}`, so a second subscript would clash with the first."""
    opening = macros.MACRO.match(atom.lstrip("{ ")) if atom.startswith("{") else None
    return set(atom) & {"^", "_"} if opening and opening[0] in macros.ACCENTS else set()
