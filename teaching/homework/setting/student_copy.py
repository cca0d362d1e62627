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
_FROM_CHECKOUT = [".gitignore", "LICENSE", "pyproject.toml", "start.py", "conftest.py"]
_FROM_CHECKOUT += ["coursework/**/*.py"]
_FROM_CHECKOUT += [f"teaching/**/*.{ending}" for ending in ("py", "html", "js", "json")]


def _plan() -> dict[Path, Path]:
    """Say where each file comes from, by its place in the copy."""
    plan = for_students()
    if root := checkout():
        plan |= {p.relative_to(root): p for name in _FROM_CHECKOUT for p in root.glob(name)}
    return plan


def student_copy(out: Path) -> None:
    """Copy the lessons, and what they need, to a new folder."""
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise HomeworkError(f"{out} is already in use. Choose a new folder.")
    plan = _plan()
    for place, source in plan.items():
        (out / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, out / place)
    if start := plan.get(Path("start.py")):
        lines = start.with_name("requirements.txt").read_text("utf-8").splitlines(True)
        wanted = [line for line in lines if "the instructor extra" not in line]
        (out / "requirements.txt").write_text("".join(wanted), "utf-8")
    command = "python start.py" if start else "coursework start .    # once installed"
    (out / "README.md").write_text(_README.format(command=command), "utf-8")
    lessons = sum(place.suffix == ".ipynb" for place in plan)
    print(f"Copied {lessons} lessons to {out}, without the homework masters or the tests.")
