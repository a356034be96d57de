"""The macros that may reach LaTeX. Any other is written as text, so a record can never run a command."""

import re


def _names(text: str) -> frozenset[str]:
    return frozenset("\\" + name for name in text.split())


# Single characters, which may follow ^ or _ without braces.
CHARACTERS = _names("""
    alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi varpi rho
    varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon
    Phi Psi Omega aleph imath jmath ell wp Re Im partial infty prime emptyset nabla top bot triangle forall
    exists neg flat natural sharp clubsuit diamondsuit heartsuit spadesuit pm mp times div cdot ast star circ
    bullet diamond cap cup vee wedge oplus ominus otimes oslash odot dagger ddagger
    setminus le leq ge geq ll gg sim simeq approx asymp equiv propto perp parallel mid subset supset subseteq
    supseteq in ni prec succ preceq succeq to gets leftarrow rightarrow leftrightarrow Leftarrow Rightarrow
    Leftrightarrow nearrow searrow swarrow nwarrow % & # $
""")
DELIMITERS = _names("{ } | langle rangle lbrace rbrace lfloor rfloor lceil rceil vert Vert uparrow downarrow")
SYMBOLS = _names("""
    ne neq cong doteq notin mapsto longrightarrow longleftarrow Longrightarrow rightleftharpoons hbar angle
    surd backslash ldots cdots dots sum prod int oint bigcap bigcup colon log lg ln exp sin cos tan cot sec
    csc sinh cosh tanh arcsin arccos arctan min max lim sup inf det dim deg arg AA dag ddag S P _
    bigodot bigoplus bigotimes
""")
# These make nothing that could bear a subscript.
SWITCHES = _names("""
    rm it bf sf tt cal displaystyle textstyle scriptstyle scriptscriptstyle not quad qquad thinspace
    , ; : !
""") | {"\\ "}
SIZES = _names("left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr")
ACCENTS = _names("hat check tilde acute grave dot ddot breve bar vec mathring widehat widetilde")
ALPHABETS = _names("mathrm mathit mathbf mathsf mathtt mathcal mathnormal")
ONE_ARGUMENT = ACCENTS | ALPHABETS | _names("sqrt overline underline mathrel mathbin mathop")
TWO_ARGUMENTS = _names("frac stackrel")
TEXT_ARGUMENT = _names("mbox hbox text textrm textit textbf textsc texttt textsf textup textnormal emph")
TEXT_SYMBOLS = _names("""
    aa AA ae AE oe OE o O l L ss i j S P dag ddag ldots textendash textemdash textquoteleft textquoteright
    textquotedblleft textquotedblright textexclamdown textquestiondown textdegree textpm texttimes textdiv
    textmu textperiodcentered textbullet textellipsis textcopyright textregistered texttrademark textsterling
    texteuro textyen textcent textsection textparagraph textdagger textdaggerdbl textperthousand textonehalf
    textonequarter textthreequarters textonesuperior texttwosuperior textthreesuperior textordmasculine
    textordfeminine textrightarrow textleftarrow
""")

# What packages, journals' classes and authors' habits add to LaTeX, each with a plain stand-in.
_LESS, _MORE, _SOLAR_MASS = r"\stackrel{<}{\sim}", r"\stackrel{>}{\sim}", r"M_\odot"
EXTRA_SYMBOLS = {
    **dict.fromkeys(_names("lesssim la lsim lessapprox"), _LESS),
    **dict.fromkeys(_names("gtrsim ga gsim gtrapprox"), _MORE),
    **dict.fromkeys(_names("Msun msun Msol msol"), _SOLAR_MASS),
    r"\sun": r"\odot", r"\earth": r"\oplus", r"\Lsun": r"L_\odot", r"\Rsun": r"R_\odot",
    r"\degr": r"^\circ", r"\arcdeg": r"^\circ", r"\degree": r"^\circ", r"\arcmin": "'", r"\arcsec": "''",
    r"\farcs": r".\!\!''", r"\farcm": r".\!'", r"\fdg": r".\!\!^\circ", r"\micron": r"\mu\mathrm{m}",
    r"\kms": r"\mathrm{km\,s^{-1}}", r"\lt": "<", r"\gt": ">", r"\leqslant": r"\le", r"\geqslant": r"\ge",
    r"\thicksim": r"\sim", r"\approxeq": r"\simeq", r"\varkappa": r"\kappa", r"\upmu": r"\mu",
    r"\square": r"\sqcup", r"\lvert": "|", r"\rvert": "|",
}  # fmt: skip
WITHOUT_ARGUMENT = CHARACTERS | SYMBOLS | DELIMITERS | EXTRA_SYMBOLS.keys()
EXTRA_ALPHABETS = {
    **dict.fromkeys(_names("mathbb boldsymbol bm"), r"\mathbf"),
    r"\mathscr": r"\mathcal", r"\mathfrak": r"\mathrm", r"\operatorname": r"\mathrm",
}  # fmt: skip
# Letters that LaTeX's default font encoding lacks.
EXTRA_LETTERS = {r"\dh": "d", r"\DH": "D", r"\dj": "d", r"\DJ": "D", r"\th": "th", r"\TH": "Th", r"\k": r"\c"}

_DEFINITIONS = {
    **{
        name: rf"\providecommand{{{name}}}{{\ensuremath{{{{{body}}}}}}}"
        for name, body in EXTRA_SYMBOLS.items()
    },
    **{name: rf"\providecommand{{{name}}}[1]{{{{{body}{{#1}}}}}}" for name, body in EXTRA_ALPHABETS.items()},
    **{name: rf"\ProvideTextCommandDefault{{{name}}}{{{body}}}" for name, body in EXTRA_LETTERS.items()},
    r"\text": r"\providecommand{\text}[1]{{\mbox{#1}}}",
}
MACRO = re.compile(r"\\[a-zA-Z]+")


def definitions(latex: str) -> list[str]:
    """Stand-ins for the extra macros that the text uses. They yield to the document's own."""
    return [_DEFINITIONS[name] for name in sorted(_DEFINITIONS.keys() & MACRO.findall(latex))]
