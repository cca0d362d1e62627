"""Checks that only old copies of lesson 04 call."""

from ...tutor import exercise
from ..shared.two_slopes import expect_step, trial_F, two_slopes


@exercise("one_step", "self.F(t + dt/2, V + dt/2*k1), V + dt*k2")
def midpoint(answer: type) -> None:
    right = two_slopes(0.5, 0.5)
    mistakes = {
        "The midpoint is half a step later in time too.": two_slopes(0, 0.5),
        "k2 is the slope half a step along k1, not a whole step.": two_slopes(0.5, 1),
        "That uses the slope a whole step ahead, and not half a step.": two_slopes(1, 1),
        "k2 is taken at the old V. The midpoint is half a step along k1 too.": two_slopes(
            0.5, 0
        ),
        "That takes the whole step from the midpoint. It starts from the old V.": (
            lambda t, V, dt: right(t, V, dt) + dt / 2 * trial_F(t, V)
        ),
    }
    expect_step(answer, right, mistakes)
