"""Checks that only old copies of lesson 04 call.

"How to read a check", in teaching/checks/__init__.py, explains the tools used here.
"""

from ...tutor import exercise
from ..shared.two_slopes import expect_step, trial_F, two_slopes


@exercise("one_step", given="self.F(t + dt/2, V + dt/2*k1), V + dt*k2")
def midpoint(answer: type) -> None:
    """Asks for a one_step that uses the slope half a step ahead: the midpoint method."""
    right = two_slopes(when=0.5, where=0.5)
    mistakes = {
        "The midpoint is half a step later in time too.": two_slopes(when=0, where=0.5),
        "k2 is the slope half a step along k1, not a whole step.": (
            two_slopes(when=0.5, where=1)
        ),
        "That uses the slope a whole step ahead, and not half a step.": (
            two_slopes(when=1, where=1)
        ),
        "k2 is taken at the old V. The midpoint is half a step along k1 too.": (
            two_slopes(when=0.5, where=0)
        ),
        "That takes the whole step from the midpoint. It starts from the old V.": (
            lambda t, V, dt: right(t, V, dt) + dt / 2 * trial_F(t, V)
        ),
    }
    expect_step(answer, right, mistakes)
