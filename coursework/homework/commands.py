"""The instructor's subcommands. Each imports its work only when it is run."""

import argparse
import importlib.util
import math
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .files import HomeworkError

if TYPE_CHECKING:
    from .running.runner import Limits


def _positive(text: str) -> float:
    if not 0 < (value := float(text)) < math.inf:
        raise argparse.ArgumentTypeError("must be a number above zero")
    return value


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError("must be a whole number above zero")
    return int(text)


def _require_nbgrader() -> None:
    if not all(map(importlib.util.find_spec, ["nbgrader", "latex2mathml", "psutil"])):
        raise HomeworkError(
            "This command needs nbgrader, which comes with the course's `instructor` extra. "
            'In a copy of the course, run: python -m pip install ".[instructor]"'
        )


def _limits(given: argparse.Namespace) -> "Limits":
    from .running.runner import Limits, cores

    return Limits(given.timeout, given.memory, given.jobs or cores())


def _private(given: argparse.Namespace) -> Path:
    return given.private or given.roster.parent / "coursework-private"


def _release(given: argparse.Namespace) -> None:
    _require_nbgrader()
    from .setting.release import release

    release(
        given.set, given.roster, given.out, _private(given), _limits(given), given.revised
    )


def _grade(given: argparse.Namespace) -> None:
    _require_nbgrader()
    from .grade import grade

    places = given.submissions, given.roster, given.out, _private(given)
    grade(given.set, *places, _limits(given), given.revised, given.fresh)


def _check(given: argparse.Namespace) -> None:
    _require_nbgrader()
    from .setting.trial import check

    check(given.set, given.students, _limits(given))


def _student_copy(given: argparse.Namespace) -> None:
    from .setting.student_copy import student_copy

    student_copy(given.out)


def add_commands(commands: Any) -> None:
    """Add the homework commands to argparse's subparsers."""

    def command(name: str, run: Any, summary: str) -> Any:
        parser = commands.add_parser(name, help=summary, description=summary)
        parser.set_defaults(run=run)
        return parser

    release = command("release", _release, "make a homework notebook for each student")
    grade = command("grade", _grade, "mark submissions, and write feedback")
    check = command("check", _check, "try a master: solved, blank and copied")
    copy = command("student-copy", _student_copy, "copy the course without the masters")
    for parser in (release, grade, check):
        add = parser.add_argument
        add("set", metavar="SET", help="a set's short name, or the path of a master")
    grade.add_argument(
        "submissions", metavar="SUBMISSIONS", type=Path, help="a folder or zip"
    )
    for parser in (release, grade, copy):
        add = parser.add_argument
        add("--out", metavar="DIR", type=Path, required=True, help="the folder to write")
    for parser in (release, grade):
        add = parser.add_argument
        add("--roster", metavar="CSV", type=Path, required=True, help="ids and names")
        add(
            "--private",
            metavar="DIR",
            type=Path,
            help="the secret and the records (default: coursework-private, beside the roster)",
        )
        add(
            "--revised",
            action="store_true",
            help="use changes made to SET since its release",
        )
    grade.add_argument("--fresh", action="store_true", help="run unchanged notebooks again")
    check.add_argument(
        "--students", metavar="N", type=_count, default=20, help="default: 20"
    )
    for parser in (release, grade, check):
        add = parser.add_argument
        add(
            "--jobs",
            metavar="N",
            type=_count,
            help="notebooks at once (default: every core)",
        )
        add(
            "--timeout",
            metavar="SECONDS",
            type=_positive,
            default=60,
            help="for one statement (default: %(default)s)",
        )
        add(
            "--memory",
            metavar="MB",
            type=_positive,
            default=1000,
            help="for one notebook (default: %(default)s)",
        )
