"""Fit a compound law to failure times by maximum likelihood, directly or through EM."""

import math
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri

from ..._core.parameters import Range
from . import checks
from .family import Family
from .model import LARGEST_PARAMETER, Model
from .newton import Climb
from .result import PrintedTable, Result, short
from .sample import Sample
from .search import Search
from .status import describe
from .uncertainty import End, Uncertainty
from .units import Data, Units

BEYOND_DOUBLES = 750  # exp(750) overflows, and exp(-750) underflows


@dataclass(frozen=True, repr=False)
class Fit(Result):
    """The result of `fit`. It prints as a table, and can `plot` itself.

    Attributes
    ----------
    distribution : Lifetime
        The fitted law.
    params : dict
        Every parameter by name, the fixed ones included.
    stderr : dict
        The standard error of each estimated parameter, or None where it would mean nothing: at a
        boundary, for Pareto's scale, and without convergence.
    loglik : float
        The log-likelihood.
    aic : float
        Akaike's criterion, which charges 2 for each estimated parameter. Lower is better.
    bic : float
        Schwarz's criterion, which charges the logarithm of the number of units instead.
    converged : bool
        False if the iterations ran out, or stalled, before the top was reached.
    at_boundary : bool
        True if the likelihood is highest at the end of a parameter's range.
    iterations : int
        Newton steps, or accelerated EM cycles, on the way to this peak.
    message : str
        What a user should know about this fit, in words; empty if there is nothing.
    history : tuple of float
        The log-likelihood before and after each iteration that used all the data.
    status : str
        "ok" at a peak. "collapsed" if the count is at an end of its range, and the rest is at a
        peak. "runaway" if parameters head for 0 or ∞, or the likelihood is flat. "search ended"
        if it still rose where floating point gave out. Or "not converged".

    Examples
    --------
    >>> from lifelib import Exponential
    >>> result = fit([2, 3, 5, 10], Exponential, censored=[0, 0, 0, 1])
    >>> print(f"{result.params['rate']:.4f} ± {result.stderr['rate']:.4f}")
    0.1500 ± 0.0866
    """

    distribution: Any
    params: dict[str, float]
    stderr: dict[str, float | None]
    loglik: float
    aic: float
    bic: float
    converged: bool
    at_boundary: bool
    iterations: int
    message: str
    history: tuple[float, ...]
    _uncertainty: Uncertainty = field(compare=False)
    status: str = "ok"

    @property
    def name(self) -> str:
        """The model's name, as `rank` takes and prints it."""
        return self._family.name

    @property
    def _family(self) -> Family:
        return self._uncertainty.model.family

    @np.errstate(all="ignore")
    def _ends(self, name: str, level: float) -> tuple[End, End]:
        return self._uncertainty.parameter(
            name, _drop(level, name == "scale" and self._exact_threshold)
        )

    @property
    def _exact_threshold(self) -> bool:
        """Does an estimated threshold come up against an exact failure time?"""
        model, sample = self._uncertainty.model, self._uncertainty.sample
        return model.threshold_at is not None and sample.first in sample.failed.x

    @np.errstate(all="ignore")
    def confint(self, level: float = 0.95) -> dict[str, tuple[float, float]]:
        """Profile-likelihood intervals for the estimated parameters, always inside their ranges.

        An interval spans every value that fits nearly as well as the best, a second peak
        included. Where the data set no limit, it ends where the search did: see `open_ends`.
        """
        model = self._uncertainty.model
        ends = {name: self._ends(name, level) for name in model.names}
        return {
            name: (model.values(low.z)[name], model.values(high.z)[name])
            for name, (low, high) in ends.items()
        }

    def open_ends(self, level: float = 0.95) -> dict[str, tuple[bool, bool]]:
        """For each end of each interval in `confint`, True if the search found no limit there."""
        ends = {name: self._ends(name, level) for name in self._uncertainty.model.names}
        return {name: (low.open, high.open) for name, (low, high) in ends.items()}

    def estimates(self, level: float = 0.95) -> list[str]:
        """A line of text for each estimated parameter, with its interval.

        An end of a parameter's range is written as 0, 1, ∞ or "no limit", never as the number at
        which the search stopped.
        """
        return [
            f"{name} {value} ({interval})" if interval else f"{name} {value}"
            for name, value, interval in self._estimates(level)
        ]

    @np.errstate(all="ignore")
    def _estimates(self, level: float) -> list[tuple[str, str, str]]:
        """Each parameter's name, what is known of its value, and its interval."""
        found, rows = self._uncertainty, []
        if self.status in ("search ended", "not converged"):
            return [(name, "is not determined", "") for name in found.model.names]
        open_ends = self.open_ends(level)
        for name, (low, high) in self.confint(level).items():
            open_below, open_above = open_ends[name]
            fraction, heading = found.model.ranges[name].high == 1, found.runaways.get(name, 0)
            if heading < 0:
                value = "→ 0"
            elif heading > 0:
                value = "→ 1" if fraction else "→ ∞"
            elif found.covariance is None and (open_below or open_above):
                value = "is not determined"
            else:
                value = f"= {short(self.params[name], fraction)}"
            start = "0" if open_below else short(low, fraction)
            end = ("1" if fraction else "no limit") if open_above else short(high, fraction)
            rows.append((name, value, f"{start} to {end}"))
        return rows

    def quantile_interval(self, q: float, level: float = 0.95) -> tuple[float, float]:
        """The profile-likelihood interval for ``distribution.ppf(q)``; q = 0.1 is the B10 life."""
        q = Range(0, 1).check("q", q)

        def log_quantile(law: Any) -> float:
            value = np.log(law.ppf(q))
            if value == np.inf:  # give the search a slope to follow back from the overflow
                value = np.log(sys.float_info.max) + np.log(q) - law.logcdf(LARGEST_PARAMETER)
            return value.clip(-BEYOND_DOUBLES, BEYOND_DOUBLES)

        low, high = self._extremes(log_quantile, level)
        return float(low.ppf(q)), float(high.ppf(q))

    def reliability_interval(self, time: float, level: float = 0.95) -> tuple[float, float]:
        """The profile-likelihood interval for ``distribution.sf(time)``."""
        time = Range(0, closed=(0,)).check("time", time)

        def odds_of_surviving(law: Any) -> float:  # on a scale that tames the far tails
            log_odds = law.logsf(time) - law.logcdf(time)
            return float(np.arcsinh(np.clip(log_odds, -BEYOND_DOUBLES, BEYOND_DOUBLES)))

        low, high = self._extremes(odds_of_surviving, level)
        return float(low.sf(time)), float(high.sf(time))

    @np.errstate(all="ignore")
    def _extremes(self, measure: Callable[[Any], float], level: float) -> list[Any]:
        """The laws that make `measure` least and greatest, of those that fit nearly as well."""
        found = self._uncertainty
        drop = _drop(level, self._exact_threshold)  # early life hangs on the threshold
        at = found.model.objective(measure)
        return [found.model.law(found.extreme(at, sign, drop)) for sign in (-1, 1)]

    def _sample(self) -> Sample:
        return self._uncertainty.sample

    def _laws_to_draw(self) -> dict[str, Any]:
        return {self.name: self.distribution}

    def _table(self) -> PrintedTable:
        rows = [["parameter", "estimate", "95% interval"]]
        for name, value, interval in self._estimates(0.95):
            rows.append([name, value.removeprefix("= ").removeprefix("is "), interval])
        scores = f"Log-likelihood {self.loglik:.2f}, AIC {self.aic:.2f}. {self.message}".strip()
        return PrintedTable(f"{self.name}, fitted to {self._sample().tally}", rows, "<><", [scores])


