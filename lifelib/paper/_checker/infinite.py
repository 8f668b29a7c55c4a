"""Series and integrals in high precision. Each is right, infinite, or left undecided.

mpmath's own routines do not serve a checker: `nsum` gives 1 + 2 + 4 + … the sum −1, and `quad`
measures its error absolutely, so that any answer for a very small area looks exact.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import accumulate, pairwise
from typing import Any

import mpmath as mp

Function = Callable[[Any], Any]

SPARE = 8  # of the digits that are carried, so many are left to rounding error
FEWEST_TERMS, MANY_TERMS, MOST_TERMS = 8, 256, 4096
# The terms ahead that are looked at, as multiples of the number added so far.
NEAR_STRIDES, FAR_STRIDES = (2, 3), (2, 4, 8, 16, 32, 64, 128, 10**4, 10**8, 10**16)
# Values of t in `integral`, which come within 1e-7, 1e-32 and 1e-390 of the ends.
LEAST_REACH, FAR_REACH, MOST_REACH = 3.5, 5.0, 7.5
MOST_HALVINGS = 9  # of its step, which then gives some 10,000 points
FAR_DIGITS = 500  # to tell 10^200 from its neighbours, with digits to spare
LEAST_DECAY = 1e-50  # a relative fall of less, over fifty powers of ten, is rounding error


class Undecided(Exception):
    """The checker cannot tell. The message says why."""


def series(term: Function, low: Any, high: Any, digits: int, smooth: bool, cheap: bool) -> Any:
    """Add the terms from `low` to `high`, of which one or both are infinite.

    A small term does not end the sum, since later ones may be large again: terms far ahead must be
    small too. We look furthest if they are `cheap`, and extrapolate only if they are `smooth`.
    """
    if low == -mp.inf:
        turn = mp.mpf(0) if high == mp.inf else high
        below = series(lambda k: term(-k), -turn, mp.inf, digits, smooth, cheap)
        return (
            below if turn == high else below + series(term, turn + 1, high, digits, smooth, cheap)
        )
    tolerance = mp.mpf(10) ** (SPARE - digits)
    strides = FAR_STRIDES if cheap else NEAR_STRIDES
    total = mp.mpf(0)
    next_look = MANY_TERMS if cheap and not smooth else FEWEST_TERMS  # a corner may lie ahead

    def ahead(count: int) -> list[Any]:  # at odd and even places, since every other term may be 0
        return [abs(term(low + count * stride + i)) for i, stride in enumerate(strides)]

    for count in range(1, MOST_TERMS + 1):
        last = term(low + count - 1)
        total += last
        if count % 4:  # it is dear to ask after every term
            continue
        if not mp.isfinite(total):
            return total
        negligible = tolerance * abs(total) / count
        begun = total != 0 or count >= MANY_TERMS
        if begun and count >= next_look and abs(last) <= negligible:
            near = [abs(term(low + count + i)) for i in range(3)]
            far = [size for size in ahead(count) if size]
            if max(near + far) <= negligible and far == sorted(far, reverse=True):
                return total
            next_look = count + count // 4
        # A fast series has ended by now. For a slow one, try more each time the count doubles.
        if smooth and count >= 8 * digits and count.bit_count() == 1:
            if (unbounded := _divergence(term)) is not None:
                return unbounded
            if all(size > later for size, later in pairwise([abs(last), *ahead(count)])):
                rough, tail = _tails(term, low + count, digits)
                if abs(tail - rough) <= tolerance * abs(total + tail):
                    return total + tail
                if count == MANY_TERMS * 4:
                    with suppress(Undecided):
                        return total + _tail_by_area(term, low + count, digits)
    raise Undecided(f"a series or product has not settled after {MOST_TERMS:,} terms")


def _tails(term: Function, start: Any, digits: int) -> list[Any]:
    """Two estimates of the sum from `start` on, by Levin's u-transformation of two orders."""
    with mp.workdps(6 * digits):  # the weights alternate in sign, and cancel most of these
        places = [start + j for j in range(digits)]
        terms = list(map(term, places))
        estimates = []
        for order in (digits * 3 // 4, digits - 1):
            weights = [
                (-1) ** j * mp.binomial(order, j) * places[j] ** (order - 2) / terms[j]
                for j in range(order + 1)
            ]
            estimates.append(mp.fdot(weights, accumulate(terms)) / mp.fsum(weights))
        return estimates


def _tail_by_area(term: Function, start: Any, digits: int) -> Any:
    """The sum from `start` on of terms that change slowly, as s^j/j² does when s is near 1.

    By Gregory's formula it is their integral, plus multiples of their differences at the start.
    """
    with mp.workdps(3 * digits):
        row = [term(start + j) for j in range(digits)]
        weights, corrections = [mp.mpf(1)], []  # the weights are the coefficients of z/ln(1 + z)
        while row:
            weights.append(
                -mp.fsum(w / (2 + i) * (-1) ** (i + 1) for i, w in enumerate(weights[::-1]))
            )
            corrections.append(weights[-1] * row[0])
            row = [after - before for before, after in pairwise(row)]
    if not abs(corrections[-1]) < abs(corrections[0]) * mp.mpf(10) ** -digits:
        raise Undecided("its terms change too fast")
    return integral(term, start, mp.inf, 2 * (digits - SPARE), True) + mp.fsum(corrections)


def _divergence(f: Function) -> Any:
    """±∞ if f plainly falls no faster than 1/u far out, nan if it swings undamped, or else None."""
    with mp.workdps(FAR_DIGITS):
        places = [mp.mpf(10) ** 100, mp.mpf(10) ** 150 + 1, mp.mpf(10) ** 200]  # even, odd, even
        values = list(map(f, places))
        one_sign = len({mp.sign(value) for value in values}) == 1
        sizes = [
            abs(value) * (u if one_sign else 1) for u, value in zip(places, values, strict=True)
        ]
        if not all(sizes):
            return None
        # Growth that slows down, as a logarithm's does, may yet turn into decay.
        growth, later_growth = sizes[1] / sizes[0], sizes[2] / sizes[1]
        if min(growth, later_growth / growth) < 1 - mp.mpf(LEAST_DECAY):
            return None
        return mp.sign(values[0]) * mp.inf if one_sign else mp.nan


def integral(f: Function, low: Any, high: Any, digits: int, smooth: bool) -> Any:
    """Integrate to half of `digits`, by the double exponential rule of Takahasi and Mori.

    The variable u = exp(sinh t) covers every scale, and makes the integrand die away fast at both
    ends, even at a pole. The trapezoid rule in t then doubles its digits as its step is halved.
    """
    if low >= high:
        return -integral(f, high, low, digits, smooth) if low > high else mp.mpf(0)
    if low < 0 < high:
        return integral(f, low, 0, digits, smooth) + integral(f, 0, high, digits, smooth)
    if high <= 0:
        return integral(lambda x: f(-x), -high, -low, digits, smooth)

    def in_u(u: Any) -> Any:  # as u runs from 0 to ∞, x runs from low to high
        if high == mp.inf:
            return f(low + u)
        return f(low + (high - low) * u / (1 + u)) * (high - low) / (1 + u) ** 2

    def in_t(t: float) -> Any:
        u, slope = _node(t, mp.mp.prec)
        return in_u(u) * slope

    tolerance, step = mp.mpf(10) ** (1 - digits // 2), 0.5
    with mp.workdps(max(mp.mp.dps, 2 * digits)):  # to tell x from an end that is very near
        reach = int(LEAST_REACH / step)
        heights = {i * step: in_t(i * step) for i in range(-reach, reach + 1)}
        for side, outward in [(-1, lambda u: in_u(1 / u) / u**2), (1, in_u)]:
            t = side * LEAST_REACH
            while not abs(heights[t]) <= tolerance * max(map(abs, heights.values())):
                if smooth and abs(t) == FAR_REACH and (infinity := _divergence(outward)):
                    return infinity
                t += side * step
                if abs(t) > MOST_REACH:
                    raise Undecided("an integral does not settle at one of its ends")
                heights[t] = in_t(t)
        first, last = min(heights), max(heights)
        area, size = step * mp.fsum(heights.values()), step * mp.fsum(heights.values(), True)
        for halvings in range(1, MOST_HALVINGS + 1):
            between = [in_t(first + (i + 0.5) * step) for i in range(int((last - first) / step))]
            before, step = area, step / 2
            area, size = (
                area / 2 + step * mp.fsum(between),
                size / 2 + step * mp.fsum(between, True),
            )
            # More digits bring a finer grid in any case, which may find a narrow peak.
            if halvings >= digits // 12 and abs(area - before) < tolerance * size:
                return area
    if not size:
        return area
    raise Undecided("an integral does not settle: it may have a pole, a corner or a narrow peak")


@cache
def _node(t: float, precision: int) -> tuple[Any, Any]:
    u = mp.exp(mp.sinh(t))
    return u, u * mp.cosh(t)
