"""The graph, in three parts: each can be drawn only when the one before it has run.

prepare: pull, journals, knowledge
sources: read -> catalog                                  (needs the files that were pulled)
library: merge -> invert -> join -> derive -> lists -> quick -+
               -> bibcodes -> the properties -----------------+-> report -> verify -> publish
                                                          (needs the catalog's batches)
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from doit import create_after

from bibmill import layout
from bibmill.config import Config
from bibmill.config.core import Build
from bibmill.directory import refuse_mirror
from bibmill.errors import BibmillError, explain
from bibmill.records.plan import load_plan
from bibmill.tasks import harvest, index, mirror, props, publishing, records
from bibmill.tasks.checks import check_config, check_tasks
from bibmill.tasks.processes import begin_build, is_building
from bibmill.tasks.reporter import Reporter
from bibmill.tasks.variables import check_variables
from bibmill.tasks.wiring import Checker, Task

_LIBRARY_TASKS = [
    *("mark", "merge", "bibcodes", "invert", "join", "derive", "lists", "quick"),
    *props.TASKS,
    *("strays", "report", "verify", "publish", "sweep", "tidy", "build"),
]
_TASKS = ["pull", "journals", "knowledge", "read", "catalog", *_LIBRARY_TASKS, "mirror"]


@contextmanager
def _without_traceback() -> Iterator[None]:
    try:
        yield
    except (BibmillError, OSError) as error:
        sys.exit(f"bibmill: {explain(error)}")


def _drawn_after(earlier: str, names: list[str]) -> Any:
    """`doit list`, `info` and `clean` run nothing, so they get the graph as it stands at once."""
    return create_after(earlier, creates=names) if is_building() else lambda creator: creator


class Graph:
    def __init__(self) -> None:
        with _without_traceback():
            refuse_mirror(Path())
            self._config = Config()
            check_config(self._config)
            check_variables(sys.argv[1:])
            self._default_tasks = mirror.default_tasks(self._config)
            layout.INDEXES.mkdir(exist_ok=True)
            if is_building():
                begin_build()
        self._drawn: list[Task] = []

    def doit_config(self) -> dict[str, Any]:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        processes = self._config.get(Build).processes or cores
        return {
            "default_tasks": self._default_tasks,
            "num_process": 0 if processes == 1 else processes,
            "backend": "bibmill",
            "dep_file": str(layout.STATE),
            "check_file_uptodate": Checker,
            "reporter": Reporter,
            "verbosity": 0,  # the reporter shows what a step prints
            "sort": "definition",
        }

    def prepare(self) -> Iterator[Task]:
        config = self._config
        yield from self._draw(
            harvest.pull_tasks(config), records.journal_tasks(), index.knowledge_tasks(config)
        )

    @_drawn_after("pull", ["read", "catalog"])
    def sources(self) -> Iterator[Task]:
        yield from self._draw(records.source_tasks(self._config))

    @_drawn_after("catalog", _LIBRARY_TASKS)
    def library(self) -> Iterator[Task]:
        config, plan = self._config, load_plan(layout.PLAN)
        yield from self._draw(
            records.merge_tasks(config, plan),
            index.index_tasks(config, plan),
            props.property_tasks(config, plan),
        )
        yield from self._draw(publishing.publishing_tasks(config, self._drawn))

    def mirrors(self) -> Iterator[Task]:
        with _without_traceback():
            if is_building():
                check_tasks(sys.argv[1:], _TASKS)
            yield from mirror.mirror_tasks(self._config)

    def _draw(self, *parts: Iterator[Task]) -> list[Task]:
        with _without_traceback():
            tasks = [made for part in parts for made in part]
        self._drawn += tasks
        return [dict(made) for made in tasks]  # doit takes them apart
