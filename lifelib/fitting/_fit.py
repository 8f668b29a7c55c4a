"""Fit a compound law to failure times by maximum likelihood, directly or through EM."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri

from .._core.parameters import Range
from . import _checks
from ._model import Model
from ._newton import Climb
from ._sample import Sample
from ._search import Search
from ._uncertainty import End, Uncertainty
from ._units import Units
from ._verdict import describe


@dataclass(frozen=True)
class Fit:
    """The result of `fit`.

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
    >>> result = fit([2, 3, 5, 10], None, Exponential, None, censored=[0, 0, 0, 1])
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
    history: tuple[float, ...] = field(repr=False)
    _uncertainty: Uncertainty = field(repr=False, compare=False)
    status: str = "ok"

    @np.errstate(all="ignore")
    def _ends(self, name: str, level: float) -> tuple[End, End]:
        # Twice the drop is chi-square with 1 degree of freedom, but with 2 for a threshold.
        return self._uncertainty.parameter(
            name, _drop(level, 1 + (name == "scale" and self._sharp))
        )

    @property
    def _sharp(self) -> bool:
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

    @np.errstate(all="ignore")
    def estimates(self, level: float = 0.95) -> list[str]:
        """A line of text for each estimated parameter, with its interval.

        An end of a parameter's range is written as 0, 1, ∞ or "no limit", never as the number at
        which the search stopped.
        """
        found, is_open = self._uncertainty, self.open_ends(level)

        def line(name: str, low: float, high: float) -> str:
            fraction, heading = found.model.ranges[name].high == 1, found.runaways.get(name)
            if self.status in ("search ended", "not converged"):
                return f"{name} is not determined"
            value = f"= {short(self.params[name], fraction)}"
            if heading:
                value = f"→ {'0' if heading < 0 else '1' if fraction else '∞'}"
            elif found.covariance is None and any(is_open[name]):
                value = "is not determined"
            start = "0" if is_open[name][0] else short(low, fraction)
            end = ("1" if fraction else "no limit") if is_open[name][1] else short(high, fraction)
            return f"{name} {value} ({start} to {end})"

        return [line(name, *ends) for name, ends in self.confint(level).items()]

    def quantile_interval(self, q: float, level: float = 0.95) -> tuple[float, float]:
        """The profile-likelihood interval for ``distribution.ppf(q)``; q = 0.1 is the B10 life."""
        q = Range(0, 1).check("q", q)
        low, high = self._extremes(lambda law: np.log(law.ppf(q)).clip(-750, 750), level)
        return float(low.ppf(q)), float(high.ppf(q))

    def reliability_interval(self, time: float, level: float = 0.95) -> tuple[float, float]:
        """The profile-likelihood interval for ``distribution.sf(time)``."""
        time = Range(0, closed=(0,)).check("time", time)

        def measure(law: Any) -> float:  # the log odds of surviving, kept off both infinities
            return float(np.arcsinh(np.clip(law.logsf(time) - law.logcdf(time), -800, 800)))

        low, high = self._extremes(measure, level)
        return float(low.sf(time)), float(high.sf(time))

    def life(self, q: float, level: float = 0.95) -> str:
        """The q quantile and its interval, as text. A † marks an age that the data do not cover."""
        value, (low, high) = float(self.distribution.ppf(q)), self.quantile_interval(q, level)
        start = short(low) if low > value / 1e8 else "0"
        end = short(high) if high < value * 1e8 else "no limit"
        return f"{short(value)} ({start} to {end}){self._dagger(value)}"

    def reliability(self, time: float, level: float = 0.95) -> str:
        """The chance of surviving past this time and its interval, as text like that of `life`."""
        chances = *self.reliability_interval(time, level), self.distribution.sf(time)
        low, high, value = (short(p, True) if p > 0.9995 else f"{p:.4g}" for p in chances)
        return f"{value} ({low} to {high}){self._dagger(time)}"

    def _dagger(self, age: float) -> str:
        start, end = self._uncertainty.sample.ages
        return "" if start <= age <= end else " †"

    @np.errstate(all="ignore")
    def _extremes(self, measure: Callable[[Any], float], level: float) -> list[Any]:
        """The laws that make `measure` least and greatest, of those that fit nearly as well."""
        found, drop = self._uncertainty, _drop(level, 1 + self._sharp)  # early life hangs on it
        at = found.model.objective(measure)
        return [found.model.law(found.extreme(at, sign, drop)) for sign in (-1, 1)]


def short(value: float, fraction: bool = False) -> str:
    """Five digits, or a fraction's distance from 1 where that says more."""
    if fraction and 0.9995 < value < 1:
        return f"1 - {1 - value:.2g}"
    return f"{value:.0f}" if 1e4 < value < 1e9 else f"{value:.5g}".replace("inf", "∞")


def _drop(level: float, degrees: int) -> float:
    return chdtri(degrees, 1 - Range(0, 1).check("level", level)) / 2


def fit(
    times: ArrayLike,
    system: type | None,
    lifetime: type,
    count: type | None,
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
    times : array_like
        How long each unit ran.
    system, lifetime, count : type
        Three classes, such as ``Minimum, Weibull, TruncatedPoisson``. With None for both
        `system` and `count`, the plain lifetime is fitted.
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

    >>> inspected = fit([0, 1, 1, 1], None, Exponential, None, upper=[1] + [math.inf] * 3)
    >>> print(f"{inspected.distribution.sf(1):.4f}")
    0.7500
    """
    sample = Sample.of(Units.of(times, censored, upper, entry))
    return fit_sample(sample, system, lifetime, count, fixed, method, start, max_iterations)


@np.errstate(all="ignore")
def fit_sample(
    sample: Sample,
    system: type | None,
    lifetime: type,
    count: type | None,
    fixed: Mapping[str, float] | None = None,
    method: str = "ml",
    start: Mapping[str, float] | None = None,
    max_iterations: int = 500,
) -> Fit:
    """`fit`, for data that have been checked and sorted already."""
    limit = int(Range(0, whole=True).check("max_iterations", max_iterations))
    _checks.check_method(method, sample)
    _checks.check_classes(system, lifetime, count)
    known = _checks.checked_values("fixed", fixed or {}, lifetime, count)
    _checks.check_estimable(system, lifetime, count, known, sample)

    model, summary = Model(system, lifetime, count, known, sample), sample.summary
    method = method if count else "ml"  # with no count, EM has nothing to impute
    search = Search(model, summary, method, limit)
    ridge = search.ridge() if start is None else []
    top = search.summit(ridge) if start is None else _from_start(search, start)
    iterations = len(top.history) - 1
    if summary is not sample:  # polish on all the data
        rough, top = top, Search(model, sample, method, limit).climb(top.z, top.free)
        top = top._replace(converged=top.converged and rough.converged)
        iterations += len(top.history) - 1

    uncertainty = Uncertainty(model, summary, top, ridge)
    stderr, status, message = describe(uncertainty, search)
    law, free = model.law(top.z), len(model.names)
    loglik = sample.loglik(law) if count and summary is sample else top.height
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
    values = _checks.checked_values("start", start, model.lifetime, model.count)
    if missing := [name for name in model.names if name not in values]:
        raise ValueError(f"start needs a value for {', '.join(missing)} too")
    return search.nearest_summit(model.coordinates(values))
