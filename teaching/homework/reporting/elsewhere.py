"""Work that is not in a written answer's cell, but might be that answer."""

import ast
import re

from IPython.core.inputtransformer2 import TransformerManager

from ..collecting.inbox import Cell
from ..running.plan import Work, written_answer
from ..setting.master import Master, Part
from .showing import Shown

PHRASE = 3  # words: a shorter string is a label
SENTENCE = 5  # words: fewer, in the code of another question, are about that code

_WORD = re.compile(r"[^\W\d_]{2,}|[^\x00-\u2e7f]")  # two letters or more, or one of Chinese
_DISPLAYS_TEXT = re.compile(r"\b(Markdown|Latex|Math|HTML)\(")
_PLOTS = re.compile(r"\bplt\.|plot\w*\(")


def _count(text: str) -> int:
    return len(_WORD.findall(text))


def own_words(source: str, issued: str) -> int:
    """Count the words of a student's own in a code cell's comments and sentences."""
    comments = [c for c in re.findall(r"#.*", source) if c.strip() not in issued]
    try:
        nodes = ast.walk(ast.parse(TransformerManager().transform_cell(source)))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return _count(source)  # perhaps prose, in the wrong kind of cell
    strings = [
        n.value for n in nodes if isinstance(n, ast.Constant) and type(n.value) is str
    ]
    least = 1 if _DISPLAYS_TEXT.search(source) else PHRASE
    sentences = [s for s in strings if _count(s) >= least and s not in issued]
    return _count(" ".join(comments + sentences))


def _figures(shown: Shown) -> int:
    """Count a cell's figures. Code that tries to plot counts as one, even if none appeared."""
    count = max(len(shown.get("figures", [])), len(shown["saved_figures"]))
    if count == 0 and shown["is_code"] and _PLOTS.search(shown["source"]):
        return 1
    return count


def _cites(source: str, part: Part) -> bool:
    """Does the text give the number of this part's question, as in Q3, question 3 or 3(b)?"""
    heading = re.match(r"\d+", part.question)
    if not heading:
        return False
    number = heading[0]
    citation = rf"(?i)\b((q|question) ?{number}(?!\d)|{number} ?\(?[a-f]\b)"
    return bool(re.search(citation, source))


class _Search:
    """The search of one student's `cells` for an answer to one `part`.

    A part that is marked by hand asks for a figure if it is code, and otherwise for words.
    """

    def __init__(
        self,
        master: Master,
        work: Work,
        cells: list[tuple[Part, Shown]],
        part: Part,
        issued: str,
    ) -> None:
        self._work = work
        self._part = part
        self._issued = issued
        self._own_answer = written_answer(master, work, part)
        self._all_answers: list[Cell] = []
        for other in master.graded:
            if other.by_hand:
                self._all_answers += written_answer(master, work, other)
        own = [shown for _, shown in cells if shown["cell"] in self._own_answer]
        self._is_answered = any(map(_figures, own)) if part.is_code else bool(own)

    def might_be_the_answer(self, place: Part, shown: Shown) -> bool:
        """Judge one cell, which is in or follows the part `place`."""
        cell = shown["cell"]
        if cell in self._own_answer:
            return False
        answers_another = cell in self._all_answers
        is_text_or_picture = not cell.is_code or shown["pictures"] or shown["saved_prose"]
        if is_text_or_picture and not answers_another:
            return True
        if cell.is_code and self._part.is_code:
            accounted_for = 1 if answers_another else 0
            return _figures(shown) > accounted_for
        if self._is_answered:
            return False
        if cell.is_code:
            return self._code_has_words(place, shown)
        return self._answers_both(place, shown)

    def _code_has_words(self, place: Part, shown: Shown) -> bool:
        """Any word will do, except in the code of another question that does not cite this."""
        is_near = place.question == self._part.question
        is_added = shown["cell"] in self._work.after[place.key]
        cites = _cites(shown["source"], self._part)
        enough = 1 if is_near or is_added or cites else SENTENCE
        return own_words(shown["source"], self._issued) >= enough

    def _answers_both(self, place: Part, shown: Shown) -> bool:
        """Might the text that answers another part answer this one too?"""
        is_near = place.question == self._part.question
        is_the_right_kind = bool(shown["pictures"]) or not self._part.is_code
        return (is_near and is_the_right_kind) or _cites(shown["source"], self._part)


def elsewhere(
    master: Master, work: Work, cells: list[tuple[Part, Shown]], part: Part, issued: str
) -> list[Shown]:
    """Pick from a student's `cells`, each with the part that it is in or follows.

    Stray text, pictures and figures always count. Comments in code, and the answers to
    other questions, count only if this question's own cell has no answer.
    """
    search = _Search(master, work, cells, part, issued)
    return [shown for place, shown in cells if search.might_be_the_answer(place, shown)]
