"""Mirroring. One step updates all the chosen sites: doit runs only a task a core, and stops at a failure."""

import sys
from collections.abc import Iterator
from fnmatch import fnmatchcase

from bibmill import layout
from bibmill.config import Config
from bibmill.config.mirror import Mirroring
from bibmill.mirror.agent.places import MANIFEST
from bibmill.mirror.sites import site_files
from bibmill.tasks.variables import is_set, items_of
from bibmill.tasks.wiring import Task, group, subtask_name, task

_STEP = "_mirror"


def default_tasks(config: Config) -> list[str]:
    return ["build", "mirror"] if config.get(Mirroring).after_publish and site_files() else ["build"]


def mirror_tasks(config: Config) -> Iterator[Task]:
    files, dry_run = site_files(), is_set("dry_run")
    asked = [word for word in sys.argv[1:] if word.partition(":")[0] == "mirror"]
    chosen = [name for name in files if any(_selects(word, task_name(name)) for word in asked)]
    yield task(
        _STEP,
        "mirror.replicate",
        inputs=[] if asked else [MANIFEST, layout.CONFIG, *files.values()],
        targets=[],
        after=[] if dry_run else ["build"],
        always=bool(asked),
        sites=[] if "mirror" in asked else chosen,
        components=items_of("components"),
        dry_run=dry_run,
        flags={"recheck": is_set("recheck")},
    )
    doc = "build, then update every mirror; takes dry_run=yes, components=a,b and recheck=yes"
    yield group("mirror", doc) | {"task_dep": [_STEP]}
    for name in files:
        yield {"basename": "mirror", "name": subtask_name(name), "actions": None, "task_dep": [_STEP]}


def task_name(site: str) -> str:
    return f"mirror:{subtask_name(site)}"


def _selects(word: str, name: str) -> bool:
    return fnmatchcase(name, word) if "*" in word else word == name
