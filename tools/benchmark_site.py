"""Measure a first visit to the site, against a bare JupyterLite that draws one figure."""

import argparse
import gzip
import json
import statistics
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import sync_playwright
from website import lite
from website.visiting import evaluate, launch, serving

BARE = "import numpy as np\nimport matplotlib.pyplot as plt\nplt.plot(np.arange(3))\nplt.show()"
LESSONS = ["00_start_here", "01_growth_and_euler", "05_lynx_and_hare"]
PANEL = "window.jupyterapp?.shell.currentWidget"
# Run the open notebook's cells until one has drawn a figure.
FIRST_FIGURE = f"""async () => {{
    const kernel = {PANEL}.sessionContext.session.kernel;
    for (const cell of {PANEL}.model.toJSON().cells.filter(c => c.cell_type === "code")) {{
        let drawn = false;
        const future = kernel.requestExecute({{code: cell.source}});
        future.onIOPub = m => drawn ||= "image/png" in (m.content.data ?? {{}});
        await future.done;
        if (drawn) return;
    }}
    throw new Error("No figure was drawn.");
}}"""


@cache
def compressed(path: Path) -> int:
    return len(gzip.compress(path.read_bytes(), 6)) if path.is_file() else 0


def visit(browser: Any, site: Path, notebook: str) -> tuple[float, float]:
    """Return the megabytes sent, were the host to gzip them, and the seconds taken."""
    with serving(site) as (address, sent), browser.new_context() as context:
        page, start = context.new_page(), time.perf_counter()
        page.goto(f"{address}lab/index.html?path={notebook}")
        page.wait_for_function(f"{PANEL}?.sessionContext?.session?.kernel")
        evaluate(page, FIRST_FIGURE, seconds=120)
        seconds = time.perf_counter() - start
    return sum(map(compressed, set(sent))) / 1e6, seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pyodide", type=Path, help="an unpacked release of Pyodide")
    pyodide = lite.local_pyodide(parser.parse_args().pyodide)
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        ours, bare, source = (Path(scratch, name) for name in ("ours", "bare", "source"))
        (source / "files").mkdir(parents=True)
        notebook = new_notebook(cells=[new_code_cell(BARE)])
        notebook.metadata = nbformat.read(next(lite.ROOT.glob("notebooks/00*")), 4).metadata
        (source / "files/bare.ipynb").write_text(json.dumps(notebook))
        lite.build(bare, source, pyodide, bare=True)
        lite.build(ours, Path(scratch, "course"), pyodide)
        cases = {"bare": (bare, "bare.ipynb")}
        cases |= {name: (ours, f"notebooks/{name}.ipynb") for name in LESSONS}
        browser = launch(playwright)
        rounds = [[visit(browser, *case) for case in cases.values()] for _ in range(3)]
        medians = [
            [*map(statistics.median, zip(*runs, strict=True))]
            for runs in zip(*rounds, strict=True)
        ]
    for name, (size, seconds) in zip(cases, medians, strict=True):
        ratios = size / medians[0][0], seconds / medians[0][1]
        print(
            f"{name:22}{size:6.1f} MB{ratios[0]:6.2f} x{seconds:7.1f} s{ratios[1]:6.2f} x"
        )


if __name__ == "__main__":
    main()
