"""A goodness-of-fit test that allows for censoring and for estimated parameters."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from .._core.arrays import Array, Seed
from .._core.parameters import Range
from ._fit import Fit, fit
from ._sample import Sample

MOST_UNITS = 2000


@dataclass(frozen=True)
class GoodnessOfFit:
    """The `statistic` and its `pvalue`, from this many `units` and usable `resamples`."""

    statistic: float
    pvalue: float
    units: int
    resamples: int


def goodness_of_fit(
    result: Fit,
    times: ArrayLike,
    *,
    censored: ArrayLike | None = None,
    resamples: int = 199,
    random_state: Seed = None,
) -> GoodnessOfFit:
    """Test a fit by a parametric bootstrap. A small p-value says that the model is wrong.

    The statistic is of Cramér-von Mises type: the squared gap between the fitted survival and the
    Kaplan-Meier estimate, summed over the failures. A fitted curve hugs its own data, so tables
    of that statistic do not apply. Instead, samples are simulated from the fit, censored as the
    data were, and each is refitted. Of a larger sample, 2,000 units are drawn at random.

    Examples
    --------
    >>> from lifelib import Exponential, Weibull, fit
    >>> times = Weibull(shape=3).rvs(100, random_state=1)
    >>> goodness_of_fit(fit(times, None, Exponential, None), times, random_state=1).pvalue
    0.005
    """
    Sample.of(times, censored)
    Range(0, whole=True).check("resamples", resamples)
    rng, model = np.random.default_rng(random_state), result._uncertainty.model
    x = np.asarray(times, float)
    running = np.zeros(x.size, bool) if censored is None else np.asarray(censored, bool)
    if x.size > MOST_UNITS:
        kept = rng.choice(x.size, MOST_UNITS, replace=False)
        x, running = x[kept], running[kept]

    def refit(x: Array, running: Array) -> Any:
        classes = model.system, model.lifetime, model.count
        return fit(
            x, *classes, censored=running, fixed=model.fixed, start=result.params
        ).distribution

    law = refit(x, running)
    observed, simulated = _distance(law, x, running), []
    # A unit that failed would have been watched for longer: draw how long from the censoring law.
    watch = stats.ecdf(stats.CensoredData.right_censored(x, ~running)).sf
    ends, beyond = np.r_[watch.quantiles, np.inf], watch.evaluate(np.nextafter(x, -np.inf))
    for _ in range(resamples):
        drawn = ends[np.searchsorted(-watch.probabilities, -beyond * rng.random(x.size))]
        life, until = law.rvs(x.size, rng), np.where(running, x, drawn)
        sample = np.minimum(life, until), life > until
        try:
            simulated.append(_distance(refit(*sample), *sample))
        except ValueError:  # too few failures to fit, unlike the data
            continue
    pvalue = (1 + np.sum(np.array(simulated) >= observed)) / (1 + len(simulated))
    return GoodnessOfFit(observed, float(pvalue), x.size, len(simulated))


def _distance(law: Any, x: Array, running: Array) -> float:
    estimate, failures = stats.ecdf(stats.CensoredData.right_censored(x, running)).sf, x[~running]
    mid_step = (
        estimate.evaluate(failures) + estimate.evaluate(np.nextafter(failures, -np.inf))
    ) / 2
    return float(np.sum((mid_step - law.sf(failures)) ** 2))
