"""A frozen scipy.stats law, dressed as a Lifetime so that a compound can hold it."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .arrays import Array
from .chance import Chance
from .law import Lifetime, Sampler, State
from .moments import Tail


def as_lifetime(law: Any) -> Lifetime:
    """Return a Lifetime as it is, wrap a frozen SciPy law, and refuse anything else."""
    if isinstance(law, Lifetime):
        return law
    from scipy.stats import rv_continuous  # slow to import, and rarely needed

    if not isinstance(getattr(law, "dist", None), rv_continuous):
        raise ValueError(
            "lifetime must be a law with its parameters, such as Weibull(shape=2) or a frozen "
            f"continuous scipy.stats law, got {law!r}"
        )
    values = [*map(str, law.args), *(f"{key}={value}" for key, value in law.kwds.items())]
    call = f"{law.dist.name}({', '.join(values)})"
    low = law.support()[0]
    if np.ndim(low) or any(np.ndim(value) for value in (*law.args, *law.kwds.values())):
        raise ValueError(f"lifetime must have scalar parameters, got an array in {call}")
    if not low >= 0:
        cause = "has an invalid parameter" if np.isnan(low) else f"starts at {low}"
        raise ValueError(f"lifetime must be a law on x ≥ 0, but {call} {cause}")
    return _SciPyLifetime(law, type(law.dist), call)


@dataclass(frozen=True, repr=False)
class _SciPyLifetime(Lifetime):
    law: Any = field(compare=False)
    family: type
    call: str

    def __repr__(self) -> str:
        return self.call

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

        return getattr(self.family, hook) is not getattr(rv_continuous, hook)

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
