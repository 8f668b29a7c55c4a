"""A probability carried with its complement, so that nobody has to form 1 - F."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .arrays import TINY, Array, expm1, log1p

Rule = Callable[[], Array]  # a formula that is worked out only if it is needed
_FLOOR = 1e-150  # about the least number whose square does not underflow


class Chance:
    """The probability `p` of an event, `q` of its opposite, and their logarithms.

    All four keep full relative precision. Each is computed when first read, so a caller pays
    only for what it uses. `~chance` is the opposite event.
    """

    p: Array
    q: Array
    log_p: Array
    log_q: Array

    def __init__(self, **rules: Callable[["Chance"], Any]) -> None:
        self._rules = rules

    def __getattr__(self, name: str) -> Any:  # reached only on the first read
        if name.startswith("_"):
            raise AttributeError(name)
        value = self._rules[name](self)
        setattr(self, name, value)
        return value

    def __invert__(self) -> "Chance":
        return Chance(
            p=lambda _: self.q,
            q=lambda _: self.p,
            log_p=lambda _: self.log_q,
            log_q=lambda _: self.log_p,
        )

    @staticmethod
    def of(p: Array) -> "Chance":
        """From a probability that is taken as exact."""
        return Chance(
            p=lambda _: p, q=lambda _: 1 - p, log_p=lambda _: np.log(p), log_q=lambda _: log1p(-p)
        )

    @staticmethod
    def of_log(log_p: Array, deep_log_q: Rule | None = None) -> "Chance":
        """From log p. `deep_log_q` gives log q where q underflows."""
        return Chance(
            p=lambda _: np.exp(log_p),
            q=lambda c: -expm1(log_p, c.p),
            log_p=lambda _: log_p,
            log_q=lambda c: _log(c.q, c.p, deep_log_q),
        )

    @staticmethod
    def of_pair(
        p: Rule, q: Rule, deep_log_p: Rule | None = None, deep_log_q: Rule | None = None
    ) -> "Chance":
        """From a formula for each of p and q, and for their logarithms where they underflow."""
        return Chance(
            p=lambda _: p(),
            q=lambda _: q(),
            log_p=lambda c: _log(c.p, c.q, deep_log_p),
            log_q=lambda c: _log(c.q, c.p, deep_log_q),
        )

    @staticmethod
    def of_symmetric(z: Array, cdf: np.ufunc, log_cdf: np.ufunc) -> "Chance":
        """The chance of falling below z, for a law that is symmetric about 0."""
        return Chance(
            p=lambda _: cdf(z),
            q=lambda _: cdf(-z),
            log_p=lambda _: log_cdf(z),
            log_q=lambda _: log_cdf(-z),
        )

    @staticmethod
    def later(build: Callable[[], "Chance"]) -> "Chance":
        """Put off building a chance that may never be read."""
        return Chance(
            built=lambda _: build(),
            p=lambda c: c.built.p,
            q=lambda c: c.built.q,
            log_p=lambda c: c.built.log_p,
            log_q=lambda c: c.built.log_q,
        )

    def floored(self) -> "Chance":
        """Lift p and q off zero, for ratios that have long since reached their limit."""
        return Chance.of_pair(
            lambda: np.maximum(self.p, _FLOOR), lambda: np.maximum(self.q, _FLOOR)
        )


def _log(p: Array, q: Array, deep: Rule | None) -> Array:
    out = -log1p(q / p)  # log p, since 1/p = 1 + q/p; accurate for p near 0 and near 1
    tiny = p < TINY
    return np.where(tiny, deep() if deep else np.log(p), out) if tiny.any() else out
