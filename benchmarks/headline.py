"""How often do a ranking's intervals hold the true life, when the model has to be chosen too?"""

from collections import defaultdict
from functools import partial
from typing import Any

import numpy as np

import lifelib as L
from lifelib.fitting._several.ranking import MODELS
from lifelib.fitting._single.result import NO_LIMIT

from .coverage import observe
from .measure import show

SAMPLES = 100
# Lindley and its compounds take no part in the headline, so fitting them would only cost time.
NAMES = [name for name in MODELS if "Lindley" not in name]


def fleet(law: Any, units: int, failures: int, rng: Any) -> dict[str, Any]:
    """Units in use at 20 different rates, watched until so many have failed."""
    life, rate = law.rvs(units, rng), np.resize(np.geomspace(0.05, 1, 20), units)
    when = life / rate
    end = np.sort(when)[failures - 1]
    return {"times": np.minimum(life, end * rate), "censored": when > end}


DESIGNS: list[tuple[Any, int, str, Any]] = [
    (L.Weibull(2, 12_000), 1700, "until 6 fail", partial(fleet, failures=6)),
    (L.Lognormal(1, 1000), 500, "until 12 fail", partial(fleet, failures=12)),
    (L.Weibull(1.3, 1000), 25, "until all fail", partial(observe, share=0, way="exact")),
    (L.Gamma(3, 1000), 60, "five inspections", partial(observe, share=0.3, way="five inspections")),
    (L.LogLogistic(2.5, 1000), 40, "late entry", partial(observe, share=0.3, way="late entry")),
    (
        L.Maximum(L.Weibull(2, 1000), L.Geometric(0.05)),
        200,
        "until all fail",
        partial(observe, share=0, way="exact"),
    ),
]


def plain_span(ranking: L.Ranking, q: float) -> tuple[float, float]:
    """The simpler rule: span the plain laws within 2 of the best of them, and ignore compounds."""
    plain = {name: result for name, result in ranking.fits.items() if "(" not in name}
    if ranking.best_plain != "Pareto":
        plain.pop("Pareto", None)
    best = min(result.aic for result in plain.values())
    ends = [fit.quantile_interval(q) for fit in plain.values() if fit.aic - best < 2 - 1e-5]
    return float(np.min(ends)), float(np.max(ends))


def _row(seed: int, law: Any, units: int, seen: str, draw: Any) -> list[str]:
    rng, found = np.random.default_rng(seed), defaultdict(list)
    for _ in range(SAMPLES):
        ranking = L.rank(**draw(law, units, rng=rng), models=NAMES)
        for q in 0.1, 0.5:
            found["ours", q].append(ranking.quantile_interval(q))
            found["alone", q].append(ranking.fits[ranking.preferred].quantile_interval(q))
            found["span", q].append(plain_span(ranking, q))

    def covers(rule: str, q: float) -> str:
        low, high = np.transpose(found[rule, q])
        return f"{np.mean((low <= law.ppf(q)) & (law.ppf(q) <= high)):.0%}"

    def width(rule: str, q: float) -> str:
        low, high = np.transpose(found[rule, q])
        ratio = np.median(high / low.clip(1e-100))
        return f"{ratio:,.2f}" if ratio < NO_LIMIT else "no limit"

    columns = [
        (covers, "ours"),
        (covers, "alone"),
        (covers, "span"),
        (width, "ours"),
        (width, "span"),
    ]
    cells = [f"{measure(rule, 0.1)}, {measure(rule, 0.5)}" for measure, rule in columns]
    return [f"`{law}`", f"{units:,}", seen, *cells]


def headline() -> None:
    heads = ["true law", "units", "watched", "the ranking's interval covers"]
    heads += ["the preferred model's", "the plain laws' span", "our width", "the span's width"]
    rows = (_row(seed, *design) for seed, design in enumerate(DESIGNS, 1))
    show(f"{SAMPLES} samples of each; B10 life, median", heads, rows)
