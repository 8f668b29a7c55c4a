"""Every function of every law against mpmath, in both tails and at extreme parameters."""

import math

import mpmath as mp
import numpy as np
import pytest
import reference
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

import lifelib as L

TOLERANCE = 1e-11
LEVELS = [1e-100, 1e-30, 1e-9, 0.01, 0.4, 1 - 1e-12]
LIFETIMES = [
    L.Exponential(0.8),
    L.Weibull(1.7, 1e6),
    L.Weibull(0.5, 1e-6),
    L.Lomax(2.5, 3),
    L.InverseLomax(2.5, 0.5),
    L.Pareto(10, 3),
    L.Lindley(2),
]
RIVALS = [L.Lognormal(0.8, 50), L.Gamma(2.5, 1e-3), L.LogLogistic(3, 7)]
EXTREME_LIFETIMES = [
    L.Exponential(1e-9),
    L.Weibull(0.05),
    L.Weibull(40, 7),
    L.Lomax(0.35),
    L.Lomax(1e6, 1e6),
    L.InverseLomax(0.35),
    L.InverseLomax(1e5),
    L.Pareto(0.35, 1e-9),
    *map(L.Lindley, [1e-9, 1e-3, 0.099, 0.101, 800, 1e9]),
    *(L.Lognormal(shape, 1e4) for shape in (0.01, 12)),
    *map(L.Gamma, [1e-3, 0.4, 1, 99, 101, 999, 1001]),
    *(L.LogLogistic(shape, 1e-4) for shape in (0.4, 200)),
]
COUNTS = [
    *map(L.TruncatedPoisson, [1e-9, 3, 699, 800]),
    *map(L.Geometric, [1e-12, 0.3, 1 - 1e-12, 1]),
    *map(L.Logarithmic, [1e-12, 0.5, 0.89, 1 - 1e-12, 1 - 2**-53]),
    *(L.TruncatedBinomial(n, p) for n in (1, 5, 5000) for p in (1e-12, 0.67, 0.89, 1 - 1e-12)),
    *(L.TruncatedNegativeBinomial(k, t) for k in (0.5, 2000) for t in (1e-12, 0.89, 1 - 1e-12)),
    *(L.Pascal(k, p) for k in (3, 2000) for p in (1e-12, 0.4, 1 - 1e-12)),
    *(L.Zipf(exponent, 5) for exponent in (0, 3, 60)),
    L.Fixed(1),
    L.Fixed(5000),
]


def assert_accurate(law, levels=LEVELS):
    errors = reference.worst_errors(law, levels)
    assert max(errors.values()) < TOLERANCE, (law, errors)


@pytest.mark.parametrize("law", LIFETIMES + RIVALS + EXTREME_LIFETIMES, ids=str)
def test_lifetimes(law):
    assert_accurate(law, [*LEVELS, *np.geomspace(1e-6, 0.5, 25)])


@pytest.mark.parametrize("system", [L.Minimum, L.Maximum])
@pytest.mark.parametrize("count", COUNTS, ids=str)
def test_every_pairing(system, count):
    for lifetime in [*LIFETIMES, RIVALS[COUNTS.index(count) % 3]]:
        assert_accurate(system(lifetime, count))


@pytest.mark.parametrize("system", [L.Minimum, L.Maximum])
@pytest.mark.parametrize("exponent", [0, 1.5])
def test_long_zipf(system, exponent):
    assert_accurate(system(L.Weibull(1.7), L.Zipf(exponent, 2000)), [1e-100, 1e-9, 0.4])


@pytest.mark.parametrize("system", [L.Minimum, L.Maximum])
@pytest.mark.parametrize("count", [L.TruncatedPoisson(1e130), L.Geometric(1e-130)], ids=str)
def test_the_largest_counts_that_a_fit_tries(system, count, monkeypatch):
    monkeypatch.setattr(reference, "DIGITS", 330)
    for lifetime in (L.Weibull(3), L.Lognormal(0.5), L.Gamma(3), L.LogLogistic(3)):
        assert_accurate(system(lifetime, count), [1e-30, 0.4])


def test_nested_systems():
    inner = L.Minimum(L.Lindley(0.5), L.TruncatedPoisson(40))
    assert_accurate(L.Minimum(L.Maximum(inner, L.Pascal(2, 0.1)), L.Zipf(1, 6)))


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(
    st.sampled_from([L.Minimum, L.Maximum]),
    st.sampled_from(EXTREME_LIFETIMES),
    st.sampled_from(COUNTS),
    st.floats(-100, -0.31),
)
def test_any_level(system, lifetime, count, exponent):
    assert_accurate(system(lifetime, count), [10**exponent])


