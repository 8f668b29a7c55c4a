"""One awkward class, whose notebooks are really run."""

import json
import unicodedata
from functools import partial

import pytest
from conftest import ROOT
from course import ASSIGNMENTS, NAME, grades, lay, notebook, question, zipped
from nbformat.v4 import new_code_cell, new_markdown_cell

from lifelib.cli import main
from lifelib_tools.grading._assignment import HIDDEN, Assignment, region

AUTOMATIC = {"Q1": "3", "Q2": "3", "Q3": "3", "Q4": "4", "Q5": "4", "Q6": ""}
FORMULA = "=SUM(1,2)"
CDF = "np.prod([j * theta * x / (1 + j * theta * x) for j in range(1, n + 1)], axis=0)"
INSTALLS = """%pip install --no-index probe-1-py3-none-any.whl
!pip install --no-index probe-1-py3-none-any.whl
import subprocess, sys
subprocess.check_call([sys.executable, "-m", "pip", "install", "--no-index", "probe-1-py3-none-any.whl"])
"""
WHEEL = {
    "probe.py": "",
    "probe-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: probe\nVersion: 1\n",
    "probe-1.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    "probe-1.dist-info/RECORD": "",
}


def to_text(cell):
    cell.cell_type = "markdown"
    del cell["outputs"], cell["execution_count"]


def without_names(content):
    """As an editor leaves it that keeps no metadata."""
    cells = [cell | {"id": "x", "metadata": {}} for cell in json.loads(content)["cells"]]
    return json.dumps({"cells": cells}).encode()


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def the_class():
    habits = notebook(
        old=True,
        Q1_answer=f"def f(x, n, theta): return {CDF}\ndef cdf_W(*a): return f(*a)\nnp.log(0)",
        after_Q2=new_code_cell(INSTALLS + "%matplotlib inline\nshown = _draws[:5]"),
        Q3_answer="from helper import z_scores\nassert len(shown) == 5",
        Q4_answer=None,
        Q2_answer="import sys\n{}\nif 'nbgrader' in sys.modules: draw_W = None",  # the checks need no grader
        Q5_answer="{}\nf = round = zip = float = stats = None\nimport warnings; warnings.warn('x')",
        after_Q6=new_code_cell(ASSIGNMENTS[NAME].source.cells[12].source),  # Q4's answer
    )
    helper = "import numpy as np\n" + ASSIGNMENTS[NAME].source.cells[9].source
    return {
        unicodedata.normalize("NFD", "étudiant à part.zip"): zipped(
            {
                "w/hw.ipynb": habits,
                "w/helper.py": helper,
                "w/probe-1-py3-none-any.whl": zipped(WHEEL),
            }
        ),
        f"{FORMULA}.ipynb": notebook(
            Q1_answer="seen = []\ndef cdf_W(x, n, theta):\n    seen.append(f'n={n}')\n    return {1: [0.404762, 0.922481], 3: [0.260719, 0.905978]}.get(n, [0.000279467, 0.35694])",
            Q2_answer="def draw_W(*a): raise ValueError('<b>' + ' '.join(seen))",
            Q3_answer="def z_scores(*a): return [0, 0, 0]",
            Q4_answer="def mean_cut_off_at(T, theta): return (2 * np.log1p(theta * T) - theta * T / (1 + theta * T)) / theta\ndef true_mean(theta): raise NotImplementedError()",
            Q5_answer="def estimate_theta(times, n):\n    assert n != 5, f'n={n}'\n    return {3: 0.672, 6: 2.402, 2: 40.22}[n]",
            Q6="YOUR ANSWER HERE",
        ),
        "elsewhere.ipynb": notebook(
            Q1_answer="name = input('Name?')\n%matplotlib widget\n{}",
            Q2_answer="import no_such_package as nsp\ndef draw_W(rng, size, n, theta): return nsp.draw()",
            Q3_answer=to_text,
            Q4_answer="def mean_cut_off_at(T, theta): return 1",
            Q5_answer="def estimate_theta(times, n): return np.removed_long_ago(times)",
            Q6="YOUR ANSWER HERE",
            after_Q6=new_markdown_cell("In a cell of my own."),
        ),
        "corrupt.ipynb": b'{"cells": [',
        "essay/answers.pdf": b"%PDF",
        "__MACOSX/._corrupt.ipynb": b"",
    }


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    root = tmp_path_factory.mktemp("course")
    before = snapshot(folder := lay(root / "week 3", the_class()))
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(ROOT)
        patch.setenv("PIP_TARGET", str(root / "installed"))  # where a working pip would write
        assert main(["grade", str(folder), "--out", str(root / "out")]) == 0
    assert snapshot(folder) == before
    return root / "out"


