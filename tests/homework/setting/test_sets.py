"""The course's masters. tests/system solves each for 200 students."""

import ast
import json
import re
from dataclasses import replace
from functools import cache

import nbformat
import numpy as np
import pytest

from teaching.homework.running.runner import Limits, run_all
from teaching.homework.setting.master import Master, course_sets
from teaching.homework.setting.stripping import personalise, strip
from teaching.homework.setting.trial import model_plan

SETS = ["fisheries", "predators", "lynx_hare", "competition", "matrices", "epidemics"]
SETS += ["tipping", "chance"]
each_set = pytest.mark.parametrize("name", SETS)

# A slip in the model answers, the test that must catch it, and what the student is told.
SLIPS = {
    "fisheries": [
        ("quota / (K * R)", "quota / K", "scaling", "unit of time"),
        ("np.pi * nu * t", "np.pi / nu * t", "booms", "not a period"),
        ("scaled.N / R1", "scaled.N", "settled", "scaled units"),
    ],
    "predators": [
        ("scaled_time = 10 * a", "scaled_time = 10 / a", "scaling", "no unit"),
        ("N, P = V", "N, P = self.V", "reserve", "not self.V"),
        ("self.F(t + theta * dt,", "self.F(t,", "two_stage", "later time"),
    ],
    "lynx_hare": [
        ('np.trapezoid(cycle["Lynx"])', 'cycle["Lynx"][1:-1].sum()', "averages", "too low"),
        ("cycle, log=True", "cycle", "fit", "lower score is possible"),
        ("np.log(predicted)", "np.log10(predicted)", "score", "log_sse is too high"),
    ],
    "competition": [
        ("-rR * aRG * R / KR", "-rR * aRG * G / KR", "jacobian", "1 of its 4"),
        ("tipping_point = KR / KG", "tipping_point = KG / KR", "invasion", "upside down"),
        ("heavy_cull * bridged_sink[1]", "arrivals", "bridged_sink", "breed before"),
    ],
    "matrices": [
        ("np.transpose(survey) / np.sum(survey, axis=1)", "survey / np.sum(survey, axis=0)", "transitions", "a row for each"),  # noqa: E501
        ("np.log(abs(lam))", "np.log(lam.real)", "spiral", "not its real part"),
    ],
    "epidemics": [
        ("(1 - cR * KR / KG)", "(1 - cG * KR / KG)", "pencil", "does the crowding"),
        ("SR + IR + VR", "SR + IR", "vaccine", "when some reds are vaccinated"),
        ("R0) / efficacy", "R0)", "doses", "Not every dose"),
    ],
    "tipping": [
        ("1 - watershed / settled", "1 - A / settled", "knock", "watershed is above A"),
        ("max(G - stubble, 0)", "G - stubble", "pasture", "below the stubble"),
        ("2 * np.pi / np.sqrt", "1 / np.sqrt", "hopf", "2 pi"),
    ],
    "chance": [
        ("echo = 1 - fitted_r", "echo = fitted_r - 1", "surplus", "leaves a sparse one"),
        ("adults + (chicks", "adults + (1 - bycatch) * (chicks", "seabirds", "drowns after"),
        ("(deaths / births) ** group", "(deaths / (births + deaths)) ** group", "founders", "descendants"),  # noqa: E501
    ],
}  # fmt: skip


@cache
def master(name):
    return Master(course_sets()[name])


def test_these_are_all_the_sets():
    assert list(course_sets()) == SETS


