"""Standard errors from the likelihood's curvature, and intervals from its contours."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import minimize

from .._core.arrays import Array
from ._model import EDGE, Model
from ._newton import Climb, climb, derivatives
from ._sample import Sample


@dataclass
class Uncertainty:
    """The likelihood around its top. `ridge` holds other high points, such as a second peak."""

    model: Model
    sample: Sample
    top: Climb
    ridge: list[Climb]

    @cached_property
    def covariance(self) -> Array | None:
        """Of the free coordinates; None if the likelihood is flat in some direction."""
        loglik, z = self.model.objective(self.sample.loglik), self.top.z
        curvature = derivatives(loglik, z, loglik(z), self.top.free)[1]
        if not np.isfinite(curvature).all() or np.any(np.linalg.eigvalsh(curvature) < 1e-4):
            return None
        return np.linalg.inv(curvature)

    @cached_property
    def _landmarks(self) -> list[Climb]:
        """The ridge, and a walk in from each edge, where there is no slope to follow."""
        model, top, found = self.model, self.top, list(self.ridge)
        loglik, box = model.objective(self.sample.loglik), (model.low, model.high)
        for at in np.flatnonzero(np.abs(top.z) >= model.high):
            if at == model.count_at and self.ridge:
                continue
            z, here = top.z, np.arange(top.z.size) == at
            for u in np.arange(EDGE - 5, -EDGE, -1) * np.sign(top.z[at]):
                found.append(climb(loglik, np.where(here, u, z), top.free, box, 1e-3, 10))
                z = found[-1].z
                if found[-1].height < top.height - 10:
                    break
        return found

    def standard_error(self, name: str) -> float | None:
        """By the delta method."""
        if self.covariance is None:
            return None
        z, free = self.top.z, self.top.free
        here = self.model.values(z)[name]
        slope = derivatives(lambda z: self.model.values(z)[name] / here, z, 1, free)[0]
        return here * math.sqrt(slope @ self.covariance @ slope)

    def extremes(self, measure: Callable[[Array], float], drop: float) -> tuple[Array, Array]:
        """Where `measure` is least and greatest, among the points within `drop` of the top."""
        model, top = self.model, self.top
        loglik = model.objective(self.sample.loglik)
        floor = loglik(top.z) - drop
        inside = [top.z, *(point.z for point in self._landmarks if point.height >= floor)]
        unit = np.ones(top.z.size)  # the optimiser works best in standard errors
        if self.covariance is not None:
            unit[top.free] = np.minimum(np.sqrt(np.diag(self.covariance)), 1)

        def room(y: Array) -> float:
            margin = loglik(y * unit) - floor
            if margin >= -1e-4:
                inside.append(y * unit)
            return math.asinh(max(margin, -1e9))

        def safe(z: Array) -> float:
            try:
                return float(np.nan_to_num(measure(z), posinf=800, neginf=-800))
            except (ValueError, ArithmeticError):
                return 0.0

        bounds = list(zip(model.low / unit, model.high / unit, strict=True))
        for sign in (1, -1):
            starts = [top.z, min(inside, key=lambda z: sign * safe(z))]  # noqa: B023
            for start in np.unique(starts, axis=0):
                size = max(abs(safe(start + move) - safe(start)) for move in np.diag(unit)) or 1
                minimize(
                    lambda y, factor: factor * safe(y * unit),
                    start / unit,
                    args=(sign / size,),
                    method="SLSQP",
                    bounds=bounds,
                    constraints={"type": "ineq", "fun": room},
                    options={"eps": 1e-5, "ftol": 1e-6, "maxiter": 60},
                )
        return min(inside, key=safe), max(inside, key=safe)
