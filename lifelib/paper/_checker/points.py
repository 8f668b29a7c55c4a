"""The ranges of a paper's symbols, and the points within them at which formulas are tested."""

import math
import random
from collections.abc import Mapping
from functools import cache
from typing import Any

import sympy as sp

Ranges = Mapping[sp.Symbol, tuple[Any, Any]]
Point = Mapping[sp.Symbol, float]

SLICES = 12  # so many points in a row take one value each from as many equal slices of a range
MARGIN = 1e-4  # the share of a range between its end and the point that is tested there
SPREAD = 100  # with bounds this many times apart, every other point is spaced on a log scale


def declared(ranges: Mapping[Any, tuple[Any, Any]]) -> Ranges:
    """Ranges by symbol. A name becomes a symbol of which SymPy assumes only what its range says."""
    symbols: dict[str, sp.Symbol] = {}
    found: dict[sp.Symbol, tuple[Any, Any]] = {}
    for key, bounds in ranges.items():
        low, high = (sp.sympify(bound, locals=symbols) for bound in bounds)
        unknown = (low.free_symbols | high.free_symbols) - set(found)
        if unknown or (high - low).is_negative or low.is_infinite or high.is_infinite:
            raise ValueError(
                f"the range of {key} is {bounds}: give the lower bound first, and let each bound "
                "be a finite number or an earlier symbol"
            )
        symbol = key
        if isinstance(key, str):
            unit_interval = tuple(bounds) == (0, 1)
            whole = low.is_integer and high.is_integer
            if whole and not unit_interval:
                sign = {"positive": low.is_positive, "nonnegative": low.is_nonnegative}
                symbol = sp.Symbol(key, integer=True, **{name: True for name in sign if sign[name]})
            else:  # a real symbol never takes the value of its bound
                symbol = sp.Symbol(key, real=True, positive=low.is_nonnegative or None)
        symbols[str(key)], found[symbol] = symbol, (low, high)
    return found


def points(used: set[sp.Symbol], ranges: Ranges, count: int) -> tuple[list[Point], list[Point]]:
    """Distinct points for the symbols in use: `count` inside the ranges, and some at their ends.

    They are the same whatever the notebook's seed. The first is the one that results record.
    """
    if unknown := used - set(ranges):
        raise ValueError(f"no range is given for {', '.join(sorted(map(str, unknown)))}")

    def distinct(at_ends: bool, number: int) -> list[Point]:
        own = (only(used, point) for point in _points(tuple(ranges.items()), at_ends, number))
        return list({tuple(point.values()): point for point in own}.values())

    return distinct(False, count), distinct(True, max(2, count // 8))


def only(used: set[sp.Symbol], point: Point) -> Point:
    return {symbol: value for symbol, value in point.items() if symbol in used}


@cache
def _points(ranges: tuple[tuple[sp.Symbol, Any], ...], at_ends: bool, count: int) -> list[Point]:
    found: list[dict[sp.Symbol, float]] = [{} for _ in range(count)]
    for symbol, bounds in ranges:
        shares = _shares(random.Random(symbol.name), at_ends, count)
        for place, (point, share) in enumerate(zip(found, shares, strict=False)):
            low, high = (float(sp.sympify(bound).xreplace(point)) for bound in bounds)
            if symbol.is_integer:
                point[symbol] = math.floor(low + share * (high - low + 1))
                continue
            value = low + share * (high - low)
            if place % 2 and 0 < SPREAD * low < high:
                value = low * (high / low) ** share
            # Short decimals are easier to check by hand. Results record the first point with two.
            short = float(f"{value:.{6 if at_ends else 4}g}")
            point[symbol] = short if low < short < high else value
            if place == 0 and not at_ends and round(value, 2) and low <= round(value, 2) <= high:
                point[symbol] = round(value, 2)
    return list(found)


def _shares(rng: random.Random, at_ends: bool, count: int) -> list[float]:
    """How far along its range a symbol lies at each point, from 0 to 1."""
    if at_ends:  # all symbols low, all high, and then other corners
        return [MARGIN, 1 - MARGIN, *rng.choices([MARGIN, 1 - MARGIN], k=count)]
    shares = [rng.random()]
    while len(shares) < count:
        shares += [(part + rng.random()) / SLICES for part in rng.sample(range(SLICES), SLICES)]
    return shares
