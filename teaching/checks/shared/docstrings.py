"""Keep a check's docstring, which gives the answer, from the student who calls it."""

from collections.abc import Callable

from ... import tutor

Judge = Callable[..., str | None]
Check = Callable[..., None]


def exercise(blanks: str, given: str = "", story: bool = False) -> Callable[[Judge], Check]:
    """The tutor's `exercise`, but the check that it makes has no docstring.

    Jupyter would show one for Shift+Tab, `check.name?` or `help(check)`.
    """

    def decorate(judge: Judge) -> Check:
        check = tutor.exercise(blanks, given, story)(judge)
        check.__doc__ = None
        return check

    return decorate