@pytest.mark.parametrize("system", [L.Minimum, L.Maximum])
@pytest.mark.parametrize(
    "count", [L.TruncatedPoisson(800), L.Pascal(3, 0.4), L.Zipf(2, 5)], ids=str
)
def test_logs_where_probabilities_underflow(system, count):
    law = system(L.Weibull(2), count)
    with mp.workdps(1500):
        for x in (40, 1e-200):
            S = reference.survival(law, x)
            f = reference.density(law, x, S)
            truth = [mp.log(S), mp.log(1 - S), mp.log(f), f / S]
            found = [law.logsf(x), law.logcdf(x), law.logpdf(x), law.hazard(x)]
            assert found == pytest.approx([float(t) for t in truth], rel=TOLERANCE, abs=1e-300)


@pytest.mark.parametrize(
    "part, times",
    [
        (L.Lognormal(0.5, 3), [1e-10, 1e10]),
        (L.Lognormal(15, 1e-20), [1e-300, 1e300]),
        (L.Gamma(2.5, 3), [1e-200, 1900, 2200, 2500]),
        (L.Gamma(0.01, 1e30), [1e-300, 1e33]),
        (L.Gamma(500), [40, 1900]),
        (L.Gamma(5000), [2700, 8300]),
        (L.LogLogistic(1.2, 1e-20), [1e-300, 1e300]),
    ],
    ids=str,
)
@mp.workdps(600)
def test_rivals_where_probabilities_underflow(part, times):
    for law in (part, L.Minimum(part, L.Geometric(0.2)), L.Maximum(part, L.TruncatedPoisson(3))):
        for x in times:
            S = reference.survival(law, x)
            f = reference.density(law, x, S)
            truth = [mp.log(S), mp.log(1 - S), mp.log(f), f / S]
            found = [law.logsf(x), law.logcdf(x), law.logpdf(x), law.hazard(x)]
            assert found == pytest.approx([float(t) for t in truth], rel=TOLERANCE, abs=1e-300)


def test_gamma_of_a_shape_too_large_for_scipy():
    assert_accurate(L.Gamma(3e6), [1e-100, 1e-6, 2e-5, 0.4])


@pytest.mark.parametrize(
    "law, at_zero, at_infinity",
    [
        (L.Lognormal(2, 4), 0, 0),
        (L.Gamma(0.5, 4), math.inf, 0.25),
        (L.Gamma(1, 4), 0.25, 0.25),
        (L.Gamma(3, 4), 0, 0.25),
        (L.Gamma(3000, 4), 0, 0.25),
        (L.LogLogistic(0.5, 4), math.inf, 0),
        (L.LogLogistic(1, 4), 0.25, 0),
        (L.LogLogistic(3, 4), 0, 0),
        (L.Minimum(L.Gamma(3, 4), L.Pascal(2, 0.5)), 0, 0.5),
        (L.Maximum(L.Gamma(0.5, 4), L.Fixed(2)), 1 / math.pi, 0.25),
        (L.Maximum(L.LogLogistic(0.5, 4), L.Fixed(2)), 0.25, 0),
    ],
    ids=str,
)
def test_limits_of_the_hazard(law, at_zero, at_infinity):
    assert law.hazard([0, np.inf]) == pytest.approx([at_zero, at_infinity], rel=TOLERANCE, abs=0)
    assert law.hazard(1e200) == pytest.approx(at_infinity, rel=TOLERANCE, abs=1e-190)


@pytest.mark.parametrize("x", [1000, 1e12])
def test_hazard_far_past_underflow(x):
    # So late, a series system has its least count, and a parallel one has one survivor.
    part, count = L.Weibull(2), L.Pascal(3, 0.4)
    assert L.Minimum(part, count).hazard(x) == pytest.approx(3 * 2 * x, rel=TOLERANCE)
    assert L.Maximum(part, count).hazard(x) == pytest.approx(2 * x, rel=TOLERANCE)
    assert L.Maximum(part, count).logsf(x) == pytest.approx(math.log(7.5) - x * x, rel=TOLERANCE)


@pytest.mark.parametrize("system", [L.Minimum, L.Maximum])
def test_scipy_lifetime_matches_our_own(system):
    theirs = system(stats.weibull_min(1.7, scale=2), L.TruncatedPoisson(3))
    ours = system(L.Weibull(1.7, 2), L.TruncatedPoisson(3))
    x = np.r_[ours.ppf(LEVELS), ours.isf(LEVELS)]
    for name in ("cdf", "sf", "pdf", "hazard", "logsf", "logcdf"):
        np.testing.assert_allclose(getattr(theirs, name)(x), getattr(ours, name)(x), TOLERANCE)
    np.testing.assert_allclose(np.r_[theirs.ppf(LEVELS), theirs.isf(LEVELS)], x, TOLERANCE)


def test_scipy_lifetime_where_scipy_underflows():
    law = L.Minimum(stats.gamma(2), L.Fixed(1))  # S = (1 + x) exp(-x)
    assert special.gammaincc(2, 1000) == 0
    assert law.logsf(1000) == pytest.approx(math.log(1001) - 1000, rel=TOLERANCE)
    assert law.hazard(1000) == pytest.approx(1000 / 1001, rel=TOLERANCE)
    assert law.logcdf(1e-200) == pytest.approx(2 * math.log(1e-200) - math.log(2), rel=TOLERANCE)
