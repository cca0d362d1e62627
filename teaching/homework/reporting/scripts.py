"""A student's script: their work, what it did, and the mark for each part."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..collecting.choosing import Entry
from ..files import digest
from ..running.plan import Step, Work, written_answer
from ..running.runner import Result
from ..setting.master import Master, Numbers, Part
from .elsewhere import elsewhere, own_words
from .marks import Adjustment, HandMark, MarkSheet
from .showing import Shown, is_prose, show_cell, show_files

_CHANGED = "The answer to {} has changed since it was marked."
_NO_VALUE = "has no value yet"  # in a test's message, which is all that a result stores
BY_HAND = "by hand"
"""The status of work that is not a notebook, such as a PDF, so that a person marks it all."""


@dataclass(frozen=True)
class Score:
    """One student's mark for one part, with what they and the marker are told."""

    part: Part
    mark: float | None  # None until it has been marked by hand
    message: str = ""
    comment: str = ""
    letter: str = ""  # as on the sheet, such as "(b)"
    automatic: float | None = None  # what it gets if no person gives a mark
    fingerprint: str = ""  # of the answer
    warning: str = ""  # why the marker should look again
    elsewhere: list[Shown] = field(default_factory=list)  # other work that may answer it


class _Fingerprints(NamedTuple):
    """The two forms in which marks.csv may record which answer was marked."""

    whole: str  # with any other work that may belong to it; this is the one written
    answer_alone: str  # which format 1 allows too


def _fingerprint(texts: list[str] | list[list[str]]) -> str:
    return "v" + digest(texts)[:8]  # the letter keeps it text in a spreadsheet


def _warning(part: Part, hand: HandMark, stale: bool) -> str:
    """Why the marker should look at an answer again, if they should."""
    if hand.disputed:
        return f"Another marker gave {part.key} {hand.disputed.rstrip('.')}."
    return _CHANGED.format(part.key) if stale else ""


