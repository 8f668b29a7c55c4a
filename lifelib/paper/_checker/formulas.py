"""Decide whether two SymPy expressions are the same function, or one lies below the other."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import mpmath as mp
import numpy as np
import sympy as sp
from sympy.printing.numpy import SciPyPrinter

from .infinite import Undecided
from .nodes import Member
from .outcome import Outcome, exact, together
from .points import Point, Ranges, numbers_at, only, points, with_sides
from .values import FIRST_DIGITS, OPERATIONS, ROUGH, value


class Precision(NamedTuple):
    """How a kind of formula is compared. docs/results.md gives the reasons."""

    points: int  # inside the ranges; more are tried at their ends
    tries: tuple[int, ...]  # the digits that are carried, at the first try and in case of doubt
    agree: int  # the digits to which equal sides agree
    zero: int  # the decimal places to which sides that are 0 agree, at the last try


CLOSED_FORM = Precision(25, (60, 200, 300), agree=50, zero=250)
SERIES = Precision(13, (FIRST_DIGITS, 60, 90), agree=18, zero=60)
INTEGRAL = Precision(4, (FIRST_DIGITS, 60), agree=12, zero=24)
ROUGH_POINTS = 200  # an inequality, or a formula with corners, may fail in a small region alone
# Against a law in double precision, 10 digits pass. If only 8 agree, the law may be at fault.
DOUBLE_AGREE, DOUBLE_DOUBT = 10, 8
VISIBLE_GAP, WIDE_GAP = 0.01, 0.1  # gaps that show in four digits, and that show at a glance
STEADY = 1e-6  # a gap that moves less than this with more digits is not rounding error
MOST_EXPANDED = 12  # a product of more brackets takes SymPy too long to multiply out
MOST_SHOWN = 30  # values in a counter-example, which a series over a sample may have hundreds of
FEW_WHOLE_VALUES = 3  # so few whole values may hide that a formula is false between them


def same_formula(form: Any, truth: Any, ranges: Ranges) -> Outcome:
    """Compare two expressions, or two tuples of them, over the ranges of their symbols.

    They are evaluated at seeded points in high precision, which finds a counter-example quickly.
    If there is none, SymPy tries for a proof. The bounds of a range may use earlier symbols.
    Where a value cannot be found, the outcome is `undecided`.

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
    return Comparison(_exactly(form), "=", _exactly(truth)).outcome(ranges, {})


def _exactly(formula: Any) -> Any:
    """A formula with 1/10 for the float 0.1."""
    formula = sp.sympify(formula)
    return formula.xreplace({x: sp.nsimplify(x, rational=True) for x in formula.atoms(sp.Float)})


class Law(NamedTuple):
    """A truth that is computed in double precision, by a function of these symbols."""

    function: Callable[..., Any]
    free_symbols: tuple[sp.Symbol, ...]


class CounterExample(NamedTuple):
    point: Point
    form: Any
    truth: Any


