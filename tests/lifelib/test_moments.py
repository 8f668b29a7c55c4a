"""Moments against closed forms: in any unit, barely finite, and divergent."""

import math

import mpmath as mp
import pytest
import reference
from scipy import stats

import lifelib as L

ONE = L.Fixed(1)


def close(value):
    return pytest.approx(float(value), rel=1e-8, abs=0)


@pytest.mark.parametrize("scale", [1e-30, 1e-9, 1, 1e9, 1e30])
@pytest.mark.parametrize("shape", [0.1, 0.5, 1.7, 1000])
@mp.workdps(40)
def test_weibull_minimum_in_any_unit(shape, scale):
    law = L.Minimum(L.Weibull(shape, scale), L.TruncatedPoisson(3))

    def moment(r):  # the minimum of j Weibulls is a Weibull
        power = r / mp.mpf(shape)
        terms = [p * mp.mpf(j) ** -power for j, p in enumerate(reference.pmf(law.count, 60), 1)]
        return mp.mpf(scale) ** r * mp.gamma(1 + power) * mp.fsum(terms)

    assert [law.moment(r) for r in (0, 0.5, 1, 4)] == [close(moment(r)) for r in (0, 0.5, 1, 4)]
    assert law.var() == close(moment(2) - moment(1) ** 2)
    assert law.std() == close(mp.sqrt(moment(2) - moment(1) ** 2))


@pytest.mark.parametrize("n", [1, 5, 5000])
def test_exponential_maximum(n):
    law = L.Maximum(L.Exponential(2), L.Fixed(n))
    assert law.mean() == close(math.fsum(1 / j for j in range(1, n + 1)) / 2)
    assert law.var() == close(math.fsum(1 / j**2 for j in range(1, n + 1)) / 4)


@pytest.mark.parametrize("rate", [1e-9, 2, 1e9])
def test_lindley(rate):
    assert L.Lindley(rate).moment(3) == close(6 * (rate + 4) / (rate**3 * (rate + 1)))


@pytest.mark.parametrize("scale", [1e-9, 3, 1e9])
@mp.workdps(40)
def test_lognormal_gamma_and_log_logistic(scale):
    for family, shapes, moment in [
        (L.Lognormal, [1e-3, 1, 8], lambda a, r: mp.exp((r * a) ** 2 / 2)),
        (L.Gamma, [1e-3, 2.5, 1e6], mp.rf),
        (L.LogLogistic, [2.001, 500], lambda a, r: 1 / mp.sincpi(r / a)),
    ]:
        for shape in shapes:
            law, (first, second) = family(shape, scale), (moment(mp.mpf(shape), r) for r in (1, 2))
            assert law.mean() == close(scale * first), law
            assert law.var() == close(scale**2 * (second - first**2)), law


def test_narrow_law_far_from_zero():
    shape = 10 * 5000
    law = L.Minimum(L.Pareto(10, 3), L.Fixed(5000))
    assert law.var() == close(9 * shape / ((shape - 1) ** 2 * (shape - 2)))


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
@pytest.mark.parametrize("excess", [0.1, 1e-3, 1e-6])
def test_barely_finite(excess, scale):
    shape = (1 + excess) / 2
    count = L.Pascal(2, 0.5)
    mean = sum(p * scale / (j * shape - 1) for j, p in enumerate(reference.pmf(count), 1) if p)
    assert L.Minimum(L.Lomax(shape, scale), count).mean() == close(mean)
    assert L.Minimum(stats.lomax(shape, scale=scale), count).mean() == close(mean)
    shape = 2 + excess
    variance = scale**2 * shape / ((shape - 1) ** 2 * (shape - 2))
    assert L.Pareto(shape, scale).var() == close(variance)
    assert L.Maximum(stats.pareto(shape, scale=scale), ONE).var() == close(variance)
    r = 1 - excess
    inverse = scale**r * mp.gamma(3 + r) * mp.gamma(1 - r) / mp.gamma(3)
    assert L.InverseLomax(3, scale).moment(r) == close(inverse)


@pytest.mark.parametrize(
    "law, last_finite",
    [
        (L.Lomax(1.5), 1),
        (L.Pareto(2), 1),
        (L.LogLogistic(2), 1),
        (L.Minimum(L.LogLogistic(1), L.Pascal(3, 0.5)), 2),
        (L.InverseLomax(5), 0),
        (L.Minimum(L.Lomax(1.5), L.TruncatedPoisson(800)), 1),
        (L.Minimum(L.InverseLomax(2), L.Pascal(3, 0.5)), 2),
        (L.Maximum(L.Lomax(1.5), L.Fixed(9)), 1),
        (L.Minimum(L.Lomax(0.1), L.Fixed(30)), 2),
        (L.Minimum(L.Maximum(L.Lomax(1), L.Fixed(5)), L.Fixed(4)), 3),
        (L.Minimum(stats.lomax(1.5), L.Geometric(0.5)), 1),
        (L.Minimum(stats.halfcauchy(), L.Fixed(2)), 1),
        (L.Maximum(stats.invgamma(3), L.Geometric(0.5)), 2),
        (L.Maximum(stats.fisk(4), ONE), 3),
    ],
    ids=str,
)
def test_divergence(law, last_finite):
    assert 0 < law.moment(last_finite) < math.inf
    assert law.moment(last_finite + 1) == law.moment(5) == math.inf
    assert math.isinf(law.var()) == (last_finite < 2)


@pytest.mark.parametrize(
    "law",
    [
        stats.gamma(0.3, scale=1e9),
        stats.lognorm(2),
        stats.lognorm(0.01),
        stats.uniform(1, 2),
        stats.beta(0.5, 0.5),
        stats.weibull_min(0.3, loc=5),
        stats.invgauss(0.5),
        stats.f(5, 9),
        stats.fisk(2.5),
        stats.halfnorm(),
        stats.triang(0.3, loc=1),
        stats.rv_histogram(([1, 0, 2], [0, 1, 2, 3]))(),
    ],
    ids=lambda law: law.dist.name,
)
def test_scipy_lifetimes(law):
    ours = L.Minimum(law, ONE)
    assert (ours.mean(), ours.var()) == (close(law.mean()), close(law.var()))
