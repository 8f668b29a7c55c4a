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

SIZES = 30, 60, 200
WEAK, STRONG = L.Weibull(1.5, 150), L.Weibull(2.5, 4000)
REPEATS = 15  # of each design


def _censored(life: Any, end: float, rng: Any) -> dict[str, Any]:
    """Each unit is watched to a random age below `end`."""
    watched = end * rng.random(life.size)
    return {"times": np.minimum(life, watched), "censored": life > watched}


def _true_life(share: float, q: float) -> float:
    return brentq(lambda x: share * WEAK.cdf(x) + (1 - share) * STRONG.cdf(x) - q, 1, 1e5)


def mixtures() -> None:
    rng, found = np.random.default_rng(1), defaultdict(list)
    designs = product((0.05, 0.1, 0.2, 0.3), SIZES, (False, True), range(REPEATS))
    for share, units, censoring, _ in designs:
        life = np.where(rng.random(units) < share, WEAK.rvs(units, rng), STRONG.rvs(units, rng))
        sample = _censored(life, 8000 if censoring else np.inf, rng)
        outcome = []
        for models in NAMES, ["Weibull"]:
            ranking = L.rank(**sample, models=models)
            outcome.append(bool(ranking.warnings))
            for q in 0.1, 0.5:
                low, high = (0, np.inf) if ranking.warnings else ranking.quantile_interval(q)
                outcome.append(low <= _true_life(share, q) <= high)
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

    def rate(way: str, repeats: int, named: bool) -> str:
        rng, warned = np.random.default_rng(1), []
        for law, units, _ in product(laws, SIZES, range(repeats)):
            if way == "censored at random":
                sample = _censored(law.rvs(units, rng), 3 * law.median(), rng)
            else:
                sample = observe(law, units, 0 if way == "exact" else 0.3, way, rng)
            warned.append(bool(L.rank(**sample, models=[type(law)] if named else NAMES).warnings))
        return f"{np.mean(warned):.1%} of {len(warned)}"

    ways = "exact", "censored at random", "five inspections", "late entry"
    rows = ([way, rate(way, 2, named=False), rate(way, REPEATS, named=True)] for way in ways)
    show("True plain laws", ["seen", "warned", "warned, with the true law as `--model`"], rows)
