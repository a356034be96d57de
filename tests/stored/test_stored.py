"""What any release stored opens, whole, in this one."""

import json
import subprocess
from pathlib import Path

import pytest

import bibmill
from bibmill.version import GENERATION_FORMAT
from directory import Directory, bibcode, tagged

ANSWERS = {
    "*:*": [1, 2, 3, 4, 5, 6, 8],
    'abs:"dusty comets" abs:NGC12': [2, 3, 4, 5, 6],
    "abs:wimp author:Mueller identifier:10.5555/one citation_count:5": [1],
    "title:mended entdate:1999-12-31": [2],
    "bibgroup:dome": [3],
    "database:physics": [8],
}


def unpacked(version, folder):
    subprocess.run(
        ["tar", "xf", Path(__file__).with_name(f"format-{version}.tar.xz")], cwd=folder, check=True
    )
    return Directory(folder / "library")


@pytest.mark.parametrize("version", range(1, GENERATION_FORMAT + 1))
def test_a_stored_directory_answers_and_builds_on(version, tmp_path):
    library = unpacked(version, tmp_path)
    expected = {query: list(map(bibcode, numbers)) for query, numbers in ANSWERS.items()}
    assert "is whole" in library.bibmill("verify").stdout
    assert {query: sorted(library.found(query)) for query in ANSWERS} == expected
    library.write("sources/stars/new.tag", tagged(9))
    library.build()
    expected["*:*"].append(bibcode(9))
    assert {query: sorted(library.found(query)) for query in ANSWERS} == expected


def test_a_newer_format_is_refused(tmp_path):
    library = unpacked(GENERATION_FORMAT, tmp_path)
    manifest = library / "indexes/current/manifest.json"
    manifest.write_text(json.dumps({"format": GENERATION_FORMAT + 1}))
    with pytest.raises(bibmill.BibmillError, match="newer bibmill; upgrade"):
        bibmill.open(library.root)
