"""Survival estimated without any model: Kaplan and Meier's curve, or Turnbull's for intervals."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ..._core.arrays import Array
from .sample import Sample
from .units import Data, Units

ENOUGH_AT_RISK = 20  # with fewer units, one early failure would pull the whole curve down
HANDFUL = 5  # so few units may all fail at once by chance, which would end the curve
NO_FAILURE = 1e-6  # EM leaves less than this much of a failure at a step that should have none
# In EM a hazard of 0 could never grow again, and one of 1 would leave later entries no life.
LEAST_HAZARD, MOST_HAZARD = 1e-15, 1 - 1e-4
ROUNDS, SETTLED = 10_000, 1e-7  # EM stops after so many, or once the curve moves so little
MOST_INTERVALS = 20_000  # Turnbull's curve is slow to find, and more would draw it no better


@dataclass(frozen=True, eq=False)
class Curve:
    """The result of `model_free`: the chance of surviving, for a unit that is alive at `start`.

    Attributes
    ----------
    name : str
        The estimator.
    start : float
        0, or with late entry the age from which enough units were watched.
    low, high, survival : ndarray
        The curve falls to ``survival[j]`` somewhere from ``low[j]`` to ``high[j]``. The two are
        equal at an exact failure time.
    band : tuple of ndarray, or None
        Greenwood's 95% limits for each step, on a log-log scale. Turnbull's curve has none.
    """

    name: str
    start: float
    low: Array
    high: Array
    survival: Array
    band: tuple[Array, Array] | None


@np.errstate(all="ignore")
def model_free(
    times: Data,
    *,
    censored: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    start: float | None = None,
) -> Curve:
    """The survival curve of greatest likelihood, for data given as to `fit`.

    With late entry it is conditional on reaching `start`. That is by default the first age at
    which 20 units were watched, or a quarter of the most that ever were.

    Examples
    --------
    >>> print(model_free([1, 2, 3, 4], censored=[0, 1, 0, 1]).survival)
    [0.75  0.375]
    """
    units = Units.of(times, censored, upper, entry)
    sample = Sample.of(units)
    failed, running, between = sample.failed, sample.running, sample.between

    # The curve falls only where a time of being alive is next followed by an upper bound or an
    # entry. An exact failure counts as alive until just before its time.
    before = np.nextafter(failed.x, -np.inf)
    lefts = np.unique(np.r_[before, between.low, running.x if between.low.size else []])
    rights = np.unique(np.r_[failed.x, between.high, sample.entered.x if between.low.size else []])
    latest = np.searchsorted(lefts, rights) - 1
    kept = np.diff(latest, prepend=-1) > 0
    low, high = lefts[latest[kept]], rights[kept]

    def reached(x: Array, weight: Array) -> Array:
        """For each step, the weight of the times x that it comes after."""
        return np.cumsum(np.bincount(np.searchsorted(high, x, "right"), weight, high.size + 1))[:-1]

    watched = reached(units.at_risk_since, np.ones(units.entry.size)) - reached(*running)
    first: Any = np.searchsorted(high, np.r_[before, between.low], "right")
    after: Any = np.searchsorted(high, np.r_[failed.x, between.high], "right")
    deaths, at_risk = _deaths(watched, first, after, np.r_[failed.weight, between.weight])

    if start is None:
        start = start_of_curve(units.entry, high, deaths, at_risk) if units.entry.any() else 0.0
    kept = ((high > start) | (start <= units.entry.min())) & (deaths > NO_FAILURE)
    low, high, deaths, at_risk = low[kept], high[kept], deaths[kept], at_risk[kept]
    survival = np.cumprod((1 - deaths / at_risk).clip(0))
    low = np.where(np.nextafter(low, np.inf) == high, high, low.clip(start))
    late = " with late entry" if sample.entered.x.size else ""
    if between.low.size:
        return Curve(f"Turnbull{late}", start, low, high, survival, None)
    error = np.sqrt(np.cumsum(deaths / at_risk / (at_risk - deaths))) / -np.log(survival)
    power = np.exp(ndtri(0.975) * np.nan_to_num(error))
    band = survival**power, survival ** (1 / power)
    return Curve(f"Kaplan–Meier{late}", start, low, high, survival, band)


def start_of_curve(entry: Array, high: Array, deaths: Array, at_risk: Array) -> float:
    """The age from which enough units are watched, and no handful of them all fail at once."""
    enough = at_risk >= min(ENOUGH_AT_RISK, at_risk.max() / 4)
    wiped_out = (deaths > at_risk - NO_FAILURE) & (deaths > NO_FAILURE) & (at_risk < HANDFUL)
    for step in np.flatnonzero(wiped_out[:-1]):  # the last step may well take all that are left
        enough[: step + 1] = False
    steps_before = high[: enough.argmax()]
    return float(steps_before.max(initial=entry.min()))


def curve_to_draw(units: Units) -> Curve:
    """`model_free`, from a random part of the units if there are very many intervals."""
    some = units.thinned(MOST_INTERVALS)
    return model_free(some.lower, upper=some.upper, entry=some.entry)


def expected_deaths(
    falls: Array, watched: Array, first: Array, after: Array, weight: Array
) -> tuple[Array, Array]:
    """The failures at each step, and the units at risk there: the E-step of EM.

    A failure lies in one of the steps from `first` up to `after`. It is shared among them in
    proportion to the curve's fall at each.
    """
    size = watched.size
    if (after - first == 1).all():  # there is nothing to share
        deaths = np.bincount(first, weight, size)
    else:
        left = np.append(np.cumsum(falls[::-1])[::-1], 0)
        share = weight / (left[first] - left[after])
        change = np.bincount(first, share, size + 1) - np.bincount(after, share, size + 1)
        deaths = falls * np.cumsum(change)[:-1]
    return deaths, watched - (np.cumsum(deaths) - deaths)


def _deaths(watched: Array, first: Array, after: Array, weight: Array) -> tuple[Array, Array]:
    """`expected_deaths`, repeated until it gives the same curve again."""
    falls = np.full(watched.size, 1 / watched.size)
    for _ in range(ROUNDS):
        deaths, at_risk = expected_deaths(falls, watched, first, after, weight)
        hazard = np.nan_to_num(deaths / at_risk).clip(LEAST_HAZARD, MOST_HAZARD)
        hazard[-1] = np.nan_to_num(deaths[-1] / at_risk[-1]).clip(LEAST_HAZARD, 1)
        before, falls = falls, hazard * np.cumprod(np.append(1, 1 - hazard[:-1]))
        if np.abs(falls - before).sum() < SETTLED:
            break
    return deaths, at_risk
