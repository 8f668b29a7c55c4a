"""Intervals, late entry and rounded times: the likelihood, the model-free curve and the test."""

import math
import re

import mpmath as mp
import numpy as np
import pytest
from scipy import optimize, stats

import lifelib as L
from lifelib.fitting import as_intervals, model_free

INF = math.inf
WEIBULL = None, L.Weibull, None


def mixed(law, size, late, seed=1):
    """Exact, left-, right- and interval-censored units, half of which may enter late."""
    rng = np.random.default_rng(seed)
    entry = law.ppf(rng.random(size) / 2) * (rng.random(size) < 0.5) * late
    life, gap = law.isf(law.sf(entry) * rng.random(size)), law.median() * rng.uniform(0.2, 1, size)
    lower = entry + gap * np.floor((life - entry) / gap)
    exact, running = np.arange(size) % 4 == 0, life > entry + 3 * gap
    upper = np.where(running, INF, np.where(exact, life, lower + gap))
    return np.where(running, entry + 3 * gap, np.where(exact, life, lower)), upper, entry


def by_scipy(law, lower, upper, entry):
    exact = lower == upper
    terms = np.where(exact, law.pdf(upper.clip(max=1e9)), law.sf(lower) - law.sf(upper))
    return np.log(terms / law.sf(entry)).sum()


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize(
    "law, family",
    [
        (L.Weibull(1.7, 3), stats.weibull_min),
        (L.Lognormal(0.6, 3), stats.lognorm),
        (L.Gamma(2.5, 3), stats.gamma),
        (L.LogLogistic(3, 3), stats.fisk),
    ],
    ids=["weibull", "lognormal", "gamma", "loglogistic"],
)
def test_against_a_likelihood_written_with_scipy(law, family, late):
    lower, upper, entry = units = mixed(law, 80, late)
    result = L.fit(lower, None, type(law), None, upper=upper, entry=entry, censored=upper == INF)

    def loss(v):
        exact, args = lower == upper, (v[0], 0, v[1])
        terms = family.sf(lower, *args) - family.sf(upper, *args)
        terms[exact] = family.pdf(lower[exact], *args)
        return -np.log(terms / family.sf(units[2], *args)).sum()

    best = optimize.minimize(loss, [law.shape, law.scale], method="Nelder-Mead", tol=1e-5)
    assert result.status == "ok" and result.loglik == pytest.approx(-best.fun, abs=1e-7)
    assert list(result.params.values()) == pytest.approx(best.x, rel=1e-4)
    assert result.bic == pytest.approx(2 * math.log(80) + 2 * best.fun)


def test_a_compound_with_intervals_and_late_entry():
    law = L.Maximum(L.Weibull(1.2), L.Geometric(0.1))
    lower, upper, entry = units = mixed(law, 300, late=True)
    result = L.fit(lower, L.Maximum, L.Weibull, L.Geometric, upper=upper, entry=entry)
    assert result.loglik == pytest.approx(by_scipy(result.distribution, *units))
    assert result.converged and result.loglik > by_scipy(law, *units)


@pytest.mark.parametrize("width", [1e-15, 1e-9, 2e-3, 4e-3, 1])
@pytest.mark.parametrize("lower", [1e-200, 1e-9, 1, 40, 3e3])
@mp.workdps(600)
def test_narrow_intervals_and_far_tails_keep_their_digits(lower, width):
    upper, fixed = lower * (1 + width), {"shape": 2, "scale": 1, "p": 0.25}

    def S(x):
        s = mp.exp(-(mp.mpf(x) ** 2))
        return s / (4 - 3 * s)

    for entry in 0, lower / 2:
        model = L.Minimum, L.Weibull, L.Geometric
        found = L.fit([lower], *model, upper=[upper], entry=[entry], fixed=fixed).loglik
        assert found == pytest.approx(float(mp.log((S(lower) - S(upper)) / S(entry))), rel=1e-12)


def test_late_entry_in_closed_form():
    result = L.fit([0, 9, 12], None, L.Exponential, None, upper=[6, 9, INF], entry=[5, 7, 8])
    rate = optimize.brentq(lambda r: 1 / math.expm1(r) + 1 / r - 6, 0.01, 5)  # (5, 6], 2, and 4+
    assert result.params["rate"] == pytest.approx(rate, rel=1e-6)
    assert result.life(0.1).endswith("†") and not result.reliability(9).endswith("†")


def test_a_fixed_scale_far_below_the_entries():
    rng = np.random.default_rng(1)
    entry = rng.uniform(900, 1000, 50)
    times = entry + rng.exponential(40, 50)
    result = L.fit(times, *WEIBULL, entry=entry, fixed={"scale": 20})
    shape = np.linspace(0.5, 2, 3000)[:, None]
    terms = np.log(shape / times) + shape * np.log(times / 20) - (times / 20) ** shape
    assert result.loglik == pytest.approx((terms + (entry / 20) ** shape).sum(1).max(), abs=1e-3)


