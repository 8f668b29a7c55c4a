"""A typed derivation: which earn the marks, and what a student is told of the others."""

import pytest

from lifelib.classroom._systems import System
from lifelib.classroom.derivations import check_derivation

# N = 2 + M with P(M = m) = 0.3 × 0.7^m, in series, and S(x) = exp(-(x/2)^2.3).
GIVEN = System("geometric", 2, "Weibull", True, 2).given("2")
RANGES = {"x": (0.2, 2.0), "s": (0.1, 0.9), "z": (0.1, 0.9), "m": (0, 4)}
CLOSED = "0.3*s^2/(1 - 0.7*s)"


@pytest.fixture
def shown(monkeypatch):
    pages = []
    monkeypatch.setattr("lifelib.classroom.derivations.display", lambda it: pages.append(it.data))
    return pages


def check(steps, wanted="G(s)"):
    check_derivation(steps, wanted, GIVEN, RANGES)


@pytest.mark.parametrize(
    "steps",
    [
        f"G(s) = Sum(P(m)*s^(2 + m), (m, 0, oo))\n = 0.3*s^2*Sum((0.7*s)^m, (m, 0, oo))\n = {CLOSED}",
        f"G(s) = Sum(P(j - 2)*s^j, (j, 2, oo)) = {CLOSED}",
        f"G(s) = 0.3*s^2 + 0.7*s*G(s)  # the count has no memory\nG(s) = {CLOSED}",
        "p = 3/10; q = 1 - p\nG(s) = p*s^2/(1 - q*s)",
        "Sum(z^m, (m, 0, oo)) = 1/(1 - z)\nz = 0.7*s\nG(s) = 0.3*s^2/(1 - z)",
        f"u = G(s)\n = {CLOSED}\nG(s) = u",
        f"u = G(s)\nu = {CLOSED}\nG(s) = u",
        "G(s) =\n  0.3*s^2\n  /(1 -\n 0.7*s),",
        f"G_N(s) = Sum(P(m)*s^(2 + m), (m, 0, oo))\n= {CLOSED}",
    ],
)
def test_any_right_route_passes(steps, shown):
    check(steps)
    assert "✓" in shown[0] and "✗" not in shown[0]


def test_a_name_of_the_students_own_moves_with_x(shown):
    steps = """u = exp(-(x/2)^2.3)
    h_T(x) = -diff(log(0.3*u^2/(1 - 0.7*u)), x) = 1.15*(x/2)^1.3 * (2 + 0.7*u/(1 - 0.7*u))"""
    check(steps, "h_T(x)")
    assert shown[0].count("✓") == 2


def test_the_first_false_step_gets_the_cross_and_a_counterexample(shown):
    steps = (
        f"G(s) = Sum(P(m)*s^(2 + m), (m, 0, oo))\n= 0.3*s*Sum((0.7*s)^m, (m, 0, oo))\n= {CLOSED}"
    )
    with pytest.raises(AssertionError, match=r"^Step 2 does not follow: at s = 0\.\d+"):
        check(steps)
    assert "Step 1: ✓" in shown[0] and "Step 2: ✗" in shown[0] and "Step 3" not in shown[0]


@pytest.mark.parametrize(
    "steps, told",
    [
        (
            "G(s) = Sum(P(m)*s^(2 + m), (m, 0, oo))",
            "not yet a closed form: it still rests on P and Sum",
        ),
        ("G(s) = G(s)", "still rests on G"),
        ("u(s) = G(s)\nG(s) = u(s)", "still rests on G"),
        ("u = G(s)\nv = u\nG(s) = v", "still rests on G"),
        ("G(s) = 0.3*s^2*hyper([1], [], 0.7*s)", "still rests on hyper"),
        ("u = G(s)\nu = 2*u - u\nG(s) = u", "still rests on u"),
        ("u = G(s) = Sum(sin(m), (m, 0, oo)) = 1\nG(s) = u", "still rests on G"),
        ("G(s) = 0.3481*s", r"does not follow: [^I]*$"),
        ("G(s) = s\n= s", "Step 1 does not follow"),
        ("s = 1\nG(s) = 1", "Step 1 does not follow"),
        ("1 + 1 = 2", r"last line must be G\(s\)"),
        ("mine(s) = s^2", r"last line must be G\(s\)"),
        ("G(s) = 0.428571*s^2/(1/0.7 - s)", "If 0.428571 is rounded"),
        ("G(s) = 0.3s^2/(1 - 0.7*s)", r"^Step 1, .*write 0.3\*s for 0.3s$"),
        ("G(s) = 0.3*s^2 + 0.21*s^3 + ...", "write out the dots"),
        (f"G(s) = {CLOSED}\n{CLOSED}", "^Step 2, .*begin the line with ="),
        (f"= {CLOSED}", r"Begin the first line with G\(s\) ="),
        (f"G(s) <= {CLOSED}", "join the two sides"),
        ("G(s) = p*s^2/(1 - q*s)", "p has no meaning"),
        (3.0, "as text"),
    ],
)
def test_what_earns_nothing_is_told_why_in_one_line(steps, told, shown):
    with pytest.raises(AssertionError, match=told) as error:
        check(steps)
    assert error.value._render_traceback_() == [str(error.value)] and "\n" not in str(error.value)


@pytest.mark.parametrize("steps", ["", "\nG(s) = ...\n", "G(s) = # to do"])
def test_the_untouched_starter_is_no_answer(steps):
    with pytest.raises(NotImplementedError):
        check(steps)


def test_an_undecided_step_costs_nothing_but_cannot_carry_a_wrong_answer(shown):
    unsettled = "Sum(sin(m), (m, 0, oo))"
    check(f"G(s) = {unsettled} = {CLOSED}")
    assert "Step 1: ?" in shown[0]
    with pytest.raises(AssertionError, match="last line must be"):
        check(f"G(s) = {unsettled} = s^2")
