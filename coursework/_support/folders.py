"""Where the files that come with the course are."""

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
