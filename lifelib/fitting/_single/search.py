"""Find the highest of the likelihood's peaks, which may lie at an edge.

First the likelihood is profiled over the count's parameter, with rough climbs. Then the peaks and
the ends of that profile are climbed in full. Last, a coordinate is pinned at an edge of its range
if the likelihood is as high there.
"""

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
GRID = np.r_[-14, -10, -7, -5.5, -4.25, np.arange(-3.25, 3.5, 0.5), 4.25, 5.5, 7, 10, 14]
FAR_GRID = [30, 45, 70, 110, 180, math.inf]
ROUGH_TOLERANCE = 1e-3  # a climb's last step gains nearly all of this, so it leaves far less
LARGE_DROP = 15  # of log-likelihood: no interval spans so much
LOOSEST = 0.1  # the most log-likelihood that a climb in the profile may leave ungained
ROUGH_STEPS = 60  # Newton's method needs under ten, unless the peak is at infinity
SHORT_CLIMB = 20  # steps, from a point that is near the top already
PLATEAU = 6  # a coordinate this far out, a factor of 400, may have no slope to follow
PEAKS = 3  # of the profile, to climb from; it seldom has more than two


class Search:
    """Climbs for one model on one sample, by Newton's method or by EM."""

    def __init__(self, model: Model, sample: Sample, method: str, limit: int) -> None:
        self.model, self.sample, self.method, self.limit = model, sample, method, limit
        self.loglik, self.box = model.objective(sample.loglik), (model.low, model.high)
        # Rounding error in a log-likelihood grows with the number of its terms.
        self.tolerance = max(1e-10, 1e-12 * sample.size)  # a climb ends with this left to gain
        self.tie = 1e-6 + 1e-10 * sample.size  # heights this close are equal
        # A huge series system can pile its density on a failure at the very start of the support.
        at_threshold = model.threshold_at is not None and sample.first in sample.failed.x
        starts_with_failure = sample.first == 0 or at_threshold
        self.may_be_unbounded = model.family.system is Minimum and starts_with_failure
        self.levels_off = False  # has the profile shown that the likelihood has a limit?

    def climb(self, z: Array, free: Array, spent: int = 0) -> Climb:
        """Go uphill by the user's method."""
        em = partial(accelerated, self.model, self.sample, free) if self.method == "em" else None
        return climb(self.loglik, z, free, self.box, self.tolerance, self.limit - spent, em)

    def _rough(self, z: Array, free: Array) -> Climb:
        return climb(self.loglik, z, free, self.box, ROUGH_TOLERANCE, ROUGH_STEPS)

    def _short(self, z: Array, free: Array) -> Climb:
        return climb(self.loglik, z, free, self.box, self.tolerance, SHORT_CLIMB)

    # The profile likelihood

    def profile(self) -> list[Climb]:
        """The best lifetime for each of many counts, from the smallest count to the largest.

        Each peak of the whole likelihood shows as a peak of this profile.
        """
        model = self.model
        if model.count_at is None:
            return [self._from_scratch(np.zeros(len(model.names)))]
        profile: list[Climb] = []
        grid = np.unique(np.r_[-EDGE, self._centre() + GRID, EDGE].clip(-EDGE, EDGE))
        for u in grid[:: model.grows]:
            profile.append(self._next_point(profile, u))
        if not self.may_be_unbounded:
            self._extend(profile)
        model.end_count(profile[-1].z[-1])
        return profile

    def _centre(self) -> float:
        """The logarithm or logit at which the count's mean is about a half above its least."""

        def mean(u: float) -> float:
            return self.model.count_with(squeeze(u)).mean()

        grid = self.model.grows * np.arange(-EDGE, EDGE + 1)
        least, most = mean(grid[0]), mean(grid[-1])
        return grid[bisect(grid, least + min(0.5, (most - least) / 2), key=mean) - 1]

    def _extend(self, profile: list[Climb]) -> None:
        """Go on to ever larger counts, until the profile has fallen far or has levelled off."""
        model = self.model
        for u in np.unique(np.minimum(FAR_GRID, model.furthest_count)):
            before, last = (point.height for point in profile[-2:])
            far_below = last < max(point.height for point in profile) - LARGE_DROP
            if far_below and last <= before:
                return
            level = abs(last - before) < self.tie
            point = profile[-1] if level else self._next_point(profile, model.grows * u)
            self.levels_off = abs(point.height - last) < 10 * self.tie  # the climbs are rough
            if self.levels_off or not point.converged or model.overflows(point.z):
                return
            profile.append(point)

    def _next_point(self, profile: list[Climb], u: float) -> Climb:
        """The best lifetime for the count whose parameter has the logarithm or logit u."""
        origin = np.append(np.zeros(len(self.model.names) - 1), squeeze(u))
        if len(profile) < 2 or self.model.threshold_at is not None:
            return self._from_scratch(origin)

        # Predict the best lifetime, by a straight line through the last two.
        before, last = profile[-2:]
        lifetime = self._all_but_count()
        onward = (origin[-1] - last.z[-1]) / (last.z[-1] - before.z[-1])
        predicted = np.where(lifetime, last.z + onward * (last.z - before.z), origin)
        predicted = predicted.clip(*self.box)

        # On a plateau the line means nothing. See whether the last lifetime is still the best.
        if self._on_plateau(last.z) or self._on_plateau(predicted):
            held = self._rough(np.where(lifetime, last.z, origin), last.free)
            return held if self._stays_on_plateau(held) else self._from_scratch(origin)

        height = self.loglik(predicted)
        if height <= last.height - 1 and height <= self.loglik(origin):  # a poor prediction
            return self._from_scratch(origin)

        # What matters is how a point compares with its neighbours.
        tolerance = min(max(ROUGH_TOLERANCE, abs(last.height - before.height)), LOOSEST)
        top = climb(
            self.loglik, predicted, lifetime, self.box, tolerance, ROUGH_STEPS, height=height
        )
        return top if top.converged and not self._on_plateau(top.z) else self._from_scratch(top.z)

    def _from_scratch(self, z: Array) -> Climb:
        """The best lifetime for the count at z, with no help from the rest of the profile."""
        if self.model.level_at is None and self.model.names[:1] == ["shape"]:
            # With the scale fixed, the shape that suits the data's spread may put the law far off.
            z = max((np.append(u, z[1:]) for u in range(-8, 9)), key=self.loglik)
        found = [self._rough(*start) for start in self._threshold_starts(z, self._all_but_count())]
        return self._pin(self._first_of_the_best(found), rough=True)

    def _all_but_count(self) -> Array:
        return np.arange(len(self.model.names)) != self.model.count_at

    def _on_plateau(self, z: Array) -> bool:
        """Is the lifetime's shape so far out that the likelihood may have no slope to follow?"""
        has_shape = self.model.names[0] == "shape" and self.model.level_at != 0
        return has_shape and abs(z[0]) > PLATEAU

    def _stays_on_plateau(self, top: Climb) -> bool:
        """Is the shape at its edge, with the likelihood falling on the way in?"""
        inward = (np.append(np.copysign(u, top.z[0]), top.z[1:]) for u in (PLATEAU + 1, 2))
        return not top.free[0] and all(self.loglik(z) < top.height + self.tie for z in inward)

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

    # The maximum

    def global_maximum(self, profile: list[Climb]) -> Climb:
        """Climb from the profile's ends, if they are high, and from its peaks. Keep the highest."""
        highest = max(point.height for point in profile)
        ends = [profile[0], profile[-1]] if len(profile) > 1 else profile
        found = [self._finish(end.z, end.free) for end in ends if end.height >= highest - 1]
        for peak in sorted(self._peaks(profile), key=lambda point: -point.height)[:PEAKS]:
            free = peak.free | ~self._all_but_count()
            found += [self._finish(*start) for start in self._threshold_starts(peak.z, free)]
        best = self._first_of_the_best(found)
        unfinished = [self._rough(other.z, other.free) for other in found if not other.converged]
        overtaken = any(other.height > best.height + self.tie for other in unfinished)
        return best._replace(converged=best.converged and not overtaken)

    def _peaks(self, profile: list[Climb]) -> list[Climb]:
        """The profile's local maxima, less those that are merely level with one of its ends."""
        heights, peaks = np.array([point.height for point in profile]), []
        for i in range(1, len(profile) - 1):
            level_with_an_end = np.abs(heights[[0, -1]] - heights[i]).min() <= self.tie
            if heights[i - 1] <= heights[i] >= heights[i + 1] and not level_with_an_end:
                peaks.append(profile[i])
        still_rising = len(profile) > 1 and heights[-1] > heights[-2] + self.tie
        if still_rising and not self.levels_off:
            peaks.append(profile[-1])  # there may be a peak just short of the end
        return peaks

    def local_maximum(self, z: Array) -> Climb:
        """Climb from z alone."""
        starts = self._threshold_starts(z, np.ones(z.size, bool))
        return self._first_of_the_best([self._finish(*start) for start in starts])

    def _finish(self, z: Array, free: Array) -> Climb:
        top = self._pin(self.climb(z, free), rough=False)
        top = self._follow_ridge(top)
        if top.converged and top.z.size and top.free[-1]:
            exact = self.model.on_a_double(top.z)
            if exact is not top.z:  # fit the lifetime to the count that will be reported
                top = top._replace(z=self._short(exact, top.free & self._all_but_count()).z)
        return top

    def _first_of_the_best(self, found: list[Climb]) -> Climb:
        highest = max(point.height for point in found)
        return next(point for point in found if point.height >= highest - self.tie)

    # The edges

    def _pin(self, top: Climb, rough: bool) -> Climb:
        """Pin each coordinate at an edge or a corner, if the likelihood there is as high."""
        for at in np.flatnonzero(top.free & np.isfinite(self.model.low)).tolist():
            here = np.arange(top.z.size) == at
            for place in self._edges_and_corners(top.z, at):
                pinned = self._climb_instead(top, np.where(here, place, top.z), here, rough)
                if pinned and pinned.height >= top.height - self.tie:
                    top = pinned._replace(history=top.history[:-1] + pinned.history)
                    break
        return top

    def _climb_instead(self, top: Climb, z: Array, held: Array, rough: bool) -> Climb | None:
        """Climb from z with one more coordinate held; or None, if z is well below the top."""
        height, free = self.loglik(z), top.free & ~held
        if height < top.height - (self.tie if top.converged else LOOSEST):
            return None
        if not rough:
            return self.climb(z, free, len(top.history) - 1)
        return Climb(z, free, [height], True) if top.converged else self._rough(z, free)

    def _edges_and_corners(self, z: Array, at: int) -> list[float]:
        """The ends of a coordinate's range on this side. Pareto's likelihood also has a corner
        wherever its threshold passes a time at which a unit was alive.
        """
        model, sample, side = self.model, self.sample, int(z[at] > 0)
        places = list(dict.fromkeys([model.limits[side, at], self.box[side][at]]))
        if at == model.threshold_at:
            alive = np.r_[sample.running.x, sample.between.low, sample.entered.x]
            alive = alive[(alive > 0) & (alive < sample.first)]
            if alive.size:
                nearest = alive[np.abs(alive - model.values(z)["scale"]).argmin()]
                places.append(model.threshold_coordinate(nearest))
        return places

    def _follow_ridge(self, top: Climb) -> Climb:
        """Pin a coordinate at its edge if the likelihood is level all the way, as others follow.

        Two parameters may vanish together, as a Lomax shape does with a geometric p. A climb then
        stops anywhere along the ridge, and rounding error decides whether that looks like a peak.
        """
        if not top.converged:
            return top
        far_out = top.free & np.isfinite(self.model.low) & (np.abs(top.z) > PLATEAU)
        for at in np.flatnonzero(far_out).tolist():
            here, edge = np.arange(top.z.size) == at, self.model.limits[int(top.z[at] > 0), at]
            if abs(top.z[at]) > abs(edge):  # a count may peak beyond it
                continue
            point = top
            for u in np.linspace(top.z[at], edge, math.ceil(abs(edge - top.z[at])) + 1)[1:]:
                point = self._short(np.where(here, u, point.z), top.free & ~here)
                if point.height < top.height - self.tie:
                    break
            else:
                return Climb(point.z, point.free, [*top.history[:-1], point.height], True)
        return top
