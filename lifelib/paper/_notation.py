"""What a formula's text means. docs/extending.md describes the notation.

A formula is a Python expression, with ^ for a power. Its syntax tree is the one object that this
module turns into SymPy for the test, and `_typeset` into TeX for the reader.
"""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import sympy as sp

PRINTED, CORRECTED = 0, 1  # the two arguments of mend(printed, corrected)

_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_FUNCTIONS = {
    name: getattr(sp, name)
    for name in ["exp", "log", "ln", "sqrt", "factorial", "binomial", "gamma", "Min", "Max"]
}


class Chain(NamedTuple):
    """Expressions joined by = or <=."""

    members: list[ast.expr]
    relations: list[str]


def parse(text: str) -> list[Chain]:
    """Read chains such as ``a = b = c``, with a semicolon between one and the next."""
    chains = []
    for part in filter(str.strip, text.replace("^", "**").split(";")):
        pieces = re.split("(<=|=)", " ".join(part.split()))
        try:
            members = [ast.parse(piece.strip(), mode="eval").body for piece in pieces[::2]]
        except SyntaxError as error:
            raise ValueError(f"cannot read the formula {part.strip()!r}: {error.msg}") from None
        chains.append(Chain(members, pieces[1::2]))
    return chains


class _Definition(NamedTuple):
    arguments: list[str]
    body: ast.expr
    given: Mapping[str, "_Definition"]


def definition(
    left: ast.expr, right: ast.expr, given: Mapping[str, _Definition] | None = None
) -> dict[str, _Definition]:
    """Let the left side, a name with or without arguments, stand for the right."""
    name, *arguments = [left.func, *left.args] if isinstance(left, ast.Call) else [left]
    if not all(isinstance(part, ast.Name) for part in (name, *arguments)):
        raise ValueError(f"cannot define {ast.unparse(left)}: write a name, such as q or F(x)")
    return {ast.unparse(name): _Definition(list(map(ast.unparse, arguments)), right, given or {})}


def definitions(text: str, given: str = "") -> dict[str, _Definition]:
    """Read definitions such as ``q = 1 - p; S(x) = exp(-x)``, which carry `given` with them."""
    held = definitions(given) if given else {}
    found: dict[str, _Definition] = {}
    for chain in parse(text):
        found |= definition(chain.members[0], chain.members[-1], held)
    return found


@dataclass(frozen=True)
class Scope:
    """The names in force: bound variables first, then definitions, then the paper's symbols."""

    symbols: Mapping[str, sp.Symbol]
    defined: Mapping[str, _Definition]
    side: int = CORRECTED
    bound: Mapping[str, Any] = field(default_factory=dict)
    depth: int = 0

    def meaning(self, node: ast.expr) -> Any:
        """The SymPy expression that a syntax tree stands for."""
        match node:
            case ast.Constant(int() | float() as number):
                return sp.Rational(str(number))
            case ast.UnaryOp(ast.USub(), operand):
                return -self.meaning(operand)
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](self.meaning(left), self.meaning(right))
            case ast.Name(name):
                return self.bound[name] if name in self.bound else self._named(name, [])
            case ast.Call(ast.Name("mend"), [_, _] as sides):
                return self.meaning(sides[self.side])
            case ast.Call(
                ast.Name("Sum" | "Product" | "Integral" as kind),
                [body, ast.Tuple([ast.Name(name), low, high])],
            ):
                variable, inner = self._bind(name, whole=kind != "Integral")
                limits = variable, self.meaning(low), self.meaning(high)
                return getattr(sp, kind)(inner.meaning(body), limits)
            case ast.Call(ast.Name("diff" | "partial"), [body, ast.Name(name) as at, *order]):
                variable, inner = (
                    self._bind(name) if name in self.bound else (self.meaning(at), self)
                )
                slope = inner.meaning(body).diff(variable, *map(self.meaning, order))
                return slope.xreplace({variable: self.meaning(at)})
            case ast.Call(ast.Name("Limit"), [_, ast.Name(), _] as arguments):
                return sp.Limit(*map(self.meaning, arguments))
            case ast.Call(ast.Name(name), arguments):
                return self._named(name, [self.meaning(argument) for argument in arguments])
        raise ValueError(f"a formula cannot hold {ast.unparse(node)}")

    def _bind(self, name: str, whole: bool = False) -> tuple[sp.Symbol, "Scope"]:
        """A variable that no enclosing sum, integral or derivative is using."""
        kind = {"integer": True} if whole else {"positive": True}
        variable = sp.Symbol(f"{name}__{self.depth}", **kind)
        return variable, replace(self, bound={**self.bound, name: variable}, depth=self.depth + 1)

    def _named(self, name: str, values: list[Any]) -> Any:
        if name in self.defined:
            arguments, body, given = self.defined[name]
            if len(arguments) != len(values):
                raise ValueError(f"{name} takes {len(arguments)} arguments, not {len(values)}")
            bound = dict(zip(arguments, values, strict=True))
            inner = replace(self, defined={**self.defined, **given}, side=CORRECTED, bound=bound)
            return inner.meaning(body)
        if values and name in _FUNCTIONS:
            return _FUNCTIONS[name](*values)
        if not values and (name in self.symbols or name == "oo"):
            return self.symbols.get(name, sp.oo)
        raise ValueError(f"{name} has no meaning: give it a range, or define it with paper.let")