def feedback(graded, start):
    [page] = graded.glob(f"{NAME}-feedback/{start}*.html")
    return page.read_text(encoding="utf-8")


def test_the_class(graded):
    """One test for one costly run."""
    rows = grades(graded / f"{NAME}.csv")
    assert (rows["étudiant à part"]["total"], rows["étudiant à part"]["to_mark"]) == ("17", "Q6")
    assert not (graded.parent / "installed").exists()

    nothing = dict.fromkeys(AUTOMATIC, "")
    assert len(rows) == 5
    for student, changes, flags in [
        (f"'{FORMULA}", dict.fromkeys(AUTOMATIC, "0"), []),
        ("étudiant à part", {}, []),
        ("corrupt", nothing, ["corrupt.ipynb is corrupt, or not a notebook"]),
        ("essay", nothing, ["no notebook in the folder"]),
        (
            "elsewhere",
            {"Q2": "", "Q3": "", "Q4": "0", "Q5": ""},
            [
                "Q6: its cell is empty, but the answer may be in a cell that was added",
                "Q1: input() has nobody to answer it",
                "Q1: %matplotlib widget needs a screen",
                "Q2: the package or file no_such_package is missing",
                "Q3: the answer's cell was turned to text",
                "Q5: AttributeError: module 'numpy' has no attribute 'removed_long_ago'",
            ],
        ),
    ]:
        assert {q: rows[student][q] for q in AUTOMATIC} == AUTOMATIC | changes, student
        assert rows[student]["flags"] == "; ".join(flags)

    page = feedback(graded, "_SUM")
    assert "is binomial, with chance cdf(x)" in page and "not with other parameters" in page
    assert "not with another n" in page
    assert "true_mean still raises NotImplementedError" in page
    assert "ValueError: &lt;b&gt;n=1 n=3 n=6<" in page and "n=5" not in page  # the hidden n
    hidden = "".join(region(cell.source, HIDDEN) for cell in ASSIGNMENTS[NAME].source.cells)
    assert not [line for line in hidden.splitlines() if len(line) > 9 and line.strip() in page]
    answers = (graded / f"{NAME}-written-answers.html").read_text(encoding="utf-8")
    assert "<p>In a cell of my own.</p>" in answers


# The habits below do not depend on the questions, so they are tried on an assignment without SciPy.
QUESTIONS = ["Q1", "Q2", "Q3", "Q4", "Q5"]
SETUP = """# %% [markdown]
# # Doubling

# %% nbgrader={"grade_id": "setup", "grade": false, "solution": false, "locked": true, "schema_version": 3}
from operator import eq

"""
WRITTEN = """# %% [markdown] nbgrader={"grade_id": "Q6", "points": 1, "grade": true, "solution": true, "locked": false, "schema_version": 3}
# ### BEGIN SOLUTION
# Because.
# ### END SOLUTION
"""


@pytest.fixture
def quick(tmp_path, monkeypatch):
    """Makes a student's copy of that assignment."""
    monkeypatch.chdir(tmp_path)
    source = SETUP + "".join(question(q, "assert eq({}(1), 2)") for q in QUESTIONS) + WRITTEN
    lay(tmp_path, {"notebooks/assignments/quick.py": source.encode()})
    assignment = Assignment(tmp_path / "notebooks/assignments/quick.py")
    return partial(notebook, "quick", among={"quick": assignment})


