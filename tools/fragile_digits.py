"""Find printed figures that another computer might round the other way.

Each notebook is run as on an old processor, and three times with its round-off disturbed.
A figure is fragile if it would change on moving by ten times the spread of those runs.
"""

import argparse
import json
import math
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from old_processor import old_processor

ROOT = Path(__file__).resolve().parent.parent
SEEDS = range(4)  # 0 is the old processor
SAFETY = 10
LEAST_ERROR = 1e-13  # relative, for what the runs happen to agree on
NUMBER = r"\d[\d,]*\.?\d*(?:e[-+]?\d+)?"


def watched_run(path: Path, seed: int) -> dict[str, Any]:
    """Return what each cell printed, and the numbers that it formatted or rounded."""
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        worker = Path(__file__).with_name("watched_run.py")
        command = [sys.executable, str(worker), str(path), str(seed), str(report)]
        if subprocess.call(command, env=None if seed else old_processor()):
            sys.exit(f"{path.name} did not run; the reason is above.")
        return json.loads(report.read_text("utf-8"))


def shown(value: float, style: str | int) -> str:
    return (
        format(value, style) if isinstance(style, str) else repr(round(value, style))
    ).strip()


def numbers_in(text: str) -> set[float]:
    return {float(found.replace(",", "")) for found in re.findall(NUMBER, text)}


def _printed(value: float, style: str | int, printed: set[float]) -> bool:
    """NumPy and Python round a tie differently, so look for either neighbour."""
    near = [value, value * (1 - LEAST_ERROR), value * (1 + LEAST_ERROR)]
    return math.isfinite(value) and any(
        numbers_in(shown(x, style)) <= printed for x in near
    )


def fragile(runs: list[Any]) -> Iterator[str]:
    """Describe the doubtful figures of one cell, given each run's text and numbers."""
    texts = [text for text, _ in runs]
    for lines in zip(*map(str.splitlines, texts), strict=False):
        if len(set(lines)) > 1:
            yield "prints " + " or ".join(map(repr, sorted(set(lines))))
    printed = numbers_in("\n".join(texts))
    seen = [
        [(x, how) for x, how in noted if _printed(x, how, printed)] for _, noted in runs
    ]
    if len(set(map(len, seen))) > 1:
        yield "rounds different numbers from run to run, so it cannot be checked"
        return
    for versions in zip(*seen, strict=True):
        values, (value, style) = [x for x, _ in versions], versions[0]
        spread = max(values) - min(values)
        # A number shown in full, which every run agrees on, has not been rounded.
        in_full = isinstance(style, str) and not re.search("[.efg%]", style)
        margin = max(SAFETY * spread, 0 if in_full else LEAST_ERROR * abs(value))
        low, high = shown(value - margin, style), shown(value + margin, style)
        if margin and low != high:
            yield f"{value:.12g} (within {margin:.1g}) could be {low} or {high}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "files", nargs="*", type=Path, help="default: the lessons, masters and docstrings"
    )
    modules = sorted([*ROOT.glob("coursework/**/*.py"), *ROOT.glob("teaching/**/*.py")])
    files = parser.parse_args().files or [
        *sorted(ROOT.glob("notebooks/*.ipynb")),
        *sorted(ROOT.glob("notebooks/homework/*.ipynb")),
        *(path for path in modules if b">>> " in path.read_bytes()),
    ]
    if missing := [str(path) for path in files if not path.is_file()]:
        parser.error(f"there is no file {missing[0]}")
    count = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for path in files:
            runs = list(pool.map(watched_run, [path] * len(SEEDS), SEEDS))
            for cell in runs[0]:
                for doubt in dict.fromkeys(fragile([run[cell] for run in runs])):
                    print(f"{path.name}, {cell}: {doubt}", flush=True)
                    count += 1
    print(f"{count} fragile figure(s) in {len(files)} file(s).")
    return int(count > 0)


if __name__ == "__main__":
    sys.exit(main())
