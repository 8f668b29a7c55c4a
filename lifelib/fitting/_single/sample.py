"""The likelihood of a sample, whose units are sorted, and summarised when there are many."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit

from ..._core.arrays import BLOCK, Array
from .units import Units

BINS = 500  # with these, a summary's log-likelihood is true enough for the search and the intervals
GRID = 40, 10  # the bins for an interval's centre and for its width, which matters less
CANCELLING = 1e9  # for each unit: terms of a log-likelihood this large leave it under seven digits
NARROW = 3e-3  # below this relative width, two-point quadrature errs less than a subtraction does


class Times(NamedTuple):
    """Distinct times in rising order, and how many units each stands for."""

    x: Array
    weight: Array

    @staticmethod
    def of(x: Array) -> "Times":
        values, repeats = np.unique(x, return_counts=True)
        return Times(values, repeats.astype(float))

    def summary(self) -> "Times":
        """Two times for each narrow bin, with the mean and spread of the bin's log times.

        Any smooth sum over the times, such as a log-likelihood, hardly changes.
        """
        if self.x.size <= 4 * BINS:  # a summary may have as many points
            return self
        first = int(self.x[0] == 0)
        log_x, weight = np.log(self.x[first:]), self.weight[first:]
        starts = _bins(log_x, BINS)
        sizes, total = np.diff(np.r_[starts, log_x.size]), np.add.reduceat(weight, starts)
        mean = np.add.reduceat(weight * log_x, starts) / total
        gap = log_x - np.repeat(mean, sizes)
        spread = np.sqrt(np.add.reduceat(weight * gap**2, starts) / total)
        x = np.exp(np.c_[mean - spread, mean + spread].ravel()).clip(self.x[first], self.x[-1])
        return Times(np.r_[self.x[:first], x], np.r_[self.weight[:first], np.repeat(total / 2, 2)])


class Spans(NamedTuple):
    """Distinct intervals (low, high] in which units failed, and how many failed in each."""

    low: Array
    high: Array
    weight: Array

    @staticmethod
    def of(low: Array, high: Array) -> "Spans":
        pairs, repeats = np.unique(low + 1j * high, return_counts=True)  # quicker than by rows
        return Spans(pairs.real.copy(), pairs.imag.copy(), repeats.astype(float))

    def summary(self) -> "Spans":
        """Four intervals for each small cell, with the means and covariances of its own."""
        if self.low.size <= 16 * BINS:  # a summary may have nearly as many
            return self
        early = self.low == 0
        first = Times(self.high[early], self.weight[early]).summary()
        low, high, weight = (column[~early] for column in self)
        if not low.size:
            return Spans(0 * first.x, *first)
        # An interval is a point (centre, width) on logarithmic scales. Find its cell.
        place = np.array([np.log(low) + np.log(high), np.log(np.log1p((high - low) / low))])
        row, column = (
            np.searchsorted(ordered[_bins(ordered, bins)], values, side="right")
            for values, ordered, bins in zip(place, np.sort(place), GRID, strict=True)
        )
        cell = np.unique(row * (column.max() + 1) + column, return_inverse=True)[1]
        total = np.bincount(cell, weight)
        mean = np.array([np.bincount(cell, weight * values) for values in place]) / total
        gap = place - mean[:, cell]
        spread = np.array([[np.bincount(cell, weight * a * b) for a in gap] for b in gap]) / total
        # Put two points on each principal axis of a cell, and turn them back into intervals.
        sizes, axes = np.linalg.eigh(spread.T)
        arms = (axes * np.sqrt(2 * sizes.clip(0))[:, None]).transpose(1, 2, 0)
        centre, width = np.concatenate([mean[:, None] + arms, mean[:, None] - arms], 1)
        low, high = (np.exp((centre + side * np.exp(width)).ravel() / 2) for side in (-1, 1))
        weight = np.r_[first.weight, np.tile(total / 4, 4)]
        high = np.maximum(high, np.nextafter(low, np.inf)).clip(self.high.min())
        return Spans(np.r_[0 * first.x, low], np.r_[first.x, high], weight)


def _bins(ordered: Array, bins: int) -> Array:
    """Where each bin starts. Bins are narrow in value and in rank, down to 1 in the tails."""
    by_rank = ordered.size * expit(np.linspace(-1, 1, bins) * np.log(ordered.size))
    by_value = np.searchsorted(ordered, np.linspace(ordered[0], ordered[-1], bins))
    return np.unique(np.r_[0, by_rank.astype(int), by_value].clip(0, ordered.size - 1))


@dataclass(frozen=True)
class Sample:
    """Exact failures, units still running, failures within an interval, and late entries."""

    failed: Times
    running: Times
    between: Spans
    entered: Times
    units: Units  # as they were given
    summarises: "Sample | None" = None

    @staticmethod
    def of(units: Units) -> "Sample":
        lower, upper, entry = units
        exact, running, between = units.exact, units.running, units.between
        return Sample(
            Times.of(lower[exact]),
            Times.of(lower[running]),
            Spans.of(lower[between], upper[between]),
            Times.of(entry[entry > 0]),
            units,
        )

    @cached_property
    def failures(self) -> float:
        return float(self.failed.weight.sum() + self.between.weight.sum())

    @cached_property
    def size(self) -> float:
        return self.failures + float(self.running.weight.sum())

    @property
    def tally(self) -> str:
        return f"{self.size:,.0f} units ({self.failures:,.0f} failed)"

    @cached_property
    def first(self) -> float:
        """The earliest time by which some unit had failed."""
        return float(np.r_[self.failed.x[:1], self.between.high].min())

    @cached_property
    def last(self) -> float:
        """The latest time at which some unit was alive."""
        return float(np.r_[self.failed.x[-1:], self.running.x[-1:], self.between.low].max())

    @property
    def inspections(self) -> int:
        """How many different ages above 0 bound a failure, or end a unit's watch."""
        ages = np.unique(np.r_[self.running.x, self.between.low, self.between.high])
        return int(np.count_nonzero(ages))

    @property
    def degrees_of_freedom(self) -> float:
        """How many parameters the data can determine: with inspections alone, one for each age."""
        return np.inf if self.failed.x.size or self.entered.x.size else self.inspections

    @cached_property
    def ages(self) -> tuple[float, float]:
        """From the first age at which any unit was watched to the last."""
        late = self.entered.weight.sum() >= self.size
        return float(self.entered.x[0]) if late else 0, self.between.high.max(initial=self.last)

    @cached_property
    def typical(self) -> tuple[float, float]:
        """Roughly the geometric mean of the failure times, and the spread of their logarithms."""
        low, high, weight = self.between
        x, weight = np.r_[self.failed.x, low / 2 + high / 2], np.r_[self.failed.weight, weight]
        log_x, weight = np.log(x[x > 0]), weight[x > 0]
        mean = np.average(log_x, weights=weight)
        spread = np.sqrt(np.average((log_x - mean) ** 2, weights=weight))
        if low.size:  # times within an interval differ too
            spread = np.hypot(spread, np.median(1 - low / high) / 4)
        return float(np.exp(mean)), float(spread) if np.ptp(log_x) or low.size else 1.0

    @cached_property
    def summary(self) -> "Sample":
        """A small stand-in to search on; the sample itself if it is small already."""
        parts: tuple[Any, ...] = self.failed, self.running, self.between, self.entered
        failed, running, between, entered = short = [part.summary() for part in parts]
        if all(a is b for a, b in zip(parts, short, strict=True)):
            return self
        return Sample(failed, running, between, entered, self.units, summarises=self)

    @property
    def whole(self) -> "Sample":
        """The inverse of `summary`."""
        return self.summarises or self

    @cached_property
    def _survived(self) -> Times:
        """Each time at which log S is a term of the likelihood, and its factor."""
        x, at = np.unique(np.r_[self.running.x, self.entered.x], return_inverse=True)
        weight = np.bincount(at, np.r_[self.running.weight, -self.entered.weight])
        kept = (x > 0) & (weight != 0)
        return Times(x[kept], weight[kept])

    def loglik(self, law: Any) -> float:
        """The sum of log f for a failure, log S for a running unit, and log(S(low) - S(high)) for
        an interval, less log S for each late entry.
        """
        total, start = 0.0, law.support()[0]
        x, weight = self.failed
        if x.size:  # `_at` skips the checks and the blocks, which a small sample does not need
            direct = x[0] > start and x.size <= BLOCK
            total += weight @ (law._at(x).logpdf() if direct else law.logpdf(x))
        x, weight = self._survived
        if x.size:
            direct = x[0] > start and x.size <= BLOCK
            log_S = law._at(x).failed.log_q if direct else law.logsf(x)
            total += weight @ log_S
            if self.entered.x.size and weight.clip(max=0) @ log_S > CANCELLING * self.size:
                return -np.inf  # the terms cancel, and a search would climb their rounding errors
        if self.between.low.size:
            total += float(
                self.between.weight @ log_between(law, self.between.low, self.between.high)
            )
        return float(total)


def log_between(law: Any, low: Array, high: Array) -> Array:
    """log P(low < X ≤ high) for finite bounds, accurate in both tails and for narrow intervals."""
    ends, start = np.concatenate([low, high]), law.support()[0]
    inside = ends > start
    log_F, log_S = np.full(ends.size, -np.inf), np.zeros(ends.size)
    if inside.any():
        failed = law._at(ends[inside]).failed
        log_F[inside], log_S[inside] = failed.log_p, failed.log_q
    n = low.size
    early = log_F[n:] < log_S[:n]  # take the difference in the tail that the interval lies in
    larger = np.where(early, log_F[n:], log_S[:n])
    gap = np.fmax(larger - np.where(early, log_F[:n], log_S[n:]), 0)
    out = larger + np.log(-np.expm1(-gap))
    narrow = (gap < NARROW) & (high - low < NARROW * high)
    if narrow.any():  # the difference cancels, but the density is almost straight: Gauss's rule
        half = (high[narrow] - low[narrow]) / 2
        nodes = low[narrow] + half * (1 + np.array([[-1], [1]]) / np.sqrt(3))
        out[narrow] = np.log(half) + np.logaddexp(*law.logpdf(nodes))
    return out
