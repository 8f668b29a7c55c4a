"""A verdict follows from a test, and every kind of change departs from the expectations."""

import json
from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp
from scipy import stats

from lifelib import Exponential, Geometric, Pareto
from lifelib.paper import (
    Fault,
    Paper,
    follows,
    has_moment,
    holds,
    same_formula,
    share,
    standard_errors,
    to_digits,
    together,
    verdicts,
    within_errors,
)
from lifelib_tools.pipeline.expectations import differences, expectations_from

x, k = sp.Symbol("x", positive=True), sp.Symbol("k", integer=True)
RANGES = {x: (0.1, 0.8)}
FAULT = Fault("An effect.", "wrong", "right")


def test_the_comparison_decides_the_verdict():
    paper = Paper("p", 1, RANGES)
    series = sp.Sum(x**k, (k, 0, sp.oo))
    assert paper.formula("a", "", series, 1 / (1 - x), x, FAULT).verdict == "confirmed"
    assert paper.formula("b", "", series, x / (1 - x), 1 / (1 - x), FAULT).verdict == "corrected"
    with pytest.raises(AssertionError, match="has no correction"):
        paper.formula("c", "", series, x)
    with pytest.raises(AssertionError, match="cannot be corrected"):
        paper.formula("d", "", series, x, 2 * x, FAULT)
    with pytest.raises(AssertionError, match="cannot be reconstructed"):
        paper.reconstruct("e", "", "something", holds("1 > 2", 1 > 2))


@pytest.mark.parametrize("form", [x + sp.Rational(1, 10**15), sp.log(-x), sp.oo, sp.nan])
def test_near_misses_and_non_numbers_fail(form):
    assert not same_formula(form, x, RANGES).passed


def test_a_wide_gap_is_the_counter_example_where_there_is_one():
    form = sp.Piecewise((7, x < 0.2), (1.001, True))
    assert "it gives 7 where it should give 1" in same_formula(form, 1, RANGES).evidence


def test_a_table_of_verdicts_shows_how_a_printed_form_failed(monkeypatch):
    shown = []
    monkeypatch.setattr("lifelib.paper._display.say", shown.append)
    verdicts(Paper("p", 1, RANGES).formula("a", "", 1, 2, 1, FAULT))
    assert "As printed, it gives 2 where it should give 1." in shown[0]


def test_printed_digits():
    assert to_digits("", "0.07411", 0.074106).passed
    assert not to_digits("", "0.07410", 0.074106).passed
    halves = [to_digits("", printed, 0.125).passed for printed in ("0.11", "0.12", "0.13", "0.14")]
    assert halves == [False, True, True, False]
    assert not to_digits("", "0.1", np.nan).passed


def test_no_mean_is_within_an_infinite_error():
    doubt = within_errors("mean", 100, 1, np.inf)
    assert doubt.undecided and together(doubt, holds("so", True)).undecided
    assert not together(doubt, holds("so", True)).passed
    assert not together(doubt, holds("so", False)).undecided


def test_the_first_calls_make_no_erratum_of_an_undecided_form():
    with pytest.raises(AssertionError, match="cannot be decided"):
        Paper("p", 1, RANGES).formula("a", "", x, sp.Sum(sp.sin(k), (k, 1, sp.oo)), x, FAULT)


def test_a_float_in_a_formula_is_the_decimal_that_was_typed():
    assert same_formula(0.1 * x, x / 10, RANGES).passed


@pytest.mark.parametrize("size", [4097, 5000, 5025, 40_000])
def test_follows_is_scipys_test(size):
    draws, law = np.random.default_rng(1).exponential(size=size), stats.expon()
    expected = stats.kstest(draws, law.cdf, method="asymp").pvalue
    assert follows("X", draws, law).numbers["X"]["p_value"] == pytest.approx(expected, rel=1e-3)
    assert not follows("X", 1.2 * draws, law).passed
    assert not follows("X", np.r_[draws, np.nan], law).passed


