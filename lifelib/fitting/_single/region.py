"""How far a measure, such as a parameter or a quantile, can go while the likelihood stays high."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..._core.arrays import LOG_ZERO, Array
from .model import Model
from .newton import DIFFERENCE_STEP, LONGEST_STEP, Objective

SLACK = 1e-5  # of log-likelihood: the optimiser ends a hair outside the boundary as often as inside
NUDGE = 1e-5  # of a standard error, for the optimiser's slopes
TRIES = 3  # of the optimiser, each with steps a third as long
SLSQP_OPTIONS = {"ftol": 1e-6, "maxiter": 40}  # the first is in standard errors


class HighPoint(NamedTuple):
    """A point that is highest in its `free` coordinates, with their covariance if it has one."""

    z: Array
    height: float
    free: Array
    covariance: Array | None


class Region:
    """The points where `loglik` is above `floor`, and the `furthest` by `measure` found so far."""

    def __init__(self, model: Model, loglik: Objective, floor: float, measure: Objective) -> None:
        self.model, self.loglik, self.floor, self.measure = model, loglik, floor, measure
        self.furthest, self.greatest = np.zeros(0), -math.inf

    def value(self, z: Array) -> float:
        value = self.measure(z)
        return value if math.isfinite(value) else LOG_ZERO  # below any true measure

    def margin(self, z: Array) -> float:
        """Positive inside the region. Every point tried here may become the furthest."""
        above = self.loglik(z) - self.floor
        if above >= -SLACK and (value := self.value(z)) > self.greatest:
            self.furthest, self.greatest = z, value
        return math.asinh(max(above, -1e9))  # finite and gentle, however far outside

    def _quadratic_step(self, point: HighPoint) -> tuple[Array, float]:
        """The step to the boundary if the likelihood were a parabola, and the measure there."""
        step, here = np.zeros(point.z.size), self.value(point.z)
        if point.covariance is None or not point.free.any():
            return step, here
        moves = DIFFERENCE_STEP * np.eye(point.z.size)[point.free]
        slope = np.array([self.value(point.z + move) - here for move in moves]) / DIFFERENCE_STEP
        along = point.covariance @ slope
        spare = max(point.height - self.floor, 0)
        step[point.free] = along * math.sqrt(2 * spare / (slope @ along or math.inf))
        step /= max(np.abs(step).max() / LONGEST_STEP, 1)
        return step, here + float(slope @ step[point.free])

    def predicted(self, point: HighPoint) -> float:
        return self._quadratic_step(point)[1]

    def explore(self, point: HighPoint, unless_beaten: bool = False) -> bool:
        """Optimise from this point, and again from the furthest so far if the optimiser fails.

        Returns False if it never converged.
        """
        step, predicted = self._quadratic_step(point)
        if unless_beaten and predicted + 0.1 * (predicted - self.value(point.z)) < self.greatest:
            return True  # even a step a tenth longer would not go furthest
        self.margin(point.z)
        trials = (
            (point.z + share * step).clip(self.model.low, self.model.high) for share in (1, 0.5)
        )
        start = next((trial for trial in trials if self.margin(trial) > -1), point.z)
        unit = np.ones(point.z.size)  # the optimiser works best in standard errors
        if point.covariance is not None:
            unit[point.free] = np.minimum(np.sqrt(np.diag(point.covariance)), 1)
        for _ in range(TRIES):
            if self._optimise(start, unit):
                return True
            start, unit = self.furthest, unit / 3
        return False

    def _optimise(self, start: Array, unit: Array) -> bool:
        from scipy.optimize import minimize  # slow to import, and not needed to rank

        low, high = self.model.low / unit, self.model.high / unit

        def scaled(f: Objective, factor: float) -> dict[str, Any]:
            def slope(y: Array) -> Array:
                steps = np.where(y < high - NUDGE, NUDGE, -NUDGE)
                moved = [f((y + move) * unit) for move in np.diag(steps)]
                return factor * (np.array(moved) - f(y * unit)) / steps

            return {"fun": lambda y: factor * f(y * unit), "jac": slope}

        # Scale the measure so that it changes by about 1 in a standard error.
        moves = np.diag(unit / 100)
        change = max(abs(self.value(start + move) - self.value(start)) for move in moves)
        return minimize(
            **scaled(self.value, -0.01 / (change or 1)),
            x0=start / unit,
            method="SLSQP",
            bounds=list(zip(low, high, strict=True)),
            constraints={"type": "ineq", **scaled(self.margin, 1)},
            options=SLSQP_OPTIONS,
        ).success
