import pytest

from bibmill.problems import collecting
from bibmill.props.reading.table import entries_of

A, B = "1999A&A...341..121S", "1997ApJ...486...42G"


@pytest.mark.parametrize(
    ("content", "groups", "advice"),
    [
        (f'Bibcode,Year,Title\n{A},1999,"Dust,\nand ice"\n{B},1997,Gas\n', ["staff", "staff"], ""),
        (f"Bibcode\tTitle\n{A}\tDust\n{B}\tGas\n", ["staff", "staff"], ""),
        (f"Papers\n\nAuteur;Paper;N°;Télescope\nIto;{A};1;Dome\n;{B};2;\n", ["Dome", "staff"], ""),
        (f"Bibcode,Title,Site\n{A},Dust,North\n{B},Gas,South\n", ["staff", "staff"], "one of Site names it"),
        (f"Bibcode,Site\n{A},North\n{B},South\n", ["North", "South"], ""),
    ],
)
def test_what_describes_a_paper_is_no_group(tmp_path, content, groups, advice):
    (tmp_path / "staff.csv").write_text(content)
    with collecting() as problems:
        identifiers, values, _ = entries_of(tmp_path / "staff.csv", "bibgroup", "names")
    assert [identifiers.texts[code] for code in identifiers.codes] == [A, B]
    assert [values.texts[code] for code in values.codes] == groups
    assert [advice in problem.cause for problem in problems] == [True] * bool(advice)