def _drop(level: float, threshold: bool) -> float:
    """How far the log-likelihood falls from its top to the ends of an interval.

    Twice the drop is chi-square with 1 degree of freedom, but with 2 for a threshold.
    """
    return chdtri(2 if threshold else 1, 1 - Range(0, 1).check("level", level)) / 2


def fit(
    times: Data,
    system: type | str | None = None,
    lifetime: type | None = None,
    count: type | None = None,
    *,
    censored: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    fixed: Mapping[str, float] | None = None,
    method: str = "ml",
    start: Mapping[str, float] | None = None,
    max_iterations: int = 500,
) -> Fit:
    """Find the parameters under which the observed times are most likely.

    No starting values are needed: the likelihood is profiled over the count's parameter, and
    climbed from each peak of the profile and from both of its ends.

    Parameters
    ----------
    times : array_like, scipy.stats.CensoredData or lifelib.data.FailureData
        How long each unit ran. The last two also stand for `censored`, `upper` and `entry`.
    system, lifetime, count : type
        Three classes, such as ``Minimum, Weibull, TruncatedPoisson``. Or one, as in
        ``fit(times, Weibull)``, for a plain lifetime. Or a model's name, as `rank` takes it.
    censored : array_like of bool, optional
        True where the unit was still running.
    upper : array_like, optional
        For inspections: unit i failed after ``times[i]`` and by ``upper[i]``. Equal bounds are an
        exact time, inf is a unit still running, and a time of 0 is a failure before the first look.
    entry : array_like, optional
        For late entry: unit i was observed only because it had survived to the age ``entry[i]``.
    fixed : dict, optional
        Parameters that are known. It must hold the count's `n` or `k`.
    method : {"ml", "em"}
        Climb by Newton's method, or by EM with the count as missing data. EM takes neither
        intervals nor late entry.
    start : dict, optional
        A value for each free parameter. The search is then local: it climbs from there only.
    max_iterations : int
        The limit for each climb.

    Raises
    ------
    ValueError
        If the data are not lifetimes, or cannot determine this model. The message says why.

    Examples
    --------
    >>> from lifelib import Exponential, Geometric, Minimum
    >>> times = Minimum(Exponential(rate=2), Geometric(p=0.3)).rvs(5000, random_state=1)
    >>> low, high = fit(times, Minimum, Exponential, Geometric).confint()["p"]
    >>> low < 0.3 < high
    True

    Of four units, one had failed by age 1, and the others were still running then:

    >>> inspected = fit([0, 1, 1, 1], Exponential, upper=[1] + [math.inf] * 3)
    >>> print(f"{inspected.distribution.sf(1):.4f}")
    0.7500
    """
    if lifetime is None and count is None:  # the short form
        one = Family.named(system)
        family = Family.of(one.system, one.lifetime, one.count, {**one.fixed, **(fixed or {})})
    else:
        family = Family.of(system, lifetime, count, fixed or {})
    sample = Sample.of(Units.of(times, censored, upper, entry))
    return fit_sample(sample, family, method, start, max_iterations)


