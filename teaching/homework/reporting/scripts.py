"""A student's script: their work, what it did, and the mark for each part."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from ..collecting.matching import Entry
from ..files import digest
from ..running.plan import Step, Work, written_answer
from ..running.runner import Result
from ..setting.master import Master, Numbers, Part
from .elsewhere import elsewhere, own_words
from .marks import Adjustment, HandMark, MarkSheet
from .showing import Shown, is_prose, show_cell, show_files

_CHANGED = "The answer to {} has changed since it was marked."
BY_HAND = "by hand"
"""The status of work that is not a notebook, such as a PDF, so that a person marks it all."""


@dataclass(frozen=True)
class Score:
    part: Part
    mark: float | None  # None until it has been marked by hand
    message: str = ""
    comment: str = ""
    letter: str = ""  # as on the sheet, such as "(b)"
    automatic: float | None = None  # what it gets if no person gives a mark
    fingerprint: str = ""  # of the answer
    warning: str = ""  # why the marker should look again
    elsewhere: list[Shown] = field(default_factory=list)  # other work that may answer it


@dataclass
class Script:
    entry: Entry
    stem: str
    numbers: Numbers = field(default_factory=dict)
    work: Work = field(default_factory=Work)
    steps: list[Step] = field(default_factory=list)  # for work by hand, the model answers
    result: Result = field(default_factory=Result)
    scores: dict[str, Score] = field(default_factory=dict)
    adjustment: Adjustment = Adjustment()
    out_of: float = 0
    late: str = ""

    def subtotal(self, by_hand: bool) -> float | None:
        """Add up one kind of mark, unless some of them are still to come."""
        marks = [s.mark for s in self.scores.values() if s.part.by_hand == by_hand]
        if not self.scores or None in marks:
            return None
        return sum(mark or 0 for mark in marks)

    @property
    def earned(self) -> float | None:
        automatic, written = self.subtotal(False), self.subtotal(True)
        return None if automatic is None or written is None else automatic + written

    @property
    def total(self) -> float | None:
        """The marks earned, adjusted. With nothing to mark, an adjustment starts from 0."""
        earned = 0 if self.adjustment.text and not self.scores else self.earned
        if earned is None or self.adjustment.excused:
            return None
        return self.adjustment.applied(earned, self.out_of)

    @property
    def left(self) -> int:
        """How many answers a person has still to mark, or to confirm."""
        scores = [] if self.adjustment.excused else self.scores.values()
        return sum(score.mark is None or bool(score.warning) for score in scores)

    @property
    def status(self) -> str:
        return "excused" if self.adjustment.excused else self.entry.status

    @property
    def handed_in(self) -> str:
        """The time, if the download records it."""
        files = filter(None, [self.entry.submission, *self.entry.beside])
        times = [file.upload.when for file in files if file.upload and file.upload.when]
        return f"{max(times):%Y-%m-%d %H:%M}" if times else ""

    @cached_property
    def files(self) -> list[Shown]:
        return show_files(self.entry.beside)

    def shown(self, parts: list[Part]) -> list[Shown]:
        """The student's own cells among these parts, each with what it showed."""
        outputs = {
            (step.key, step.source): self.result.cells.get(str(number), {})
            for number, step in enumerate(self.steps)
            if step.kind == "student"
        }
        return [
            show_cell(cell, outputs.get((part.key, cell.source), {}))
            for part in parts
            for cell in self.work.cells(part.key)
        ]

    def to_mark(self, master: Master, part: Part) -> list[Shown]:
        """The cells of a written answer, or those that lead up to a test."""
        place = master.parts.index(part)
        if part.by_hand:
            return self.shown(master.parts[place - 1 : place + 1])
        answers = [n for n, p in enumerate(master.parts[:place]) if p.role == "answer"]
        return self.shown(master.parts[max(answers, default=place) : place + 1])

    def _reassigned(self, master: Master, part: Part) -> str:
        """Point out a likely cause of a failed test: a parameter's name used for another."""
        earlier = master.parts[: master.parts.index(part)]
        earlier = [p for p in earlier if p.role != "parameters"]
        code = "\n".join(cell["source"] for cell in self.shown(earlier) if cell["is_code"])
        names = [name for name in self.numbers if re.search(rf"(?m)^{name} *=[^=]", code)]
        note = f" Note that your code gives {', '.join(names)} a new value."
        return note if names else ""

    def _tested(self, master: Master, part: Part) -> tuple[float, str]:
        test = self.result.tests[part.key]
        if test["mark"]:
            return test["mark"], test["message"]
        if not self.shown(master.section(part)) and not self.result.values[part.key]:
            return 0, "Not attempted."
        return 0, test["message"] + self._reassigned(master, part)

    def _in_words(self, master: Master, part: Part, issued: str, unread: bool) -> bool:
        """Might a value that is missing from the code have been given some other way?"""
        cells = self.to_mark(master, part)
        words = any(not s["is_code"] or own_words(s["source"], issued) for s in cells)
        failed = any(shown.get("errors") for shown in cells)
        blank = "has no value yet" in self.result.tests[part.key]["message"]
        return blank and not failed and (words or unread)

    def _fingerprints(self, master: Master, part: Part, others: list[Shown]) -> list[str]:
        """Fingerprint an answer; and again without the `others`, as format 1 allows."""
        cells = written_answer(master, self.work, part) if part.by_hand else []
        answer = [text for cell in cells for text in (cell.source, *cell.pictures)]
        drawn = [
            c for c in self.shown(master.section(part)) if part.is_code and c.get("figures")
        ]
        near = self.to_mark(master, part) or drawn
        answer = answer or [shown["cell"].source for shown in near]
        more = [shown["cell"].source for shown in others]
        more += [digest(file.data) for file in self.entry.beside if is_prose(file)]
        # A letter keeps it text in a spreadsheet.
        return ["v" + digest(texts)[:8] for texts in ([answer, more], answer)]

    def score(self, master: Master, sheet: MarkSheet, issued: str = "") -> None:
        """Fill in the scores. A mark on the sheet overrides any other."""
        issued += "".join(part.source for part in master.parts)
        issued += master.parameter_cell("", self.numbers)
        cells = [(part, shown) for part in master.parts for shown in self.shown([part])]
        changed: list[str] = []
        for part in master.graded:
            others = (
                elsewhere(master, self.work, cells, part, issued) if part.by_hand else []
            )
            prints = self._fingerprints(master, part, others)
            automatic: float | None = None
            message, unread = "Still to be marked.", any(map(is_prose, self.entry.beside))
            if part.by_hand or self.entry.status == BY_HAND:
                sheet.offer(self.stem, part.key, part.points, prints[0])
                unread |= part.role == "task" or self.entry.status == BY_HAND
                if not (unread or others or self.to_mark(master, part)):
                    automatic, message = 0, "Not attempted."
            else:
                automatic, message = self._tested(master, part)
                if not automatic and self._in_words(master, part, issued, unread):
                    sheet.offer(self.stem, part.key, part.points, prints[0])
                    automatic, message = (
                        None,
                        "No value is given in code. Still to be marked.",
                    )
            hand, warning = sheet.get(self.stem, part.key), ""
            stale = hand.mark is not None and hand.fingerprint not in ("", *prints)
            if hand.mark is not None and not stale:  # a row typed by hand has none yet
                sheet.put(self.stem, part.key, fingerprint=prints[0])
            if stale and automatic == part.points:
                hand = HandMark(None, "", "")  # part marks, for an answer since put right
            elif hand.mark is not None:
                tested = automatic is not None and not part.by_hand
                message = f"{message} Marked by hand.".strip() if tested else ""
                warning = _CHANGED.format(part.key) * stale
                changed += [part.key] * stale
            if hand.disputed:
                warning = f"Another marker gave {part.key} {hand.disputed.rstrip('.')}."
                self.entry.notes.append(warning)
            mark = automatic if hand.mark is None else hand.mark
            self.scores[part.key] = Score(
                part,
                mark,
                message,
                hand.comment,
                master.letter(part),
                automatic,
                prints[0],
                warning,
                others,
            )
        self.entry.notes += [_CHANGED.format(", ".join(changed))] * bool(changed)
