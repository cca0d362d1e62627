"""The course in JupyterLite, in a Chromium that can reach no other host."""

import json
import re
import shutil

import openpyxl
import pytest
from classroom import Course
from playwright.sync_api import expect
from sampling import exhaustive
from test_browser import PANEL, cell_with
from walkthrough import LESSONS, cells_of, stored_text, tagged
from website import lite
from website.lite import RELEASE
from website.visiting import evaluate, serving

from coursework.display.sliders import STILL
from teaching.homework.setting.master import course_sets

IDLE = f"window.jupyterapp && {PANEL}?.sessionContext?.session?.kernel?.status === 'idle'"
EXECUTE = """async code => {
    const messages = [], future = window.kernel.requestExecute({code});
    future.onIOPub = m => messages.push({type: m.header.msg_type, ...m.content});
    await future.done;
    return messages;
}"""


def start_kernel(page, address):
    """Return a function that runs code, and gives back its text and its number of figures."""
    page.goto(f"{address}lite/lab/index.html")
    page.wait_for_function("window.jupyterapp")
    evaluate(
        page,
        """async () => {
            await jupyterapp.restored;
            window.kernel = await jupyterapp.serviceManager.kernels.startNew({name: "python"});
        }""",
    )

    def run(code):
        messages = evaluate(page, EXECUTE, code)
        faults = [m for m in messages if m["type"] == "error" or m.get("name") == "stderr"]
        assert faults == [], code
        text = "".join(m["text"] for m in messages if m["type"] == "stream")
        return text, sum("image/png" in m.get("data", {}) for m in messages)

    return run


# Two that must do without SciPy, and one that fetches it and fits a model
SAMPLE = ("00", "01", "10")
EACH_LESSON = [
    pytest.param(path, id=path.stem[:2])
    if path.stem[:2] in SAMPLE
    else exhaustive(path, path.stem[:2])
    for path in LESSONS
]


@pytest.mark.parametrize("lesson", EACH_LESSON)
def test_a_lesson_prints_its_stored_text_and_its_solutions_pass(page, address, lesson):
    run, cells = start_kernel(page, address), cells_of(lesson)
    run(f"import os; os.environ['{STILL}'] = '1'")
    for place, cell in enumerate(cells):
        if cell.cell_type == "code":
            assert run(cell.source) == (
                stored_text(cell),
                len(cell.metadata.get("alt", [])),
            )
        if tagged(cell, "exercise"):
            folded = next(c for c in cells[place:] if tagged(c, "solution")).source
            run(re.findall(r"```python\n(.*?)```", folded, re.DOTALL)[0])
            assert run(cell.source.splitlines()[-1])[0].startswith("Correct.")
    if lesson.stem[:2] in ("00", "01"):
        assert run("import sys; print('scipy' in sys.modules)")[0] == "False\n"


def test_an_old_copy_of_a_lesson_finds_its_checks(page, address):
    run = start_kernel(page, address)
    run("from coursework.practice import lesson01 as check")
    assert run("check.logistic_rate(...)")[0].startswith("Not attempted yet")
    run("from coursework.homework import form")
    assert run("form.numbers(msy=3)")[0] == "msy has the right form.\n"


def test_by_default_python_comes_from_another_host(
    page, pyodide, tmp_path, tmp_path_factory
):
    """A second server stands in for Pyodide's own."""
    lite.build(tmp_path / "lite", tmp_path_factory.mktemp("scratch"), pyodide={})
    settings = tmp_path / "lite/jupyter-lite.json"
    assert f"{RELEASE}pyodide.js" in settings.read_text() and not [
        *tmp_path.rglob("*.wasm")
    ]
    with serving(pyodide) as (other, _), serving(tmp_path) as (address, _):
        settings.write_text(settings.read_text().replace(RELEASE, other))
        run = start_kernel(page, address)
        code = "from coursework import *\nprint(len(load('flu')), len(equilibria(Logistic(1, 2))))"
        assert run(code)[0] == "14 2\n"


def command(page, name, **arguments):
    script = "([name, args]) => jupyterapp.commands.execute(name, args).then(() => 0)"
    evaluate(page, script, [name, arguments])


def open_from_its_page(page, address, lesson):
    page.goto(f"{address}notebooks/{lesson}.html")
    page.get_by_role("link", name="Run this lesson").click()
    page.wait_for_function(IDLE)


def answer(page, near, text):
    cell = cell_with(page, near)
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text(text)
    page.keyboard.press("Control+Enter")
    return cell


def upload(page, path):
    page.locator(".jp-FileBrowser-toolbar [data-jp-item-name=uploader]").wait_for()
    with page.expect_file_chooser() as chooser:
        page.locator(".jp-FileBrowser-toolbar [data-jp-item-name=uploader]").click()
    chooser.value.set_files(path)
    item = page.locator(".jp-DirListing-item").filter(has_text=path.name)
    item.wait_for()
    return item


