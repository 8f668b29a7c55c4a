"""Find the highest of the likelihood's peaks, which may lie at an edge."""

from functools import partial

import numpy as np

from .._core.arrays import Array
from ..compound import Minimum
from ._em import accelerated
from ._model import EDGE, Model
from ._newton import Climb, climb
from ._sample import Sample

# Where the count's coordinate is tried, measured from a count of about one and a half.
STATIONS = np.r_[-14, -10, -7, -5.5, -4.25, np.arange(-3.25, 3.5, 0.5), 4.25, 5.5, 7, 10, 14]


class Search:
    """Climbs for one model on one sample, by Newton's method or by EM."""

    def __init__(self, model: Model, sample: Sample, method: str, limit: int) -> None:
        self.model, self.sample, self.method, self.limit = model, sample, method, limit
        self.loglik, self.box = model.objective(sample.loglik), (model.low, model.high)
        self.tolerance = max(1e-10, 1e-12 * sample.size)
        self.tie = 1e-6 + 1e-10 * sample.size

    def climb(self, z: Array, free: Array, spent: int = 0) -> Climb:
        """Go uphill by the user's method."""
        em = partial(accelerated, self.model, self.sample, free) if self.method == "em" else None
        return climb(self.loglik, z, free, self.box, self.tolerance, self.limit - spent, em)

    def ridge(self) -> list[Climb]:
        """The best lifetime for each of many counts, from the smallest count to the largest.

        This is the profile likelihood. Each peak of the whole likelihood shows as a peak of it.
        """
        model, at = self.model, self.model.count_at
        if at is None:
            return [self._best_lifetime(np.zeros(len(model.names)), None)]
        grid = np.arange(-EDGE, EDGE + 1)
        excess = np.array([(c := model.count_with(u)).mean() - c.support()[0] for u in grid])
        centre = grid[np.argmin(np.abs(excess - min(0.5, excess.max() / 2)))]
        stations = np.unique(np.r_[-EDGE, centre + STATIONS, EDGE].clip(-EDGE, EDGE))
        ridge: list[Climb] = []
        for u in stations[:: -1 if excess[0] > excess[-1] else 1]:
            fresh = np.r_[np.zeros(at), u]
            ridge.append(self._best_lifetime(fresh, np.r_[ridge[-1].z[:at], u] if ridge else None))
        return ridge

    def _best_lifetime(self, fresh: Array, warm: Array | None) -> Climb:
        z, free = fresh, np.arange(fresh.size) != self.model.count_at
        if warm is not None and np.abs(warm[free]).max(initial=0) < 5:  # not out on a plateau
            z = max(fresh, warm, key=self.loglik)
        found = [self._newton(*start) for start in self._threshold_starts(z, free)]
        return self._settle(self._first_of_the_best(found), rough=True)

    def _newton(self, z: Array, free: Array) -> Climb:
        return climb(self.loglik, z, free, self.box, self.tie / 10, 60)

    def _threshold_starts(self, z: Array, free: Array) -> list[tuple[Array, Array]]:
        """Pareto's scale is at the first failure, unless a parallel system puts it lower."""
        here = free & (np.arange(z.size) == self.model.threshold_at)
        if not here.any():
            return [(z, free)]
        at_first = np.where(here, -EDGE, z), free & ~here
        return [at_first] if self.model.system is Minimum else [at_first, (z, free)]

    def summit(self, ridge: list[Climb]) -> Climb:
        """Climb from both ends of the ridge and from its peaks, and keep the highest."""
        heights = np.array([point.height for point in ridge])
        ends = ridge[:1] + ridge[1:][-1:]
        peaks = [
            point
            for i, point in enumerate(ridge[1:-1], 1)
            if heights[i - 1] <= heights[i] >= heights[i + 1]
            and np.abs(heights[[0, -1]] - heights[i]).min() > self.tie
        ]
        found = [self._finish(point.z, point.free) for point in ends]
        for point in sorted(peaks, key=lambda point: -point.height)[:3]:
            loose = point.free | (np.arange(point.z.size) == self.model.count_at)
            found += [self._finish(*start) for start in self._threshold_starts(point.z, loose)]
        best = self._first_of_the_best(found)
        unfinished = [self._newton(other.z, other.free) for other in found if not other.converged]
        overtaken = any(other.height > best.height + self.tie for other in unfinished)
        return best._replace(converged=best.converged and not overtaken)

    def nearest_summit(self, z: Array) -> Climb:
        """Climb from z alone."""
        starts = self._threshold_starts(z, np.ones(z.size, bool))
        return self._first_of_the_best([self._finish(*start) for start in starts])

    def _finish(self, z: Array, free: Array) -> Climb:
        return self._settle(self.climb(z, free), rough=False)

    def _settle(self, top: Climb, rough: bool) -> Climb:
        """Pin a coordinate at its edge if the likelihood there is as high."""
        for at in np.flatnonzero(top.free & np.isfinite(self.model.low)):
            here = np.arange(top.z.size) == at
            z = np.where(here, np.copysign(EDGE, top.z[at]), top.z)
            if (height := self.loglik(z)) >= top.height - self.tie:
                edge = (
                    Climb(z, top.free & ~here, [height], True)
                    if rough
                    else self.climb(z, top.free & ~here, len(top.history) - 1)
                )
                top = edge._replace(history=top.history[:-1] + edge.history)
        return top

    def _first_of_the_best(self, found: list[Climb]) -> Climb:
        highest = max(point.height for point in found)
        return next(point for point in found if point.height >= highest - self.tie)
