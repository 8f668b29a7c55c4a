"""Fit compound laws to failure times, compare them, and test the fit."""

from ._curve import Curve, model_free
from ._fit import Fit, fit
from ._goodness import GoodnessOfFit, goodness_of_fit
from ._ranking import Ranking, rank
from ._rounding import as_intervals

__all__ = [
    "Curve",
    "Fit",
    "GoodnessOfFit",
    "Ranking",
    "as_intervals",
    "fit",
    "goodness_of_fit",
    "model_free",
    "rank",
]
