"""A model is held to its story, and a number to the student's own model."""

import pytest
from student_cell import reply

from teaching.tutor import exercise
from teaching.tutor.stories import follows, gives, obeys, settles, tried


@exercise("F and x", story=True)
def pond(model, x):
    F = tried(model, "F", ())
    follows(
        [
            gives("An empty pond gains 3", F(0), 3),
            obeys("A full one loses", F(99) < 0, F(99)),
        ]
    )
    settles(x, F(2), "x")


def verdict(rate, x):
    return reply(f"def f(N):\n    return {rate}\nx = {x}", pond, passing="f, x")


@pytest.mark.parametrize(("rate", "x"), [("3 - N", 1), ("3 - N**3 / 7", 1.857)])
def test_any_faithful_model_passes_with_its_own_number(rate, x):
    assert verdict(rate, x) == "Correct."


def test_the_model_is_checked_first():
    assert verdict("...", "...").startswith("Not attempted yet")
    assert "Now use it to find x" in verdict("3 - N", "...")
    said = verdict("3 + N", "...")
    assert (
        "A full one loses, but your model gives 102" in said and "sign before `N`" in said
    )


def test_a_sound_model_is_not_edited_to_suit_a_wrong_number():
    said = verdict("3 - N / 7.3", "3 - 2 * 7.3")
    assert "look at how you have used it" in said and "Line" not in said
