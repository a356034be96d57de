"""Delete the derived files that no task makes any more: those of removed sources, tables and batches."""

import os
from pathlib import Path

from bibmill.step import script


def tidy(folders: list[Path], keep: list[str]) -> None:
    """`keep` has targets, whose caches stay too, and folders that stay whole."""
    wanted = set(keep)
    for top in folders:
        for folder, _, names in os.walk(top, topdown=False):
            for name in names:
                path = os.path.join(folder, name)
                if path not in wanted and folder not in wanted and path.removesuffix(".parsed") not in wanted:
                    os.remove(path)
            if not os.listdir(folder):
                os.rmdir(folder)


if __name__ == "__main__":
    script(tidy)
