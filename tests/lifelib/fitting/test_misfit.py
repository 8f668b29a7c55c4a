"""The check of the headline against the data, the model-free figures, and the hazard's trend."""

import numpy as np
import pytest
from scipy import optimize, special, stats

import lifelib as L
from lifelib.fitting import model_free
from lifelib.fitting._single.nonparametric import Nonparametric
from lifelib.fitting._single.piecewise import Piecewise
from lifelib.fitting._single.sample import Sample
from lifelib.fitting._single.trend import hazard_trend
from lifelib.fitting._single.units import Units

CRITICAL = stats.chi2.ppf(0.95, 1)


def ideal(law, size):
    """A sample with no luck in it."""
    return law.ppf(np.arange(0.5, size) / size)


WEAK_QUARTER = np.r_[ideal(L.Weibull(1.5, 100), 30), ideal(L.Weibull(4, 5000), 90)]
SOUND = ideal(L.Weibull(2, 3000), 120)


def observed(life, way):
    rng = np.random.default_rng(1)
    if way == "censored":
        end = rng.uniform(0, 9000, life.size)
        return {"times": np.minimum(life, end), "censored": life > end}
    if way == "inspected":
        looks = np.array([0, 50, 150, 500, 1500, 3000, 4000, 5000, np.inf])
        after = np.searchsorted(looks, life)
        return {"times": looks[after - 1], "upper": looks[after]}
    if way == "overlapping":
        step = rng.uniform(100, 600, life.size)
        return {"times": life // step * step, "upper": (life // step + 1) * step}
    entry = rng.uniform(0, 2000, life.size) * (np.arange(life.size) % 2) * (way == "late")
    return {"times": life[life > entry], "entry": entry[life > entry]}


def sample_of(*arguments, **keywords):
    return Sample.of(Units.of(*arguments, **keywords))


@pytest.mark.parametrize("way", ["exact", "censored", "inspected", "overlapping", "late"])
def test_a_weak_quarter_is_warned_of_and_a_sound_fleet_is_not(way):
    ranking = L.rank(**observed(WEAK_QUARTER, way), models=["Weibull"])
    [warning] = ranking.warnings
    assert warning.startswith("Weibull does not fit these data (p < 0.001)")
    assert repr(ranking).startswith("WARNING: Weibull") and "cast doubt" in ranking.conclusion
    _, low, high = ranking._check.model_free.life(0.1)
    assert low <= L.Weibull(1.5, 100).ppf(0.4) <= high < 600
    assert not L.rank(**observed(SOUND, way), models=["Weibull"]).warnings


def test_a_small_sample_cannot_tell_a_compound_from_a_mixture():
    models = ["Weibull", "Gamma", "Maximum(Exponential, Logarithmic)"]
    times = np.r_[ideal(L.Weibull(1.5, 150), 5), ideal(L.Weibull(2.5, 4000), 35)]
    [warning] = L.rank(times, models=models).warnings
    assert f"40 failures are too few to tell {models[2]} from a mixture" in warning
    true = L.rank(ideal(L.Maximum(L.Exponential(1), L.Logarithmic(0.999)), 300), models=models)
    assert true.preferred == models[2] and not true.warnings


def test_the_answer_opens_with_the_misfit():
    answer = L.rank(WEAK_QUARTER, models=["Weibull", "Gamma"]).answer([0.05], at=[1000])
    assert list(answer.figures) == ["B5", "reliability at 1000"]
    assert f"With no model: B5 {WEAK_QUARTER[5]:.5g} (" in answer.misfit
    assert "reliability at 1000 = 0.75 (" in answer.misfit and answer.warnings == (answer.misfit,)
    assert repr(answer).startswith("WARNING") and "later rises" in repr(answer)
    assert answer._repr_html_().index("does not fit") < answer._repr_html_().index("<table")


def test_a_figure_that_is_asked_for_is_checked_too():
    ranking = L.rank(np.r_[20, SOUND], models=["Weibull"])  # one unit failed far too early
    assert not ranking.warnings and "contradict" not in ranking.life(0.1) + ranking.reliability(900)
    assert "they contradict its reliability at 25)" in ranking.answer(at=[900, 25]).misfit
    assert f"contradict. With no model: {120 / 121:.4g} (" in ranking.reliability(25)
    assert "contradict. With no model: 20 (" in ranking.life(1e-4)


def test_without_censoring_the_limits_are_the_binomial_likelihood_ratio():
    def ratio(alive, survival):
        return (
            2 * special.rel_entr([alive, 120 - alive], [120 * survival, 120 - 120 * survival]).sum()
        )

    free = Nonparametric(sample_of(SOUND))
    value, *ends = free.reliability(1500)
    alive = np.sum(SOUND > 1500)
    assert value == pytest.approx(alive / 120)
    assert [ratio(alive, end) for end in ends] == pytest.approx([CRITICAL] * 2, abs=1e-4)
    failures = [k for k in range(120) if ratio(120 - k, 0.9) <= CRITICAL]
    assert free.life(0.1) == pytest.approx(SOUND[[11, failures[0] - 1, failures[-1]]])
    assert free.reliability(1)[1:] == pytest.approx((0.025 ** (1 / 120), 1))  # none has failed


@pytest.mark.parametrize("way", ["censored", "late", "inspected"])
def test_the_estimate_is_the_model_free_curve(way):
    curve, free = (
        model_free(**observed(SOUND, way)),
        Nonparametric(sample_of(**observed(SOUND, way))),
    )
    ours = [free.reliability(age).value for age in curve.high[[1, 3]]]
    assert ours == pytest.approx(curve.survival[[1, 3]], abs=1e-3)


def test_with_intervals_and_late_entry_the_limits_are_the_profile():
    rows = [(0, 0, 2), (0, 1, 3), (0, 2, 4), (1, 1, 2), (2, 3, 4), (0, 0, 1), (0, 3, 5), (1, 4, 5)]
    entry, low, high = np.repeat(rows, [6, 5, 7, 2, 4, 3, 5, 8], axis=0).T

    def loss(hazards):  # one for each year, and a bound of 5 is a unit still running
        S = np.r_[1, np.cumprod(1 - hazards), 0]
        return -np.log((S[low] - S[high]) / S[entry]).sum()

    def least(*constraints):
        bounds = [(1e-6, 0.99)] * 4
        return optimize.minimize(loss, [0.3] * 4, bounds=bounds, constraints=constraints).fun

    free = Nonparametric(sample_of(low, upper=np.where(high == 5, np.inf, high), entry=entry))
    for end in free.reliability(2)[1:]:
        held = least({"type": "eq", "fun": lambda h, end=end: (1 - h[0]) * (1 - h[1]) - end})
        assert 2 * (held - least()) == pytest.approx(CRITICAL, abs=0.03)


def test_the_factors_of_a_constant_hazard_are_failures_over_exposure():
    seen = observed(WEAK_QUARTER, "late")
    test = Piecewise(L.fit(system=L.Exponential, **seen), sample_of(**seen))
    edges = np.r_[0, test.cuts, 1e9]
    failures = np.histogram(seen["times"], edges)[0]
    exposure = np.diff(
        [(seen["times"].clip(max=e) - seen["entry"].clip(max=e)).sum() for e in edges]
    )
    gain = failures @ np.log(failures / exposure * exposure.sum() / failures.sum())
    assert np.log(test.pvalue) == pytest.approx(stats.chi2.logsf(2 * gain, 4), abs=0.02)


def test_what_cannot_be_checked_is_said():
    few = L.rank([5, 9, 20, 20], censored=[0, 0, 1, 1], models=["Weibull"]).answer([0.9])
    assert not few.warnings and "too few" in few.unchecked[0] and "cannot be checked" in repr(few)
    late = L.rank(SOUND[60:], entry=np.full(60, 2490), models=["Weibull"]).answer()
    assert not late.warnings and "before age 2490" in late.unchecked[0]


@pytest.mark.parametrize(
    "times, words",
    [
        (SOUND, "rises with age."),
        (ideal(L.Weibull(0.6), 60), "falls with age."),
        (np.r_[0, ideal(L.Weibull(0.6), 200)], "falls with age."),  # no Weibull law fits a 0
        (ideal(L.Exponential(1), 500), "cannot tell"),
        (ideal(L.Weibull(1.3), 8), "cannot tell"),
        (WEAK_QUARTER, "falls with age, and later rises"),
        (ideal(L.Lognormal(1.1), 1000), "rises with age, and later falls"),
    ],
)
def test_the_trend_of_the_hazard(times, words):
    assert words in hazard_trend(sample_of(times))
