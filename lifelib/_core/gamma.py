"""The gamma law of unit scale, also where SciPy's functions underflow or lose their digits."""

import math

import numpy as np
from scipy import special

from .arrays import HUGE, LOG_INFINITY, SAFE_TO_SUBTRACT, TINY, Array, scaled_log
from .chance import Chance
from .masses import STIRLING_FROM, stirling_error

_NODES, _WEIGHTS = np.polynomial.laguerre.laggauss(32)
_LARGE_SHAPE = 1e3  # from about here on, SciPy's tails lose digits long before they underflow:
SCIPY_TAIL_LIMIT = 1e-5  # they are then good down to this probability
_NEAR_UNDERFLOW = 1e-280  # for a smaller shape, they are good down to this one
_LOG_SAFE_TO_DIVIDE = 600  # while |log z| is less, z/a stays in range for any shape up to 1e46
_NEWTON_STEPS = 5  # each doubles the digits, and SciPy's start has some


def log_density(a: float, z: Array, log_z: Array) -> Array:
    """(a - 1) log z - z - log Γ(a). For a large shape these cancel, so measure z from the mean."""
    log_z = np.minimum(log_z, LOG_INFINITY)
    if a < STIRLING_FROM:
        return scaled_log(a - 1, log_z) - z - math.lgamma(a)
    log_r = np.where(np.abs(log_z) < _LOG_SAFE_TO_DIVIDE, np.log(z / a), log_z - math.log(a))
    stirling = math.log(2 * math.pi * a) / 2 + stirling_error(a)
    return (a - 1) * log_r - a * (z / a - 1) - stirling


def failed(a: float, z: Array, log_z: Array) -> Chance:
    """The regularised incomplete gamma functions P(a, z) and Q(a, z)."""
    p = special.gammainc(a, z)
    q = 1 - p
    late = p > SAFE_TO_SUBTRACT
    q[late] = special.gammaincc(a, z[late])
    far = _beyond_scipy(a, z, np.minimum(p, q))
    if not far.size:
        return Chance.of_pair(lambda: p, lambda: q)
    z, log_z, log_tail = z[far], log_z[far], np.log(np.minimum(p, q))
    at_zero = a * log_z - math.lgamma(a + 1)
    beyond = log_density(a, z, log_z) + np.log(_tail_over_density(a, z))
    log_tail[far] = np.where(z < TINY, at_zero, beyond)
    tail, rest = np.exp(log_tail[far]), -np.expm1(log_tail[far])
    p[far], q[far] = np.where(z < a, [tail, rest], [rest, tail])
    return Chance.of_pair(lambda: p, lambda: q, lambda: log_tail, lambda: log_tail)


def log_hazard(a: float, z: Array, log_z: Array, chance: Chance) -> Array:
    out = log_density(a, z, log_z) - chance.log_q
    far = _beyond_scipy(a, z, chance.q)
    far = far[z[far] > a]
    out[far] = -np.log(_tail_over_density(a, z[far]))
    return out


def quantile(a: float, chance: Chance) -> Array:
    early = chance.p < SAFE_TO_SUBTRACT
    z = np.empty(early.shape)
    z[early] = special.gammaincinv(a, chance.p[early])
    z[~early] = special.gammainccinv(a, chance.q[~early])
    if a > _LARGE_SHAPE:  # SciPy has inverted its inexact tail: go on by Newton's method on log P
        far = np.flatnonzero((chance.p < SCIPY_TAIL_LIMIT) & (z > 0))
        for _ in range(_NEWTON_STEPS if far.size else 0):
            at, log_at = z[far], np.log(z[far])
            miss = failed(a, at, log_at).log_p - chance.log_p[far]
            z[far] -= miss * _tail_over_density(a, at)
    return z


def _beyond_scipy(a: float, z: Array, tail: Array) -> Array:
    """The positions at which SciPy's value for the lesser tail is not good enough."""
    limit = SCIPY_TAIL_LIMIT if a > _LARGE_SHAPE else _NEAR_UNDERFLOW
    return np.flatnonzero((tail < limit) | (z < TINY))


def _tail_over_density(a: float, z: Array) -> Array:
    """P/f far below the mean, and Q/f far above it.

    Out there the density of log z falls almost exponentially, at the rate |z - a|, which is what
    Gauss-Laguerre quadrature asks for.
    """
    z = np.minimum(z, HUGE)
    t = _NODES / (z - a)[:, None]
    return np.exp(z[:, None] * (t - np.expm1(t))) @ _WEIGHTS * z / np.abs(z - a)
