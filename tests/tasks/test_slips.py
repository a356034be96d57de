"""What a build says to a slip of the hand."""

import errno

import pytest

from bibmill.errors import explain
from forked import build, small_directory


def test_files_in_the_wrong_place_are_reported(tmp_path):
    library = small_directory(tmp_path / "library")
    strays = ["gone.kill", "knowledge/mine.synonyms", "mirrors/tokyo.ini.txt", "papers.bib"]
    for name in (*strays, "knowledge/local/stopwords.txt", "notes.txt"):
        library.write(name, "x")
    assert build(library) == 0
    named = [line.partition(":")[0] for line in library.report.splitlines()]
    assert named == sorted([*strays, "knowledge/local"])


@pytest.mark.parametrize(("typed", "meant"), [("dry", "dry_run"), ("allow-loss", "allow_loss")])
def test_a_misspelt_variable_stops_the_run(directory, typed, meant):
    assert f"did you mean '{meant}'?" in directory.doit("mirror", f"{typed}=yes", check=False).stderr


def test_clean_that_cannot_take_the_lock_says_so_in_a_line(directory):
    (directory / "indexes/lock").mkdir(parents=True)
    assert directory.doit("clean", check=False).stderr == "bibmill: indexes/lock: Is a directory\n"


def test_a_refused_file_comes_with_a_remedy():
    assert "as its owner" in explain(PermissionError(errno.EACCES, "Permission denied", "indexes/lock"))


def test_a_link_that_leads_nowhere_is_reported(tmp_path):
    library = small_directory(tmp_path / "library")
    (library / "sources/stars").symlink_to("/mnt/absent")
    (library / "sources/loop").symlink_to("loop")
    assert build(library) == 0
    assert "sources/stars: warning: is a link to /mnt/absent, which is not there" in library.report
    assert "sources/loop: warning" in library.report


@pytest.mark.parametrize("switch", ["full", "dry_run"])
def test_a_switch_that_is_neither_yes_nor_no_stops_the_run(directory, switch):
    done = directory.doit("mirror", f"{switch}=please", check=False)
    assert done.stderr == f"bibmill: {switch} cannot be 'please'; write yes or no\n"
