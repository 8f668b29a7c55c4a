"""Simulate a sample that is observed the way a real one was."""

from typing import Any

import numpy as np

from ..._core.arrays import Array
from ..._core.chance import Chance
from .curve import model_free
from .units import ROUNDING_ERROR, Units

SAME_WIDTH = 1e-6  # intervals whose widths differ by less differ only by rounding


class ObservationScheme:
    """When each unit entered, how long it would have been watched, and when it was inspected.

    The data show only part of that. A unit that failed would have been watched for longer, so how
    long is drawn from the censoring law. Inspections are taken to be shared by all units if no
    two intervals overlap, and otherwise to recur at the length of the unit's own interval.
    """

    def __init__(self, units: Units) -> None:
        self.units = units
        lower, upper, entry = units
        running, between = units.running, units.between
        self.last_seen = np.where(running, lower, upper)
        self.widths = np.where(running, np.nan, upper - lower)
        # In current-status data, each unit is inspected just once.
        self.current_status = bool((running | (between & (lower == entry))).all())

        # The censoring law: the ages at which observation may end, and the chance that it goes on.
        self.ends, self.uncensored = np.array([np.inf]), np.ones(1)
        if running.any() and not self.current_status:
            censoring = model_free(self.last_seen, censored=~running, entry=entry, start=0)
            self.ends, self.uncensored = np.r_[censoring.high, np.inf], np.r_[1, censoring.survival]

        marks = np.unique(np.r_[0, lower[between], upper[between]])
        apart = np.searchsorted(marks, upper[between]) - np.searchsorted(marks, lower[between]) == 1
        widths = self.widths[between]
        uneven = widths.size and np.ptp(widths) > SAME_WIDTH * widths.max()
        self.shared = marks if apart.all() and uneven else np.zeros(1)

    def simulate(self, law: Any, rng: np.random.Generator) -> Units:
        running, entry, size = self.units.running, self.units.entry, self.units.entry.size
        until = self.last_seen
        if not self.current_status:
            level = self.uncensored[np.searchsorted(self.ends, until)] * rng.random(size)
            drawn = self.ends[np.searchsorted(-self.uncensored[1:], -level)]
            until = np.where(running, until, np.maximum(drawn, until))
        life = _after(law, entry, rng) if entry.any() else law.rvs(size, rng)
        lower, upper = (entry, until) if self.current_status else self._inspect(life, rng)
        lower, upper = np.maximum(lower, entry), np.minimum(upper, until)
        lower, upper = np.where(life > until, until, lower), np.where(life > until, np.inf, upper)
        return Units.of(lower, upper=upper, entry=entry)

    def _inspect(self, life: Array, rng: np.random.Generator) -> tuple[Array, Array]:
        """The inspections on either side of each failure; both are `life` if it is seen at once."""
        running, width = self.units.running, self.widths.copy()
        if not np.nanmax(width):
            return life, life
        width[running] = rng.choice(width[~running], running.sum())
        upper = self.last_seen + width * np.ceil((life - self.last_seen) / width)
        lower = upper - width
        cell = np.searchsorted(self.shared, life)
        known = cell < self.shared.size
        lower[known], upper[known] = self.shared[cell[known] - 1], self.shared[cell[known]]
        lower = np.where(lower < ROUNDING_ERROR * width, 0, lower)
        return np.where(width > 0, lower, life), np.where(width > 0, upper, life)


def _after(law: Any, entry: Array, rng: np.random.Generator) -> Array:
    """A lifetime for each unit, given that it reached its age of entry."""
    log_S = law.logsf(entry) - rng.standard_exponential(entry.size)
    return np.maximum(law._quantile(~Chance.of_log(log_S)), entry)
