"""Sampling and evaluation, each beside its peer."""

import dataclasses
import tracemalloc
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy import stats
from scipy.stats.sampling import NumericalInversePolynomial

from tests import reference

from .laws import CASES, Case
from .measure import seconds, show

MILLION = 10**6


def _polynomial(case: Case) -> Any:
    def pdf(x: float) -> float:
        with np.errstate(all="ignore"):
            return value if np.isfinite(value := case.pdf(np.float64(x))) else 0

    return NumericalInversePolynomial(
        SimpleNamespace(pdf=pdf),
        center=case.law.median(),
        domain=case.law.support(),
        random_state=np.random.default_rng(1),
    )


def laws() -> None:
    def row(case: Case) -> list[str]:
        ours, peer = seconds(
            partial(case.law.rvs, MILLION, 1), partial(_polynomial(case).rvs, MILLION)
        )
        cells = [case.name, f"{ours * 1e3:.0f}", f"{ours / peer:.2f}"]
        x = case.law.rvs(MILLION, 1)
        for name in ("cdf", "pdf"):
            ours_at, plain_at = partial(getattr(case.law, name), x), partial(getattr(case, name), x)
            np.testing.assert_allclose(ours_at(), plain_at(), rtol=1e-6, atol=1e-12)
            ours, peer = seconds(ours_at, plain_at)
            cells.append(f"{ours / peer:.2f}")
        return cells

    show(
        "10⁶ values: our time ÷ the peer's",
        ["law", "ns a draw", "draws", "cdf", "pdf"],
        map(row, CASES.values()),
    )


def fresh() -> None:
    def row(case: Case) -> list[str]:
        class Plain(stats.rv_continuous):
            def _cdf(self, x: Any) -> Any:
                return case.cdf(x)

        low, parts = case.law.support()[0], vars(case.law).values()
        with np.errstate(all="ignore"):
            [subclass] = seconds(lambda: Plain(a=low).rvs(size=10**4, random_state=1), repeats=1)
        ours, polynomial = seconds(
            lambda: type(case.law)(*map(dataclasses.replace, parts)).rvs(10**4, 1),
            lambda: _polynomial(case).rvs(10**4),
        )
        return [
            case.name,
            f"{ours * 1e3:.2f}",
            *(f"{peer / ours:,.0f}×" for peer in (polynomial, subclass)),
        ]

    names = ["Poisson-Weibull V", "binomial-Pareto V", "binomial-Lindley W", "Zipf-exponential W"]
    show(
        "10⁴ draws from a new law: how many times faster",
        ["law", "ours, ms", "than the polynomial", "than rv_continuous"],
        (row(CASES[name]) for name in names),
    )


def scaling() -> None:
    law = CASES["Poisson-Weibull V"].law
    x = law.rvs(10 * MILLION, 1)
    tasks = {
        f"rvs, {way}": partial(law.rvs, random_state=1, method=way)
        for way in ("auto", "inverse", "composition", "rejection")
    }
    tasks |= {
        name: partial(lambda name, size: getattr(law, name)(x[:size]), name)
        for name in ("cdf", "pdf")
    }

    def row(name: str) -> list[str]:
        small, large = seconds(
            *(partial(tasks[name], size) for size in (MILLION, x.size)), repeats=3
        )
        peaks = []
        for size in (MILLION, x.size):
            tracemalloc.start()
            tasks[name](size)
            peaks.append(tracemalloc.get_traced_memory()[1] / (8 * size))
            tracemalloc.stop()
        return [name, f"{large / small:.1f}", *(f"{peak:.2f}" for peak in peaks)]

    show(
        "From 10⁶ to 10⁷, Poisson-Weibull V",
        ["work", "time ratio", "peak ÷ output, 10⁶", "peak ÷ output, 10⁷"],
        map(row, tasks),
    )


def accuracy() -> None:
    levels, ours, plain = [1e-100, 1e-50, 1e-20, 1e-12, 1e-6, 0.01, 0.4], [], []
    for case in CASES.values():
        ours.append(reference.worst_errors(case.law, levels))
        naive = SimpleNamespace(
            cdf=case.cdf,
            pdf=case.pdf,
            sf=lambda x, c=case: 1 - c.cdf(x),
            ppf=case.law.ppf,
            isf=case.law.isf,
        )
        naive.hazard = lambda x, n=naive: n.pdf(x) / n.sf(x)
        naive.logcdf, naive.logsf = (lambda x, f=f: np.log(f(x)) for f in (naive.cdf, naive.sf))
        with np.errstate(all="ignore"):
            plain.append(reference.worst_errors(case.law, levels, naive))

    def row(name: str) -> list[str]:
        mine, theirs = (max(errors[name] for errors in side) for side in (ours, plain))
        if name in ("ppf", "isf"):  # the closed forms have no quantile function
            return [name, f"{mine:.0e}", "–"]
        return [name, f"{mine:.0e}", "all digits lost" if theirs >= 1 else f"{theirs:.0e}"]

    show(
        "Worst relative error, both tails to 1e-100",
        ["function", "ours", "closed form"],
        map(row, ours[0]),
    )


def remark() -> None:
    """vaduva2013 says that its rejection case a is faster than case b, whose test is longer."""
    lam, nu, rng = 2, 1.5, np.random.default_rng(1)

    def case(letter: str) -> Any:
        for _ in range(100):
            Y = (-np.log(rng.random(10**4))) ** (1 / nu)
            S = np.exp(-(Y**nu))
            kept = Y[rng.random(10**4) <= np.exp(-lam + lam * (S if letter == "a" else 1 - S))]
        return kept

    a, b, again = seconds(partial(case, "a"), partial(case, "b"), partial(case, "a"), repeats=25)
    show(
        "Rejection as in vaduva2013, 10⁶ proposals",
        ["case a, ms", "b ÷ a", "a ÷ a, the noise"],
        [[f"{a * 1e3:.1f}", f"{b / a:.3f}", f"{again / a:.3f}"]],
    )
