"""Join the partials of a field into its inverted file, leaving out retired records."""

from pathlib import Path

from bibmill import layout
from bibmill.index.bibcodes import BibcodeList
from bibmill.index.partials import join_batches
from bibmill.step import script


def join(database: str, field: str, batches: list[int], inverted: Path, positions: Path) -> None:
    join_batches(database, field, batches, BibcodeList(layout.STAGE)).save(inverted, positions)


if __name__ == "__main__":
    script(join)
