"""A scipy.stats law, frozen or new-style, dressed as a Lifetime so that a compound can hold it."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from . import costs
from .arrays import HUGE, LOG_LIMIT, LOG_ZERO, Array
from .chance import Chance
from .law import Lifetime, Sampler, State
from .moments import Tail

# What SciPy keeps in a law besides its definition. A name missing here only makes twins unequal.
_INCIDENTAL = re.compile(
    "^_(.*cache|random_state|ctor_param|parameterizations?|variable|tol|moment_methods|_doc__)$"
)
_PROBES = 2000  # points at which a tail is looked at: some seven for each power of ten
_FEWEST_PROBES = 8  # with fewer sound ones, no slope can be read off the last half
_LOG_LOST_IN_ONE, _LOG_IN_RANGE = -50, -600  # between these, S is a double but 1 - F is 0
_FIVE_DIGITS_LOST = 1e-5  # by 1 - F, once it is this small
_LOG_LEAST_DOUBLE = -746  # a lower logarithm cannot be that of a double, so it is SciPy's formula
_LOG_SUBNORMAL_RANGE = 50  # digits dwindle in the last 36 units of log f before it underflows
_SLOPE_STEP = 1e-6  # in log x; the slope only places the nodes, so six digits are plenty
_STRAIGHT = 0.05  # two slopes that agree this well mark a power tail; a lognormal's differ by 30%
_AS_GOOD = 1e-11  # the rounding in a logarithm of some hundreds, with room to spare


def as_lifetime(law: Any) -> Lifetime:
    """Return a Lifetime as it is, wrap a continuous SciPy law, and refuse anything else."""
    if isinstance(law, Lifetime):
        return law
    from scipy.stats import rv_continuous, rv_histogram  # slow to import, and rarely needed

    if isinstance(law, rv_histogram):  # it has no parameters left to freeze
        law = law()
    if isinstance(getattr(law, "dist", None), rv_continuous):
        arguments = [*law.args, *law.kwds.values()]
        values = [*map(str, law.args), *(f"{key}={value}" for key, value in law.kwds.items())]
        name = type(law.dist).__name__ if law.dist.name == "Distribution" else law.dist.name
        call = f"{name}({', '.join(values)})"
    elif _is_new_style(law) and not any("Discrete" in kind.__name__ for kind in type(law).__mro__):
        arguments, call, law = [], " ".join(str(law).split()), _NewStyle(law)
    else:
        raise ValueError(
            "lifetime must be a law with its parameters, such as Weibull(shape=2) or a "
            f"continuous scipy.stats law, got {law!r}"
        )
    low = law.support()[0]
    if any(map(np.ndim, [low, *arguments])):
        raise ValueError(f"lifetime must have scalar parameters, got an array in {call}")
    if not low >= 0:
        cause = "has an invalid parameter" if np.isnan(low) else f"starts at {low}"
        raise ValueError(f"lifetime must be a law on x ≥ 0, but {call} {cause}")
    return _SciPyLifetime(law, call)


def _is_new_style(law: Any) -> bool:
    return hasattr(type(law), "iccdf")  # SciPy does not export their base class


class _NewStyle:
    """One of SciPy's random variables, under the method names of a frozen law."""

    def __init__(self, variable: Any) -> None:
        self.dist = variable

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        renamed = {"sf": "ccdf", "ppf": "icdf", "isf": "iccdf"}
        return getattr(self.dist, renamed.get(name, name))

    # Its own logarithms may each be a slow quadrature. Those past underflow are found below.
    def logcdf(self, x: Array) -> Array:
        return np.log(self.cdf(x))

    def logsf(self, x: Array) -> Array:
        return np.log(self.sf(x))

    def rvs(self, size: int, random_state: np.random.Generator) -> Array:
        return self.dist.sample(size, rng=random_state)


def _contents(value: Any) -> Any:
    """What a SciPy law holds, in a form that == compares: a histogram's name says nothing."""
    if isinstance(value, dict):
        return {
            key: _contents(one) for key, one in value.items() if not _INCIDENTAL.search(str(key))
        }
    if isinstance(value, list | tuple):
        return [*map(_contents, value)]
    if isinstance(value, float | np.generic | np.ndarray) or hasattr(value, "to_numpy"):
        plain = np.asarray(value).tolist()
        return repr(plain) if np.any(value != value) else plain  # nan must equal nan
    if hasattr(type(value), "logcdf"):
        return type(value), _contents(value.__getstate__())
    return value


