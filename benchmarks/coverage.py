"""How often do the 95% intervals hold the truth, and the 5% test reject a true model?"""

from collections import defaultdict
from dataclasses import asdict
from typing import Any

import numpy as np

import lifelib as L

from .measure import show

CASES = [  # the law, the number of units, and the share censored at a fixed time
    (L.Weibull(1.7, 3), 30, 0.3),
    (L.Pareto(3, 2), 50, 0),
    (L.Minimum(L.Exponential(2), L.Geometric(0.3)), 200, 0),
    (L.Minimum(L.Exponential(2), L.TruncatedPoisson(3)), 200, 0.2),
    (L.Maximum(L.Weibull(1.5, 2), L.Geometric(0.3)), 200, 0.2),
]


def trials(law: Any, units: int, share: float, samples: int) -> dict[str, list[bool]]:
    """For each simulated sample, whether each interval covered and whether the test rejected."""
    rng, seen = np.random.default_rng(1), defaultdict(list)
    model: tuple[Any, Any, Any]
    if hasattr(law, "count"):
        model = type(law), type(law.lifetime), type(law.count)
        truth = asdict(law.lifetime) | asdict(law.count)
    else:
        model, truth = (None, type(law), None), asdict(law)
    for _ in range(samples):
        life, end = law.rvs(units, rng), law.isf(share)
        times, censored = np.minimum(life, end), life > end
        result = L.fit(times, *model, censored=censored)
        for name, (low, high) in (
            result.confint() | {"B10": result.quantile_interval(0.1)}
        ).items():
            seen[name].append(low <= truth.get(name, law.ppf(0.1)) <= high)
        test = L.goodness_of_fit(result, times, censored=censored, resamples=19, random_state=rng)
        seen["test rejects"].append(test.pvalue <= 0.05)
    return seen


def coverage() -> None:
    def row(law: L.Lifetime, units: int, share: float) -> list[str]:
        shares = {name: np.mean(hits) for name, hits in trials(law, units, share, 400).items()}
        rejected = shares.pop("test rejects")
        covered = ", ".join(f"{name} {value:.1%}" for name, value in shares.items())
        return [f"`{law}`", str(units), f"{share:.0%}", covered, f"{rejected:.1%}"]

    heads = ["law", "units", "censored", "95% intervals cover", "5% test rejects"]
    show("400 samples of each", heads, (row(*case) for case in CASES))
