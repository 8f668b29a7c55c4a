"""The parts of a formula for which SymPy has no class that serves."""

import re

import sympy as sp


class Sample(sp.Symbol):
    """All the values x[i] together. It has the name of x, but it is another symbol."""


class Member(sp.Function):
    """``Member(Sample("x"), i)`` is x[i]. Like data, it stays fixed when a parameter moves."""

    is_real = True


def letter(symbol: sp.Expr) -> str:
    """A symbol's name as it was typed. A bound variable has a number after it, as in x__0."""
    return re.sub(r"__\d+$", "", str(symbol))
