"""Each wrong answer on file, and each other right one, gets its reply from the check."""

import pytest
from answers import ANSWERS
from walkthrough import LESSONS, walk_through


@pytest.mark.replies
@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem[:2])
def test_other_answers_get_the_right_verdict(lesson):
    exercises = walk_through(lesson).exercises
    assert exercises
    for exercise in exercises:
        exercise.expect_replies(ANSWERS[lesson.stem[:2]][exercise.name])
