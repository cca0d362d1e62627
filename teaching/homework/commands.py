"""The instructor's subcommands. Their work is imported only when one is run."""

import argparse
import importlib.util
import math
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .files import HomeworkError
from .setting.student_copy import student_copy

if TYPE_CHECKING:
    from .running.runner import Limits

_INSTRUCTOR_PACKAGES = ("nbgrader", "latex2mathml", "psutil")


def add_commands(commands: Any) -> None:
    """Add the homework commands to argparse's subparsers."""
    _add_release(commands)
    _add_grade(commands)
    _add_total(commands)
    _add_check(commands)
    _add_student_copy(commands)


# Each command: its arguments, and then what it runs


def _add_release(commands: Any) -> None:
    summary = "make the notebooks for a class"
    parser = commands.add_parser("release", help=summary, description=summary)
    _add_set(parser)
    _add_out(parser)
    _add_class_options(parser)
    parser.add_argument(
        "--one-file", action="store_true", help="make one notebook for the whole class"
    )
    _add_limits(parser)
    parser.set_defaults(run=_run_release)


def _run_release(given: argparse.Namespace) -> None:
    _require_instructor_extra()
    from .setting.release import release

    release(
        given.set,
        roster=given.roster,
        out=given.out,
        private=_private_folder(given),
        limits=_limits(given),
        revised=given.revised,
        one_file=given.one_file,
        id_column=given.id_column,
    )


def _add_grade(commands: Any) -> None:
    summary = "mark work, and write feedback and the files to upload"
    parser = commands.add_parser("grade", help=summary, description=summary)
    _add_set(parser)
    parser.add_argument(
        "submissions", metavar="SUBMISSIONS", type=Path, help="a folder or zip"
    )
    _add_out(parser)
    _add_class_options(parser)
    parser.add_argument(
        "--marks",
        metavar="PATH",
        type=Path,
        nargs="+",
        action="extend",
        default=[],
        help="files saved from the marking page, or their folder",
    )
    parser.add_argument(
        "--column",
        metavar="HEADING",
        default="",
        help="the export's column for these marks",
    )
    parser.add_argument(
        "--due", metavar="TIME", type=_time, help="the deadline, as in '2027-01-15 17:00'"
    )
    parser.add_argument(
        "--fresh", action="store_true", help="run unchanged notebooks again"
    )
    _add_limits(parser)
    parser.set_defaults(run=_run_grade)


def _run_grade(given: argparse.Namespace) -> None:
    _require_instructor_extra()
    from .grade import grade

    grade(
        given.set,
        given.submissions,
        roster=given.roster,
        out=given.out,
        private=_private_folder(given),
        limits=_limits(given),
        revised=given.revised,
        fresh=given.fresh,
        id_column=given.id_column,
        marks=given.marks,
        column=given.column,
        due=given.due,
    )


def _add_total(commands: Any) -> None:
    summary = "add up several sets"
    parser = commands.add_parser("total", help=summary, description=summary)
    parser.add_argument(
        "graded",
        metavar="DIR",
        type=Path,
        nargs="+",
        help="the --out folder of each set's grading",
    )
    _add_out(parser)
    parser.set_defaults(run=_run_total)


def _run_total(given: argparse.Namespace) -> None:
    from .returning.totals import total

    total(given.graded, given.out)


def _add_check(commands: Any) -> None:
    summary = "try a master: solved, blank and copied"
    parser = commands.add_parser("check", help=summary, description=summary)
    _add_set(parser)
    parser.add_argument(
        "--students", metavar="N", type=_count, default=20, help="default: 20"
    )
    _add_limits(parser)
    parser.set_defaults(run=_run_check)


def _run_check(given: argparse.Namespace) -> None:
    _require_instructor_extra()
    from .setting.trial import check

    check(given.set, given.students, _limits(given))


def _add_student_copy(commands: Any) -> None:
    summary = "copy the course without the masters"
    parser = commands.add_parser("student-copy", help=summary, description=summary)
    _add_out(parser)
    parser.set_defaults(run=lambda given: student_copy(given.out))


# What several commands share


def _add_set(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "set", metavar="SET", help="a set's short name, or the path of a master"
    )


def _add_out(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", metavar="PATH", type=Path, required=True, help="where to write"
    )


def _add_class_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that say who is in the class, and what was released to them."""
    parser.add_argument(
        "--roster",
        metavar="FILE",
        type=Path,
        required=True,
        help="ids and names, or a platform's export",
    )
    parser.add_argument(
        "--id-column",
        metavar="HEADING",
        default="",
        help="the roster's column of ids, if not the usual one",
    )
    parser.add_argument(
        "--private",
        metavar="DIR",
        type=Path,
        help="default: coursework-private, beside the roster",
    )
    parser.add_argument(
        "--revised", action="store_true", help="use changes made to SET since its release"
    )


def _private_folder(given: argparse.Namespace) -> Path:
    return given.private or given.roster.parent / "coursework-private"


def _add_limits(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs", metavar="N", type=_count, help="notebooks at once (default: every core)"
    )
    parser.add_argument(
        "--timeout",
        metavar="SECONDS",
        type=_positive,
        default=60,
        help="for one statement (default: 60)",
    )
    parser.add_argument(
        "--memory",
        metavar="MB",
        type=_positive,
        default=1000,
        help="for one notebook (default: 1000)",
    )


def _limits(given: argparse.Namespace) -> "Limits":
    from .running.runner import Limits, cores

    return Limits(seconds=given.timeout, megabytes=given.memory, jobs=given.jobs or cores())


def _require_instructor_extra() -> None:
    if not all(importlib.util.find_spec(name) for name in _INSTRUCTOR_PACKAGES):
        raise HomeworkError(
            "This command needs nbgrader, which comes with the course's `instructor` extra. "
            'In a copy of the course, run: python -m pip install ".[instructor]"'
        )


# Reading the value of an option


def _positive(text: str) -> float:
    value = float(text)
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError("must be a number above zero")
    return value


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError("must be a whole number above zero")
    return int(text)


def _time(text: str) -> datetime:
    """Read a deadline. A date alone means the end of that day, and a zone is ignored."""
    with_time = text if ":" in text else f"{text} 23:59"
    try:
        return datetime.fromisoformat(with_time).replace(tzinfo=None)
    except ValueError:
        raise argparse.ArgumentTypeError("must be like '2027-01-15 17:00'") from None
