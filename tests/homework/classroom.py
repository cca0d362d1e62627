"""A small master, and a class of placeholder students to set it to."""

import ast
import csv
import json
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from teaching.cli import main
from teaching.homework.files import save_json
from teaching.homework.setting.master import Master


def graded(key, source, *, new=new_code_cell, solution=False, points=None):
    fields = {"grade_id": key, "schema_version": 3, "task": False, "locked": not solution}
    fields |= {"solution": solution, "grade": points is not None}
    if points is not None:
        fields["points"] = points
    return new(source, metadata={"nbgrader": fields})


def question(key, points, solution, visible, hidden):
    return [
        new_markdown_cell(f"## Find {key}"),
        graded(
            f"{key}_answer",
            f"### BEGIN SOLUTION\n{solution}\n### END SOLUTION",
            solution=True,
        ),
        graded(
            key,
            f"{visible}\n### BEGIN HIDDEN TESTS\n{hidden}  # HIDDEN\n### END HIDDEN TESTS",
            points=points,
        ),
    ]


def write_master(path):
    """Three tests, worth 1, 2 and 4 so that a total says which passed, and 8 by hand."""
    cells = [
        new_markdown_cell("# A small set"),
        graded("set_up", "from teaching.homework import draw, expect, form"),
        graded(
            "parameters",
            'r = draw("r", 0.1, 9, 0.001)  # per year\nK = draw("K", 100, 900_000)',
        ),
        *question(
            "half", 1, "half = K / 2", "form.numbers(half=half)",
            'expect.close("half", half, 0.5 * K, rel=1e-6)',
        ),
        *question(
            "msy", 2, "msy = r * K / 4", "form.numbers(msy=msy)",
            'expect.close("msy", msy, K * r / 4, rel=1e-6, slips=[(r * K, "Divide.")])',
        ),
        *question(
            "rate", 4, "def rate(N):\n    return r * N * (1 - N / K)",
            "form.returns(rate=lambda: rate(1))",
            'expect.close("rate", rate(77), 77 * r - 77**2 * r / K, rel=1e-6)',
        ),
        new_markdown_cell("## Why?"),
        graded("why", "GUIDE: 8 for a reason.", new=new_markdown_cell, solution=True, points=8),
    ]  # fmt: skip
    nbformat.write(new_notebook(cells=cells), path)
    return path


class Paper:
    """A released notebook, open for editing."""

    def __init__(self, path):
        self.name = path.name
        self.notebook = json.loads(path.read_bytes())
        self.cells = self.notebook["cells"]

    def index(self, key):
        keys = [c["metadata"].get("nbgrader", {}).get("grade_id") for c in self.cells]
        return keys.index(key)

    def __getitem__(self, key):
        return self.cells[self.index(key)]["source"]

    def __setitem__(self, key, source):
        self.cells[self.index(key)]["source"] = source

    def replace(self, key, old, new):
        assert old in self[key]
        self[key] = self[key].replace(old, new)

    def insert(self, before, source, new=new_code_cell):
        self.cells.insert(self.index(before), new(source))

    def numbers(self):
        lines = ast.parse(self["parameters"]).body
        return {line.targets[0].id: ast.literal_eval(line.value) for line in lines}

    def save(self, path):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(self.notebook), encoding="utf-8")


class Course:
    """An instructor's folder. Its secret is fixed, so every run draws the same numbers."""

    def __init__(self, folder, ids, master=None):
        self.folder = folder
        self.master = Master(master or write_master(folder / "small.ipynb"))
        self.roster, self.private = folder / "class.csv", folder / "coursework-private"
        self.released, self.inbox, self.out = (folder / n for n in ("set", "in", "marked"))
        self.enrol([(id_, "") for id_ in ids])
        save_json(self.private / "secret.json", {"secret": "for the tests"})

    def enrol(self, students):
        with self.roster.open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows([("id", "name"), *students])

    def arguments(self, command, *more):
        places = [self.inbox] if command == "grade" else []
        places += ["--roster", self.roster, "--out", self.out if places else self.released]
        return list(map(str, [command, self.master.path, *places, *more]))

    def release(self, *more):
        return main(self.arguments("release", *more))

    def grade(self, *more):
        return main(self.arguments("grade", *more))

    def blank(self, id_):
        return Paper(self.released / f"{self.master.name}_{id_}.ipynb")

    def shared(self, typed):
        """The class's one notebook, with an id typed in."""
        paper = Paper(self.released / f"{self.master.name}.ipynb")
        paper.replace("parameters", 'student_id = ""', f'student_id = "{typed}"')
        return paper

    def solved(self, id_, paper=None):
        paper = paper or self.blank(id_)
        for part in self.master.parts:
            if part.role == "answer":
                paper[part.key] = part.source
        return paper

    def hand_in(self, paper, name=None):
        paper.save(self.inbox / (name or paper.name))

    def table(self, name="grades.csv"):
        with (self.out / name).open(encoding="utf-8-sig", newline="") as stream:
            return list(csv.DictReader(stream))

    def grades(self):
        return {row["id"]: row for row in self.table()}

    def feedback(self, id_):
        return (self.out / "feedback" / f"{self.master.name}_{id_}.html").read_text("utf-8")


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}
