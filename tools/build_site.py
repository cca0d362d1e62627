"""Build the site: the lessons and the manual as pages, and JupyterLite to run them in."""

import argparse
import importlib.util
import shutil
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXTRA = ["myst_nb", "furo", "sphinx-mathjax-offline", "jupyterlite_pyodide_kernel"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", nargs="?", type=Path, default=ROOT / "site")
    parser.add_argument(
        "--pyodide",
        type=Path,
        metavar="DIR",
        help="serve Python from this unpacked release, so that the site needs no other host",
    )
    given = parser.parse_args()
    out = given.out
    if not all(map(importlib.util.find_spec, EXTRA)):
        sys.exit('The site needs an extra. In the course folder: pip install -e ".[site]"')
    in_use = out.exists() and (not out.is_dir() or any(out.iterdir()))
    if in_use and not (out / ".buildinfo").exists():
        sys.exit(f"{out} holds something other than a built site. Choose another folder.")
    sys.path.insert(0, str(ROOT))  # this checkout's lessons, whatever is installed
    from website import book, lite

    pyodide = lite.local_pyodide(given.pyodide) if given.pyodide else {}
    with tempfile.TemporaryDirectory() as scratch:
        built = Path(scratch, "site")
        book.build(built, Path(scratch, "book"))
        lite.build(built / "lite", Path(scratch, "lite"), pyodide)
        (out / "genindex.html").unlink(missing_ok=True)
        shutil.copytree(built, out, dirs_exist_ok=True)
    print(f"Built {out}. To try it: python -m http.server --directory {out}")


if __name__ == "__main__":
    main()
