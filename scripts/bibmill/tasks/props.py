"""The property pipeline: the paper's figure 5.

a.uri -- fetch --> a.tab --+
                   b.tab --+-- format (.fmt) --> .bib --+
all-bibcodes ----------------- filter (.flt) --> .bib --+-- table --+
                 c.bib, a .tab with no .fmt, x.kill ----+           +-- property --> names
records ---------------------- references -----> .bib --+           |
records ---------------------- contribute --------------------------+
"""

from collections.abc import Iterator
from pathlib import Path

from bibmill import layout
from bibmill.config import Config
from bibmill.config.core import Database, Field
from bibmill.config.props import Link, Property
from bibmill.files import list_files
from bibmill.harvest.schedule import is_due
from bibmill.props import stored
from bibmill.props.definitions import define
from bibmill.props.folders import built, extension, property_files, stem
from bibmill.props.stored import Stored
from bibmill.records.plan import Plan
from bibmill.tasks.wiring import Task, group, task

_GROUPS = {
    "fetch": "download each .uri file's URLs into a .tab",
    "format": "run each .fmt on its .tab, giving a .bib",
    "filter": "run each .flt on the list of all bibcodes, giving a .bib",
    "references": "resolve each batch's reference lists, giving a .bib",
    "contribute": "note each batch's DOIs, preprints and links",
    "table": "read each .bib, .kill, and .tab with no .fmt",
    "property": "merge each property's tables, and write its index file and list file",
    "names": "index the values that `bibgroup:` and `object:` search",
}
TASKS = ["check-props", "all-bibcodes", *_GROUPS]

# These change whenever any record does.
_RECORDS = [layout.BIBCODES, layout.COLUMNS, layout.IDENTIFIERS]


def property_tasks(config: Config, plan: Plan) -> Iterator[Task]:
    files = property_files()
    properties = define(config, files)
    yield from _shared_tasks([path for paths in files.values() for path in paths])
    yield from (group(name, doc) for name, doc in _GROUPS.items())
    yield from _batch_tasks(plan)
    for name, settings in properties.items():
        folder = _Folder(config, name, settings, files.get(name, []))
        if name == "reference":
            yield folder.read(Path("records"), [_resolved(batch.number) for batch in plan.batches])
        yield from folder.tasks()
        has_inverse = any(other.inverse_of == name for other in properties.values())
        yield _property_task(config, name, settings, folder, has_inverse)
        if settings.values in ("names", "objects"):
            yield _names_task(config, name, settings)


class _Folder:
    """The tasks that take the files of one property as far as entries."""

    def __init__(self, config: Config, name: str, settings: Property, files: list[Path]) -> None:
        self._config, self._name, self._settings, self._files = config, name, settings, files
        self._formats = {stem(path): path for path in files if extension(path) == ".fmt"}
        self._scripts_data = [path for path in files if not extension(path)]
        self.tables: list[Path] = []
        self.kills: list[Path] = []

    def tasks(self) -> Iterator[Task]:
        for path in self._files:
            match extension(path):
                case ".uri":
                    yield self._fetch(path, built(path, ".tab"))
                    yield from self._tab(path, built(path, ".tab"))
                case ".tab":
                    yield from self._tab(path, path)
                case ".flt":
                    yield self._run("filter", path, path, stored.ALL_BIBCODES, layout.JOURNAL_LIST)
                    yield self.read(path, [built(path, ".bib")])
                case ".bib" | ".kill":
                    yield self.read(path, [path])

    def _tab(self, origin: Path, tab: Path) -> Iterator[Task]:
        if program := self._formats.get(stem(origin)):
            yield self._run("format", origin, program, tab)
            yield self.read(origin, [built(origin, ".bib")])
        else:
            yield self.read(origin, [tab])

    def _fetch(self, uri: Path, tab: Path) -> Task:
        problems = _work(uri, "fetch.problems")
        return task(
            f"fetch:{_label(uri)}",
            "harvest.fetch",
            inputs=[uri],
            targets=[tab, problems],
            always=is_due(uri, tab, self._config),
            uri=uri,
            target=tab,
            problems=problems,
        )

    def _run(self, name: str, origin: Path, program: Path, source: Path, *more: Path) -> Task:
        bib, problems = built(origin, ".bib"), _work(origin, "script.problems")
        return task(
            f"{name}:{_label(origin)}",
            "props.run_script",
            inputs=[program, source, *more, *self._scripts_data],
            targets=[bib, problems],
            program=program,
            source=source,
            target=bib,
            problems=problems,
        )

    def read(self, origin: Path, sources: list[Path]) -> Task:
        entries, problems = _work(origin, "entries"), _work(origin, "problems")
        is_kill = extension(origin) == ".kill"
        (self.kills if is_kill else self.tables).append(entries)
        return task(
            f"table:{_label(origin)}",
            "props.read_table",
            inputs=sources,
            targets=[entries, problems],
            settings=sorted(self._config.named(Link)),
            property=self._name,
            values="text" if is_kill else self._settings.values,
            sources=sources,
            target=entries,
            problems=problems,
        )


