"""What a student does, in real JupyterLab."""

import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

pytestmark = pytest.mark.xdist_group("lab")
expect.set_options(timeout=120_000)
PANEL = "window.jupyterapp.shell.currentWidget"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("course")


@pytest.fixture(scope="module")
def lab(serve, folder):
    with serve(sys.executable, "-m", "coursework", "start", folder) as address:
        yield address


def open_lesson(page, lab, name):
    url, token = lab
    page.goto(f"{url}doc/workspaces/{name}/tree/notebooks/{name}.ipynb?token={token}")
    page.wait_for_function(
        f"window.jupyterapp && {PANEL}?.sessionContext?.session?.kernel?.status === 'idle'"
    )


def run_lesson(page, lab, name):
    """Open a lesson, wipe its saved outputs, and run it from the top."""
    open_lesson(page, lab, name)
    for command in ["notebook:clear-all-cell-outputs", "notebook:run-all-cells"]:
        page.evaluate(
            "name => window.jupyterapp.commands.execute(name).then(() => 0)", command
        )
    cells = page.evaluate(f"{PANEL}.model.toJSON().cells")
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell["outputs"]]
    assert [o for o in outputs if "traceback" in o or o.get("name") == "stderr"] == []


def cell_with(page, text):
    """Scroll to the first cell whose source holds `text`. Lab draws only those in view."""
    page.evaluate(
        f"""async text => {{
            const book = {PANEL}.content;
            const i = book.widgets.findIndex(c => c.model.sharedModel.source.includes(text));
            book.activeCellIndex = i;
            await book.scrollToItem(i, "start");
        }}""",
        text,
    )
    return page.locator(".jp-Cell.jp-mod-active")


def move_the_first_slider(page):
    slider = cell_with(page, "cw.slider(")
    expect(slider).to_contain_text("After ten years there are 122 animals.")
    before = slider.locator("img").get_attribute("src")
    slider.locator(".noUi-handle").press("ArrowRight")
    expect(slider).to_contain_text("After ten years there are 134 animals.")
    expect(slider.locator("img")).to_have_count(1)
    expect(slider.locator("img")).not_to_have_attribute("src", before)


def test_slider_exercise_and_hint(page, lab):
    run_lesson(page, lab, "00_start_here")
    move_the_first_slider(page)

    exercise = cell_with(page, "check.next_year(")
    expect(exercise.locator(".jp-OutputArea")).to_contain_text("Not attempted yet")
    for formula, verdict in [
        ("N + births - deaths", "Not yet."),
        ("N * (1 + births - deaths)", "Correct."),
    ]:
        exercise.locator(".cm-line", has_text="return").click()
        page.keyboard.press("End")
        page.keyboard.press("Shift+Home")
        page.keyboard.insert_text(f"return {formula}")
        page.keyboard.press("Control+Enter")
        expect(exercise.locator(".jp-OutputArea")).to_contain_text(verdict)

    hint, solution = cell_with(page, "<summary>Hint").locator("details").all()
    expect(hint.locator("p")).to_be_hidden()
    hint.locator("summary").click()
    expect(hint.locator("p")).to_be_visible()
    expect(solution.locator("pre")).to_be_hidden()


@pytest.mark.parametrize("backend", ["widget", "notebook"])
def test_a_slider_survives_another_backend(page, lab, folder, backend):
    lesson = nbformat.read(folder / "notebooks" / "00_start_here.ipynb", 4)
    lesson.cells.insert(0, new_code_cell(f"%matplotlib {backend}"))
    # The student's choice, and the figure that they had open, are as they were.
    unchanged = 'assert "inline" not in plt.get_backend() and len(plt.gca().lines) == 2'
    lesson.cells.append(new_code_cell(unchanged))
    nbformat.write(lesson, folder / "notebooks" / f"{backend}.ipynb")
    run_lesson(page, lab, backend)
    move_the_first_slider(page)


def test_students_see_nothing_of_nbgrader(page, lab):
    open_lesson(page, lab, "01_growth_and_euler")
    expect(page.get_by_role("menuitem", name="Kernel")).to_be_visible()
    expect(page.get_by_text("Nbgrader")).to_have_count(0)
    expect(page.get_by_text("Validate", exact=True)).to_have_count(0)


def test_mathematics_is_typeset_and_the_animation_plays(page, lab):
    run_lesson(page, lab, "12_squirrelpox_on_a_grid")
    expect(
        cell_with(page, "## A landscape of woods").locator("mjx-container").first
    ).to_be_visible()

    film, seen = cell_with(page, "cw.animate_grid(").locator(".jp-OutputArea img"), set()
    for _ in range(60):
        seen.add(film.screenshot())
        if len(seen) == 5:
            break
        page.wait_for_timeout(200)
    assert len(seen) == 5
