"""The value of a SymPy expression at a point, to as many digits as are asked for."""

import operator
import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache, reduce
from itertools import count
from typing import Any

import mpmath as mp
import sympy as sp
from sympy.core.function import Application

from .infinite import SPARE, Function, Undecided, integral, series
from .limits import extrapolated, from_both_sides, heading
from .nodes import Member, NthDerivative, differentiated
from .points import Draws, Point

FIRST_DIGITS = 30  # of a first try
MOST_STEPS = 100_000  # the terms and integrands that one value may cost: a few seconds
MOST_BITS = 2000  # a function of a number beyond 2^2000 can take hours
SQUARINGS = 24  # for an exponent of more bits, logarithms are quicker than repeated squaring
OPERATIONS = (sp.Sum, sp.Product, sp.Integral, sp.Limit, NthDerivative)
# Both kinds are quick to compute, but only a smooth function's course can be foretold.
SMOOTH = {sp.exp, sp.log, sp.gamma, sp.factorial, sp.binomial, sp.rf}
ROUGH = {sp.Abs, sp.sign, sp.floor, sp.ceiling, sp.frac, sp.Mod, sp.Min, sp.Max, sp.sin, sp.cos}
ROUGH |= {sp.Piecewise, sp.Heaviside, sp.KroneckerDelta}

Values = Mapping[sp.Symbol, Any]


def value(expression: Any, point: Point, digits: int) -> Any:
    """An mpmath number, or nan if there is none. It may raise Undecided or ZeroDivisionError."""
    with mp.workdps(digits):
        values = {s: x if isinstance(x, Draws) else mp.mpf(x) for s, x in point.items()}
        try:  # the plus sign makes a number of a constant, such as π
            number = +mp.mpmathify(_Evaluation(digits).at(expression, values))
        except OverflowError:
            raise Undecided("a number in it is too large to compute with") from None
        except (ValueError, TypeError, NameError, RuntimeError, mp.libmp.NoConvergence) as error:
            if "pole" in str(error):
                raise Undecided("it meets a pole, such as the factorial of −1") from error
            raise Undecided("one of its parts cannot be computed") from error
        real = abs(number.imag) <= abs(number.real) * mp.mpf(10) ** (SPARE - digits)
        return number.real if real else number


