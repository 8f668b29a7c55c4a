"""The fitter against closed forms, SciPy and a brute-force search."""

import math
import pickle
import re

import mpmath as mp
import numpy as np
import pytest
import reference
from scipy import optimize, stats

import lifelib as L
from lifelib.fitting._single.em import em_step, expectations
from lifelib.fitting._single.family import Family
from lifelib.fitting._single.model import Model
from lifelib.fitting._single.sample import Sample
from lifelib.fitting._single.units import Units

SYSTEMS = [L.Minimum, L.Maximum]
COUNTS = [
    (L.TruncatedPoisson(3), {}),
    (L.Geometric(0.2), {}),
    (L.Logarithmic(0.9), {}),
    (L.TruncatedBinomial(6, 0.4), {"n": 6}),
    (L.TruncatedNegativeBinomial(2, 0.6), {"k": 2}),
    (L.Pascal(2, 0.3), {"k": 2}),
    (L.Zipf(1, 8), {"n": 8}),
    (L.Fixed(3), {"n": 3}),
]
LIFETIMES = [
    L.Exponential(2),
    L.Weibull(1.7, 3),
    L.Lomax(2, 5),
    L.InverseLomax(2),
    L.Pareto(3, 2),
    L.Lindley(0.5),
]
RIVALS = [L.Lognormal(0.6, 2), L.Gamma(2.5, 2), L.LogLogistic(3, 2)]


def observed(law, size, seed=1):
    """Draws, with about a fifth censored at random."""
    rng = np.random.default_rng(seed)
    life, watch = law.rvs(size, rng), law.ppf(rng.random(size) ** 0.25)
    return np.minimum(life, watch), life > watch


def loglik(law, times, censored):
    return law.logpdf(times[~censored]).sum() + law.logsf(times[censored]).sum()


def test_exponential_in_closed_form():
    times, censored = observed(L.Exponential(2), 50)
    result = L.fit(times, None, L.Exponential, None, censored=censored)
    failures = np.sum(~censored)
    rate = failures / times.sum()
    top = failures * (math.log(rate) - 1)
    assert result.distribution == L.Exponential(result.params["rate"])
    assert result.params == pytest.approx({"rate": rate}, rel=1e-5)
    assert result.stderr == pytest.approx({"rate": rate / failures**0.5}, rel=1e-4)
    assert (result.loglik, result.aic, result.bic) == pytest.approx(
        (top, 2 - 2 * top, math.log(50) - 2 * top)
    )
    for end in result.confint(0.9)["rate"]:
        drop = top - (failures * math.log(end) - end * times.sum())
        assert 2 * drop == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-3)
    high, low = (math.log(2) / end for end in result.confint()["rate"])
    assert result.quantile_interval(0.5) == pytest.approx((low, high), rel=1e-4)
    assert pickle.loads(pickle.dumps(result)).confint() == result.confint()


@pytest.mark.parametrize("method", ["ml", "em"])
@pytest.mark.parametrize(
    "times, censored",
    [
        observed(L.Weibull(1.7, 3), 60),
        (np.repeat([3, 7, 15, 15], [12, 4, 9, 60]), np.arange(85) >= 25),  # heavy ties
        (np.r_[1.0, 2, np.full(5000, 3)], np.arange(5002) >= 2),  # nearly all censored
    ],
)
def test_weibull_against_scipy(times, censored, method):
    result = L.fit(times, None, L.Weibull, None, censored=censored, method=method)
    shape, _, scale = stats.weibull_min.fit(
        stats.CensoredData.right_censored(times, censored), floc=0
    )
    assert result.params == pytest.approx({"shape": shape, "scale": scale}, rel=1e-3)
    assert result.converged and not result.at_boundary


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("count", [count for count, _ in COUNTS], ids=str)
@mp.workdps(60)
def test_e_step_against_bayes_rule(system, count):
    law, times = system(L.Exponential(1), count), [0.05, 1, 30]
    found = expectations(law, Sample.of(Units.of(times * 2, [0] * 3 + [1] * 3)))
    prior = list(enumerate(reference.pmf(count), 1))
    for i, x in enumerate(times):
        S = mp.exp(-mp.mpf(x))
        s = S if system is L.Minimum else 1 - S
        failed = [p * j * s ** (j - 1) for j, p in prior]
        alive = [p * (s**j if system is L.Minimum else 1 - s**j) for j, p in prior]
        means = [mp.fdot(weights, range(1, 401)) / mp.fsum(weights) for weights in (failed, alive)]
        dead_first = np.cumsum([j * s**j * S for j in range(400)])
        J = mp.fdot([p for _, p in prior], dead_first) / mp.fsum(alive)
        truth = [means[0] - 1, means[1], means[1] if system is L.Minimum else J]
        assert [column[i] for column in found] == pytest.approx([float(t) for t in truth], rel=1e-7)


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("count, fixed", COUNTS, ids=str)
@np.errstate(all="ignore")
def test_no_plain_em_step_lowers_the_likelihood(system, count, fixed):
    for lifetime in LIFETIMES:
        times, censored = observed(system(lifetime, count), 80)
        sample = Sample.of(Units.of(times, censored))
        model = Model(Family(system, type(lifetime), type(count), fixed), sample)
        z, heights = np.full(len(model.names), 0.7), []
        for _ in range(6):
            heights.append(loglik(model.law(z), times, censored))
            z = em_step(model, sample, z, np.ones(z.size, bool))
        assert np.diff(heights).min() > -1e-9, lifetime
        assert heights[-1] > heights[0] + 0.01


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("position", range(9))
def test_both_methods_reach_the_same_optimum(system, position):
    lifetime, (count, fixed) = [*LIFETIMES, *RIVALS][position], COUNTS[(position + 6) % 8]
    law = system(lifetime, count)
    times, censored = observed(law, 300)
    ml, em = (
        L.fit(times, system, type(lifetime), type(count), censored=censored, fixed=fixed, method=m)
        for m in ("ml", "em")
    )
    assert ml.converged and em.converged
    assert em.loglik == pytest.approx(ml.loglik, abs=1e-5)
    assert ml.loglik == pytest.approx(loglik(ml.distribution, times, censored))
    assert ml.loglik >= loglik(law, times, censored)
    assert np.all(np.diff(em.history) > 0)


