"""A check's docstring gives the answer, so it is for a reader of the source alone."""

import importlib
import pydoc

import pytest
from IPython.core.oinspect import getdoc
from walkthrough import LESSONS


@pytest.mark.parametrize("number", [lesson.stem[:2] for lesson in LESSONS])
def test_every_check_says_what_it_asks_but_not_to_a_student(number):
    module = importlib.import_module(f"teaching.checks.lesson{number}")
    checks = [
        value
        for name, value in vars(module).items()
        if hasattr(value, "__wrapped__") and not name.startswith("_")
    ]
    assert checks
    for check in checks:
        assert check.__wrapped__.__doc__.startswith("Asks "), check.__name__
        assert not getdoc(check), check.__name__  # what Jupyter shows
    assert "Asks " not in pydoc.render_doc(module)  # what help() shows
