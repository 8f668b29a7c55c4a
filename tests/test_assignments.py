"""The four assignments: what students get, and which answers earn the marks."""

import re
import shutil

import nbformat
import pytest
from conftest import ROOT

from lifelib.classroom._assignment import HIDDEN, SOLUTION, load_all, region
from lifelib.cli import main

ASSIGNMENTS = {assignment.name: assignment for assignment in load_all(ROOT)}


def failing(name, *replacements, extra=""):
    """The questions whose checks fail, when the model solution is changed in these ways."""
    assignment, names, failed = ASSIGNMENTS[name], {}, set()
    answers = [
        c
        for c in assignment.source.cells
        if c.cell_type == "code" and not c.metadata.nbgrader.grade
    ]
    code = "\n".join(cell.source for cell in answers)
    for old, new in replacements:
        assert old in code
        code = code.replace(old, new)
    exec(code + "\n" + extra, names)
    for cell in assignment.source.cells:
        if cell.cell_type == "code" and cell.metadata.nbgrader.grade:
            try:
                exec(cell.source, names)
            except AssertionError:
                failed.add(assignment.question(cell))
    return failed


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


OTHER_SAMPLERS = {
    "vaduva2013": "def draw_W(rng, size, a, theta, lam):\n    return [rng.pareto(a, 1 + m).max() / theta for m in rng.poisson(lam, size)]",
    "munteanu2016": "def draw_V(rng, size, alpha, Theta):\n    z = rng.poisson(Theta, 5 * size)\n    return 1 + rng.pareto(alpha * z[z % 2 == 1][:size])",
    "vaduva2017": "def draw_W(rng, size, n, theta):\n    return -np.log(1 - rng.random(size) ** (1 / n)) / theta / rng.gamma(1, 1, size)",
}


@pytest.mark.parametrize("name", OTHER_SAMPLERS)
def test_another_correct_sampler_passes(name):
    assert not failing(name, extra=OTHER_SAMPLERS[name])


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "notebooks/assignments", tmp_path / "notebooks/assignments")
    (tmp_path / "results/expected").mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_student_copies_hold_no_secret(checkout):
    assert main(["assignments"]) == 0
    for name, assignment in ASSIGNMENTS.items():
        copy = nbformat.read(checkout / f"build/assignments/{name}.ipynb", 4)
        text = "\n".join(cell.source for cell in copy.cells)
        secrets = "".join(
            region(cell.source, kind)
            for cell in assignment.source.cells
            for kind in (SOLUTION, HIDDEN)
        )
        lines = [line.strip() for line in secrets.splitlines() if len(line.strip()) > 15]
        assert len(lines) > 25 and not [line for line in lines if line in text]
        assert not any(cell.get("outputs") for cell in copy.cells)
        assert all(word in text for word in ("Aims", "Prerequisites", "two hours", "Rubric"))
        assert len(assignment.points) >= 5 and sum(assignment.points.values()) == 20


@pytest.mark.parametrize(
    "old, new",
    [
        ("BEGIN SOLUTION", "BEGIN SOLUTON"),
        (" HIDDEN TESTS", " HIDDEN TEST"),
        (" HIDDEN TESTS", " hidden tests"),
        (" HIDDEN TESTS", "-SECRET-CHECKS"),
        ("### END HIDDEN TESTS", ""),
        ('"solution": true', '"solution": false'),
        ("nbgrader=", "nbgrade="),
    ],
)
def test_a_misspelt_marker_stops_the_release(checkout, capsys, old, new):
    source = checkout / "notebooks/assignments/vaduva2017.py"
    assert old in source.read_text()
    source.write_text(source.read_text().replace(old, new))
    assert main(["assignments"]) == 2
    assert "vaduva2017.py, cell" in capsys.readouterr().err
    assert not (checkout / "build").exists()
