"""Run a cell as Jupyter does, with a check that is made on the spot."""

import contextlib
import io
import linecache
import types

import numpy as np

from teaching.tutor import exercise, expect, expect_function

__package__ = "checks"  # so that these frames are not taken for the student's
CASES = [(0.5, 0.1, 2.0), (0.2, 0.3, 1.5), (1.3, 0.7, 0.4), (3.0, 0.05, 7.0)]


def for_function(right, cases=CASES, arguments="N Y K", **options):
    @exercise("f")
    def check(answer):
        expect_function(answer, right, "f", arguments, cases, **options)

    return check


def for_value(right, given="", **options):
    return exercise("f", given)(lambda answer: expect(answer, right, "f", **options))


def reply(code, check, keep_text=True, names=None, passing="f"):
    """Run code that makes `f`, check it, and return all that was printed."""
    names = {} if names is None else names
    names |= {"np": np, "check": types.SimpleNamespace(it=check), "__name__": "__main__"}
    code += f"\ncheck.it({passing})\n"
    file = f"<cell {hash(code)} {keep_text}>"
    if keep_text:
        linecache.cache[file] = len(code), None, code.splitlines(keepends=True), file
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(compile(code, file, "exec"), names)
    return printed.getvalue().strip()


def formula(text):
    return f"def f(N, Y, K):\n    return {text}"
