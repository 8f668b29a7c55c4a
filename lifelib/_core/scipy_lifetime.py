"""A scipy.stats law, frozen or new-style, dressed as a Lifetime so that a compound can hold it."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .arrays import Array
from .chance import Chance
from .law import Lifetime, Sampler, State
from .moments import Tail

# What SciPy keeps in a law besides its definition. A name missing here only makes twins unequal.
_INCIDENTAL = re.compile(
    "^_(.*cache|random_state|ctor_param|parameterizations?|variable|tol|moment_methods|_doc__)$"
)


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
        x = np.geomspace(self.law.median(), 1e300, 2000)
        rough_log_sf = self.law.logpdf(x) + np.log(x)
        return bool(np.any(self.law.sf(x[(rough_log_sf < -50) & (rough_log_sf > -600)][:1]) == 0))

    def _at(self, x: Array) -> State:
        law = self.law

        def sf() -> Array:
            own = law.sf(x)
            if self._sf_cancels:
                own[own < 1e-5] = np.exp(self._log_area(x[own < 1e-5], side=1))
            return own

        def deep(own: Array, side: int) -> Array:
            lost = ~np.isfinite(own) | ((own > -746) & (own < -700))  # few digits left, or none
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

        decay = (log_density(0) - log_density(1e-6)) / 1e-6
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
        return 500 if self._defines("_ppf") else 2e6  # else SciPy hunts for each root in Python

    def _own_sampler(self) -> Sampler:
        return Sampler(
            lambda rng, n: self.law.rvs(n, random_state=rng),
            25 if self._defines("_rvs") else self._quantile_cost(),
        )

    def _tail(self) -> Tail:
        """Read the tail index off the density: a power law is a straight line on log axes."""
        if math.isfinite(self.support()[1]):
            return Tail()
        with np.errstate(all="ignore"):
            x = np.geomspace(2 * self.median(), 1e300, 2000)
            log_f = self.law.logpdf(x)
            negligible = x[np.argmin(np.r_[log_f[:-1] + np.log(x[:-1]) > -800, False])]
            x, log_f = x[np.isfinite(log_f)], log_f[np.isfinite(log_f)]
            sound = log_f > log_f.min(initial=0) + 50  # a density near underflow has few digits
            x, log_f = x[sound], log_f[sound]
            if x.size < 8:
                return Tail(start=negligible)
            picks = [x.size // 2, 3 * x.size // 4, -1]
            nearer, index = -np.diff(log_f[picks]) / np.diff(np.log(x[picks])) - 1
            if not abs(index - nearer) < 0.05 * index:
                return Tail(start=negligible)
            # A pure power tail has S = x f / index. Start it where that holds best.
            miss = np.abs(self.logsf(x) - log_f - np.log(x / index))
            return Tail(index, x[np.flatnonzero(miss <= np.nanmin(miss) + 1e-11)[-1]])
