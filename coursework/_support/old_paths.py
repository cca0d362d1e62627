"""Keep every path that was ever released working, such as `coursework.stability`.

An old path gives the very module that has the new one, and never a second copy of it. So
a class is the same class, whichever way it was imported.
"""

import importlib
import importlib.abc
import importlib.util
import sys
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

# An entry for a package moves everything inside it. A module that has moved twice takes
# two entries: coursework.practice.feedback, teaching.checks.feedback, and then its home.
MOVED = {
    # The mathematics
    "coursework.britain": "coursework.grid.britain",
    "coursework.chance": "coursework.analysis.gillespie",
    "coursework.charts": "coursework.grid.plots",
    "coursework.compiling": "coursework.grid.numba_path",
    "coursework.data": "coursework.reading.course_data",
    "coursework.decoding": "coursework._support.decoding",
    "coursework.exclusion": "coursework.analysis.exclusion_time",
    "coursework.growth": "coursework.grid.stepping",
    "coursework.guards": "coursework._support.guards",
    "coursework.landscape": "coursework.grid.landscape",
    "coursework.leslie": "coursework.analysis.leslie",
    "coursework.markov": "coursework.analysis.markov",
    "coursework.observations": "coursework.fitting.observations",
    "coursework.pace": "coursework.grid.step_size",
    "coursework.parameters": "coursework.fitting.parameters",
    "coursework.portraits": "coursework.analysis.phase_portraits",
    "coursework.search": "coursework.fitting.search",
    "coursework.stability": "coursework.analysis.equilibria",
    "coursework.style": "coursework.display.style",
    "coursework.tracing": "coursework.grid.recording",
    "coursework.widgets": "coursework.display.sliders",
    # The command, and what only the apparatus needs
    "coursework.cli": "teaching.cli",
    "coursework.workspace": "teaching.cli.workspace",
    "coursework.shipped": "teaching._support.shipped",
    "coursework.storing": "teaching._support.storing",
    "coursework._support.answers": "teaching._support.answers",
    "coursework._support.shipped": "teaching._support.shipped",
    "coursework._support.storing": "teaching._support.storing",
    # The checks
    "coursework.practice": "teaching.checks",
    "teaching.checks.feedback": "teaching.tutor.comparing",
    "teaching.checks.fits": "teaching.tutor.fits",
    "teaching.checks.solver_classes": "teaching.tutor.solver_classes",
    "teaching.checks.stories": "teaching.tutor.stories",
    "teaching.checks.tutor": "teaching.tutor",
    "teaching.checks.verdicts": "teaching.tutor.verdicts",
    # Homework
    "coursework.homework": "teaching.homework",
    "teaching.homework.inbox": "teaching.homework.collecting.inbox",
    "teaching.homework.matching": "teaching.homework.collecting.matching",
    "teaching.homework.roster": "teaching.homework.collecting.roster",
    "teaching.homework.marks": "teaching.homework.reporting.marks",
    "teaching.homework.prose": "teaching.homework.reporting.prose",
    "teaching.homework.report": "teaching.homework.reporting.report",
    "teaching.homework.scripts": "teaching.homework.reporting.scripts",
    "teaching.homework.plan": "teaching.homework.running.plan",
    "teaching.homework.runner": "teaching.homework.running.runner",
    "teaching.homework.shell": "teaching.homework.running.shell",
    "teaching.homework.worker": "teaching.homework.running.worker",
    "teaching.homework.master": "teaching.homework.setting.master",
    "teaching.homework.records": "teaching.homework.setting.records",
    "teaching.homework.release": "teaching.homework.setting.release",
    "teaching.homework.stripping": "teaching.homework.setting.stripping",
    "teaching.homework.student_copy": "teaching.homework.setting.student_copy",
    "teaching.homework.trial": "teaching.homework.setting.trial",
}


def current_path(path: str) -> str:
    """Say where a module is now. One that has never moved is where it was.

    Examples
    --------
    >>> current_path("coursework.homework.roster")
    'teaching.homework.collecting.roster'
    """
    package, _, name = path.rpartition(".")
    if package:
        path = f"{current_path(package)}.{name}"
    return MOVED.get(path, path)


class OldPaths(importlib.abc.Loader):
    """The import hook that answers an old path."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        current = current_path(name)
        if current == name or importlib.util.find_spec(current) is None:
            return None
        return ModuleSpec(name, self)

    def exec_module(self, module: ModuleType) -> None:
        """Put the real module in place of the empty one that Python has just made."""
        old = module.__name__
        sys.modules[old] = importlib.import_module(current_path(old))


class _TeachingNextDoor:
    """Find `teaching` in an environment that an earlier start.py linked to `coursework` only."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        if name != "teaching":
            return None
        return PathFinder.find_spec(name, [str(Path(__file__).parents[2])])


def install() -> None:
    """Answer old paths from now on."""
    sys.meta_path.insert(0, OldPaths())  # first, or Python would load a second copy itself
    sys.meta_path.append(_TeachingNextDoor())


def old_attribute(name: str) -> Any:
    """Serve `coursework.stability` after a plain `import coursework`."""
    if f"coursework.{name}" not in MOVED:
        raise AttributeError(f"module 'coursework' has no attribute {name!r}")
    return importlib.import_module(f"coursework.{name}")
