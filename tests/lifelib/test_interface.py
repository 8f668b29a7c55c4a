"""Laws behave as frozen SciPy laws do, are values, and refuse bad parameters."""

import dataclasses
import pickle
import pkgutil
import re
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

import lifelib as L

EDGES = [-np.inf, -1, -0.0, 0, 0.5, 2, 3, np.inf, np.nan]
TWINS = [
    (L.Exponential(2), stats.expon(scale=0.5)),
    *((L.Weibull(shape, 2), stats.weibull_min(shape, scale=2)) for shape in (0.5, 1, 2)),
    (L.Lomax(3, 2), stats.lomax(3, scale=2)),
    (L.Lognormal(0.5, 2), stats.lognorm(0.5, scale=2)),
    *((L.Gamma(shape, 2), stats.gamma(shape, scale=2)) for shape in (0.5, 1, 2)),
    (L.LogLogistic(3, 2), stats.fisk(3, scale=2)),
    (L.Pareto(3, 2), stats.pareto(3, scale=2)),
    (L.InverseLomax(2, 3), stats.betaprime(2, 1, scale=3)),
    (L.Minimum(L.Pareto(1, 2), L.Fixed(3)), stats.pareto(3, scale=2)),
    (L.Maximum(stats.uniform(0, 2), L.Fixed(3)), stats.powerlaw(3, scale=2)),
    (L.Minimum(L.Exponential(1), L.Geometric(1)), stats.expon()),
]
COUNTS = [
    L.TruncatedPoisson(3),
    L.Geometric(0.3),
    L.TruncatedBinomial(5, 0.95),
    L.Logarithmic(0.95),
    L.TruncatedNegativeBinomial(2, 0.5),
    L.Pascal(2, 0.5),
    L.Zipf(2, 5),
    L.Fixed(2),
]


@pytest.mark.parametrize("ours, theirs", TWINS, ids=lambda law: str(law)[:40])
def test_edges_match_scipy(ours, theirs):
    for name in ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf", "ppf", "isf"):
        with np.errstate(all="ignore"):
            expected = getattr(theirs, name)(EDGES + [1])
        if "pdf" in name:  # SciPy's Weibull gives inf × 0 here
            expected[EDGES.index(np.inf)] = -np.inf if "log" in name else 0
        np.testing.assert_allclose(
            getattr(ours, name)(EDGES + [1]), expected, 1e-12, 1e-15, err_msg=name
        )
    assert ours.support() == theirs.support()


@pytest.mark.parametrize("system", [L.Minimum, L.Maximum])
@pytest.mark.parametrize("count", COUNTS, ids=str)
def test_only_nan_gives_nan(system, count):
    x = [-1, 0, 5e-324, 1e-300, 1, 1e300, 1.7e308, np.inf, np.nan]
    parts = [L.Weibull(0.5), L.Weibull(3, 0.1), L.Lindley(5), L.InverseLomax(0.5), L.Lomax(2)]
    for family in (L.Lognormal, L.Gamma, L.LogLogistic):
        parts += [family(0.5, 10), family(300, 0.1)]
    for part in parts:
        law = system(part, count)
        for name in ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf", "hazard"):
            assert np.isnan(getattr(law, name)(x)).tolist() == np.isnan(x).tolist(), (law, name)
        assert law.cdf([0, np.inf]).tolist() == [0, 1]
        assert law.sf([0, np.inf]).tolist() == [1, 0]


@pytest.mark.parametrize("shape, limit", [(0.25, np.inf), (0.5, 1), (0.75, 0)])
def test_density_at_zero_is_its_limit(shape, limit):
    law = L.Maximum(L.Weibull(shape), L.Fixed(2))  # F ≈ x**(2 shape)
    assert law.pdf(0) == pytest.approx(limit)
    assert law.hazard(0) == pytest.approx(limit)


def test_shapes():
    law = L.Minimum(L.Weibull(2), L.Geometric(0.5))
    x = np.linspace(0, 3, 60_000).reshape(3, -1).T
    assert isinstance(law.sf(1), float)
    assert law.sf([]).shape == (0,)
    np.testing.assert_array_equal(law.sf(x)[-1], [law.sf(value) for value in x[-1]])
    np.testing.assert_array_equal(law.cumulative_hazard(x), -law.logsf(x))


