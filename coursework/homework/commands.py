"""The instructor's subcommands. Their work is imported only when one is run."""

import argparse
import importlib.util
import math
from pathlib import Path
from typing import Any

from .files import HomeworkError
from .setting.student_copy import student_copy


def _positive(text: str) -> float:
    if not 0 < (value := float(text)) < math.inf:
        raise argparse.ArgumentTypeError("must be a number above zero")
    return value


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError("must be a whole number above zero")
    return int(text)


_REQUIRED = object()
# Each argument's placeholder (None for a switch), type, default and help.
_ARGUMENTS: dict[str, tuple[Any, Any, Any, str]] = {
    "set": ("SET", str, None, "a set's short name, or the path of a master"),
    "submissions": ("SUBMISSIONS", Path, None, "a folder or zip"),
    "--out": ("DIR", Path, _REQUIRED, "the folder to write"),
    "--roster": ("CSV", Path, _REQUIRED, "ids and names"),
    "--private": ("DIR", Path, None, "default: coursework-private, beside the roster"),
    "--revised": (None, None, None, "use changes made to SET since its release"),
    "--fresh": (None, None, None, "run unchanged notebooks again"),
    "--students": ("N", _count, 20, "default: 20"),
    "--jobs": ("N", _count, None, "notebooks at once (default: every core)"),
    "--timeout": ("SECONDS", _positive, 60, "for one statement (default: 60)"),
    "--memory": ("MB", _positive, 1000, "for one notebook (default: 1000)"),
}
_CLASS, _LIMITS = "--out --roster --private --revised", "--jobs --timeout --memory"
_COMMANDS = {
    "release": ("make a homework notebook for each student", f"set {_CLASS} {_LIMITS}"),
    "grade": (
        "mark work, and write feedback",
        f"set submissions {_CLASS} --fresh {_LIMITS}",
    ),
    "check": ("try a master: solved, blank and copied", f"set --students {_LIMITS}"),
    "student-copy": ("copy the course without the masters", "--out"),
}


def _run(given: argparse.Namespace) -> None:
    if given.command == "student-copy":
        return student_copy(given.out)
    if not all(map(importlib.util.find_spec, ["nbgrader", "latex2mathml", "psutil"])):
        raise HomeworkError(
            "This command needs nbgrader, which comes with the course's `instructor` extra. "
            'In a copy of the course, run: python -m pip install ".[instructor]"'
        )
    from .grade import grade
    from .running.runner import Limits, cores
    from .setting.release import release
    from .setting.trial import check

    limits = Limits(given.timeout, given.memory, given.jobs or cores())
    if given.command == "check":
        return check(given.set, given.students, limits)
    private = given.private or given.roster.parent / "coursework-private"
    common = given.roster, given.out, private, limits, given.revised
    if given.command == "release":
        return release(given.set, *common)
    return grade(given.set, given.submissions, *common, given.fresh)


def add_commands(commands: Any) -> None:
    """Add the homework commands to argparse's subparsers."""
    for command, (summary, names) in _COMMANDS.items():
        parser = commands.add_parser(command, help=summary, description=summary)
        parser.set_defaults(run=_run, command=command)
        for name in names.split():
            placeholder, kind, default, text = _ARGUMENTS[name]
            how = {"required": True} if default is _REQUIRED else {"default": default}
            value = {"metavar": placeholder, "type": kind, **how}
            parser.add_argument(
                name, help=text, **(value if kind else {"action": "store_true"})
            )
