"""Models that are right in the middle of their range, and wrong at an edge or a second use."""

from dataclasses import replace

import pytest

from teaching.homework.running.runner import Limits, cores, run_all
from teaching.homework.setting.master import Master, course_sets
from teaching.homework.setting.trial import model_plan

GAPS = {
    "fisheries": [
        ("/ K) - self.Y", "/ K) - self.Y * (N >= 1)", "fishery"),
        ("/ K) - self.Y", "/ K) - self.Y * (N > 0)", "fishery"),
        ("self.Y = Y", "self.Y += Y", "fishery"),
        ("self.Y = Y", "Fishery.Y = Y", "fishery"),
        ("/ K) - catch", "/ K) - catch * (N >= 1)", "booms"),
    ],
    "predators": [
        ("N, P = V", "N, P = V * (V >= 1)", "reserve"),
        ("self.t = t + dt", "self.t, self.V = t + dt, np.maximum(self.V, 0)", "two_stage"),
    ],
    "competition": [
        ("[-rG * aGR * G / KG,", "[-rG * aGR * G / KG * (R > 0),", "jacobian"),
        ("G + arrivals", "G + arrivals * (G < KG)", "bridge"),
        ("G + arrivals", "G + arrivals * (t < 1)", "bridge"),
    ],
    "matrices": [("H, P = V", "H, P = np.round(V)", "map")],
    "epidemics": [("F = beta * (IG + IR)", "F = beta * (IG + IR) * (IG >= 1)", "vaccine")],
    "tipping": [("(1 - G / full) - cows", "max(1 - G / full, 0) - cows", "pasture")],
    "chance": [("(chicks if eels", "(chicks * (1 - wreck * bycatch) if eels", "seabirds")],
}


@pytest.mark.parametrize("name", GAPS)
def test_each_loses_its_marks(name):
    master = Master(course_sets()[name])
    right, plans = model_plan(master, master.numbers("secret", "001")), {}
    for old, new, key in GAPS[name]:
        (n,) = (n for n, s in enumerate(right) if s.kind == "student" and old in s.source)
        last = next(n for n, s in enumerate(right) if s.key == key)
        wrong = replace(right[n], source=right[n].source.replace(old, new))
        plans[new, key] = [*right[:n], wrong, *right[n + 1 : last + 1]]
    for (new, key), result in run_all(plans, Limits(60, 1000, cores()), name):
        assert result.tests[key]["mark"] == 0, new
        assert "stopped" not in result.tests[key]["message"], new
