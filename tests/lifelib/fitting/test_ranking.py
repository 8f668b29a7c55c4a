"""What the ranking concludes, and what a fit says at the edges of its search."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats

import lifelib as L
from lifelib import data, lifetimes
from lifelib.fitting import as_intervals
from lifelib.fitting._several import ranking as _ranking

FANS = data.example("generator_fans")


@pytest.fixture
def plain_only(monkeypatch):
    monkeypatch.setattr(_ranking, "MODELS", _ranking.PLAIN.split())


def test_every_lifetime_is_a_rival():
    assert sorted(_ranking.PLAIN.split()) == sorted(lifetimes.__all__)


@pytest.mark.parametrize(
    "name, family",
    [("Lognormal", stats.lognorm), ("Gamma", stats.gamma), ("LogLogistic", stats.fisk)],
)
def test_a_plain_truth_is_not_called_a_compound(name, family):
    times = family.rvs(1.5, scale=800, size=300, random_state=np.random.default_rng(1))
    ranking = L.rank(times, models=[one for one in _ranking.MODELS if "Lindley" not in one])
    assert "(" not in ranking.preferred and not ranking.warnings
    best = -family.nnlf(family.fit(times, floc=0), times)
    assert ranking.fits[name].loglik == pytest.approx(best, abs=1e-4)


def test_no_compound_is_not_a_beaten_compound():
    assert L.rank([4, 4, 4]).conclusion.startswith("No compound could be fitted.")


def test_pareto_needs_a_clear_lead(plain_only):
    rng, flattered = np.random.default_rng(1), 0
    for _ in range(12):
        life = np.sort(L.Weibull(1.7).rvs(40, rng))
        ranking = L.rank(np.minimum(life, life[9]), censored=life > life[9])
        lead = min(f.aic for name, f in ranking.fits.items() if name != "Pareto")
        lead -= ranking.fits["Pareto"].aic
        assert ("Pareto" in ranking.contenders) == (lead >= 6)
        assert ("which is no evidence" in ranking.conclusion) == (0 < lead < 6)
        flattered += 0 < lead < 6
    assert flattered >= 2
    true = L.rank(L.Pareto(3).rvs(100, rng))
    assert true.preferred == "Pareto" and "flatters it" in true.conclusion


def test_coarse_ties_are_no_evidence_and_intervals_mend_them(plain_only, fits):
    times = np.ceil(L.Weibull(1.7, 4).rvs(1000, random_state=1))
    ranking = L.rank(times)
    assert "--rounded up" in ranking.warnings[0]
    fooled = replace(ranking, fits={"compound": replace(fits[1], aic=0), **ranking.fits})
    assert fooled.preferred == ranking.preferred and "no evidence" in fooled.conclusion
    lower, upper, _ = as_intervals(times, "up")
    mended = L.fit(lower, None, L.Weibull, None, upper=upper)
    assert abs(mended.params["shape"] - 1.7) < 3 * mended.stderr["shape"]
    assert ranking.fits["Weibull"].params["shape"] - 1.7 > 5 * mended.stderr["shape"]


@pytest.mark.parametrize(
    "times, advice",
    [
        (np.ceil(L.Weibull(1.7, 500).rvs(300, 1)), None),
        (np.round(np.ceil(L.Weibull(1.7, 6).rvs(300, 1)) / 12, 3), "in steps of 0.083"),
        (np.repeat([186, 606, 902.5, 1077.2], 9), "--lower and --upper"),
    ],
)
def test_which_ties_are_coarse(plain_only, times, advice):
    warnings = L.rank(times).warnings
    assert advice in warnings[0] if advice else not warnings


@pytest.fixture(scope="module")
def fits():
    times = L.Weibull(2).rvs(30, random_state=1)
    return L.fit(times, None, L.Weibull, None), L.fit(times, L.Maximum, L.Exponential, L.Geometric)


@pytest.mark.parametrize(
    "lead, status, skipped, preferred, words",
    [
        (3.9, "ok", {}, "plain", "weak evidence"),
        (4.1, "ok", {}, "compound", "does not prove"),
        (9, "ok", {"Gamma": "a zero"}, "compound", "1 plain laws were skipped"),
        (3.9, "runaway", {}, "plain", "run away.*Use plain"),
        (140, "runaway", {}, "compound", "run away.*Use the curve of compound"),
        (9, "search ended", {}, "compound", "still rising where the search ended"),
        (1, "not converged", {}, "plain", "did not converge.*Use plain"),
    ],
)
def test_the_conclusion(fits, lead, status, skipped, preferred, words):
    plain, compound = fits
    winner = replace(compound, aic=plain.aic - lead, status=status)
    ranking = L.Ranking({"compound": winner, "plain": plain}, skipped)
    assert ranking.preferred == preferred and re.search(words, ranking.conclusion)


@pytest.mark.parametrize("behind, preferred", [(3.9, "finite"), (4.1, "runaway")])
def test_finite_estimates_excuse_only_a_small_gap(fits, behind, preferred):
    plain, compound = fits
    runaway = replace(compound, aic=plain.aic - 20, status="runaway")
    finite = replace(compound, aic=runaway.aic + behind)
    ranking = L.Ranking({"runaway": runaway, "finite": finite, "plain": plain}, {})
    assert ranking.preferred == preferred


def test_only_coarse_ties_bar_a_compound(fits):
    plain, compound = fits
    leader = replace(compound, aic=plain.aic - 9)
    ranking = L.Ranking({"compound": leader, "plain": plain}, {}, ("some other warning",))
    assert ranking.preferred == "compound" and "ties" not in ranking.conclusion


SPARSE = L.Minimum(L.Weibull(2.5, 3e6), L.Logarithmic(1 - 1e-13)).ppf(np.arange(0.5, 200) / 200)


@pytest.mark.parametrize(
    "times, censored, method",
    [
        (FANS.times, FANS.censored, "ml"),
        (FANS.times, FANS.censored, "em"),
        (SPARSE, SPARSE < 0, "ml"),  # only some dozens of doubles lie between this peak and 1
    ],
)
def test_a_logarithmic_peak_close_to_one(times, censored, method):
    model = L.Minimum, L.Weibull, L.Logarithmic
    result = L.fit(times, *model, censored=censored, method=method)

    @np.errstate(divide="ignore")
    def loss(v):  # written in 1 - theta, so that nothing rounds
        shape, scale, gap = np.exp(v)
        H = (times / scale) ** shape
        rest = gap - (1 - gap) * np.expm1(-H)
        log_f = np.log(shape * H / times * (1 - gap) / rest / -v[2]) - H
        return -np.where(censored, np.log(np.log(rest) / v[2]), log_f).sum()

    best = optimize.minimize(loss, [1, 15, -20], method="Nelder-Mead", tol=1e-8)
    # Theta must be a double, whose rounding by up to 1% of 1 - theta costs up to 5e-7.
    slack = 5e-7 if times is SPARSE else 1e-7
    assert result.status == "ok" and result.loglik == pytest.approx(-best.fun, abs=slack)
    assert 1 - result.params["theta"] == pytest.approx(np.exp(best.x[2]), rel=0.01, abs=0)


def test_a_poisson_peak_far_beyond_ten_to_the_ten():
    times = stats.gumbel_r(60).rvs(100, random_state=np.random.default_rng(1))
    result = L.fit(times, L.Maximum, L.Exponential, L.TruncatedPoisson)
    location, scale = stats.gumbel_r.fit(times)
    assert result.status == "ok"
    assert np.log(result.params["lam"]) == pytest.approx(location / scale, rel=1e-4)


def test_a_search_that_ends_is_not_called_a_limit():
    times = np.exp(np.linspace(0, 3, 40))  # uniform log times, approached only as 1/log(1 - theta)
    ended = L.fit(times, L.Minimum, L.Weibull, L.Logarithmic)
    assert ended.status == "search ended" and ended.at_boundary
    assert ended.params["theta"] == np.nextafter(1, 0)
    assert "still rising" in ended.message and "without limit" not in ended.message
    assert not re.search(r"\d", "".join(ended.estimates()))

    limit = L.fit(FANS.times, L.Minimum, L.Weibull, L.Geometric, censored=FANS.censored)
    same = L.fit(FANS.times, None, L.LogLogistic, None, censored=FANS.censored)
    assert "grows without limit" in limit.message and limit.loglik == pytest.approx(same.loglik)
    assert re.fullmatch(
        r"shape = 1.1359 \(.*\); scale → ∞ \(\d+ to no limit\); p → 0 \(0 to 1\)",
        "; ".join(limit.estimates()),
    )


@pytest.mark.parametrize(
    "model", [(L.Maximum, L.Exponential, L.Geometric), (L.Minimum, L.Weibull, L.Geometric)]
)
def test_intervals_reach_across_a_plateau(model):
    """Both fits are at an end of the count's range, where the likelihood has no slope."""
    result = L.fit(FANS.times, *model, censored=FANS.censored)
    name = next(iter(result.params))
    assert result.at_boundary and result.open_ends()[name] == (False, False)
    for end in result.confint()[name]:
        held = L.fit(FANS.times, *model, censored=FANS.censored, fixed={name: end})
        assert 2 * (result.loglik - held.loglik) == pytest.approx(stats.chi2.ppf(0.95, 1), abs=0.01)


def test_reliability_interval_is_the_profile():
    result = L.fit(FANS.times, None, L.Weibull, None, censored=FANS.censored)
    for end in result.reliability_interval(5000):

        def loss(shape, end=end):
            law = stats.weibull_min(shape, scale=5000 / (-np.log(end)) ** (1 / shape))
            return -np.where(FANS.censored, law.logsf(FANS.times), law.logpdf(FANS.times)).sum()

        held = optimize.minimize_scalar(loss, bounds=(0.3, 3)).fun
        assert 2 * (result.loglik + held) == pytest.approx(stats.chi2.ppf(0.95, 1), abs=1e-3)
    assert result.reliability(0) == "1 (1 to 1)" and result.reliability(1e300).startswith("0 (0 to")
