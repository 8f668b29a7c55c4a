"""Decide whether two SymPy expressions are the same function."""

import random
from collections.abc import Callable, Mapping
from functools import cache
from itertools import product
from typing import Any

import mpmath as mp
import numpy as np
import sympy as sp
from sympy.printing.pycode import MpmathPrinter

from ._comparisons import Outcome, exact, together

POINTS, DIGITS, AGREE = 24, 30, 18
INTEGRAL_POINTS, INTEGRAL_AGREE = 4, 12  # quadrature is slow, and loses digits at a pole
DOUBLE_AGREE = 10

Ranges = Mapping[sp.Symbol, tuple[Any, Any]]
Point = Mapping[sp.Symbol, float]


def same_formula(form: Any, truth: Any, ranges: Ranges) -> Outcome:
    """Compare two expressions, or two tuples of them, over the ranges of their symbols.

    They are evaluated at seeded points in high precision, which finds a counter-example quickly.
    If there is none, SymPy tries for a proof. The bounds of a range may use earlier symbols.

    Examples
    --------
    >>> x = sp.Symbol("x", positive=True)
    >>> same_formula((1 + x) ** 2, 1 + 2 * x + x**2, {x: (0, 1)}).method
    'symbolically'
    >>> same_formula((1 + x) ** 2, 1 + x**2, {x: (0, 1)}).passed
    False
    """
    if isinstance(form, tuple):
        return together(*(same_formula(*pair, ranges) for pair in zip(form, truth, strict=True)))
    form, truth = sp.sympify(form), sp.sympify(truth)
    points = _points_for(form.free_symbols | truth.free_symbols, ranges)
    digits = AGREE
    if form.has(sp.Integral) or truth.has(sp.Integral):
        points, digits = points[:INTEGRAL_POINTS], INTEGRAL_AGREE
    method = f"to {digits} digits at {len(points)} points"
    numbers = {"true value at the first point": exact(float(mp.re(_at(truth, points[0]))))}
    if gap := _gap(form, lambda point: _at(truth, point), points, digits):
        return Outcome(False, method, gap, numbers)
    return Outcome(True, "symbolically" if _proved(form, truth) else method, "they agree", numbers)


def same_values(
    form: Any,
    law: Callable[..., Any],
    symbols: tuple[sp.Symbol, ...],
    ranges: Ranges,
    example: Point,
) -> Outcome:
    """Compare an expression with a function of these symbols, computed in double precision."""

    def truth(point: Point) -> Any:
        return mp.mpf(float(law(*(point[symbol] for symbol in symbols))))

    used = form.free_symbols | set(symbols)
    points = _points_for(used, ranges)[: INTEGRAL_POINTS if form.has(sp.Integral) else None]
    method = f"against the law itself, to {DOUBLE_AGREE} digits at {len(points)} points"
    numbers = {"true value at the first point": exact(float(truth(points[0])))}
    if gap := _gap(form, truth, points, DOUBLE_AGREE):
        gap = _gap_at(example, form, truth, used) or gap
    return Outcome(not gap, method, gap or "they agree", numbers)


def counter_example(form: Any, truth: Any, example: Point) -> str | None:
    """How two expressions differ at the values that the reader knows, if they plainly do."""
    used = form.free_symbols | truth.free_symbols
    return _gap_at(example, form, lambda point: _at(truth, point), used)


def _gap_at(
    example: Point, form: Any, truth: Callable[[Point], Any], used: set[sp.Symbol]
) -> str | None:
    return _gap(form, truth, [_only(used, example)], 2) if used <= set(example) else None


def _gap(form: Any, truth: Callable[[Point], Any], points: list[Point], digits: int) -> str | None:
    # Seek a wide gap first: a reader might take a narrow one for rounding.
    for rtol, point in product((0.1, 10.0**-digits), points):
        a, b = _at(form, point), truth(point)
        if not (a == b or mp.isfinite(b) and abs(a - b) <= (abs(b) or 1) * rtol):
            where = ", ".join(f"${_letter(s)} = {value:.4g}$" for s, value in point.items())
            shown = 12 if abs(a - b) < abs(b) / 100 else 4
            evidence = f"it gives {_figure(a, shown)} where the truth is {_figure(b, shown)}"
            return f"at {where} {evidence}" if where else evidence
    return None


def _letter(symbol: sp.Symbol) -> str:
    return r"\lambda" if symbol.name == "lam" else sp.latex(symbol)


def _figure(value: Any, digits: int) -> str:
    if mp.im(value) or mp.isnan(value):
        return "no real number"
    return f"{float(mp.re(value)):.{digits}g}".replace("inf", "∞").replace("-", "−")


