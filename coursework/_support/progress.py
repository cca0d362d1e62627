"""Show that a long search is still at work."""

import os
import sys
from typing import Any

from tqdm import tqdm

STILL = "COURSEWORK_STILL"
"""With this environment variable set to 1, output is the same on every run: `slider`
draws one ordinary figure, and a search shows no progress unless asked."""
PATIENCE = 3  # seconds


def counter(label: str, wanted: bool | None) -> Any:
    """Count runs of a model: always, never, or by default once the wait is noticeable."""
    shown = os.environ.get(STILL) != "1" if wanted is None else wanted
    return tqdm(
        desc=label,
        bar_format="{desc}: {n:,} runs of the model in {elapsed}",
        file=sys.stdout,
        mininterval=0.5,
        delay=0 if wanted else PATIENCE,
        disable=not shown,
    )
