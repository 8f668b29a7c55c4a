"""Observed lifetimes: checked, sorted, and summarised when there are many."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from .._core.arrays import Array

BINS = 500


class Times(NamedTuple):
    """Distinct times in rising order, and how many units each stands for."""

    x: Array
    weight: Array

    def summary(self) -> "Times":
        """Two times for each narrow bin, with the mean and spread of the bin's log times.

        Any smooth sum over the times, such as a log-likelihood, hardly changes.
        """
        if self.x.size <= 4 * BINS:
            return self
        n, first = self.x.size, int(self.x[0] == 0)
        log_x, weight = np.log(self.x[first:]), self.weight[first:]
        by_rank = n * expit(np.linspace(-1, 1, BINS) * np.log(n))  # single times in the tails
        by_value = np.searchsorted(log_x, np.linspace(log_x[0], log_x[-1], BINS))
        starts = np.unique(np.r_[0, by_rank.astype(int), by_value].clip(0, log_x.size - 1))
        sizes, total = np.diff(np.r_[starts, log_x.size]), np.add.reduceat(weight, starts)
        mean = np.add.reduceat(weight * log_x, starts) / total
        gap = log_x - np.repeat(mean, sizes)
        spread = np.sqrt(np.add.reduceat(weight * gap**2, starts) / total)
        x = np.exp(np.c_[mean - spread, mean + spread].ravel()).clip(self.x[first], self.x[-1])
        return Times(np.r_[self.x[:first], x], np.r_[self.weight[:first], np.repeat(total / 2, 2)])


@dataclass(frozen=True)
class Sample:
    """The units that failed, and those still running when they were last seen."""

    failed: Times
    running: Times

    @staticmethod
    def of(times: ArrayLike, censored: ArrayLike | None) -> "Sample":
        """Check a user's arrays. Each error names the first bad entry."""
        x = _numbers("times", times)
        for bad, cause in (np.isnan(x), "missing"), (x < 0, "negative"), (np.isinf(x), "infinite"):
            if bad.any():
                raise ValueError(
                    f"times[{bad.argmax()}] is {cause} ({x[bad][0]}); {bad.sum()} of the "
                    f"{x.size} times are. Each must be a finite number ≥ 0"
                )
        flags = np.zeros(x.size) if censored is None else _numbers("censored", censored)
        if flags.size != x.size:
            raise ValueError(f"censored has {flags.size} entries, but times has {x.size}")
        if (bad := (flags != 0) & (flags != 1)).any():
            raise ValueError(
                f"censored[{bad.argmax()}] is {flags[bad][0]:g}, but must be True or 1 (still "
                "running), or False or 0 (failed). For a 1/2 status, write censored=status == 1"
            )
        if flags.all():
            cause = f"all {x.size} units are censored" if x.size else "times is empty"
            raise ValueError(f"{cause}: a fit needs at least one failure")
        groups = (np.unique(x[flags == flag], return_counts=True) for flag in (0, 1))
        return Sample(*(Times(values, counts.astype(float)) for values, counts in groups))

    @property
    def size(self) -> float:
        return float(self.failed.weight.sum() + self.running.weight.sum())

    def summary(self) -> "Sample":
        """A small stand-in to search on; the sample itself if it is small already."""
        failed, running = self.failed.summary(), self.running.summary()
        return (
            self if failed is self.failed and running is self.running else Sample(failed, running)
        )

    def loglik(self, law: Any) -> float:
        """A failure counts with its density, and a running unit with its survival."""
        total = self.failed.weight @ law.logpdf(self.failed.x)
        if self.running.x.size:
            total += self.running.weight @ law.logsf(self.running.x)
        return float(total)


def _numbers(name: str, values: ArrayLike) -> Array:
    try:
        if np.asarray(values).dtype.kind in "mMc":
            raise TypeError("dates, durations and complex numbers need converting first")
        array: Array = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold plain numbers, with none missing: {error}") from None
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, got shape {array.shape}")
    return array