def test_a_student_works_and_comes_back_to_a_new_version(browser, site, tmp_path):
    shutil.copytree(site, copy := tmp_path / "course")
    lesson, right = "00_start_here", "N + births * N - deaths * N"
    exercise = (
        "def next_year(N, births, deaths):\n    return {}\ncheck.next_year(next_year)"
    )
    with serving(copy) as (address, _), browser.new_context() as context:
        context.set_default_timeout(120_000)
        open_from_its_page(page := context.new_page(), address, lesson)
        page.wait_for_function("document.activeElement.closest('.jp-Notebook')")
        command(page, "notebook:run-all-cells")
        cell = cell_with(page, "cw.slider(")
        before = cell.locator("img").get_attribute("src")
        cell.locator(".noUi-handle").press("ArrowRight")
        expect(cell).to_contain_text("there are 134 animals")
        assert cell.locator("img").get_attribute("src") != before

        for formula, reply in [("N + births - deaths", "Not yet."), (right, "Correct.")]:
            expect(
                answer(page, "check.next_year", exercise.format(formula))
            ).to_contain_text(reply)
        page.wait_for_function(f"!{PANEL}.context.model.dirty", timeout=15_000)  # unasked
        page.reload()
        page.wait_for_function(IDLE)
        expect(cell_with(page, "check.next_year")).to_contain_text(right)
        page.close()

        served = copy / "lite/files/notebooks" / f"{lesson}.ipynb"
        served.write_bytes(served.read_bytes().replace(b"ninety years", b"nine decades"))
        open_from_its_page(page := context.new_page(), address, lesson)
        expect(cell_with(page, "check.next_year")).to_contain_text(right)
        with page.expect_download() as download:
            page.get_by_role("menuitem", name="File", exact=True).click()
            page.get_by_role("menuitem", name="Download", exact=True).click()
        assert right in download.value.path().read_text("utf-8")

        page.locator(".jp-DirListing-item").filter(has_text=lesson).click()
        page.keyboard.press("F2")
        page.keyboard.type("mine\n")
        page.wait_for_function(f"{PANEL}.context.path === 'notebooks/mine.ipynb'")
        page.locator(".jp-DirListing-item").filter(has_text=lesson).dblclick()
        page.wait_for_function(f"{PANEL}.model?.toString().includes('nine decades')")


def test_an_endless_loop_is_ended_as_lesson_00_says(page, address):
    open_from_its_page(page, address, "00_start_here")
    command(page, "notebook:run-all-cells")
    loop = "def next_year(N, births, deaths):\n    while N > 0: N += 1\ncheck.next_year(next_year)"
    expect(answer(page, "check.next_year", loop)).to_contain_text("still going round")
    answer(page, "check.next_year", "while True: pass")
    page.get_by_role("menuitem", name="Kernel").click()
    page.get_by_text("Restart Kernel…").click()
    page.locator(".jp-Dialog .jp-mod-accept").click()
    page.wait_for_function(IDLE)
    expect(answer(page, "while True", "print(6 * 7)")).to_contain_text("42")


def test_a_file_is_uploaded_for_lesson_15(page, address, tmp_path):
    book = openpyxl.Workbook()
    for row in [("year", "Voles"), (2001, 5), (2002, 8), (2003, 13)]:
        book.active.append(row)
    book.save(tmp_path / "mine.xlsx")
    for name, encoding in [("mine.csv", "utf-8-sig"), ("old.csv", "cp1252")]:
        (tmp_path / name).write_text("Année;Lièvres\n2001;1,5\n2002;2,5\n", encoding)
    open_from_its_page(page, address, "15_your_own_data")
    for name in ["mine.xlsx", "mine.csv", "old.csv"]:
        upload(page, tmp_path / name)
    code = "import coursework as cw\nfor name in 'mine.xlsx', 'mine.csv', 'old.csv':\n"
    code += "    print(cw.read_counts(name).sum().to_dict())"
    cell = answer(page, "the line to change", code)
    expect(cell).to_contain_text("{'Voles': 26.0}")
    expect(cell).to_contain_text("{'Lièvres': 4.0}")
    expect(cell).to_contain_text("has lost a letter")


def test_homework_is_done_there_and_graded_here(page, address, tmp_path):
    course = Course(tmp_path, ["007"], course_sets()["fisheries"])
    assert course.release("--one-file") == 0
    course.solved("", course.shared("007")).save(path := tmp_path / "fisheries.ipynb")
    open_from_its_page(page, address, "00_start_here")
    upload(page, path).dblclick()
    page.wait_for_function(f"{PANEL}.context.path.endsWith('fisheries.ipynb') && {IDLE}")
    command(page, "notebook:run-all-cells")
    command(page, "docmanager:save")
    with page.expect_download() as download:
        command(page, "docmanager:download")
    download.value.save_as(course.inbox / "007.ipynb")
    cells = json.loads((course.inbox / "007.ipynb").read_bytes())["cells"]
    said = json.dumps([cell.get("outputs") for cell in cells])
    assert "years_effort has the right form" in said and not re.search(
        "Not ready|traceback", said
    )
    assert course.grade() == 0
    assert (course.grades()["007"]["automatic"], course.grades()["007"]["notes"]) == (
        "30",
        "",
    )
