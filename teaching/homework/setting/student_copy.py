"""`coursework student-copy`: the course without its homework masters."""

import shutil
from pathlib import Path

from ..._support.shipped import checkout, for_students
from ..files import HomeworkError

_README = """\
# Population dynamics

With Python 3.11 or newer, in this folder:

```sh
{command}
```

Begin with [00 Start here](notebooks/00_start_here.ipynb). Upload each homework notebook
that you are sent to the `notebooks` folder that JupyterLab shows, and open it like a lesson.
"""
# Only what is named here is copied, so nothing else in an instructor's checkout can leak.
_FROM_CHECKOUT = [
    ".gitignore",
    "LICENSE",
    "pyproject.toml",
    "start.py",
    "conftest.py",
    "coursework/**/*.py",
    "teaching/**/*.py",
    "teaching/**/*.html",
    "teaching/**/*.js",
    "teaching/**/*.json",
]


def _plan() -> dict[Path, Path]:
    """Say where each file comes from, by its place in the copy."""
    plan = for_students()
    root = checkout()
    if root:
        for pattern in _FROM_CHECKOUT:
            for path in root.glob(pattern):
                plan[path.relative_to(root)] = path
    return plan


def _without_instructor_extra(requirements: Path) -> str:
    """Return requirements.txt, less each line whose comment says it is for instructors."""
    lines = requirements.read_text("utf-8").splitlines(keepends=True)
    return "".join(line for line in lines if "the instructor extra" not in line)


def student_copy(out: Path) -> None:
    """Copy the lessons, and what they need, to a new folder."""
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise HomeworkError(f"{out} is already in use. Choose a new folder.")
    plan = _plan()
    for place, source in plan.items():
        (out / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, out / place)
    start = plan.get(Path("start.py"))  # only a checkout has one
    if start:
        requirements = _without_instructor_extra(start.with_name("requirements.txt"))
        (out / "requirements.txt").write_text(requirements, "utf-8")
        command = "python start.py"
    else:
        command = "coursework start .    # once installed"
    (out / "README.md").write_text(_README.format(command=command), "utf-8")
    lessons = [place for place in plan if place.suffix == ".ipynb"]
    print(
        f"Copied {len(lessons)} lessons to {out}, without the homework masters or the tests."
    )
