import pytest

from source_files import Reading, names

NOTE = "The referee was rude"
BIBCODE = "2020ApJ...900...77D"


@pytest.mark.parametrize(
    "entry",
    [
        "@article{a, title={T}, annote={TEXT}}",
        "@article{a, title={T}, annotation={TEXT}}",
        "TY  - JOUR\nTI  - T\nN1  - TEXT\nER  -",
        'Title,Extra\nT,"TEXT"',
    ],
)
def test_of_a_private_note_only_the_identifiers_are_read(tmp_path, entry):
    record = Reading(tmp_path, entry.replace("TEXT", f"{NOTE}\nADS Bibcode: {BIBCODE}")).record
    assert (record.comments, record.bibcode) == ((), BIBCODE)


def test_a_column_of_notes_is_not_published(tmp_path):
    reading = Reading(tmp_path, f"Title,Notes,Comment\nT,{NOTE},12 pages")
    assert reading.records[0].comments == ("12 pages",)
    assert reading.has_problems((1, "warning", "'Notes' may be private"))


@pytest.mark.parametrize("between", [" ", "\n"])
def test_the_bibcode_that_zotero_notes(tmp_path, between):
    entry = f"@article{{a, title={{T}}, note={{Publisher: {{IOP}}{between}{{ADS}} Bibcode: {BIBCODE}}}}}"
    record = Reading(tmp_path, entry).record
    assert (record.bibcode, record.comments) == (BIBCODE, ("Publisher: IOP",))


@pytest.mark.parametrize(
    "entry",
    [
        "TY  - JOUR\nTI  - T\nC1  - eprint: arXiv:1804.09365\nER  -",
        "%0 Journal Article\n%T T\n%= eprint: arXiv:1804.09365",
        '@article{a, title={T}, SLACcitation = "%%CITATION = ARXIV:1804.09365;%%"}',
        "Title,Number\nT,arXiv:1804.09365",
    ],
)
def test_an_arxiv_id_in_an_odd_place(tmp_path, entry):
    record = Reading(tmp_path, entry).record
    assert (record.arxiv, record.publication.issue) == ("1804.09365", "")


@pytest.mark.parametrize(
    "entry",
    [
        '@article{a, title={T}, author="Ito, K.", collaboration="Dust, Gas Team"}',
        "@article{a, title={T}, author={Ito, K. and {Dust Collaboration}}, collaboration={Dust, Gas Team}}",
        "TY  - JOUR\nTI  - T\nA1  - Dust Collaboration and Gas Team\nAU  - Ito, K.\nER  -",
        "TY  - JOUR\nTI  - T\nA1  - Ito, K.\nAU  - Dust Collaboration\nAU  - Gas Team\nER  -",
        "TY  - JOUR\nTI  - T\nA1  - Ito, Ken\nA1  - Dust Collaboration; Gas Team\nAU  - Ito, K.\nER  -",
        'Title,Group Authors,Authors\nT,Dust Collaboration; Gas Team,"Ito, K."',
    ],
)
def test_collaborations_that_are_named_apart_follow_the_authors(tmp_path, entry):
    assert names(Reading(tmp_path, entry).record) == ["Ito, K.", "Dust Collaboration", "Gas Team"]


@pytest.mark.parametrize(
    ("cell", "right"),
    [
        ("Müller, H. / Smith, J.", ["Müller, H.", "Smith, J."]),
        ("Müller, H. und Smith, J.", ["Müller, H.", "Smith, J."]),
        ("MÜLLER Hans, DE VRIES Jan Piet", ["MÜLLER, Hans", "DE VRIES, Jan Piet"]),
        ("JRR Smith; SMITH J.", ["Smith, JRR", "SMITH, J."]),
        ("[No author name available]", []),
        ("van den Berg, null", ["van den Berg"]),
    ],
)
def test_lists_of_authors_as_people_and_indexes_write_them(tmp_path, cell, right):
    assert names(Reading(tmp_path, f"Title\tAuthors\nT\t{cell}").record) == right
