"""Move work that was done among a clone's originals into the student's own folder."""

import subprocess
from pathlib import Path

from .._support.shipped import for_students
from .._support.storing import keep_copy, save
from .editions import Editions


def _git(root: Path, *arguments: str) -> bytes | None:
    """Return what git printed, or None if it failed or is not installed."""
    try:
        done = subprocess.run(
            ["git", "--literal-pathspecs", *arguments], cwd=root, capture_output=True
        )
    except OSError:
        return None
    return None if done.returncode else done.stdout


def _stored(root: Path, at: str, place: Path) -> bytes | None:
    return _git(root, "cat-file", "blob", f"{at}:./{place.as_posix()}")


def _listed(root: Path, *arguments: str) -> set[Path]:
    names = (_git(root, *arguments) or b"").split(b"\0")
    return {Path(name.decode("utf-8", "surrogateescape")) for name in names if name}


def _course(root: Path) -> str:
    """Name the commit with the originals: in an unfinished merge, the one being pulled."""
    return "MERGE_HEAD" if _git(root, "rev-parse", "--verify", "MERGE_HEAD") else "HEAD"


def _own_files(root: Path) -> set[Path]:
    """List the notebooks, and the files beside them, that are no lesson and no master."""
    paths = [*root.glob("*.ipynb"), *root.glob("notebooks/**/*")]
    found = {p.relative_to(root) for p in paths if p.is_file()} - set(for_students())
    shown = (p for p in found if not any(part.startswith((".", "__")) for part in p.parts))
    return {p for p in shown if b"BEGIN SOLUTION" not in (root / p).read_bytes()}


def left_behind(root: Path) -> list[Path]:
    """List the course's files that differ from git's, and the student's that git lacks."""
    course, folders = _course(root), ["--", "notebooks", "data", "docs"]
    known = _listed(root, "ls-tree", "-rz", "--name-only", course)
    diff = ["diff", "-z", "--name-only", "--no-renames", "--relative"]
    edited = _listed(root, *diff, course, *folders) | _listed(root, *diff, *folders)
    lessons = {place for place in for_students() if place.suffix == ".ipynb" and known}
    return sorted(edited & known | (_own_files(root) | lessons) - known)


def _before_conflict(root: Path, place: Path) -> tuple[bytes, bytes] | None:
    """Recover a file that a merge has broken, and the edition that it came from."""
    stage = ":2" if _course(root) == "MERGE_HEAD" else ":3"
    for theirs, base in [(stage, ":1"), ("stash", "stash^")]:
        work, old = _stored(root, theirs, place), _stored(root, base, place)
        if work and old and work != old:
            return work, old
    return None


def _put(path: Path, work: bytes) -> Path:
    """Save work at `path` or, if something else is there, beside it."""
    if not path.exists():
        save(path, work)
    return path if path.read_bytes() == work else keep_copy(path, work)


def carry_over(root: Path) -> list[Path]:
    """Copy each piece of work to my-work, and only then put the original back."""
    places, course, folder = left_behind(root), _course(root), root / "my-work"
    editions = Editions(folder)
    for place in _own_files(root) - set(places):  # committed, so not in git's way
        if not (folder / place).exists():
            save(folder / place, (root / place).read_bytes())
    for place in places:
        base = original = _stored(root, course, place)
        work, path = (root / place).exists() and (root / place).read_bytes(), folder / place
        if work and b"<<<<<<< " in work and (recovered := _before_conflict(root, place)):
            _put(path.with_suffix(".conflict.txt"), work)  # it may be partly mended
            work, base = recovered
        if work is not False and work != original:
            if editions.untouched(place):
                save(path, work)
            if (kept := _put(path, work)) == path and base:
                editions.record(place, base)
                editions.save()
            print(f"Your {place.as_posix()} is now {kept.relative_to(root).as_posix()}.")
        if original is None:
            _git(root, "rm", "--cached", "-f", "--", str(place))
            (root / place).unlink()
        elif _git(root, "checkout", course, "--", str(place)) is None:
            print(f"git would not put {place.as_posix()} back. Is another git running?")
    rebasing = _git(root, "rebase", "--show-current-patch")
    if places and (course == "MERGE_HEAD" or rebasing):
        finish = "rebase --continue" if rebasing else "commit --no-edit"
        print(
            f"git is holding any uncommitted edits. To finish its pull, run: git {finish}"
        )
        print("Then fetch those edits with: python start.py carry-over")
    return places