@dataclass(frozen=True)
class Comparison:
    """The statement ``truth = form``, or ``truth < form``, or so with <=, > or >=."""

    form: Any
    relation: str
    truth: Any

    def outcome(self, ranges: Ranges, example: Point) -> Outcome:
        """Test it over the ranges. A counter-example is given at the `example`, if that is one."""
        if self._has(sp.Limit):
            truth = self.truth if self._is_law else with_sides(self.truth, ranges)
            sided = Comparison(with_sides(self.form, ranges), self.relation, truth)
            return sided._outcome(ranges, example)
        return self._outcome(ranges, example)

    def _outcome(self, ranges: Ranges, example: Point) -> Outcome:
        precision, used = self._precision, {*self.form.free_symbols, *self.truth.free_symbols}
        inside, ends = points(used, ranges, precision.points)
        if self._is_law:  # doubles lose their digits at the ends
            ends = []
        method = f"to {precision.agree} digits"
        if self._is_law:
            method = f"against the law itself, {method}"
        if used:
            method += f" at {len(inside)} points" if len(inside) > 1 else " at 1 point"
        try:
            found = self._search(inside, ends) or self._beside_the_others(inside)
            proved = not found and self.relation == "=" and self._proved_equal()
            if not found and not proved:
                self._check_between_whole_numbers(ranges, inside[0])
        except Undecided as reason:
            return Outcome(False, method, str(reason), undecided=True)
        numbers = {"true value at the first point": exact(self._recorded(inside[0]))}
        if found:
            known = [only(used, example)] if used <= set(example) else []
            plainest = (
                self._wide_gap(known, VISIBLE_GAP) or self._wide_gap(inside, WIDE_GAP) or found
            )
            return Outcome(False, method, self._evidence(plainest), numbers)
        pairs = {} if self.form == self.truth else {hash(self): proved}
        method = "symbolically" if proved else method
        return together(Outcome(True, method, "they agree", numbers, _pairs=pairs))

    @property
    def _is_law(self) -> bool:
        return isinstance(self.truth, Law)

    def _has(self, *kinds: Any) -> bool:
        return self.form.has(*kinds) or (not self._is_law and self.truth.has(*kinds))

    @cached_property
    def _precision(self) -> Precision:
        precision = SERIES if self._has(*OPERATIONS) else CLOSED_FORM
        if self._has(sp.Integral):
            precision = INTEGRAL
        if self._is_law:
            return precision._replace(agree=DOUBLE_AGREE)
        if precision is CLOSED_FORM and (self.relation != "=" or self._has(*ROUGH)):
            return precision._replace(points=ROUGH_POINTS)
        return precision

    def _search(self, inside: list[Point], ends: list[Point]) -> CounterExample | None:
        """Each point inside the ranges must be decided. At an end, a series may be too slow."""
        doubt = ""
        for point in inside + [end for end in ends if end not in inside]:
            try:
                if found := self._false_at(point):
                    return found
            except ZeroDivisionError:
                if point in inside:
                    doubt = f"{_where(point)}it divides by zero"
            except Undecided as reason:
                if point in inside:
                    raise Undecided(f"{_where(point)}{reason}") from None
        if doubt:
            raise Undecided(doubt)
        return None

    def _sides(self, point: Point, digits: int) -> tuple[Any, Any]:
        """The values of the form and of the truth."""
        if self._is_law:
            arguments = [point[symbol] for symbol in self.truth.free_symbols]
            return value(self.form, point, digits), mp.mpf(float(self.truth.function(*arguments)))
        return value(self.form, point, digits), value(self.truth, point, digits)

    def _false_at(self, point: Point) -> CounterExample | None:
        """Test one point. A gap counts only if it stays as it is when more digits are carried."""
        precision, gap = self._precision, mp.nan
        for digits in precision.tries:
            try:
                form, truth = self._sides(point, digits)
            except ZeroDivisionError:  # perhaps by a difference that more digits will resolve
                if digits == precision.tries[-1]:
                    raise
                continue
            before, gap = gap, form - truth
            steady = abs(gap - before) < STEADY * abs(gap)
            if _is_doubtful_zero(form, self.form) or _is_doubtful_zero(truth, self.truth):
                continue
            if mp.isinf(form) and form == truth and self._allows(0):
                return None
            if _is_real(form) and _is_real(truth) and mp.isfinite(gap):
                equal = abs(gap) <= abs(truth) * 10.0**-precision.agree
                if self._allows(0 if equal else gap):
                    return None
            if steady:
                break
        holds = self._holds_after_all(point, form, truth, steady)
        return None if holds else CounterExample(point, form, truth)

    def _holds_after_all(self, point: Point, form: Any, truth: Any, steady: bool) -> bool:
        """Judge sides that did not plainly agree, by their values at the last try."""
        gap = form - truth
        vanishing = max(abs(gap), abs(form.imag)) <= 10.0**-self._precision.zero and not steady
        if vanishing and self._allows(0):
            return True
        if not _is_real(truth) and (self._is_law or not _is_real(form)):
            raise Undecided("there is no real number to compare with")
        if not (_is_real(form) and _is_real(truth)):
            return False
        if mp.isinf(form) or mp.isinf(truth):
            return self._allows(0 if form == truth else gap)
        if self._is_law and _may_be_rounding(gap, truth):
            if float(form) == truth and self._allows(0):  # too small for a double
                return True
            raise Undecided("the sides differ, but perhaps only by the rounding of a double")
        if steady:
            return self._allows(gap)
        if not self._is_law and _is_zero(self.form - self.truth, point):
            return self._allows(0)
        raise Undecided("even many more digits do not show whether the sides differ")

    def _allows(self, gap: Any) -> bool:
        """Does the relation allow the form to exceed the truth by this much?"""
        sign = "<" if gap > 0 else ">" if gap < 0 else "="
        return sign in self.relation

    def _beside_the_others(self, inside: list[Point]) -> CounterExample | None:
        """If all terms cancel but one, it may have been too small to show beside the others."""
        if self._is_law or self._has(*OPERATIONS):
            return None
        rest = self.form - self.truth
        if rest.is_Add or rest in (0, sp.nan, self.form, -self.truth):
            return None
        return Comparison(rest, self.relation, sp.S.Zero)._search(inside, [])

    def _check_between_whole_numbers(self, ranges: Ranges, point: Point) -> None:
        """A range such as (1, 2) holds two numbers, though its author may have meant reals."""
        if self._is_law or self._has(*OPERATIONS, sp.binomial, Member):
            return
        for symbol in point:
            low, high = map(sp.sympify, ranges[symbol])
            few = symbol.is_integer and (high - low).is_number and 0 < high - low < FEW_WHOLE_VALUES
            indicator = (low, high) == (0, 1)
            if few and not indicator and self._search([], [{**point, symbol: point[symbol] + 0.5}]):
                raise Undecided(
                    f"it holds for the whole numbers ${_letter(symbol)} = {low}$ to {high}, but "
                    f"not between them: widen that range, or write ({low}.0, {high}.0) for reals"
                )

    def _proved_equal(self) -> bool:
        if self._is_law or self._has(*OPERATIONS, sp.Max):
            return self.form == self.truth
        if _degree(self.form - self.truth) > MOST_EXPANDED:
            return False
        return sp.expand(sp.numer(sp.together(sp.powsimp(self.form - self.truth)))) == 0

    def _recorded(self, point: Point) -> float:
        """The number that results hold: the truth, or the greater side of an inequality."""
        with suppress(Undecided, ZeroDivisionError):
            form, truth = self._sides(point, self._precision.tries[0])
            return float(truth.real if self.relation == "=" else max(form.real, truth.real))
        return float("nan")

    def _wide_gap(self, among: list[Point], least: float) -> CounterExample | None:
        """A counter-example that a reader will not take for rounding."""
        with suppress(Undecided, ZeroDivisionError):
            for point in among:
                form, truth = self._sides(point, self._precision.tries[0])
                wide = not abs(form - truth) < least * abs(truth)
                if wide and (found := self._false_at(point)):
                    return found
        return None

    def _evidence(self, found: CounterExample) -> str:
        where, gap = _where(found.point), found.form - found.truth
        digits = 12 if 0 < abs(gap) < VISIBLE_GAP * abs(found.truth) else 4
        form, truth = _figure(found.form, digits), _figure(found.truth, digits)
        is_the_rest = found.truth == 0 and self.truth != 0 and not self._is_law
        if gap and (form == truth or is_the_rest):
            return f"{where}the sides differ by {_figure(abs(gap), 4)}"
        if not _is_real(found.truth):
            return f"{where}one side is {form}, and the other has no real value"
        if self.relation != "=":
            return f"{where}the left side is {truth} and the right side {form}"
        return f"{where}it gives {form} where it should give {truth}"