@dataclass(frozen=True, repr=False, eq=False)
class _SciPyLifetime(Lifetime):
    law: Any
    call: str

    def __repr__(self) -> str:
        return self.call

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _SciPyLifetime):
            return NotImplemented
        return self.law is other.law or self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self.support())

    def _identity(self) -> Any:
        law, given = self.law, {}
        if not isinstance(law, _NewStyle):  # gamma(2) is gamma(a=2.0, scale=1)
            names = [*(law.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
            given = {"loc": 0, "scale": 1} | dict(zip(names, law.args, strict=False)) | law.kwds
        return _contents([law.dist, given])

    def support(self) -> tuple[float, float]:
        low, high = self.law.support()
        return float(low), float(high)

    @cached_property
    def _sf_cancels(self) -> bool:
        """Does SciPy take S as 1 - F? It does for the log-logistic law, among others."""
        if math.isfinite(self.support()[1]):
            return False
        x = np.geomspace(self.law.median(), HUGE, _PROBES)
        rough_log_sf = self.law.logpdf(x) + np.log(x)
        telling = x[(rough_log_sf < _LOG_LOST_IN_ONE) & (rough_log_sf > _LOG_IN_RANGE)]
        return bool(np.any(self.law.sf(telling[:1]) == 0))

    def _at(self, x: Array) -> State:
        law = self.law

        def sf() -> Array:
            own = law.sf(x)
            if self._sf_cancels:
                lost = own < _FIVE_DIGITS_LOST
                own[lost] = np.exp(self._log_area(x[lost], side=1))
            return own

        def deep(own: Array, side: int) -> Array:
            lost = ~np.isfinite(own) | ((own > _LOG_LEAST_DOUBLE) & (own < -LOG_LIMIT))
            own[lost] = self._log_area(x[lost], side)
            return own

        failed = Chance.of_pair(
            lambda: law.cdf(x), sf, lambda: deep(law.logcdf(x), -1), lambda: deep(law.logsf(x), 1)
        )
        return State(failed, lambda: law.logpdf(x), lambda: np.exp(law.logpdf(x) - failed.log_q))

    def _log_area(self, x: Array, side: int) -> Array:
        """log F (side -1) or log S (side 1) far out in a tail, by integrating the density.

        There the density of log x decays almost exponentially, which suits Gauss-Laguerre.
        """
        low = self.support()[0]

        def log_density(t: Any) -> Array:
            moved = (x[:, None] - low) * np.exp(side * t)
            return self.law.logpdf(low + moved) + np.log(moved)

        decay = (log_density(0) - log_density(_SLOPE_STEP)) / _SLOPE_STEP
        nodes, weights = np.polynomial.laguerre.laggauss(24)
        terms = log_density(nodes / decay) + nodes + np.log(weights / decay)
        return np.fmax(np.logaddexp.reduce(terms, axis=1), -np.inf)  # nan: no density left

    def _quantile(self, failed: Chance) -> Array:
        early = failed.p < 0.5
        out = np.empty(early.shape)
        out[early], out[~early] = self.law.ppf(failed.p[early]), self.law.isf(failed.q[~early])
        return out

    def _defines(self, hook: str) -> bool:
        from scipy.stats import rv_continuous

        # A new-style law has no such hooks, and works on whole arrays with or without a formula.
        return getattr(type(self.law.dist), hook, None) is not getattr(rv_continuous, hook)

    def _quantile_cost(self) -> float:
        return costs.SCIPY_QUANTILE if self._defines("_ppf") else costs.ROOT_SEARCH

    def _own_sampler(self) -> Sampler:
        cost = costs.SCIPY_DRAW if self._defines("_rvs") else self._quantile_cost()
        return Sampler(lambda rng, n: self.law.rvs(n, random_state=rng), cost)

    def _tail(self) -> Tail:
        """Read the tail's exponent off the density: a power law is a straight line on log axes."""
        if math.isfinite(self.support()[1]):
            return Tail()
        with np.errstate(all="ignore"):
            x = np.geomspace(2 * self.median(), HUGE, _PROBES)
            log_f = self.law.logpdf(x)
            has_mass = log_f[:-1] + np.log(x[:-1]) > LOG_ZERO
            negligible = x[np.argmin(np.r_[has_mass, False])]  # the first without, or the last
            x, log_f = x[np.isfinite(log_f)], log_f[np.isfinite(log_f)]
            sound = log_f > log_f.min(initial=0) + _LOG_SUBNORMAL_RANGE
            x, log_f = x[sound], log_f[sound]
            if x.size < _FEWEST_PROBES:
                return Tail(start=negligible)
            picks = [x.size // 2, 3 * x.size // 4, -1]
            nearer, exponent = -np.diff(log_f[picks]) / np.diff(np.log(x[picks])) - 1
            if not abs(exponent - nearer) < _STRAIGHT * exponent:
                return Tail(start=negligible)
            # A pure power tail has S = x f / exponent. Start it where that holds best.
            miss = np.abs(self.logsf(x) - log_f - np.log(x / exponent))
            return Tail(exponent, x[np.flatnonzero(miss <= np.nanmin(miss) + _AS_GOOD)[-1]])
