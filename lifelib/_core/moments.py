"""Moments of any lifetime, by quadrature and an exact power-law tail."""

import math
import warnings
from typing import Any, NamedTuple

import numpy as np
from scipy.special import logsumexp

from .arrays import HUGE, LOG_HUGE, Array
from .quadrature import integral

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_LEVELS = np.exp(-np.geomspace(math.log(2), LOG_HUGE, 100))  # probabilities from 1/2 to 1/HUGE
_EXPONENT_ERROR = 1e-10  # a tail's exponent may be rounded; an order this close to it diverges


class Tail(NamedTuple):
    """Past `start`, S(x) is proportional to x**-exponent: inf for a lighter tail."""

    exponent: float = math.inf
    start: float = HUGE

    @staticmethod
    def power(exponent: float, scale: float) -> "Tail":
        return Tail(exponent, HUGE * min(scale, 1))


def moment(law: Any, tail: Tail, order: float, about: float = 0, unit: float = 1) -> float:
    """E ((X - about)/unit)**order. The order is whole, unless `about` is 0.

    With c = about and r = order, this is the integral of r (x - c)**(r - 1) against -F(x) below
    c and S(x) above it. In a variance nothing is negative, so nothing cancels for a narrow law.
    """
    if order >= tail.exponent * (1 - _EXPONENT_ERROR) or math.isinf(about):
        return math.inf
    low, high = law.support()
    if high < math.inf:
        return _bounded(law, order, about, unit)
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # SciPy may grumble at far quantiles, which are optional
        # Integrate over t = log(x - low). Unit panels cover every scale of time, and panels
        # between quantiles follow the law wherever it changes quickly.
        first, last = -LOG_HUGE, math.log(tail.start - low)
        cuts = np.log(np.r_[law.ppf(_LEVELS), law.isf(_LEVELS), about] - low)
        edges = np.unique(np.r_[np.arange(first, last), last, cuts[(first < cuts) & (cuts < last)]])
        half = np.diff(edges)[:, None] / 2
        t = edges[:-1, None] + half * (1 + _NODES)
        x, gap = low + np.exp(t), low - about + np.exp(t)
        log_area = np.empty_like(x)
        log_area[gap < 0], log_area[gap >= 0] = law.logcdf(x[gap < 0]), law.logsf(x[gap >= 0])
        terms = log_area + (order - 1) * np.log(np.abs(gap)) + t + np.log(order * half * _WEIGHTS)
        terms[np.isnan(terms)] = -np.inf
        log_unit, negative = order * math.log(unit), (gap < 0) & (order % 2 == 1)
        total = np.exp(logsumexp(terms[~negative]) - log_unit)
        total -= np.exp(terms[negative] - log_unit).sum()
        if about <= low:  # up to the first panel, S = 1
            total += ((low - about + np.exp(first)) / unit) ** order
        if math.isfinite(tail.exponent):  # past the last, the integral is known
            end = low + math.exp(last)
            log_last = order * math.log(end) + law.logsf(end) - log_unit
            total += np.exp(log_last) * order / (tail.exponent - order)
    return float(total)


def _bounded(law: Any, order: float, about: float, unit: float) -> float:
    """The same integral by a rule that finds corners, such as a histogram has."""

    def slope(x: Array) -> Array:
        return order / unit * ((x - about) / unit) ** (order - 1)

    low, high = law.support()
    centre = max(low, about)
    with np.errstate(all="ignore"):
        above = integral(slope, law.logsf, centre, high)
        below = integral(slope, law.logcdf, centre, low)
        at_centre = np.power((centre - about + 1 / HUGE) / unit, order)
        return float(at_centre + above.value - below.value)
