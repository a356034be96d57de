from itertools import permutations

import pytest

from source_files import Reading

FILES = {
    "BibTeX": "@article{key,\n title={BibTeX},\n abstract={Text}\n}\n",
    "RIS": "TY  - JOUR\nTI  - RIS\nAB  - Text\nER  - \n",
    "tagged": "%R 1999ApJ...517..565P\n%T tagged\n%B Text\n",
    "JSON": '{"title": "JSON",\n "abstract": "Text"}\n',
    "CSV": "Title,Abstract\nCSV,Text\n",
}


@pytest.mark.parametrize(
    ("own", "other"), [pair for pair in permutations(FILES, 2) if pair[0] not in ("JSON", "CSV")]
)
def test_another_format_in_a_file_is_reported_and_stepped_over(tmp_path, own, other):
    reading = Reading(tmp_path, FILES[own] + FILES[other] + FILES[own])
    assert [(record.title, record.abstract) for record in reading.records] == [(own, "Text")] * 2
    assert reading.has_problems((FILES[own].count("\n") + 1, "rejected", f"{other} text inside a {own} file"))


@pytest.mark.parametrize("between", ["", "\ufeff"])
@pytest.mark.parametrize("name", ["BibTeX", "RIS", "tagged"])
def test_a_file_without_its_last_line_end_runs_into_the_next(tmp_path, name, between):
    record = Reading(tmp_path, FILES[name]).record
    reading = Reading(tmp_path, FILES[name].removesuffix("\n") + between + FILES[name])
    assert (reading.records, reading.problems) == ([record, record], [])
