"""Lives and reliabilities with their 95% intervals, from the data alone.

The hazard may take any value in each cell between two neighbouring ages in the data. The best
hazards give the curve of Kaplan and Meier, or of Turnbull. A value of the survival is in the
interval if the best curve through it is nearly as likely (Thomas and Grunkemeier's method).
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import chdtri

from ..._core.arrays import Array
from .curve import LEAST_HAZARD, MOST_HAZARD, NO_FAILURE, ROUNDS, expected_deaths, start_of_curve
from .newton import LEAST_DIVISOR
from .sample import Sample

CRITICAL = chdtri(1, 0.05)  # of twice the log-likelihood ratio
# If no unit has failed, or all have, chi-square is a poor guide. The likelihood ratio is then the
# very chance of that outcome, and this factor puts the limit where the chance is 2.5%.
ALL_OR_NONE = CRITICAL / (-2 * math.log(0.025))
LEAST_GAIN = 1e-3  # EM stops when a round gains less log-likelihood
NEARLY_CERTAIN = 1e-12  # a chance this near to 0 or 1 stands for it


class Estimate(NamedTuple):
    """A value and its interval. The value is nan if it lies beyond the data."""

    value: float
    low: float
    high: float


class Nonparametric:
    """Cell j runs from `ages[j]` to `ages[j + 1]`. Every result is for a unit alive at `start`."""

    def __init__(self, sample: Sample) -> None:
        failed, running, between = sample.failed, sample.running, sample.between
        # An exact failure has a cell of its own, one double wide. So has one at the age of entry.
        low = np.r_[np.nextafter(failed.x, -np.inf), between.low]
        high, entry = np.r_[failed.x, between.high], sample.units.at_risk_since
        self.ages = np.unique(np.r_[low, high, running.x, entry, np.inf])
        self.first, self.after = np.searchsorted(self.ages, [low, high])
        self.weight = np.r_[failed.weight, between.weight]

        def total(ages: Array, weight: Array | None = None) -> Array:
            """For each cell, the weight of the ages that come before it."""
            return np.cumsum(np.bincount(np.searchsorted(self.ages, ages), weight, self.ages.size))

        self.watched = (total(entry) - total(*running))[:-1]
        self.survivors = self.watched - total(low, self.weight)[:-1]  # known to outlive the cell
        self.even = 1 / np.arange(self.watched.size + 1, 1, -1)  # the same fall in every cell
        self.hazard, self.loglik = self._maximise(self.even, _hazards)
        self.start = 0.0
        if sample.entered.x.size:
            deaths, at_risk = (part[:-1] for part in self._expected(self.hazard))
            self.start = start_of_curve(sample.units.entry, self.ages[1:-1], deaths, at_risk)
        self.origin = int(np.searchsorted(self.ages, self.start)) if self.start else 0
        self.survival = np.r_[np.ones(self.origin + 1), np.cumprod(1 - self.hazard[self.origin :])]

    def rejects(self, age: float, survival: float) -> bool:
        """Does this chance of surviving to this age lie outside the interval?"""
        before, after = self._around(age)
        return self._ratio(after, survival) > CRITICAL or self._ratio(before, survival) < -CRITICAL

    def life(self, q: float) -> Estimate:
        """The age by which the share q has failed."""
        ages, places = self.ages.clip(self.start), range(self.ages.size - 1)
        reached = int(np.searchsorted(-self.survival[:-1], q - 1 - NEARLY_CERTAIN))
        low = bisect_left(places, True, hi=reached, key=lambda j: self._ratio(j, 1 - q) <= CRITICAL)
        high = bisect_left(places, True, reached, key=lambda j: self._ratio(j, 1 - q) < -CRITICAL)
        value = math.nan
        if reached in places:
            cell = [reached, reached - 1]
            value = np.interp(1 - q, self.survival[cell], ages[cell])
        return Estimate(float(value), float(ages[max(low - 1, 0)]), float(ages[high]))

    def reliability(self, time: float) -> Estimate:
        """The chance of surviving past this time."""
        before, after = self._around(time)
        if after <= self.origin:
            return Estimate(1, 1, 1)
        low = _root(lambda s: self._ratio(after, s) - CRITICAL, 0, self.survival[after])
        high = _root(lambda s: self._ratio(before, s) + CRITICAL, self.survival[before], 1)
        value = np.interp(time, self.ages[:-1], self.survival[:-1], right=math.nan)
        return Estimate(float(value), low, high)

    def _around(self, age: float) -> tuple[int, int]:
        """The places in `ages` at or just before this age, and at or just after it."""
        before, after = (np.searchsorted(self.ages, age, side) for side in ("right", "left"))
        return max(int(before) - 1, 0), int(after)

    def _ratio(self, place: int, survival: float) -> float:
        """Twice the log-likelihood that is lost if the curve must have this value at `ages[place]`.

        It is positive if the data's own curve is higher there, and negative if that is lower.
        """
        survival = min(max(survival, NEARLY_CERTAIN), 1 - NEARLY_CERTAIN)
        cells = slice(self.origin, place)
        if place <= self.origin:  # the curve is 1 until the start
            return math.inf if survival < 1 - NEARLY_CERTAIN else 0

        def constrained(deaths: Array, at_risk: Array) -> Array:
            hazard = _hazards(deaths, at_risk)
            hazard[cells] = _hazards_giving(survival, deaths[cells], at_risk[cells])
            return hazard

        # EM is slow to raise a hazard from 0, so it starts a little way off the best curve.
        _, loglik = self._maximise(0.9 * self.hazard + 0.1 * self.even, constrained)
        ratio, own = 2 * max(self.loglik - loglik, 0), self.survival[place]
        if min(own, 1 - own) < NO_FAILURE / self.weight.sum():
            ratio *= ALL_OR_NONE
        return math.copysign(ratio, own - survival)

    def _expected(self, hazard: Array) -> tuple[Array, Array]:
        hazard = hazard.clip(LEAST_HAZARD, MOST_HAZARD)
        falls = hazard * np.cumprod(np.append(1, 1 - hazard[:-1]))
        return expected_deaths(falls, self.watched, self.first, self.after, self.weight)

    @np.errstate(all="ignore")
    def _maximise(
        self, hazard: Array, m_step: Callable[[Array, Array], Array]
    ) -> tuple[Array, float]:
        """The best hazards and their log-likelihood, by EM. Exact times need just one round."""
        loglik, exact = -math.inf, (self.after - self.first == 1).all()
        for _ in range(1 if exact else ROUNDS):
            hazard = m_step(*self._expected(hazard))
            finite = hazard.clip(max=1 - NEARLY_CERTAIN)
            log_S = np.append(0, np.cumsum(np.log1p(-finite)))
            failing = -np.expm1(log_S[self.after] - log_S[self.first])
            surviving = self.survivors @ np.log1p(-finite)
            before, loglik = loglik, surviving + self.weight @ np.log(failing.clip(LEAST_DIVISOR))
            if loglik - before < LEAST_GAIN:
                break
        return hazard, loglik


def _hazards(deaths: Array, at_risk: Array) -> Array:
    return (deaths / at_risk.clip(NEARLY_CERTAIN)).clip(0, 1)


def _hazards_giving(survival: float, deaths: Array, at_risk: Array) -> Array:
    """The likeliest hazards under which a unit outlives all these cells with the given chance.

    Lagrange's method adds the same number to each count at risk. The cell with the fewest
    survivors takes whatever fall is left over, since a fall costs least there.
    """
    cheapest = np.argmin(at_risk - deaths)
    least, most = (deaths - at_risk)[cheapest], deaths.sum() / (1 - survival)
    added = _root(lambda n: survival - np.prod(1 - _hazards(deaths, at_risk + n)), least, most)
    hazard = _hazards(deaths, at_risk + added)
    hazard[cheapest] = 0
    hazard[cheapest] = max(1 - survival / max(np.prod(1 - hazard), survival), 0)
    return hazard


def _root(falling: Callable[[float], float], low: float, high: float) -> float:
    """Where a falling function is 0; or the nearer end, if it is not 0 between them."""
    from scipy.optimize import brentq  # slow to import

    if falling(low) <= 0:
        return float(low)
    return float(high) if falling(high) >= 0 else brentq(falling, low, high, xtol=1e-9, rtol=1e-7)
