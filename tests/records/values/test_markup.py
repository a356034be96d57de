import pytest
from hypothesis import given
from hypothesis import strategies as st
from pylatexenc.latex2text import LatexNodes2Text

from bibmill.records.values.markup import clean_paragraphs, clean_text, plain_text


@pytest.mark.parametrize(
    ("text", "clean"),
    [
        (
            r"Garc\'{\i}a, M{\"u}ller, \v{S}imon, Fran\c cois, Bj\o rn",
            "García, Müller, Šimon, François, Bjørn",
        ),
        (r"Nguy{\~{\^e}}n, Rosi\ifmmode \acute{n}\else \'{n}\fi{}ska", "Nguyễn, Rosińska"),
        (r"5\% of 5000 \AA in A\&A", "5% of 5000 Å in A&A"),
        (r"Ly\alpha forest at $z\sim\alpha$", r"Lyα forest at $z\sim\alpha$"),
        (r"\textit{Kepler $\mu$} and {\bf bold} {\rm plain}", r"<I>Kepler $\mu$</I> and <B>bold</B> plain"),
        (r"10^{12} \unknown{H}{2} {set} z~2 -- \,", r"10^{12} \unknown{H}{2} {set} z~2 --"),
        (r"\emph{never closed", "<I>never closed</I>"),
        (r"costs \$5", "costs $5"),
        ("G34&amp;plus;00 &sgr; &#955; R&D &copy &nothing;", "G34+00 σ λ R&D &copy &nothing;"),
        ('H<sub>2</sub>O <jats:italic>in</jats:italic> <a href="x">it</a>', "H<SUB>2</SUB>O <I>in</I> it"),
        ("<z> = 2, a<b and c>d", "<z> = 2, a<b and c>d"),
        ("of <inline-formula>\n\n<?CDATA $x$?>\n<!-- <mml:mi>x</mml:mi> -->\n</inline-formula>.", "of $x$."),
        (" a\x00b\ud800\u202e \t\n c\u00a0d e\u0301", "ab c d é"),
        ("StÃ©phane of SÃO PAULO", "Stéphane of SÃO PAULO"),
    ],
)
def test_text_from_any_source(text, clean):
    assert clean_text(text) == clean


@pytest.mark.parametrize(
    ("text", "clean"),
    [
        (r"{The {DNA} of NGC~1 --- ``a'' $a--b^{2}$}", "The DNA of NGC 1 — “a” $a--b^{2}$"),
        (r"H\textsubscript{2} \raisebox{-0.5ex}\textasciitilde 5", "H<SUB>2</SUB> ~5"),
        (r"at \$z{\textbackslash}sim2\$ for \$5 or \$6", r"at $z\sim2$ for \$5 or \$6"),
        (r"{\ensuremath{\alpha}} at http://a.org/~me", "α at http://a.org/~me"),
    ],
)
def test_text_from_bibtex(text, clean):
    assert clean_text(text, tex=True) == clean


def test_paragraphs_stay_only_where_asked():
    text = "One\nline.\n \nTwo. <P />Three.<BR />"
    assert clean_paragraphs(text) == "One line.\n\nTwo.\n\nThree."
    assert clean_text(text) == "One line. Two. Three."


def test_plain_text_has_no_tags():
    assert plain_text(r"\emph{A} <sup>b</sup>") == "A b"


ACCENTED = st.builds(
    str.format,
    st.sampled_from(["\\{0}{{{1}}}", "{{\\{0}{{{1}}}}}"]),
    st.sampled_from("`'^~=.\"uvHck"),
    st.sampled_from("aeouAEOnsz"),
)


@given(st.lists(ACCENTED | st.sampled_from(["x", "y z", r"{\ss}", r"{\o}", r"\&", r"\%", "{A}"]), max_size=8))
def test_accents_agree_with_pylatexenc(parts):
    text = "".join(parts)
    assert clean_text(text, tex=True) == LatexNodes2Text().latex_to_text(text)


@given(
    st.lists(
        st.sampled_from([*"\\{}$<>&;/ \n\x00\udc80é'~", r"\it", r"\'", "<i>", "</i>", "&#0;", "&#xD800;"])
    )
)
def test_any_text_comes_out_printable(parts):
    for tex in (False, True):
        clean = clean_text("".join(parts), tex)
        assert clean.isprintable()
        assert clean == " ".join(clean.split())
