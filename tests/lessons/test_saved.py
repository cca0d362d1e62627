"""What is stored in the notebook files, and in the pages that they link to."""

import json
import re

import pytest
from walkthrough import LESSONS, ROOT, cells_of, tagged

each_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem[:2])


@each_lesson
def test_saved_from_one_clean_run(lesson):
    code = [cell for cell in cells_of(lesson) if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for output in (output for cell in code for output in cell.outputs):
        assert output.output_type != "error" and output.get("name") != "stderr"
        assert not any("widget" in kind for kind in output.get("data", {}))


@each_lesson
def test_nothing_is_hidden_from_nbval_or_tied_to_a_folder(lesson):
    text = json.dumps([[cell.source, cell.metadata] for cell in cells_of(lesson)])
    assert not re.search(r"(?i)nbval|raises-exception|sys\.path|chdir|read_csv", text)


@each_lesson
def test_every_exercise_has_a_folded_hint_and_solution(lesson):
    cells = cells_of(lesson)
    folds = [cell.source for cell in cells if tagged(cell, "solution")]
    assert len(folds) == sum(tagged(cell, "exercise") for cell in cells)
    for fold in folds:
        assert re.findall(r"<details>\s*<summary>(\w+)", fold) == ["Hint", "Solution"]


def prose(lesson):
    return "\n\n".join(c.source for c in cells_of(lesson) if c.cell_type == "markdown")


@pytest.mark.parametrize("lesson", LESSONS[2:], ids=lambda path: path.stem[:2])
def test_the_student_makes_one_model(lesson):
    assert (
        len(re.findall(r"Exercise \d · Your model: .*(?<!optional\))\n", prose(lesson)))
        == 1
    )


@each_lesson
def test_there_is_more_to_read_and_every_citation_is_in_the_bibliography(lesson):
    text = prose(lesson)
    (items,) = re.findall(r"To read next.*\n\n((?:- .*\n?)+)", text)
    assert 2 <= len(items.splitlines()) <= 4
    rows = (ROOT / "docs" / "bibliography.md").read_text(encoding="utf-8").splitlines()
    cited = re.findall(r"([A-Z]\w+)(?: and others)?(?: \(|, )((?:18|19|20)\d\d)\)", text)
    assert len(cited) >= 2
    for name, year in cited:
        assert any(name in row and f"({year}" in row for row in rows), (name, year)


@pytest.mark.parametrize(
    "page", [*LESSONS, *ROOT.glob("*.md"), *ROOT.glob("d*/*.md")], ids=lambda p: p.name
)
def test_links_resolve(page):
    if page.suffix == ".md":
        text = page.read_text(encoding="utf-8")
    else:
        text = "\n".join(c.source for c in cells_of(page) if c.cell_type == "markdown")
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@each_lesson
def test_every_figure_is_described(lesson):
    for cell in cells_of(lesson):
        figures = [o for o in cell.get("outputs", []) if "image/png" in o.get("data", {})]
        descriptions = cell.metadata.get("alt", [])
        assert len(descriptions) == len(figures), cell.source
        descriptions += re.findall(r"!\[(.*?)\]\(", cell.source)
        assert all(len(text.split()) >= 8 and text.endswith(".") for text in descriptions)