def _is_doubtful_zero(number: Any, side: Any) -> bool:
    """A 0 that is computed may be all that cancellation has left. A limit has ruled that out."""
    plain_limit = isinstance(side, sp.Limit) and not side.args[0].has(*OPERATIONS)
    return not number and side != 0 and not plain_limit


def _is_zero(expression: Any, point: Point) -> bool:
    """Is it exactly 0 there? SymPy would never finish a power with a double for its exponent."""
    if any(not (p.exp.is_number or p.exp.is_integer) for p in expression.atoms(sp.Pow)):
        return False
    return bool(expression.subs({p: sp.Rational(x) for p, x in numbers_at(point).items()}) == 0)


def _degree(expression: Any) -> Any:
    """The most brackets that would have to be multiplied together, to expand an expression."""
    parts = list(map(_degree, expression.args))
    if expression.is_Pow and expression.exp.is_Rational:
        return parts[0] * max(1, abs(expression.exp))
    return sum(parts) if expression.is_Mul else max([int(expression.is_Add), *parts])


def _is_real(number: Any) -> bool:
    return not (number.imag or mp.isnan(number))


def _may_be_rounding(gap: Any, double: Any) -> bool:
    """Is the gap in a double's last digits, or is the double what is left of 1 − (nearly 1)?"""
    last_bit = 2.0**-53
    cancelled = float(double) % last_bit == 0 and abs(gap) < 8 * last_bit  # a few roundings
    return cancelled or abs(gap) <= abs(double) * 10.0**-DOUBLE_DOUBT


def _where(point: Point) -> str:
    values = [f"${_letter(part)} = {x:.6g}$" for part, x in numbers_at(point).items()]
    if len(values) > MOST_SHOWN:
        values[MOST_SHOWN:] = ["…"]
    return f"at {', '.join(values)} " if values else ""


def _letter(symbol: Any) -> str:
    if isinstance(symbol, Member):
        sample, index = _letter(symbol.args[0]), str(symbol.args[1])
        return (f"{{{sample}}}" if "_" in sample else sample) + f"_{{{index}}}"
    return r"\lambda" if symbol.name == "lam" else sp.latex(symbol)


def _figure(number: Any, digits: int) -> str:
    if not _is_real(number):
        return "no real number"
    beyond_doubles = mp.isnormal(number) and abs(float(number)) in (0, np.inf)
    text = mp.nstr(number, digits) if beyond_doubles else f"{float(number):.{digits}g}"
    return text.replace("inf", "∞").replace("-", "−")


def numeric(expression: Any, variable: sp.Symbol, values: Mapping[Any, Any]) -> Callable[..., Any]:
    """The expression as a NumPy function of one variable, its other symbols set to `values`.

    Examples
    --------
    >>> x, a = sp.symbols("x a")
    >>> print(numeric(x**a, x, {a: 2})(np.arange(4)))
    [0 1 4 9]
    """
    expression = expression.subs(values).doit()
    one_by_one = np.vectorize(
        lambda x: float(value(expression, {variable: float(x)}, FIRST_DIGITS))
    )
    endless = any(total.has(sp.oo, -sp.oo) for total in expression.atoms(sp.Sum))
    if endless or expression.has(sp.Integral):
        return one_by_one
    try:
        printer = SciPyPrinter({"fully_qualified_modules": False})
        function = sp.lambdify(variable, expression, [np], printer, docstring_limit=0)
    except NotImplementedError:  # SciPy lacks one of its functions
        return one_by_one
    if expression.has(sp.LambertW):  # SciPy's is complex
        return lambda x: np.where(np.imag(function(x)) == 0, np.real(function(x)), np.nan)
    return function
