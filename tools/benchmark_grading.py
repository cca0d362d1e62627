"""Time `coursework grade` against plain `nbgrader autograde`, on the same solved set.

python tools/benchmark_grading.py [SET] [--students N]
"""

import argparse
import csv
import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from nbgrader.api import Gradebook

from teaching.homework.running.runner import cores
from teaching.homework.setting.master import Master, find


def timed(folder: Path, command: str) -> float:
    """Run `python -m command` in a folder, and return its wall-clock seconds."""
    began = time.perf_counter()
    arguments = [sys.executable, "-m", *command.split()]
    done = subprocess.run(arguments, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{command} failed:\n{done.stderr}")
    return time.perf_counter() - began


def solve(master: Master, released: Path, submitted: Path) -> None:
    """Hand in a released notebook with the master's answers, figures included."""
    notebook = json.loads(released.read_bytes())
    for part, cell in zip(master.parts, notebook["cells"], strict=True):
        if part.role in ("answer", "written"):
            cell["source"] = part.source
    submitted.parent.mkdir(parents=True, exist_ok=True)
    submitted.write_text(json.dumps(notebook), encoding="utf-8")


def plain(master: Master, ids: list[str], folder: Path) -> tuple[float, list[float]]:
    """nbgrader gives everyone the same numbers: those of the master's example student."""
    (folder / "source/hw").mkdir(parents=True)
    shutil.copyfile(master.path, folder / "source/hw/hw.ipynb")
    timed(folder, "nbgrader generate_assignment hw")
    for id_ in ids:
        solve(
            master, folder / "release/hw/hw.ipynb", folder / f"submitted/{id_}/hw/hw.ipynb"
        )
    seconds = timed(folder, "nbgrader autograde hw")
    with Gradebook(f"sqlite:///{folder / 'gradebook.db'}") as book:
        return seconds, [book.find_submission("hw", id_).score for id_ in ids]


def ours(
    master: Master, ids: list[str], folder: Path, jobs: int
) -> tuple[float, list[float]]:
    folder.mkdir()
    shutil.copyfile(master.path, folder / "hw.ipynb")
    (folder / "class.csv").write_text("\n".join(["id", *ids]), encoding="utf-8")
    timed(folder, "coursework release hw.ipynb --roster class.csv --out set")
    for path in (folder / "set").iterdir():
        solve(master, path, folder / "in" / path.name)
    grade = f"coursework grade hw.ipynb in --roster class.csv --out out --jobs {jobs}"
    seconds = timed(folder, grade)
    with (folder / "out/grades.csv").open(encoding="utf-8-sig", newline="") as stream:
        return seconds, [float(row["automatic"]) for row in csv.DictReader(stream)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", nargs="?", default="fisheries")
    parser.add_argument("--students", type=int, default=30)
    given = parser.parse_args()
    master = Master(find(given.set))
    ids = [f"student{n:03}" for n in range(given.students)]
    with tempfile.TemporaryDirectory() as folder:
        runs = {"nbgrader autograde": plain(master, ids, Path(folder, "plain"))}
        for jobs in sorted({1, cores()}):
            name = f"coursework grade --jobs {jobs}"
            runs[name] = ours(master, ids, Path(folder, str(jobs)), jobs)
    full = sum(part.points for part in master.parts if part.role == "test")
    for name, (seconds, marks) in runs.items():
        if marks != [full] * len(ids):
            sys.exit(f"{name} gave {marks}, where everyone should have {full:g}.")
        print(f"{name:28}{seconds:7.1f} s{runs['nbgrader autograde'][0] / seconds:7.1f} x")


if __name__ == "__main__":
    main()
