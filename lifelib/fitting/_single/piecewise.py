"""Test a fit by letting its hazard change by a factor of its own in each of a few periods.

If the model is right, every factor is 1. The likelihood-ratio test of that needs no simulation,
and it holds for censored units, intervals and late entry as the likelihood itself does.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.special import chdtrc

from ..._core.arrays import Array
from .fit import Fit
from .model import EDGE
from .newton import climb, derivatives
from .sample import Sample

# The periods end when these shares of the failures have happened. The early ones are short, since
# early failures set the B10 life.
SHARES = 0.05, 0.15, 0.3, 0.6
FEWEST = 2  # failures in a period
TOLERANCE, STEPS = 0.01, 12  # of the climb: a test needs the log-likelihood only roughly
RIDGE = 0.01  # gives a factor that the data do not determine a large but finite variance


class Piecewise:
    """A model fitted again, together with the factors. The last period's factor stays at 1."""

    def __init__(self, result: Fit, sample: Sample) -> None:
        self.model, self.sample, self.cuts = result._uncertainty.model, sample, _cuts(sample)
        period = np.searchsorted(self.cuts, sample.failed.x)
        self.exact_failures = np.bincount(period, sample.failed.weight, self.cuts.size + 1)
        self._hazards = lru_cache(32)(self._hazards_of)  # most moves change only the factors
        top, zeros = result._uncertainty.top, np.zeros(self.cuts.size)
        start, free = np.r_[top.z, zeros], np.r_[top.free, zeros == 0]
        box = np.r_[self.model.low, zeros - EDGE], np.r_[self.model.high, zeros + EDGE]
        self.top = climb(self._loglik, start, free, box, TOLERANCE, STEPS)

    @property
    def pvalue(self) -> float | None:
        """Small if the factors fit better than chance allows. None if the data are too few."""
        freedom = min(self.cuts.size, self.sample.degrees_of_freedom - len(self.model.names))
        ratio = 2 * (self.top.height - self.top.history[0])
        return float(chdtrc(freedom, ratio)) if freedom > 0 and math.isfinite(ratio) else None

    def contrasts(self) -> Array:
        """In row i and column j, by how many standard errors factor j is above factor i."""
        top, skip = self.top, len(self.model.names)
        curvature = derivatives(self._loglik, top.z, top.height, np.ones(top.z.size, bool))[1]
        covariance = np.linalg.inv(curvature + RIDGE * np.eye(top.z.size))
        covariance = np.pad(covariance[skip:, skip:], (0, 1))
        logs, variance = np.append(top.z[skip:], 0), np.diag(covariance)
        return (logs - logs[:, None]) / np.sqrt(variance + variance[:, None] - 2 * covariance)

    def _loglik(self, point: Array) -> float:
        """`point` holds the model's coordinates, and then the logarithms of the factors."""
        skip = len(self.model.names)
        logs = np.append(point[skip:], 0)

        def with_factors(law: Any) -> float:
            log_hazards, exposure, spans = self._hazards(law)
            factors = np.exp(logs)
            failing = self.sample.between.weight @ np.log(-np.expm1(-spans @ factors))
            return log_hazards + self.exact_failures @ logs - exposure @ factors + failing

        return self.model.objective(with_factors)(point[:skip])

    def _hazards_of(self, law: Any) -> tuple[float, Array, Array]:
        """The sum of the log hazards at the exact failures. Then, period by period, the cumulative
        hazard that all the units survived, and that within each interval.
        """
        summary, edges = self.sample.summary, np.r_[0, -law.logsf(self.cuts), np.inf]
        failed, (low, high, weight) = summary.failed, self.sample.between

        def by_period(x: Array) -> Array:
            H = -law.logsf(x) if x.size else x
            return H[:, None].clip(edges[:-1], edges[1:]) - edges[:-1]

        at_failure, at_low = by_period(failed.x), by_period(low)
        exposure = failed.weight @ at_failure + weight @ at_low
        exposure += summary.running.weight @ by_period(summary.running.x)
        exposure -= summary.entered.weight @ by_period(summary.entered.x)
        log_hazards = failed.weight @ (law.logpdf(failed.x) + at_failure.sum(axis=1))
        return log_hazards, exposure, by_period(high) - at_low


def _cuts(sample: Sample) -> Array:
    """The ages that end the periods."""
    failed, between = sample.failed, sample.between
    ages, which = np.unique(np.r_[failed.x, between.high], return_inverse=True)
    so_far = np.cumsum(np.bincount(which, np.r_[failed.weight, between.weight]))
    cuts, counted = [], 0
    for share in SHARES:
        at = np.searchsorted(so_far, share * sample.failures)
        if counted + FEWEST <= so_far[at] <= sample.failures - FEWEST:
            # A period that always ended on an exact failure would seem to have a rising hazard.
            cuts.append(ages[at : at + 2].mean() if ages[at] in failed.x else ages[at])
            counted = so_far[at]
    return np.array(cuts)
