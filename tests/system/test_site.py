"""The static site, built and then read in a browser."""

import re
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest
from bs4 import BeautifulSoup
from fetching import from_npm
from playwright.sync_api import expect

ROOT = Path(__file__).resolve().parents[2]
LESSONS = sorted(path.stem for path in ROOT.glob("notebooks/*.ipynb"))


def build(*arguments):
    command = [sys.executable, ROOT / "tools" / "build_site.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.parametrize("lesson", LESSONS)
def test_lesson_has_its_figures_and_mathematics_offline(page, site, lesson):
    elsewhere = []
    page.route(
        "http*://**", lambda route: (elsewhere.append(route.request.url), route.abort())
    )
    page.goto((site / "notebooks" / f"{lesson}.html").as_uri())
    page.evaluate("window.MathJax?.startup.promise")

    cells = nbformat.read(ROOT / "notebooks" / f"{lesson}.ipynb", 4).cells
    figures = sum(
        "image/png" in o.get("data", {}) for c in cells for o in c.get("outputs", [])
    )
    figures += sum(c.source.count("![") for c in cells if c.cell_type == "markdown")
    drawn = page.evaluate("[...document.images].filter(image => image.naturalWidth).length")
    assert (drawn, elsewhere) == (figures, [])
    assert page.locator(".math").count() == page.locator(".math mjx-container").count()
    assert page.locator("[data-mjx-error]").count() == 0
    assert "$" not in "".join(
        page.locator("article :is(p, td, th, li)").all_text_contents()
    )
    assert page.locator(".sidebar-tree a").filter(has_text="·").count() == len(LESSONS)


def test_search_finds_a_lesson(page, site):
    page.goto((site / "search.html").as_uri() + "?q=albacore")
    expect(page.locator("#search-results")).to_contain_text("The Schaefer fishery")


def everything(site):
    """Yield each file's name and content, and those of each file inside a wheel or zip."""
    for path in (path for path in site.rglob("*") if path.is_file()):
        yield path.name, path.read_bytes()
        if path.suffix in (".whl", ".zip"):
            with zipfile.ZipFile(path) as archive:
                yield from ((name, archive.read(name)) for name in archive.namelist())


def test_no_homework_and_no_path_of_this_machine_is_published(site):
    masters = [nbformat.read(path, 4) for path in ROOT.glob("notebooks/homework/*.ipynb")]
    secrets = [master.cells[0].source.splitlines()[0].lstrip("# ") for master in masters]
    secrets += ["Marking guide", "class BoomFishery", str(ROOT), str(site.parent)]
    assert masters
    notebooks = []
    for name, data in everything(site):
        assert not any(secret.encode() in data for secret in secrets), name
        notebooks += [name] * name.endswith(".ipynb")
    assert {*notebooks} - {"jupyter-lite.ipynb"} == {
        f"{lesson}.ipynb" for lesson in LESSONS
    }


@pytest.fixture(scope="module")
def axe(tmp_path_factory):
    return from_npm("axe-core@4.14.1", tmp_path_factory.mktemp("axe")) / "axe.min.js"


PAGES = ["index", "search", "data/README", *(f"notebooks/{name}" for name in LESSONS)]
PAGES += [f"docs/{path.stem}" for path in sorted(ROOT.glob("docs/*.md"))]
# Each formula that runs off the page, or has had to shrink by more than a third
CRAMPED = """() => [...document.querySelectorAll("mjx-container > svg")].filter(svg => {
    const box = svg.getBoundingClientRect();
    const off = box.right > innerWidth && !svg.closest(".table-wrapper");
    return off || box.width < svg.width.baseVal.value * 2 / 3;
}).map(svg => svg.parentNode.textContent)"""


@pytest.mark.parametrize("name", PAGES)
def test_a_page_suits_a_phone_and_a_screen_reader(page, address, axe, name):
    page.goto(f"{address}{name}.html")
    page.evaluate("window.MathJax?.startup.promise")
    page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
    page.add_script_tag(path=axe)
    page.add_style_tag(content="* { transition: none !important }")
    for width, scheme in [(1400, "light"), (360, "dark")]:
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(color_scheme=scheme)
        page.evaluate(
            "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
        )
        found = page.evaluate(
            "axe.run({resultTypes: ['violations']}).then(r => r.violations)"
        )
        assert [(v["id"], v["nodes"][0]["html"]) for v in found] == []
    assert page.evaluate(CRAMPED) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_reads_as_a_page(site, lesson):
    source = ROOT / "notebooks" / f"{lesson}.ipynb"
    cells = nbformat.read(source, 4).cells
    page = BeautifulSoup(
        (site / "notebooks" / f"{lesson}.html").read_bytes(), "html.parser"
    )
    described = [text for cell in cells for text in cell.metadata.get("alt", [])]
    assert [figure["alt"] for figure in page.select(".cell_output img")] == described
    assert not re.search("Not attempted yet|A still picture", page.article.text)
    live = [note.b.text.rstrip("s") for note in page.select(".live")]
    exercises = sum("exercise" in cell.metadata.get("tags", []) for cell in cells)
    sliders = sum(
        cell.cell_type == "code" and "cw.slider(" in cell.source for cell in cells
    )
    assert (live.count("Your turn."), live.count("Slider")) == (exercises, sliders)
    download = site / "notebooks" / page.select_one("a[download]")["href"]
    assert download.read_bytes() == source.read_bytes()


@pytest.mark.parametrize("lesson", ["12_squirrelpox_on_a_grid", "14_across_britain"])
def test_a_film_plays_and_can_be_stopped(page, address, lesson):
    def moves():
        frames = set()
        for _ in range(4):
            frames.add(page.locator("img.film").first.screenshot())
            page.wait_for_timeout(300)
        return len(frames) > 1

    page.goto(f"{address}notebooks/{lesson}.html")
    assert moves()
    page.get_by_role("button", name="Stop the film").first.click()
    assert not moves()


def test_there_is_no_empty_index(site):
    assert not (site / "genindex.html").exists()


def test_a_wrong_pyodide_is_refused(tmp_path, pyodide):
    (copy := tmp_path / "pyodide").mkdir()
    assert "is not the whole of" in build(tmp_path / "site", "--pyodide", copy).stderr
    for path in pyodide.iterdir():
        (copy / path.name).symlink_to(path)
    (wheel := next(copy.glob("numpy-2*.whl"))).unlink()
    wheel.write_bytes(b"something else")
    assert "is damaged" in build(tmp_path / "site", "--pyodide", copy).stderr


def test_a_folder_in_use_is_left_alone(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    assert "Choose another folder" in build(tmp_path).stderr
    assert (tmp_path / "index.html").read_text() == "mine"