@dataclass
class Script:
    """A gradebook entry on its way to a mark. It has no scores if nothing can be marked."""

    entry: Entry
    stem: str  # the student's name in marks.csv and for their files, as in fisheries_007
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
        """The marks before any adjustment, unless some are still to come."""
        automatic = self.subtotal(by_hand=False)
        written = self.subtotal(by_hand=True)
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
        if self.adjustment.excused:
            return 0
        return len([s for s in self.scores.values() if s.mark is None or s.warning])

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
        """What they handed in beside the notebook, ready for a page."""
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
        last_answer = max(answers, default=place)
        return self.shown(master.parts[last_answer : place + 1])

    def _reassigned(self, master: Master, part: Part) -> str:
        """Point out a likely cause of a failed test: a parameter's name used for another."""
        earlier = master.parts[: master.parts.index(part)]
        earlier = [p for p in earlier if p.role != "parameters"]
        code = "\n".join(cell["source"] for cell in self.shown(earlier) if cell["is_code"])
        names = [name for name in self.numbers if re.search(rf"(?m)^{name} *=[^=]", code)]
        if not names:
            return ""
        return f" Note that your code gives {', '.join(names)} a new value."

    def _tested(self, master: Master, part: Part) -> tuple[float, str]:
        """The mark and the message that a test gave."""
        test = self.result.tests[part.key]
        if test["mark"]:
            return test["mark"], test["message"]
        if not self.shown(master.section(part)) and not self.result.values[part.key]:
            return 0, "Not attempted."
        return 0, test["message"] + self._reassigned(master, part)

    def _has_documents(self) -> bool:
        """Did they hand in a file that might hold an answer, such as a PDF?"""
        return any(is_prose(file) for file in self.entry.beside)

    def _in_words(self, master: Master, part: Part, issued: str) -> bool:
        """Might a value that is missing from the code have been given some other way?"""
        cells = self.to_mark(master, part)
        has_words = any(not s["is_code"] or own_words(s["source"], issued) for s in cells)
        failed = any(shown.get("errors") for shown in cells)
        no_value = _NO_VALUE in self.result.tests[part.key]["message"]
        return no_value and not failed and (has_words or self._has_documents())

    def _automatic(
        self, master: Master, part: Part, others: list[Shown], issued: str
    ) -> tuple[float | None, str]:
        """The mark and message if no person gives a mark. None means that a person must.

        `others` are cells from elsewhere in the notebook that might be the answer.
        """
        if self.entry.status == BY_HAND or part.role == "task":
            return None, "Still to be marked."
        if part.by_hand:
            if self._has_documents() or others or self.to_mark(master, part):
                return None, "Still to be marked."
            return 0, "Not attempted."
        mark, message = self._tested(master, part)
        if not mark and self._in_words(master, part, issued):
            return None, "No value is given in code. Still to be marked."
        return mark, message

    def _answer_texts(self, master: Master, part: Part) -> list[str]:
        """What a marker judges: a written answer, or else the cells that stand for one."""
        written = written_answer(master, self.work, part) if part.by_hand else []
        if written:
            return [text for cell in written for text in (cell.source, *cell.pictures)]
        cells = self.to_mark(master, part)
        if not cells and part.is_code:
            cells = [s for s in self.shown(master.section(part)) if s.get("figures")]
        return [shown["cell"].source for shown in cells]

    def _fingerprints(
        self, master: Master, part: Part, others: list[Shown]
    ) -> _Fingerprints:
        answer = self._answer_texts(master, part)
        more = [shown["cell"].source for shown in others]
        more += [digest(file.data) for file in self.entry.beside if is_prose(file)]
        return _Fingerprints(_fingerprint([answer, more]), _fingerprint(answer))

    def _hand_mark(
        self,
        sheet: MarkSheet,
        part: Part,
        fingerprints: _Fingerprints,
        automatic: float | None,
    ) -> tuple[HandMark, bool]:
        """Return what a person gave, and whether the answer has changed since they did.

        A mark that still applies has its fingerprint brought up to date on the sheet.
        """
        hand = sheet.get(self.stem, part.key)
        if hand.mark is None:
            return hand, False
        # A row that was typed by hand, or confirmed, has no fingerprint.
        if not hand.fingerprint or hand.fingerprint in fingerprints:
            sheet.put(self.stem, part.key, fingerprint=fingerprints.whole)
            return hand, False
        if automatic == part.points:  # part marks lapse once the answer is put right
            return HandMark(None, "", ""), False
        return hand, True

    def score(self, master: Master, sheet: MarkSheet, issued: str = "") -> None:
        """Fill in the scores. A mark on the sheet overrides any other.

        `issued` is the text that students were given. The sheet gains a row for each answer
        that a person may need to mark.
        """
        # A comment or a string that is found in this text is not the student's own words.
        master_text = "".join(part.source for part in master.parts)
        parameters = master.parameter_cell(student_id="", numbers=self.numbers)
        course_text = issued + master_text + parameters
        cells = [(part, shown) for part in master.parts for shown in self.shown([part])]
        changed = []
        for part in master.graded:
            others = []  # cells from elsewhere in the notebook that might be the answer
            if part.by_hand:
                others = elsewhere(master, self.work, cells, part, course_text)
            # Digests of the answer, to tell whether it has changed since it was marked.
            fingerprints = self._fingerprints(master, part, others)
            automatic, message = self._automatic(master, part, others, course_text)
            was_tested = automatic is not None and not part.by_hand
            if not was_tested:  # give it a row, for a person to fill in
                sheet.offer(self.stem, part.key, part.points, fingerprints.whole)

            hand, stale = self._hand_mark(sheet, part, fingerprints, automatic)
            mark = automatic
            if hand.mark is not None:
                mark = hand.mark
                message = f"{message} Marked by hand.".strip() if was_tested else ""
            warning = _warning(part, hand, stale)
            if hand.disputed:  # two markers gave it different marks
                self.entry.notes.append(warning)
            if stale:
                changed.append(part.key)
            self.scores[part.key] = Score(
                part=part,
                mark=mark,
                message=message,
                comment=hand.comment,
                letter=master.letter(part),
                automatic=automatic,
                fingerprint=fingerprints.whole,
                warning=warning,
                elsewhere=others,
            )
        if changed:
            self.entry.notes.append(_CHANGED.format(", ".join(changed)))