def _only(used: set[sp.Symbol], point: Point) -> Point:
    return {symbol: value for symbol, value in point.items() if symbol in used}


def _points_for(used: set[sp.Symbol], ranges: Ranges) -> list[Point]:
    if unknown := used - set(ranges):
        raise ValueError(f"no range is given for {', '.join(sorted(map(str, unknown)))}")
    return [_only(used, point) for point in _points(tuple(ranges.items()))]


def _at(expression: Any, point: Point) -> Any:
    own = _only(expression.free_symbols, point)
    return _value(expression, tuple(own), tuple(own.values()))


def numeric(expression: Any, variable: sp.Symbol, values: Mapping[Any, Any]) -> Callable[..., Any]:
    """The expression as a NumPy function of one variable, its other symbols set to `values`.

    Examples
    --------
    >>> x, a = sp.symbols("x a")
    >>> print(numeric(x**a, x, {a: 2})(np.arange(4)))
    [0 1 4 9]
    """
    return sp.lambdify(variable, expression.subs(values).doit(), [np])


def _proved(form: Any, truth: Any) -> bool:
    if form == truth:
        return True
    if sp.Tuple(form, truth).has(sp.Sum, sp.Product, sp.Integral, sp.Limit, sp.Max):
        return False
    return sp.expand(sp.numer(sp.together(sp.powsimp(form - truth)))) == 0


@cache
def _points(ranges: tuple[tuple[sp.Symbol, tuple[Any, Any]], ...]) -> list[dict[sp.Symbol, float]]:
    points: list[dict[sp.Symbol, float]] = [{} for _ in range(POINTS)]
    for symbol, bounds in ranges:
        rng = random.Random(symbol.name)  # the same points, whatever the notebook's seed
        for point in points:
            low, high = (float(sp.sympify(bound).subs(point)) for bound in bounds)
            value = low + rng.random() * (high - low + bool(symbol.is_integer))
            point[symbol] = int(value) if symbol.is_integer else round(value, 2)
    return points


@cache
def _value(expression: Any, symbols: tuple[sp.Symbol, ...], point: tuple[float, ...]) -> Any:
    with mp.workdps(DIGITS):
        try:
            return mp.mpmathify(_compiled(expression, symbols)(*map(mp.mpf, point)))
        except ZeroDivisionError:
            return mp.nan


@cache
def _compiled(expression: Any, symbols: tuple[sp.Symbol, ...]) -> Callable[..., Any]:
    printer = _Printer({"fully_qualified_modules": False, "allow_unknown_functions": True})
    helpers = {"series": _series, "product": _product, "near": _near}
    return sp.lambdify(
        symbols, expression.xreplace({sp.zoo: sp.nan}), [helpers, "mpmath"], printer=printer
    )


class _Printer(MpmathPrinter):
    def _print_Sum(self, total: Any, helper: str = "series") -> str:
        code = self._print(total.function)
        for index, low, high in (map(self._print, limits) for limits in total.limits):
            code = f"{helper}(lambda {index}: {code}, {low}, {high})"
        return code

    def _print_Product(self, total: Any) -> str:
        return self._print_Sum(total, "product")

    def _print_binomial(self, choice: Any) -> str:  # SymPy's own way has poles where this is 0
        return "binomial({}, {})".format(*map(self._print, choice.args))

    def _print_Limit(self, limit: Any) -> str:
        body, variable, point = map(self._print, limit.args[:3])
        return f"near(lambda {variable}: {body}, {point})"


def _product(factor: Callable[[Any], Any], low: Any, high: Any) -> Any:
    return mp.fprod(map(factor, mp.arange(low, high + 1)))


def _near(function: Callable[[Any], Any], point: Any) -> Any:
    """A limit from the right, or at infinity, as the value very near it."""
    with mp.workdps(5 * DIGITS):
        step = mp.mpf(10) ** (-2 * DIGITS)
        return function(1 / step if mp.isinf(point) else point + step)


def _series(term: Callable[[Any], Any], low: Any, high: Any) -> Any:
    """Add terms until they stop counting; leave a slow infinite series to mpmath."""
    total, j = mp.mpf(0), mp.mpf(low)
    while j <= high:
        total += (last := term(j))
        if mp.isinf(high) and abs(last) < abs(total) * 10.0 ** -(AGREE + 4):
            break
        if j > low + 1000 and mp.isinf(high):
            return mp.nsum(term, [low, high])
        j += 1
    return total
