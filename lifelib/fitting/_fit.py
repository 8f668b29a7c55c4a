"""Fit a compound law to failure times by maximum likelihood, directly or through EM."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri

from .._core.parameters import Range
from ..compound import Minimum
from ..counts import Fixed
from . import _checks
from ._model import Model
from ._newton import Climb
from ._sample import Sample
from ._search import Search
from ._uncertainty import Uncertainty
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

    @np.errstate(all="ignore")
    def confint(self, level: float = 0.95) -> dict[str, tuple[float, float]]:
        """Profile-likelihood intervals for the estimated parameters, always inside their ranges.

        An interval spans every value that fits nearly as well as the best, a second peak
        included. An end such as 1e-10 or 1e10 means that the data set no limit on that side.
        """
        model = self._uncertainty.model

        def interval(name: str) -> tuple[float, float]:
            # Twice the drop is chi-square with 1 degree of freedom, but with 2 for a threshold.
            threshold = model.names.index(name) == model.threshold_at
            low, high = self._uncertainty.extremes(
                lambda z: model.unbounded(name, model.values(z)[name]), _drop(level, 1 + threshold)
            )
            return model.values(low)[name], model.values(high)[name]

        return {name: interval(name) for name in model.names}

    def estimates(self, level: float = 0.95) -> list[str]:
        """A line of text for each estimated parameter, with its interval."""

        def short(value: float) -> str:
            return f"1 - {1 - value:.2g}" if 0.9995 < value < 1 else f"{value:.5g}"

        return [
            f"{name} = {short(self.params[name])} ({short(low)} to {short(high)})"
            for name, (low, high) in self.confint(level).items()
        ]

    @np.errstate(all="ignore")
    def quantile_interval(self, q: float, level: float = 0.95) -> tuple[float, float]:
        """The profile-likelihood interval for ``distribution.ppf(q)``; q = 0.1 is the B10 life."""
        model, q = self._uncertainty.model, Range(0, 1).check("q", q)
        drop = _drop(level, 1 if model.threshold_at is None else 2)  # early quantiles hang on it
        ends = self._uncertainty.extremes(lambda z: np.log(model.law(z).ppf(q)), drop)
        return float(model.law(ends[0]).ppf(q)), float(model.law(ends[1]).ppf(q))


def _drop(level: float, degrees: int) -> float:
    return chdtri(degrees, 1 - Range(0, 1).check("level", level)) / 2


@np.errstate(all="ignore")
def fit(
    times: ArrayLike,
    system: type | None,
    lifetime: type,
    count: type | None,
    *,
    censored: ArrayLike | None = None,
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
    fixed : dict, optional
        Parameters that are known. It must hold the count's `n` or `k`.
    method : {"ml", "em"}
        Climb by Newton's method, or by EM with the count as missing data.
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
    """
    if method not in ("ml", "em"):
        raise ValueError(f"method must be 'ml' or 'em', got {method!r}")
    limit = int(Range(0, whole=True).check("max_iterations", max_iterations))
    plain = system is None and count is None
    classes: tuple[Any, Any, Any] = (
        (Minimum, lifetime, Fixed) if plain else (system, lifetime, count)
    )
    _checks.check_classes(*classes)
    known = _checks.checked_values("fixed", fixed or {}, *classes[1:]) | ({"n": 1} if plain else {})
    sample = Sample.of(times, censored)
    _checks.check_estimable(*classes, known, sample)

    model, summary = Model(*classes, known, sample), sample.summary()
    search = Search(model, summary, method, limit)
    ridge = search.ridge() if start is None else []
    top = search.summit(ridge) if start is None else _from_start(search, start)
    iterations = len(top.history) - 1
    if summary is not sample:  # polish on all the data
        rough, top = top, Search(model, sample, method, limit).climb(top.z, top.free)
        top = top._replace(converged=top.converged and rough.converged)
        iterations += len(top.history) - 1

    uncertainty = Uncertainty(model, summary, top, ridge)
    stderr, at_boundary, message = describe(uncertainty)
    law, free = model.law(top.z), len(model.names)
    return Fit(
        distribution=law.lifetime if plain else law,
        params={name: v for name, v in model.values(top.z).items() if not (plain and name == "n")},
        stderr=stderr,
        loglik=top.height,
        aic=2 * free - 2 * top.height,
        bic=math.log(sample.size) * free - 2 * top.height,
        converged=bool(top.converged),
        at_boundary=at_boundary,
        iterations=iterations,
        message=message,
        history=tuple(top.history),
        _uncertainty=uncertainty,
    )


def _from_start(search: Search, start: Mapping[str, float]) -> Climb:
    model = search.model
    values = _checks.checked_values("start", start, model.lifetime, model.count)
    if missing := [name for name in model.names if name not in values]:
        raise ValueError(f"start needs a value for {', '.join(missing)} too")
    return search.nearest_summit(model.coordinates(values))
