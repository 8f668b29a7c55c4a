"""Every sampler against the cdf, which test_accuracy ties to mpmath."""

import tracemalloc

import numpy as np
import pytest
from scipy import stats

import lifelib as L

METHODS = ["auto", "inverse", "composition", "rejection"]
LEVEL = 1e-6  # about 500 tests here, so a correct change of stream fails once in 2,000 times
LIFETIMES = [
    L.Exponential(2),
    L.Weibull(0.7, 3),
    L.Lomax(1.5),
    L.InverseLomax(2),
    L.Pareto(3, 2),
    L.Lindley(0.5),
    L.Lognormal(0.8, 3),
    L.Gamma(2.5, 3),
    L.LogLogistic(2, 3),
    stats.gamma(2),
    L.Maximum(L.Weibull(2), L.Geometric(0.5)),
]
COUNTS = [
    L.TruncatedPoisson(3),
    L.Geometric(0.3),
    L.TruncatedBinomial(5, 0.67),
    L.Logarithmic(0.8),
    L.TruncatedNegativeBinomial(2, 0.5),
    L.Pascal(2, 0.5),
    L.Zipf(1, 6),
    L.Fixed(3),
]


def assert_follows(law, size, method):
    draws = law.rvs(size, random_state=1, method=method)
    assert stats.kstest(draws, law.cdf, method="asymp").pvalue > LEVEL, (law, method)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("system", [L.Minimum, L.Maximum])
@pytest.mark.parametrize("count", COUNTS, ids=str)
def test_every_pairing(system, count, method):
    for lifetime in LIFETIMES:
        assert_follows(system(lifetime, count), 50_000, method)  # a whole block, and part of one


@pytest.mark.parametrize("method", ["auto", "inverse"])
@pytest.mark.parametrize("law", LIFETIMES[:9], ids=str)
def test_lifetimes(law, method):
    assert_follows(law, 50_000, method)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "count",
    [
        L.TruncatedPoisson(1e-12),
        L.TruncatedBinomial(3, 1e-12),
        L.TruncatedNegativeBinomial(2, 1e-12),
    ],
    ids=str,
)
def test_counts_that_are_almost_always_zero_do_not_stall(count, method):
    assert_follows(L.Maximum(L.Weibull(2), count), 20_000, method)


@pytest.mark.parametrize("system", [L.Minimum, L.Maximum])
def test_huge_counts(system):
    assert_follows(system(L.Weibull(2), L.Geometric(1e-15)), 20_000, "auto")
    assert_follows(system(L.Lindley(2), L.TruncatedPoisson(800)), 20_000, "auto")
    assert_follows(system(L.Exponential(1), L.Fixed(40_000)), 200, "composition")


@pytest.mark.parametrize("method", ["composition", "rejection"])
def test_hopeless_request_names_a_better_method(method):
    with pytest.raises(ValueError, match="minutes.*'auto' or 'inverse'"):
        L.Minimum(L.Weibull(2), L.Geometric(1e-9)).rvs(1000, method=method)


@pytest.mark.parametrize("method", METHODS)
def test_working_memory_is_bounded(method):
    law = L.Maximum(L.Exponential(1), L.TruncatedPoisson(10))
    tracemalloc.start()
    draws = law.rvs(10**6, random_state=1, method=method)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.5 * draws.nbytes


@pytest.mark.parametrize("method", METHODS)
def test_sizes_and_seeds(method):
    law = L.Minimum(L.Weibull(2), L.Geometric(0.5))
    before = np.random.get_state()[1].copy()  # noqa: NPY002
    assert isinstance(law.rvs(method=method), float)
    assert law.rvs(0, method=method).shape == (0,)
    first = law.rvs((2, 3), 7, method)
    assert first.shape == (2, 3)
    np.testing.assert_array_equal(first, law.rvs((2, 3), np.random.default_rng(7), method))
    assert not np.any(first == law.rvs((2, 3), 8, method))
    np.testing.assert_array_equal(before, np.random.get_state()[1])  # noqa: NPY002
