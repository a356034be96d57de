"""Warn of files that were put where no step looks."""

from pathlib import Path

from bibmill.index.strays import strays
from bibmill.problems import collecting, warn
from bibmill.step import script


def find_strays(used_sets: list[str], problems: Path) -> None:
    with collecting(problems):
        for path, cause in strays(used_sets):
            warn(path, 0, cause)


if __name__ == "__main__":
    script(find_strays)
