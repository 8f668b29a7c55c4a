"""The limit of a function f(u) as u grows. It is right, infinite, or left undecided."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import mpmath as mp

from .infinite import Function, Undecided

MUCH = 100  # steps that shrink so many times show that a limit is being reached
MORE_DIGITS = 500  # so many more tell 1 + exp(-u) from 1 until u is over 1,000
ORDER = 12  # of the polynomial in 1/u that extrapolates from there
FLAT = 1e-12  # a power of u that is nearer than this to 0 is taken for 0


def heading(far: Any, near: Any, nearest: Any) -> Any:
    """Where f is heading, from its values at three places, each the square of the one before."""
    step, last_step = near - far, nearest - near
    falls = abs(nearest) < abs(near) / 2 < abs(far) / 4
    if falls and abs(nearest / near) <= 1.01 * abs(near / far) ** 2:  # as a power does, or faster
        return mp.mpf(0)
    if abs(last_step) <= max(abs(step) / MUCH, abs(nearest) * mp.sqrt(mp.eps)):
        return nearest
    if not mp.im(step) and abs(step) > abs(far) / MUCH and last_step / step >= 1:
        return mp.sign(step) * mp.inf
    raise Undecided("a limit does not settle")


def extrapolated(f: Function, is_sound: Callable[[Any, float], bool], digits: int) -> Any:
    """The limit of a hazard, say, whose 1 - F(x) rounds to 0 long before those three places.

    We go only as far as f `is_sound`. By then exp(-u) has died away, and what is left has the form
    u^power (a + b/u + c/u² + …), or else the limit is undecided.
    """
    with mp.workdps(MORE_DIGITS + 3 * digits):
        reach, too_far = mp.mpf(1), mp.mpf(10) ** 12
        while too_far > 1.1 * reach:
            middle = mp.sqrt(reach * too_far)
            sound = is_sound(middle, 10.0 ** (-2 * digits))
            reach, too_far = (middle, too_far) if sound else (reach, middle)
        ratio = mp.mpf(0.97)
        places = [reach * ratio**i for i in range(ORDER + 1)]
        values = list(map(f, places)) if reach > 1 else [mp.nan]
        if all(not mp.im(value) and value * values[0] > 0 for value in values):
            powers = [mp.log(after / before, ratio) for before, after in pairwise(values)]
            rough, power = (_at_infinity(places[:n], powers) for n in (ORDER - 2, ORDER))
            if abs(power - rough) < FLAT and abs(power) < FLAT:
                return _at_infinity(places, values)
            if abs(power - rough) < FLAT:
                return mp.sign(values[0]) * mp.inf if power > 0 else mp.mpf(0)
            if abs(values[0]) < 10.0**-digits and powers == sorted(powers) and powers[-1] < -1:
                return mp.mpf(0)  # it falls ever faster
    raise Undecided("rounding hides a limit: write it with less cancellation")


def _at_infinity(places: list[Any], values: list[Any]) -> Any:
    """The value at 1/u = 0 of the polynomial in 1/u through these points, by Lagrange's formula."""
    weights = [mp.fprod(u / (u - other) for other in places if other != u) for u in places]
    return mp.fdot(weights, values)


def from_both_sides(left: Any, right: Any, digits: int) -> Any:
    """The limit on which the two sides agree, or nan."""
    agree = mp.isfinite(left - right) and mp.almosteq(left, right, 10.0 ** -(digits // 3), 0)
    return right if agree or left == right else mp.nan
