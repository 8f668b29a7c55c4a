"""Climb a smooth function of a few coordinates, which may be flat in places or -inf."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._core.arrays import Array

Objective = Callable[[Array], float]
DIFFERENCE_STEP = 1e-4  # the fourth root of a double's precision suits a second difference
LONGEST_STEP = 2  # along any axis: a factor of e² in a parameter
LONG_STEP, MOST_STRETCH = 0.5, 16  # a longer step may be on a slope with no top, so stretch it
HALVINGS = 25  # after which a step is too short to change the height
LEAST_DIVISOR = 1e-300  # keeps 0/0 away
HIDDEN_GAIN = 1000  # tolerances: a promised gain of less may be lost in rounding error


class Climb(NamedTuple):
    """Where a climb ended. `history` holds the height at its start and after each iteration."""

    z: Array
    free: Array
    history: list[float]
    converged: bool

    @property
    def height(self) -> float:
        return self.history[-1]


def derivatives(f: Objective, z: Array, height: float, free: Array) -> tuple[Array, Array]:
    """The gradient and minus the Hessian in the free coordinates, by central differences."""
    moves = list(DIFFERENCE_STEP * np.eye(z.size)[free])
    up, down = [f(z + move) for move in moves], [f(z - move) for move in moves]
    curvature = np.empty((len(moves), len(moves)))
    for i, move in enumerate(moves):
        curvature[i, i] = 2 * height - up[i] - down[i]
        for j in range(i):
            both = 2 * height - f(z + move + moves[j]) - f(z - move - moves[j])
            curvature[i, j] = curvature[j, i] = (both - curvature[i, i] - curvature[j, j]) / 2
    return np.subtract(up, down) / (2 * DIFFERENCE_STEP), curvature / DIFFERENCE_STEP**2


def newton_step(
    f: Objective, z: Array, height: float, free: Array, box: tuple[Array, Array]
) -> tuple[Array, float]:
    """An uphill step, and the gain that it promises: nan where f cannot be differentiated."""
    slope, curvature = derivatives(f, z, height, free)
    step, moving = np.zeros(z.size), free.copy()
    if not math.isfinite(curvature.sum()):
        return step, math.nan
    low, high = box
    loose = np.where(slope > 0, (z < high)[free], (z > low)[free])  # not pressed against an edge
    moving[free] = loose
    bends, axes = np.linalg.eigh(curvature[loose][:, loose])
    along = slope[loose] @ axes
    distance = along / np.maximum(np.abs(bends), np.abs(along) / LONGEST_STEP + LEAST_DIVISOR)
    step[moving] = axes @ distance
    return step, float(along @ distance) / 2


def line_search(
    f: Objective, z: Array, height: float, step: Array, box: tuple[Array, Array]
) -> tuple[Array, float]:
    """Halve a step until it gains, or double a long one while it does. Never descends."""
    for length in 0.5 ** np.arange(HALVINGS):
        best = (z + length * step).clip(*box)
        best_height = f(best)
        if best_height > height:
            break
    else:
        return z, height
    while 1 <= length < MOST_STRETCH and np.abs(step).max() > LONG_STEP:
        length *= 2
        trial = (z + length * step).clip(*box)
        further = f(trial)
        if further <= best_height:
            break
        best, best_height = trial, further
    return best, best_height


def climb(
    f: Objective,
    z: Array,
    free: Array,
    box: tuple[Array, Array],
    tolerance: float,
    limit: int,
    advance: Callable[[Array, float], tuple[Array, float]] | None = None,
    height: float | None = None,
) -> Climb:
    """Iterate Newton's method, or `advance`, until less than `tolerance` is left to gain.

    Small steps never count as convergence: EM takes them on a ridge, far from the top. `height`
    is f(z), if that is known.
    """
    history = [f(z) if height is None else height]
    while True:
        step, gain = newton_step(f, z, history[-1], free, box)
        if 0 < gain <= tolerance and not advance:  # one more short step doubles the digits
            moved = (z + step).clip(*box)
            higher = f(moved)
            if higher >= history[-1]:
                z, history[-1] = moved, higher
        if not gain > tolerance or len(history) > limit:
            return Climb(z, free, history, gain <= tolerance)
        moved, higher = (
            advance(z, history[-1]) if advance else line_search(f, z, history[-1], step, box)
        )
        if not higher > history[-1]:  # rounding error hides what is left, or we are stuck
            return Climb(z, free, history, gain < HIDDEN_GAIN * tolerance)
        z = moved
        history.append(higher)
