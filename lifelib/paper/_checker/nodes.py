"""The parts of a formula for which SymPy has no class that serves."""

import re
from functools import lru_cache
from itertools import islice
from typing import Any

import sympy as sp

MOST_ORDER, MOST_PARTS = 40, 10_000  # of a derivative, and of a formula: more would take minutes


class Sample(sp.Symbol):
    """All the values x[i] together. It has the name of x, but it is another symbol."""


class Member(sp.Function):
    """``Member(Sample("x"), i)`` is x[i]. Like data, it stays fixed when a parameter moves."""

    is_real = True


class NthDerivative(sp.Expr):
    """``NthDerivative(body, variable, order, place)``, to be worked out once its order is known."""

    is_commutative = True

    @property
    def free_symbols(self) -> set[Any]:
        body, variable, order, place = self.args
        return (body.free_symbols - {variable}) | order.free_symbols | place.free_symbols

    def _eval_derivative(self, symbol: sp.Symbol) -> Any:
        body, variable, order, place = self.args
        if order.has(symbol):
            return None
        along = NthDerivative(body, variable, order + 1, place) * place.diff(symbol)
        return along + NthDerivative(body.diff(symbol), variable, order, place)


@lru_cache(maxsize=1000)
def differentiated(body: Any, variable: sp.Symbol, order: int) -> Any:
    """A derivative of a whole order, or None if it is too long to work out."""
    if order == 0:
        return body
    lower = differentiated(body, variable, order - 1) if order <= MOST_ORDER else None
    return None if lower is None or is_too_long(lower) else lower.diff(variable)


def is_too_long(expression: Any) -> bool:
    return next(islice(sp.preorder_traversal(expression), MOST_PARTS, None), None) is not None


def letter(symbol: sp.Expr) -> str:
    """A symbol's name as it was typed. A bound variable has a number after it, as in x__0."""
    return re.sub(r"__\d+$", "", str(symbol))
