"""The EM algorithm for any lifetime and count, with the number of components as missing data.

Had we seen N, a unit's log-likelihood would be log P(N) plus terms in the lifetime alone:

====================  ==========================
series, failed        log f + (N - 1) log S
series, running       N log S
parallel, failed      log f + (N - 1) log F
parallel, running     log S + J log F
====================  ==========================

In the last row we also imagine inspecting components until one is alive, after J dead ones.
All is linear in N and J, whose conditional means follow from the generating function G.
"""

import math
from typing import Any

import numpy as np

from ..._core.arrays import Array, in_blocks
from ..._core.chance import Chance
from ...compound import Minimum
from .model import Model
from .newton import DIFFERENCE_STEP, LEAST_DIVISOR, Objective, line_search, newton_step
from .sample import Sample

NUDGE = 1e-5  # the cube root of a double's precision, which suits a first difference
LEAPS = 0.4 ** np.arange(8)  # the shares of a leap to try, down to about a thousandth


def expectations(law: Any, sample: Sample) -> tuple[Array, Array, Array]:
    """The E-step: N - 1 for each failure; N, and the table's N or J, for each running unit."""
    count = law.count

    def each(x: Array) -> Chance:
        return law._swap_if_series(law.lifetime._at(np.maximum(x, law.support()[0])).failed)

    others = in_blocks(lambda x: count._G_prime_elasticity(each(x)), sample.failed.x)
    running = each(sample.running.x).floored()
    if isinstance(law, Minimum):
        N = count._G_elasticity(running)
        return others, N, N
    F, S, alive = running.p, running.q, count._G(running).q
    slope, late = np.exp(count._log_G_prime(running)), count._G_prime_elasticity(running)
    cancels = S * (1 + late) < 1e-8  # one component is left: take the limits as S → 0
    N = np.where(cancels, 1 + late, (count.mean() - F * slope) / alive)
    J = np.where(cancels, late / 2, F / S * (1 - S * slope / alive))
    return others, N, J


def em_step(model: Model, sample: Sample, z: Array, free: Array) -> Array:
    """One E-step and one M-step. Neither part of the M-step can lower the likelihood."""
    from scipy.optimize import brentq  # slow to import

    box, law = (model.low, model.high), model.law(z)
    others, N, weight = expectations(law, sample)
    series, (failed, running) = isinstance(law, Minimum), (sample.failed, sample.running)

    def expected_loglik(trial: Any) -> float:
        part = trial.lifetime
        shared = part.logsf if series else part.logcdf
        total = failed.weight @ part.logpdf(failed.x)
        total += _weighted(failed.weight * others, shared(failed.x))
        if running.x.size:
            total += _weighted(running.weight * weight, shared(running.x))
            total += 0 if series else running.weight @ part.logsf(running.x)
        return total

    of_count = free & (np.arange(z.size) == model.count_at)
    z = _improve(model.objective(expected_loglik), z, free & ~of_count, box)
    if not of_count.any():
        return z
    if not law.count._power_series:  # raise the observed likelihood itself (ECME)
        return _improve(model.objective(sample.loglik), z, of_count, box)
    # A power-series count is most likely when its mean is the mean of the imputed counts.
    target = (failed.weight @ (1 + others) + running.weight @ N) / sample.size
    edges = model.low[-1], model.high[-1]
    means = [model.count_with(edge).mean() for edge in edges]
    target = np.clip(target, min(means), max(means))
    best = brentq(lambda u: math.log(model.count_with(u).mean() / target), *edges, xtol=1e-14)
    name = model.names[-1]
    return model.coordinates(model.values(z) | {name: getattr(model.count_with(best), name)})


def accelerated(
    model: Model, sample: Sample, free: Array, z: Array, height: float
) -> tuple[Array, float]:
    """Leap to where the EM steps are heading, then take one more (Aitken's acceleration).

    Near the top, each step is the one before times a matrix, so their sum is a geometric series.
    The leap is shortened until it does better than one plain step.
    """
    loglik = model.objective(sample.loglik)
    once = em_step(model, sample, z, free)
    nudged = [em_step(model, sample, z + nudge, free) for nudge in NUDGE * np.eye(z.size)[free]]
    rates, axes = np.linalg.eig((np.array(nudged) - once)[:, free].T / NUDGE)
    along = np.linalg.lstsq(axes, (once - z)[free])[0]
    leap, height = np.zeros_like(z), loglik(once)
    # The sum of the series along each axis, but no more than 1.
    sums = along / np.maximum(np.abs(1 - rates), np.abs(along) + LEAST_DIVISOR)
    leap[free] = (axes @ sums).real
    for length in LEAPS:
        landed = (z + length * leap).clip(model.low, model.high)
        if math.isfinite(loglik(landed)):
            landed = em_step(model, sample, landed, free)
            landed_height = loglik(landed)
            if landed_height > height:
                return landed, landed_height
    return once, height


def _improve(f: Objective, z: Array, free: Array, box: tuple[Array, Array]) -> Array:
    height = f(z)
    step, gain = newton_step(f, z, height, free, box)
    if gain < 1e-13 * abs(height):  # too little to see in f, and too short a step to go wrong
        return (z + step).clip(*box) if np.abs(step).max() < DIFFERENCE_STEP else z
    return line_search(f, z, height, step, box)[0]


def _weighted(weight: Array, logs: Array) -> float:
    return float(weight @ np.where(weight > 1e-100, logs, 0))  # 0 × log 0 is 0