def _label(origin: Path) -> str:
    return str(origin).removeprefix(f"{layout.PROPS}/")


def _work(origin: Path, suffix: str) -> Path:
    return stored.WORK / "tables" / f"{_label(origin)}.{suffix}"


def _property_task(config: Config, name: str, settings: Property, folder: _Folder, has_inverse: bool) -> Task:
    files, databases = Stored(name), list(config.named(Database))
    needed = [Stored(other).arrays for other in settings.includes]
    needed += [Stored(settings.inverse_of).pairs] if settings.inverse_of else []
    targets = [files.index_file, files.list_file, files.arrays, *map(files.bibcode_list, databases)]
    return task(
        f"property:{name}",
        "props.merge_property",
        inputs=[*folder.tables, *folder.kills, *needed, *_RECORDS],
        after=["contribute"],  # not inputs, which would slow an idle run: a new batch changes _RECORDS
        targets=[*targets, files.problems, *([files.pairs] if has_inverse else [])],
        property=name,
        values=settings.values,
        tables=folder.tables,
        kills=folder.kills,
        includes=list(settings.includes),
        inverse_of=settings.inverse_of,
        has_inverse=has_inverse,
        databases=databases,
        problems=files.problems,
    )


def _names_task(config: Config, name: str, settings: Property) -> Task:
    files = Stored(name)
    databases = (
        config.named(Database) if settings.values == "objects" and "object" in config.named(Field) else ()
    )
    analyses = [layout.field_file(database, "object", "analysis") for database in databases]
    return task(
        f"names:{name}",
        "props.index_names",
        inputs=[files.index_file, files.list_file, *analyses],
        targets=[files.names],
        property=name,
        analyses=analyses,
    )


def _shared_tasks(files: list[Path]) -> Iterator[Task]:
    problems = stored.WORK / "folders.problems"
    yield task(
        "check-props",
        "props.check_folders",
        doc="warn of files under props/ that have no effect",
        inputs=[path for path in files if extension(path) in (".fmt", ".flt")],
        targets=[problems],
        settings=[*files, *list_files(layout.PROPS, deep=False)],
        problems=problems,
    )
    yield task(
        "all-bibcodes",
        "props.list_all",
        doc="write the list of all bibcodes, for the .flt scripts",
        inputs=[layout.BIBCODES, layout.COLUMNS],
        targets=[stored.ALL_BIBCODES],
        target=stored.ALL_BIBCODES,
    )


def _resolved(batch: int) -> Path:
    return layout.REFERENCES / f"{batch:06}.bib"


def _batch_tasks(plan: Plan) -> Iterator[Task]:
    for batch in plan.batches:
        pack, contribution = layout.pack(batch.number), stored.contribution(batch.number)
        yield task(
            f"contribute:{batch.number}",
            "props.contribute",
            inputs=[pack],
            targets=[contribution],
            pack=pack,
            target=contribution,
        )
        bib = _resolved(batch.number)
        yield task(
            f"references:{batch.number}",
            "references.resolve_batch",
            inputs=[pack, *_RECORDS, layout.JOURNALS],
            targets=[bib, bib.with_suffix(".problems")],
            pack=pack,
            target=bib,
            problems=bib.with_suffix(".problems"),
        )
