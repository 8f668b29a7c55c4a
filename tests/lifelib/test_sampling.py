"""Every sampler against the cdf, which test_accuracy ties to mpmath."""

import tracemalloc
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import special, stats

import lifelib as L
from lifelib._core import sampling

METHODS = ["auto", "inverse", "composition", "rejection"]
LEVEL = 1e-6  # about 500 tests here, so a correct change of stream fails once in 2,000 times
LIFETIMES = [
    L.Exponential(2),
    L.Weibull(0.7, 3),
    L.Lomax(1.5),
    L.InverseLomax(2),
    L.Pareto(3, 2),
    L.Lindley(0.5),
    stats.gamma(2),
    L.Maximum(L.Weibull(2), L.Geometric(0.5)),
]
RIVALS = [L.Lognormal(0.8, 3), L.Gamma(2.5, 3), L.LogLogistic(2, 3)]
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
    gaps = law.cdf(np.sort(draws)) - (np.arange(size) + 0.5) / size  # Kolmogorov's test
    assert special.kolmogorov((np.abs(gaps).max() + 0.5 / size) * size**0.5) > LEVEL, (law, method)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("system", [L.Minimum, L.Maximum])
@pytest.mark.parametrize("count", COUNTS, ids=str)
def test_every_pairing(system, count, method):
    for lifetime in LIFETIMES:
        assert_follows(system(lifetime, count), 50_000, method)  # a whole block, and part of one


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("lifetime", RIVALS, ids=str)
def test_rivals_as_components(lifetime, method):
    assert_follows(L.Minimum(lifetime, L.TruncatedPoisson(3)), 35_000, method)
    assert_follows(L.Maximum(lifetime, L.Geometric(0.3)), 35_000, method)


@pytest.mark.parametrize("method", ["auto", "inverse"])
@pytest.mark.parametrize("law", LIFETIMES[:6] + RIVALS, ids=str)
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


def test_composition_on_a_32_bit_build(monkeypatch):
    class Least:
        __call__ = staticmethod(np.fmin)

        def reduceat(self, values, indices):  # as NumPy's, where an index has 32 bits
            return np.fmin.reduceat(values, indices.astype(np.int32, casting="safe"))

    monkeypatch.setattr(sampling, "np", SimpleNamespace(**vars(np) | {"intp": np.int32}))
    found = sampling.composition(np.array([2, 1, 3]), lambda n: -np.arange(float(n)), Least())
    assert found.tolist() == [-1, -2, -5]
