"""One awkward class, graded as an instructor would."""

import copy
import csv
import shutil
import unicodedata

import nbformat
import pytest
from conftest import ROOT

from lifelib.classroom._assignment import HIDDEN, load_all, region

ASSIGNMENTS = {assignment.name: assignment for assignment in load_all(ROOT)}
NAME = "vaduva2017"
AUTOMATIC = {"Q1": "3", "Q2": "3", "Q3": "3", "Q4": "4", "Q5": "4"}
FORMULA = "=SUM(1,2)<b>"


def hand_in(path, name=NAME, solved=True, **changes):
    """Save a student's copy. A change such as Q1_answer="…" replaces that cell; None deletes it."""
    assignment = ASSIGNMENTS[name]
    notebook = copy.deepcopy(assignment.released)
    for cell, model in zip(notebook.cells, assignment.source.cells, strict=True):
        if solved and cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = model.source
        change = changes.get(cell.id.removeprefix(f"{name}-").replace("-", "_"), "{}")
        cell.source = change and change.replace("{}", cell.source)
    notebook.cells = [cell for cell in notebook.cells if cell.source is not None]
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def grades(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


def marks(row):
    return {question: row[question] for question in AUTOMATIC}


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def graded(tmp_path_factory, lifelib):
    root = tmp_path_factory.mktemp("course")
    folder = root / "week 3"
    for name in ASSIGNMENTS:
        hand_in(folder / f"model_17_assignsubmission_file_/{name} (1).ipynb", name)
        hand_in(folder / f"blank/inner/{name}.ipynb", name, solved=False)
    hand_in(
        folder / unicodedata.normalize("NFD", "étudiant à part.ipynb"),
        Q1_answer="{}\nnp.log(0)\nimport warnings; warnings.warn('x')",
        Q2_answer="{}\n_f = draw_W\ndef draw_W(*a):\n    np.log(0)\n    return _f(*a)",
    )
    hand_in(
        folder / f"{FORMULA}.ipynb",
        Q1_answer="def cdf_W(x, n, theta): return np.array([0.1, 0.457143])",
        Q3_answer="def z_scores(*a): return [0, 0]",
        Q6="<script>",
    )
    hand_in(folder / "loop.ipynb", Q2_answer="def draw_W(*a):\n    while True: print('again')")
    hand_in(folder / "crash.ipynb", Q1_answer="import os; os._exit(1)", Q5_answer="{}\nexit()")
    hand_in(folder / "edited.ipynb", Q1_answer="check_close = print", Q1="pass", Q2=None)
    (folder / "corrupt.ipynb").write_text('{"cells": [')
    (folder / "essay").mkdir()
    (folder / "essay/answers.pdf").write_text("%PDF")
    (folder / "__MACOSX").mkdir()
    before = snapshot(folder)
    run = lifelib("grade", folder, "--out", root / "out", "--timeout", 10)
    assert run.returncode == 0, run.stderr
    assert snapshot(folder) == before
    return root / "out"


@pytest.mark.parametrize("name", ASSIGNMENTS)
def test_model_solutions_get_full_marks_and_a_blank_copy_none(graded, name):
    rows, (*automatic, written) = grades(graded / f"{name}.csv"), ASSIGNMENTS[name].points
    model, blank = rows["model_17"], rows["blank"]
    assert [float(model[q]) for q in automatic] == [ASSIGNMENTS[name].points[q] for q in automatic]
    assert (model["total"], model["to_mark"], model["flags"]) == ("17", written, "")
    assert (blank["total"], blank["to_mark"], blank["flags"]) == ("0", "", "")


@pytest.mark.parametrize(
    "student, changes, flag",
    [
        ("étudiant à part", {}, ""),
        (f"'{FORMULA}", {"Q1": "0", "Q3": "0"}, ""),
        ("loop", {"Q2": ""}, "Q2: ran past the time limit"),
        ("crash", {"Q1": "", "Q5": ""}, "Q1: the kernel died; Q5: the kernel died"),
        (
            "edited",
            {"Q1": "0"},
            "Q1: locked cell edited, and restored; Q2: locked cell deleted, and restored",
        ),
        ("corrupt", dict.fromkeys(AUTOMATIC, ""), "corrupt.ipynb is corrupt, or not a notebook"),
        ("essay", dict.fromkeys(AUTOMATIC, ""), "no notebook in the folder"),
    ],
)
def test_trouble_is_flagged_and_stays_with_its_student(graded, student, changes, flag):
    rows = grades(graded / f"{NAME}.csv")
    assert len(rows) == 9
    assert (marks(rows[student]), rows[student]["flags"]) == (AUTOMATIC | changes, flag)


def test_feedback_gives_hints_but_no_hidden_test(graded):
    pages = "".join(path.read_text() for path in graded.glob(f"{NAME}-feedback/*.html"))
    assert "is binomial, with chance cdf(x)" in pages and "not with other parameters" in pages
    hidden = "".join(region(cell.source, HIDDEN) for cell in ASSIGNMENTS[NAME].source.cells)
    assert not [
        line for line in hidden.splitlines() if len(line.strip()) > 5 and line.strip() in pages
    ]
    assert "=SUM(1,2)&lt;b&gt;" in pages
    assert "&lt;script&gt;" in (graded / f"{NAME}-written-answers.html").read_text()


def test_regrading_keeps_marks_given_by_hand(graded, tmp_path, lifelib):
    book = shutil.copytree(graded, tmp_path / "out") / f"{NAME}.csv"
    rows = grades(book)
    rows["loop"] |= {"Q1": "1", "Q6": "2,5", "comment": "Très bien", "group": "B"}
    with book.open("w", encoding="cp1252", newline="") as file:  # as a European Excel saves it
        writer = csv.DictWriter(file, list(rows["loop"]), delimiter=";")
        writer.writeheader()
        writer.writerows(rows.values())
    hand_in(tmp_path / "late/loop.ipynb")
    assert lifelib("grade", tmp_path / "late", "--out", book.parent).returncode == 0
    after = grades(book)
    assert marks(after["loop"]) == AUTOMATIC | {"Q1": "1"}
    assert [after["loop"][key] for key in ("Q6", "total", "by_hand", "flags", "group")] == [
        "2.5",
        "17.5",
        "Q1 Q6",
        "",
        "B",
    ]
    assert "Très bien" in (book.parent / f"{NAME}-feedback/loop.html").read_text()
    assert {s: marks(row) for s, row in after.items() if s != "loop"} == {
        s: marks(row) for s, row in rows.items() if s != "loop"
    }

    book.write_text(spoilt := book.read_text().replace('"2.5"', '"25"'))
    run = lifelib("grade", tmp_path / "late", "--out", book.parent)
    assert run.returncode == 2 and "Q6: '25' is not a mark from 0 to 3" in run.stderr
    assert book.read_text() == spoilt
