"""The life that a ranking quotes, and how fits and rankings show and draw themselves."""

import re
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from conftest import ROOT
from matplotlib import pyplot
from matplotlib.figure import Figure
from scipy import optimize, stats

import lifelib as L
from lifelib import data
from lifelib.fitting._several.ranking import PLAIN

# A fleet with six failures, whose hazard rises about as a Lindley's does when the unit is small.
HOURS = np.r_[260, 410, 590, 820, 1100, 1450, np.repeat([200, 500, 900, 1600], [800, 500, 300, 60])]
RUNNING = np.arange(HOURS.size) >= 6
FANS = data.example("generator_fans")


@pytest.fixture(scope="module")
def fleet():
    return L.rank(HOURS, censored=RUNNING, models=PLAIN.split())


@pytest.mark.parametrize("unit", [1000, 1e5])
def test_the_headline_is_the_same_in_any_unit(fleet, unit):
    other = L.rank(HOURS / unit, censored=RUNNING, models=PLAIN.split())
    lindleys = other.fits["Lindley"].distribution.ppf(0.1) * unit
    assert lindleys > 1.2 * fleet.fits["Lindley"].distribution.ppf(0.1)
    assert next(iter(fleet.fits)) == "Lindley" and "depends on the unit" in fleet.conclusion
    assert repr(fleet).splitlines()[2].endswith("set aside")
    assert (other.preferred, other.plausible) == (fleet.preferred, fleet.plausible)
    ours, theirs = ([r.distribution.ppf(0.1), *r.quantile_interval(0.1)] for r in (fleet, other))
    assert np.multiply(theirs, unit) == pytest.approx(ours, rel=1e-3)


def test_the_interval_reaches_the_furthest_plausible_profile(fleet):
    """Of the laws that fit this fleet, the lognormal allows the longest life."""

    def loss(shape, B10):
        law = stats.lognorm, shape, 0, B10 / np.exp(shape * stats.norm.ppf(0.1))
        return -law[0].logpdf(HOURS[:6], *law[1:]).sum() - law[0].logsf(HOURS[6:], *law[1:]).sum()

    low, high = fleet.quantile_interval(0.1, 0.9)
    held = optimize.minimize_scalar(loss, bounds=(0.3, 5), args=(high,)).fun
    assert 2 * (fleet.fits["Lognormal"].loglik + held) == pytest.approx(2.7055, abs=1e-3)
    assert high > 1.5 * fleet.fits["Weibull"].quantile_interval(0.1, 0.9)[1]
    assert fleet.reliability_interval(low, 0.9)[0] == pytest.approx(0.9, abs=1e-4)


@pytest.fixture(scope="module")
def fits():
    names = ["Weibull", "Gamma", "Pareto", "Lindley"]
    names += [f"Minimum({lifetime}, Fixed(n=2))" for lifetime in names]
    return L.rank(FANS, models=names).fits


@pytest.mark.parametrize(
    "aics, plausible",
    [
        ({"Weibull": 0, "Gamma": 1.9}, 2),
        ({"Weibull": 0, "Gamma": 2 - 1e-9}, 1),  # as for a law that collapses to a simpler one
        ({"Minimum(Gamma, Fixed(n=2))": 0, "Minimum(Weibull, Fixed(n=2))": 1, "Weibull": 5}, 2),
        ({"Minimum(Gamma, Fixed(n=2))": 0, "Minimum(Weibull, Fixed(n=2))": 1, "Weibull": 4.5}, 1),
        ({"Minimum(Pareto, Fixed(n=2))": 0, "Weibull": 6.1}, 1),
    ],
)
def test_the_leading_models_that_are_plausible(fits, aics, plausible):
    ranking = L.Ranking({name: replace(fits[name], aic=aic) for name, aic in aics.items()}, {})
    assert ranking.plausible == list(aics)[:plausible]


@pytest.mark.parametrize(
    "leader, lead",
    [
        ("Lindley", 50),
        ("Minimum(Lindley, Fixed(n=2))", 50),
        ("Minimum(Gamma, Fixed(n=2))", 3.9),
        ("Minimum(Pareto, Fixed(n=2))", 5.9),
    ],
)
def test_a_leader_that_takes_no_part_in_the_headline(fits, leader, lead):
    aics = {leader: -lead, "Weibull": 0, "Gamma": 1}
    ranking = L.Ranking({name: replace(fits[name], aic=aic) for name, aic in aics.items()}, {})
    assert (ranking.preferred, ranking.plausible) == ("Weibull", ["Weibull", "Gamma"])
    assert ranking.conclusion.endswith("Use Weibull.")


