"""Entries that went through a web page or a word processor."""

from source_files import Reading, names


def test_tagged(tmp_path):
    record = Reading(tmp_path, "%R\xa01999ApJ…517..565P\n%T\xa0One").record
    assert (record.bibcode, record.title) == ("1999ApJ...517..565P", "One")


def test_bibtex(tmp_path):
    record = Reading(
        tmp_path, "@article{a,\xa0title = “One, two”, author={Ito, K.\xa0and\xa0Lee, J.}}"
    ).record
    assert (record.title, names(record)) == ("One, two", ["Ito, K.", "Lee, J."])


def test_json_names_the_character_that_cannot_be_seen(tmp_path):
    reading = Reading(tmp_path, '{"title":\xa0"One"}')
    assert reading.has_problems((1, "rejected", "column 10: found a non-breaking space"))


def test_an_xml_prefix_without_a_name(tmp_path):
    assert Reading(tmp_path, "<dc><title>One</title><dc:>x</dc:></dc>").titles == ["One"]


def test_a_terminals_colours_do_not_hide_a_tag(tmp_path):
    record = Reading(tmp_path, "%T One\n\x1b[31m%B Text\x1b[0m\n").record
    assert (record.title, record.abstract) == ("One", "Text")