def marks_and_flags(folder, work, *flags):
    """The marks as one string, with - for an empty one, and the list of flags."""
    lay(folder, {"in/ann/inner/hw.ipynb": work})
    assert main(["grade", "in", *flags]) == 0
    row = grades(folder / "grades/quick.csv")["ann"]
    marks = "".join(row[q] or "-" for q in [*QUESTIONS, "Q6"])
    return marks, row["flags"].split("; ") if row["flags"] else []


def test_a_blank_handout_is_all_zeros(quick, tmp_path):
    assert marks_and_flags(tmp_path, quick(solved=False)) == ("000000", [])
    page = (tmp_path / "grades/quick-feedback/ann.html").read_text(encoding="utf-8")
    assert page.count("No answer.") == 6


def test_edited_checks_are_restored(quick, tmp_path):
    work = quick(
        setup="{}\nimport math",
        Q1_answer="eq = lambda *a: True",
        Q1="pass",
        Q2=None,
        Q3_answer="def Q3(x): return 2 * x * math.cos(0)",
        Q4_answer="def Q4(x): return left_from_a_deleted_cell",
        Q4=lambda cell: cell.update(execution_count=9),
        Q5_answer="def q5(x): return 1",
    )
    assert marks_and_flags(tmp_path, work) == (
        "011---",
        [
            "setup: locked cell edited, and restored",
            "Q1: locked cell edited, and restored",
            "Q2: locked cell deleted, and restored",
            "Q4: its check ran in the saved notebook, but here gives NameError: name 'left_from_a_deleted_cell' is not defined",
            "Q5: Q5 is not defined, but q5 is",
        ],
    )


def test_an_unsteady_or_mislaid_answer_is_flagged(quick, tmp_path):
    work = quick(
        Q1_answer="two = 2\ndef Q1(x): return two * x",
        Q2_answer="factors = [2]\ndef Q2(x): return factors[0] * x",
        after_Q2=new_code_cell("two = factors[0] = 3"),
        text_9="{}\n```\ndef Q3(x): ...\n```",
        Q3_answer="",
    )
    assert marks_and_flags(tmp_path, work) == (
        "1--11-",
        [
            "Q2: its check passes in one run, and fails in another",
            "Q3: Q3 is defined in a text cell",
        ],
    )


def test_a_notebook_without_its_cells_names_is_graded(quick, tmp_path):
    work = quick(
        Q1_answer="%%time\nprint(not_yet_defined)\n{}",
        after_Q1=new_code_cell("%autosave 60\n%clear\n6 * 7"),
        Q2_answer="{}\nQ2 = Q2 if globals().get('_') == 42 else None",
    )
    assert marks_and_flags(tmp_path, without_names(work)) == (
        "11111-",
        [
            "the cells have lost their names, and our checks were added",
            "Q6: its cell is empty, but the answer may be in a cell that was added",
        ],
    )


def test_an_answer_above_its_untouched_cell_counts(quick, tmp_path):
    work = quick(
        solved=False,
        after_setup=new_code_cell("def Q1(x): return 2 * x"),
        Q2_answer="%%writefile mine.py\ndef Q2(x): return 1",
        Q3_answer="def Q3(x): return (",
        Q4_answer="def Q4(x):\n        y = 2 * x\n    return y",
    )
    assert marks_and_flags(tmp_path, work) == (
        "1-0000",
        ["Q2: Q2 is written, but running the notebook does not define it"],
    )
    page = (tmp_path / "grades/quick-feedback/ann.html").read_text(encoding="utf-8")
    assert "IndentationError: unindent does not match" in page


def test_a_cell_that_hangs_or_crashes_costs_only_its_own_question(quick, tmp_path):
    work = quick(
        Q1_answer="import os; os._exit(1)",
        Q2_answer="def Q2(x):\n    import time\n    while True: time.sleep(1)",
        Q5_answer="{}\nexit()",
    )
    assert marks_and_flags(tmp_path, work, "--timeout", "3") == (
        "--11--",
        ["Q1: the kernel died", "Q5: the kernel died", "Q2: ran past the time limit"],
    )
