"""Laws written from the manual: today's page, and the page of the releases."""

import doctest
import math
import re
from dataclasses import dataclass

import numpy as np
import pytest
from conftest import ROOT
from scipy import stats

import lifelib as L
from lifelib._core.arrays import expm1, log1p
from lifelib._core.chance import Chance
from lifelib._core.law import State
from lifelib._core.parameters import Fraction, Positive
from lifelib.fitting._single.family import CLASSES
from lifelib.lifetimes import _ByHazard

PAGE = (ROOT / "docs/new-laws.md").read_text(encoding="utf-8")
TODAY = {"__name__": __name__}
exec("\n".join(re.findall(r"```python\n(.*?)```", PAGE, re.S)), TODAY)


# These two are as releases 23e7b36 and f3a6c29 taught them. Do not bring them up to date.
@dataclass(frozen=True)
class Gompertz(_ByHazard):
    shape: Positive
    scale: Positive = 1.0

    def _at(self, x):
        log_S = -self.shape * expm1(x / self.scale)
        log_hazard = math.log(self.shape / self.scale) + x / self.scale
        return State(~Chance.of_log(log_S), lambda: log_hazard + log_S, lambda: np.exp(log_hazard))

    def _time(self, H):
        return self.scale * log1p(H / self.shape)


@dataclass(frozen=True)
class OneOrTwo(L.Count):
    p: Fraction

    def support(self):
        return 1, 2

    def _all(self, each):
        s, u, p = each.p, each.q, self.p
        return self._chance(each, lambda: s * (1 - p + p * s), lambda: u * (1 + p * s))

    def _each(self, all_):
        p = self.p
        s = 2 * all_.p / (1 - p + np.sqrt((1 - p) ** 2 + 4 * p * all_.p))
        return Chance.of_pair(lambda: s, lambda: all_.q / (1 + p * s))

    def _log_slope(self, each):
        return np.log(1 - self.p + 2 * self.p * each.p)

    def _elasticity(self, each):
        return 1 + self.p * each.p / (1 - self.p + self.p * each.p)

    def _others(self, each):
        return 2 * self.p * each.p / (1 - self.p + 2 * self.p * each.p)

    def _draw(self, rng, n):
        return 1 + rng.binomial(1, self.p, n)

    def _pmf(self, j):
        return np.where(j == 1, 1 - self.p, self.p)

    _cdf = _pmf

    def mean(self):
        return 1 + self.p

    def var(self):
        return self.p * (1 - self.p)


both_pages = pytest.mark.parametrize(
    "lifetime, count",
    [(TODAY["Gompertz"], TODAY["OneOrTwo"]), (Gompertz, OneOrTwo)],
    ids=["today", "released"],
)


@both_pages
@pytest.mark.parametrize("system", [L.Minimum, L.Maximum])
def test_the_examples_make_the_right_system(system, lifetime, count):
    ours = system(lifetime(0.5, 2), count(0.25))
    twin = system(stats.gompertz(0.5, scale=2), L.TruncatedBinomial(2, 0.4))  # P(N = 2) is 1/4
    x = np.array([1e-9, 0.01, 0.5, 0.99])
    for name in ("pdf", "cdf", "logsf", "hazard", "ppf", "isf"):
        np.testing.assert_allclose(getattr(ours, name)(x), getattr(twin, name)(x), 1e-11)
    assert ours.count.cdf([1, 2]) == pytest.approx([0.75, 1])
    assert ours.count.stats("mvs") == pytest.approx(twin.count.stats("mvs"))
    for method in ("auto", "composition", "rejection"):
        assert stats.kstest(ours.rvs(5000, 1, method), twin.cdf).pvalue > 1e-4


@both_pages
def test_em_fits_the_example_count_as_it_fits_its_twin(lifetime, count, monkeypatch):
    monkeypatch.setitem(CLASSES, "count", [count, L.TruncatedBinomial])  # as if in `__all__`
    times = L.Maximum(L.Exponential(1), count(0.5)).rvs(300, random_state=1)
    ours = L.fit(times, L.Maximum, L.Exponential, count, method="em")
    twin = L.fit(times, L.Maximum, L.Exponential, L.TruncatedBinomial, fixed={"n": 2})
    assert ours.loglik == pytest.approx(twin.loglik, abs=1e-6)


@both_pages
def test_the_example_lifetime_can_be_fitted(lifetime, count, monkeypatch):
    monkeypatch.setitem(CLASSES, "lifetime", [lifetime])
    times = lifetime(0.5, 2).rvs(300, random_state=1)
    shape, _, scale = stats.gompertz.fit(times, floc=0)
    found = L.fit(times, None, lifetime, None).params
    assert found == pytest.approx({"shape": shape, "scale": scale}, rel=1e-3)


def test_the_page_shows_what_its_example_prints():
    [session] = re.findall(r"```pycon\n(.*?)```", PAGE, re.S)
    example = doctest.DocTestParser().get_doctest(session, TODAY, "new-laws.md", None, 0)
    assert doctest.DocTestRunner().run(example) == (0, 2)


def test_a_former_name_may_override_a_hook_and_call_the_one_it_replaces():
    class Squared:  # a plain mixin, which is no Count itself
        def _all(self, each):
            return L.Fixed(2)._all(super()._all(each))

    class TwoGeometrics(Squared, L.Geometric):
        pass

    assert TwoGeometrics(0.3).pgf(0.5) == pytest.approx(L.Pascal(2, 0.3).pgf(0.5))


def test_a_missing_hook_is_asked_for_by_its_present_name():
    class Unfinished(L.Count):
        pass

    with pytest.raises(TypeError, match="_G_inverse") as refusal:
        Unfinished()
    assert "_each" not in str(refusal.value)
