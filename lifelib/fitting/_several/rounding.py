"""Failure times that were rounded: notice them, and turn them into intervals."""

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import Array
from ..._core.parameters import Range
from .._single.sample import Times
from .._single.units import ROUNDING_ERROR, Data, Units, refuse

# How much of a step the true time may lie below the recorded one.
_BELOW = {"up": 1.0, "nearest": 0.5, "down": 0.0}
OFF_GRID = 0.02  # of a step: how far a time may miss the grid, since it was written with few digits
# Ties are coarse from so many tied pairs, and so much log-likelihood to be gained from them. The
# table of rounded times in docs/performance.md shows what these limits catch.
TIED_PAIRS, GAIN = 5, 0.1


def resolution_of(times: Array) -> float | None:
    """The longest step of a grid that holds all these times; None if there is no such grid."""
    x = np.unique(times)
    if x.size < 2:
        return None
    offsets, least = x - x[0], np.diff(x).min()
    for step in least / np.arange(1, 11):  # the closest two times may be up to ten steps apart
        # Twelfths may be written 0.08, 0.17, 0.25: refine the step over 20 steps, then over all.
        near = offsets[offsets < 20.5 * step][-1]
        for span in near or step, offsets[-1]:
            step = span / round(span / step)
        if np.abs(offsets / step - np.round(offsets / step)).max() < OFF_GRID * step / least:
            return float(f"{step:.12g}")
    return None


def coarse_ties(failed: Times) -> str | None:
    """A warning, if so many failures share their times that a ranking would turn on it.

    The chance that two failures tie goes as the step over the spread of the law, and what a
    flexible model can gain by fitting the rounding goes as its square, for each failure.
    """
    n, pairs = failed.weight.sum(), failed.weight @ (failed.weight - 1) / 2
    if pairs < TIED_PAIRS or n * (2 * pairs / (n * (n - 1))) ** 2 < GAIN:
        return None
    text = f"Coarse ties: {n:,.0f} failures share {failed.x.size:,} distinct time(s)"
    if step := resolution_of(failed.x):
        return (
            f"{text}, in steps of {step:g}. Rounding can decide the ranking, so fit them as "
            "intervals with --rounded up, --rounded down or --rounded nearest."
        )
    return (
        f"{text}. If these are inspections, that can decide the ranking: give each failure's "
        "interval with --lower and --upper, or use --rounded with --resolution."
    )


def as_intervals(
    times: Data,
    rounded: str,
    resolution: float | None = None,
    *,
    censored: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    entry: ArrayLike | None = None,
) -> tuple[Array, Array, str]:
    """Turn rounded failure times into intervals: the `times` and `upper` to give to `fit`, and a
    sentence that says what was done.

    The times were `rounded` "up", "down" or to the "nearest" multiple of `resolution`, which by
    default is the step that they show. Other units, as `fit` takes them, stay as they are.

    Examples
    --------
    >>> print(*as_intervals([1, 2, 2, 4], "up", censored=[0, 0, 0, 1]), sep="\\n")
    [0. 1. 1. 4.]
    [ 1.  2.  2. inf]
    Failure times were rounded up in steps of 1, and are fitted as intervals.
    """
    if rounded not in _BELOW:
        raise ValueError(f"rounded must be 'up', 'down' or 'nearest', got {rounded!r}")
    units = Units.of(times, censored, upper, entry)
    x, exact = units.lower, units.exact
    if not exact.any():
        raise ValueError("no failure has a single time, so there is nothing that was rounded")
    resolution = resolution_of(x[exact]) if resolution is None else resolution
    if resolution is None:
        raise ValueError("the failure times show no common step: give the --resolution")
    step = Range(0).check("resolution", resolution)
    low, high = x - _BELOW[rounded] * step, x + (1 - _BELOW[rounded]) * step
    low = np.maximum(np.where(low < ROUNDING_ERROR * step, 0, low), units.entry)
    cause = f"where watching began, so it cannot have been rounded {rounded}"
    refuse("times", x, exact & (high <= low), cause)
    way = "to the nearest mark," if rounded == "nearest" else rounded
    said = f"Failure times were rounded {way} in steps of {step:g}, and are fitted as intervals."
    return np.where(exact, low, x), np.where(exact, high, units.upper), said
