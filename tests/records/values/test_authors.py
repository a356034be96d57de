import pytest

from bibmill.records.values.authors import make_author, parse_name, parse_orcid


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        (
            "Smith, J. A.",
            ["Smith, J.A.", "J.A. Smith", "J.~A.~Smith", "Smith JA", "Smith J. A.", "Smith, JA"],
        ),
        ("Kennicutt, R., Jr.", ["Kennicutt, R., Jr.", "Kennicutt, Jr., R.", "R. Kennicutt Jr."]),
        ("Kennicutt, R., Jr.", ["R. Kennicutt, Jr.", "Kennicutt Jr., R."]),
        ("van den Bosch, Frank", ["Frank van den Bosch", "Bosch, Frank van den", "van den Bosch, Frank"]),
        ("De Lucia, G.", ["G. De Lucia", "De Lucia G"]),
        ("Ortega y Gasset, José", [r"Jos\'e Ortega y Gasset"]),
        ("Chen, W.-P.", ["Chen, W. -P.", "W.-P. Chen"]),
        ("Lu, Yuxi", ["Lu, Yuxi (Lucy)", "Yuxi Lu1*"]),
        ("Günther, H.", ['G"unther, H.', "G&uuml;nther, H."]),
        ("Peña R., Pablo A.", ["Pablo A. Peña R."]),
        ("LUO, Jintao", ["LUO, Jintao"]),
        ("Le, Van", ["Le, Van", "Van Le"]),
        ("Gopal-Krishna", ["Gopal-Krishna"]),
    ],
)
def test_spellings_of_a_person(name, spellings):
    authors = list(map(parse_name, spellings))
    assert [author.name for author in authors] == [name] * len(spellings)
    assert not any(author.collaboration for author in authors)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Planck Collaboration", "Planck Collaboration"),
        ("for the H.E.S.S. collaboration", "H.E.S.S. collaboration"),
        ("Collaboration, the MAGIC", "MAGIC Collaboration"),
        ("The 1M2H Team", "The 1M2H Team"),
    ],
)
def test_collaborations_stay_whole(text, name):
    author = parse_name(text)
    assert (author.name, author.collaboration) == (name, True)


def test_parts_in_the_wrong_place():
    assert make_author("Gott", "III", "J. R.").name == "Gott, J. R., III"
    assert make_author("", "Aprilia").name == "Aprilia"


def test_orcid():
    assert parse_orcid("https://orcid.org/0000-0002-1825-009x") == "0000-0002-1825-009X"
    assert parse_orcid("-") == ""
