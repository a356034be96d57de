"""Citation metrics for a set of papers, in the shape of ADS's reply. Readership is not among them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import accumulate
from math import fsum, sqrt
from statistics import fmean, median
from typing import Any, NamedTuple

from bibmill.records.bibcodes.compose import is_undated

MIN_REFERENCES = 5  # in tori, a shorter reference list counts as this long


class Citer(NamedTuple):
    bibcode: str
    refereed: bool
    references: int  # the length of its reference list


class Cited(NamedTuple):
    bibcode: str
    refereed: bool
    authors: int
    citers: Sequence[Citer]

    @property
    def share(self) -> float:
        """Of one author."""
        return 1 / max(self.authors, 1)


def metrics(papers: Sequence[Cited], this_year: int | None = None) -> dict[str, Any]:
    """Each block has a twin, ending in " refereed", for the refereed papers of the set."""
    this_year = this_year or date.today().year
    own = {paper.bibcode for paper in papers}
    years = _years(own) or {this_year}
    age, span = max(this_year - min(years) + 1, 1), max(years) - min(years) + 1
    reply: dict[str, Any] = {}
    for twin, chosen in (("", papers), (" refereed", [paper for paper in papers if paper.refereed])):
        reply["basic stats" + twin] = {
            "number of papers": len(chosen),
            "normalized paper count": fsum(paper.share for paper in chosen),
        }
        reply["citation stats" + twin] = _citation_stats(chosen, own)
        reply["indicators" + twin] = _indicators(chosen, own, age, span)
    reply["histograms"] = _histograms(papers, this_year)
    reply["time series"] = _time_series(papers, own, this_year)
    return reply


def _citation_stats(papers: Sequence[Cited], own: set[str]) -> dict[str, Any]:
    citing = [citer.bibcode for paper in papers for citer in paper.citers]
    self_citations = [bibcode for bibcode in citing if bibcode in own]
    stats: dict[str, Any] = {
        "number of citing papers": len(set(citing)),
        "number of self-citations": len(self_citations),
        "self-citations": self_citations,
    }
    for what, counts in {
        "citations": [len(paper.citers) for paper in papers],
        "refereed citations": [sum(citer.refereed for citer in paper.citers) for paper in papers],
    }.items():
        stats[f"total number of {what}"] = sum(counts)
        stats[f"average number of {what}"] = fmean(counts or [0])
        stats[f"median number of {what}"] = float(median(counts or [0]))
        stats[f"normalized number of {what}"] = fsum(n * p.share for n, p in zip(counts, papers, strict=True))
    return stats


def _indicators(papers: Sequence[Cited], own: set[str], age: int, span: int) -> dict[str, Any]:
    indices = _indices(len(paper.citers) for paper in papers)
    tori = fsum(_tori(paper, citer, own) for paper in papers for citer in paper.citers)
    return indices | {"m": indices["h"] / age, "tori": tori, "riq": int(1000 * sqrt(tori) / span)}


def _indices(citation_counts: Iterable[int]) -> dict[str, float]:
    counts = sorted(filter(None, citation_counts), reverse=True)  # as at ADS, uncited papers do not add to g
    return {
        "h": sum(count >= rank for rank, count in enumerate(counts, 1)),
        "g": sum(total >= rank**2 for rank, total in enumerate(accumulate(counts), 1)),
        "i10": sum(count >= 10 for count in counts),
        "i100": sum(count >= 100 for count in counts),
    }


def _tori(paper: Cited, citer: Citer, own: set[str]) -> float:
    return 0 if citer.bibcode in own else paper.share / max(citer.references, MIN_REFERENCES)


def _time_series(papers: Sequence[Cited], own: set[str], this_year: int) -> dict[str, dict[str, float]]:
    """The indicators as they stood at the end of each year."""
    gains: defaultdict[int, list[tuple[Cited, Citer]]] = defaultdict(list)
    for paper in papers:
        for citer in paper.citers:
            gains[max(_year(paper.bibcode), _year(citer.bibcode))].append((paper, citer))
    counts: Counter[str] = Counter()
    series: dict[str, dict[str, float]] = {name: {} for name in (*_indices([]), "tori")}
    tori = 0.0
    first = min(_years(own) | (gains.keys() - {0}), default=this_year)
    for year in range(first, this_year + 1):
        counts.update(paper.bibcode for paper, _ in gains[year])
        tori += fsum(_tori(paper, citer, own) for paper, citer in gains[year])
        for name, value in (_indices(counts.values()) | {"tori": tori}).items():
            series[name][str(year)] = value
    return series


def _histograms(papers: Sequence[Cited], this_year: int) -> dict[str, Any]:
    publications = {
        "all publications": [(paper.bibcode, paper.share) for paper in papers],
        "refereed publications": [(paper.bibcode, paper.share) for paper in papers if paper.refereed],
    }
    kinds = {True: "refereed", False: "nonrefereed"}
    citations: dict[str, list[tuple[str, float]]] = {
        f"{citing} to {cited}": [] for citing in kinds.values() for cited in kinds.values()
    }
    for paper in papers:
        for citer in paper.citers:
            citations[f"{kinds[citer.refereed]} to {kinds[paper.refereed]}"].append(
                (citer.bibcode, paper.share)
            )
    return {"publications": _by_year(publications, this_year), "citations": _by_year(citations, this_year)}


def _by_year(series: dict[str, list[tuple[str, float]]], this_year: int) -> dict[str, dict[str, float]]:
    """Each series of bibcodes and shares as counts, and as sums of shares, over the same unbroken years."""
    seen = _years(bibcode for events in series.values() for bibcode, _ in events) | {this_year}
    years = [str(year) for year in range(min(seen), max(seen) + 1)]
    histograms = {}
    for name, events in series.items():
        histograms[name] = _sums(years, ((bibcode, 1) for bibcode, _ in events))
        histograms[f"{name} normalized"] = _sums(years, events)
    return histograms


def _sums(years: list[str], events: Iterable[tuple[str, float]]) -> dict[str, float]:
    sums: dict[str, float] = dict.fromkeys(years, 0)
    for bibcode, weight in events:
        if year := _year(bibcode):
            sums[str(year)] += weight
    return sums


def _year(bibcode: str) -> int:
    return 0 if is_undated(bibcode) else int(bibcode[:4])


def _years(bibcodes: Iterable[str]) -> set[int]:
    return set(map(_year, bibcodes)) - {0}
