"""Which of the files that come with the course a student is given."""

import re
from pathlib import Path

from coursework._support.folders import checkout as checkout
from coursework._support.folders import shipped as shipped

# How a copy's name ends: 03_lesson-Copy1 from JupyterLab, and 03_lesson.kept-1 from us.
_COPY_ENDING = re.compile(r"(-Copy|\.kept-)\d+$")


def for_students() -> dict[Path, Path]:
    """List the lessons, data and manual: each file's source, by its place in a copy.

    Nothing else is listed, so no homework master can reach a student.
    """
    files = {}
    for name, pattern in [
        ("notebooks", "[0-9][0-9]_*.ipynb"),
        ("data", "**/*"),
        ("docs", "*.md"),
        ("docs", "*.svg"),
    ]:
        for path in sorted(shipped(name).glob(pattern)):
            place = name / path.relative_to(shipped(name))
            hidden = any(part.startswith(".") for part in place.parts)
            if path.is_file() and not hidden and not _left_out(path):
                files[place] = path
    return files


def _left_out(path: Path) -> bool:
    """Is this a page for instructors, a stray copy of a lesson, or a homework notebook?"""
    if path.suffix != ".ipynb":
        return path.name.startswith("instructors")
    if _COPY_ENDING.search(path.stem):
        return True
    return b'"grade_id"' in path.read_bytes()  # nbgrader's label for a cell
