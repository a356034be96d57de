"""Stores a small directory and its mirror in today's format: `PYTHONPATH=tests python tests/stored/make.py`.

Run it once for each new format version, and never again for an old one.
"""

import re
import shutil
import tarfile
import tempfile
from pathlib import Path

from bibmill.version import GENERATION_FORMAT
from bibmill.web.preferences import Preferences
from directory import bibcode, tagged
from forked import build, small_directory

FILTER = Path(__file__).parents[2] / "props/refereed/journals.flt"


def without_caches(member):
    return None if "__pycache__" in member.name else member


with tempfile.TemporaryDirectory() as folder:
    library = small_directory(Path(folder, "library"))
    first = tagged(1, A="Müller, Hanna", B="Dark matter.", Y="DOI: 10.5555/one")
    comets = "".join(tagged(n, B="A dusty comet in NGC 12.", Z=bibcode(1)) for n in range(2, 8))
    library.write("sources/stars/a.tag", first + comets)
    library.write("remote/b.tag", tagged(8, B="Cold atoms."))
    library.write("sources/atoms/b.uri", "file:../../remote/b.tag")
    library.write("knowledge/astronomy/synonyms/words/own.synonyms", "wimp, dark matter")
    library.write("knowledge/astronomy/journals/own.tsv", "bibstem\tname\trefereed\nTest\tTests\tyes\n")
    shutil.copy(FILTER, library / "props/refereed")
    library.write("props/bibgroup/dome.tab", f"{bibcode(3)}\n")
    library.write("mirrors/copy.ini", "[mirror]\npath = ../copy\ncomponents = index, config, records\n")
    Preferences(library.root).save("visitor", {"ARXIV": "main"})
    assert build(library) == 0
    for number in (2, 7):
        document = next(library.root.glob(f"records/*/*/{bibcode(number)}.xml"))
        document.write_text(re.sub(r'entered="[^"]+"', 'entered="1999-12-31"', document.read_text()))
    library.write("sources/curated/fix.tag", f"%R {bibcode(2)}\n%T A mended comet\n")
    library.write("sources/curated/gone.kill", bibcode(7))
    assert build(library, "mirror") == 0  # a quick update
    with tarfile.open(Path(__file__).with_name(f"format-{GENERATION_FORMAT}.tar.xz"), "x:xz") as archive:
        archive.add(folder, ".", filter=without_caches)
