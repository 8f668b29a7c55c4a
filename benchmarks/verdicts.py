"""How often does the ranking name the wrong kind of model, and how often a true compound?"""

from typing import Any

import numpy as np

import lifelib as L
from lifelib.fitting import as_intervals

from .measure import show

SAMPLES = 60
PLAIN = [
    L.Exponential(0.001),
    L.Weibull(1.7, 1000),
    L.Lognormal(0.8, 1000),
    L.Gamma(3, 1000),
    L.LogLogistic(2.5, 1000),
    L.Lindley(0.5),
    L.Lomax(3, 1000),
    L.InverseLomax(2, 1000),
    L.Pareto(3, 1000),
]
COMPOUND = L.Maximum(L.Weibull(2, 1000), L.Geometric(0.05))


def _shares(*columns: list[bool]) -> list[str]:
    return [f"{np.mean(column):.0%}" for column in columns]


def _lead_over_plain(ranking: L.Ranking) -> float:
    first = next(iter(ranking.fits.values()))
    return ranking.fits[str(ranking.best_plain)].aic - first.aic


def rivals() -> None:
    def row(seed: int, law: Any) -> list[str]:
        rng = np.random.default_rng(seed)
        found = [L.rank(law.rvs(200, rng)) for _ in range(SAMPLES)]
        leads = [_lead_over_plain(ranking) for ranking in found]
        first, ahead = ([lead > least for lead in leads] for least in (0, 2))
        return [f"`{law}`", *_shares(first, ahead, ["(" in r.preferred for r in found])]

    heads = ["true law", "a compound ranks first", "by more than 2", "and is preferred"]
    rows = (row(*case) for case in enumerate([*PLAIN, COMPOUND]))
    show(f"{SAMPLES} samples of 200 failures", heads, rows)


def threshold() -> None:
    def row(law: Any) -> list[str]:
        rng, lowest, first = np.random.default_rng(1), [], []
        for _ in range(SAMPLES):
            life = np.sort(law.rvs(40, rng))
            fits = L.rank(np.minimum(life, life[9]), censored=life > life[9]).fits
            lowest.append(fits["Pareto"].aic == min(result.aic for result in fits.values()))
            first.append(next(iter(fits)) == "Pareto")
        return [f"`{law}`", *_shares(lowest, first)]

    heads = ["true law", "Pareto has the lowest AIC", "Pareto ranks first"]
    laws = L.Weibull(1.7, 1000), L.Pareto(3, 1000)
    show(f"{SAMPLES} samples of 40 units, stopped at the tenth failure", heads, map(row, laws))


def rounding() -> None:
    def near_the_top(ranking: L.Ranking) -> bool:
        return ranking.fits["Weibull"].aic < next(iter(ranking.fits.values())).aic + 4

    def row(scale: float) -> list[str]:
        law, rng, seen = L.Weibull(1.7, scale), np.random.default_rng(1), []
        for _ in range(SAMPLES // 3):
            times = np.ceil(law.rvs(300, rng))
            lower, upper, _ = as_intervals(times, "up", 1)
            raw, mended = L.rank(times), L.rank(lower, upper=upper)
            tied = any("--rounded" in warning for warning in raw.warnings)
            seen.append([tied, near_the_top(raw), near_the_top(mended)])
        return [f"`{law}`", *_shares(*np.transpose(seen))]

    heads = ["true law", "warned", "Weibull within 4 of the first", "with `--rounded up`"]
    title = f"{SAMPLES // 3} samples of 300, rounded up to whole numbers"
    show(title, heads, map(row, (5, 20, 100)))