@each_set
def test_saved_from_one_clean_run_with_nothing_hidden_from_nbval(name):
    code = [cell for cell in master(name).notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not re.search('(?i)nbval|stderr"?: |Not ready', json.dumps(code))


@each_set
def test_the_marks_are_those_that_the_questions_promise(name):
    parts = master(name).parts
    for title in {part.question for part in master(name).graded}:
        points = sum(part.points for part in parts if part.question == title)
        assert title.endswith(f"({points:g} marks)")
    assert f"There are {sum(part.points for part in parts):g} marks" in parts[0].source
    written = [part for part in parts if part.by_hand]
    assert written
    for part in written:
        shares = re.findall(r"(?m)^- (\d)|(\d) (?:for|if) ", part.source)
        assert "Marking guide" in part.source
        assert sum(int("".join(share)) for share in shares) == part.points


@each_set
def test_a_released_notebook_gives_nothing_away(name):
    numbers = master(name).numbers("secret", "007")
    data = personalise(master(name), strip(master(name)), "007", numbers)
    notebook = nbformat.reads(data.decode(), as_version=4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    assert not re.search(rb"### |expect\.|Marking guide|draw\(|secret", data)
    shown = {line.strip() for cell in notebook.cells for line in cell.source.splitlines()}
    hidden = "\n".join(
        region
        for part in master(name).parts
        for region in re.findall(r"(?s)### BEGIN.*?\n(.*?)### END", part.source)
    )
    leaked = shown & {line.strip() for line in hidden.splitlines() if len(line.strip()) > 9}
    assert leaked <= {"def F(self, t, N):", "def F(self, t, V):"}


@each_set
def test_right_blank_copied_and_mistaken_answers(name):
    own, other = (master(name).numbers("secret", id_) for id_ in ["001", "002"])
    mistaken = model_plan(master(name), own)
    for old, new, *_ in SLIPS[name]:
        (n,) = (
            n for n, s in enumerate(mistaken) if s.kind == "student" and old in s.source
        )
        mistaken[n] = replace(mistaken[n], source=mistaken[n].source.replace(old, new))
    plans = {
        "right": model_plan(master(name), own),
        "blank": model_plan(master(name), own, solved=False),
        "copied": model_plan(master(name), own, used=other),
        "mistaken": mistaken,
    }
    results = dict(run_all(plans, Limits(60, 1000, jobs=1), name))
    marks = {
        plan: {key: test["mark"] for key, test in result.tests.items()}
        for plan, result in results.items()
    }
    points = {part.key: part.points for part in master(name).parts if part.role == "test"}
    assert marks["right"] == points
    assert marks["blank"] == marks["copied"] == dict.fromkeys(points, 0)
    for *_, key, message in SLIPS[name]:
        assert marks["mistaken"][key] == 0
        assert message in results["mistaken"].tests[key]["message"]


@each_set
def test_an_untouched_notebook_runs_and_says_what_is_missing(name, capsys):
    space, numbers = {}, master(name).numbers("secret", "007")
    data = personalise(master(name), strip(master(name)), "007", numbers)
    for part, cell in zip(master(name).parts, json.loads(data)["cells"], strict=True):
        if part.is_code:
            exec(cell["source"].replace("cw.use_style()", ""), space)
            said = capsys.readouterr().out
            assert ("Not ready" in said) == (part.role == "test")
            assert "right form" not in said


def fisheries(R, K, N0, quota, R0, R1, Y_full, **_):
    assert N0 < 0.45 * K and R * N0 * (1 - N0 / K) < quota < R * K / 4
    assert Y_full < R0 / R1 / np.e


def predators(a, b, c, d, prey0, predators0, **_):
    assert prey0 > 0 and 0 < predators0 < a / b / 10


def lynx_hare(first, last, **_):
    assert 1845 <= first < last <= 1935 - 8


def competition(rG, KR, KG, aRG, aGR, target, heavy_cull, arrivals, **_):
    reds, greys = np.linalg.solve([[1, aRG], [aGR, 1]], [KR, KG])
    assert 0 < reds < greys and reds < target < KR
    invasion = rG * (1 - aGR * KR / KG)
    assert heavy_cull > invasion
    left = (KR - target) / aRG  # question 7 says that the heavier cull kills fewer
    moderate_bill = rG * (1 - (left + aGR * target) / KG) * left
    assert heavy_cull * arrivals / (heavy_cull - invasion) < moderate_bill


def matrices(survey, survival, fecundity, a, b, c, d, e, cured, people, catching, **_):
    daughters = np.cumprod([1, *survival]) * fecundity
    assert np.min(survey) > 0 and daughters[:2].sum() < 1 < daughters.sum()
    H, P = d / c, (a - e * d / c) / b
    value = np.linalg.eigvals([[1 - e * H, -b * H], [c * P, 1]])[0]
    assert P > 0 and value.imag and abs(value) < 1
    assert np.prod(catching) * np.prod(people) > np.prod(cured)
    assert max(np.multiply(catching, people[::-1])) < 1.2


def epidemics(pupils, flu_beta, flu_gamma, efficacy, in_bed, KR, KG, cR, cG, **more):
    assert 0 < (1 - flu_gamma / flu_beta / pupils) / efficacy < 1
    assert 2 < np.argmax(in_bed) < 12
    assert cR * KR < KG and cG * KG > KR
    R0 = more["beta"] * KR / (more["alpha"] + 0.4)
    assert R0 * 0.4 / (0.4 + more["v"]) < 1 < R0  # the vaccine gives herd immunity


def tipping(r, A, K, effort, greedy, full, stubble, half, a, h, e, m, rich, **_):
    assert effort < r * (K - A) ** 2 / (4 * A * K) < greedy
    grass = np.linspace(stubble + 1, full, 500)
    herd = grass * (1 - grass / full) * (half + grass - stubble) / (grass - stubble)
    assert np.count_nonzero(np.diff(np.sign(np.diff(herd)))) == 2
    assert 0 < 2 * m / (a * (e - m * h)) + 1 / (a * h) < rich / 1.25


def chance(survival, plenty, storms, toll, chicks, colony, floor, births, deaths, **more):
    odds = np.outer([1 - storms, storms], [1 - plenty, plenty])
    factors = survival * np.array([[1], [1 - toll]]) + [0, chicks]
    assert 0.01 < np.sum(odds * np.log(factors)) < 0.1 and floor < colony
    assert deaths < births and 0 < more["failed"] < more["sites"]
    assert more["eggs"] > (1 - 2 / more["b"]) ** -more["b"]


@each_set
def test_200_students_get_different_and_well_posed_numbers(name):
    well_posed = globals()[name]
    drawn = [master(name).numbers("secret", f"{n:03}") for n in range(200)]
    assert len({str(numbers) for numbers in drawn}) == 200
    for numbers in drawn:
        well_posed(**{name: ast.literal_eval(value) for name, value in numbers.items()})
