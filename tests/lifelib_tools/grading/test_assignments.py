"""The four assignments: which answers earn the marks."""

import re
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from answers import RIGHT, TOLERANCES, WRONG
from course import ASSIGNMENTS
from scipy import stats

from lifelib.classroom._checks import _seem_independent
from lifelib_tools.grading._assignment import HIDDEN, region


def model(name):
    cells = ASSIGNMENTS[name].source.cells
    return "\n".join(
        c.source for c in cells if c.cell_type == "code" and not c.metadata.nbgrader.grade
    )


def failing(name, *replacements, extra="", only=None):
    """The questions whose checks fail, when the model solution is changed in these ways."""
    code, names, failed = model(name), {}, set()
    for old, new in replacements:
        assert old in code
        code = code.replace(old, new)
    exec(code + "\n" + extra, names)
    for question, cases in ASSIGNMENTS[name].checks.items():
        try:
            with np.errstate(all="ignore"):
                for _, test in cases if only in (None, question) else ():
                    exec(test, names)
        except (AssertionError, ValueError):
            failed.add(question)
    return failed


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


@pytest.mark.parametrize("name", ASSIGNMENTS)
def test_answers_hard_coded_to_the_visible_checks_earn_nothing(name):
    assignment, names, seen = ASSIGNMENTS[name], {}, {}
    code = [
        c
        for c in zip(assignment.source.cells, assignment.released.cells, strict=True)
        if c[0].cell_type == "code"
    ]
    tests = [(whole, visible) for whole, visible in code if whole.metadata.nbgrader.grade]
    answers = "\n".join(whole.source for whole, _ in code if not whole.metadata.nbgrader.grade)
    exec(answers, names)

    def parrot(function):  # repeats, in turn, what the model answered to the visible checks
        def answer(*arguments):
            said = seen.setdefault(function, [])
            said.append(function(*arguments) if learning else said.pop(0))
            return said[-1]

        return answer

    names |= {f: parrot(names[f]) for f in re.findall(r"^def (\w+)", answers, re.M)}
    for whole, visible in tests:
        learning = True
        exec(visible.source, names)
        learning = False
        exec(visible.source, names)
        with pytest.raises((AssertionError, ValueError)):
            exec(region(whole.source, HIDDEN), names)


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
    assert failing(name, (old, new)) == {question}


def cases(table):
    return [
        pytest.param(*key.split(), answer, id=f"{key} {n}")
        for key, answers in table.items()
        for n, answer in enumerate(answers)
    ]


@pytest.mark.parametrize("name, question, change", cases(WRONG))
def test_a_plausible_wrong_answer_fails(name, question, change):
    changes, extra = ([], change) if isinstance(change, str) else ([change], "")
    assert failing(name, *changes, extra=extra, only=question) == {question}


@pytest.mark.parametrize("name, question, answer", cases(RIGHT))
def test_an_unusual_right_answer_passes(name, question, answer):
    assert not failing(name, extra=answer, only=question)


@pytest.mark.parametrize("name, question, function, stated", TOLERANCES)
def test_hidden_tests_allow_the_stated_tolerance_and_no_more(name, question, function, stated):
    for error, failed in (0.9, set()), (-0.9, set()), (1.2, {question}):
        extra = (
            f"_f = {function}\n{function} = lambda *a: np.multiply(_f(*a), {1 + error * stated})"
        )
        assert failing(name, extra=extra, only=question) == failed
    prompts = [text for asked, text in ASSIGNMENTS[name].prompts if asked in (question, "setup")]
    assert re.search(rf"to\s+{100 * stated:g}%", " ".join(prompts))


def test_independent_draws_are_refused_no_more_often_than_stated():
    rng = np.random.default_rng(0)
    for draw in rng.random, lambda size: rng.poisson(0.2, size):
        refused = sum(not _seem_independent(draw(600), 0.05) for _ in range(600))
        assert 0 < refused <= stats.binom.ppf(0.999, 600, 0.05)
