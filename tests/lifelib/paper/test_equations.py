"""The formula on the page is the one that is tested."""

import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

from lifelib.paper import Fault, Paper, holds, together
from lifelib_tools.pipeline.bare_tex import bare
from lifelib_tools.pipeline.errata import errata
from lifelib_tools.pipeline.expectations import differences, expectations_from

FAULT = Fault("An effect.", title="A title")


@pytest.fixture
def page(monkeypatch):
    shown = []
    monkeypatch.setattr("lifelib.paper._display.display", lambda item: shown.append(item.data))
    return shown


def new_paper():
    ranges = {"x": (0.1, 0.7), "a": (1.5, 3), "b": (1.5, 3), "n": (2, 5), "k": (1, "n")}
    return Paper("p", 1, ranges, example={"x": 0.5, "a": 2}, tex={"P": "P(N = #1)"})


@pytest.fixture
def paper(page):
    return new_paper()


def results(paper, folder, monkeypatch):
    monkeypatch.setenv("LIFELIB_OUT", str(folder))
    paper.finish()
    return json.loads((folder / "results/p.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "text, tex",
    [
        ("x + 1 - a", "x + 1 - a"),
        ("1 - (x - a)", "1 - (x - a)"),
        ("1/a * (1/b)", r"\frac{1}{a} \cdot \frac{1}{b}"),
        ("a * 2", r"a \cdot 2"),
        ("a * -b", r"a\,(-b)"),
        ("-a/b", r"-\frac{a}{b}"),
        ("(-1)^k", "{(-1)}^k"),
        ("-x^a", "-x^a"),
        ("(x^a)^b", "{(x^a)}^b"),
        ("exp(x)^a", "{(e^{x})}^a"),
        ("x^(1/(a*b))", "x^{1/(a b)}"),
        ("x^(1/a*b)", "x^{(1/a) b}"),
        ("ln(x) * a", r"(\ln x)\,a"),
        ("ln(x^a)", r"\ln (x^a)"),
        ("factorial(k - 1)", "(k - 1)!"),
        ("Sum(k + 1, (k, 1, oo)) * a", r"\left(\sum_{k=1}^{\infty} (k + 1)\right)\,a"),
        ("log(x)^2", r"{(\log x)}^2"),
        ("exp(-exp(-x))", r"\exp(-e^{-x})"),
        ("0 < x >= a > e", r"0 < x \ge a > e"),
        ("floor(x) * abs(a)", r"\left\lfloor x\right\rfloor\,\left\lvert a\right\rvert"),
        ("gamma(gamma) + pi", r"\Gamma(\gamma) + \pi"),
        ("beta(x + 1, a)", r"\operatorname{B}\left(x + 1, a\right)"),
        ("factorial2(n + 1)", r"\left(n + 1\right)!!"),
        ("hyper((1, a), (b,), x)", "{}_{2}F_{1}(1, a; b; x)"),
        ("[1 − x] × +a  # a remark; it's ignored", r"(1 - x)\,a"),
        ("E[X^2] + E(Z|X)", r"E\left[X^2\right] + E(Z \mid X)"),
        ("Limit(a, x, 0)", r"\lim_{x \to 0^+} a"),
        ("Limit(a, x, 1)", r"\lim_{x \to 1^-} a"),
        ("Limit(a, x, 1/2)", r"\lim_{x \to 1/2} a"),
        ("Limit(a, x, oo)", r"\lim_{x \to \infty} a"),
        ("diff(a, x, k)", r"\frac{d^k}{dx^k} a"),
        ("diff(a, x, b)", r"\frac{d}{db} \frac{d}{dx} a"),
        ("2.5e-7 * x", r"2.5 \cdot 10^{-7}\,x"),
        ("P(k) <= F_V(lam)", r"P(N = k) \le F_{V}(\lambda)"),
    ],
)
def test_terms_keep_their_order_and_their_brackets(paper, text, tex):
    assert paper.tex(text) == f"${tex}$"


texts = st.recursive(
    st.sampled_from(["x", "a", "2"]),
    lambda inner: (
        st.builds("({}){}({})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("{}({})".format, st.sampled_from(["-", "ln", "exp"]), inner)
    ),
    max_leaves=3,
)


@settings(max_examples=10, derandomize=True, deadline=None)
@given(st.lists(texts, min_size=60, max_size=60))
def test_two_formulas_that_look_alike_mean_the_same(many):
    paper, seen = new_paper(), {}
    for text in many:
        meaning = paper.read(text).expression
        other = seen.setdefault(paper.tex(text), meaning)
        assert meaning == other or meaning.equals(other), text


def test_an_edit_shows_the_new_formula_with_its_new_verdict(paper, page):
    paper.equation("1", "A series", "Sum(x^k, (k, 0, oo)) = 1/(1 + x)")
    assert r"\frac{1}{1 + x} \tag*{(1) ✗}" in page[-1]
    assert "at $x = 0.5$ it gives 0.6667 where it should give 2" in page[-1]
    with pytest.raises(AssertionError, match="eq-1 fails"):
        paper.finish()
    paper.equation("1", "A series", "Sum(x^k, (k, 0, oo)) = 1/(1 - x)")
    assert r"\frac{1}{1 - x} \tag*{(1) ✓}" in page[-1]
    paper.finish()


@pytest.mark.parametrize(
    "text, passes",
    [
        ("(1 + x)^2 = 1 + 2*x + x^2 = 1 + x*(2 + x)", True),
        ("(1 + x)^2 = 1 + x + x^2 = 1 + x*(2 + x)", False),  # only the middle is wrong
        ("x = x; a = b", False),
        ("diff(x^a, x, 2) = a*(a - 1)*x^(a - 2)", True),
        ("Integral(t^a, (t, 0, x)) = x^(a + 1)/(a + 1)", True),
        ("Integral(t^a, (t, 0, x)) = 1.000001 * x^(a + 1)/(a + 1)", False),
        ("Product(i, (i, 1, n)) = factorial(n)", True),
        ("Sum(binomial(n, j), (j, 0, oo)) = 2^n", True),
        ("Limit((1 + x/n)^n, n, oo) = exp(x)", True),
        ("Limit((1 - exp(-a*x))/x, x, 0) = 1", False),
        ("ln(1 + x) <= x", True),
        ("x <= ln(1 + x)", False),
        ("exp(ln(x) + a) - x*exp(a) = 0", True),
        ("x/10^9 = 0", False),
        ("x/(a - a) = 1", False),
        ("T(k) = k*(k + 1)*(k + 2)/6", True),  # the two sums' indices share a name
        ("slope(2*x) = 12*x^2", True),
        ("dG(0) = 1/2", True),  # SymPy's own derivative divides by 0
        ("Limit(partial(q^2, x), x, 0) = -2", True),  # x moves in the definition of q
        ("U <= U^2 <= 1", False),  # with U on both sides it is no acceptance test
    ],
)
def test_each_member_is_tested_against_the_one_before(paper, text, passes):
    paper.let("q = 1 - x; U = x; dG(s) = diff(Sum(s^j/2^j, (j, 1, oo)), s)")
    paper.let("S(m) = Sum(k, (k, 1, m)); T(m) = Sum(S(k), (k, 1, m)); slope(x) = diff(x^3, x)")
    assert paper.read(text).outcome.passed == passes


def test_an_equation_must_hold_in_every_case(paper, page):
    paper.equation("1", "", "f(2*x) = 2*f(x)", given=["f(x) = a*x", "f(x) = x^2"])
    assert "fails its test" in page[-1]


def test_a_pmf_is_tested_against_its_law_and_then_defines_its_name(paper, page):
    def law(k, n, x):
        return stats.binom.pmf(k, n, x)

    paper.equation("1", "", "P(k) = binomial(n, k) * (1 - x)^k * x^(n - k)", against=law)
    assert "fails its test" in page[-1]  # though it sums to 1
    paper.equation("1", "", "P(k) = binomial(n, k) * x^k * (1 - x)^(n - k)", against=law)
    paper.derive("Sum(k * P(k), (k, 0, n)) = n*x")
    paper.finish()


@pytest.mark.parametrize("left", ["sigma^2", "E[X]", "E(Z|X)"])
def test_a_left_side_that_is_no_name_is_tested_against_its_truth(paper, page, left):
    for right, mark in [("x^2/2", "✓"), ("x^2", "✗")]:
        paper.equation("1", "", f"{left} = {right}", against="Integral(t, (t, 0, x))")
        assert f"(1) {mark}" in page[-1]


def test_a_false_step_of_ours_stops_the_notebook(paper):
    with pytest.raises(AssertionError, match="this step fails"):
        paper.derive("(1 + x)^2 = 1 + x^2")


@pytest.mark.parametrize(
    "text, message",
    [
        ("x = (1", "a bracket is never closed"),
        ("x = y", "y has no meaning"),
        ("x = x.real", "hold"),
        ("U <= x", "asserts nothing"),
        ("x = x; x^2", "asserts nothing"),
        ("2x = x + x", "write 2*x for 2x"),
        ("a x = 1", "write a*x for a x"),
        ("2(1 - x) = 1", "write * between factors"),
        ("x(1 - x) = 1", "write x*(…)"),
        ("exp(-lambda*x) = 1", "write lam for lambda"),
        ("F'(x) = 1", "write diff(F(x), x) for F'(x)"),
        ("n! = 1", "write factorial(n)"),
        ("x ≈ 1", "≈ is not in the notation"),
        ("(n - 1)! = 1", "write factorial(n - 1)"),
        ("x² = 1", "write a power with ^"),
        ("exp^x = 1", "write brackets"),
        ("ln x = 1", "write brackets"),
        ("exp[x] = 1", "round brackets after exp"),
        ("d/dx exp(x) = 1", "diff(f(x), x)"),
        (r"\frac{1}{x} = 1", "write (a)/(b)"),
        ("sum(j, (j, 1, n)) = 1", "did you mean Sum?"),
        ("Sum(x^j, (j, 1, inf)) = 1", "did you mean oo?"),
        ("ax = 1", "write a*x"),
        ("q(1 - x) = 1", "write q*(…)"),
        ("1 + x + ... = 1", "write a series as Sum"),
        ("Sum(j, j=1, n) = 1", "without names"),
        ("P(N = k) = 1", "write a probability as a function"),
        ("E(Z|X) + E(Z|Y) = 1", "as a Sum or an Integral"),
        ("|x| = x", "write abs(x)"),
        ("Piecewise((x, x < 1), (1, True)) = x", "cases are not understood"),
        ("x = x\na = a", "put ; between two equations"),
        ("x = x since x is small", "put # before a remark"),
        ("x = 0,5", "write 0.5"),
        ("x =", "both its sides"),
        ("diff(x, x, 1/2) = 1", "order of a derivative"),
        ("factorial(10^9) = 1", "too many digits"),
        ("(2*x)^(10^9) = 1", "too many digits"),
        ("(" * 30 + "x" + ")" * 30 + " = x", "nested more than"),
        pytest.param("+".join("x" * 3000) + " = x", "too long", id="3000 terms"),
        ("Sum(j, j, 1, n) = 1", "Sum(term, (k, 1, oo))"),
        ("exp(x, a) = 1", "arguments of exp"),
        ("Sum(q, (x, 1, 3)) = 3*q", "make x an argument"),
        ("u = 1", "u is defined in terms of itself"),
        ("(1 + 1/10^9)^(10^9) = 3", "too many digits"),
    ],
)
def test_a_bad_formula_is_named(paper, text, message):
    paper.let("q = 1 - x; u = v; v = 2*u")
    with pytest.raises(ValueError, match=re.escape(message)) as error:
        paper.equation("7", "", text)
    [line] = error.value._render_traceback_()  # all that a notebook shows
    assert line.startswith("Equation 7: ") and "\n" not in line


def test_a_condition_is_shown_but_only_what_follows_it_is_asserted(paper, page):
    paper.derive("a < x^2 = x*x", condition=True)
    assert "a < " in page[-1] and "✓" in page[-1]
    for text in ["a < x^2 = x", "a < x^2 = x*x; a < x"]:
        paper.equation("1", "", text, condition=True)
        assert "fails its test" in page[-1]
    with pytest.raises(AssertionError, match="this step fails"):
        paper.derive("a < x^2 = x*x")
    with pytest.raises(ValueError, match="asserts nothing"):
        paper.derive("a < x", condition=True)


def test_a_step_that_asserts_nothing_gets_no_tick(paper):
    with pytest.raises(ValueError, match="asserts nothing"):
        paper.derive("x^2 - x")
    with pytest.raises(ValueError, match="asserts nothing"):
        paper.claim("a", "A", "", together())


@pytest.mark.parametrize("bounds", [(3, 1), (0, np.inf), (1, "m")])
def test_a_bad_range_is_named(bounds):
    with pytest.raises(ValueError, match="the range of x"):
        Paper("p", 1, {"x": bounds})


def test_an_equation_cannot_define_its_own_truth(paper, page):
    paper.let("S(x) = 1 - F(x)")
    with pytest.raises(ValueError, match="cannot rest on F"):
        paper.equation("1", "", "F(x) = 17*x", against="1 - S(x)")
    paper.equation("1", "", "F(x) = 17*x", against=lambda x: x)
    with pytest.raises(AssertionError, match="F has no meaning, because eq-1 fails"):
        paper.derive("F(x) = 17*x")
    paper.let("F(x) = x")
    for _ in range(2):  # as when a reader runs the cell again
        paper.equation("1", "", "F(x) = 17*x", against="1 - S(x)")
        assert "fails its test" in page[-1]
    paper.equation("1", "", "F(x) <= 17*x", against="1 - S(x)")
    paper.derive("F(x) = x")
    paper.finish()


@pytest.mark.parametrize(
    "text", ["x = mend(Sum(sin(j), (j, 1, oo)), x)", "x = mend(2*x, Limit(sin(1/s), s, 0))"]
)
def test_an_undecided_form_is_no_erratum(paper, page, text):
    paper.equation("1", "", text, fault=FAULT)
    assert "(1) ?" in page[-1] and not re.search("✓|✗|Erratum", page[-1])
    with pytest.raises(AssertionError, match="eq-1 cannot be decided"):
        paper.finish()


@pytest.mark.parametrize(
    "text, law, mark",
    [
        ("f(x) = exp(-10^4*x)", lambda x: np.exp(-1e4 * x), "✓"),  # too small for a double
        ("f(x) = 2*x/10^30", lambda x: x / 1e30, "✗"),
        ("f(x) = x/10^12", lambda x: 1 - (1 - x / 1e12), "?"),
        ("f(x) = x", lambda x: np.nan, "?"),
    ],
)
def test_a_formula_is_not_blamed_for_the_rounding_of_a_law(paper, page, text, law, mark):
    paper.equation("1", "", text, against=law)
    assert f"(1) {mark}" in page[-1]


def test_mend_is_known_however_it_is_spaced_and_only_in_an_equation(paper, page):
    paper.equation("1", "", "diff(x^3, x) = mend (1, 3) * x^2", fault=FAULT)
    assert "Erratum" in page[-1]
    with pytest.raises(ValueError, match="mend belongs in the equation"):
        paper.equation("1", "", "x + x = c*x", given="c = mend(1, 2)")


def test_a_notebooks_own_names_win(page):
    paper = Paper("p", 1, {"e": (0.1, 0.9), "pi": (0.1, 0.9)})
    paper.let("beta(s) = 2*s", "floor(s) = s", show=True)
    assert page[-1] == "$$\\beta(s) = 2\\,s$$\n\n$$floor(s) = s$$"
    paper.derive("beta(e) = 2*floor(e) < 2; pi < 1")
    assert paper.tex("exp(e)") == r"$\exp(e)$"


@pytest.mark.parametrize(
    "text, function",
    [
        ("erf(x)", special.erf),
        ("diff(exp(2*x), x, ceil(a))", lambda x: 4 * np.exp(2 * x)),
        ("zeta(1 + x)", lambda x: special.zeta(1 + x)),
        ("polylog(2, x)", lambda x: special.spence(1 - x)),
        ("LambertW(x*exp(x))", lambda x: x),
    ],
)
def test_a_special_function_can_be_drawn(paper, text, function):
    x = np.array([0.2, 0.6])
    values = paper.read(text).of("x")(x)
    assert values.dtype == float and values == pytest.approx(function(x))


def test_results_count_the_proofs(paper, tmp_path, monkeypatch):
    paper.equation("1", "", "Sum(x^j, (j, 0, oo)) = mend(x, 1)/(1 - x) = 2/(2 - 2*x)", fault=FAULT)
    paper.derive("ln(1 + x) < x")
    paper.derive("ln(1 + x) < x; x + x = 2*x", given=["c = 1", "c = 2"])  # nothing new
    assert results(paper, tmp_path, monkeypatch)["comparisons"] == {"proved": 1, "sampled": 2}


def test_an_erratum_quotes_both_forms_whole(paper, page, tmp_path, monkeypatch):
    paper.equation("2", "A slope", "diff(x^a, x) = a * x^mend(a, a - 1)", fault=FAULT)
    shown, text = page[-1], errata([results(paper, tmp_path, monkeypatch)], {})
    for marked in [r"{indianred}\overbrace{a}^{✗}", r"{seagreen}\overbrace{a - 1}^{✓}"]:
        form = r"a\,x^{{\color" + marked + "}}"
        assert form in shown and bare(form) in " ".join(map(bare, text.splitlines()))
    assert "at $x = 0.5$, $a = 2$ it gives 0.5 where it should give 1" in shown
    assert paper.printed("2").of("x")(3) == 18 and paper.corrected("2").of("x")(3) == 6


def test_the_test_decides_between_the_two_forms(paper, page):
    paper.equation("1", "", "x + x = mend(2, 3) * x", fault=FAULT)
    assert "Erratum" not in page[-1] and r"2\,x \tag*{(1) ✓}" in page[-1]
    paper.equation("1", "", "x + x = mend(4, 3) * x", fault=FAULT)
    assert "fails its test" in page[-1]


def a_half(x):
    return x / 2


def a_third(x):
    return x / 3


def twice(x):
    return 2 * x


def doubles(function):
    return holds("it doubles", function(1) == 2)


WORDS = Fault("An effect.", "this", "that")


@pytest.mark.parametrize(
    "write, before, after",
    [
        (lambda p, c: p.equation("1", "", f"x + x = mend({c}, 2)*x", fault=FAULT), 3, 4),
        (lambda p, f: p.claim("a", "", "", doubles, f, twice, WORDS), a_half, a_third),
        (lambda p, v: p.claim("t", "", "", holds("so", True), {"mean": v}), 1.01, 1.02),
        (lambda p, c: p.formula("f", "", 2, c * p.read("x").expression, 2, WORDS), 3, 4),
    ],
)
def test_another_wrong_form_does_not_pass_for_the_printed_one(
    write, before, after, page, tmp_path, monkeypatch
):
    runs = []
    for value in (before, after):
        write(paper := new_paper(), value)
        runs.append(results(paper, tmp_path, monkeypatch))
    expected = json.loads(expectations_from(runs[0]))
    assert not list(differences(expected, runs[0], tmp_path / "figures"))
    [problem] = differences(expected, runs[1], tmp_path / "figures")
    assert "expected the printed form" in problem
    del expected["claims"][0]["pin"]  # as stored before there were pins
    assert not list(differences(expected, runs[1], tmp_path / "figures"))


def test_faults_are_grouped_and_blamed_by_their_evidence(paper, tmp_path, monkeypatch):
    faults = [
        Fault("e", harmless=True, damage="a gap"),
        Fault("e", carried="(3) has it"),
        Fault("e", inherits="eq-2"),
        Fault("e", inherits="eq-3"),
        Fault("e"),
    ]
    for number, fault in enumerate(faults, 1):
        paper.equation(str(number), "s", "x = mend(a, x)", fault=fault)
    found = results(paper, tmp_path, monkeypatch)
    blames = [claim["blame"] for claim in found["claims"]]
    assert blames == ["our copy", "the paper", "the paper", "the paper", "cannot tell"]
    text = errata([found], {})
    assert "5 items" in text and "3 faults, of which 2 change a result" in text
    places = ["#### (2)", "**Inherited by (3)", "**Inherited by (4)", "#### (5)", "#### (1)"]
    assert np.all(np.diff([text.index(place) for place in places]) > 0)


def test_an_erratum_quotes_the_lines_that_differ(paper, page):
    paper.claim("a", "A", "s", doubles, a_half, twice, FAULT)
    assert "*Printed:* `return x / 2`" in page[-1] and "*Corrected:* `return 2 * x`" in page[-1]