def test_scipy_tools_accept_a_compound():
    law = L.Maximum(L.Lindley(2), L.TruncatedBinomial(5, 0.67))
    x = law.rvs(2000, random_state=1)
    assert stats.kstest(x, law.cdf).pvalue > 1e-4
    assert stats.probplot(x, dist=law)[1][2] > 0.99


def test_laws_are_values():
    law = L.Minimum(L.Weibull(np.float64(1.7)), L.Zipf(2, 5.0))
    assert (
        repr(law)
        == "Minimum(lifetime=Weibull(shape=1.7, scale=1.0), count=Zipf(exponent=2.0, n=5))"
    )
    assert law == eval(repr(law), {name: getattr(L, name) for name in L.__all__})
    assert law != L.Maximum(law.lifetime, law.count)
    assert len({law, pickle.loads(pickle.dumps(law))}) == 1
    assert L.Minimum(stats.gamma(2), law.count) == L.Minimum(stats.gamma(2), law.count)
    with pytest.raises(dataclasses.FrozenInstanceError):
        law.lifetime.shape = 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        law.count = L.Fixed(1)


@pytest.mark.parametrize(
    "build, message",
    [
        (lambda: L.Weibull(-1), "shape must be a number in (0, inf), got -1"),
        (lambda: L.Lomax(1, np.inf), "scale must be a number in (0, inf), got inf"),
        (lambda: L.Lindley(np.nan), "rate must be a number in (0, inf), got nan"),
        (lambda: L.Exponential("2"), "rate must be a number in (0, inf), got '2'"),
        (lambda: L.Pareto([1, 2]), "shape must be a scalar"),
        (lambda: L.Geometric(0), "p must be a number in (0, 1], got 0"),
        (lambda: L.Logarithmic(1), "theta must be a number in (0, 1), got 1"),
        (lambda: L.Fixed(2.5), "n must be a whole number in [1, inf), got 2.5"),
        (lambda: L.Fixed(True), "got True"),
        (lambda: L.Minimum(L.Weibull, L.Fixed(1)), "lifetime must be a law with its parameters"),
        (lambda: L.Minimum(L.Weibull(1), 3), "count must be a law"),
        (lambda: L.Minimum(stats.norm(), L.Fixed(1)), "starts at -inf"),
        (lambda: L.Minimum(stats.gamma(-1), L.Fixed(1)), "invalid parameter"),
        (lambda: L.Minimum(stats.gamma([1, 2]), L.Fixed(1)), "scalar parameters"),
        (lambda: L.Minimum(stats.poisson(1), L.Fixed(1)), "continuous"),
        (lambda: L.Weibull(1).moment(-1), "order must be"),
        (lambda: L.Weibull(1).rvs(1e3), "size must be a whole number"),
        (lambda: L.Weibull(1).rvs(method="rejection"), "method must be one of"),
    ],
)
def test_bad_input_is_named(build, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        build()


FRESH_START = """
import sys
import lifelib

assert "numpy" not in sys.modules
assert lifelib.counts.Fixed is lifelib.Fixed
lifelib.Minimum(lifelib.Gamma(2), lifelib.TruncatedPoisson(3)).mean()
assert "scipy.stats" not in sys.modules

assert lifelib.fitting.fit is lifelib.fit
from lifelib import *
assert not {"matplotlib", "sympy", "pandas", "IPython", "lifelib.paper"} & set(sys.modules)
"""


def test_each_part_loads_only_when_it_is_used():
    subprocess.run([sys.executable, "-c", FRESH_START], check=True)


def test_every_public_module_is_an_attribute(monkeypatch):
    names = [module.name for module in pkgutil.iter_modules(L.__path__)]
    public = [name for name in names if not name.startswith("_")]
    assert "paper" in public
    for name in public:
        monkeypatch.delitem(vars(L), name, raising=False)  # as if nothing had imported it yet
        assert getattr(L, name).__name__ == f"lifelib.{name}"
        assert name in dir(L)
    with pytest.raises(AttributeError, match="no attribute 'fiting'"):
        _ = L.fiting