@np.errstate(all="ignore")
def fit_sample(
    sample: Sample,
    family: Family,
    method: str = "ml",
    start: Mapping[str, float] | None = None,
    max_iterations: int = 500,
) -> Fit:
    """`fit`, for data that have been checked and sorted already."""
    limit = int(Range(0, whole=True).check("max_iterations", max_iterations))
    checks.check_method(method, sample)
    checks.check_estimable(family, sample)

    model, summary = Model(family, sample), sample.summary
    method = method if family.count else "ml"  # with no count, EM has nothing to impute
    search = Search(model, summary, method, limit)
    profile = search.profile() if start is None else []
    top = search.global_maximum(profile) if start is None else _from_start(search, start)
    iterations = len(top.history) - 1
    if summary is not sample:  # polish on all the data
        rough, top = top, Search(model, sample, method, limit).climb(top.z, top.free)
        top = top._replace(converged=top.converged and rough.converged)
        iterations += len(top.history) - 1

    uncertainty = Uncertainty(model, summary, top, profile)
    stderr, status, message = describe(uncertainty, search)
    law, free = model.law(top.z), len(model.names)
    loglik = sample.loglik(law) if family.count and summary is sample else top.height
    return Fit(
        distribution=law,
        params=model.values(top.z),
        stderr=stderr,
        loglik=loglik,
        aic=2 * free - 2 * loglik,
        bic=math.log(sample.size) * free - 2 * loglik,
        converged=bool(top.converged),
        at_boundary=status not in ("ok", "not converged"),
        iterations=iterations,
        message=message,
        history=tuple(top.history),
        _uncertainty=uncertainty,
        status=status,
    )


def _from_start(search: Search, start: Mapping[str, float]) -> Climb:
    model = search.model
    values = model.family.checked("start", start)
    if missing := [name for name in model.names if name not in values]:
        raise ValueError(f"start needs a value for {', '.join(missing)} too")
    return search.local_maximum(model.coordinates(values))
