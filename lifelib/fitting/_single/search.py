"""Find the highest of the likelihood's peaks, which may lie at an edge."""

import math
from bisect import bisect
from functools import partial

import numpy as np

from ..._core.arrays import Array
from ...compound import Maximum, Minimum
from .em import accelerated
from .model import EDGE, Model, squeeze
from .newton import Climb, climb
from .sample import Sample

# Where the logarithm or logit of the count's parameter is tried, measured from a count of about
# one and a half; and where it goes on to, while the likelihood still changes.
STATIONS = np.r_[-14, -10, -7, -5.5, -4.25, np.arange(-3.25, 3.5, 0.5), 4.25, 5.5, 7, 10, 14]
BEYOND = [30, 45, 70, 110, 180, math.inf]
ROUGH_TOLERANCE = 1e-3  # a climb's last step gains nearly all of this, so it leaves far less
HOPELESS = 15  # a drop in log-likelihood that no interval spans
LOOSEST = 0.1  # the most log-likelihood that a climb at a station may leave ungained
ROUGH_STEPS = 60  # Newton's method needs under ten, unless the peak is at infinity
SHORT_CLIMB = 20  # steps, from a point that is near the top already
PLATEAU = 6  # a coordinate this far out, a factor of 400, may have no slope to follow
PEAKS = 3  # of the ridge, to climb from; it seldom has more than two