@pytest.mark.parametrize("method", ["ml", "em"])
def test_running_out_of_iterations_is_not_convergence(method):
    times = L.Minimum(L.Weibull(2), L.Geometric(0.2)).rvs(500, random_state=1)
    model, start = (L.Minimum, L.Weibull, L.Geometric), {"shape": 1, "scale": 3, "p": 0.7}
    for options in ({}, {"start": start}):
        result = L.fit(times, *model, method=method, max_iterations=1, **options)
        assert not result.converged and result.iterations == 1
        assert "Not converged" in result.message
        assert set(result.stderr.values()) == {None}
    assert L.fit(times, *model, method=method, start=start).loglik == pytest.approx(
        L.fit(times, *model).loglik, abs=1e-6
    )


def test_the_higher_of_two_peaks_is_found():
    lams, two_peaks = np.geomspace(0.01, 200, 60), 0
    for seed in range(12):
        x = L.Minimum(L.Exponential(1), L.TruncatedPoisson(2.5)).rvs(100, random_state=seed)

        def height(rate, lam, x=x):
            return np.sum(
                np.log(lam * rate / -np.expm1(-lam)) - rate * x + lam * np.expm1(-rate * x)
            )

        profile = np.array(
            [
                -optimize.minimize_scalar(
                    lambda u, lam=lam: -height(np.exp(u), lam), bounds=(-8, 3)
                ).fun
                for lam in lams
            ]
        )
        two_peaks += np.sum((profile[1:-1] > profile[:-2]) & (profile[1:-1] > profile[2:])) > 1
        assert L.fit(x, L.Minimum, L.Exponential, L.TruncatedPoisson).loglik >= profile.max() - 1e-6
    assert two_peaks >= 3


@pytest.mark.parametrize("method", ["ml", "em"])
def test_collapse_to_the_plain_law(method):
    times = L.Weibull(2).rvs(200, random_state=1)  # a rising hazard, which no such minimum has
    result = L.fit(times, L.Minimum, L.Exponential, L.Geometric, method=method)
    assert result.at_boundary and result.converged
    assert "p → 1: the compound collapses to the plain Exponential" in result.message
    assert result.loglik == pytest.approx(stats.expon(scale=times.mean()).logpdf(times).sum())
    assert result.stderr["p"] is None
    assert 0 < result.confint()["p"][0] < result.params["p"] <= result.confint()["p"][1] < 1


def test_a_parameter_that_runs_away():
    times = L.Weibull(2).rvs(200, random_state=1)
    result = L.fit(times, None, L.Lomax, None)
    assert result.at_boundary and "shape → ∞" in result.message
    assert result.stderr == {"shape": None, "scale": None}
    shape = result.confint()["shape"][0]
    at_the_end = stats.lomax.nnlf(stats.lomax.fit(times, f0=shape, floc=0), times)
    assert 2 * (result.loglik + at_the_end) == pytest.approx(stats.chi2.ppf(0.95, 1), abs=0.01)


def test_paretos_scale_is_a_threshold():
    times = L.Pareto(3, 2).rvs(100, random_state=1)
    result = L.fit(times, None, L.Pareto, None)
    assert result.params["scale"] == times.min()
    assert result.params["shape"] == pytest.approx(1 / np.log(times / times.min()).mean(), rel=1e-5)
    assert result.stderr["scale"] is None and result.stderr["shape"] > 0
    # Malik's exact interval, which the likelihood's approaches.
    exact = times.min() * np.exp(-stats.f.ppf(0.95, 2, 198) / 99 / result.params["shape"])
    assert result.confint()["scale"] == (pytest.approx(exact, rel=5e-4), times.min())


