"""The four practice sheets: which answers earn the marks."""

import ast
import functools
import re
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from answers import FROM_THE_BOOK, RIGHT, TOLERANCES, WRONG
from conftest import ROOT
from course import ASSIGNMENTS
from scipy import stats

from benchmarks.slips import HARMLESS, SEEN, Solved
from lifelib.classroom._checks import _seem_independent

SHEETS = [name for name, assignment in ASSIGNMENTS.items() if not assignment.is_personal]


@functools.cache
def solved(name):
    return Solved(ASSIGNMENTS[name])


def outcome(name, question, answer):
    """How the checks end. The answer is code to run after the model's, or an edit to it."""
    if not isinstance(answer, str):
        assert answer[0] in solved(name).answers[question]
        answer = solved(name).answers[question].replace(*answer)
    return solved(name).outcome(question, answer)


@pytest.mark.parametrize("name", ASSIGNMENTS)
@pytest.mark.parametrize(
    "installed, fault",
    [
        (None, "not installed"),
        (SimpleNamespace(__version__="0.17.2"), "actuarial.*%pip uninstall -y lifelib"),
        (SimpleNamespace(__version__="0.1.0", Minimum=object), "version 0.1.0.*needs 0.4"),
    ],
)
def test_with_the_wrong_library_a_handout_says_what_to_type(name, installed, fault, monkeypatch):
    monkeypatch.setitem(sys.modules, "lifelib", installed)
    with pytest.raises(ImportError, match=f"{fault}.*%pip install --upgrade FILE.whl.*restart"):
        exec(ASSIGNMENTS[name].setup[0], {})


@pytest.mark.parametrize("name", SHEETS)
def test_answers_hard_coded_to_the_visible_checks_earn_nothing(name):
    names, seen = dict(solved(name).names), {}

    def parrot(function):  # repeats, in turn, what the model answered to the visible checks
        def answer(*arguments):
            said = seen.setdefault(function, [])
            said.append(function(*arguments) if learning else said.pop(0))
            return said[-1]

        return answer

    for question, ((_, visible), *hidden) in ASSIGNMENTS[name].checks.items():
        names |= {f: parrot(names[f]) for f in ASSIGNMENTS[name].functions[question]}
        learning = True
        exec(visible, names)
        learning = False
        exec(visible, names)
        with pytest.raises((AssertionError, ValueError)):
            exec("".join(code for _, code in hidden), names)


@pytest.mark.parametrize(
    "name, old, new, question",
    [
        ("vaduva2013", "np.log((1 - U) /", "np.log((1 - p) * (1 - U) /", "Q5"),  # its (3.3)
        (
            "vaduva2013",
            "(1 - S) * np.exp(-lam * S)",
            "S * np.exp(-lam * (1 - S))",
            "Q1",
        ),  # as its (2.7)
        (
            "vaduva2013",
            "return (1 + lam * S)",
            "return a * theta * (1 + lam * S)",
            "Q4",
        ),  # as (3.14″)
        ("munteanu2016", "expected), len(cuts))", "expected), len(cuts) - 4)", "Q3"),
        (
            "munteanu2016",
            "    z = np.arange(1, n + 1)\n",
            "    z = np.arange(1, n + 1)\n    terms = np.cumprod(np.r_[1, (z[:-1] - n - 1) * alpha * p] / (z * alpha - 1))\n"
            "    return n * p * alpha / (1 - (1 - p) ** n) * terms.sum()\n",
            "Q4",
        ),  # its (12)
        ("vaduva2017", "return np.inf", "return 2 / (theta * 3 * 4)", "Q4"),  # its (5)
        (
            "vaduva2017",
            "(size, n)).max(axis=1) / (theta * rng.exponential(1, size))",
            "(size, n)).__truediv__(theta * rng.exponential(1, (size, n))).max(axis=1)",
            "Q2",
        ),
        ("trandafir2018", "** U1)) + 1", "** U1) + 0.5)", "Q4"),  # its Kemp generator
    ],
)
def test_the_papers_faults_lose_the_marks(name, old, new, question):
    assert outcome(name, question, (old, new)) == SEEN


def cases(table):
    return [
        pytest.param(*key.split(), answer, id=f"{key} {n}")
        for key, answers in table.items()
        for n, answer in enumerate(answers)
    ]


@pytest.mark.parametrize("name, question, answer", cases(WRONG))
def test_a_plausible_wrong_answer_fails_the_check_that_the_student_sees(name, question, answer):
    assert outcome(name, question, answer) == SEEN


@pytest.mark.parametrize("name, question, answer", cases(RIGHT))
def test_an_unusual_right_answer_passes(name, question, answer):
    assert outcome(name, question, answer) == HARMLESS


@pytest.mark.parametrize("name, question, answer", cases(FROM_THE_BOOK))
def test_an_answer_made_of_the_books_own_code_passes(name, question, answer):
    borrowed, own = answer
    chapter = ast.parse((ROOT / f"notebooks/{name}.py").read_text(encoding="utf-8"))
    functions = {node.name: node for node in chapter.body if isinstance(node, ast.FunctionDef)}
    for function in functions.values():
        function.args.defaults = []  # they name the chapter's parameters
    code = [ast.unparse(functions[each]) for each in borrowed.split()]
    assert outcome(name, question, "\n".join([*code, own])) == HARMLESS


OVERWRITES = """
def {0}(*arguments, model={0}):
    found = np.array(model(*arguments))
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            argument[...] = np.nan
    return found
"""


@pytest.mark.parametrize("name", SHEETS)
def test_a_right_answer_may_overwrite_its_arguments(name):
    for question in ASSIGNMENTS[name].checks:
        answer = "".join(map(OVERWRITES.format, ASSIGNMENTS[name].functions[question]))
        assert outcome(name, question, answer) == HARMLESS, question


@pytest.mark.parametrize("name, question, function, stated", TOLERANCES)
def test_the_checks_allow_the_stated_tolerance_and_no_more(name, question, function, stated):
    for error, expected in (0.9, HARMLESS), (-0.9, HARMLESS), (1.2, SEEN):
        answer = (
            f"_f = {function}\n{function} = lambda *a: np.multiply(_f(*a), {1 + error * stated})"
        )
        assert outcome(name, question, answer) == expected
    prompts = [text for asked, text in ASSIGNMENTS[name].prompts if asked in (question, "setup")]
    assert re.search(rf"to\s+{100 * stated:g}%", " ".join(prompts))


def test_independent_draws_are_refused_no_more_often_than_stated():
    rng = np.random.default_rng(0)
    for draw in rng.random, lambda size: rng.poisson(0.2, size):
        refused = sum(not _seem_independent(draw(600), 0.05) for _ in range(600))
        assert 0 < refused <= stats.binom.ppf(0.999, 600, 0.05)
