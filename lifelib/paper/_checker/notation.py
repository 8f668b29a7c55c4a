"""What a formula's text means. docs/extending.md describes the notation.

Its syntax tree is the one object that this module turns into SymPy for the test, and `typeset` into
TeX for the reader.
"""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import sympy as sp

from . import advice
from .nodes import Member, NthDerivative, Sample, differentiated, is_too_long, letter
from .syntax import TOO_LONG, Chain, FormulaError, mends, parse, typed

PRINTED, CORRECTED = 0, 1  # the two arguments of mend(printed, corrected)
# Beyond these, SymPy would take minutes.
MOST_BITS, MOST_ARGUMENT = 4_000_000, 100_000  # of a power, and of a function such as factorial

CONSTANTS = {"oo": sp.oo, "pi": sp.pi, "e": sp.E, "EulerGamma": sp.EulerGamma}
FUNCTIONS = {name: getattr(sp.functions, name) for name in sp.functions.__all__}
FUNCTIONS |= {"abs": sp.Abs, "min": sp.Min, "max": sp.Max, "ceil": sp.ceiling}
MOMENTS = {"E", "Var", "Cov"}  # E[X] is no sample. It can only be tested against something.
_BY_HAND = "write an expectation or a probability out, as a Sum or an Integral"
_COMMON = ["exp", "log", "ln", "sqrt", "factorial", "binomial", "gamma"]
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_USAGE = {
    "mend": "mend(printed, corrected)",
    "Sum": "Sum(term, (k, 1, oo))",
    "Product": "Product(factor, (k, 1, n))",
    "Integral": "Integral(f(t), (t, 0, x))",
    "Limit": "Limit(f(x), x, 0)",
    "diff": "diff(f(x), x)",
    "partial": "partial(f(x), x)",
}


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Let an error in a formula say which formula it is in."""
    try:
        yield
    except (FormulaError, RecursionError) as error:
        why = TOO_LONG if isinstance(error, RecursionError) else error
        raise FormulaError(f"{' '.join(place.split())}: {why}") from None


class Definition(NamedTuple):
    arguments: list[str]
    body: ast.expr
    given: Mapping[str, "Definition"]


def _head(chain: Chain) -> list[ast.expr]:
    left = chain.members[0]
    return [left.func, *left.args] if isinstance(left, ast.Call) else [left]


def is_definable(chain: Chain) -> bool:
    """Is it an equation whose first member is a name, with or without arguments?"""
    return set(chain.relations) == {"="} and all(isinstance(p, ast.Name) for p in _head(chain))


def definition(chain: Chain, given: Mapping[str, Definition]) -> dict[str, Definition]:
    """Let the first member stand for the last."""
    if not is_definable(chain):
        raise FormulaError(f"cannot define {typed(chain.members[0])}: write q = … or F(x) = …")
    name, *arguments = map(typed, _head(chain))
    return {name: Definition(arguments, chain.members[-1], given)}


def definitions(text: str, given: str = "") -> dict[str, Definition]:
    """Read definitions such as ``q = 1 - p; S(x) = exp(-x)``, which carry `given` with them."""
    if mends(text):
        raise FormulaError("mend belongs in the equation itself, where both its forms are tested")
    held = definitions(given) if given else {}
    found: dict[str, Definition] = {}
    for chain in parse(text):
        found |= definition(chain, held)
    return found


@dataclass(frozen=True)
class Scope:
    """The names in force: bound variables, then definitions, the paper's symbols, and SymPy's."""

    symbols: Mapping[str, sp.Symbol]
    defined: Mapping[str, Definition]
    withheld: Mapping[str, Exception] = field(default_factory=dict)  # why a name has no meaning
    side: int = CORRECTED
    bound: Mapping[str, Any] = field(default_factory=dict)
    running: Mapping[str, Any] = field(default_factory=dict)  # in the enclosing sums and integrals
    depth: int = 0  # the number of variables that have been bound
    within: tuple[Definition, ...] = ()  # the definitions that are being read

    def meaning(self, node: ast.expr) -> Any:
        """The SymPy expression that a syntax tree stands for."""
        match node:
            case ast.Constant(number) if type(number) in (int, float) and number != math.inf:
                return sp.Rational(str(number))
            case ast.UnaryOp(ast.USub(), operand):
                return -self.meaning(operand)
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                first, second = self.meaning(left), self.meaning(right)
                if isinstance(op, ast.Pow) and _has_too_many_digits(first, second):
                    raise FormulaError(f"{typed(node)} has too many digits to work out")
                return _OPERATORS[type(op)](first, second)
            case ast.Name(name):
                return self.bound[name] if name in self.bound else self._named(name, [])
            case ast.Subscript(ast.Name(name), index):
                return self._member(name, index)
            case ast.Call(ast.Name(name), arguments) if name in _USAGE:
                return self._operation(name, arguments)
            case ast.Call(ast.Name("hyper" | "meijerg" as name), [_, *_] as arguments):
                return self._named(name, list(map(self._argument, arguments)))
            case ast.Call(ast.Name(name), [_, *_] as arguments):
                if name not in self.defined and name not in FUNCTIONS:
                    raise self._unknown(name)
                return self._named(name, list(map(self.meaning, arguments)))
            case ast.BinOp(op=ast.BitOr()):
                raise FormulaError(f"the condition in {typed(node)} is not understood: {_BY_HAND}")
        raise FormulaError(f"a formula cannot hold {typed(node)}")

    def _member(self, name: str, index: ast.expr) -> Any:
        """x[i]. In a definition such as mean(x), the sample is that of the symbol passed for x."""
        member, is_symbol = f"{name}[{typed(index)}]", name in self.symbols or name in self.bound
        if name in self.defined and name not in self.bound and not self.defined[name].arguments:
            raise FormulaError(f"{name} has a definition, and so no sample: write {name}*(…)")
        if not is_symbol and name in {*self.defined, *FUNCTIONS, *_USAGE}:
            raise FormulaError(f"write round brackets after {name}, as in {name}(…)")
        if not is_symbol and name in MOMENTS:
            raise self._unknown(name)
        sample = letter(self.bound[name]) if name in self.bound else name
        if sample not in self.symbols:
            raise FormulaError(f"{member} is a value from a sample, so {name} needs a range")
        place = self.meaning(index)
        if not place.is_integer:
            raise FormulaError(
                f"{member} is a value from a sample, so its index must be a whole number: "
                f"write {name}*(…) for a product"
            )
        return Member(Sample(sample), place)

    def _is_index(self, name: str) -> bool:
        """Does an enclosing sum or product run over this name, or over an argument so named?"""
        indices = {own: index for own, index in self.running.items() if index.is_integer}
        return name in indices or (name in self.bound and self.bound[name].has(*indices.values()))

    def _argument(self, node: ast.expr) -> Any:
        if isinstance(node, ast.Tuple | ast.List):  # the parameters of hyper
            return sp.Tuple(*map(self.meaning, node.elts))
        return self.meaning(node)

    def _operation(self, kind: str, arguments: list[ast.expr]) -> Any:
        match kind, arguments:
            case "mend", [_, _]:
                return self.meaning(arguments[self.side])
            case "Sum" | "Product" | "Integral", [body, ast.Tuple([ast.Name(name), start, end])]:
                low, high = self.meaning(start), self.meaning(end)
                positive = low.is_extended_nonnegative and high.is_extended_nonnegative
                if kind == "Integral":
                    variable, inner = self._bind(name, positive=positive or None)
                else:
                    variable, inner = self._bind(name, integer=True)
                inner = replace(inner, running={**self.running, name: variable})
                return getattr(sp, kind)(inner.meaning(body), (variable, low, high))
            case "diff" | "partial", [_, ast.Name(), *_]:
                names = {**self.bound, **self.symbols, **self.running}
                if inner_call := by_one_variable(kind, arguments, names):
                    return self.meaning(inner_call)
                if len(arguments) <= 3:
                    return self._derivative(*arguments)
            case "Limit", [body, ast.Name(name), end]:
                point = self.meaning(end)
                whole = point.is_infinite and name in self.symbols and self.symbols[name].is_integer
                positive = point.is_extended_positive
                variable, inner = self._bind(name, integer=whole or None, positive=positive or None)
                return sp.Limit(inner._moving(name).meaning(body), variable, point)
        raise FormulaError(f"write {kind} as in {_USAGE[kind]}")

    def _derivative(self, body: ast.expr, at: ast.expr, order: ast.expr | None = None) -> Any:
        name, place = typed(at), self.meaning(at)
        variable, inner = self._bind(name, positive=place.is_positive or None)
        if name not in self.bound:
            inner = inner._moving(name)
        function, times = inner.meaning(body), self.meaning(order) if order else sp.S.One
        if not times.is_integer or times.is_negative:
            raise FormulaError("the order of a derivative must be a whole number, 0 or more")
        worked = differentiated(function, variable, int(times)) if times.is_Integer else None
        if worked is None:
            return NthDerivative(function, variable, times, place)
        # SymPy's derivative of s^j is j s^j/s, which has no value at 0.
        return (sp.powsimp(worked, deep=True) if place == 0 else worked).xreplace({variable: place})

    def _bind(self, name: str, **assumptions: bool | None) -> tuple[sp.Symbol, "Scope"]:
        """A variable that no enclosing sum, integral or derivative is using."""
        variable = sp.Symbol(f"{name}__{self.depth}", real=True, **assumptions)
        return variable, replace(self, bound={**self.bound, name: variable}, depth=self.depth + 1)

    def _moving(self, name: str) -> "Scope":
        """Let a bound variable move in the definitions too, as p must in q = 1 - p."""
        return replace(
            self,
            symbols={**self.symbols, name: self.bound[name]},
            bound={other: value for other, value in self.bound.items() if other != name},
            defined={other: value for other, value in self.defined.items() if other != name},
            running={other: value for other, value in self.running.items() if other != name},
        )

    def _named(self, name: str, values: list[Any]) -> Any:
        stem, _, subscript = name.rpartition("_")
        if stem and not values and self._is_index(subscript):
            raise FormulaError(
                f"{name} would be the same in every term: write {stem}[{subscript}] for a sample "
                f"from the range of {stem}, or {stem}({subscript}) for a function"
            )
        if name in self.defined:
            arguments, body, given = meant = self.defined[name]
            if values and not arguments:
                raise FormulaError(f"{name} is not a function: write {name}*(…) for a product")
            if len(arguments) != len(values):
                call = f"{name}({', '.join(arguments)})"
                raise FormulaError(f"{name} has the wrong number of arguments: write {call}")
            if any(meant is other for other in self.within):
                raise FormulaError(f"{name} is defined in terms of itself")
            bound = dict(zip(arguments, values, strict=True))
            inner = replace(self, defined={**self.defined, **given}, side=CORRECTED, bound=bound)
            expression = replace(inner, within=(*self.within, meant)).meaning(body)
            if is_too_long(expression):
                raise FormulaError(TOO_LONG)
            return expression
        if not values and name in self.symbols:
            if name in self.running:
                raise FormulaError(
                    f"a sum or integral runs over {name}, and a definition inside it has its own "
                    f"{name}: make {name} an argument of that definition, or use another letter"
                )
            return self.symbols[name]
        if name in self.withheld:
            raise self.withheld[name]
        if not values and name in CONSTANTS:
            return CONSTANTS[name]
        if name in FUNCTIONS and values:
            return _applied(name, values)
        raise self._unknown(name)

    def _unknown(self, name: str) -> Exception:
        """Why a name cannot be used as it was."""
        if name in self.withheld:
            return self.withheld[name]
        if name in self.symbols or name in self.bound or name in CONSTANTS:
            sample = f", or {name}[…] for a sample" if self.running and name in self.symbols else ""
            return FormulaError(f"{name} is not a function: write {name}*(…) for a product{sample}")
        if name in _USAGE:
            return FormulaError(f"write {name} as in {_USAGE[name]}")
        if name in FUNCTIONS:
            return FormulaError(f"{name} has no range or definition; the function is {name}(…)")
        if name in MOMENTS:
            return FormulaError(f"{name} has no meaning: write exp(x) for e^x, or {_BY_HAND}")
        own = [*self.bound, *self.symbols, *self.defined]
        hint = advice.on_name(name, self.symbols, own, [*_USAGE, *CONSTANTS, *_COMMON])
        return FormulaError(f"{name} has no meaning: {hint}")


def by_one_variable(
    kind: str, arguments: list[ast.expr], symbols: Mapping[str, sp.Symbol]
) -> ast.expr | None:
    """A mixed derivative, diff(f, x, y), as diff(diff(f, x), y). A whole number is an order."""
    for place, argument in enumerate(arguments[2:], start=2):
        if typed(argument) in symbols and not symbols[typed(argument)].is_integer:
            first = ast.Call(ast.Name(kind), arguments[:place], [])
            return ast.Call(ast.Name(kind), [first, *arguments[place:]], [])
    return None


def _applied(name: str, values: list[Any]) -> Any:
    function = FUNCTIONS[name]
    exact = not re.search("elementary|error_functions", function.__module__)
    large = exact and all(value.is_Rational and abs(value) > MOST_ARGUMENT for value in values)
    if large or (name == "exp" and _has_too_many_digits(sp.E, values[0])):
        raise FormulaError(f"{name} of so large a number has too many digits to work out")
    try:
        result = function(*values)
    except (TypeError, ValueError, AttributeError, ArithmeticError):
        result = None
    if not isinstance(result, sp.Expr):
        raise FormulaError(f"the arguments of {name} are too many, too few or out of its domain")
    return result


def _has_too_many_digits(base: Any, exponent: Any) -> bool:
    """SymPy works out the power of a number to its last digit, also that of the 2 in (2*x)^n."""
    if base == sp.E:  # exp(n*log(2)) becomes 2^n
        terms = (term.as_coeff_Mul() for term in sp.Add.make_args(exponent))
        return any(log.func == sp.log and _has_too_many_digits(log.args[0], n) for n, log in terms)
    factor = base.as_independent(*base.free_symbols, as_Add=False)[0]
    bits = sum(max(abs(part.p), part.q).bit_length() for part in factor.atoms(sp.Rational))
    return exponent.is_Rational and abs(factor) != 1 and bool(bits * abs(exponent) > MOST_BITS)
