"""Fitting a model to counts. To read it, begin with estimation.py.

From there, study.py checks the arguments and sets out a `Problem`, search.py finds its
minimum, doubts.py looks for reasons to distrust that, and result.py reports it.
"""

from .estimation import fit
from .prediction import MAX_MAP_STEPS
from .result import Fit
