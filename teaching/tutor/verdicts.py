"""Try a student's answer, and reply with a sentence in place of a traceback.

A reply states a cause only on evidence: the answer is what a foreseen mistake gives, or an
experiment on it showed something, or one small edit to it makes it right.
"""

import contextlib
import functools
import inspect
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from IPython.utils.capture import capture_output

from .._support.answers import holds
from . import cells, edits
from .error_messages import Reading
from .python_errors import is_blank, is_missing_return, reading_of
from .repairs import PERFECT, WRONG, Draft, Marks, Search
from .watchdog import Stuck, Watch

Judge = Callable[..., str | None]
"""A lesson's test of some answers. It raises NotYet, or may return a remark."""

_Slip = tuple[str, str]  # a quoted line of the student's code, and advice on it

_EXPERIMENT_SECONDS = 1  # for each call of the student's function in an experiment
_MOST_BORROWED = 2  # a longer list of numbers from other cells would point to none of them


class NotYet(Exception):
    """The answer is wrong, for the reason given."""


class Blank(Exception):
    """The answer still has a ... in it."""


def _nothing_found() -> str:
    return ""


class Mismatch(NotYet):
    """The answer is not the right one, and the reason is still to be found.

    `foreseen` may give the whole reason. Failing that, `experiment` says what it can see,
    and edits of these `kinds` are tried on the student's code. The first two are functions,
    so that they cost nothing on the many wrong answers that those edits make.
    """

    def __init__(
        self,
        fact: str,
        foreseen: Callable[[], str] = _nothing_found,
        experiment: Callable[[], str] = _nothing_found,
        kinds: Sequence[edits.Kind] = edits.EVERY,
    ) -> None:
        super().__init__(fact)
        self.foreseen = foreseen
        self.experiment = experiment
        self.kinds = kinds


class NothingBack(Mismatch):
    """The answer is None, as when a function has no `return`."""


# The search for a repair needs to know how an answer fared in each comparison. A judge calls
# `expect` and its kin with nowhere to put that, so it goes through the two functions below.
_marks: ContextVar[list[Marks]] = ContextVar("marks")


def _start_marks() -> list[Marks]:
    """Begin on a new answer, and return the list that `record_marks` will fill."""
    marks: list[Marks] = []
    _marks.set(marks)
    return marks


def record_marks(marks: Marks) -> None:
    """Note how the answer that is being judged fared in one comparison."""
    _marks.get([]).append(marks)


def exercise(
    blanks: str, given: str = "", story: bool = False
) -> Callable[[Judge], Callable[..., None]]:
    """Make a check that prints one of three verdicts; `blanks` says where the ... are.

    The function decorated raises NotYet, or returns an optional remark for a right answer.
    `given` is Python for the parts of a right answer, from which a repair may borrow.
    With `story`, the first answer is a model, and is checked while the rest are still blank.

    In a notebook, making the first check also starts the replies to cells that fail before
    they reach a check: see `cells`.
    """
    cells.attend()

    def decorate(judge: Judge) -> Callable[..., None]:
        @functools.wraps(judge)
        def check(*passed: Any, **named: Any) -> None:
            answers = inspect.signature(judge).bind(*passed, **named).args
            make_draft = functools.partial(Draft, caller=sys._getframe(1), given=given)
            with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                print(_verdict(judge, answers, blanks, make_draft, story))

        check.__doc__ = None  # it may give the answer, and Shift+Tab would show it
        return check

    return decorate


def _verdict(
    judge: Judge,
    answers: Sequence[Any],
    blanks: str,
    make_draft: Callable[[Sequence[Any]], Draft],
    story: bool,
) -> str:
    """Judge the answers, and give the whole reply.

    `blanks` and `story` are as for `exercise`. `make_draft` gathers the student's code
    behind some answers, so that edits can be tried on it.
    """
    marks = _start_marks()  # filled in by the judge's comparisons
    runs_their_code = any(callable(answer) for answer in answers)
    try:
        refuse_blanks(answers[:1] if story else answers)
        # A Watch raises Stuck if their code seems never to end.
        with Watch() if runs_their_code else contextlib.nullcontext():
            remark = judge(*answers) or ""
        return f"Correct. {remark}".strip()
    except Stuck as where:
        return f"Not yet. {where}"
    except Exception as error:
        if _is_unattempted(error):
            return f"Not attempted yet: replace the ... in {blanks}."
        if type(error) is NotYet:  # unlike a Mismatch, it gives the whole reason
            return f"Not yet. {error}"
        failure = error

    # The answer is wrong, or broke, and the reason is still to be found.
    # The fact is what can be said at once: the Mismatch, or a Python error in plain words.
    fact = Reading(str(failure)) if isinstance(failure, NotYet) else reading_of(failure)
    comparisons_passed = len([each for each in marks if (each.grades > WRONG).all()])
    editable = answers
    if story:
        # The model, which comes first, is the only answer that may be edited. Once it has
        # passed a comparison it is taken to be sound, and the fault to be in the number got
        # from it. An edit that bent the model to suit that number would be bad advice.
        editable = [] if comparisons_passed else answers[:1]
    mark_edited = functools.partial(_mark_edited, judge, answers)
    reply = fact.text
    with _unseen(), contextlib.suppress(Exception):  # at worst, the bare fact stands
        search = Search(make_draft(editable), mark_edited, comparisons_passed)
        reply = _diagnosis(fact, failure, search)
    return f"Not yet. {reply}"