@dataclass(frozen=True)
class _Evaluation:
    """Walks an expression's tree. Series and integrals aim at `digits`.

    Where a sum or a logarithm holds the variable `shaken`, its rounding error is made larger.
    """

    digits: int
    steps: Iterator[int] = field(default_factory=count, compare=False)
    shaken: sp.Symbol | None = None

    def at(self, expression: Any, values: Values) -> Any:
        if expression.is_Symbol:
            return values[expression]
        if isinstance(expression, OPERATIONS):
            own = frozenset((symbol, values[symbol]) for symbol in _symbols(expression))
            return _remembered(self, expression, own, mp.mp.prec)
        rule, parts = self.rule(expression)
        return rule(*[self.at(part, values) for part in parts])

    def function(self, expression: Any, variable: sp.Symbol, values: Values) -> Function:
        """The expression as a function of one variable. What is constant is computed only once."""
        if variable not in _symbols(expression):
            constant = self.at(expression, values)
            return lambda _: constant
        if expression.is_Symbol:
            return lambda x: x
        if isinstance(expression, OPERATIONS):
            return lambda x: self.at(expression, {**values, variable: x})
        rule, parts = self.rule(expression)
        functions = [self.function(part, variable, values) for part in parts]
        return lambda x: rule(*[function(x) for function in functions])

    def rule(self, expression: Any) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        rule, parts = _rule(expression)
        if expression.func not in (sp.Add, sp.log) or self.shaken not in _symbols(expression):
            return rule, parts
        weight, rough = _weight(expression), expression.has(*OPERATIONS)

        def shaken(*terms: Any) -> Any:
            error = weight * mp.mpf(10) ** (SPARE - (self.digits if rough else mp.mp.dps))
            return rule(*terms) + error * (max(map(abs, terms)) if expression.is_Add else 1)

        return shaken, parts

    def operation(self, expression: Any, values: Values) -> Any:
        """A sum, a product or an integral."""
        *inner, (variable, *bounds) = expression.limits
        body = expression.func(expression.function, *inner) if inner else expression.function
        low, high = (mp.mpf(self.at(bound, values)) for bound in bounds)
        kinds = _kinds(body, variable)
        smooth, cheap = kinds <= SMOOTH, kinds <= SMOOTH | ROUGH
        function = self.function(body, variable, values)

        def f(x: Any) -> Any:
            if next(self.steps) > MOST_STEPS:
                raise Undecided("its sums or integrals would take too long")
            return function(x)

        if isinstance(expression, sp.Integral):
            return integral(f, low, high, self.digits, smooth)
        is_sum = isinstance(expression, sp.Sum)
        for n in values:  # C(n, k) is 0 from k = n + 1 on, which often ends a series early
            ends_early = is_sum and sp.binomial(n, variable) in sp.Mul.make_args(body)
            if ends_early and mp.isint(values[n]) and values[n] >= 0:
                high = min(high, values[n])
        if mp.isinf(high - low):
            term = f if is_sum else lambda k: mp.log(f(k))
            total = series(term, low, high, self.digits, smooth, cheap)
            return total if is_sum else mp.exp(total)
        terms = (f(low + j) for j in range(int(mp.floor(high - low)) + 1))
        return mp.fsum(terms) if is_sum else mp.fprod(terms)

    def derivative(self, expression: Any, values: Values) -> Any:
        body, variable, order, place = expression.args
        times = self.at(order, values)
        if times < 0 or not mp.isint(times):
            raise Undecided("the order of a derivative is not one of 0, 1, 2, …")
        if (worked := differentiated(body, variable, int(times))) is None:
            raise Undecided("a derivative is too long to work out")
        return self.at(worked, {**values, variable: self.at(place, values)})

    def limit(self, expression: Any, values: Values) -> Any:
        if str(expression.args[3]) == "+-":
            left, right = (self.limit(sp.Limit(*expression.args[:3], by), values) for by in "-+")
            return from_both_sides(left, right, self.digits)
        body, variable, point, direction = expression.args
        # Near a limit most digits cancel, so many more are carried. But they make a series dear:
        # one goes less near, and on a first try it is summed once, and to the usual digits.
        dear = body.has(sp.Sum, sp.Product, sp.Integral, sp.Limit)
        hasty = dear and self.digits == FIRST_DIGITS
        nearness = self.digits * 3 // 2 if dear and not hasty else 2 * self.digits
        inner = self if hasty else replace(self, digits=self.digits + nearness)
        side = -1 if str(direction) == "-" else 1
        shaken = replace(inner, shaken=variable)

        def f(u: Any, part: Any = body, evaluation: _Evaluation = inner) -> Any:
            end = self.at(point, values)
            place = mp.sign(end) * u if mp.isinf(end) else end + side / u
            return evaluation.at(part, {**values, variable: place})

        def is_sound(u: Any, error: float, zero: float = 0) -> bool:
            """Would larger rounding errors leave the body, and each of its divisors, as it is?"""
            with suppress(ZeroDivisionError, OverflowError):
                for part in [*_divisors(body), body]:
                    usual, other = f(u, part), f(u, part, shaken)
                    # What is left of 1 - 1 does no harm, unless it is magnified or divided by.
                    vanishes = part is body and abs(usual) < abs(other) / 100 < zero
                    if not (vanishes or abs(other - usual) <= error * abs(usual) < mp.inf):
                        return False
                return True
            return False

        with mp.workdps(self.digits + nearness * (2 if dear else 5)):
            # The places are odd, even and odd, or not whole at all, lest f look constant.
            offsets = [1, 2, 3] if variable.is_integer else [mp.sqrt(n) for n in (2, 3, 5)]
            powers = [nearness // 4, nearness // 2, nearness]
            far = [mp.mpf(10) ** power + by for power, by in zip(powers, offsets, strict=True)]
            if hasty:
                return f(far[-1])
            if is_sound(far[-1], 10.0 ** -(self.digits * 2 // 3), 10.0**-nearness):
                return heading(*map(f, far))
        if dear or not _kinds(body, variable) <= SMOOTH | {NthDerivative}:
            raise Undecided(
                "rounding hides a limit: write it in closed form, with less cancellation"
            )
        return extrapolated(f, is_sound, self.digits)


@lru_cache(maxsize=10_000)
def _remembered(evaluation: _Evaluation, expression: Any, values: Any, precision: int) -> Any:
    """A series, say, which both forms of an equation and its neighbours are likely to share."""
    special = {sp.Limit: evaluation.limit, NthDerivative: evaluation.derivative}
    return special.get(expression.func, evaluation.operation)(expression, dict(values))


@cache
def _weight(expression: Any) -> float:
    """The size of one part's error, unlike any other's, so that no two cancel."""
    return random.Random(str(expression)).uniform(1, 2)


@cache
def _symbols(expression: Any) -> set[sp.Symbol]:
    return expression.free_symbols


@cache
def _divisors(expression: Any) -> list[Any]:
    """The parts by which an expression divides, outside its sums and integrals."""
    parts = () if isinstance(expression, OPERATIONS) else expression.args
    own = [expression.base] if expression.is_Pow and expression.exp.is_negative else []
    return list(dict.fromkeys(own + [divisor for part in parts for divisor in _divisors(part)]))


@cache
def _kinds(expression: Any, variable: sp.Symbol) -> set[Any]:
    """The functions and operations that are applied to a variable."""
    applied = expression.atoms(Application, *OPERATIONS)
    return {part.func for part in applied if variable in _symbols(part)}


@cache
def _rule(expression: Any) -> tuple[Callable[..., Any], tuple[Any, ...]]:
    """An expression's parts, and the mpmath function that gives its value from theirs."""
    parts = expression.args
    if expression.is_Rational:
        return lambda: mp.mpf(expression.p) / expression.q, ()
    if expression is sp.zoo:  # 1/0
        return lambda: mp.nan, ()
    if expression is sp.nan:
        raise Undecided("it comes to 0/0, 0·∞ or ∞ − ∞: write a Limit")
    if expression.func in _RULES:
        return _RULES[expression.func], parts
    if isinstance(expression, Application) and all(isinstance(part, sp.Expr) for part in parts):
        return _in_mpmath(expression.func, len(parts)), parts
    symbols = tuple(_symbols(expression))
    return _bounded(sp.lambdify(symbols, expression, "mpmath")), symbols


@cache
def _in_mpmath(function: Any, arguments: int) -> Callable[..., Any]:
    symbols = sp.symbols(f"x:{arguments}")
    return _bounded(sp.lambdify(symbols, function(*symbols), "mpmath"))


def _bounded(function: Callable[..., Any]) -> Callable[..., Any]:
    def bounded(*arguments: Any) -> Any:
        if any(MOST_BITS < mp.mag(argument) < mp.inf for argument in arguments):
            raise OverflowError
        return function(*arguments)

    return bounded


def _exp(x: Any) -> Any:
    if mp.mag(x) <= MOST_BITS:
        return mp.exp(x)
    return mp.mpf(0) if x.real < 0 else _bounded(mp.exp)(x)


def _power(base: Any, exponent: Any) -> Any:
    if mp.mag(exponent) <= SQUARINGS:
        return base**exponent
    size = _exp(exponent * mp.log(abs(base)))
    if base >= 0:
        return size
    return size * (mp.cospi(exponent) if mp.isint(exponent) else mp.expjpi(exponent))


def _member(sample: Draws, index: Any) -> Any:
    if not mp.isint(index):
        raise Undecided("the index of a sample is not a whole number")
    return mp.mpf(sample.member(int(index)))


_RULES: dict[Any, Callable[..., Any]] = {
    sp.Add: lambda *terms: reduce(operator.add, terms),
    sp.Mul: lambda *factors: reduce(operator.mul, factors),
    sp.Pow: _power,
    Member: _member,
    sp.exp: _exp,
    sp.log: mp.log,
    sp.factorial: mp.memoize(_bounded(mp.factorial)),
    sp.binomial: mp.memoize(_bounded(mp.binomial)),  # SymPy's own way has poles where this is 0
}
