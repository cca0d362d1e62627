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


def lay_out(folder: Path) -> None:
    """Copy in whichever of the course's files the folder lacks, and replace no work."""
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(f"{folder} is a file. Name a folder for the course.")
    root = _clone_of(folder)
    if root and not (folder / "notebooks").exists():
        carry_over(root)
    if changed := left_behind(root) if root else []:
        print(
            f"Changed outside {folder}: {', '.join(p.as_posix() for p in changed)}.\n"
            "If that is your own work, move it in with: python start.py carry-over"
        )
    files, editions = for_students(), Editions(folder)
    missing = [place for place in files if not os.path.lexists(folder / place)]
    outdated = [
        p for p in files if p not in missing + changed and editions.outdated(p, files[p])
    ]
    lessons = [place for place in outdated if place.suffix == ".ipynb"]
    pages = [p for p in outdated if p not in lessons and editions.untouched(p)]
    for place in missing + pages:
        save(folder / place, original := files[place].read_bytes())
        editions.record(place, original)
    editions.save()
    kept = len(files) - len(missing + pages)
    renewed = f"renewed {len(pages)} of the manual and data, " if pages else ""
    print(f"{folder}: added {len(missing)} files, {renewed}and left {kept} as they were.")
    command = "python start.py restore" if root else f'coursework restore "{folder}"'
    for place in lessons:
        print(
            f"Lesson {place.name[:2]} {'has' if editions.knows(place) else 'may have'} a "
            f"newer version. To fetch it, and keep yours beside it: {command} {place.name[:2]}"
        )


def restore(folder: Path, lesson: str) -> None:
    """Put back one lesson, named by its number or its file, and keep the student's copy."""
    if (root := _clone_of(folder)) and not (folder / "notebooks").exists():
        lay_out(folder)
    lessons = {p: source for p, source in for_students().items() if p.suffix == ".ipynb"}
    named = Path(lesson).name.zfill(2)
    place = next((p for p in lessons if named in (p.name[:2], p.stem, p.name)), None)
    if place is None:
        raise FileNotFoundError(
            f"There is no lesson {lesson!r}. Give a number from 00 to {max(lessons).name[:2]}."
        )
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
    if path.exists() and path.samefile(lessons[place]):
        raise FileExistsError(
            f"{path} is the original, so there is nothing to restore it from. To move your "
            "work to a copy, and put the original back, run: python start.py carry-over"
        )
    original = lessons[place].read_bytes()
    if path.exists() and path.read_bytes() == original:
        print(f"{path.name} is already as it came.")
    else:
        if path.exists():
            print(f"Your version is kept as {keep_copy(path).name}.")
        save(path, original)
        print(
            f"Restored {path.name}. If it is open in JupyterLab, choose File > Reload Notebook."
        )
    editions = Editions(folder)
    editions.record(place, original)
    editions.save()


def _start(given: argparse.Namespace) -> None:
    lay_out(given.folder)
    if not given.no_open:
        open_lab(given.folder, given.passed_on)


def _carry_over(given: argparse.Namespace) -> None:
    if (root := checkout()) is None:
        raise FileNotFoundError("This is for a clone of the course, and you have none.")
    if not carry_over(root):
        print("The originals are as git has them, so there is nothing to put back.")


def add_commands(commands: Any) -> None:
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
    start.set_defaults(run=_start, passed_on=[])

    again = commands.add_parser(
        "restore", help="fetch one lesson afresh, keeping your copy"
    )
    again.add_argument("folder", metavar="DIR", type=folder)
    again.add_argument("lesson", metavar="LESSON", help="its number, such as 03")
    again.set_defaults(run=lambda given: restore(given.folder, given.lesson))

    move = commands.add_parser("carry-over", help="move work from notebooks into my-work")
    move.set_defaults(run=_carry_over)
