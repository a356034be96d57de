"""The geometry of the papers-by-year chart, which a template draws as SVG."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from bibmill.search.presenting.facets import Count

WIDTH, HEIGHT = 240, 72
MAX_BARS = 40  # beyond that, a bar stands for several years
_WIDEST = 24


class Bar(NamedTuple):
    years: str  # as a query writes them: 2005, or 2005-2009
    papers: int
    x: float
    width: float
    height: float


def bars(counts: Sequence[Count]) -> list[Bar]:
    papers = Counter({int(count.label): count.count for count in counts if int(count.label)})
    if len(papers) < 2:
        return []
    first, last = min(papers), max(papers)
    step = -(-(last - first + 1) // MAX_BARS)
    spans = [range(year, min(year + step, last + 1)) for year in range(first, last + 1, step)]
    totals = [sum(papers[year] for year in span) for span in spans]
    room = WIDTH / len(spans)
    width = min(room * 0.85, _WIDEST)
    return [
        Bar(
            years=f"{span[0]}-{span[-1]}" if len(span) > 1 else str(span[0]),
            papers=total,
            x=round(place * (WIDTH - width) / (len(spans) - 1), 1),
            width=round(width, 1),
            height=round(max(HEIGHT * total / max(totals), 1.5), 1),
        )
        for place, (span, total) in enumerate(zip(spans, totals, strict=True))
        if total
    ]
