"""Time each lesson's sliders: the function's work, and rendering its picture."""

import contextlib
import io
import itertools
import sys
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import nbformat

import coursework as cw
from coursework.display import sliders

NOTEBOOKS = Path(__file__).resolve().parent.parent / "notebooks"


def slowest(draw: Callable[..., None], ranges: dict[str, Any]) -> float:
    """Try the default and each combination of the sliders' ends, best of five each."""
    ends = [(r[0], r[-1] if isinstance(r, list) else r[1]) for r in ranges.values()]
    settings = [dict(zip(ranges, at, strict=True)) for at in itertools.product(*ends)]
    calls = [
        partial(sliders._plain_pictures()(draw), **setting) for setting in [{}, *settings]
    ]
    return max(min(timeit.repeat(call, number=1, repeat=5)) for call in calls)


def main() -> None:
    plt.switch_backend("agg")
    vars(plt)["show"] = lambda: plt.close("all")
    times: dict[str, float] = {}
    vars(cw)["slider"] = lambda f, **ranges: times.update({f.__name__: slowest(f, ranges)})
    for lesson in [*map(Path, sys.argv[1:])] or sorted(NOTEBOOKS.glob("*.ipynb")):
        cells = nbformat.read(lesson, as_version=4).cells
        code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
        with contextlib.redirect_stdout(io.StringIO()):
            exec(code, {"__name__": "__main__"})
        for name, seconds in times.items():
            print(f"{lesson.name[:2]}  {name:20}{seconds:6.2f} s", flush=True)
        times.clear()


if __name__ == "__main__":
    main()
