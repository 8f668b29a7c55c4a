"""Ways to ask for a fit: a model's name, one class, and data that come as one object."""

import re
from itertools import product

import numpy as np
import pytest
from scipy import stats

import lifelib as L
from lifelib import counts, data, lifetimes
from lifelib.fitting import model_free
from lifelib.fitting._single.family import Family

TIMES = L.Weibull(1.7, 3).rvs(25, random_state=1)
WHOLE = {"TruncatedBinomial": "n", "Fixed": "n", "Zipf": "n"}
WHOLE |= {"Pascal": "k", "TruncatedNegativeBinomial": "k"}


def test_every_pairing_can_be_named():
    for system, lifetime, count in product(
        ["Minimum", "Maximum"], lifetimes.__all__, counts.__all__
    ):
        fixed = {WHOLE[count]: 4} if count in WHOLE else {}
        name = f"{system}({lifetime}, {count}{f'({WHOLE[count]}=4)' if fixed else ''})"
        family = Family.named(name)
        assert family == Family(*(getattr(L, word) for word in (system, lifetime, count)), fixed)
        assert family.name == name


def test_a_name_in_any_case_gives_the_fit_of_the_classes():
    name = "Maximum(Weibull(shape=1.5), Zipf(exponent=1e-07, n=3))"
    typed = " maximum ( WEIBULL(shape = 1.50),zipf(n=3, exponent=1e-7) )"
    fixed = {"shape": 1.5, "n": 3, "exponent": 1e-7}
    direct = L.fit(TIMES, L.Maximum, L.Weibull, L.Zipf, fixed=fixed)
    assert L.rank(TIMES, models=[typed, name]).fits == {name: direct}
    assert direct.name == name and L.fit(TIMES, name) == direct


@pytest.mark.parametrize(
    "name, message",
    [
        ("Weibul", "the lifetime must be one of Exponential, Gamma"),
        ("Minimum(Geometric, Weibull)", "the lifetime must be one of"),
        ("Series(Weibull, Geometric)", "the system must be one of Minimum, Maximum"),
        ("Minimum(Weibull)", "write it like"),
        ("Minimum(Minimum(Weibull, Geometric), Geometric)", "the lifetime must be one of"),
        ("Weibull, Gamma", "write it like"),
        ("", "write it like"),
        ("Minimum(Pareto, TruncatedBinomial)", "write TruncatedBinomial(n=…)"),
        ("Minimum(Weibull, Fixed(3))", "Fixed takes n=…"),
        ("Minimum(Weibull, Fixed(n=2.5))", "n must be a whole number"),
        ("Minimum(Weibull(p=0.5), Geometric)", "Weibull takes shape=… or scale=…"),
        ("Weibull(shape=1, shape=2)", "once each"),
        ("Weibull(shape=1+1)", "shape must be a number, got '1+1'"),
        ("Weibull(shape=nan)", "shape must be a number in"),
        ("Weibull(shape=abs(2))", "write it like"),
        (L.Weibull(2), "lifetime must be one of the classes"),
    ],
    ids=str,
)
def test_a_bad_name_is_refused_before_anything_is_fitted(name, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        L.rank(TIMES, models=["Gamma", name], progress=lambda *_: pytest.fail("it began to fit"))


def test_lists_of_no_one_or_only_compound_models():
    with pytest.raises(ValueError, match="models is empty"):
        L.rank(TIMES, models=[])
    alone = L.rank(TIMES, models="Weibull")
    assert (
        alone.fits == {"Weibull": L.fit(TIMES, L.Weibull)} == L.rank(TIMES, models=[L.Weibull]).fits
    )
    assert alone.life(0.1) == L.fit(TIMES, None, L.Weibull, None).life(0.1)
    assert alone.conclusion == "Weibull is the only model that was fitted."

    names = ["Minimum(Exponential, Fixed(n=3))", "Maximum(Exponential, Fixed(n=3))"]
    compounds = L.rank(TIMES, models=names)
    assert compounds.best_plain is None and compounds.preferred == names[1]
    assert "no plain law to judge it by" in compounds.conclusion


def test_scipys_censored_data():
    sample = stats.CensoredData(TIMES, left=[1, 2], right=[4, 5, 6], interval=[[1, 3], [2, np.inf]])
    shape, _, scale = stats.weibull_min.fit(sample, floc=0)
    assert L.fit(sample, L.Weibull).params == pytest.approx({"shape": shape, "scale": scale}, 1e-4)
    with pytest.raises(ValueError, match="CensoredData says all that is known"):
        L.fit(sample, L.Weibull, entry=np.zeros(len(sample)))


def test_failure_data_bring_their_bounds_and_entries():
    times, upper, entry = np.array([[2, 3, 4, 6], [2, 5, np.inf, 6], [0, 1, 1, 3]])
    sample = data.FailureData("a", times, np.isinf(upper), (), upper, entry)
    parts = {"times": times, "upper": upper, "entry": entry}
    result = L.fit(sample, L.Exponential)
    assert result == L.fit(**parts, lifetime=L.Exponential)
    assert model_free(sample).name == "Turnbull with late entry"
    tests = [
        L.goodness_of_fit(result, **given, resamples=3, random_state=1)
        for given in ({"times": sample}, parts)
    ]
    assert tests[0] == tests[1]
