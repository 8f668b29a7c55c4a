"""The whole interface of a frozen SciPy law, and SciPy's laws as components."""

import datetime
import inspect
import math
import pickle
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import lifelib as L
from lifelib._core.chance import Chance
from lifelib._core.law import State
from lifelib._core.parameters import Fraction, Positive

ONE = L.Fixed(1)


# Two laws from outside the package, with only the methods that docs/new-laws.md asks for.
@dataclass(frozen=True)
class OwnExponential(L.Lifetime):
    rate: Positive

    def _at(self, x):
        log_S = -self.rate * x
        return State(~Chance.of_log(log_S), lambda: math.log(self.rate) + log_S, lambda: self.rate)

    def _quantile(self, failed):
        return -failed.log_q / self.rate


@dataclass(frozen=True)
class OwnGeometric(L.Count):
    p: Fraction
    # Only compounds and draws need these.
    _G = _G_inverse = _log_G_prime = _G_elasticity = _G_prime_elasticity = _draw = None

    def _pmf(self, j):
        return self.p * (1 - self.p) ** (j - 1)

    def _cdf(self, j):
        return 1 - (1 - self.p) ** j

    def mean(self):
        return 1 / self.p

    def var(self):
        return (1 - self.p) / self.p**2


LIFETIMES = [
    (OwnExponential(2), stats.expon(scale=0.5)),
    (L.Weibull(0.5, 2), stats.weibull_min(0.5, scale=2)),
    (L.Gamma(2.5, 2), stats.gamma(2.5, scale=2)),
    (L.Lognormal(0.5, 2), stats.lognorm(0.5, scale=2)),
    (L.Minimum(L.Pareto(1.5, 2), L.Fixed(3)), stats.pareto(4.5, scale=2)),
    (L.Maximum(stats.uniform(0, 5), L.Fixed(3)), stats.powerlaw(3, scale=5)),
]
COUNTS = [
    (OwnGeometric(0.3), stats.geom(0.3)),
    (L.Geometric(0.5), stats.geom(0.5)),
    (L.Pascal(3, 0.5), stats.nbinom(3, 0.5, loc=3)),
    (L.Logarithmic(0.6), stats.logser(0.6)),
    (L.Zipf(1.5, 9), stats.zipfian(1.5, 9)),
    (L.Zipf(0, 6), stats.randint(1, 7)),
]


def same(found, expected, tolerance=1e-8):
    assert np.shape(found) == np.shape(expected)
    np.testing.assert_allclose(found, expected, tolerance, 1e-13)


@pytest.mark.parametrize("ours, theirs", [LIFETIMES[1], COUNTS[1]], ids=["lifetime", "count"])
def test_every_method_takes_scipys_arguments(ours, theirs):
    for name, method in inspect.getmembers(theirs, inspect.ismethod):
        if not name.startswith("_"):
            expected = list(inspect.signature(method).parameters)
            assert (
                list(inspect.signature(getattr(ours, name)).parameters)[: len(expected)] == expected
            )


def test_a_count_may_be_named_j():
    count = L.Geometric(0.5)
    assert (count.pmf(j=2), count.cdf(j=2)) == (count.pmf(k=2), count.cdf(x=2)) == (0.25, 0.75)


@pytest.mark.parametrize("ours, theirs", LIFETIMES + COUNTS, ids=lambda law: str(law)[:24])
def test_summaries(ours, theirs):
    for moments in ("mvsk", "km", "v", ""):
        same(ours.stats(moments), theirs.stats(moments))
    same(ours.stats(), theirs.stats())
    for name in ("entropy", "median", "std"):
        same(getattr(ours, name)(), getattr(theirs, name)())
    same(ours.moment(2), theirs.moment(2))
    for confidence in (0.9, [[0.02, 1, np.nan]]):
        same(ours.interval(confidence), theirs.interval(confidence))
    for options in ({}, dict(lb=3), dict(lb=3, ub=4, conditional=True), dict(lb=4, ub=3)):
        same(ours.expect(np.sqrt, **options), theirs.expect(np.sqrt, **options))
    same(ours.expect(ub=4), theirs.expect(ub=4))


@pytest.mark.parametrize("ours, theirs", COUNTS, ids=lambda law: str(law)[:24])
def test_counts_at_the_edges(ours, theirs):
    j = [-np.inf, -1, 0, 1, 2, 3, 6, 9, 12, np.nan]
    q = [-1, 0, 1e-9, 0.3, 0.5, 0.75, 0.999, 1, 2, np.nan]
    for name in ("pmf", "logpmf", "cdf", "logcdf", "sf", "logsf", "ppf", "isf"):
        at = q if name in ("ppf", "isf") else j
        with np.errstate(all="ignore"):
            same(getattr(ours, name)(at), getattr(theirs, name)(at))
        assert isinstance(getattr(ours, name)(1), float)
        assert getattr(ours, name)([]).shape == (0,)


def test_a_count_from_outside_has_an_accurate_tail():
    j = np.array([5, 50, 1500])
    np.testing.assert_allclose(OwnGeometric(0.3).sf(j), 0.7**j, 1e-11)
    assert OwnGeometric(0.3).isf(1e-100) == math.ceil(math.log(1e-100) / math.log(0.7))


@pytest.mark.parametrize("shape", [0.5, 1.5, 2.5, 3.5])
def test_moments_that_do_not_exist(shape):
    same(L.Lomax(shape).stats("mvsk"), stats.lomax(shape).stats("mvsk"))
    same(L.Lomax(shape).entropy(), stats.lomax(shape).entropy())
    assert L.Lomax(shape).expect() == L.Lomax(shape).mean()


