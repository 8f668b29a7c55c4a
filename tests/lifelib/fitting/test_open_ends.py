"""Intervals where a shape vanishes as the count grows, against the laws that are the limits."""

import numpy as np
import pytest
from scipy import optimize, special, stats

import lifelib as L
from lifelib import data

FANS = data.example("generator_fans")
DROP = stats.chi2.ppf(0.95, 1) / 2


def test_a_shape_that_vanishes_as_the_count_grows():
    """The greatest of λ gamma lives has the limit F = exp(-c E₁(x/scale)), with c = λ × shape."""
    times = L.Lognormal(1.2, 5).rvs(60, random_state=1)

    def limit_loglik(scale):  # at the best c
        z = times / scale
        c = times.size / special.exp1(z).sum()
        return np.sum(np.log(c / times) - z - c * special.exp1(z))

    result = L.fit(times, L.Maximum, L.Gamma, L.TruncatedPoisson)
    best = optimize.minimize_scalar(lambda scale: -limit_loglik(scale), bounds=(1, 100))
    assert result.loglik == pytest.approx(-best.fun, abs=1e-4)
    assert result.open_ends() == {
        "shape": (True, False),
        "scale": (False, False),
        "lam": (False, True),
    }
    drop = result.loglik - limit_loglik(result.confint()["scale"][1])
    assert drop == pytest.approx(DROP, abs=0.005)


@pytest.mark.parametrize("unit", [1, 1 + 2e-13])  # each rounds in its own way
def test_a_vanishing_shape_is_printed_as_0(unit):
    result = L.fit(FANS.times * unit, "Maximum(InverseLomax, Geometric)", censored=FANS.censored)
    assert result.estimates()[0] == "shape → ∞ (0 to no limit)"


def test_a_start_beyond_floating_point_is_refused():
    with pytest.raises(ValueError, match="beyond floating point"):
        L.fit(FANS, L.Gamma, start={"shape": 1e-9, "scale": 1})


def test_a_geometric_count_has_no_limit_if_the_limit_law_fits():
    """As p and the gamma's shape vanish, F tends to 1/(1 + c E₁(x/scale)), with c = shape/p."""
    times = L.Weibull(2.5, 100).rvs(15, random_state=0)

    def loss(logs):
        c, z = np.exp(logs[0]), times / np.exp(logs[1])
        return -np.sum(np.log(c / times) - z - 2 * np.log1p(c * special.exp1(z)))

    result = L.fit(times, L.Maximum, L.Gamma, L.Geometric)
    assert -optimize.minimize(loss, [3, 3]).fun > result.loglik - DROP
    assert result.open_ends()["p"][0] and result.open_ends()["shape"][0]


def test_a_poisson_count_has_no_limit_if_the_plain_law_fits():
    """As λ grows and the shape vanishes, the greatest inverse Lomax life is inverse Lomax again."""
    result = L.fit(FANS, L.Maximum, L.InverseLomax, L.TruncatedPoisson)
    assert L.fit(FANS, L.InverseLomax).loglik > result.loglik - DROP
    assert result.open_ends()["lam"] == (True, True)


def test_a_true_limit_stays_though_the_count_is_at_an_edge():
    floods, model = data.example("nidd_floods"), "Minimum(Lomax, Geometric)"
    result = L.fit(floods, model)
    held = L.fit(floods, model, fixed={"scale": result.confint()["scale"][0]})
    assert result.loglik - held.loglik == pytest.approx(DROP, abs=0.005)
    assert result.open_ends()["scale"] == (False, True)


def test_a_level_ridge_is_followed_to_its_edge():
    """As shape and p vanish, the least of the Lomax lives has S = 1/(1 + k log(1 + t/scale))."""
    failures = L.Weibull(2, 200).ppf(np.arange(0.5, 300) / 300)
    times = np.r_[failures, np.full(3000, 1000)]

    def loss(logs):
        k, scale = np.exp(logs)
        log_S = -np.log1p(k * np.log1p(times / scale))
        return -np.sum(np.log(k / (scale + times[:300])) + log_S[:300]) - log_S.sum()

    result = L.fit(times, "Minimum(Lomax, Geometric)", censored=times > 999)
    assert result.status == "runaway" and not any(result.stderr.values())
    assert result.loglik == pytest.approx(-optimize.minimize(loss, [-3, 4]).fun, abs=1e-6)
    assert "the boundary shape → 0" in result.message
