"""Climb a smooth function of a few coordinates, which may be flat in places or -inf."""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from .._core.arrays import Array

Objective = Callable[[Array], float]
DELTA = 1e-4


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
    moves = DELTA * np.eye(z.size)[free]
    up, down = (np.array([f(z + sign * move) for move in moves]) for sign in (1, -1))
    bend = 2 * height - up - down
    curvature = np.diag(bend)
    for i, j in combinations(range(len(moves)), 2):
        both = 2 * height - f(z + moves[i] + moves[j]) - f(z - moves[i] - moves[j])
        curvature[i, j] = curvature[j, i] = (both - bend[i] - bend[j]) / 2
    return (up - down) / (2 * DELTA), curvature / DELTA**2


def newton_step(
    f: Objective, z: Array, height: float, free: Array, box: tuple[Array, Array]
) -> tuple[Array, float]:
    """An uphill step, and the gain that it promises: nan where f cannot be differentiated."""
    slope, curvature = derivatives(f, z, height, free)
    step = np.zeros_like(z)
    if not np.isfinite(curvature).all():
        return step, np.nan
    loose = np.where(slope > 0, z[free] < box[1][free], z[free] > box[0][free])
    bends, axes = np.linalg.eigh(curvature[np.ix_(loose, loose)])
    along = axes.T @ slope[loose]
    distance = along / np.maximum(np.abs(bends), np.abs(along) / 2 + 1e-300)  # at most 2
    step[np.flatnonzero(free)[loose]] = axes @ distance
    return step, float(along @ distance) / 2


def line_search(
    f: Objective, z: Array, height: float, step: Array, box: tuple[Array, Array]
) -> tuple[Array, float]:
    """Halve a step until it gains, or double a long one while it does. Never descends."""
    for length in 0.5 ** np.arange(25):
        best = (z + length * step).clip(*box)
        if (best_height := f(best)) > height:
            break
    else:
        return z, height
    while 1 <= length < 16 and np.abs(step).max() > 0.5:
        length *= 2
        if (further := f(trial := (z + length * step).clip(*box))) <= best_height:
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
) -> Climb:
    """Iterate Newton's method, or `advance`, until less than `tolerance` is left to gain.

    Small steps never count as convergence: EM takes them on a ridge, far from the top.
    """
    history = [f(z)]
    while True:
        step, gain = newton_step(f, z, history[-1], free, box)
        last = 0 < gain <= tolerance and not advance  # one more short step doubles the digits
        if last and (height := f(moved := (z + step).clip(*box))) >= history[-1]:
            z, history[-1] = moved, height
        if not gain > tolerance or len(history) > limit:
            return Climb(z, free, history, gain <= tolerance)
        moved, height = (
            advance(z, history[-1]) if advance else line_search(f, z, history[-1], step, box)
        )
        if not height > history[-1]:  # rounding error hides what is left, or we are stuck
            return Climb(z, free, history, gain < 1000 * tolerance)
        z = moved
        history.append(height)
