"""Lay a student's cells, in whatever state they arrive, along the master."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal

from ..collecting.inbox import Cell
from ..setting.master import PARAMETERS, Master, Part, names_in

MOST_COPIES = 3
"""Of a duplicated answer, how many copies are marked: the earliest, and the last.

More would reward guessing.
"""

# The name that a line begins to define: `msy = ...`, `def rate(N):` or `class Fishery:`.
_DEFINED_NAME = re.compile(r"^(?:def |class )?(\w+) *[=(:]", re.MULTILINE)


@dataclass(frozen=True)
class Step:
    """A cell to run, of one of these kinds.

    file
        Not run, but put in the working folder: `key` is its path, and `source` is base 64.
    trusted
        The master's set-up, or the numbers on record. It runs in the tests' namespace.
    given
        A cell that the student was given to run. It runs in the student's namespace.
    skeleton
        An answer cell left as it was issued. It is passed over if the student has defined
        one of its `names` somewhere else.
    student
        A cell that the student wrote or edited.
    test
        It runs in the tests' namespace, with the student's values of `names` copied in.

    Stored results are filed under a digest of these fields, names and all.
    """

    kind: Literal["file", "trusted", "given", "skeleton", "student", "test"]
    key: str  # the part of the master that it belongs to, or follows
    source: str
    names: tuple[str, ...] = ()
    points: float = 0


@dataclass
class Work:
    """What a student wrote, by the part of the master that it is in or follows."""

    inside: dict[str, list[Cell]] = field(default_factory=lambda: defaultdict(list))
    after: dict[str, list[Cell]] = field(default_factory=lambda: defaultdict(list))

    def cells(self, key: str) -> list[Cell]:
        return self.inside[key] + self.after[key]


def align(master: Master, issued: dict[str, str], cells: list[Cell]) -> Work:
    """Find the part of the master that each of a student's cells is in, or follows.

    `issued` is the text that the student was given for each part, by its key. A cell is
    known by its nbgrader id, or else by having that text, or else by its Jupyter id. Any
    other cell was added by the student. An empty cell is passed over.

    A cell that is as it was issued is not their work. The exception is one whose nbgrader id
    shows that it is marked by hand, and which was saved with a figure.
    """
    work = Work()
    by_hand = {part.key for part in master.graded if part.by_hand}
    keys_by_text = defaultdict(list)
    for issued_key, source in issued.items():
        keys_by_text[source.strip()].append(issued_key)

    key = master.parts[0].key  # the part that we have reached
    for cell in cells:
        text = cell.source.strip()
        if not text and not cell.saved_figures:
            continue
        if cell.grade_id in issued:
            key = cell.grade_id
            edited = text != issued[key].strip()
            # A figure can be the answer, even if the code that drew it has since gone.
            has_figure = key in by_hand and cell.saved_figures
            # A duplicated answer is kept, so that the best copy can count. Only an exact
            # repeat, with the same text and ids, has nothing to add.
            is_repeat = cell in work.inside[key]
            if (edited or has_figure) and not is_repeat:
                work.inside[key].append(cell)
        elif text in keys_by_text:
            if len(keys_by_text[text]) == 1:  # text that parts share says nothing of where
                key = keys_by_text[text][0]
        elif cell.id in issued:
            # A part with no nbgrader id has its Jupyter id for a key. The text matched
            # nothing above, so the student has edited it.
            key = cell.id
            work.inside[key].append(cell)
        else:
            work.after[key].append(cell)
    return work


def written_answer(master: Master, work: Work, part: Part) -> list[Cell]:
    """An answer to be marked by hand, with anything typed just above or below it."""
    before = master.parts[master.parts.index(part) - 1]
    above = work.cells(before.key) if before.role == "text" else work.after[before.key]
    return above + work.cells(part.key)


def _test_steps(master: Master) -> dict[str, Step]:
    """Make each test's step, by key, with the names that it takes from the student.

    Those are the names that it reads and that the cells above it define. The set-up's
    names and the parameters are never taken, so a student cannot change them for a test.
    """
    trusted_names = set(master.parameter_names())
    student_names: set[str] = set()
    tests = {}
    for part in master.parts:
        if not part.is_code or part.role == "parameters":
            continue
        bound, read = names_in(part.source)
        if part.role == "set-up":
            trusted_names |= bound
        elif part.role == "test":
            names = tuple(sorted(read & student_names))
            tests[part.key] = Step("test", part.key, part.source, names, part.points)
            student_names -= bound  # later tests get this test's values of these
        else:
            student_names |= bound - trusted_names
    return tests


def _student_steps(
    master: Master, part: Part, issued_source: str, work: Work, tests: dict[str, Step]
) -> list[Step]:
    """List what the student has inside a part, or its skeleton if they left it alone.

    Where an answer was duplicated, its tests are run after the earliest copies too. The
    last copy is marked by those same tests in their own place.
    """
    # An answer turned into Markdown by a stray key press is still an answer.
    copies = [c for c in work.inside[part.key] if c.is_code or part.role == "answer"]
    if not copies and part.is_code and part.role in ("answer", "written"):
        names = tuple(_DEFINED_NAME.findall(issued_source))
        return [Step("skeleton", part.key, issued_source, names)]

    plan = []
    for count, cell in enumerate(copies, start=1):
        plan.append(Step("student", part.key, cell.source))
        is_last = count == len(copies)
        if part.role == "answer" and not is_last and count < MOST_COPIES:
            plan += [tests[test.key] for test in master.tests_after(part)]
    return plan


def steps(master: Master, issued: dict[str, str], work: Work, own: str) -> list[Step]:
    """List what to run, in the master's order.

    `issued` is the text that the student was given for each part, and `own` is the
    parameter cell that the tests go by.
    """
    tests = _test_steps(master)
    plan = [Step("trusted", p.key, p.source) for p in master.parts if p.role == "set-up"]
    plan.append(Step("trusted", PARAMETERS, own))
    for part in master.parts:
        key, source = part.key, issued[part.key]
        if part.role in ("set-up", "given"):
            plan.append(Step("given", key, source))
        plan += _student_steps(master, part, source, work, tests)
        if part.role == "parameters":  # after the student's version, to undo their edits
            plan.append(Step("given", key, source))
        elif part.role == "test":
            plan.append(tests[key])
        plan += [Step("student", key, c.source) for c in work.after[key] if c.is_code]
    return plan
