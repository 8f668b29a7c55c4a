"""Each law's docstring names its parameters, and its formulas are the ones that it computes."""

import inspect
import re

import pytest
import sympy
from sympy.parsing import sympy_parser

import lifelib as L

LAWS = [getattr(L, name) for name in L.lifetimes.__all__ + L.counts.__all__]
VALUES = dict(shape=1.7, scale=2.3, rate=0.6, lam=1.9, p=0.3, theta=0.4, n=5, k=2, exponent=1.5)
LETTERS = dict(shape="α", scale="σ", rate="λθ", lam="λ", theta="θ", exponent="a")
POINT = dict(x=3.1, j=3, s=0.7)
METHODS = {
    "S(x)": ("sf", "x"),
    "F(x)": ("cdf", "x"),
    "f(x)": ("pdf", "x"),
    "P(N = j)": ("pmf", "j"),
    "G(s)": ("pgf", "s"),
}
NOTATION = {
    "e": sympy.E,
    "C": sympy.binomial,
    "Γ": sympy.gamma,
    "Φ": lambda z: sympy.erfc(-z / sympy.sqrt(2)) / 2,
}


def value_of(tex, letters):
    text = tex.replace("⋯", "3^{-a} + 4^{-a}")  # n is 5
    text = text.replace("{", "(").replace("}", ")").replace("^", "**")
    text = re.sub(r"(?<=\w)(?=\w)", " ", text).replace(r"\l o g", "log")  # a letter is a symbol
    text = re.sub(r"\b[^\W\d]\b", lambda m: f"({letters[m[0]]})" if m[0] in letters else m[0], text)
    rules = (*sympy_parser.standard_transformations, sympy_parser.implicit_multiplication)
    return float(sympy_parser.parse_expr(text, dict(NOTATION), rules))


@pytest.mark.parametrize("family", [*LAWS, L.Minimum, L.Maximum])
def test_the_parameters_are_listed_and_an_example_follows(family):
    listed, _ = inspect.getdoc(family).split("Parameters\n")[1].split("Examples\n")
    assert re.findall(r"^(\w+) : ", listed, re.M) == list(inspect.signature(family).parameters)


@pytest.mark.parametrize("family", LAWS)
def test_the_formulas_are_true_and_read_as_plain_text(family):
    given = {name: VALUES[name] for name in inspect.signature(family).parameters}
    letters = {letter: given[name] for name in given for letter in LETTERS.get(name, name)}
    formulas = re.findall(r"\.\. math:: (.*?\)) = (.*)", family.__doc__)
    assert formulas
    for left, right in formulas:
        assert set(re.findall(r"\\\w+", right)) <= {r"\log"}
        method, variable = METHODS[left]
        computed = getattr(family(**given), method)(POINT[variable])
        assert value_of(right, letters | POINT) == pytest.approx(computed, rel=1e-12)
