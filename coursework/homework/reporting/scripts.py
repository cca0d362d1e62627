"""A student's script: their work, what it did, and the mark for each part."""

import re
from dataclasses import dataclass, field
from typing import Any

from ..collecting.inbox import Cell
from ..collecting.matching import Entry
from ..files import digest
from ..running.plan import Step, Work, written_answer
from ..running.runner import Result
from ..setting.master import Master, Numbers, Part
from .marks import MarkSheet


@dataclass(frozen=True)
class Score:
    part: Part
    mark: float | None  # None until it has been marked by hand
    message: str = ""
    comment: str = ""
    letter: str = ""  # as on the sheet, such as "(b)"


@dataclass
class Script:
    entry: Entry
    stem: str
    numbers: Numbers = field(default_factory=dict)
    work: Work = field(default_factory=Work)
    steps: list[Step] = field(default_factory=list)
    result: Result = field(default_factory=Result)
    scores: dict[str, Score] = field(default_factory=dict)

    def subtotal(self, by_hand: bool) -> float | None:
        """Add up one kind of mark, unless some of them are still to come."""
        marks = [s.mark for s in self.scores.values() if s.part.by_hand == by_hand]
        if not self.scores or None in marks:
            return None
        return sum(mark or 0 for mark in marks)

    @property
    def total(self) -> float | None:
        automatic, written = self.subtotal(False), self.subtotal(True)
        return None if automatic is None or written is None else automatic + written

    def shown(self, parts: list[Part]) -> list[dict[str, Any]]:
        """The student's own cells among these parts, each with what it showed."""
        outputs = {
            (step.key, step.source): self.result.cells.get(str(number), {})
            for number, step in enumerate(self.steps)
            if step.kind == "student"
        }
        return [
            {"is_code": cell.is_code, "source": cell.source, "pictures": cell.pictures}
            | outputs.get((part.key, cell.source), {})
            for part in parts
            for cell in self.work.cells(part.key)
        ]

    def to_mark(self, master: Master, part: Part) -> list[dict[str, Any]]:
        """The cells of a written answer or, if a figure is missing, any drawn nearby."""
        before = master.parts[master.parts.index(part) - 1]
        cells = self.shown([before, part])
        if cells or not part.is_code:
            return cells
        return [cell for cell in self.shown(master.section(part)) if cell.get("figures")]

    def _reassigned(self, master: Master, part: Part) -> str:
        """Point out a likely cause of a failed test: a parameter's name used for another."""
        earlier = master.parts[: master.parts.index(part)]
        earlier = [p for p in earlier if p.role != "parameters"]
        code = "\n".join(cell["source"] for cell in self.shown(earlier) if cell["is_code"])
        names = [name for name in self.numbers if re.search(rf"(?m)^{name} *=[^=]", code)]
        note = f" Note that your code gives {', '.join(names)} a new value."
        return note if names else ""

    def score(self, master: Master, sheet: MarkSheet) -> None:
        """Fill in the scores. A mark on the sheet overrides any other."""
        for part in master.graded:
            hand = sheet.get(self.stem, part.key)
            if part.by_hand:
                mark, message = self._written(master, part, sheet)
            else:
                test = self.result.tests[part.key]
                mark, message = test["mark"], test["message"]
                if not mark and not self.shown(master.section(part)):
                    message = "Not attempted."
                elif not mark:
                    message += self._reassigned(master, part)
            if hand.mark is not None:
                mark = hand.mark
                message = "" if part.by_hand else f"{message} Marked by hand.".strip()
            self.scores[part.key] = Score(
                part, mark, message, hand.comment, master.letter(part)
            )

    def _written(
        self, master: Master, part: Part, sheet: MarkSheet
    ) -> tuple[float | None, str]:
        cells = written_answer(master, self.work, part)
        answer = [text for cell in cells for text in (cell.source, *cell.pictures)]
        answer = answer or [cell["source"] for cell in self.to_mark(master, part)]
        fingerprint = "v" + digest(answer)[:8]  # a letter keeps it text in a spreadsheet
        sheet.offer(self.stem, part.key, part.points, fingerprint)
        hand = sheet.get(self.stem, part.key)
        if hand.mark is not None and hand.fingerprint not in ("", fingerprint):
            self.entry.notes.append(
                f"The answer to {part.key} has changed since it was marked."
            )
        # Prose that has strayed from its question may be this answer, so a person must look.
        if answer or part.role == "task" or self.stray_prose(master):
            return None, "Still to be marked."
        return 0, "Not attempted."

    def stray_prose(self, master: Master) -> list[Cell]:
        """Text that the student has added away from any written question."""
        written = (written_answer(master, self.work, p) for p in master.graded if p.by_hand)
        placed = [cell for answer in written for cell in answer]
        cells = (cell for part in master.parts for cell in self.work.cells(part.key))
        return [cell for cell in cells if not cell.is_code and cell not in placed]
