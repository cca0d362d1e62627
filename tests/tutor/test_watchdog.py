"""Endless loops, in a function that is checked and in the cell itself."""

import subprocess
import sys

import pytest
from student_cell import for_function, reply

import coursework as cw
from teaching.tutor import watchdog

CHECK = for_function(lambda N, Y, K: N)


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(watchdog, "PATIENCE", 0.6)


@pytest.mark.parametrize(
    ("body", "said"),
    [
        (
            "n = 0\nwhile n < K:\n    Y = Y + 1",
            ["Line 3, `while n < K:`", "stays at n = 0"],
        ),
        ("while N > 0:\n    N = N + 1", ["Line 2", "had reached N ="]),
        ("while N:\n    for i in range(9):\n        np.log(i + 1)", ["Line 2, `while N:`"]),
        ("x = [1]\nfor v in x:\n    x.append(v)", ["Line 3, `for v in x:`"]),
        ("while True: pass", ["Line 2"]),
        ("while N:\n    try:\n        Y = np.cos(Y)\n    except:\n        pass", ["still"]),
        ("try:\n    while N: Y = 0\nexcept:\n    return N", ["still going"]),
        ("cw.Schaefer(0.5, dt=1e-5).iterate(99)", ["Line 2", "still running"]),
    ],
)
def test_a_loop_is_stopped_and_placed(body, said):
    tracer = sys.gettrace()
    code = "def f(N, Y, K):\n    " + body.replace("\n", "\n    ")
    verdict = reply(code, CHECK, names={"cw": cw})
    assert verdict.startswith("Not yet.") and all(part in verdict for part in said), verdict
    assert sys.gettrace() is tracer


def test_the_limit_is_for_each_call(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(watchdog, "monotonic", lambda: clock[0])
    code = "def f(N, Y, K):\n    clock[0] += 0.5\n    return N"
    assert reply(code, CHECK, names={"clock": clock}) == "Correct."
    assert "still running" in reply(
        code.replace("0.5", "0.7"), CHECK, names={"clock": clock}
    )


SHELL = """
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
shell.run_cell('''
import numpy as np
from teaching.checks import lesson07 as check
from teaching.tutor import watchdog
clock = [0.0]  # each cell says how long it takes
watchdog.monotonic = lambda: clock[0]
''')
for cell in %r:
    print("<cell>")
    shell.run_cell(cell, store_history=True)
"""


def test_an_exercises_cell_gets_a_reply_before_it_reaches_the_check():
    loop = "c = 0\nwhile c < 0.758:\n    clock[0] += {}\n    c += {}\ncheck.threshold(c)"
    cells = {
        loop.format(0.001, -0.001): "Not yet. Line 2, `while c < 0.758:`",
        loop.format(0.2, 0): "It stays at c = 0",
        loop.format(0.2, 0.001): "a cell with no check in it",
        loop.format(0.001, 0.001): "Correct.",
        (
            "while not c: pass\nfor c in [0.758] * 99:\n    "
            "clock[0] += 1\ncheck.threshold(c)"
        ): "Correct.",
        (
            "dt = 1\nwhile True:\n    dt /= 2\n    for i in range(int(1 / "
            "dt)):\n        clock[0] += 0.01\ncheck.threshold(dt)"
        ): "Line 2, `while True:`",
        "c = np.ln(2)\ncheck.threshold(c)": "Did you mean np.log?",
        "c = 2rG\ncheck.threshold(c)": "a product needs its *",
        "c = 2 * ...\ncheck.threshold(c)": "Not attempted yet",
        "c = 0.82 * (1 + 0.09 * 2.5 / 3)\ncheck.threshold(c)": "check the sign before",
    }
    command = [sys.executable, "-X", "utf8", "-c", SHELL % [*cells, "c = np.ln(2)"]]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300)
    _, *outputs, no_exercise = run.stdout.split("<cell>")
    for output, said in zip(outputs, cells.values(), strict=True):
        assert said in output
    assert "AttributeError" in no_exercise and "Not yet" not in no_exercise


HOOKS = """
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
hooks = shell.events.callbacks["post_run_cell"]
at_first = len(hooks)
import teaching.tutor
print(len(hooks) - at_first)
from coursework.practice import lesson00, lesson01
print(len(hooks) - at_first)
"""


def test_cells_are_looked_after_once_a_check_is_made_and_not_before():
    command = [sys.executable, "-c", HOOKS]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300)
    assert run.stdout.split() == ["0", "1"], run.stderr
