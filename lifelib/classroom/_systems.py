"""The systems that students are given: their statements, and their laws summed from the series.

Marks depend on this table. Neither its order nor its numbers may change in a later release.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
import sympy as sp
from numpy.polynomial import Polynomial

from .._core.arrays import Array
from ..paper._checker.formulas import numeric
from ..paper._checker.notation import Scope, definitions, parse
from ..paper._checker.values import value

# A system has N = sure + M components. Each law of M has its P(M = m), and two choices of `sure`
# with which N is none of the book's counts.
COUNTS = {
    "Poisson": ("exp(-{lam}) * {lam}^m/factorial(m)", (2, 3)),
    "geometric": ("{p} * {q}^m", (2, 3)),
    "size-biased geometric": ("(m + 1) * {p}^2 * {q}^m", (1, 3)),
    "binomial": ("binomial({n}, m) * {p}^m * {q}^({n} - m)", (2, 3)),
}
# Each lifetime has its survival function, of scale b, then its least shape c, and c's step.
LIFETIMES = {
    "Weibull": ("exp(-(x/{b})^{c})", 1.3, 0.1),
    "Lomax": ("(1 + x/{b})^-{c}", 2.2, 0.2),
    "log-logistic": ("1/(1 + (x/{b})^{c})", 1.6, 0.2),
    "Gompertz": ("exp(-{c}*(exp(x/{b}) - 1))", 0.15, 0.05),
}
VARIANTS = 12  # the settings of the parameters, for each kind of system
TERMS = 150  # of the series; the probability of a greater M is below 1e-19
X = sp.Symbol("x", positive=True)


@dataclass(frozen=True)
class System:
    """One system. Its functions take the age x of components whose scale is 1."""

    count: str
    sure: int
    lifetime: str
    in_series: bool
    variant: int

    @property
    def numbers(self) -> dict[str, str]:
        """The parameters, as they are written."""
        v, turn = self.variant, 2 * list(COUNTS).index(self.count) + (self.sure == 3)
        chances = {"geometric": 0.26 + 0.02 * v, "binomial": (0.3, 0.4, 0.6)[v % 3]}
        p = chances.get(self.count, 0.41 + 0.02 * v)
        _, first, step = LIFETIMES[self.lifetime]
        values = {"lam": 1.2 + 0.2 * v, "p": p, "q": 1 - p, "n": 4 + v % 4}
        values |= {"c": first + step * (5 * v % VARIANTS), "b": 2 + (v + turn) % 8}
        return {name: f"{number:g}" for name, number in values.items()}

    @property
    def P(self) -> str:
        """P(M = m), in the checker's notation."""
        return COUNTS[self.count][0].format(**self.numbers)

    def S(self, scale: str) -> str:
        """A component's survival function, in the checker's notation."""
        return LIFETIMES[self.lifetime][0].format(**self.numbers | {"b": scale})

    def given(self, scale: str) -> str:
        """The names that a derivation may use. T is the system's lifetime."""
        return "; ".join(
            [
                f"P(m) = {self.P}",
                f"G(s) = Sum(P(m) * s^({self.sure} + m), (m, 0, oo))",
                "dG(s) = diff(G(s), s)",
                f"S(x) = {self.S(scale)}",
                "F(x) = 1 - S(x); f(x) = -diff(S(x), x); h(x) = f(x)/S(x)",
                "S_T(x) = G(S(x))" if self.in_series else "S_T(x) = 1 - G(F(x))",
                "F_T(x) = 1 - S_T(x); f_T(x) = -diff(S_T(x), x); h_T(x) = f_T(x)/S_T(x)",
            ]
        )

    def _formula(self, text: str) -> Any:
        return Scope({"x": X}, definitions(self.given("1"))).meaning(parse(text)[0].members[0])

    def _function(self, text: str) -> Callable[[Any], Array]:
        return np.errstate(all="ignore")(numeric(self._formula(text), X, {}))

    @cached_property
    def G(self) -> Polynomial:
        """The generating function of N. Its coefficients are the probabilities of 0, 1, 2, …"""
        P = self._formula("P(x)")
        return Polynomial([0] * self.sure + [float(value(P, {X: m}, 20)) for m in range(TERMS)])

    @cached_property
    def component_cdf(self) -> Callable[[Any], Array]:
        return self._function("F(x)")

    @cached_property
    def _component_density(self) -> Callable[[Any], Array]:
        return self._function("f(x)")

    def cdf(self, x: Any) -> Array:
        F = self.component_cdf(x)
        return 1 - self.G(1 - F) if self.in_series else self.G(F)

    def density(self, x: Any) -> Array:
        F = self.component_cdf(x)
        return self._component_density(x) * self.G.deriv()(1 - F if self.in_series else F)

    def quantile(self, u: Any) -> Array:
        """The age at which the cdf reaches u, found by halving an interval on a log scale."""
        low, high = np.full(np.shape(u), 1e-15), np.full(np.shape(u), 1e15)
        for _ in range(50):
            middle = np.sqrt(low * high)
            beyond = self.cdf(middle) > u
            low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
        return np.sqrt(low * high)


SYSTEMS = [
    System(count, sure, lifetime, in_series, variant)
    for count, (_, choices) in COUNTS.items()
    for sure, lifetime, in_series, variant in product(
        choices, LIFETIMES, (True, False), range(VARIANTS)
    )
]
