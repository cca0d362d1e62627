"""Errors that offer a remedy, and the trial that each offer must pass before it is made."""

import warnings
from collections.abc import Callable
from typing import Any

Options = dict[str, Any]  # keyword arguments for `read_counts`
MOST_LISTED = 12  # the most columns, or marks for a gap, that a remedy names
# The `stacklevel` that points at the caller's line from `counts._read`: past `_read` itself,
# `explained` and `read_counts`. A warning from deeper down adds one for each further call.
CALLER_LEVEL = 4
_TRIALS = 24  # in all, for one error
_STEPS = 3  # one remedy may uncover another doubt, but not without end


class Refusal(ValueError):
    """A cause, and the arguments that might settle it, each under its "If ...".

    For example, `offers` may be {"If it means 03 April": {"dayfirst": True}}.
    """

    def __init__(self, cause: str, offers: dict[str, Options] | None = None) -> None:
        super().__init__(cause)
        self.offers = offers or {}


def explained(read: Callable[..., Any], options: Options) -> Any:
    """Read, or else raise an error with only those offers that lead to a table.

    Offers are tried out by reading again, up to `_TRIALS` times in all. One that works adds a
    sentence to the message, such as "If it means 03 April, pass dayfirst=True."
    """
    try:
        return read(**options)
    except Refusal as refusal:
        message = str(refusal)
        offers = refusal.offers
    trials_left = _TRIALS

    def leads_to_table(trial: Options, steps_left: int) -> bool:
        """Do these options give a table, or an error with an offer that leads to one?"""
        nonlocal trials_left
        if trials_left == 0 or steps_left == 0:
            return False
        trials_left -= 1
        try:
            read(**trial)
            return True
        except Refusal as refusal:
            further = refusal.offers.values()
        except ValueError:
            return False
        return any(
            leads_to_table(trial | _arguments(offer, trial), steps_left - 1)
            for offer in further
        )

    with warnings.catch_warnings(action="ignore"):
        for when, offer in offers.items():
            arguments = _arguments(offer, options)
            if leads_to_table(options | arguments, _STEPS):
                typed = ", ".join(f"{name}={value!r}" for name, value in arguments.items())
                message += f" {when}, pass {typed}."
    raise ValueError(message)


def _arguments(offer: Options, given: Options) -> Options:
    """Return what to pass to take up an offer: its marks for a gap join those already given."""
    if "missing" in offer:
        return offer | {"missing": [*given["missing"], *offer["missing"]]}
    return offer
