"""`coursework start` and `coursework restore`: a student's own folder of lessons."""

import argparse
import os
from pathlib import Path
from typing import Any

from .._support.shipped import checkout, for_students
from .._support.storing import keep_copy, save
from .carry_over import carry_over, left_behind
from .editions import Editions
from .lab import open_lab


def _clone_of(folder: Path) -> Path | None:
    """Return the course's own folder, if this is the copy that its start.py opens."""
    root = checkout()
    return root if root and folder.resolve() == (root / "my-work").resolve() else None


def _lesson_number(place: Path) -> str:
    """Return the two digits that a lesson's file name begins with."""
    return place.name[:2]


def lay_out(folder: Path) -> None:
    """Copy in whichever of the course's files the folder lacks, and replace no work."""
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(f"{folder} is a file. Name a folder for the course.")
    root = _clone_of(folder)  # None, unless this is the my-work folder of a git clone
    # An original that has been changed in the clone is not taken for a newer edition.
    changed_originals = _look_for_work_in_clone(root, folder) if root else []

    files = for_students()  # each original, by its place in the student's folder
    editions = Editions(folder)  # the record of which version each copy was made from
    missing = []
    to_renew = []  # pages of the manual, and data, that the student has not edited
    old_lessons = []  # which are only ever replaced by `restore`
    for place, original in files.items():
        if not os.path.lexists(folder / place):  # even a broken link is not written over
            missing.append(place)
        elif place not in changed_originals and editions.outdated(place, original):
            if place.suffix == ".ipynb":
                old_lessons.append(place)
            elif editions.untouched(place):
                to_renew.append(place)

    for place in missing + to_renew:
        data = files[place].read_bytes()
        save(folder / place, data)
        editions.record(place, data)
    editions.save()

    _print_summary(folder, len(files), added=len(missing), renewed=len(to_renew))
    command = "python start.py restore" if root else f'coursework restore "{folder}"'
    _offer_newer_lessons(old_lessons, editions, command)


def _look_for_work_in_clone(root: Path, folder: Path) -> list[Path]:
    """Carry work over to a new folder. Report, and return, what is still changed outside it.

    Once the folder exists, changes to the originals may be an author's, so they stay put.
    """
    if not (folder / "notebooks").exists():
        carry_over(root)
    changed = left_behind(root)
    if changed:
        print(
            f"Changed outside {folder}: {', '.join(p.as_posix() for p in changed)}.\n"
            "If that is your own work, move it in with: python start.py carry-over"
        )
    return changed


def _print_summary(folder: Path, total: int, added: int, renewed: int) -> None:
    renewals = f"renewed {renewed} of the manual and data, " if renewed else ""
    kept = total - added - renewed
    print(f"{folder}: added {added} files, {renewals}and left {kept} as they were.")


def _offer_newer_lessons(lessons: list[Path], editions: Editions, command: str) -> None:
    for place in lessons:
        number = _lesson_number(place)
        has = "has" if editions.knows(place) else "may have"
        print(
            f"Lesson {number} {has} a newer version. To fetch it, and keep yours beside "
            f"it: {command} {number}"
        )


def _find_lesson(lesson: str) -> tuple[Path, Path]:
    """Return the place and the original of a lesson given as "3", "03" or its file's name."""
    files = for_students()
    lessons = [place for place in files if place.suffix == ".ipynb"]
    name = Path(lesson).name.zfill(2)
    for place in lessons:
        if name in (_lesson_number(place), place.stem, place.name):
            return place, files[place]
    last = _lesson_number(max(lessons))
    raise FileNotFoundError(
        f"There is no lesson {lesson!r}. Give a number from 00 to {last}."
    )


def _require_restorable(folder: Path, place: Path, original: Path) -> None:
    """Refuse to restore a lesson unless there is a clean original, and a folder for its copy."""
    root = _clone_of(folder)
    path = folder / place
    if root and place in left_behind(root):
        raise FileExistsError(
            f"The original, {place.as_posix()}, has been changed too. "
            "First move those changes into your copy with: python start.py carry-over"
        )
    if not path.parent.is_dir():
        raise FileNotFoundError(
            f"{folder} has no notebooks folder. Name the one that you gave `coursework start`."
        )
    if path.exists() and path.samefile(original):
        raise FileExistsError(
            f"{path} is the original, so there is nothing to restore it from. To move your "
            "work to a copy, and put the original back, run: python start.py carry-over"
        )


def restore(folder: Path, lesson: str) -> None:
    """Put back one lesson, named by its number or its file, and keep the student's copy."""
    if _clone_of(folder) and not (folder / "notebooks").exists():
        lay_out(folder)
    place, original = _find_lesson(lesson)
    _require_restorable(folder, place, original)

    path = folder / place
    data = original.read_bytes()
    if path.exists() and path.read_bytes() == data:
        print(f"{path.name} is already as it came.")
    else:
        if path.exists():
            print(f"Your version is kept as {keep_copy(path).name}.")
        save(path, data)
        print(
            f"Restored {path.name}. If it is open in JupyterLab, choose File > Reload Notebook."
        )
    editions = Editions(folder)
    editions.record(place, data)
    editions.save()


def _start(given: argparse.Namespace) -> None:
    lay_out(given.folder)
    if not given.no_open:
        open_lab(given.folder, given.passed_on)


def _carry_over(given: argparse.Namespace) -> None:
    root = checkout()
    if root is None:
        raise FileNotFoundError("This is for a clone of the course, and you have none.")
    if not carry_over(root):
        print("The originals are as git has them, so there is nothing to put back.")


def add_commands(commands: Any) -> None:
    """Add the student's commands to argparse's subparsers."""

    def folder(text: str) -> Path:
        return Path(text).expanduser()

    start = commands.add_parser(
        "start",
        help="lay out the lessons in a folder, and open JupyterLab",
        epilog="Further options go to JupyterLab. No lesson or edited file is ever replaced.",
        allow_abbrev=False,
    )
    start.add_argument("folder", metavar="DIR", type=folder)
    start.add_argument("--no-open", action="store_true", help="only lay out the files")
    # `run` is what carries a command out. Having `passed_on` lets this one accept unknown
    # options, which are put there for JupyterLab.
    start.set_defaults(run=_start, passed_on=[])

    restoring = commands.add_parser(
        "restore", help="fetch one lesson afresh, keeping your copy"
    )
    restoring.add_argument("folder", metavar="DIR", type=folder)
    restoring.add_argument("lesson", metavar="LESSON", help="its number, such as 03")
    restoring.set_defaults(run=lambda given: restore(given.folder, given.lesson))

    carrying = commands.add_parser(
        "carry-over", help="move work from notebooks into my-work"
    )
    carrying.set_defaults(run=_carry_over)
