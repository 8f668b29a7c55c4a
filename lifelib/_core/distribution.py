"""The methods of a frozen SciPy law that read the same for a lifetime and for a count."""

import math
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array, as_numbers, in_blocks
from .parameters import Checked, Range
from .quadrature import Function, Part
from .released_hooks import ReleasedHooks

# SciPy's `expect` takes these for its integrator or its sum. Ours needs no tuning.
_TUNING = {"epsabs", "epsrel", "limit", "points", "maxcount", "tolerance", "chunksize"}
_WORTH_A_WARNING = 1e-6  # a relative error in `expect` that would show in six printed digits


class Distribution(Checked, ReleasedHooks, ABC):
    """A law on the real line, continuous or on the whole numbers."""

    _spacing = 0  # between neighbouring values: 0 for a lifetime, and 1 for a count

    @abstractmethod
    def support(self) -> tuple[float, float]:
        """The least and greatest possible values."""

    @abstractmethod
    def mean(self) -> float:
        """The mean; inf where it diverges."""

    @abstractmethod
    def var(self) -> float:
        """The variance; inf where the second moment diverges."""

    @abstractmethod
    def _probability(self, x: ArrayLike, upper: bool, log: bool) -> Any:
        """P(X ≤ x), or the `upper` tail P(X > x), or the logarithm of either."""

    @abstractmethod
    def _probability_inverse(self, q: Array, upper: bool) -> Array:
        """The x at which that tail has the probability q, for 0 < q < 1."""

    @abstractmethod
    def _log_weight(self, x: Array) -> Array:
        """The logarithm of the density, or of the mass."""

    @abstractmethod
    def _integrate(
        self, func: Function, log_weight: Function, low: float, centre: float, high: float
    ) -> Part:
        """Integrate or sum func × weight from low to high. The weight is great near the centre."""

    @abstractmethod
    def _moment(self, order: float, about: float = 0, unit: float = 1) -> float:
        """The mean of ((X - about)/unit)**order."""

    def cdf(self, x: ArrayLike) -> Any:
        """F(x) = P(X ≤ x): for a lifetime, the probability of failing by time x."""
        return self._probability(x, upper=False, log=False)

    def sf(self, x: ArrayLike) -> Any:
        """S(x) = P(X > x): for a lifetime, the probability of surviving past time x."""
        return self._probability(x, upper=True, log=False)

    def logcdf(self, x: ArrayLike) -> Any:
        """log F(x), also where F underflows."""
        return self._probability(x, upper=False, log=True)

    def logsf(self, x: ArrayLike) -> Any:
        """log S(x), also where S underflows."""
        return self._probability(x, upper=True, log=True)

    def ppf(self, q: ArrayLike) -> Any:
        """The quantile function: the least x with F(x) ≥ q."""
        return in_blocks(partial(self._inverse_with_ends, upper=False), q)

    def isf(self, q: ArrayLike) -> Any:
        """The least x with S(x) ≤ q."""
        return in_blocks(partial(self._inverse_with_ends, upper=True), q)

    def median(self) -> float:
        """The least x with F(x) ≥ 1/2."""
        return float(self.ppf(0.5))

    def interval(self, confidence: ArrayLike) -> tuple[Any, Any]:
        """The range that holds this much probability, and leaves equal tails outside."""
        inside = as_numbers(confidence)
        if np.any((inside < 0) | (inside > 1)):
            raise ValueError(f"confidence must be between 0 and 1, got {confidence!r}")
        return self.ppf((1 - inside) / 2), self.isf((1 - inside) / 2)

    def moment(self, order: float) -> float:
        """The mean of ``X**order``, for any real order ≥ 0; inf where it diverges."""
        order = Range(0, closed=(0,)).check("order", order)
        return self._moment(order) if order else 1.0

    def std(self) -> float:
        """The standard deviation."""
        return math.sqrt(self.var())

    def stats(self, moments: str = "mv") -> Any:
        """Any of the mean "m", variance "v", skewness "s" and excess kurtosis "k", in that order.

        One letter gives a number, and several a tuple. The last two are nan if undefined.
        """
        if set(moments) - set("mvsk"):
            raise ValueError(f"moments must be letters out of 'mvsk', got {moments!r}")

        def standardised(order: int) -> float:
            unit = self.std()
            value = self._moment(order, self.mean(), unit) if 0 < unit < math.inf else math.nan
            return value if math.isfinite(value) else math.nan

        rules: dict[str, Callable[[], float]] = {"m": self.mean, "v": self.var}
        rules |= {"s": lambda: standardised(3), "k": lambda: standardised(4) - 3}
        found = [np.float64(rule()) for letter, rule in rules.items() if letter in moments]
        return found[0] if len(found) == 1 else tuple(found)

    def entropy(self) -> float:
        """The mean of -log f(X) in nats, where f is the density or the mass."""
        return self.expect(lambda x: 0 - self._log_weight(x))

    def expect(
        self,
        func: Callable[[Any], Any] | None = None,
        lb: float | None = None,
        ub: float | None = None,
        conditional: bool = False,
        **kwds: Any,
    ) -> Any:
        """The mean of ``func(X)``, counting only lb ≤ X ≤ ub.

        A RuntimeWarning says when the result is in doubt, as it is for a mean that diverges.

        Parameters
        ----------
        func : callable, optional
            A function of an array, or of one number. The default is X itself.
        lb, ub : float, optional
            The default is the whole support.
        conditional : bool
            Whether to divide by the probability of that range.
        **kwds
            SciPy's options for accuracy, such as `epsrel` and `maxcount`, are taken and not needed.
        """
        if unknown := kwds.keys() - _TUNING:
            raise TypeError(f"expect() does not take {', '.join(sorted(unknown))}")
        low, high = self.support()
        lb = float(as_numbers(low if lb is None else lb))
        ub = float(as_numbers(high if ub is None else ub))
        if math.isnan(lb) or math.isnan(ub):
            return np.float64(np.nan)
        if not self._spacing and max(ub, low) < min(lb, high):  # an integral taken backwards
            return self.expect(func, ub, lb, conditional) * (1 if conditional else -1)
        if func is None and lb < high <= ub and (lb <= low or math.isinf(self.mean())):
            return np.float64(self.mean())
        lb, ub = max(lb, low), min(ub, high)
        if self._spacing:
            lb, ub = float(np.ceil(lb)), float(np.floor(ub))
        if lb >= ub + self._spacing:
            return np.float64(np.nan if conditional else 0)

        # In units of the range's own tail, so that a range far out keeps its digits.
        log_unit = min(self.logsf(lb - self._spacing), self.logcdf(ub))
        centre = min(max(self.median(), lb), ub)
        span = (lambda x: self._log_weight(x) - log_unit), lb, centre, ub
        with np.errstate(all="ignore"):
            value, size, doubt = self._integrate(partial(self._apply, func), *span)
            mass = self._integrate(np.ones_like, *span).value if conditional else None
            if doubt > _WORTH_A_WARNING * size:
                message = f"this mean under {self} may diverge, or be inaccurate"
                warnings.warn(message, RuntimeWarning, stacklevel=2)
            return value * np.exp(log_unit) if mass is None else np.divide(value, mass)

    def _apply(self, func: Callable[[Any], Any] | None, x: Array) -> Array:
        if func is None:
            return x
        try:
            if (values := np.asarray(func(x.copy()))).shape == x.shape:
                return values
        except Exception:  # it wants one number at a time; a true fault will be raised again
            pass
        return np.array([func(int(one) if self._spacing else one) for one in x.tolist()])

    def _inverse_with_ends(self, q: Array, upper: bool) -> Array:
        if q.min() > 0 and q.max() < 1:
            return self._probability_inverse(q, upper)
        low, high = self.support()  # like SciPy, put a count's ppf(0) one below its least value
        at_low, at_high = (1, 0) if upper else (0, 1)
        out = np.select([q == at_low, q == at_high], [low - self._spacing, high], np.nan)
        inside = (q > 0) & (q < 1)
        out[inside] = self._probability_inverse(q[inside], upper)
        return out
