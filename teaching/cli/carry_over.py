"""Move work that was done among a clone's originals into the student's own folder.

`root` is the clone's folder, and a `place` is a file's path from there, such as
data/herd.csv. The student's copy has the same place inside my-work.
"""

import subprocess
from pathlib import Path

from .._support.shipped import for_students
from .._support.storing import keep_copy, save
from .editions import Editions

_CONFLICT_MARKER = b"<<<<<<< "
# During a conflict git holds three versions of a file, under these names.
_COMMON_ANCESTOR = ":1"
_MERGED_INTO = ":2"
_BROUGHT_IN = ":3"


def _git(root: Path, *arguments: str) -> bytes | None:
    """Return what git printed, or None if it failed or is not installed."""
    try:
        done = subprocess.run(
            ["git", "--literal-pathspecs", *arguments], cwd=root, capture_output=True
        )
    except OSError:
        return None
    return None if done.returncode else done.stdout


def _stored(root: Path, version: str, place: Path) -> bytes | None:
    """Return a file as git has it in that version, such as "HEAD", or None if it has not."""
    return _git(root, "cat-file", "blob", f"{version}:./{place.as_posix()}")


def _listed(root: Path, *arguments: str) -> set[Path]:
    """Return the places that a git command lists. It must be given -z."""
    names = (_git(root, *arguments) or b"").split(b"\0")
    return {Path(name.decode("utf-8", "surrogateescape")) for name in names if name}


def _course_commit(root: Path) -> str:
    """Name the commit with the originals: in an unfinished merge, the one being pulled."""
    return "MERGE_HEAD" if _git(root, "rev-parse", "--verify", "MERGE_HEAD") else "HEAD"


def _own_files(root: Path) -> set[Path]:
    """List the notebooks, and the files beside them, that are no lesson and no master."""
    course_files = for_students()
    own = set()
    for path in [*root.glob("*.ipynb"), *root.glob("notebooks/**/*")]:
        place = path.relative_to(root)
        hidden = any(part.startswith((".", "__")) for part in place.parts)
        if not path.is_file() or hidden or place in course_files:
            continue
        is_master = b"BEGIN SOLUTION" in path.read_bytes()
        if not is_master:
            own.add(place)
    return own


def _edited(root: Path, commit: str) -> set[Path]:
    """List the lessons, data and pages that differ from `commit`, or from git's index."""
    diff = ["diff", "-z", "--name-only", "--no-renames", "--relative"]
    folders = ["--", "notebooks", "data", "docs"]
    return _listed(root, *diff, commit, *folders) | _listed(root, *diff, *folders)


def left_behind(root: Path) -> list[Path]:
    """List the course's files that differ from git's, and the student's that git lacks."""
    commit = _course_commit(root)
    tracked = _listed(root, "ls-tree", "-rz", "--name-only", commit)
    edited = _edited(root, commit) & tracked
    untracked = _own_files(root) - tracked
    if tracked:
        # A renamed lesson, such as 01_mine.ipynb, looks like one of the course's. Only
        # git can tell that it is not.
        lessons = {place for place in for_students() if place.suffix == ".ipynb"}
        untracked |= lessons - tracked
    return sorted(edited | untracked)


def _before_conflict(root: Path, place: Path) -> tuple[bytes, bytes] | None:
    """Recover a file that a merge has broken, and the edition that it came from."""
    # A merge brings the course into the student's work. A rebase, or the return of a
    # stash, brings their work into the course.
    merging = _course_commit(root) == "MERGE_HEAD"
    in_conflict = _MERGED_INTO if merging else _BROUGHT_IN
    # After `git add` or `git reset` those versions are gone, but the stash may remain.
    for students, ancestor in [(in_conflict, _COMMON_ANCESTOR), ("stash", "stash^")]:
        work = _stored(root, students, place)
        base = _stored(root, ancestor, place)
        if work and base and work != base:
            return work, base
    return None


def _put(path: Path, work: bytes) -> Path:
    """Save work at `path` or, if something else is there, beside it."""
    if not path.exists():
        save(path, work)
    return path if path.read_bytes() == work else keep_copy(path, work)


def _copy_work(root: Path, place: Path, original: bytes | None, editions: Editions) -> None:
    """Copy one file to my-work, unless it is the same as the course's `original`."""
    destination = root / "my-work" / place
    work = (root / place).read_bytes()
    base = original  # the edition that the work was made from
    if _CONFLICT_MARKER in work:
        recovered = _before_conflict(root, place)
        if recovered:
            _put(destination.with_suffix(".conflict.txt"), work)  # it may be partly mended
            work, base = recovered
    if work == original:
        return

    if editions.untouched(place):
        save(destination, work)  # the copy there has no work in it to lose
    kept = _put(destination, work)
    if kept == destination and base:
        editions.record(place, base)
        editions.save()
    print(f"Your {place.as_posix()} is now {kept.relative_to(root).as_posix()}.")


def _advise_on_unfinished_pull(root: Path, commit: str) -> None:
    if _git(root, "rebase", "--show-current-patch"):
        finish = "rebase --continue"
    elif commit == "MERGE_HEAD":
        finish = "commit --no-edit"
    else:
        return
    print(f"git is holding any uncommitted edits. To finish its pull, run: git {finish}")
    print("Then fetch those edits with: python start.py carry-over")


def carry_over(root: Path) -> list[Path]:
    """Copy each piece of work to my-work, and only then put the original back.

    Return the places that were in git's way, as `left_behind` lists them.
    """
    places = left_behind(root)
    commit = _course_commit(root)
    folder = root / "my-work"
    editions = Editions(folder)
    # The student's other files are not in git's way, so they are copied and left there.
    for place in _own_files(root) - set(places):
        if not (folder / place).exists():
            save(folder / place, (root / place).read_bytes())

    for place in places:
        original = _stored(root, commit, place)
        if (root / place).exists():
            _copy_work(root, place, original, editions)
        if original is None:  # it is no file of the course's
            _git(root, "rm", "--cached", "-f", "--", str(place))
            (root / place).unlink()
        elif _git(root, "checkout", commit, "--", str(place)) is None:
            print(f"git would not put {place.as_posix()} back. Is another git running?")
    if places:
        _advise_on_unfinished_pull(root, commit)
    return places
