"""Every set's model answers must pass its hidden tests, whatever the numbers."""

import pytest
from sampling import sample_or_all

from teaching.homework.running.runner import Limits, cores, run_all
from teaching.homework.setting.master import Master, course_sets
from teaching.homework.setting.trial import model_plan


@pytest.mark.parametrize("name", course_sets())
@pytest.mark.parametrize("students", sample_or_all(10, 200))
def test_full_marks_for_every_student(name, students):
    master = Master(course_sets()[name])
    plans = {
        n: model_plan(master, master.numbers("secret", f"{n:03}")) for n in range(students)
    }
    full = {
        p.key: {"mark": p.points, "message": ""} for p in master.graded if not p.by_hand
    }
    results = dict(run_all(plans, Limits(60, 1000, cores()), name))
    assert {n: result.tests for n, result in results.items()} == dict.fromkeys(plans, full)
    cells = [cell for result in results.values() for cell in result.cells.values()]
    assert [cell for cell in cells if cell["errors"] or "Warning" in cell["text"]] == []
