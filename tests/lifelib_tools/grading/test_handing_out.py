"""What students get, and what stops an assignment from being handed out."""

import re
import shutil

import jupytext
import nbformat
import pytest
from conftest import ROOT
from course import ASSIGNMENTS, grades, lay, question
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from lifelib.classroom import personal_number
from lifelib.cli import main
from lifelib_tools.grading._assignment import HIDDEN, SOLUTION, grade_id, region

MANUAL = (ROOT / "docs/teaching.md").read_text(encoding="utf-8")
[EXAMPLE] = re.findall(r"(?s)```python\n(.*?)```", MANUAL)


@pytest.fixture
def hand_out(tmp_path, monkeypatch):
    def hand_out(source):
        lay(tmp_path, {"notebooks/assignments/week5.py": source.encode()})
        status = main(["assignments"])
        assert (tmp_path / "build").exists() == (status == 0)
        return status

    monkeypatch.chdir(tmp_path)
    return hand_out


def test_student_copies_hold_no_secret(tmp_path, monkeypatch):
    # The trial of all six takes half a minute of processor time, so .ci/run makes it instead.
    monkeypatch.setattr("lifelib_tools.grading._trial.faults", lambda *_: [])
    shutil.copytree(ROOT / "notebooks/assignments", tmp_path / "notebooks/assignments")
    monkeypatch.chdir(tmp_path)  # so that the checkout's own course key is left alone
    assert main(["assignments", "--out", str(tmp_path), "--key", "autumn"]) == 0
    for name, assignment in ASSIGNMENTS.items():
        copy = nbformat.read(tmp_path / f"{name}.ipynb", 4)
        text = "\n".join(cell.source for cell in copy.cells)
        secrets = "".join(
            region(cell.source, kind)
            for cell in assignment.source.cells
            for kind in (SOLUTION, HIDDEN)
        )
        lines = [line.strip() for line in secrets.splitlines() if len(line.strip()) > 15]
        given = "".join(cell.source for cell in assignment.source.cells if not grade_id(cell))
        lines = [line for line in lines if line not in given]  # a question may give a line away
        assert len(lines) > 25 and not [line for line in lines if line in text]
        assert not any(cell.get("outputs") for cell in copy.cells)
        phrases = "two hours", "Rubric", "pip install jupyterlab", "not run `pip install lifelib`"
        assert all(phrase in " ".join(text.split()) for phrase in phrases), name
        assert len(assignment.points) >= 5 and assignment.full_marks == 20
        if assignment.is_personal:
            assert 'student = ""' in text and 'course_key = "autumn"' in text
            assert max(assignment.points.values()) <= 3
        else:
            assert "Aims" in text and "Prerequisites" in text
            assert f"notebooks/{name}.ipynb" in text and (ROOT / f"notebooks/{name}.ipynb").exists()
            assert list(assignment.points) == [f"Q{n + 1}" for n in range(len(assignment.points))]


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
        ('"week5-setup",', '"week5-setup", "points": 5,'),  # marks that nothing would give
        ('"week5-Q2"', '"week5-Q1-answer"'),  # marks that would replace those of Q1
        ('"week5-Q2"', '"total"'),
    ],
)
def test_a_misspelt_marker_or_a_lost_mark_stops_the_release(hand_out, capsys, old, new):
    assert old in EXAMPLE
    assert hand_out(EXAMPLE.replace(old, new)) == 2
    assert "week5.py, cell" in capsys.readouterr().err


def test_the_manuals_assignment_gives_each_student_a_number(hand_out, tmp_path):
    assert hand_out(EXAMPLE) == 0
    text = (tmp_path / "build/assignments/week5.ipynb").read_text(encoding="utf-8")
    assert "mean_life(0.5)" in text and "n * rate" not in text and "multiply" not in text

    [key] = (tmp_path / ".course-keys").read_text(encoding="utf-8").split()
    n = personal_number("ann", "week5", key, 2, 500)
    other = next(s for s in "bcde" if personal_number(s, "week5", key, 2, 500) != n)
    for student in "ann", other:  # who copies Ann's answer
        work = text.replace('student = \\"\\"', f"student = {student!r}")
        work = work.replace('raise NotImplementedError()"', f'return 1 / ({n} * rate)"')
        lay(tmp_path, {f"in/{student}.ipynb": work.encode()})
    assert main(["grade", "in"]) == 0
    rows = grades(tmp_path / "grades/week5.csv")
    assert [(rows[s]["Q1"], rows[s]["flags"]) for s in ("ann", other)] == [("3", ""), ("0", "")]
    page = (tmp_path / "grades/week5-feedback/ann.html").read_text(encoding="utf-8")
    assert f"Your system has {n} components" in page


def test_each_question_that_would_mark_wrongly_is_named(hand_out, capsys):
    source = [
        question("Q1", hidden="# Case: a slip\nassert Q1(2) == 5, 'not five'"),
        question("Q2", visible="%%capture\nassert Q2(1) == 2"),
        question("Q3", visible="assert callable(Q3)", hidden=""),
        question("Q4", hidden="assert Q4(2) == 5", points=0),
        question("Q5"),
    ]
    assert hand_out("".join(source)) == 2
    said = dict(re.findall(r"week5.py, (Q\d): (.*)", capsys.readouterr().err))
    assert list(said) == ["Q1", "Q2", "Q3", "Q4"]
    assert "a slip" in said["Q1"] and "not five" in said["Q1"]
    assert "plain Python" in said["Q2"] and "blank handout earns" in said["Q3"]


def test_a_notebook_from_nbgrader_is_graded_with_its_task_left_to_mark(hand_out, tmp_path):
    def named(cell, name, **kinds):
        usual = dict.fromkeys(["grade", "solution", "locked"], False)
        cell.metadata.nbgrader = usual | kinds | {"grade_id": name, "schema_version": 3}
        return cell

    answer = "def twice(x):\n    ### BEGIN SOLUTION\n    return 2 * x\n    ### END SOLUTION"
    check = "assert twice(1) == 2\n### BEGIN HIDDEN TESTS\n### END HIDDEN TESTS"
    task = "Plot it.\n=== BEGIN MARK SCHEME ===\nAxes earn two.\n=== END MARK SCHEME ==="
    cells = [
        named(new_code_cell("%matplotlib inline\nimport math"), "imports", locked=True),
        named(new_code_cell(answer), "cell-93ab", solution=True),
        named(new_code_cell(check), "doubles", grade=True, points=1.5),
        named(new_markdown_cell(task), "plot", task=True, locked=True, points=5),
    ]
    assert hand_out(jupytext.writes(new_notebook(cells=cells), "py:percent")) == 0
    copy = nbformat.read(tmp_path / "build/assignments/week5.ipynb", 4)
    assert copy.cells[3].source == "Plot it."
    copy.cells[1].source = "def twice(x): return x + x"
    copy.cells.append(new_markdown_cell("A straight line."))
    lay(tmp_path, {"in/ann.ipynb": nbformat.writes(copy).encode()})
    assert main(["grade", "in"]) == 0
    row = grades(tmp_path / "grades/week5.csv")["ann"]
    assert [row[key] for key in ("doubles", "plot", "to_mark", "flags")] == ["1.5", "", "plot", ""]
    page = (tmp_path / "grades/week5-written-answers.html").read_text(encoding="utf-8")
    assert "Axes earn two." in page and "A straight line." in page