@pytest.mark.parametrize("law", [stats.expon(), stats.fisk(1), stats.weibull_min(3)])
def test_follows_shows_the_error_that_it_says_it_would(law):
    draws = law.rvs(100_000, random_state=1)
    outcome = follows("X", draws, law)
    assert outcome.passed and follows("X", (1 + outcome.resolution / 4) * draws, law).passed
    assert not follows("X", (1 + outcome.resolution) * draws, law).passed
    assert not follows("X", draws / (1 + outcome.resolution), law).passed


@pytest.mark.parametrize(
    "law, impossible", [(Geometric(0.3), 0), (Pareto(3), 0.999), (stats.uniform(), 1.001)]
)
def test_one_impossible_draw_fails(law, impossible):
    draws = law.rvs(size=10_000, random_state=1)
    assert follows("X", draws, law).passed
    assert (
        "1 of 10,001 draws are impossible" in follows("X", np.r_[draws, impossible], law).evidence
    )


def test_a_law_needs_only_a_cdf():
    law, draws = SimpleNamespace(cdf=lambda x: -np.expm1(-x)), Exponential(1).rvs(1000, 1)
    assert follows("X", draws, law).passed
    assert not follows("X", np.r_[draws, -0.01], law).passed
    assert not follows("X", [], law).passed


def test_share_is_the_binomial_test():
    expected = stats.binomtest(530, 1000, 0.5).pvalue
    assert share("s", 530, 1000, 0.5).numbers["s"]["p_value"] == pytest.approx(expected, rel=1e-3)
    assert not share("s", 530, 1000, float("nan")).passed


def test_a_moment_ends_exactly_at_the_tail_exponent():
    assert [has_moment(stats.lomax(2.5), r) for r in (2.49, 2.5, 2.51)] == [True, False, False]
    assert has_moment(stats.weibull_min(0.3), 50)


def test_standard_errors():  # an exponential's fourth central moment is 9
    assert standard_errors(Exponential(1), 10**6) == pytest.approx((1e-3, 8**0.5 * 1e-3), rel=1e-6)


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setenv("LIFELIB_OUT", str(tmp_path))
    paper = Paper("p", 1, RANGES)
    paper.formula("exact", "", x, x)
    paper.check("simulated", "", lambda value: within_errors("mean", value, 1, 0.1), 1.2)
    paper.sampler("tested", "", {"X": stats.uniform()}, lambda rng: rng.random(100))
    paper.finish()
    found = json.loads((tmp_path / "results/p.json").read_text(encoding="utf-8"))
    return json.loads(expectations_from(found)), found, tmp_path / "figures"


def number(record, position):
    return next(iter(record["claims"][position]["numbers"].values()))


@pytest.mark.parametrize(
    "change, message",
    [
        (
            lambda e, f: f["claims"][0].update(verdict="corrected"),
            "expected verdict confirmed, found corrected",
        ),
        (lambda e, f: f["claims"].pop(), "claim tested: expected, but missing"),
        (lambda e, f: e["claims"].pop(), "claim tested: found, but not expected"),
        (lambda e, f: e["figures"].append("a.png"), "figure a.png: expected, but missing"),
        (lambda e, f: f["claims"][0]["numbers"].clear(), "expected, but missing"),
        (lambda e, f: number(f, 0).update(value="nan"), "found nan"),
        (lambda e, f: number(f, 0).update(rtol=0.1), "expected rtol 1e-08, found 0.1"),
        (lambda e, f: number(e, 0).pop("value"), "expected {"),
        (lambda e, f: number(e, 1).update(theory=1.001), "theory: expected 1.001"),
        (lambda e, f: number(f, 1).update(value=1.6), "6.0 standard errors off"),
        (lambda e, f: number(f, 2).update(p_value=1e-9), "expected the test to pass"),
    ],
)
def test_every_kind_of_change_is_reported(run, change, message):
    expected, found, figures = run
    assert not list(differences(expected, found, figures))
    change(expected, found)
    [problem] = differences(expected, found, figures)
    assert message in problem


def test_chance_and_rounding_are_not_changes(run):
    expected, found, figures = run
    number(found, 0)["value"] *= 1 + 1e-12
    number(found, 1)["value"] = 0.7
    number(found, 2)["p_value"] = 0.01
    assert not list(differences(expected, found, figures))
