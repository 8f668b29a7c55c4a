"""Say whether the hazard rises or falls with age, whichever model is preferred."""

from contextlib import suppress

import numpy as np

from .family import Family
from .fit import fit_sample
from .nonparametric import CRITICAL
from .piecewise import Piecewise
from .sample import Sample

CLEAR_CHANGE = 2.7  # standard errors; more than the usual 2, since ten pairs of periods are tried
HAZARD = "hazard (the rate of failure)"


@np.errstate(all="ignore")
def hazard_trend(sample: Sample) -> str:
    """A turn shows in the mean hazards of a few periods, and a trend in Weibull's shape."""
    trend = 0.0
    with suppress(ValueError):  # the data may be too few for either law
        constant = fit_sample(sample, Family.named("Exponential"))
        above = Piecewise(constant, sample).contrasts() > CLEAR_CHANGE
        rises, falls = np.triu(above), np.triu(above.T)  # from period i to a later period j
        peak = (rises.any(axis=0) & falls.any(axis=1)).any()
        trough = (falls.any(axis=0) & rises.any(axis=1)).any()
        if peak and trough:
            return f"In the data, the {HAZARD} rises and falls more than once."
        if peak or trough:
            first, later = ("rises", "falls") if peak else ("falls", "rises")
            return f"In the data, the {HAZARD} {first} with age, and later {later}."
        trend = int(rises.any()) - int(falls.any())
        weibull = fit_sample(sample, Family.named("Weibull"))
        if 2 * (weibull.loglik - constant.loglik) > CRITICAL:
            trend = weibull.params["shape"] - 1
    if not trend:
        return f"The data cannot tell whether the {HAZARD} rises or falls."
    return f"On the whole, the {HAZARD} {'rises' if trend > 0 else 'falls'} with age."
