"""Try a student's answer, and reply with a sentence in place of a traceback.

A reply states a cause only on evidence: the answer is what a foreseen mistake gives, or an
experiment on it showed something, or one small edit to it makes it right.
"""

import contextlib
import functools
import inspect
import re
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
from .python_errors import is_blank, read_error
from .repairs import PERFECT, Draft, Marks, Search
from .watchdog import Stuck, Watch

Judge = Callable[..., str | None]

MARKS: ContextVar[list[Marks]] = ContextVar("MARKS")
"""The comparisons made so far, on the answer that is being judged."""

cells.attend()


class NotYet(Exception):
    """The answer is wrong, for the reason given."""


class Blank(Exception):
    """The answer still has a ... in it."""


class Mismatch(NotYet):
    """The answer is not the right one, and the reason is still to be found.

    `foreseen` may give the whole reason. Failing that, `experiment` says what it can see,
    and edits of these `kinds` are tried on the student's code.
    """

    def __init__(
        self,
        fact: str,
        foreseen: Callable[[], str] = str,
        experiment: Callable[[], str] = str,
        kinds: Sequence[edits.Kind] = edits.EVERY,
    ) -> None:
        super().__init__(fact)
        self.foreseen, self.experiment, self.kinds = foreseen, experiment, kinds


def exercise(
    blanks: str, given: str = "", story: bool = False
) -> Callable[[Judge], Callable[..., None]]:
    """Make a check that prints one of three verdicts; `blanks` says where the ... are.

    The function decorated raises NotYet, or returns an optional remark for a right answer.
    `given` is Python for the parts of a right answer, from which a repair may borrow.
    With `story`, the first answer is a model, and is checked while the rest are still blank.
    """

    def decorate(judge: Judge) -> Callable[..., None]:
        @functools.wraps(judge)
        def check(*passed: Any, **named: Any) -> None:
            answers = inspect.signature(judge).bind(*passed, **named).args
            draft = functools.partial(Draft, caller=sys._getframe(1), given=given)
            with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                print(_verdict(judge, answers, blanks, draft, story))

        return check

    return decorate


def _verdict(
    judge: Judge,
    answers: Sequence[Any],
    blanks: str,
    draft: Callable[[Sequence[Any]], Draft],
    story: bool,
) -> str:
    marks: list[Marks] = []
    MARKS.set(marks)
    try:
        refuse_blanks([*answers[: 1 if story else None]])
        with Watch() if any(map(callable, answers)) else contextlib.nullcontext():
            return f"Correct. {judge(*answers) or ''}".strip()
    except Stuck as where:
        return f"Not yet. {where}"
    except Exception as error:
        if isinstance(error, Blank) or (not isinstance(error, NotYet) and is_blank(error)):
            return f"Not attempted yet: replace the ... in {blanks}."
        if type(error) is NotYet:
            return f"Not yet. {error}"
        failure = error

    def mark(edited: Sequence[Any]) -> list[Marks]:
        MARKS.set(theirs := [])
        with contextlib.suppress(Exception):
            judge(*edited, *answers[len(edited) :])
            theirs.append(Marks(np.array(PERFECT)))
        return theirs

    said = str(failure) if isinstance(failure, NotYet) else read_error(failure)
    failed = sum(bool(m.grades.all()) for m in marks)
    # A story's model may be edited, but not to suit the number that the student got from it.
    editable = answers[: 0 if failed else 1] if story else answers
    with _unseen(), contextlib.suppress(Exception):  # at worst, the bare fact stands
        said = _diagnosis(said, failure, Search(draft(editable), mark, failed))
    return f"Not yet. {said}"


def _diagnosis(said: str, failure: Exception, search: Search) -> str:
    """Add to what was `said` of a failure whatever can be found of its cause."""
    seen = ""
    if re.search("Nothing comes back|returned nothing", said):
        slip = search.find(edits.NOTHING_BACK) or next(search.draft.loose_ends(), None)
    elif not isinstance(failure, Mismatch):
        slip = None if "Did you mean" in said else search.find(edits.LIKELY)
    elif cause := failure.foreseen():
        # A slip of Python can give the same numbers as a mistake of understanding.
        if not (slip := search.find([edits.brackets, edits.numpy_traps], brief=True)):
            return f"{said} {cause}"
    else:
        with contextlib.suppress(Stuck, Exception), Watch(1):
            seen = failure.experiment()
        slip = search.find(failure.kinds) or next(search.draft.loose_ends(), None)
        if not slip and 0 < len(borrowed := search.draft.borrowed()) < 3:
            values = " and ".join(f"{name} = {x:.4g}" for name, x in borrowed.items())
            seen += f" Your code reads {values} from an earlier cell."
    said = f"{said} {seen.strip()}".strip()
    if not slip or slip[1] in said:
        return said
    place, advice = slip
    if place in said:
        return f"{said} {advice[0].upper()}{advice[1:]}"
    return f"{said} {place}: {advice}"


@contextlib.contextmanager
def _unseen() -> Iterator[None]:
    """Discard what the student's code prints and draws while it is experimented on."""
    figures = {*plt.get_fignums()}
    with capture_output():
        yield
    for figure in {*plt.get_fignums()} - figures:
        plt.close(figure)


def refuse_blanks(answer: Any) -> None:
    """Raise Blank if `answer` is, or holds, a skeleton's ellipsis."""
    if holds(answer, ...):
        raise Blank
