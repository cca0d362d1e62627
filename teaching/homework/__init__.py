"""Setting and marking homework; docs/instructors.md is the manual.

A homework notebook imports the four names below, none of which needs nbgrader. Masters
that have been released go on calling them, so their meaning must never change.
"""

from . import expect, form
from .drawing import draw, pick

__all__ = ["draw", "expect", "form", "pick"]