@pytest.mark.parametrize("scale", [1e-30, 1e30])
def test_summaries_in_any_unit(scale):
    law = L.Gamma(0.2, scale)
    same(law.entropy(), stats.gamma(0.2).entropy() + math.log(scale), 1e-11)
    same(law.stats("sk"), [2 / math.sqrt(0.2), 30], 1e-11)
    same(law.expect(math.log), special.digamma(0.2) + math.log(scale), 1e-11)


def test_expect_takes_any_function_and_any_range():
    law = L.Exponential(1)
    same(law.expect(lambda x: 1 if x > 2.345 else 0), math.exp(-2.345), 1e-11)
    same(law.expect(lambda x: math.exp(x / 2), epsrel=1e-10, limit=200), 2, 1e-11)
    same(law.expect(lambda x: np.exp(1j * x)), 1 / (1 - 1j), 1e-11)
    same(law.expect(lb=5000, conditional=True), 5001, 1e-11)
    same(L.Geometric(0.5).expect(lb=4999.5, conditional=True), 5001, 1e-11)
    same(L.Zipf(0, 3).expect(lambda j: [0, 10, 20, 60][j]), 30, 1e-11)
    assert law.expect(lb=-2, ub=-1) == 0
    assert math.isnan(law.expect(lb=-2, ub=-1, conditional=True))


@pytest.mark.parametrize("law, func", [(L.Lomax(2), np.square), (L.Exponential(1), np.reciprocal)])
def test_a_divergent_mean_is_not_silent(law, func):
    with pytest.warns(RuntimeWarning, match="may diverge"):
        law.expect(func)


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match="confidence must be between 0 and 1, got 95"):
        ONE.interval(95)
    with pytest.raises(ValueError, match="letters out of 'mvsk'"):
        ONE.stats("mean")
    with pytest.raises(TypeError, match="does not take weight"):
        L.Weibull(2).expect(weight="cos")


HOURS = pd.to_timedelta([1, 2], unit="h")
DAYS = pd.date_range("2020-01-01", periods=2)


@pytest.mark.parametrize(
    "x",
    [
        *(
            box(x)
            for x in (HOURS, DAYS, DAYS.tz_localize("UTC"))
            for box in (pd.Index, pd.Series, pd.DataFrame, pd.Categorical, np.array, list)
        ),
        HOURS[0],
        np.timedelta64(1, "ns"),
        np.datetime64("2020"),
        datetime.date(2020, 1, 1),
        (datetime.timedelta(1),),
        [[1.0, np.timedelta64(1, "h")]],
    ],
    ids=lambda x: type(x).__name__,
)
def test_dates_and_durations_are_refused(x):
    law = L.Minimum(L.Weibull(2), ONE)
    for method in (law.sf, law.hazard, law.ppf, law.interval, ONE.pmf, ONE.sf, ONE.pgf):
        with pytest.raises(ValueError, match="not dates or durations"):
            method(x)
    with pytest.raises(ValueError, match="not dates or durations"):
        law.expect(lb=x)
    with pytest.raises(ValueError, match="scale must be"):
        L.Weibull(2, x)


def test_scipy_components_are_equal_only_if_they_are_one_law():
    def histogram(*heights):
        return stats.rv_histogram((heights, [0, 1, 2]))

    def mixture(weight):
        parts = [stats.Uniform(a=0, b=1), stats.Uniform(a=0, b=2)]
        return stats.Mixture(parts, weights=[weight, 1 - weight])

    groups = [
        [histogram(1, 2)(), histogram(1, 2)(), histogram(1, 2)],
        [histogram(2, 1)()],
        [stats.gamma(2), stats.gamma(a=2.0), stats.gamma(2, 0, 1)],
        [stats.gamma(2, scale=1 + 1e-15)],
        [stats.chi(2)],
        [stats.Uniform(a=0, b=2), stats.Uniform(a=0.0, b=2.0)],
        [mixture(0.5), mixture(0.5)],
        [mixture(0.5 + 1e-12)],
    ]
    laws = [(i, L.Minimum(part, ONE)) for i, group in enumerate(groups) for part in group]
    for i, law in laws:
        assert [law == other for _, other in laws] == [i == k for k, _ in laws], law
        law.lifetime.law.mean(), law.rvs()  # use must not change it
        assert pickle.loads(pickle.dumps(law)) == law
    assert len({law for _, law in laws}) == len(groups)


def test_new_style_scipy_laws_are_components():
    count = L.TruncatedPoisson(3)
    for variable, twin in [
        (2 * stats.make_distribution(stats.gamma)(a=2.5), L.Gamma(2.5, 2)),
        (stats.exp(stats.Normal()), L.Lognormal(1)),
    ]:
        theirs, ours = L.Maximum(variable, count), L.Maximum(twin, count)
        for name in ("pdf", "cdf", "logsf", "hazard", "ppf", "isf"):
            x = [0, 1e-30, 0.5, 3, 2000]
            np.testing.assert_allclose(getattr(theirs, name)(x), getattr(ours, name)(x), 1e-10)
        same(theirs.stats(), ours.stats())
        draws = theirs.rvs(2000, random_state=1, method="composition")
        assert stats.kstest(draws, ours.cdf).pvalue > 1e-4
    for bad, cause in [
        (stats.Normal(), "starts at -inf"),
        (stats.Uniform(a=0, b=[1, 2]), "scalar parameters"),
        (stats.Uniform(a=2, b=1), "invalid parameter"),
        (stats.Uniform, "with its parameters"),
        *([(stats.Binomial(n=3, p=0.5), "continuous")] if hasattr(stats, "Binomial") else []),
    ]:
        with pytest.raises(ValueError, match=cause):
            L.Minimum(bad, count)
