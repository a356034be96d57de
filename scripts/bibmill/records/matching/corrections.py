"""Corrections name their paper by the bibcode that it goes by, however unlike it they make it."""

from bibmill.problems import collecting, warn
from bibmill.records.bibcodes.compose import is_local
from bibmill.records.matching.clusters import Clusters
from bibmill.records.matching.likeness import authors_agree
from bibmill.records.matching.naming import name_papers
from bibmill.records.matching.titles import title_overlap
from bibmill.records.matching.traits import Traits
from bibmill.records.record import Paper, Record


def join_corrections(clusters: Clusters) -> None:
    """For papers whose bibcode no source gives: it is known only once they have been named."""
    groups = clusters.groups()
    strays = [traits for group in groups if _only_corrects(group) for traits in group if traits.given]
    if not strays:
        return
    with collecting():  # they are named again, and then reported
        papers = name_papers([group for group in groups if not _only_corrects(group)])
    named = {paper.bibcode: traits for traits, paper in reversed(papers.items())}
    for correction in strays:
        if (paper := named.get(correction.given[0])) and not _is_another_paper(correction, paper):
            clusters.join(correction, paper)


def report_corrections(papers: dict[Traits, Paper]) -> None:
    for traits, paper in papers.items():
        if traits.is_correction and (doubt := _doubt(traits.record, paper)):
            warn(traits.version.file, traits.version.line, f"{paper.bibcode} {doubt}")


def _only_corrects(group: list[Traits]) -> bool:
    return all(traits.is_correction for traits in group)


def _is_another_paper(correction: Traits, paper: Traits) -> bool:
    """Two papers may begin on one page, but none comes by another's local bibcode by chance."""
    record = correction.record
    is_whole = bool(record.title and record.authors and record.date) and not is_local(record.bibcode)
    return is_whole and title_overlap(correction, paper) < 0.4 and not authors_agree(correction, paper)


def _doubt(correction: Record, paper: Paper) -> str:
    if len(paper.versions) == 1 and not (correction.title and correction.authors):
        return "looks like a correction, but no source has that paper; check the identifier"
    kept, most = len(correction.authors), max(len(version.record.authors) for version in paper.versions)
    if 0 < 2 * kept < most:
        return f"is left with {kept} of {most} authors; a correction replaces the list, so name them all"
    return ""
