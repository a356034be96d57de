"""From sources to merged records: journals, read, catalog, merge, sweep."""

import os
import zlib
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from bibmill import layout
from bibmill.config import Config
from bibmill.config.core import Build, Database, Provider
from bibmill.files import list_files
from bibmill.records.plan import Plan
from bibmill.tasks.variables import is_set
from bibmill.tasks.wiring import Task, group, task

# A provider with many small files has them read in bundles: a task each would slow down an idle run.
MANY_FILES = 200
SMALL_FILE = 1 << 20
BUNDLES = 64


def journal_tasks() -> Iterator[Task]:
    tables = [path for folder in sorted(layout.KNOWLEDGE.glob("*/journals")) for path in list_files(folder)]
    problems = layout.WORK / "journals.problems"
    yield task(
        "journals",
        "records.compile_journals",
        doc="compile the journal tables",
        inputs=tables,
        targets=[layout.JOURNALS, layout.JOURNAL_LIST, problems],
        tables=tables,
        target=layout.JOURNALS,
        listing=layout.JOURNAL_LIST,
        problems=problems,
    )


def source_tasks(config: Config) -> Iterator[Task]:
    files = list_files(layout.SOURCES)
    kills = [path for path in files if path.suffix.lower() == ".kill"]
    sources = [path for path in files if path.suffix.lower() not in (".kill", ".uri")]
    all_keys = []
    yield group("read", "read each source file, in whatever format it is")
    for (provider, name), bundle in _bundles(sources).items():
        stem = f"{ascii(Path(name).name)[1:-1][:100]}.{zlib.crc32(os.fsencode(name)):08x}"
        versions, keys, problems = (layout.READ / f"{stem}.{end}" for end in ("versions", "keys", "problems"))
        all_keys.append(keys)
        yield task(
            f"read:{name}",
            "records.read",
            inputs=[*bundle, layout.JOURNALS],
            targets=[versions, keys, problems],
            scheduler=config.get(Build).scheduler,
            sources=bundle,
            provider=provider,
            versions=versions,
            keys=keys,
            problems=problems,
        )

    flags = {name: is_set(name) for name in ("full", "allow_loss")}
    problems = layout.WORK / "catalog.problems"
    takes = {name: database.sources for name, database in config.named(Database).items()}
    yield task(
        "catalog",
        "records.catalog",
        doc="match the versions into papers, and put new and changed ones in batches",
        inputs=[*all_keys, *(keys.with_suffix(".versions") for keys in all_keys), *kills],
        targets=[layout.CATALOG, layout.PLAN, problems],
        settings=(config.named(Provider), takes, config.get(Build).max_extension),
        after=["read"],
        always=flags["full"],
        flags=flags,
        keys=all_keys,
        kills=kills,
        problems=problems,
    )


def _bundles(sources: list[Path]) -> dict[tuple[str, str], list[Path]]:
    """The files of each read task, by provider and name. Files right in sources/ are `local`."""
    by_provider = defaultdict(list)
    for path in sources:
        by_provider[path.parts[1] if len(path.parts) > 2 else "local"].append(path)
    bundles = defaultdict(list)
    for provider, paths in by_provider.items():
        for path in paths:
            name = "/".join(path.parts[1:])
            if len(paths) > MANY_FILES and path.stat().st_size < SMALL_FILE:
                name = f"{provider}/bundle-{zlib.crc32(os.fsencode(name)) % BUNDLES:02}"
            bundles[provider, name].append(path)
    return bundles


def merge_tasks(config: Config, plan: Plan) -> Iterator[Task]:
    mark = layout.RECORDS_FORMAT
    yield task(
        "mark", "records.mark", doc="mark records/ with its format", inputs=[], targets=[mark], target=mark
    )
    yield group("merge", "merge each batch's papers, and write them to records/ as XML")
    for batch in plan.batches:
        # No dependency on the catalog: a batch never changes.
        yield task(
            f"merge:{batch.number}",
            "records.merge",
            inputs=[mark],
            targets=[layout.pack(batch.number)],
            scheduler=config.get(Build).scheduler,
            batch=batch.number,
            size=batch.size,
            target=layout.pack(batch.number),
        )
    yield task(
        "sweep",
        "records.sweep",
        doc="delete the XML of records that are gone",
        inputs=[],
        targets=[layout.SWEPT],
        settings=(plan.removals, plan.main),
        after=["publish"],
        stamp=layout.SWEPT,
    )