class Search:
    """Climbs for one model on one sample, by Newton's method or by EM."""

    def __init__(self, model: Model, sample: Sample, method: str, limit: int) -> None:
        self.model, self.sample, self.method, self.limit = model, sample, method, limit
        self.loglik, self.box = model.objective(sample.loglik), (model.low, model.high)
        # Rounding error in a log-likelihood grows with the number of its terms.
        self.tolerance = max(1e-10, 1e-12 * sample.size)  # a climb ends with this left to gain
        self.tie = 1e-6 + 1e-10 * sample.size  # heights this close are equal
        # Can a huge count pile its density on one failure, at the very start of the support?
        self.spikes = model.family.system is Minimum and (
            sample.first == 0
            or (model.threshold_at is not None and sample.first in sample.failed.x)
        )
        self.levels_off = False  # has the ridge shown that the likelihood has a limit?

    def climb(self, z: Array, free: Array, spent: int = 0) -> Climb:
        """Go uphill by the user's method."""
        em = partial(accelerated, self.model, self.sample, free) if self.method == "em" else None
        return climb(self.loglik, z, free, self.box, self.tolerance, self.limit - spent, em)

    def ridge(self) -> list[Climb]:
        """The best lifetime for each of many counts, from the smallest count to the largest.

        This is the profile likelihood. Each peak of the whole likelihood shows as a peak of it.
        """
        model = self.model
        if model.count_at is None:
            return [self._best_lifetime(np.zeros(len(model.names)), [])]
        ridge: list[Climb] = []

        def visit(u: float) -> Climb:
            return self._best_lifetime(np.append(np.zeros(len(model.names) - 1), squeeze(u)), ridge)

        stations = np.unique(np.r_[-EDGE, self._centre() + STATIONS, EDGE].clip(-EDGE, EDGE))
        for u in stations[:: model.grows]:
            ridge.append(visit(u))
        for u in [] if self.spikes else np.unique(np.minimum(BEYOND, model.reach)):
            before, last = (point.height for point in ridge[-2:])
            if last <= before and last < max(point.height for point in ridge) - HOPELESS:
                break
            point = ridge[-1] if abs(last - before) < self.tie else visit(model.grows * u)
            self.levels_off = abs(point.height - last) < 10 * self.tie  # the climbs are rough
            if self.levels_off or not point.converged or model.overflows(point.z):
                break
            ridge.append(point)
        model.end_count(ridge[-1].z[-1])
        return ridge

    def _centre(self) -> float:
        """The logarithm or logit at which the count's mean is about a half above its least."""

        def mean(u: float) -> float:
            return self.model.count_with(squeeze(u)).mean()

        grid = self.model.grows * np.arange(-EDGE, EDGE + 1)
        least, most = mean(grid[0]), mean(grid[-1])
        return grid[bisect(grid, least + min(0.5, (most - least) / 2), key=mean) - 1]

    def _best_lifetime(self, z: Array, ridge: list[Climb]) -> Climb:
        """Climb with the count held: from where the ridge is heading, or else afresh from z."""
        free, tolerance = np.arange(z.size) != self.model.count_at, ROUGH_TOLERANCE
        if len(ridge) > 1 and self.model.threshold_at is None:
            before, last = ridge[-2:]
            onward = (z[-1] - last.z[-1]) / (last.z[-1] - before.z[-1])
            warm = np.where(free, last.z + onward * (last.z - before.z), z).clip(*self.box)
            # What matters is how a station compares with its neighbours.
            tolerance = min(max(ROUGH_TOLERANCE, abs(last.height - before.height)), LOOSEST)
            if self._on_plateau(last.z) or self._on_plateau(warm):
                held = self._rough(np.where(free, last.z, z), last.free)
                if self._stays_on_plateau(held):
                    return held
            elif (height := self.loglik(warm)) > last.height - 1 or height > self.loglik(z):
                top = climb(
                    self.loglik, warm, free, self.box, tolerance, ROUGH_STEPS, height=height
                )
                if top.converged and not self._on_plateau(top.z):
                    return top
                z = top.z
        if self.model.level_at is None and self.model.names[:1] == ["shape"]:
            # With the scale fixed, the shape that suits the data's spread may put the law far off.
            z = max((np.append(u, z[1:]) for u in range(-8, 9)), key=self.loglik)
        found = [self._rough(*start) for start in self._threshold_starts(z, free)]
        return self._settle(self._first_of_the_best(found), rough=True)

    def _on_plateau(self, z: Array) -> bool:
        """Is the lifetime's shape so far out that the likelihood may have no slope to follow?"""
        return self.model.names[0] == "shape" and self.model.level_at != 0 and abs(z[0]) > PLATEAU

    def _stays_on_plateau(self, top: Climb) -> bool:
        """Is the shape at its edge, with the likelihood falling on the way in?"""
        inward = (np.append(np.copysign(u, top.z[0]), top.z[1:]) for u in (PLATEAU + 1, 2))
        return not top.free[0] and all(self.loglik(z) < top.height + self.tie for z in inward)

    def _rough(self, z: Array, free: Array) -> Climb:
        return climb(self.loglik, z, free, self.box, ROUGH_TOLERANCE, ROUGH_STEPS)

    def _threshold_starts(self, z: Array, free: Array) -> list[tuple[Array, Array]]:
        """Pareto's scale is at the first failure, unless something puts it lower: a parallel
        system, an interval, or a late entry.
        """
        here = free & (np.arange(z.size) == self.model.threshold_at)
        if not here.any():
            return [(z, free)]
        at_first, sample = (np.where(here, -EDGE, z), free & ~here), self.sample
        if self.model.family.system is Maximum or sample.between.low.size or sample.entered.x.size:
            return [at_first, (z, free)]
        return [at_first]

    def summit(self, ridge: list[Climb]) -> Climb:
        """Climb from both ends of the ridge and from its peaks, and keep the highest."""
        heights = np.array([point.height for point in ridge])
        ends = [ridge[0], ridge[-1]] if len(ridge) > 1 else ridge
        peaks = [
            point
            for i, point in enumerate(ridge[1:-1], 1)
            if heights[i - 1] <= heights[i] >= heights[i + 1]
            and np.abs(heights[[0, -1]] - heights[i]).min() > self.tie
        ]
        if len(ridge) > 1 and not self.levels_off and heights[-1] > heights[-2] + self.tie:
            peaks.append(ridge[-1])  # there may be a peak just short of the end
        found = [self._finish(end.z, end.free) for end in ends if end.height >= heights.max() - 1]
        for point in sorted(peaks, key=lambda point: -point.height)[:PEAKS]:
            loose = point.free | (np.arange(point.z.size) == self.model.count_at)
            found += [self._finish(*start) for start in self._threshold_starts(point.z, loose)]
        best = self._first_of_the_best(found)
        unfinished = [self._rough(other.z, other.free) for other in found if not other.converged]
        overtaken = any(other.height > best.height + self.tie for other in unfinished)
        return best._replace(converged=best.converged and not overtaken)

    def nearest_summit(self, z: Array) -> Climb:
        """Climb from z alone."""
        starts = self._threshold_starts(z, np.ones(z.size, bool))
        return self._first_of_the_best([self._finish(*start) for start in starts])

    def _finish(self, z: Array, free: Array) -> Climb:
        top = self._settle(self.climb(z, free), rough=False)
        if top.converged and top.z.size and top.free[-1]:
            exact = self.model.on_a_double(top.z)
            if exact is not top.z:  # suit the lifetime to the count that will be reported
                held = top.free & (np.arange(exact.size) != self.model.count_at)
                suited = climb(self.loglik, exact, held, self.box, self.tolerance, SHORT_CLIMB)
                top = top._replace(z=suited.z)
        return top

    def _settle(self, top: Climb, rough: bool) -> Climb:
        """Pin a coordinate at an edge or a corner, if the likelihood there is as high."""
        for at in np.flatnonzero(top.free & np.isfinite(self.model.low)).tolist():
            here = np.arange(top.z.size) == at
            for stop in self._stops(top.z, at):
                z, free = np.where(here, stop, top.z), top.free & ~here
                height = self.loglik(z)
                if height < top.height - (self.tie if top.converged else LOOSEST):
                    continue
                if not rough:
                    edge = self.climb(z, free, len(top.history) - 1)
                else:
                    edge = Climb(z, free, [height], True) if top.converged else self._rough(z, free)
                if edge.height >= top.height - self.tie:
                    top = edge._replace(history=top.history[:-1] + edge.history)
                    break
        return top

    def _stops(self, z: Array, at: int) -> list[float]:
        """The ends of a coordinate's range on this side. Pareto's likelihood also has a corner
        wherever its threshold passes a time at which a unit was alive.
        """
        model, sample, side = self.model, self.sample, int(z[at] > 0)
        stops = list(dict.fromkeys([model.limits[side, at], self.box[side][at]]))
        if at == model.threshold_at:
            alive = np.r_[sample.running.x, sample.between.low, sample.entered.x]
            alive = alive[(alive > 0) & (alive < sample.first)]
            if alive.size:
                nearest = alive[np.abs(alive - model.values(z)["scale"]).argmin()]
                stops.append(model.threshold_coordinate(nearest))
        return stops

    def _first_of_the_best(self, found: list[Climb]) -> Climb:
        highest = max(point.height for point in found)
        return next(point for point in found if point.height >= highest - self.tie)
