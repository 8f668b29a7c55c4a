"""x[i] is the i-th of several independent values from the range of x."""

import re

import pytest

from lifelib.paper import Paper

RANGES = {
    "mu": (0.5, 2.0),
    "x": (0.1, 3.0),
    "t": (0.1, 3.0),
    "u": ("mu", 4.0),
    "y": (-2.0, 2.0),
    "y_i": (0.1, 3.0),
    "lam": (0.3, 2.0),
    "n": (2, 6),
    "z": (1, "n"),
    "d": {0, 1},
}
GIVEN = """S(x) = exp(-lam*x); f(x) = -diff(S(x), x); mean(x) = Sum(x[i], (i, 1, n))/n;
    L = Product(f(t[i])^d[i] * S(t[i])^(1 - d[i]), (i, 1, n)); r = Sum(d[i], (i, 1, n));
    term(k) = x[k]^2; fixed(k) = y_i; own(i) = y_i"""


def outcome(text):
    return Paper("p", 1, RANGES).read(text, GIVEN).outcome


@pytest.mark.parametrize(
    "text",
    [
        "Sum((x[i] - mean(x))^2, (i, 1, n)) = Sum(x[i]^2, (i, 1, n)) - n*mean(x)^2",
        "Sum(x[i], (i, 1, n))^2/n <= Sum(term(j), (j, 1, n))",
        "Sum(x[i + 1] - x[i], (i, 1, n - 1)) = x[n] - x[1]",
        "Sum(Sum(x[i]*t[j], (j, 1, n)), (i, 1, n)) = n^2*mean(x)*mean(t)",
        "ln(L) = r*ln(lam) - lam*Sum(t[i], (i, 1, n))",
        "diff(ln(L), lam) = r/lam - n*mean(t)",
        "diff(x*x[1], x) = x[1]",
        "diff(mu*u[1], mu) = u[1]",
        "diff(abs(y[1] - mu), mu) = sign(mu - y[1])",
        "Integral(f(x), (x, 0, x[2])) = 1 - S(x[2])",
        "d[n]^2 = d[n]; d^2 = d",
        "mu < u[n] < 4; 1 <= z[3] <= n",
        "Sum(1, (k, 1, z[1])) = z[1]",
    ],
)
def test_what_holds_for_every_sample_is_ticked(text):
    assert outcome(text).passed, outcome(text).evidence


@pytest.mark.parametrize(
    "text",
    [
        "Sum(x[i]^2, (i, 1, n)) = Sum(x[i], (i, 1, n))^2/n",
        "mean(x) = (x[1] + x[n])/2",  # true of evenly spaced values
        "mean(x) = mean(t)",
        "x[1] = x",
        "x[1] <= x[2]",
        "Sum(x[i], (i, 0, n - 1)) = Sum(x[i], (i, 1, n))",
        "ln(L) = n*ln(lam) - lam*Sum(t[i], (i, 1, n))",
        "ln(L) = r*ln(lam) - lam*Sum(d[i]*t[i], (i, 1, n))",
        "d[1] = d[2]",
        "z[1] < n",
        "sqrt(y[1]^2) = y[1]",
    ],
)
def test_what_fails_for_some_sample_is_crossed(text):
    found = outcome(text)
    assert not found.passed and not found.undecided, found.evidence


def test_a_counter_example_can_be_checked_by_hand():
    evidence = outcome("Sum(x[i], (i, 1, n)) = n*x[1]").evidence
    n, *sample, wrong, right = map(float, re.findall(r"(?<= )\d[\d.]*", evidence))
    assert len(sample) == n and "$x_{2} = " in evidence
    assert [wrong, right] == pytest.approx([n * sample[0], sum(sample)], rel=1e-3)


@pytest.mark.parametrize(
    "text, message",
    [
        ("Sum(x_i, (i, 1, n)) = n*x", "write x[i]"),
        ("Sum(y_i^2, (i, 1, n)) = Sum(y_i, (i, 1, n))^2/n", "write y[i]"),  # though it has a range
        ("Sum(fixed(i), (i, 1, n)) = n*y_i", "write y[i]"),
        ("Sum(own(k), (k, 1, n)) = n*y_i", "write y[i]"),
        ("Sum(x(i), (i, 1, n)) = 1", "x[…] for a sample"),
        ("Sum(xi, (i, 1, n)) = 1", "x[i]"),
        ("Sum(x_{i}, (i, 1, n)) = 1", "write x[i]"),
        ("x_1 = 1", "write x[1]"),
        ("w[1] = 1", "w needs a range"),
        ("mean(2*x) = 2*mean(x)", "x needs a range"),
        ("lam[1 - x] = 1", "write lam*(…)"),
    ],
)
def test_what_only_looks_like_a_sample_is_refused(text, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        outcome(text)


def test_an_index_is_set_as_a_subscript():
    tex = Paper("p", 1, RANGES).tex("x[i + 1]^2 + lam[1] + y_i[n]")
    assert tex == r"$x_{i + 1}^2 + \lambda_{1} + {y_{i}}_{n}$"
