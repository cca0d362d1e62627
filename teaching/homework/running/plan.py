"""Lay a student's cells, in whatever state they arrive, along the master."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal

from ..collecting.inbox import Cell
from ..setting.master import Master, Part, names_in

MOST_COPIES = 3
"""Of a duplicated answer, how many copies are marked: the earliest, and the last.

More would reward guessing.
"""


@dataclass(frozen=True)
class Step:
    """A cell to run.

    "trusted" steps and tests run in a namespace of their own, into which a test copies
    the student's values of `names`. A "skeleton" is an answer cell left as it was issued,
    and is passed over if the student has defined one of its `names` somewhere else.
    A "file" is put in the working folder: `key` is its path, and `source` is base 64.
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
    """Know each cell by its nbgrader id or, failing that, by being as it was `issued`."""
    work, key = Work(), master.parts[0].key
    by_hand = {part.key for part in master.graded if part.by_hand}
    keys_of = defaultdict(list)
    for name, source in issued.items():
        keys_of[source.strip()].append(name)
    for cell in (cell for cell in cells if cell.source.strip() or cell.saved_figures):
        same = keys_of.get(cell.source.strip())
        if cell.grade_id in issued:
            key = cell.grade_id
            drawn = cell.saved_figures and key in by_hand  # by code that has since gone
            if (key not in (same or ()) or drawn) and cell not in work.inside[key]:
                work.inside[key].append(cell)
        elif same:
            key = same[0] if len(same) == 1 else key
        elif cell.id in issued:
            key = cell.id
            work.inside[key].append(cell)
        else:
            work.after[key].append(cell)
    return work


def written_answer(master: Master, work: Work, part: Part) -> list[Cell]:
    """An answer to be marked by hand, with anything typed just above or below it."""
    before = master.parts[master.parts.index(part) - 1]
    near = work.cells(before.key) if before.role == "text" else work.after[before.key]
    return near + work.cells(part.key)


def _tests(master: Master) -> dict[str, Step]:
    """Work out which of the student's names each test needs."""
    ours, theirs, tests = set(master.parameter_names()), set[str](), {}
    for part in (part for part in master.parts if part.is_code):
        bound, read = names_in(part.source)
        if part.role == "set-up":
            ours |= bound
        elif part.role == "test":
            names = tuple(sorted(read & theirs))
            tests[part.key] = Step("test", part.key, part.source, names, part.points)
            theirs -= bound
        elif part.role != "parameters":
            theirs |= bound - ours
    return tests


def _stub_names(source: str) -> tuple[str, ...]:
    return tuple(re.findall(r"(?m)^(?:def |class )?(\w+) *[=(:]", source))


def steps(master: Master, issued: dict[str, str], work: Work, own: str) -> list[Step]:
    """List what to run. `own` is the parameter cell that the tests go by."""
    tests = _tests(master)
    plan = [Step("trusted", p.key, p.source) for p in master.parts if p.role == "set-up"]
    plan.append(Step("trusted", "parameters", own))
    for part in master.parts:
        key, source = part.key, issued[part.key]
        # An answer turned into Markdown by a stray key press is still an answer.
        copies = [c for c in work.inside[key] if c.is_code or part.role == "answer"]
        if part.role in ("set-up", "given"):
            plan.append(Step("given", key, source))
        elif part.role in ("answer", "written") and part.is_code and not copies:
            plan.append(Step("skeleton", key, source, _stub_names(source)))
        for count, cell in enumerate(copies, start=1):
            plan.append(Step("student", key, cell.source))
            if part.role == "answer" and count < min(len(copies), MOST_COPIES):
                plan += [tests[test.key] for test in master.tests_after(part)]
        if part.role == "parameters":
            plan.append(Step("given", key, source))
        elif part.role == "test":
            plan.append(tests[key])
        plan += [Step("student", key, c.source) for c in work.after[key] if c.is_code]
    return plan
