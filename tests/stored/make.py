"""Stores a small directory in today's format: `PYTHONPATH=tests python tests/stored/make.py`.

Run it once for each new format version, and never again for an old one.
"""

import re
import tarfile
import tempfile
from pathlib import Path

from bibmill.version import GENERATION_FORMAT
from directory import bibcode, tagged
from forked import build, small_directory

with tempfile.TemporaryDirectory() as folder:
    library = small_directory(folder)
    comets = "".join(tagged(n, B="A dusty comet in NGC 12.", Z=bibcode(1)) for n in range(2, 8))
    library.write(
        "sources/stars/a.tag", tagged(1, A="Müller, Hanna", B="Dark matter.", Y="DOI: 10.5555/one") + comets
    )
    library.write("sources/atoms/b.tag", tagged(8, B="Cold atoms."))
    library.write("knowledge/astronomy/synonyms/words/own.synonyms", "wimp, dark matter")
    library.write("props/bibgroup/dome.tab", f"{bibcode(3)}\n")
    assert build(library) == 0
    document = next(library.root.glob(f"records/*/*/{bibcode(2)}.xml"))
    document.write_text(re.sub(r'entered="[^"]+"', 'entered="1999-12-31"', document.read_text()))
    library.write("sources/curated/fix.tag", f"%R {bibcode(2)}\n%T A mended comet\n")
    library.write("sources/curated/gone.kill", bibcode(7))
    assert build(library) == 0  # a quick update
    with tarfile.open(Path(__file__).with_name(f"format-{GENERATION_FORMAT}.tar.xz"), "x:xz") as archive:
        archive.add(folder, "library", filter=lambda member: None if "__pycache__" in member.name else member)
