"""Re-execute notebooks and save their outputs: python tools/refresh.py [NOTEBOOK ...]"""

import argparse
import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from coursework.display.sliders import STILL

NOTEBOOKS = Path(__file__).resolve().parent.parent / "notebooks"


def refresh(path: Path) -> None:
    """Run a notebook from the top. If a cell fails or warns, leave the file as it was."""
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        timeout=300,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
    ).execute()
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                raise ValueError(f"a cell warned:\n{output.text}")
    notebook.metadata.language_info.pop("version", None)
    draft = path.with_suffix(".saving")
    draft.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    draft.replace(path)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: all of them")
    os.environ[STILL] = "1"
    every = sorted([*NOTEBOOKS.glob("*.ipynb"), *NOTEBOOKS.glob("homework/*.ipynb")])
    failed = False
    for path in parser.parse_args().notebooks or every:
        try:
            refresh(path)
            print(f"saved {path.name}")
        except (CellExecutionError, OSError, ValueError) as error:
            print(f"{path.name} was not saved: {error}", file=sys.stderr)
            failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
