"""Turn the reference lists of a batch into lines of citing bibcode and cited identifier.

It runs again whenever the set of records changes, so a reference that failed is tried anew.
"""

from collections.abc import Iterator
from pathlib import Path

from bibmill import layout
from bibmill.files import write_text
from bibmill.index.generation import RecordSet
from bibmill.problems import collecting, warn
from bibmill.records.bibcodes.compose import is_local
from bibmill.records.bibcodes.journals import Journals
from bibmill.records.bibcodes.places import Place, impossibility, is_complete, place_of_bibcode
from bibmill.records.pack import Pack
from bibmill.records.record import Record
from bibmill.records.values.identifiers import arxiv_of_bibcode, identifier_key
from bibmill.references.candidates import Candidate
from bibmill.references.parsed import ParsedReferences
from bibmill.references.resolver import Resolver
from bibmill.step import script


def resolve_batch(pack: Path, target: Path, problems: Path) -> None:
    batch, lines = Pack(pack), []
    with collecting(problems):
        if batch.references or Journals.load(layout.JOURNALS).complete:
            lines = list(_lines(batch, int(pack.stem), target.with_name(f"{target.name}.parsed")))
    write_text(target, "".join(lines))


def _lines(batch: Pack, number: int, cache: Path) -> Iterator[str]:
    records = RecordSet(layout.STAGE)
    first = int(records.firsts[[each.number for each in records.batches].index(number)])
    linker = _Linker(records, ParsedReferences(cache, records.file(layout.JOURNALS), records.journals))
    for id_, record in enumerate(batch, first):
        if records.live[id_]:
            _check_preprint(record, records.journals)
            cited = dict.fromkeys(linker.cited(record, text) for text in record.references)
            yield from (f"{record.bibcode}\t{each}\n" for each in cited if each not in ("", record.bibcode))
    linker.parsed.save()


class _Linker:
    def __init__(self, records: RecordSet, parsed: ParsedReferences) -> None:
        self.parsed = parsed
        self._records, self._journals, self._resolver = records, records.journals, Resolver(records)
        self._has_tables = bool(self._journals.volumes or self._journals.complete)
        self._resolved: dict[str, str] = {}

    def cited(self, record: Record, text: str) -> str:
        """The identifier of what a reference cites, which need not be in the library; "" if unknown."""
        if key := identifier_key(text):
            if self._has_tables and ":" not in key and self._records.find(key) is None:
                self._flag(record, text, place_of_bibcode(key))
            return key
        if text not in self._resolved:
            match = self._resolver.match(self.parsed[text])
            self._resolved[text] = match.bibcode if match else ""
        if self._resolved[text]:
            return self._resolved[text]
        reference = self.parsed[text]
        if self._has_tables and len(reference.readings) == 1:
            self._flag(record, text, reference.readings[0].place)
        return next((key for key in reference.identifiers if self._records.find(key) is None), "")

    def _flag(self, record: Record, text: str, place: Place) -> None:
        cause = impossibility(place, self._journals)
        if not cause and place.page and is_complete(place, self._journals):
            cause = f"{place.bibstem} volume {place.volume} is complete, but has no such paper"
        if cause:
            _warn(record, f"cites '{text[:200]}': {cause}")


def _check_preprint(record: Record, journals: Journals) -> None:
    """A record without a journal's bibcode cannot be in a volume of which every paper has a record."""
    if journals.complete and (arxiv_of_bibcode(record.bibcode) or is_local(record.bibcode)):
        place = Candidate(record, journals).place
        if place.volume and is_complete(place, journals):
            where = f"{place.bibstem} volume {place.volume}"
            _warn(record, f"is said to be in {where}, which is complete, but matches no record there")


def _warn(record: Record, cause: str) -> None:
    warn(layout.SOURCES / (record.origin.provider if record.origin else ""), 0, f"{record.bibcode} {cause}")


if __name__ == "__main__":
    script(resolve_batch)
