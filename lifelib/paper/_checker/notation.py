"""What a formula's text means. docs/extending.md describes the notation.

A formula is a Python expression, with ^ for a power. Its syntax tree is the one object that this
module turns into SymPy for the test, and `typeset` into TeX for the reader.
"""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, NamedTuple

import sympy as sp

from .nodes import Member, Sample, letter

PRINTED, CORRECTED = 0, 1  # the two arguments of mend(printed, corrected)
MOST_POWER = 100_000  # of a number, which SymPy works out to its last digit

CONSTANTS = {"oo": sp.oo, "pi": sp.pi, "e": sp.E, "EulerGamma": sp.EulerGamma}
FUNCTIONS = {name: getattr(sp.functions, name) for name in sp.functions.__all__}
FUNCTIONS |= {"abs": sp.Abs, "min": sp.Min, "max": sp.Max, "ceil": sp.ceiling}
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
_NUMBER = r"(?<![\w.])((?>\d+\.?\d*(?:[eE][-+]?\d+)?))"  # such as 2, 0.5 or 1e-3
# What people type by habit, and what to type for it.
_HABITS = {
    r"\blambda\b": "write lam for lambda",
    r"(\w+)['′]{2}\((\w+)\)": r"write diff(\1(\2), \2, 2) for \g<0>",
    r"(\w+)['′]\((\w+)\)": r"write diff(\1(\2), \2) for \g<0>",
    r"['′]": "write diff(f(x), x) for a derivative",
    r"==": "write = for ==",
    r"(\w*)!(?!=)": r"write factorial(\1) for \g<0>",
    r"\|": "write abs(x) for |x|",
    r"[{}]": "write round brackets, as in x^(a + 1)",
    _NUMBER + r" ?([^\W\d]\w*)": r"write \1*\2 for \g<0>",
    r"(\w+) (\w+)": r"write \1*\2 for \g<0>",
    r"\) ?[\w(]|" + _NUMBER + r" ?\(": "write * between factors, as in 2*(1 - p)*(1 + x)",
    r"[^\w\s.,;()\[\]+*/^<>=-]": r"\g<0> is not in the notation, which has + - * / ^ = < > <= >=",
}


class FormulaError(ValueError):
    """A formula cannot be read. A notebook shows the message alone, with no traceback."""

    def _render_traceback_(self) -> list[str]:
        return [str(self)]


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Let an error in a formula say which formula it is in."""
    try:
        yield
    except FormulaError as error:
        raise FormulaError(f"{' '.join(place.split())}: {error}") from None


class Chain(NamedTuple):
    """Expressions joined by =, <, <=, > or >=."""

    members: list[ast.expr]
    relations: list[str]


@cache
def parse(text: str) -> list[Chain]:
    """Read chains such as ``a = b = c``, with a semicolon between one and the next."""
    chains = []
    for part in filter(str.strip, text.split(";")):
        part = " ".join(part.split())
        for habit, advice in _HABITS.items():
            if found := re.search(habit, part):
                raise FormulaError(f"cannot read the formula: {found.expand(advice)}")
        pieces = re.split("([<>]=?|=)", part.replace("^", "**"))
        try:
            members = [ast.parse(piece.strip(), mode="eval").body for piece in pieces[::2]]
        except SyntaxError as error:
            raise FormulaError(f"cannot read the formula {part!r}: {error.msg}") from None
        chains.append(Chain(members, pieces[1::2]))
    return chains


def mends(text: str) -> bool:
    """Does a formula have two forms?"""
    return re.search(r"\bmend\b", text) is not None


class Definition(NamedTuple):
    arguments: list[str]
    body: ast.expr
    given: Mapping[str, "Definition"]


def definition(chain: Chain, given: Mapping[str, Definition]) -> dict[str, Definition]:
    """Let the first member, a name with or without arguments, stand for the last."""
    left, right = chain.members[0], chain.members[-1]
    name, *arguments = [left.func, *left.args] if isinstance(left, ast.Call) else [left]
    named = all(isinstance(part, ast.Name) for part in (name, *arguments))
    if not named or set(chain.relations) != {"="}:
        raise FormulaError(f"cannot define {ast.unparse(left)}: write q = … or F(x) = …")
    return {ast.unparse(name): Definition(list(map(ast.unparse, arguments)), right, given)}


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
                exact_power = isinstance(op, ast.Pow) and first.is_number and second.is_Rational
                if exact_power and abs(second) > MOST_POWER:
                    raise FormulaError(f"{ast.unparse(node)} has too many digits to work out")
                return _OPERATORS[type(op)](first, second)
            case ast.Name(name):
                return self.bound[name] if name in self.bound else self._named(name, [])
            case ast.Subscript(ast.Name(name), index):
                return self._member(name, index)
            case ast.Call(ast.Name(name), arguments) if name in _USAGE:
                return self._operation(name, arguments)
            case ast.Call(ast.Name(name), [_, *_] as arguments):
                return self._named(name, list(map(self._argument, arguments)))
        raise FormulaError(f"a formula cannot hold {ast.unparse(node)}")

    def _member(self, name: str, index: ast.expr) -> Any:
        """x[i]. In a definition such as mean(x), the sample is that of the symbol passed for x."""
        typed = f"{name}[{ast.unparse(index)}]"
        if name in self.defined or (name in FUNCTIONS and name not in self.symbols):
            raise FormulaError(
                f"{typed} is not understood: only a symbol with a range has a sample"
            )
        sample = letter(self.bound[name]) if name in self.bound else name
        if sample not in self.symbols:
            raise FormulaError(f"{typed} is a value from a sample, so {name} needs a range")
        place = self.meaning(index)
        if not place.is_integer:
            raise FormulaError(
                f"{typed} is a value from a sample, so its index must be a whole number: "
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
            case "diff" | "partial", [body, ast.Name(name) as at, *order] if len(order) < 2:
                place = self.meaning(at)
                variable, inner = self._bind(name, positive=place.is_positive or None)
                if name not in self.bound:
                    inner = inner._moving(name)
                times = self.meaning(order[0]) if order else 1
                return inner.meaning(body).diff((variable, times)).xreplace({variable: place})
            case "Limit", [body, ast.Name(name), end]:
                point = self.meaning(end)
                whole = point.is_infinite and name in self.symbols and self.symbols[name].is_integer
                positive = point.is_extended_nonnegative
                variable, inner = self._bind(name, integer=whole or None, positive=positive or None)
                return sp.Limit(inner._moving(name).meaning(body), variable, point)
        raise FormulaError(f"write {kind} as in {_USAGE[kind]}")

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
            if len(arguments) != len(values):
                call = f"{name}({', '.join(arguments)})" if arguments else f"{name}, or {name}*(…)"
                raise FormulaError(f"{name} takes {len(arguments)} arguments: write {call}")
            if any(meant is other for other in self.within):
                raise FormulaError(f"{name} is defined in terms of itself")
            bound = dict(zip(arguments, values, strict=True))
            inner = replace(self, defined={**self.defined, **given}, side=CORRECTED, bound=bound)
            return replace(inner, within=(*self.within, meant)).meaning(body)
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
        if values and name in FUNCTIONS:
            try:
                return FUNCTIONS[name](*values)
            except (TypeError, ValueError) as error:
                raise FormulaError(f"SymPy refuses the arguments of {name}: {error}") from None
        if name in self.symbols or name in self.bound or name in CONSTANTS:
            raise FormulaError(f"{name} is not a function: write {name}*(…) for a product")
        raise FormulaError(f"{name} has no meaning: give it a range, or define it with paper.let")
