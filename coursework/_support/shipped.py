"""Where the files that come with the course are."""

import re
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent


def shipped(name: str) -> Path:
    """Return the folder "notebooks", "data" or "docs".

    A wheel carries each inside the package; a checkout keeps it beside the package.
    """
    inside = _PACKAGE / f"_{name}"
    return inside if inside.is_dir() else _PACKAGE.parent / name


def checkout() -> Path | None:
    """Return the folder that holds start.py, or None if the course came as a wheel."""
    return None if (_PACKAGE / "_notebooks").is_dir() else _PACKAGE.parent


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
    if path.suffix != ".ipynb":
        return path.name.startswith("instructors")
    duplicate = re.search(r"(-Copy|\.kept-)\d+$", path.stem)
    return bool(duplicate) or b'"grade_id"' in path.read_bytes()
