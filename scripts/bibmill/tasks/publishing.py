"""The end of the graph, drawn from the targets of the rest: report, verify, publish, tidy."""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from bibmill import layout
from bibmill.config import Config
from bibmill.config.core import Build
from bibmill.config.misnamed import misnamed
from bibmill.errors import explain
from bibmill.harvest.schedule import copies_folder
from bibmill.index.strays import strays
from bibmill.lock import hold_lock
from bibmill.props.folders import built_folders
from bibmill.tasks.wiring import Task, task

_TIDIED = [layout.READ, layout.PARTIALS, layout.INVERTED, layout.QUICK, layout.STAGE]
_TIDIED += [layout.PROPS_WORK, layout.REFERENCES]


def publishing_tasks(config: Config, earlier: list[Task]) -> Iterator[Task]:
    yield (warning := _strays_task(config))
    targets = sorted(target for made in [*earlier, warning] for target in made.get("targets", ()))
    problems = [Path(target) for target in targets if target.endswith(".problems")]
    yield task(
        "report",
        "index.report",
        doc=f"list what was rejected, and the warnings, in {layout.REPORT}",
        inputs=problems,
        targets=[layout.REPORT, layout.STAGED_REPORT],
        sources=problems,
        text=layout.REPORT,
        published=layout.STAGED_REPORT,
        strict=config.get(Build).strict,
    )
    tops = (f"{layout.STAGE}/", f"{layout.QUICK}/")
    staged = [
        Path(target) for target in targets if target.startswith(tops) and not target.endswith(".problems")
    ]
    staged.append(layout.STAGED_REPORT)
    yield task(
        "verify",
        "index.verify",
        doc="check the next generation's files, and write their manifest",
        inputs=staged,
        targets=[layout.MANIFEST],
        files=staged,
        target=layout.MANIFEST,
    )
    # The pointer is no target, so that a rollback holds until something changes.
    yield task(
        "publish",
        "index.publish",
        doc="put a new generation in service",
        inputs=[*staged, layout.MANIFEST],
        targets=[],
        always=not layout.CURRENT.exists(),
        files=staged,
        verified=layout.MANIFEST,
    )
    downloads = [str(copies_folder(Path(target))) for target in targets if target.endswith(".tab")]
    yield task(
        "tidy",
        "index.tidy",
        doc="delete work files that are no longer needed",
        inputs=[],
        targets=[],
        after=["publish"],
        keep=[*targets, *downloads, str(layout.STAGED_REPORT)],
        flags={"folders": [*_TIDIED, *built_folders()]},
    )
    yield {
        "basename": "build",
        "doc": "all of the above; what `doit` alone does",
        "actions": None,
        "task_dep": "knowledge merge bibcodes invert join derive lists publish sweep tidy".split(),
        "clean": [_clean],
    }


def _strays_task(config: Config) -> Task:
    problems = layout.WORK / "strays.problems"
    return task(
        "strays",
        "index.find_strays",
        doc="warn of files that were put where no step looks",
        inputs=[],
        targets=[problems],
        settings=(list(strays(config)), list(map(str, misnamed(config)))),
        problems=problems,
    )


def _clean(dryrun: bool) -> None:
    try:
        _remove_derived(dryrun)
    except OSError as error:
        sys.exit(f"bibmill: {explain(error)}")


def _remove_derived(dryrun: bool) -> None:
    """Everything that can be made again. records/ stays: it alone knows when each record was first seen."""
    hold_lock()
    for path in (layout.CURRENT, layout.REPORT, layout.GENERATIONS, layout.WORK, *built_folders()):
        if path.is_symlink() or path.exists():
            print(f"{'would remove' if dryrun else 'removing'} {path}")
            if dryrun:
                continue
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path)
            else:
                path.unlink()
