"""A goodness-of-fit test that allows for censoring and for estimated parameters."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import Array, Seed
from ..._core.parameters import Range
from .curve import model_free
from .fit import Fit, fit_sample
from .observation import ObservationScheme
from .sample import Sample
from .units import Data, Units

MOST_UNITS = 2000  # hundreds of refits of more would take minutes
AGES = 40  # at which seen and expected failures are compared


@dataclass(frozen=True)
class GoodnessOfFit:
    """The `statistic` and its `pvalue`, from this many `units` and usable `resamples`."""

    statistic: float
    pvalue: float
    units: int
    resamples: int


def goodness_of_fit(
    result: Fit,
    times: Data,
    *,
    censored: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    resamples: int = 199,
    random_state: Seed = None,
) -> GoodnessOfFit:
    """Test a fit to data given as to `fit`. A small p-value says that the model is wrong.

    The statistic is of Cramér-von Mises type: the squared gap between the fitted survival and the
    Kaplan-Meier estimate, summed over the failures. A fitted curve hugs its own data, so tables
    of that statistic do not apply. Instead, samples are simulated from the fit, censored as the
    data were, and each is refitted. Of a larger sample, 2,000 units are drawn at random.

    With intervals or late entry, the gap is between the failures seen by each age and those
    expected. Samples enter as the data did, and are inspected as far as the data show how.

    Examples
    --------
    >>> from lifelib import Exponential, Weibull, fit
    >>> times = Weibull(shape=3).rvs(100, random_state=1)
    >>> goodness_of_fit(fit(times, Exponential), times, random_state=1).pvalue
    0.005
    """
    units = Units.of(times, censored, upper, entry)
    Range(0, whole=True).check("resamples", resamples)
    rng, model = np.random.default_rng(random_state), result._uncertainty.model
    fitted, given = result._uncertainty.sample, Sample.of(units)
    for name, part in ("upper", "between"), ("entry", "entered"):
        if getattr(fitted, part).weight.size and not getattr(given, part).weight.size:
            raise ValueError(f"the fit was made with {name}=, so the test needs it too")
    if given.degrees_of_freedom <= len(model.names):
        raise ValueError(
            "the model has a parameter for each inspection, so nothing is left to test"
        )
    units = units.at_most(MOST_UNITS, rng)
    gap = _gap_to_curve if units.simple else _gap_in_failures

    def refit(units: Units) -> Any:
        return fit_sample(Sample.of(units), model.family, start=result.params).distribution

    with np.errstate(all="ignore"):
        law, scheme, simulated = refit(units), ObservationScheme(units), []
        for _ in range(resamples):
            try:
                sample = scheme.simulate(law, rng)
                simulated.append(gap(refit(sample), sample))
            except ValueError:  # too few failures to fit, unlike the data
                continue
        observed = gap(law, units)
    pvalue = (1 + np.sum(np.array(simulated) >= observed)) / (1 + len(simulated))
    return GoodnessOfFit(observed, float(pvalue), units.lower.size, len(simulated))


def _gap_to_curve(law: Any, units: Units) -> float:
    curve, failures = model_free(units.lower, upper=units.upper), units.lower[units.exact]
    mid_step = (np.append(1, curve.survival[:-1]) + curve.survival) / 2
    gaps = mid_step[np.searchsorted(curve.high, failures)] - law.sf(failures)
    return float(gaps @ gaps)


def _gap_in_failures(law: Any, units: Units) -> float:
    """A unit's chance of having failed by some age, given what was seen, less that chance given
    only its entry, has mean zero if the model is right, however the unit was inspected.
    """
    lower, upper, entry = (column[:, None] for column in units)
    seen = units.upper[~units.running]
    ages = np.quantile(seen, (np.arange(AGES) + 0.5) / AGES, method="nearest")

    def failed(since: Array, by: Array) -> Array:
        return -np.expm1(np.minimum(law.logsf(by) - law.logsf(since), 0))

    given_all = np.where(
        upper <= ages, 1, np.nan_to_num(failed(lower, ages) / failed(lower, upper))
    )
    excess = np.sum(given_all.clip(0, 1) - failed(entry, ages), axis=0)
    return float(np.mean(excess**2) / lower.size)
