"""How often do the 95% intervals hold the truth, and the 5% test reject a true model?"""

from collections import defaultdict
from dataclasses import asdict
from typing import Any

import numpy as np

import lifelib as L

from .measure import show

SAMPLES = 200
WEIBULL = L.Weibull(1.7, 3)
CASES = [  # the law, the number of units, the share censored at a fixed time, and how it is seen
    (WEIBULL, 30, 0.3, "exact"),
    (WEIBULL, 40, 0.3, "five inspections"),
    (WEIBULL, 40, 0.3, "late entry"),
    (L.Pareto(3, 2), 50, 0, "exact"),
    (L.Minimum(L.Exponential(2), L.Geometric(0.3)), 200, 0, "exact"),
    (L.Minimum(L.Exponential(2), L.TruncatedPoisson(3)), 200, 0.2, "exact"),
    (L.Maximum(L.Weibull(1.5, 2), L.Geometric(0.3)), 200, 0.2, "exact"),
]


def observe(law: Any, units: int, share: float, way: str, rng: Any) -> dict[str, Any]:
    """One sample, as the arguments of `fit`."""
    ages = law.ppf(rng.random(units) / 2)
    entry = ages if way == "late entry" else np.zeros(units)
    life, end = law.isf(law.sf(entry) * rng.random(units)), law.isf(share)
    lower = upper = life
    if way == "five inspections":
        lower, upper = (rounded(life / end * 5) * end / 5 for rounded in (np.floor, np.ceil))
    running = life > end
    return {
        "times": np.where(running, end, lower),
        "upper": np.where(running, np.inf, upper),
        "entry": entry,
    }


def trials(law: Any, units: int, share: float, way: str) -> dict[str, list[bool]]:
    """For each simulated sample, whether each interval covered and whether the test rejected."""
    rng, seen = np.random.default_rng(1), defaultdict(list)
    model: dict[str, Any] = {"system": None, "lifetime": type(law), "count": None}
    truth = asdict(law)
    if hasattr(law, "count"):
        model = {"system": type(law), "lifetime": type(law.lifetime), "count": type(law.count)}
        truth = asdict(law.lifetime) | asdict(law.count)
    truth |= {"B10": law.ppf(0.1), "reliability": 0.5}
    for _ in range(SAMPLES):
        sample = observe(law, units, share, way, rng)
        result = L.fit(**sample, **model)
        intervals = result.confint() | {
            "B10": result.quantile_interval(0.1),
            "reliability": result.reliability_interval(law.median()),
        }
        for name, (low, high) in intervals.items():
            seen[name].append(low <= truth[name] <= high)
        test = L.goodness_of_fit(result, **sample, resamples=19, random_state=rng)
        seen["test rejects"].append(test.pvalue <= 0.05)
    return seen


def coverage() -> None:
    def row(law: L.Lifetime, units: int, share: float, way: str) -> list[str]:
        shares = {name: np.mean(hits) for name, hits in trials(law, units, share, way).items()}
        rejected = shares.pop("test rejects")
        covered = ", ".join(f"{name} {value:.1%}" for name, value in shares.items())
        return [f"`{law}`", str(units), f"{share:.0%}", way, covered, f"{rejected:.1%}"]

    heads = ["true law", "units", "censored", "seen", "95% intervals cover", "5% test rejects"]
    show(f"{SAMPLES} samples of each", heads, (row(*case) for case in CASES))
