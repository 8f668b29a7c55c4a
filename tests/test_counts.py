"""Counts against their series, summed term by term in mpmath."""

import mpmath as mp
import numpy as np
import pytest
import reference
from scipy import stats

import lifelib as L

COUNTS = [
    *map(L.TruncatedPoisson, [1e-9, 0.03, 3, 100]),
    *map(L.Geometric, [0.3, 1 - 1e-9, 1]),
    *map(L.Logarithmic, [1e-9, 0.03, 0.8]),
    *(L.TruncatedBinomial(n, p) for n in (1, 5, 300) for p in (1e-9, 0.67, 1 - 1e-9)),
    *(L.TruncatedNegativeBinomial(k, theta) for k in (0.5, 3) for theta in (1e-9, 0.7)),
    L.Pascal(3, 0.4),
    L.Zipf(0, 7),
    L.Zipf(3, 5),
    L.Fixed(4),
]


@pytest.mark.parametrize("count", COUNTS, ids=str)
@mp.workdps(60)
def test_against_the_series(count):
    pmf = reference.pmf(count)
    j = np.arange(1, len(pmf) + 1)
    np.testing.assert_allclose(count.pmf(j), np.array(pmf, float), 1e-11, 1e-200)
    np.testing.assert_allclose(count.cdf(j + 0.5), np.cumsum(pmf).astype(float), 1e-11, 1e-200)
    mean = mp.fdot(pmf, j.tolist())
    variance = mp.fdot(pmf, [(k - mean) ** 2 for k in j.tolist()])
    np.testing.assert_allclose([count.mean(), count.var()], [float(mean), float(variance)], 1e-11)
    for s in (0, 1e-9, 0.5, 1):
        series = float(s * mp.polyval(pmf[::-1], s))
        np.testing.assert_allclose(
            [count.pgf(s), float(reference.pgf(count, mp.mpf(s)))], series, 1e-11
        )


@pytest.mark.parametrize("count", COUNTS, ids=str)
def test_outside_the_support(count):
    j = [-np.inf, -1, 0, 0.5, np.inf, np.nan]
    np.testing.assert_array_equal(count.pmf(j), [0, 0, 0, 0, 0, np.nan])
    np.testing.assert_array_equal(count.cdf(j), [0, 0, 0, 0, 1, np.nan])


@pytest.mark.parametrize("count", COUNTS, ids=str)
def test_draws_follow_the_series(count):
    draws = count.rvs(50_000, random_state=1)
    assert draws.dtype.kind == "i"
    found = np.cumsum(np.bincount(draws, minlength=401))
    truth = np.r_[0, np.cumsum(np.array(reference.pmf(count), float))]
    assert found[0] == 0
    assert np.abs(found / draws.size - truth).max() < stats.kstwo.isf(1e-4, draws.size)


@pytest.mark.parametrize("count", [L.Geometric(1e-25), L.TruncatedPoisson(1e20)], ids=str)
def test_counts_too_large_for_an_integer_are_refused(count):
    with pytest.raises(ValueError, match="could overflow"):
        count.rvs(3)
