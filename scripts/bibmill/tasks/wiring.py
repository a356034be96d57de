"""How a step becomes a doit task."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from doit.dependency import FileChangedChecker
from doit.exceptions import TaskFailed

from bibmill.errors import BibmillError, explain
from bibmill.messages import printable
from bibmill.step import run_step
from bibmill.version import __version__

Task = dict[str, Any]


def task(
    name: str,
    step: str,
    *,
    inputs: Iterable[Path],
    targets: Iterable[Path],
    doc: str = "",
    settings: object = None,
    after: Iterable[str] = (),
    always: bool = False,
    flags: dict[str, Any] | None = None,
    scheduler: str = "",
    **arguments: Any,
) -> Task:
    """The task `name` ("join" or "join:astronomy/title"), which calls a step with `arguments`.

    It runs when an input, a target, an argument or the `settings` differ from its last success, or if
    `always` is set. `flags` are further arguments, for this run only. With the address of a `scheduler`,
    it runs on that cluster.
    """
    basename, _, subname = name.partition(":")
    needs, makes = list(map(str, inputs)), list(map(str, targets))
    made: Task = {
        "basename": basename,
        "doc": doc,
        "actions": [(_run, [step, arguments | (flags or {}), scheduler])],
        "file_dep": needs,
        "targets": makes,
        "task_dep": list(after),
        "uptodate": [_Unchanged(needs, makes, (__version__, arguments, settings)), not always],
    }
    if subname:
        made["name"] = subtask_name(subname)
    return made


def group(name: str, doc: str) -> Task:
    """The line in `doit list` for a task's subtasks. Yield it before them; there may be none."""
    return {"basename": name, "name": None, "doc": doc}


def subtask_name(name: str) -> str:
    """Without the signs that are special to doit."""
    return printable(name).replace("=", "%3D").replace("*", "%2A")


def _run(step: str, arguments: dict[str, Any], scheduler: str) -> TaskFailed | None:
    try:
        if scheduler:
            from bibmill.tasks.cluster import run_on_cluster

            run_on_cluster(scheduler, step, arguments)
        else:
            run_step(step, arguments)
    except (BibmillError, OSError) as error:
        return TaskFailed(explain(error))
    return None


def fingerprint(path: str) -> list[int]:
    try:
        status = os.stat(path)
    except OSError:
        return []
    return [status.st_mtime_ns, status.st_size, status.st_ino, status.st_mode]


class Checker(FileChangedChecker):
    """doit's own checkers take an equal modification time for an unchanged file."""

    def info(self, file_path: str) -> list[int]:
        return fingerprint(file_path)

    def check_modified(self, file_path: str, file_stat: list[int], state: list[int]) -> bool:
        return file_stat != state

    def get_state(self, dep: str, current_state: list[int] | None) -> list[int]:
        return fingerprint(dep)


def _digest(*things: object) -> str:
    return hashlib.blake2b(ascii(things).encode(), digest_size=12).hexdigest()


class _Unchanged:
    """What doit's own check misses: settings, targets, and inputs that change while the step runs."""

    def __init__(self, inputs: list[str], targets: list[str], settings: object) -> None:
        self.inputs, self.targets, self.settings = inputs, targets, settings

    def __call__(self, task: Any, values: dict[str, str]) -> bool:
        before = _digest(self.settings, self.inputs, *map(fingerprint, self.inputs))

        def state() -> dict[str, str]:
            return {"inputs": before, "targets": _digest(*map(fingerprint, self.targets))}

        task.value_savers.append(state)
        return values == state()

    def __repr__(self) -> str:
        return "an input, a setting or a target changed"
