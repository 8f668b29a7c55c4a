"""Moments of any lifetime, by one quadrature rule and an exact power-law tail."""

import math
import warnings
from typing import Any, NamedTuple

import numpy as np
from scipy.special import logsumexp

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_LEVELS = np.exp(-np.geomspace(math.log(2), 690, 100))


class Tail(NamedTuple):
    """Past `start`, S(x) is proportional to x**-exponent: inf for a lighter tail."""

    exponent: float = math.inf
    start: float = 1e300

    @staticmethod
    def power(exponent: float, scale: float) -> "Tail":
        return Tail(exponent, 1e300 * min(scale, 1))


def moment(law: Any, tail: Tail, order: float, about: float = 0) -> float:
    """E |X - about|**order.

    With c = about and r = order, this is the integral of r |x - c|**(r - 1) against F(x) below
    c and S(x) above it. Nothing is negative, so nothing cancels, even for a narrow law.
    """
    if order >= tail.exponent * (1 - 1e-10) or math.isinf(about):
        return math.inf
    low, high = law.support()
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter(
            "ignore"
        )  # SciPy may grumble at the far quantiles, which are optional
        # Integrate over t = log(x - low). Unit panels cover every scale of time, and panels
        # between quantiles follow the law wherever it changes quickly.
        first, last = -690, math.log(min(high, tail.start) - low)
        cuts = np.log(np.r_[law.ppf(_LEVELS), law.isf(_LEVELS), about] - low)
        edges = np.unique(np.r_[np.arange(first, last), last, cuts[(first < cuts) & (cuts < last)]])
        half = np.diff(edges)[:, None] / 2
        t = edges[:-1, None] + half * (1 + _NODES)
        x, gap = low + np.exp(t), low - about + np.exp(t)
        log_area = np.empty_like(x)
        log_area[gap < 0], log_area[gap >= 0] = law.logcdf(x[gap < 0]), law.logsf(x[gap >= 0])
        terms = log_area + (order - 1) * np.log(np.abs(gap)) + t + np.log(order * half * _WEIGHTS)
        total = np.exp(logsumexp(terms[~np.isnan(terms)]))
        if about <= low:  # up to the first panel, S = 1
            total += (low - about + np.exp(first)) ** order
        if math.isfinite(tail.exponent):  # past the last, the integral is known
            end = low + math.exp(last)
            total += (
                np.exp(order * math.log(end) + law.logsf(end)) * order / (tail.exponent - order)
            )
    return float(total)
