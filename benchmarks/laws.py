"""The papers' laws, each with its closed forms typed plainly in NumPy (and mended where faulty)."""

from collections.abc import Callable
from typing import Any, NamedTuple

from numpy import exp, log

import lifelib as L

Formula = Callable[[Any], Any]


class Case(NamedTuple):
    name: str
    law: L.Lifetime
    cdf: Formula
    pdf: Formula


def _vaduva2013(
    nu: float = 1.5, lam: float = 2, p: float = 0.3, a: float = 2.5, theta: float = 2
) -> list[Case]:
    q, c = 1 - p, exp(lam) - 1
    weibull, lomax, poisson, geometric = (
        L.Weibull(nu),
        L.Lomax(a, 1 / theta),
        L.TruncatedPoisson(lam),
        L.Geometric(p),
    )
    return [
        Case(
            "Poisson-Weibull V",
            L.Minimum(weibull, poisson),
            lambda x: (exp(lam) - exp(lam * exp(-(x**nu)))) / c,
            lambda x: lam / c * nu * x ** (nu - 1) * (S := exp(-(x**nu))) * exp(lam * S),
        ),
        Case(
            "Poisson-Weibull W",
            L.Maximum(weibull, poisson),
            lambda x: (exp(lam * (1 - exp(-(x**nu)))) - 1) / c,
            lambda x: lam / c * nu * x ** (nu - 1) * (S := exp(-(x**nu))) * exp(lam * (1 - S)),
        ),
        Case(
            "geometric-Weibull V",
            L.Minimum(weibull, geometric),
            lambda x: 1 / q - p / q / (1 - q * exp(-(x**nu))),
            lambda x: p * nu * x ** (nu - 1) * (S := exp(-(x**nu))) / (1 - q * S) ** 2,
        ),
        Case(
            "geometric-Weibull W",
            L.Maximum(weibull, geometric),
            lambda x: p / q / (p + q * exp(-(x**nu))) - p / q,
            lambda x: p * nu * x ** (nu - 1) * (S := exp(-(x**nu))) / (p + q * S) ** 2,
        ),
        Case(
            "geometric-Lomax V",
            L.Minimum(lomax, geometric),
            lambda x: 1 - p / ((1 + theta * x) ** a - q),
            lambda x: p * a * theta * (1 + theta * x) ** (a - 1) / ((1 + theta * x) ** a - q) ** 2,
        ),
        Case(
            "geometric-Lomax W",
            L.Maximum(lomax, geometric),
            lambda x: 1 - 1 / (p * (1 + theta * x) ** a + q),
            lambda x: (
                p * a * theta * (1 + theta * x) ** (a - 1) / (p * (1 + theta * x) ** a + q) ** 2
            ),
        ),
    ]


def _munteanu2016(alpha: float = 10, n: int = 4, p: float = 0.1, lam: float = 1) -> list[Case]:
    q, pareto = 1 - p, L.Pareto(alpha)
    return [
        Case(
            "binomial-Pareto V",
            L.Minimum(pareto, L.TruncatedBinomial(n, p)),
            lambda x: (1 - (q + p * x**-alpha) ** n) / (1 - q**n),
            lambda x: (
                n * p * alpha / (1 - q**n) * (q + p * x**-alpha) ** (n - 1) / x ** (alpha + 1)
            ),
        ),
        Case(
            "Poisson-Pareto V",
            L.Minimum(pareto, L.TruncatedPoisson(lam)),
            lambda x: (1 - exp(-lam * (1 - x**-alpha))) / (1 - exp(-lam)),
            lambda x: (
                alpha * lam / (1 - exp(-lam)) * exp(-lam * (1 - x**-alpha)) / x ** (alpha + 1)
            ),
        ),
    ]


