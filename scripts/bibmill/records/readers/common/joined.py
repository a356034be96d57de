"""Files of several formats joined into one, as by `cat *`. A reader must not take the others for its text."""

import re
from collections.abc import Iterator
from pathlib import Path

from bibmill.decoding import read_lines
from bibmill.problems import reject
from bibmill.records.readers.table import find_header

# Stricter than what tells a file's format: no comment or abstract may have such a line by chance.
_STARTS = re.compile(
    r"""(?P<BibTeX> @[A-Za-z]++[{(][^\s,]*+, )
      | (?P<RIS> TY[ ][ ]-[ ] )
      | (?P<tagged> %R[ ][12][0-9]{3}\S{15} | %0[ ][A-Z][a-z] )
      | (?P<JSON> \[?\{\s*+"[\w-]++":[ ]?["\[{] | \s++"[\w-]++":[ ]".*",$ )
      | (?P<XML> <\?xml[ ] )
      | (?P<CSV> "?[A-Za-z][\w ]{0,40}+"?[,;\t]"?[A-Za-z] )""",
    re.VERBOSE,
)
# Where a file whose last line had no end runs into the next.
_RUN_ON = {
    "tagged": re.compile(r"%R (?<=[^\s%]%R )(?<!/>%R )[12][0-9]{3}\S{15}\s*$|%(?<=\ufeff%)[TA0] "),
    "RIS": re.compile(r"TY  - (?:(?<=^ER  -TY  - )|(?<=^ER  - TY  - )|(?<=\ufeffTY  - ))"),
}


def own_lines(path: Path, name: str, resumes: re.Pattern[str]) -> Iterator[tuple[int, str]]:
    """Numbered lines, without those from the start of another format to a line that `resumes` matches."""
    is_foreign = False
    for number, line in _lines(path, _RUN_ON.get(name)):
        if is_foreign:
            is_foreign = not resumes.match(line)
        elif (other := format_started(line)) not in (None, name):
            is_foreign = True
            cause = f"{other} text inside a {name} file is not read; give it a file of its own"
            reject(path, number, cause)
        if not is_foreign:
            yield number, line


def _lines(path: Path, run_on: re.Pattern[str] | None) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(read_lines(path), 1):
        if run_on and (start := run_on.search(line)):
            yield number, line[: start.start()]
            yield number, ""
            line = line[start.start() :]
        yield number, line


def format_started(line: str) -> str | None:
    start = _STARTS.match(line)
    if not start or (start.lastgroup == "CSV" and not find_header([line])):
        return None
    return start.lastgroup
