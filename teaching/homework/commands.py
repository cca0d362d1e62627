"""The instructor's subcommands. Their work is imported only when one is run."""

import argparse
import importlib.util
import math
from datetime import datetime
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


def _time(text: str) -> datetime:
    try:
        whole = text if ":" in text else f"{text} 23:59"
        return datetime.fromisoformat(whole).replace(tzinfo=None)
    except ValueError:
        raise argparse.ArgumentTypeError("must be like '2027-01-15 17:00'") from None


_REQUIRED = object()
# Each argument's placeholder (None for a switch), type, default and help.
_ARGUMENTS: dict[str, tuple[Any, Any, Any, str]] = {
    "set": ("SET", str, None, "a set's short name, or the path of a master"),
    "submissions": ("SUBMISSIONS", Path, None, "a folder or zip"),
    "--out": ("PATH", Path, _REQUIRED, "where to write"),
    "graded": ("DIR", Path, None, "the --out folder of each set's grading"),
    "--roster": ("FILE", Path, _REQUIRED, "ids and names, or a platform's export"),
    "--id-column": ("HEADING", str, "", "the roster's column of ids, if not the usual one"),
    "--one-file": (None, None, None, "make one notebook for the whole class"),
    "--marks": ("PATH", Path, [], "files saved from the marking page, or their folder"),
    "--column": ("HEADING", str, "", "the export's column for these marks"),
    "--due": ("TIME", _time, None, "the deadline, as in '2027-01-15 17:00'"),
    "--private": ("DIR", Path, None, "default: coursework-private, beside the roster"),
    "--revised": (None, None, None, "use changes made to SET since its release"),
    "--fresh": (None, None, None, "run unchanged notebooks again"),
    "--students": ("N", _count, 20, "default: 20"),
    "--jobs": ("N", _count, None, "notebooks at once (default: every core)"),
    "--timeout": ("SECONDS", _positive, 60, "for one statement (default: 60)"),
    "--memory": ("MB", _positive, 1000, "for one notebook (default: 1000)"),
}
_SEVERAL: dict[str, Any] = {
    "graded": {"nargs": "+"},
    "--marks": {"nargs": "+", "action": "extend"},
}
_CLASS = "--out --roster --id-column --private --revised"
_LIMITS = "--jobs --timeout --memory"
_COMMANDS = {
    "release": ("make the notebooks for a class", f"set {_CLASS} --one-file {_LIMITS}"),
    "grade": (
        "mark work, and write feedback and the files to upload",
        f"set submissions {_CLASS} --marks --column --due --fresh {_LIMITS}",
    ),
    "total": ("add up several sets", "graded --out"),
    "check": ("try a master: solved, blank and copied", f"set --students {_LIMITS}"),
    "student-copy": ("copy the course without the masters", "--out"),
}


def _run(given: argparse.Namespace) -> None:
    if given.command == "student-copy":
        return student_copy(given.out)
    if given.command == "total":
        from .returning.totals import total

        return total(given.graded, given.out)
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
        return release(given.set, *common, given.one_file, given.id_column)
    more = {name: getattr(given, name) for name in ("id_column", "marks", "column", "due")}
    return grade(given.set, given.submissions, *common, given.fresh, **more)


def add_commands(commands: Any) -> None:
    """Add the homework commands to argparse's subparsers."""
    for command, (summary, names) in _COMMANDS.items():
        parser = commands.add_parser(command, help=summary, description=summary)
        parser.set_defaults(run=_run, command=command)
        for name in names.split():
            placeholder, kind, default, text = _ARGUMENTS[name]
            how = {"required": True} if default is _REQUIRED else {"default": default}
            value = {"metavar": placeholder, "type": kind, **how, **_SEVERAL.get(name, {})}
            parser.add_argument(
                name, help=text, **(value if kind else {"action": "store_true"})
            )
