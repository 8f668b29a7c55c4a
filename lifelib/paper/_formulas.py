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

Ranges = Mapping[sp.Symbol, tuple[Any, Any]]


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
    used = form.free_symbols | truth.free_symbols
    if unknown := used - set(ranges):
        raise ValueError(f"no range is given for {', '.join(sorted(map(str, unknown)))}")
    symbols = tuple(symbol for symbol in ranges if symbol in used)
    points = [tuple(point[s] for s in symbols) for point in _points(tuple(ranges.items()))]
    method = f"to {AGREE} digits at {POINTS} seeded points"
    numbers = {"true value at the first point": exact(float(_value(truth, symbols, points[0])))}
    # Seek a wide gap first: a reader might take a narrow one for rounding.
    for rtol, point in product((0.1, 10.0**-AGREE), points):
        a, b = _value(form, symbols, point), _value(truth, symbols, point)
        if not (a == b or mp.isfinite(b) and abs(a - b) <= abs(b) * rtol):
            where = ", ".join(
                f"${sp.latex(s)}$ = {v:g}" for s, v in zip(symbols, point, strict=True)
            )
            given = "no real number" if mp.im(a) or mp.isnan(a) else f"{float(mp.re(a)):.6g}"
            evidence = f"it gives {given} where the truth is {float(b):.6g}".replace("inf", "∞")
            return Outcome(False, method, f"at {where} {evidence}" if where else evidence, numbers)
    return Outcome(True, "symbolically" if _proved(form, truth) else method, "they agree", numbers)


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
    if form.has(sp.Sum, sp.Integral) or truth.has(sp.Sum, sp.Integral):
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
        return mp.mpmathify(_compiled(expression, symbols)(*map(mp.mpf, point)))


@cache
def _compiled(expression: Any, symbols: tuple[sp.Symbol, ...]) -> Callable[..., Any]:
    printer = _Printer({"fully_qualified_modules": False, "allow_unknown_functions": True})
    return sp.lambdify(symbols, expression, [{"series": _series}, "mpmath"], printer=printer)


class _Printer(MpmathPrinter):
    def _print_Sum(self, total: Any) -> str:
        code = self._print(total.function)
        for index, low, high in (map(self._print, limits) for limits in total.limits):
            code = f"series(lambda {index}: {code}, {low}, {high})"
        return code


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