def _vaduva2017(
    nu: float = 2.5, theta: float = 0.7, p: float = 0.4, lam: float = 2, n: int = 4
) -> list[Case]:
    q, c, part = 1 - p, exp(lam) - 1, L.InverseLomax(nu, 1 / theta)
    geometric, poisson, binomial = (
        L.Geometric(p),
        L.TruncatedPoisson(lam),
        L.TruncatedBinomial(n, p),
    )

    def F(x: Any) -> Any:
        return (theta * x / (1 + theta * x)) ** nu

    def f(x: Any) -> Any:
        return nu * theta**nu * x ** (nu - 1) / (1 + theta * x) ** (nu + 1)

    return [
        Case("inverse Lomax", part, F, f),
        Case(
            "4 inverse Lomax V",
            L.Minimum(part, L.Fixed(n)),
            lambda x: 1 - (1 - F(x)) ** n,
            lambda x: n * f(x) * (1 - F(x)) ** (n - 1),
        ),
        Case(
            "4 inverse Lomax W",
            L.Maximum(part, L.Fixed(n)),
            lambda x: F(x) ** n,
            lambda x: n * f(x) * F(x) ** (n - 1),
        ),
        Case(
            "geometric-inverse Lomax V",
            L.Minimum(part, geometric),
            lambda x: 1 - p * (S := 1 - F(x)) / (1 - q * S),
            lambda x: p * f(x) / (p + q * F(x)) ** 2,
        ),
        Case(
            "geometric-inverse Lomax W",
            L.Maximum(part, geometric),
            lambda x: p * (s := F(x)) / (1 - q * s),
            lambda x: p * f(x) / (1 - q * F(x)) ** 2,
        ),
        Case(
            "Poisson-inverse Lomax V",
            L.Minimum(part, poisson),
            lambda x: (exp(lam) - exp(lam * (1 - F(x)))) / c,
            lambda x: lam / c * f(x) * exp(lam * (1 - F(x))),
        ),
        Case(
            "Poisson-inverse Lomax W",
            L.Maximum(part, poisson),
            lambda x: (exp(lam * F(x)) - 1) / c,
            lambda x: lam / c * f(x) * exp(lam * F(x)),
        ),
        Case(
            "binomial-inverse Lomax V",
            L.Minimum(part, binomial),
            lambda x: (1 - (1 - p * F(x)) ** n) / (1 - q**n),
            lambda x: n * p / (1 - q**n) * f(x) * (1 - p * F(x)) ** (n - 1),
        ),
        Case(
            "binomial-inverse Lomax W",
            L.Maximum(part, binomial),
            lambda x: ((p * F(x) + q) ** n - q**n) / (1 - q**n),
            lambda x: n * p / (1 - q**n) * f(x) * (q + p * F(x)) ** (n - 1),
        ),
    ]


def _trandafir2018(
    rate: float = 2,
    n: int = 5,
    p: float = 0.67,
    theta: float = 0.5,
    lam: float = 0.8,
    alpha: float = 3,
) -> list[Case]:
    q, ks, c = 1 - p, range(1, n + 1), log(1 - theta)
    H, scale = sum(k**-alpha for k in ks), n * p / (1 - q**n) * rate**2 / (1 + rate)
    bin_lindley = L.Lindley(rate), L.TruncatedBinomial(n, p)
    kemp, zipf = (L.Exponential(lam), L.Logarithmic(theta)), (L.Exponential(lam), L.Zipf(alpha, n))

    def S(x: Any) -> Any:
        return (1 + rate + rate * x) / (1 + rate) * exp(-rate * x)

    return [
        Case(
            "binomial-Lindley V",
            L.Minimum(*bin_lindley),
            lambda x: (1 - (q + p * S(x)) ** n) / (1 - q**n),
            lambda x: scale * (1 + x) * exp(-rate * x) * (q + p * S(x)) ** (n - 1),
        ),
        Case(
            "binomial-Lindley W",
            L.Maximum(*bin_lindley),
            lambda x: ((1 - p * S(x)) ** n - q**n) / (1 - q**n),
            lambda x: scale * (1 + x) * exp(-rate * x) * (1 - p * S(x)) ** (n - 1),
        ),
        Case(
            "Kemp-exponential V",
            L.Minimum(*kemp),
            lambda x: 1 - log(1 - theta * exp(-lam * x)) / c,
            lambda x: -theta * lam / c * (E := exp(-lam * x)) / (1 - theta * E),
        ),
        Case(
            "Kemp-exponential W",
            L.Maximum(*kemp),
            lambda x: log(1 - theta * (1 - exp(-lam * x))) / c,
            lambda x: -theta * lam / c * (E := exp(-lam * x)) / (1 - theta * (1 - E)),
        ),
        Case(
            "Zipf-exponential V",
            L.Minimum(*zipf),
            lambda x: sum((1 - exp(-lam * k * x)) / k**alpha for k in ks) / H,
            lambda x: lam / H * sum(exp(-lam * k * x) / k ** (alpha - 1) for k in ks),
        ),
        Case(
            "Zipf-exponential W",
            L.Maximum(*zipf),
            lambda x: sum((1 - exp(-lam * x)) ** k / k**alpha for k in ks) / H,
            lambda x: (
                lam
                / H
                * (E := exp(-lam * x))
                * sum((1 - E) ** (k - 1) / k ** (alpha - 1) for k in ks)
            ),
        ),
    ]


CASES = {
    case.name: case
    for paper in (_vaduva2013, _munteanu2016, _vaduva2017, _trandafir2018)
    for case in paper()
}
