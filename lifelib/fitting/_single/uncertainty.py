"""Standard errors from the likelihood's curvature, and intervals from its contours."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..._core.arrays import Array
from .model import EDGE, Model
from .newton import Climb, Objective, climb, derivatives
from .region import Landmark, Region
from .sample import Sample
from .search import HOPELESS, PLATEAU, ROUGH_TOLERANCE, SHORT_CLIMB

FLAT = 1e-4  # a curvature below this means a standard error over 100, on a logarithmic scale
# Step back from an edge by a factor of e³, about 20, or by less if floating point gives out there.
STEPS_BACK = 3, 1, 0.3
FOLLOWS = 0.05  # a parameter that then moves by 5% follows
HEADING_TOLERANCE = 1e-4  # of the climbs there, so that their own error is well under that 5%
WALK_FROM, WALK_STEPS = EDGE - 5, 10  # little changes further out; each climb starts near its top
AT_EDGE = 1e-3  # an optimiser may stop this far short of the edge that holds it back
LEVEL_DROP = 0.01  # of log-likelihood: too little to move the end of an interval
LOST = 600  # a parameter's logarithm, when it has gone about as far as a double can


class End(NamedTuple):
    """One end of an interval. It is `open` if it lies where the search stops."""

    z: Array
    open: bool


@dataclass
class Uncertainty:
    """The likelihood around its top. `ridge` holds other high points, such as a second peak."""

    model: Model
    sample: Sample
    top: Climb
    ridge: list[Climb]
    _known: dict[tuple[str, float], tuple[End, End]] = field(default_factory=dict)
    _above: dict[float, list[Landmark]] = field(default_factory=dict)

    @property
    def _loglik(self) -> Objective:
        return self.model.objective(self.sample.loglik)

    def _covariance(self, point: Climb) -> Array | None:
        loglik, z = self._loglik, point.z
        curvature = derivatives(loglik, z, loglik(z), point.free)[1]
        if not np.isfinite(curvature).all() or np.any(np.linalg.eigvalsh(curvature) < FLAT):
            return None
        return np.linalg.inv(curvature)

    @cached_property
    def covariance(self) -> Array | None:
        """Of the free coordinates; None if the likelihood is flat in some direction."""
        return self._covariance(self.top)

    @cached_property
    def _high_points(self) -> list[Climb]:
        """The ridge, and a walk in from each edge, where there is no slope to follow."""
        model, top = self.model, self.top
        found = [] if model.count_at is None else list(self.ridge)
        loglik, box = self._loglik, (model.low, model.high)
        for at in self.edges(top.z):
            if at == model.count_at and self.ridge:
                continue
            z, here = top.z, np.arange(top.z.size) == at
            for u in np.arange(min(WALK_FROM, abs(top.z[at])), -EDGE, -1) * np.sign(top.z[at]):
                z = np.where(here, u, z).clip(*box)
                found.append(climb(loglik, z, top.free, box, ROUGH_TOLERANCE, WALK_STEPS))
                z = found[-1].z
                if found[-1].height < top.height - HOPELESS:
                    break
        return found

    def _landmarks(self, floor: float) -> list[Landmark]:
        if floor not in self._above:
            high = [point for point in self._high_points if point.height >= floor]
            self._above[floor] = [
                Landmark(p.z, p.height, p.free, self._covariance(p)) for p in high
            ]
        return self._above[floor]

    def edges(self, z: Array) -> list[int]:
        """The coordinates of z that stand for an end of their parameter's range."""
        ends = np.vstack([self.model.low, self.model.high, self.model.limits])
        return np.flatnonzero((np.abs(z - ends) < AT_EDGE).any(axis=0)).tolist()

    def headings(self, z: Array, refit: bool = True) -> dict[str, int]:
        """The parameters that are on their way down (-1) or up (1) without limit at z.

        A parameter at an edge is one. Others may be drawn along: step back, and see which follow.
        """
        model, loglik, found = self.model, self._loglik, {}
        box, edges = (model.low, model.high), self.edges(z)
        free = ~np.isin(np.arange(z.size), edges) if refit else np.zeros(z.size, bool)
        for at in edges:
            if at == model.threshold_at and z[at] < 0:  # the first failure, which is no limit
                continue
            here = np.arange(z.size) == at
            steps = (z - here * np.sign(z[at]) * length for length in STEPS_BACK)
            inward = next((point for point in steps if loglik(point) > -math.inf), z)
            # A fall shows that the others must follow, as a gamma's shape does a huge count.
            moving = ~here if loglik(inward) < loglik(z) - LEVEL_DROP else free
            outer, inner = (
                model.values(climb(loglik, start, moving, box, HEADING_TOLERANCE, SHORT_CLIMB).z)
                for start in (z, inward)
            )
            for name in model.names:
                change = model.unbounded(name, outer[name]) - model.unbounded(name, inner[name])
                if abs(change) > FOLLOWS * min(model.step, 1):
                    found[name] = int(np.sign(change))
        return found

    @cached_property
    def runaways(self) -> dict[str, int]:
        return self.headings(self.top.z)

    @cached_property
    def _ways_out(self) -> list[tuple[Climb, dict[str, int]]]:
        """The top and the ends of the ridge, with the parameters that have no limit there."""
        ends = self.ridge[:1] + self.ridge[-1:] if self.model.count_at is not None else []
        return [(self.top, self.runaways)] + [
            (end, self.headings(end.z)) for end in ends if end.height > self.top.height - HOPELESS
        ]

    def standard_error(self, name: str) -> float | None:
        """By the delta method."""
        if self.covariance is None:
            return None
        z, free, measure = self.top.z, self.top.free, self._measure(name)
        slope, value = derivatives(measure, z, 0, free)[0], self.model.values(z)[name]
        size = value * (1 - value) if self.model.ranges[name].high == 1 else value
        return size * math.sqrt(slope @ self.covariance @ slope)

    def _measure(self, name: str) -> Objective:
        """A parameter's logarithm or logit, as a function of z."""
        model = self.model

        def read(law: Any) -> float:
            parts = (law.lifetime, law.count) if model.family.system else (law,)
            owner = next(part for part in parts if hasattr(part, name))
            return model.unbounded(name, getattr(owner, name))

        return model.objective(read)

    def parameter(self, name: str, drop: float) -> tuple[End, End]:
        """Where a parameter is least and greatest, among the points within `drop` of the top."""
        model, measure = self.model, self._measure(name)

        def end(sign: int) -> End:
            for point, headings in self._ways_out:
                if headings.get(name) == sign and point.height >= self.top.height - drop:
                    return End(max(point.z, self.top.z, key=lambda z: sign * measure(z)), True)
            z = self.extreme(measure, sign, drop)
            for at in np.flatnonzero((np.abs(z) > PLATEAU) & np.isfinite(model.low)):
                # Go on to the end of the range, if the likelihood is level all the way.
                out = np.where(np.arange(z.size) == at, model.limits[int(z[at] > 0)], z)
                if abs(out[at]) > abs(z[at]) and self._loglik(out) > self._loglik(z) - LEVEL_DROP:
                    z = max(z, out, key=lambda z: sign * measure(z))
            lost = sign * measure(z) > LOST
            return End(z, lost or self.headings(z, refit=False).get(name) == sign)

        if (name, drop) not in self._known:
            self._known[name, drop] = end(-1), end(1)
        return self._known[name, drop]

    def extreme(self, measure: Objective, sign: int, drop: float) -> Array:
        """Where `sign * measure` is greatest, among the points within `drop` of the top.

        The region may be a long curved valley, or in two pieces. So it is explored from the top,
        and then from the landmark that promises most.
        """
        if not self.top.z.size:
            return self.top.z
        summit = Landmark(self.top.z, self._loglik(self.top.z), self.top.free, self.covariance)
        region = Region(self.model, self._loglik, summit.height - drop, lambda z: sign * measure(z))
        region.explore(summit)
        others = self._landmarks(region.floor)
        if others:
            region.explore(max(others, key=region.promise), unless_beaten=True)
        for flat in [point for point in others if point.covariance is None][-1:]:
            region.explore(flat)
        return region.furthest