def test_a_gamma_shape_that_vanishes_after_late_entry():
    rng = np.random.default_rng(3)
    entry = 1 + rng.random(60)
    result = L.fit(entry * (1 + rng.pareto(1.5, 60)), None, L.Gamma, None, entry=entry)
    assert result.status == "runaway" and result.estimates()[0].startswith("shape → 0 (0 to ")


@pytest.mark.parametrize("counts", [[3, 9, 5, 4], [1, 30, 8, 3]])
def test_paretos_threshold_within_an_interval(counts):
    lower, upper = (np.repeat(ends, counts) for ends in ([1, 2, 3, 5], [2, 3, 5, INF]))
    lower, upper = np.r_[lower, [1.5] * 9, 0], np.r_[upper, [3] * 9, 2.5]
    result = L.fit(lower, None, L.Pareto, None, upper=upper)
    shape, scale = np.meshgrid(np.linspace(1, 5, 200), np.linspace(1, 1.999, 200))
    S = [
        np.minimum((scale[..., None] / x.clip(0.1)) ** shape[..., None], 1) for x in (lower, upper)
    ]
    best = np.log(S[0] - S[1]).sum(-1).max()
    assert result.converged and best - 1e-9 <= result.loglik < best + 0.05


def test_many_intervals_are_summarised_without_moving_the_answer():
    lower, upper, entry = units = mixed(L.Weibull(1.5), 30_000, late=True)
    result = L.fit(lower, *WEIBULL, upper=upper, entry=entry)
    assert result._uncertainty.sample.between.low.size < 5000
    assert result.loglik == pytest.approx(by_scipy(result.distribution, *units), abs=1e-6)
    for end in result.confint()["shape"]:
        held = L.fit(lower, *WEIBULL, upper=upper, entry=entry, fixed={"shape": end})
        assert 2 * (result.loglik - held.loglik) == pytest.approx(stats.chi2.ppf(0.95, 1), abs=0.2)