@pytest.mark.parametrize("lifetime", LIFETIMES[:5] + RIVALS, ids=str)
def test_any_unit(lifetime):
    times, censored = observed(L.Minimum(lifetime, L.Geometric(0.2)), 300)
    model, failures = (L.Minimum, type(lifetime), L.Geometric), np.sum(~censored)
    one = L.fit(times, *model, censored=censored)
    for unit in 1e-9, 1e9:
        other = L.fit(times * unit, *model, censored=censored)
        assert other.loglik + failures * math.log(unit) == pytest.approx(one.loglik, abs=1e-6)
        assert other.distribution.median() / unit == pytest.approx(one.distribution.median(), 1e-4)
        assert other.params["p"] == pytest.approx(one.params["p"], rel=1e-3)


def test_lindley_says_that_it_depends_on_the_unit():
    assert "no scale parameter" in L.fit([1, 2, 3], None, L.Lindley, None).message


@pytest.mark.parametrize("method", ["ml", "em"])
def test_a_large_sample_ends_at_the_top_of_all_the_data(method):
    times, censored = observed(L.Minimum(L.Weibull(1.5), L.Geometric(0.3)), 30_000)
    result = L.fit(times, L.Minimum, L.Weibull, L.Geometric, censored=censored, method=method)
    polish = optimize.minimize(
        lambda v: -loglik(L.Minimum(L.Weibull(*v[:2]), L.Geometric(v[2])), times, censored),
        list(result.params.values()),
        method="Nelder-Mead",
    )
    assert result.converged and result.loglik == pytest.approx(-polish.fun, abs=1e-6)
    for name, (low, high) in result.confint().items():  # so many data make it quadratic
        assert high - low == pytest.approx(2 * 1.96 * result.stderr[name], rel=0.02)


def test_a_zero_duration_is_fitted_where_the_density_allows():
    assert L.fit([0, 1, 2, 5], None, L.Exponential, None).params["rate"] == pytest.approx(0.5)
    assert L.fit([4, 4, 4], None, L.Exponential, None).params["rate"] == pytest.approx(0.25)
    running_at_zero = L.fit([0, 1, 2, 5], None, L.Weibull, None, censored=[1, 0, 0, 0])
    assert running_at_zero.loglik == pytest.approx(L.fit([1, 2, 5], None, L.Weibull, None).loglik)


@pytest.mark.parametrize(
    "times, options, message",
    [
        ([0, 1, 2, 3], {}, "zero duration"),
        ([1, -2, 3, 4], {}, "times[1] is negative"),
        ([1, 2, None, 4], {}, "times[2] is missing"),
        (np.ma.masked_equal([1, 2, 3, 4], 4), {}, "times[3] is missing"),
        ([1, 2, np.inf], {}, "infinite"),
        (np.arange(1, 5).astype("m8[h]"), {}, "not dates or durations"),
        (["a", "b"], {}, "plain numbers"),
        ([[1, 2], [3, 4]], {}, "one-dimensional"),
        ([], {}, "empty"),
        ([5, 5, 5, 5], {}, "all the failure times are equal"),
        ([1, 2, 3], {"censored": [True] * 3}, "all 3 units are censored"),
        ([1, 2, 3, 4], {"censored": [0, 0, 1, 1]}, "too few for 3 parameters"),
        (
            [1, 2, 3],
            {"censored": [1, 1, 0], "fixed": {"p": 0.5, "scale": 3}},
            "the only failure is at 3",
        ),
        ([1, 2, 3, 4], {"censored": [1, 2, 2, 1]}, "censored[1] is 2"),
        ([1, 2, 3, 4], {"censored": [0, 1]}, "censored has 2 entries"),
        ([1, 2, 3, 4], {"fixed": {"lam": 1}}, "fixed names 'lam'"),
        ([1, 2, 3, 4], {"fixed": {"p": 2}}, "p must be a number in (0, 1], got 2"),
        ([1, 2, 3, 4], {"method": "mle"}, "method must be"),
        ([1, 2, 3, 4], {"start": {"p": 0.5}}, "start needs a value for shape, scale"),
    ],
)
def test_bad_data_are_named(times, options, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        L.fit(times, L.Minimum, L.Weibull, L.Geometric, **options)


@pytest.mark.parametrize(
    "times, model, message",
    [
        ([1, 2, 3], (L.Minimum, L.Weibull(1), L.Geometric), "lifetime must be one of the classes"),
        ([1, 2, 3], (L.Minimum, L.Exponential, L.TruncatedBinomial), "give fixed={'n'"),
        ([1e-200, 1, 5, 1e200], (None, L.Pareto, None), "beyond floating point"),
        ([0, 1, 2], (None, L.Lognormal, None), "zero duration"),
        ([0, 0, 0, 0, 1, 2], (L.Minimum, L.Exponential, L.Geometric), "no maximum"),
        ([1, 1, 1, 1, 2, 3], (L.Minimum, L.Pareto, L.Logarithmic), "no maximum"),
    ],
)
def test_models_without_an_answer_are_named(times, model, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        L.fit(times, *model)


def test_nothing_left_to_estimate():
    result = L.fit([1, 2], None, L.Exponential, None, fixed={"rate": 1})
    assert (result.loglik, result.aic, result.stderr, result.confint()) == (-3, 6, {}, {})