def _is_unattempted(error: Exception) -> bool:
    """Say whether a ... was to blame, either seen by the check or tripped over by Python."""
    if isinstance(error, Blank):
        return True
    return not isinstance(error, NotYet) and is_blank(error)


def _mark_edited(
    judge: Judge, answers: Sequence[Any], edited: Sequence[Any]
) -> list[Marks]:
    """Judge again, with `edited` in place of the first answers, and give the marks earned."""
    marks = _start_marks()
    with contextlib.suppress(Exception):
        judge(*edited, *answers[len(edited) :])
        marks.append(Marks(np.array(PERFECT)))  # getting to the end counts as a comparison
    return marks


def _diagnosis(fact: Reading, failure: Exception, search: Search) -> str:
    """Add to the bare fact of a failure whatever can be found of its cause."""
    if isinstance(failure, NothingBack) or is_missing_return(failure):
        return _with_slip(fact.text, _repair_or_loose_end(search, edits.NOTHING_BACK))
    if isinstance(failure, Mismatch):
        return _mismatch_diagnosis(failure, search)
    if fact.has_correction:
        return fact.text
    return _with_slip(fact.text, search.find(edits.LIKELY))


def _mismatch_diagnosis(mismatch: Mismatch, search: Search) -> str:
    """Name a foreseen mistake, or else say what experiments and edits show."""
    fact = str(mismatch)
    cause = mismatch.foreseen()
    if cause:
        # A slip of Python can give the same numbers as a mistake of understanding.
        slip = search.find([edits.brackets, edits.numpy_traps], brief=True)
        return _with_slip(fact, slip) if slip else f"{fact} {cause}"

    seen = ""
    with contextlib.suppress(Stuck, Exception), Watch(_EXPERIMENT_SECONDS):
        seen = mismatch.experiment()
    slip = _repair_or_loose_end(search, mismatch.kinds)
    if not slip:
        seen = f"{seen} {_borrowed_numbers(search.draft)}"
    return _with_slip(f"{fact} {seen.strip()}", slip)


def _repair_or_loose_end(search: Search, kinds: Sequence[edits.Kind]) -> _Slip | None:
    """Find an edit that mends the answer, or failing that a line whose work goes nowhere."""
    return search.find(kinds) or next(search.draft.loose_ends(), None)


def _borrowed_numbers(draft: Draft) -> str:
    """Point out a number that the code takes from another cell, perhaps by accident."""
    borrowed = draft.borrowed()
    if not borrowed or len(borrowed) > _MOST_BORROWED:
        return ""
    values = " and ".join(f"{name} = {value:.4g}" for name, value in borrowed.items())
    return f"Your code reads {values} from an earlier cell."


def _with_slip(reply: str, slip: _Slip | None) -> str:
    """Add a line and the advice on it to a reply, without saying either twice."""
    reply = reply.strip()
    if not slip:
        return reply
    line, advice = slip
    if advice in reply:
        return reply
    if line in reply:
        return f"{reply} {advice[0].upper()}{advice[1:]}"
    return f"{reply} {line}: {advice}"


@contextlib.contextmanager
def _unseen() -> Iterator[None]:
    """Discard what the student's code prints and draws while it is experimented on."""
    already_open = set(plt.get_fignums())
    with capture_output():
        yield
    for figure in set(plt.get_fignums()) - already_open:
        plt.close(figure)


def refuse_blanks(answer: Any) -> None:
    """Raise Blank if `answer` is, or holds, a skeleton's ellipsis."""
    if holds(answer, ...):
        raise Blank