@pytest.mark.parametrize(
    "options, message",
    [
        ({"upper": [1, 1, 4]}, "upper[1] is below its time"),
        ({"upper": [1, 2, None]}, "upper[2] is missing; write inf"),
        ({"upper": [1, 2]}, "upper has 2 entries"),
        ({"upper": [INF] * 3}, "all 3 units are censored"),
        ({"upper": [1, 2, 4], "censored": [0, 0, 1]}, "censored[2] is at odds with upper"),
        ({"upper": [3, 4, 5]}, "every unit may have failed at the same time, 3"),
        ({"entry": [0, 2.5, 0]}, "entry[1] is after its time"),
        ({"entry": [0, -1, 0]}, "entry[1] is negative"),
        ({"entry": [1, 2, 3]}, "no unit is known to have survived"),
        ({"upper": [1.5, 2, 3], "method": "em"}, "'em' cannot fit data with upper="),
        ({"entry": [0, 1, 0], "method": "em"}, "'em' cannot fit data with entry="),
    ],
)
def test_impossible_rows_are_named(options, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        L.fit([1, 2, 3], *WEIBULL, **options)


def test_bounds_that_add_nothing_change_nothing():
    plain = L.fit([1, 2, 5], L.Minimum, L.Exponential, L.Geometric, censored=[0, 0, 1], method="em")
    options = {"upper": [1, 2, INF], "entry": [0, 0, 0], "method": "em"}
    assert L.fit([1, 2, 5], L.Minimum, L.Exponential, L.Geometric, **options) == plain


def test_kaplan_meier_against_scipy():
    rng = np.random.default_rng(1)
    times, censored = np.round(rng.exponential(5, 60)), rng.random(60) < 0.3
    curve = model_free(times, censored=censored)
    theirs = stats.ecdf(stats.CensoredData.right_censored(times, censored)).sf
    assert curve.high.tolist() == curve.low.tolist() == sorted(set(times[~censored]))
    assert curve.survival == pytest.approx(theirs.evaluate(curve.high))
    with pytest.warns(RuntimeWarning):  # SciPy has no band where the curve is 0
        band = theirs.confidence_interval(method="log-log")
    for ours, end in zip(curve.band, (band.low, band.high), strict=True):
        assert ours[:-1] == pytest.approx(end.evaluate(curve.high[:-1]))


def test_kaplan_meier_counts_a_unit_only_once_it_has_entered():
    curve = model_free([3, 4, 6, 7, 9], censored=[0, 1, 0, 0, 1], entry=[1, 1, 2, 3, 6])
    assert (curve.name, curve.start) == ("Kaplan–Meier with late entry", 1)
    assert curve.survival == pytest.approx(np.cumprod([2 / 3, 1 / 2, 1 / 2]))


def test_a_lone_early_failure_does_not_wipe_out_the_curve():
    curve = model_free([2, 5, 6, 7, 8], entry=[1, 3, 3, 3, 3])
    assert curve.start == 2 and curve.survival == pytest.approx([0.75, 0.5, 0.25, 0])


def test_turnbull_is_isotonic_regression_for_one_inspection_each():
    rng = np.random.default_rng(1)
    seen = np.sort(rng.uniform(0, 2, 40))
    failed = rng.weibull(2, 40) < seen
    curve = model_free(np.where(failed, 0, seen), upper=np.where(failed, seen, INF))
    ours = np.r_[1, curve.survival][np.searchsorted(curve.high, seen, "right")]
    assert curve.name == "Turnbull"
    assert 1 - ours == pytest.approx(optimize.isotonic_regression(failed).x, abs=2e-3)


def test_turnbull_with_late_entry_finds_the_true_curve():
    law = L.Weibull(1.7)
    lower, upper, entry = mixed(law, 1500, late=True)
    curve = model_free(lower, upper=upper, entry=entry)
    assert np.abs(curve.survival - law.sf(curve.high)).max() < 0.06
    ignored = model_free(lower, upper=upper)
    assert np.abs(ignored.survival - law.sf(ignored.high)).max() > 0.06


@pytest.mark.parametrize("way", ["one inspection", "shared inspections", "mixed, late"])
def test_goodness_of_fit_is_calibrated_and_has_power(way):
    def pvalue(law, size, seed, resamples):
        rng = np.random.default_rng(seed)
        life, entry = law.rvs(size, rng), None
        if way == "one inspection":
            seen = rng.uniform(0, 2, size)
            lower, upper = np.where(life < seen, 0, seen), np.where(life < seen, seen, INF)
        elif way == "shared inspections":
            marks = np.array([0, 0.2, 0.7, 1, 1.8, INF])
            lower, upper = (marks[np.searchsorted(marks, life) - back] for back in (1, 0))
        else:
            lower, upper, entry = mixed(law, size, True, seed)
        result = L.fit(lower, None, L.Exponential, None, upper=upper, entry=entry)
        return L.goodness_of_fit(
            result, lower, upper=upper, entry=entry, resamples=resamples, random_state=rng
        ).pvalue

    null = [pvalue(L.Exponential(1), 40, seed, 4) for seed in range(40)]  # uniform on 0.2, …, 1
    assert np.mean(null) == pytest.approx(0.6, abs=3 * math.sqrt(0.08 / 40))
    assert pvalue(L.Weibull(3), 150, 1, 19) == 0.05


def test_goodness_of_fit_refuses_what_it_cannot_test():
    lower, upper = np.repeat([0, 1, 2], 5), np.repeat([1, 2, INF], 5)
    result = L.fit(lower, *WEIBULL, upper=upper)
    with pytest.raises(ValueError, match="made with upper="):
        L.goodness_of_fit(result, lower)
    with pytest.raises(ValueError, match="nothing is left to test"):
        L.goodness_of_fit(result, lower, upper=upper)


@pytest.mark.parametrize(
    "times, rounded, step, lower, upper",
    [
        ([1, 3, 4], "up", None, [0, 2, 3], [1, 3, 4]),
        ([0, 20, 50], "down", None, [0, 20, 50], [10, 30, 60]),
        ([0, 2, 4], "nearest", 1, [0, 1.5, 3.5], [0.5, 2.5, 4.5]),
        ([0.5, 1.5, 3.5], "nearest", None, [0, 1, 3], [1, 2, 4]),
        ([0.1, 0.3, 0.4], "up", None, [0, 0.2, 0.3], [0.1, 0.3, 0.4]),
    ],
)
def test_rounded_times_become_intervals(times, rounded, step, lower, upper):
    found = as_intervals([*times, 7], rounded, step, censored=[0, 0, 0, 1])
    assert found[:2] == (pytest.approx([*lower, 7]), pytest.approx([*upper, INF]))


@pytest.mark.parametrize(
    "arguments, message",
    [
        (([0, 1, 2], "up"), "times[0] is where watching began"),
        (([1, 2.31417, 3.77, 90.12], "up"), "no common step"),
        (([1, 2], "up", 0), "resolution must be"),
        (([1, 2], "off"), "rounded must be"),
    ],
)
def test_impossible_rounding_is_named(arguments, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        as_intervals(*arguments)