def test_lindley_is_used_if_nothing_else_is_named():
    ranking = L.rank(FANS, models=["Lindley"])
    assert ranking.preferred == "Lindley" and "depends on the unit of time" in ranking.conclusion


def test_a_life_far_beyond_the_data_keeps_its_limits():
    times = np.r_[np.geomspace(1, 100, 20), np.full(4000, 1000)]
    result = L.fit(times, L.Lomax, censored=times == 1000, fixed={"scale": 1})
    shapes = result.params["shape"], *result.confint()["shape"][::-1]
    lives = result.distribution.ppf(0.1), *result.quantile_interval(0.1)
    assert np.log(lives) == pytest.approx(-np.log(0.9) / np.array(shapes), 1e-4)
    assert lives[1] > 1e40 and result.life(0.1) == result.life(0.5) == "beyond the data †"
    low = result.quantile_interval(0.012)[0]  # the estimate is 4e7, but this end means something
    assert result.life(0.012) == f"beyond the data (over {low:.0f}) †"
    assert np.log(result.quantile_interval(0.5)[0]) == pytest.approx(np.log(2) / shapes[1], 1e-4)


def test_a_fit_shows_as_a_table(fits):
    # The estimates are those that Nelson published.
    words = ["Weibull", "70 units (12 failed)", "1.0584", "26297", "13631 to 1060", "-135.15"]
    for shown in repr(fits["Weibull"]), fits["Weibull"]._repr_html_():
        assert all(word in shown for word in words) and len(shown) < 1000


def test_a_ranking_shows_a_few_rows_and_names_stay_text(fleet):
    ranking = L.Ranking(fleet.fits, {"<b>": "a reason"})
    assert len(re.findall(r"^\d ", repr(ranking), re.M)) == 5 and "5 of 9 shown" in repr(ranking)
    assert re.search(rf"{ranking.preferred} .* preferred", repr(ranking))
    assert "Skipped &lt;b&gt;: a reason" in ranking._repr_html_()


def drawn(result, kind):
    ax = result.plot(kind, Figure().subplots())
    return ax, {line.get_label(): line.get_xydata().T for line in ax.lines}


def test_a_weibull_is_straight_on_its_paper_among_the_kaplan_meier_points(fits):
    ax, lines = drawn(fits["Weibull"], "weibull")
    assert (ax.get_xscale(), ax.get_yscale()) == ("log", "log")
    assert np.diff(np.log(lines["Weibull"][1])) / np.diff(
        np.log(lines["Weibull"][0])
    ) == pytest.approx(1.0584, 1e-4)
    times, hazard = lines["Kaplan–Meier"]
    curve = stats.ecdf(stats.CensoredData.right_censored(FANS.times, FANS.censored)).sf
    assert np.exp(-hazard) == pytest.approx((curve.evaluate(times - 1) + curve.evaluate(times)) / 2)
    assert ax.yaxis.get_major_formatter()(-np.log(0.9), 0) == "10"


def test_both_pictures_by_default(fleet):
    axes = fleet.plot()
    pyplot.close(axes[0].figure)
    assert [ax.get_yscale() for ax in axes] == ["linear", "log"]
    assert [line.get_label() for line in axes[0].lines][:2] == ["Kaplan–Meier", fleet.preferred]


def test_with_late_entry_every_curve_starts_at_one():
    ranking = L.rank([13, 14, 16, 19], entry=[10, 10, 11, 11], models=["Exponential", "Weibull"])
    ax, lines = drawn(ranking, "survival")
    assert len(lines) == 3 and all(xy[:, 0].tolist() == [10, 1] for xy in lines.values())
    x, survival = lines["Exponential"]
    assert survival == pytest.approx(np.exp(-(x - 10) * 4 / 20), 1e-5)  # 4 failures in 20 hours
    with pytest.raises(ValueError, match="kind must be"):
        ranking.plot("hazard")


def test_matplotlib_and_the_tools_load_only_on_use():
    code = """if True:
        import sys, lifelib
        result = lifelib.rank([1, 2, 4], models=["Weibull"])
        repr(result)
        assert not {"matplotlib", "lifelib_tools", "scipy.stats"} & set(sys.modules)
    """
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
