"""Move work that was done among a clone's originals into the student's own folder."""

import subprocess
from pathlib import Path

from .._support.shipped import for_students
from .._support.storing import keep_copy, save
from .editions import Editions, sources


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


def left_behind(root: Path) -> list[Path]:
    """List the lessons that differ from git's, and files that are not the course's."""
    course = _course(root)
    known = _listed(root, "ls-tree", "-rz", "--name-only", course) or set(for_students())
    edited = _listed(root, "diff", "-z", "--name-only", "--relative", course)
    found = []
    for path in sorted([*root.glob("*.ipynb"), *root.glob("notebooks/**/*")]):
        place = path.relative_to(root)
        hidden = any(part.startswith((".", "__pycache__")) for part in place.parts)
        if hidden or not path.is_file() or (place in known and place not in edited):
            continue
        if path.suffix != ".ipynb" or b"BEGIN SOLUTION" not in path.read_bytes():
            found.append(place)  # a master is an instructor's, and stays where it is
    return found


def _before_conflict(root: Path, place: Path) -> tuple[bytes, bytes] | None:
    """Recover a notebook that a merge has broken, and the edition that it came from."""
    stage = ":2" if _course(root) == "MERGE_HEAD" else ":3"
    for theirs, base in [(stage, ":1"), ("stash", "stash^")]:
        work, old = (_stored(root, at, place) for at in (theirs, base))
        if work and old and work != old and sources(work):
            return work, old
    return None


def _put(path: Path, work: bytes) -> Path:
    """Save work at `path` or, if something else is there, beside it."""
    if not path.exists():
        save(path, work)
    return path if path.read_bytes() == work else keep_copy(path, work)


def carry_over(root: Path, folder: Path) -> list[Path]:
    """Copy each piece of work to `folder`, and only then put the original back."""
    places, course, editions = left_behind(root), _course(root), Editions(folder)
    for place in places:
        work, path = (root / place).read_bytes(), folder / place
        base = original = _stored(root, course, place)
        if b"\n<<<<<<< " in work and (recovered := _before_conflict(root, place)):
            _put(path.with_suffix(".conflict.txt"), work)  # it may be partly mended
            work, base = recovered
        if path.is_file() and editions.untouched(place):
            save(path, work)
        kept = _put(path, work)
        if base and kept == path:
            editions.record(place, base)
            editions.save()
        if original is None:
            _git(root, "rm", "--cached", "-f", "--", str(place))
            (root / place).unlink()
        elif _git(root, "checkout", course, "--", str(place)) is None:
            print(f"git would not put {place.as_posix()} back. Is another git running?")
        print(
            f"Your {place.as_posix()} is now {kept.relative_to(folder.parent).as_posix()}."
        )
    if places and course == "MERGE_HEAD":
        print("To finish the merge that git began, run: git commit --no-edit")
    return places
