import pytest

from papers import bare, merged, one_record, version

CHANGES = [
    {"authors": "Warga, Peter; Ito, Rei"},
    {"title": "Ice on the moons of Neptune"},
    {"title": "Ice on the moons of Neptune", "authors": "Varga, P.; Ito, R."},
    {"title": "Ice on the moons of Neptune", "authors": "Voss, A."},
    {"dois": ("10.5555/right",)},
]


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("where", ["ApJ|700|1", ""])
def test_a_correction_finds_a_paper_whose_bibcode_is_computed_or_local(where, change):
    bibcode = version(where).record.bibcode
    correction = bare(bibcode=bibcode, **change)
    record = one_record(version(where, dois=("10.5555/wrong",)), correction)
    assert (record.bibcode, record.alternates) == (bibcode, ())
    assert all(getattr(record, name) == getattr(correction.record, name) for name in change)


@pytest.mark.parametrize("bibcode", ["2010ApJ...700....1V", "2010ApJ...700Q...1V"])
def test_of_two_papers_on_a_page_it_corrects_the_one_that_it_names(bibcode):
    def titles(*more):
        page = [version("ApJ|700|1"), version("ApJ|700|1", title="Ice on Neptune", authors="Voss, A.")]
        return {record.bibcode: record.title for record in merged(*page, *more)[0]}

    assert titles(bare(bibcode=bibcode, title="Mended")) == titles() | {bibcode: "Mended"}


def test_a_whole_curated_record_of_another_paper_stays_apart():
    other = version(provider="curated", bibcode="2010ApJ...700....1V", title="Ice", authors="Voss, A.")
    assert len(merged(version("ApJ|700|1"), other)[0]) == 2
