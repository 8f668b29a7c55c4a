"""Fit compound laws to failure times, compare them, and test the fit."""

from ._fit import Fit, fit
from ._goodness import GoodnessOfFit, goodness_of_fit
from ._ranking import Ranking, rank

__all__ = ["Fit", "GoodnessOfFit", "Ranking", "fit", "goodness_of_fit", "rank"]
