"""Each student's own numbers.

A draw is HMAC-SHA-256 of the set, the student and a label, keyed by the course secret.
It uses no random number generator and no floating-point arithmetic, so it is the same in
every version of Python and NumPy, and adding one draw to a master moves no other.
"""

import hmac
import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from typing import TypeVar

Option = TypeVar("Option")

# A master that is run by hand gets the numbers of this example student.
_WHO: ContextVar[tuple[str, str, str]] = ContextVar("who", default=("", "", "example"))


@contextmanager
def drawing_for(secret: str, set_name: str, student_id: str) -> Iterator[None]:
    """Make `draw` and `pick` answer for one student."""
    token = _WHO.set((secret, set_name, student_id))
    try:
        yield
    finally:
        _WHO.reset(token)


def _index(label: str, count: int) -> int:
    secret, set_name, student_id = _WHO.get()
    message = json.dumps([set_name, student_id, label]).encode()
    return int.from_bytes(hmac.digest(secret.encode(), message, "sha256")) % count


def draw(label: str, low: float, high: float, step: float = 1) -> float:
    """Return one of low, low + step, ... up to high: an int if low and step are ints.

    Examples
    --------
    >>> with drawing_for("secret", "fisheries", "007"):
    ...     draw("K", 200, 900, 5) in range(200, 901, 5)
    True
    """
    first, last, gap = (Decimal(str(x)) for x in (low, high, step))
    if gap <= 0 or last < first:
        raise ValueError(f"To draw {label}, give low <= high and a step above zero.")
    value = first + gap * _index(label, int((last - first) / gap) + 1)
    return int(value) if isinstance(low, int) and isinstance(step, int) else float(value)


def pick(label: str, options: Sequence[Option]) -> Option:
    """Return one of the options."""
    if not len(options):
        raise ValueError(f"To pick {label}, give at least one option.")
    return options[_index(label, len(options))]
