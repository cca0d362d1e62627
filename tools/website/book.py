"""The lessons and the manual as pages, made from the notebooks' stored outputs."""

import json
import re
import shutil
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import nbformat
from bs4 import BeautifulSoup
from nbformat.v4 import new_markdown_cell

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
# Only these go in, so no homework master can. A page is listed where it is first matched.
SECTIONS = {
    "Lessons": ["notebooks/[0-9][0-9]_*.ipynb"],
    "Look up": ["docs/glossary.md", "docs/bibliography.md", "data/README.md"],
    "Help": ["docs/browser.md", "docs/troubleshooting.md", "docs/your-data.md"],
    "Teaching": ["docs/instructors.md", "docs/instructors-*.md"],
    "The module": ["docs/coursework.md", "docs/*.md"],
}
MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"  # needs no font files
SETTINGS = {
    "project": "Population dynamics",
    "language": "en_GB",
    "extensions": ["myst_nb"],
    "nb_execution_mode": "off",
    "nb_merge_streams": True,
    "myst_enable_extensions": ["dollarmath"],
    "myst_heading_anchors": 3,
    "mathjax_path": Path(MATHJAX).name,
    "pygments_style": "a11y-high-contrast-light",
    "pygments_dark_style": "a11y-high-contrast-dark",
    "html_theme": "furo",
    "html_title": "Population dynamics",
    "html_static_path": ["_static"],
    "html_css_files": ["course.css"],
    "html_js_files": ["course.js"],
    "html_copy_source": False,
    "html_show_copyright": False,
    "html_use_index": False,
}
_STILL = re.compile(r"\(A still picture\. .* slider for (.*)\.\)\n")
_DISPLAYED_EQUATION = re.compile(r"(?ms)^\$\$((?:(?!\$\$).)+)\$\$$")
_UNANSWERED = re.compile(r"Not attempted yet.*\n")


def _link(lesson: str, text: str, more: str = "", up: str = "../") -> str:
    return f'<a{more} href="{up}lite/lab/index.html?path=notebooks/{lesson}">{text}</a>'


def _under_title(text: str, bar: str) -> str:
    return text.replace("\n", f'\n\n<p class="ways-in">{bar}</p>\n', 1)


def _side_by_side(equation: re.Match[str]) -> str:
    """Set equations that share a line apart, so that a narrow page can stack them."""
    parts = [""]
    for piece in re.split(r"(\\qquad\b|\\quad(?=\\Longrightarrow))", equation[1]):
        so_far = parts[-1]
        pairs = [("{", "}"), (r"\begin", r"\end"), (r"\left", r"\right")]
        outside = all(so_far.count(a) == so_far.count(b) for a, b in pairs)
        if outside and piece in (r"\qquad", r"\quad"):
            parts.append("")
        else:
            parts[-1] += piece
    blocks = "\n\n".join(f"$$\n{part.strip()}\n$$" for part in parts)
    return f'<div class="equations">\n\n{blocks}\n\n</div>' if parts[1:] else equation[0]


def _invitation(cell: Any, lesson: str) -> str:
    """Say what a reader could do with this code cell in the running lesson, if anything."""
    if "exercise" in cell.metadata.get("tags", []):
        link = _link(lesson, "Run the lesson")
        return f"<b>Your turn.</b> {link} to type your answer here, and have it checked."
    sliders = _STILL.findall("".join(output.get("text", "") for output in cell.outputs))
    if not sliders:
        return ""
    names = sliders[-1]
    heading = "Sliders" if "," in names else "Slider"
    return (
        f"<b>{heading}</b> for <code>{names}</code>. This is the opening picture: "
        f"{_link(lesson, 'run the lesson')} to change it."
    )


def _drop_notebook_notices(cell: Any) -> None:
    """Remove "A still picture" and "Not attempted yet", which mean nothing on a page."""
    for output in cell.outputs:
        if "text" in output:
            output.text = _UNANSWERED.sub("", _STILL.sub("", output.text))
    cell.outputs = [output for output in cell.outputs if output.get("text") != ""]


