"""Counts against their series, summed term by term in mpmath."""

import math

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
    np.testing.assert_array_equal(count.sf(j), [1, 1, 1, 1, 0, np.nan])
    for name in ("pmf", "cdf", "sf"):
        np.testing.assert_array_equal(
            np.exp(getattr(count, f"log{name}")(j)), getattr(count, name)(j)
        )


DRAWS = 50_000
KOLMOGOROV_LIMIT = stats.kstwo.isf(1e-4, DRAWS)


@pytest.mark.parametrize("count", COUNTS, ids=str)
@mp.workdps(60)
def test_draws_follow_the_series(count):
    draws = count.rvs(DRAWS, random_state=1)
    assert draws.dtype.kind == "i"
    found = np.cumsum(np.bincount(draws, minlength=401))
    truth = np.r_[0, np.cumsum(np.array(reference.pmf(count), float))]
    assert found[0] == 0
    assert np.abs(found / draws.size - truth).max() < KOLMOGOROV_LIMIT


@pytest.mark.parametrize("count", [L.Geometric(1e-25), L.TruncatedPoisson(1e20)], ids=str)
def test_counts_too_large_for_an_integer_are_refused(count):
    with pytest.raises(ValueError, match="could overflow"):
        count.rvs(3)


@pytest.mark.parametrize("count", COUNTS, ids=str)
@mp.workdps(60)
def test_tails_and_summaries_against_the_series(count):
    pmf = np.array(reference.pmf(count, 600))
    j = np.arange(1, 601)
    cdf, sf = np.cumsum(pmf), np.r_[np.cumsum(pmf[:0:-1])[::-1], 0]
    tails = list(zip(cdf[:400], sf[:400], strict=True))
    truth = {
        "sf": sf,
        "logpmf": [mp.log(p) for p in pmf[:400]],
        "logcdf": [mp.log1p(-S) if S < 0.5 else mp.log(F) for F, S in tails],
        "logsf": [mp.log1p(-F) if F < 0.5 else mp.log(S) for F, S in tails],
    }
    for name, values in truth.items():
        found, values = getattr(count, name)(j[:400]), np.array(values[:400], float)
        np.testing.assert_allclose(found, values, 1e-11, 1e-300, err_msg=name)
    for q in (1e-40, 1.1e-9, 0.013, 0.5, 0.97):
        assert count.ppf(q) == j[cdf >= q][0]
        assert count.isf(q) == j[sf <= q][0]

    def mean_of(values):
        return mp.fdot(pmf, list(values))

    gaps = j.astype(object) - mean_of(j.tolist())
    var, third, fourth = (mean_of(gaps**order) for order in (2, 3, 4))
    shape = [third / var**1.5, fourth / var**2 - 3] if var else [math.nan] * 2
    np.testing.assert_allclose(count.stats("sk"), np.array(shape, float), 1e-9, 1e-11)
    entropy = -mp.fsum(p * mp.log(p) for p in pmf if p)
    np.testing.assert_allclose(
        [count.std(), count.moment(3), count.entropy()],
        np.array([mp.sqrt(var), mean_of((j**3).tolist()), entropy], float),
        1e-11,
    )


@pytest.mark.parametrize("count", COUNTS, ids=str)
def test_quantiles_undo_the_tails(count):
    j = np.arange(1.0, 300)
    j = j[(count.pmf(j) > 1e-290) & (j < count.support()[1])]
    early, late = j[count.sf(j) > 1e-9], j[(count.cdf(j) > 1e-9) & (count.sf(j) > 0)]
    np.testing.assert_array_equal(count.ppf(count.cdf(early)), early)
    np.testing.assert_array_equal(count.isf(count.sf(late)), late)


@pytest.mark.parametrize(
    "count", [L.TruncatedPoisson(1e7), L.Pascal(3, 1e-12), L.Logarithmic(1 - 2**-53)], ids=str
)
@mp.workdps(30)
def test_far_tails_of_huge_counts(count):
    def sf(j):
        match count:
            case L.TruncatedPoisson(lam):
                first = mp.exp((j + 1) * mp.log(lam) - lam - mp.loggamma(j + 2))
                return first * mp.hyp1f1(1, j + 2, lam, maxterms=10**6)
            case L.Pascal(k, p):  # fewer than k successes in j trials
                p = mp.mpf(p)
                return mp.fsum(mp.binomial(j, i) * p**i * (1 - p) ** (j - i) for i in range(k))
        fall = -mp.log(count.theta)  # the midpoint rule, exact for so slow a series
        return mp.e1(fall * (j + 0.5)) / -mp.log1p(-count.theta)

    levels = [1e-7, 1e-100, 1e-240]
    j = count.isf(levels)
    truth = [float(sf(mp.mpf(one))) for one in j]
    np.testing.assert_allclose(truth, levels, 0.02)
    np.testing.assert_allclose(count.sf(j), truth, 1e-11)
    assert count.logsf(2 * j[-1]) == pytest.approx(float(mp.log(sf(mp.mpf(2 * j[-1])))), rel=1e-11)


def test_lower_tail_past_underflow():
    truth = mp.log(mp.fsum(mp.mpf(5000) ** j / mp.factorial(j) for j in (1, 2, 3))) - 5000
    assert L.TruncatedPoisson(5000).logcdf(3) == pytest.approx(float(truth), rel=1e-13)


def test_a_count_that_is_all_but_surely_one():
    for count in (L.Logarithmic(1e-300), L.TruncatedPoisson(1e-300)):
        assert count.cdf(1) == count.median() == 1
        assert count.sf(1) == pytest.approx(5e-301, rel=1e-11, abs=0)


def test_means_over_too_many_terms_to_add():
    count, theirs = L.Geometric(1e-12), stats.geom(1e-12)
    assert count.stats("mvsk") == pytest.approx(theirs.stats("mvsk"), rel=1e-10)
    assert count.entropy() == pytest.approx(theirs.entropy(), rel=1e-10)
    assert L.Logarithmic(1 - 1e-15).expect(lambda j: 1) == pytest.approx(1, rel=1e-10)
    assert L.TruncatedPoisson(1e10).stats("s") == pytest.approx(1e-5, rel=1e-6)
