"""Is a reader warned when a weak subpopulation spoils the headline, and spared when none does?"""

from collections import defaultdict
from itertools import product
from typing import Any

import numpy as np
from scipy.optimize import brentq

import lifelib as L

from .coverage import observe
from .headline import NAMES
from .measure import show
from .verdicts import PLAIN

SHARES, SIZES = (0.05, 0.1, 0.2, 0.3), (30, 60, 200)
WEAK, STRONG = L.Weibull(1.5, 150), L.Weibull(2.5, 4000)
REPEATS, ALARM_REPEATS = 15, 8  # of each design


def _censored(life: Any, end: float, rng: Any) -> dict[str, Any]:
    """Each unit is watched to a random age below `end`."""
    watched = end * rng.random(life.size)
    return {"times": np.minimum(life, watched), "censored": life > watched}


def _true_life(share: float, q: float) -> float:
    return brentq(lambda x: share * WEAK.cdf(x) + (1 - share) * STRONG.cdf(x) - q, 1, 1e5)


def _fleet(share: float, units: int, censoring: bool, repeat: int) -> list[bool]:
    """For each list of models: was the reader warned, and was each life covered or warned of?"""
    rng, outcome = np.random.default_rng([round(100 * share), units, censoring, repeat, 1]), []
    life = np.where(rng.random(units) < share, WEAK.rvs(units, rng), STRONG.rvs(units, rng))
    sample = _censored(life, 8000 if censoring else np.inf, rng)
    for models in NAMES, ["Weibull"]:
        ranking = L.rank(**sample, models=models)
        outcome.append(bool(ranking.warnings))
        for q in 0.1, 0.5:
            low, high = (0, np.inf) if ranking.warnings else ranking.quantile_interval(q)
            outcome.append(low <= _true_life(share, q) <= high)
    return outcome


def mixtures() -> None:
    found = defaultdict(list)
    for share, units, censoring, repeat in product(SHARES, SIZES, (False, True), range(REPEATS)):
        outcome = _fleet(share, units, censoring, repeat)
        seen = "censored" if censoring else "not censored"
        for group in (0, f"{share:4.0%} weak"), (1, f"{units:3} units"), (2, seen), (3, "all"):
            found[group].append(outcome)

    def row(group: tuple[int, str]) -> list[str]:
        rates = [f"{rate:.0%}" for rate in np.mean(found[group], axis=0)]
        cells = [rates[0], ", ".join(rates[1:3]), rates[3], ", ".join(rates[4:])]
        return [group[1].strip(), str(len(found[group])), *cells]

    heads = ["fleets", "samples", "warned", "covered or warned"]
    heads += ["`--model Weibull`: warned", "covered or warned"]
    show("A weak subpopulation; B10 life, median", heads, map(row, sorted(found)))


def alarms() -> None:
    laws = [law for law in PLAIN if not isinstance(law, L.Lindley)]  # it is never preferred

    def row(way: str) -> list[str]:
        rng, warned = np.random.default_rng(1), []
        for law, units, _ in product(laws, SIZES, range(ALARM_REPEATS)):
            if way == "censored at random":
                sample = _censored(law.rvs(units, rng), 3 * law.median(), rng)
            else:
                sample = observe(law, units, 0 if way == "exact" else 0.3, way, rng)
            lists = [type(law) for law in laws], [type(law)]
            warned.append([bool(L.rank(**sample, models=models).warnings) for models in lists])
        return [way, str(len(warned)), *(f"{rate:.1%}" for rate in np.mean(warned, axis=0))]

    heads = ["seen", "samples", "warned, with all eight ranked", "with the true law alone"]
    ways = "exact", "censored at random", "five inspections", "late entry"
    show("True plain laws", heads, map(row, ways))