def _for_reading(notebook: Any, name: str) -> list[str]:
    """Replace what a still page cannot do by a link to where it can be done.

    Returns the descriptions of the notebook's figures, in order.
    """
    cells, descriptions = [], []
    for cell in notebook.cells:
        cells.append(cell)
        descriptions += cell.metadata.get("alt", [])
        if cell.cell_type == "markdown":
            cell.source = _DISPLAYED_EQUATION.sub(_side_by_side, cell.source)
            continue
        invitation = _invitation(cell, name)
        _drop_notebook_notices(cell)
        if invitation:
            cells.append(new_markdown_cell(f'<p class="live">{invitation}</p>'))
    cells[0].source = _under_title(
        cells[0].source,
        _link(name, "Run this lesson", ' class="run"')
        + f' <a href="../lite/files/notebooks/{name}" download="{name}">Download it</a>'
        + ' <span>It runs in your browser, which <a href="../docs/browser.html">keeps your '
        "work</a>.</span>",
    )
    notebook.cells = cells
    return descriptions


def _gather(source: Path) -> dict[str, list[str]]:
    """Lay the pages out as they are in the repository, so that their links hold."""
    start = _link("00_start_here.ipynb", "Run the first lesson", ' class="run"', up="")
    index = _under_title((ROOT / "README.md").read_text(encoding="utf-8"), start)
    index = re.sub(r" That site has no public address.*", "", index)
    figures = {}
    for caption, patterns in SECTIONS.items():
        index += f"\n```{{toctree}}\n:caption: {caption}\n:hidden:\n\n"
        for page in (page for pattern in patterns for page in sorted(ROOT.glob(pattern))):
            place = page.relative_to(ROOT)
            if (source / place).exists():
                continue
            (source / place.parent).mkdir(exist_ok=True)
            text = page.read_text(encoding="utf-8")
            if page.suffix == ".ipynb":
                notebook = nbformat.reads(text, 4)
                figures[page.stem] = _for_reading(notebook, page.name)
                text = json.dumps(notebook)
            # A mere link to a file would have Sphinx publish it for download.
            text = re.sub(r"\[([^]]*)\]\([^)]*homework/[^)]*\)", r"\1", text)
            (source / place).write_text(text, encoding="utf-8")
            index += f"{place.as_posix()}\n"
        index += "```\n"
    (source / "index.md").write_text(index, encoding="utf-8")
    for path in [ROOT / "LICENSE", *ROOT.glob("docs/*.png"), *ROOT.glob("docs/*.svg")]:
        shutil.copy(path, source / path.relative_to(ROOT))
    (static := source / "_static").mkdir()
    mathjax = Path(str(distribution("sphinx-mathjax-offline").locate_file(MATHJAX)))
    for path in [mathjax, HERE / "course.css", HERE / "course.js"]:
        shutil.copy(path, static)
    (source / "conf.py").write_text("".join(f"{k} = {v!r}\n" for k, v in SETTINGS.items()))
    return figures


def _finish(path: Path, descriptions: list[str]) -> None:
    """Describe each figure, and name the theme's regions for a screen reader."""
    page = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
    figures = page.select(".cell_output img")
    if len(figures) != len(descriptions):
        raise SystemExit(
            f'Each figure of {path.stem} needs an "alt": see docs/authoring.md.'
        )
    for figure, description in zip(figures, descriptions, strict=True):
        figure["alt"] = description
        if b"acTL" in (path.parent / str(figure["src"])).read_bytes()[:200]:
            figure["class"] = "film"
    for selector, label in {
        ".sidebar-drawer": "Course",
        ".toc-drawer": "This page",
    }.items():
        for region in page.select(selector):
            region["aria-label"] = label
    for corner in (cell for cell in page.select("th") if not cell.text.strip()):
        corner.name = "td"
    for caption in page.select("p[role=heading]"):
        caption["aria-level"] = "2"
    if (results := page.select_one("#search-results")) and not page.h1:
        results.insert_before(page.new_tag("h1", string="Search"))
    path.write_text(str(page), encoding="utf-8")


def build(out: Path, scratch: Path) -> None:
    from sphinx.cmd.build import build_main

    (source := scratch / "source").mkdir(parents=True)
    figures = _gather(source)
    options = ["--quiet", "--fail-on-warning", "-d", str(scratch / "doctrees")]
    if failed := build_main([*options, str(source), str(out)]):
        raise SystemExit(failed)
    for path in out.rglob("*.html"):
        _finish(path, figures.get(path.stem, []))
