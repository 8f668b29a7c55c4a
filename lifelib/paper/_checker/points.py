"""The ranges of a paper's symbols, and the points within them at which formulas are tested."""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import chain, starmap
from typing import Any

import sympy as sp

from .nodes import Member, Sample, letter

Ranges = Mapping[sp.Symbol, tuple[Any, Any]]
Point = Mapping[sp.Symbol, Any]  # a number for each symbol, and `Draws` for each sample

SLICES = 12  # so many points in a row take one value each from as many equal slices of a range
MARGIN = 1e-4  # the share of a range between its end and the point that is tested there
SPREAD = 100  # with bounds this many times apart, every other point is spaced on a log scale


def declared(ranges: Mapping[Any, Any]) -> Ranges:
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
            unit_interval = tuple(bounds) == (0, 1) and bounds != {0, 1}  # the set is an indicator
            whole = low.is_integer and high.is_integer
            if whole and not unit_interval:
                sign = {"positive": low.is_positive, "nonnegative": low.is_nonnegative}
                symbol = sp.Symbol(key, integer=True, **{name: True for name in sign if sign[name]})
            else:  # a real symbol never takes the value of its bound
                symbol = sp.Symbol(key, real=True, positive=low.is_nonnegative or None)
        symbols[str(key)], found[symbol] = symbol, (low, high)
    return found


@dataclass(frozen=True, eq=False)
class Draws:
    """A sample at one point: independent values from a range, each drawn when it is first used."""

    symbol: sp.Symbol
    bounds: tuple[float, float]
    seed: int
    drawn: dict[int, float] = field(default_factory=dict)

    def member(self, index: int) -> float:
        if index not in self.drawn:
            share = random.Random(f"{self.symbol.name}[{index}] {self.seed}").random()
            self.drawn[index] = _along(self.symbol, self.bounds, share, bool(self.seed % 2), 4)
        return self.drawn[index]


def points(used: set[sp.Symbol], ranges: Ranges, count: int) -> tuple[list[Point], list[Point]]:
    """Distinct points for the symbols in use: `count` inside the ranges, and some at their ends.

    They are the same whatever the notebook's seed. The first is the one that results record.
    """
    samples = {symbol.name for symbol in used if isinstance(symbol, Sample)}
    if unknown := used - set(ranges) - set(map(Sample, samples)):
        raise ValueError(f"no range is given for {', '.join(sorted(map(str, unknown)))}")

    def with_samples(seed: int, point: Point) -> Point:
        samples_here = {
            Sample(symbol.name): Draws(symbol, _bounds_at(point, bounds), seed)
            for symbol, bounds in ranges.items()
            if symbol.name in samples
        }
        return {**only(used, point), **samples_here}

    def distinct(at_ends: bool, number: int) -> list[Point]:
        everywhere = _points(tuple(ranges.items()), at_ends, number)
        own = starmap(with_samples, enumerate(everywhere, start=count if at_ends else 0))
        return list({tuple(point.values()): point for point in own}.values())

    return distinct(False, count), distinct(True, max(2, count // 8))


def approach(name: str, end: Any, ranges: Ranges) -> str:
    """The side from which a limit comes: where its variable's range lies, or else the right."""
    for symbol, (low, high) in ranges.items():
        if symbol.name == name:
            for side, gap in [("+", low - end), ("-", end - high)]:
                if gap.free_symbols <= set(ranges):
                    everywhere = chain(*points(gap.free_symbols, ranges, SLICES))
                    if all(sp.N(gap.xreplace(point)).is_nonnegative for point in everywhere):
                        return side
            return "+-"
    return "+"


def with_sides(expression: Any, ranges: Ranges) -> Any:
    """Give its side to each limit that was typed, and so does not know the ranges."""

    def with_side(body: Any, variable: sp.Symbol, end: Any, side: Any) -> Any:
        typed = letter(variable) != variable.name
        return sp.Limit(
            body, variable, end, approach(letter(variable), end, ranges) if typed else side
        )

    return expression.replace(sp.Limit, with_side)


def only(used: set[sp.Symbol], point: Point) -> Point:
    return {symbol: value for symbol, value in point.items() if symbol in used}


def numbers_at(point: Point) -> dict[Any, float]:
    """The value of each symbol, and of each member of a sample that has been used."""
    numbers: dict[Any, float] = {}
    for symbol, x in point.items():
        if isinstance(x, Draws):
            numbers |= {Member(symbol, index): x.drawn[index] for index in sorted(x.drawn)}
        else:
            numbers[symbol] = x
    return numbers


@cache
def _points(ranges: tuple[tuple[sp.Symbol, Any], ...], at_ends: bool, count: int) -> list[Point]:
    found: list[dict[sp.Symbol, float]] = [{} for _ in range(count)]
    for symbol, bounds in ranges:
        shares = _shares(random.Random(symbol.name), at_ends, count)
        for place, (point, share) in enumerate(zip(found, shares, strict=False)):
            low, high = _bounds_at(point, bounds)
            point[symbol] = _along(symbol, (low, high), share, bool(place % 2), 6 if at_ends else 4)
            if place == 0 and not at_ends and not symbol.is_integer:
                first = round(low + share * (high - low), 2)  # results record it with two decimals
                if first and low <= first <= high:
                    point[symbol] = first
    return list(found)


def _bounds_at(point: Point, bounds: tuple[Any, Any]) -> tuple[float, float]:
    low, high = (float(sp.sympify(bound).xreplace(point)) for bound in bounds)
    return low, high


def _along(
    symbol: sp.Symbol, bounds: tuple[float, float], share: float, log_scale: bool, digits: int
) -> float:
    """The value at a `share` of a range, as a short decimal, which is easier to check by hand."""
    low, high = bounds
    if symbol.is_integer:
        return math.floor(low + share * (high - low + 1))
    value = low + share * (high - low)
    if log_scale and 0 < SPREAD * low < high:
        value = low * (high / low) ** share
    short = float(f"{value:.{digits}g}")
    return short if low < short < high else value


def _shares(rng: random.Random, at_ends: bool, count: int) -> list[float]:
    """How far along its range a symbol lies at each point, from 0 to 1."""
    if at_ends:  # all symbols low, all high, and then other corners
        return [MARGIN, 1 - MARGIN, *rng.choices([MARGIN, 1 - MARGIN], k=count)]
    shares = [rng.random()]
    while len(shares) < count:
        shares += [(part + rng.random()) / SLICES for part in rng.sample(range(SLICES), SLICES)]
    return shares
