"""The mean of any function under a law, as an integral or a sum that starts from one point.

Distance from that point is measured in logarithms, so no unit of time and no size of count is
favoured. A weight is a density or a mass, and is given by its logarithm.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .arrays import HUGE, LOG_HUGE, Array

Function = Callable[[Array], Array]

# Lobatto's rule has nodes at the ends of a panel, so a jump cannot hide beyond the outermost.
_LEGENDRE = np.polynomial.Legendre.basis(12)
_NODES = np.r_[-1, np.sort(_LEGENDRE.deriv().roots().real), 1]
_WEIGHTS = 2 / (12 * 13 * _LEGENDRE(_NODES) ** 2)
_EXACT_TERMS = 2**17  # a series is summed term by term this far, which takes milliseconds
_FIRST_TERMS = 256  # the first batch of terms; most counts need no more, and the batches double
_TOLERANCE = 1e-13  # some hundreds of rounding errors: in an integral, and in the width of a panel
_MOST_PANELS = 2000  # if more than these need halving at once, the function is noise: give up
_FADING = 1e-100  # a last weight below this marks underflow, and not the end of the support
_LOG_WITHOUT_UNITS = -1e15  # beside this, a few units more are a rounding error


class Part(NamedTuple):
    """A piece of a mean, the same piece for the function's size, and how far off it may be."""

    value: Any
    size: float
    doubt: float = 0


def joined(parts: list[Part]) -> Part:
    """The sum of the parts, field by field."""
    return Part(*map(sum, zip(Part(0.0, 0.0), *parts, strict=True)))


def integral(func: Function, log_weight: Function, start: float, end: float) -> Part:
    """Integrate func × weight between start, where the weight may be infinite, and end."""
    side, length = math.copysign(1, end - start), min(abs(end - start), HUGE)
    least = max(float(np.spacing(abs(start))), 1 / HUGE)
    if length <= least:
        return Part(0.0, 0.0)

    def terms(t: Array) -> tuple[Array, Array]:
        x = start + side * np.exp(t)
        return _weighted(func, x, log_weight(x) + t)

    return _adaptive(terms, math.log(least), math.log(length), open_ends=(True, length == HUGE))


def series(func: Function, log_weight: Function, start: float, end: float) -> Part:
    """Sum func × weight over the whole numbers from start to end, both included.

    If terms are left after very many, they change so slowly that the line through them can be
    integrated instead.
    """
    side, length = math.copysign(1, end - start), min(abs(end - start), HUGE)

    def at(steps: Array, log_factor: Any = 0) -> tuple[Array, Array]:
        j = start + side * steps
        return _weighted(func, j, log_weight(j) + log_factor)

    parts, done = [], 0
    while done <= min(length, _EXACT_TERMS):
        steps = np.arange(done, min(2 * done + _FIRST_TERMS - 1, length) + 1.0)
        values, weights = at(steps)
        parts.append(Part(values.sum(), np.abs(values).sum()))
        done += steps.size
        if length > _EXACT_TERMS and not weights.any():
            return joined(parts)

    def line(t: Array) -> tuple[Array, Array]:
        steps = np.minimum(np.exp(t), length)
        (below, weights), (above, _) = at(np.floor(steps), t), at(np.ceil(steps), t)
        return below + (above - below) * (steps % 1), weights

    if done <= length:
        ends = at(np.array([done, length], float))[0] / 2
        parts.append(Part(ends.sum(), np.abs(ends).sum()))
        parts.append(_adaptive(line, math.log(done), math.log(length), (False, length == HUGE)))
    return joined(parts)


def log_series(log_weight: Function, start: float, end: float) -> float:
    """The logarithm of the sum of the weights, however small they are."""
    first = float(log_weight(np.array([start], float))[0])
    if -math.inf < first < _LOG_WITHOUT_UNITS or start > HUGE:
        return first  # the other terms cannot show in the logarithm
    unit = first if first > -math.inf else 0
    return unit + np.log(series(np.ones_like, lambda j: log_weight(j) - unit, start, end).value)


def _weighted(func: Function, x: Array, log_weight: Array) -> tuple[Array, Array]:
    """func × weight, and the weight. `func` is not asked where there is no weight."""
    live = log_weight > -LOG_HUGE
    weights = np.where(live, np.exp(log_weight), 0)
    values = func(x[live]) * weights[live] if live.any() else np.zeros(0)
    out = np.zeros(x.shape, values.dtype)
    out[live] = values
    return out, weights


def _adaptive(
    terms: Callable[[Array], tuple[Array, Array]],
    first: float,
    last: float,
    open_ends: tuple[bool, bool],
) -> Part:
    """Integrate over unit panels, halving each until its halves agree with it.

    Floating point gives out at an open end, and where the weight underflows. The terms should
    have died away before that.
    """

    def panels(left: Array, width: float) -> tuple[Array, Array]:
        return terms(left[:, None] + width / 2 * (1 + _NODES))

    count = max(math.ceil(last - first), 1)
    width = (last - first) / count
    left = first + width * np.arange(count)
    values, weights = panels(left, width)
    whole = values @ _WEIGHTS * (width / 2)
    total, size, doubt = 0.0, np.abs(whole).sum(), 0.0
    live = np.flatnonzero(weights)
    if not live.size or not np.isfinite(size):
        return Part(whole.sum(), size)
    for is_open, at, edge in zip(open_ends, live[[0, -1]], (0, values.size - 1), strict=True):
        if (is_open and at == edge) or weights.flat[at] < _FADING:
            doubt += abs(values.flat[at])
    while True:
        left, width = np.r_[left, left + width / 2], width / 2
        halves = (panels(left, width)[0] @ _WEIGHTS * (width / 2)).reshape(2, -1)
        miss = np.abs(halves.sum(axis=0) - whole)
        size = max(size, np.abs(halves).sum())
        again = miss > _TOLERANCE * size
        if not again.any() or again.sum() > _MOST_PANELS or width < _TOLERANCE:
            return Part(total + halves.sum(), size, doubt + miss.sum())
        total += halves[:, ~again].sum()
        left, whole = left[np.r_[again, again]], halves[:, again].ravel()
