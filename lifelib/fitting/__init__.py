"""Fit compound laws to failure times, compare them, and test the fit."""

from ._several.answer import Answer
from ._several.ranking import Ranking, rank
from ._several.rounding import as_intervals
from ._single.curve import Curve, model_free
from ._single.fit import Fit, fit
from ._single.goodness import GoodnessOfFit, goodness_of_fit

__all__ = [
    "Answer",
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
