"""Files that were put where no step looks. The task graph is drawn from this, so it loads without numpy."""

from collections.abc import Collection, Iterator
from pathlib import Path

from bibmill import layout
from bibmill.files import broken_links, list_files

_RECORDS = ".bib .ris .tag .enw .jsonl .kill .uri".split()
_HOMES = dict.fromkeys(_RECORDS, f"a folder under {layout.SOURCES}/") | {
    ".tab": f"a folder under {layout.PROPS}/",
    ".csv": f"a folder under {layout.SOURCES}/ or {layout.PROPS}/",
    ".synonyms": f"{layout.KNOWLEDGE}/SET/synonyms/words/",
}


def strays(used_sets: Collection[str]) -> Iterator[tuple[Path, str]]:
    """Each with what is wrong, and what to do."""
    for folder in (Path(), layout.KNOWLEDGE, layout.MIRRORS):
        for path in list_files(folder, deep=False):
            if advice := _advice(path):
                yield path, f"is not read; {advice}"
    known = [path.parts for path in list_files(layout.KNOWLEDGE)]
    sets = {parts[1] for parts in known if len(parts) > 2 and parts[2] != "journals"}  # those apply anyway
    for name in sorted(sets.difference(used_sets)):
        advice = f"add {name} to `knowledge` in a [database] of {layout.CONFIG}"
        yield layout.KNOWLEDGE / name, f"is not used; {advice}"
    for folder in (layout.SOURCES, layout.KNOWLEDGE, layout.PROPS, layout.MIRRORS):
        for path in broken_links(folder):
            yield path, f"is a link to {path.readlink()}, which is not there. Is a disk not mounted?"


def _advice(path: Path) -> str:
    """Empty for a file that may well be where it is."""
    suffix = path.suffix.lower()
    if path.parent == layout.MIRRORS:
        return "" if suffix == ".ini" else "to define a mirror, end its name in .ini"
    if path.parent == layout.KNOWLEDGE:
        return f"move it into a set, as to {_HOMES['.synonyms']}"
    return f"move it to {_HOMES[suffix]}, or out of the data directory" if suffix in _HOMES else ""
