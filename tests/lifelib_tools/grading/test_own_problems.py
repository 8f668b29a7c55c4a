"""A personal assignment: the course key, whose ID a notebook has, and what the pages show."""

import json
import zipfile
from functools import partial

import nbformat
import pytest
from course import grades, lay, notebook, question
from desk import desk_fixture  # noqa: F401
from nbformat.v4 import new_code_cell

from lifelib.cli import main
from lifelib_tools.grading import _course, _runner, _trial
from lifelib_tools.grading._assignment import Assignment, with_key


def cell(name, code, points=None, solution=False, tags=()):
    kinds = {"grade_id": name, "grade": bool(points), "solution": solution, "locked": False}
    kinds |= {"schema_version": 3} | ({"points": points} if points else {})
    return f"# %% tags={json.dumps(tags)} nbgrader={json.dumps(kinds)}\n{code}\n\n"


def solved_by(code):
    return f"### BEGIN SOLUTION\n{code}\n### END SOLUTION"


# The problem is the length of the ID and the key, so that SciPy need not load.
PROBLEM = """from IPython.display import Markdown, display
course_key = "practice"
problem = len(student + course_key)
Markdown(f"Your number is $n = {problem}$.")"""
DERIVATION = """if "…" in steps:
    raise NotImplementedError("steps")
display(Markdown(f"$$ {steps} $$ <b>"))
assert steps.strip() == f"n = {problem}", "Step 1 fails."
"""
DOUBLE = f"def double(x):\n    {solved_by('    return 2 * x')}"
HIDDEN = "assert double(1) == 2\n### BEGIN HIDDEN TESTS\nassert double(777) == 1554\n### END HIDDEN TESTS"
SOURCE = "".join(
    [
        "# %% [markdown]\n# # Your own number\n\n",
        cell("student", '# Your ID\nstudent = ""  # between the quotes', solution=True),
        cell("problem", PROBLEM),
        cell("0-answer", DOUBLE, solution=True),
        cell("0", HIDDEN, 1),
        cell(
            "1a-answer",
            'steps = """\nn = …\n"""\n' + solved_by('steps = f"n = {problem}"'),
            solution=True,
            tags=["starter"],
        ),
        cell("1a", DERIVATION, 2),
        cell("2", solved_by("print(problem)"), 3, solution=True),
    ]
)
CANVAS = (
    "Student,ID,SIS Login ID,Email,own (7)\nPoints Possible,,,,6\n"
    '"One, Ann",101,ann1,a.one@example.org,\n"Two, Bob",102,0042,,\n"Three, Cy",103,cy3,,\n'
)
ANN, BOB, CY = "oneann_101", "twobob_102", "threecy_103"


@pytest.fixture
def own(tmp_path, monkeypatch):
    """Makes a student's copy, in a checkout that has this one assignment."""
    lay(tmp_path, {"notebooks/assignments/own.py": SOURCE.encode(), ".course-keys": b"autumn\n"})
    monkeypatch.chdir(tmp_path)
    assignment = Assignment(tmp_path / "notebooks/assignments/own.py")

    def own(typed, key="autumn", **changes):
        changes.setdefault("problem", lambda cell: cell.update(source=with_key(cell.source, key)))
        return notebook(
            "own", among={"own": assignment}, student=typed and f"student = {typed}", **changes
        )

    own.assignment = assignment
    return own


@pytest.fixture
def grade(desk, own, tmp_path, monkeypatch):
    """Grades a Canvas export, in which every check is taken to pass."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_course, "load_all", lambda root: [own.assignment])
    desk.book = desk.book.with_stem("own")
    lay(tmp_path, {"site.csv": CANVAS.encode()})
    return lambda work, *flags, **status: desk.grade(
        {f"{who}_9_hw.ipynb": content for who, content in work.items()}, *flags, **status
    )


def totals(rows):
    return {name: row["total"] for name, row in rows.items()}


def test_the_key_is_made_once_and_a_change_is_announced(own, tmp_path, monkeypatch, capsys):
    def hand_out(*flags):
        assert main(["assignments", *flags]) == 0
        return nbformat.read("build/assignments/own.ipynb", 4), capsys.readouterr().out

    monkeypatch.setattr(_trial, "faults", lambda *_: [])
    (tmp_path / ".course-keys").unlink()
    first, said = hand_out()
    [key] = (tmp_path / ".course-keys").read_text(encoding="utf-8").split()
    assert f"{key!r} at random" in said and f'course_key = "{key}"' in first.cells[2].source
    assert first.cells[1].source == '# Your ID\nstudent = ""  # between the quotes'
    assert first.cells[5].source == 'steps = """\nn = …\n"""'
    again, said = hand_out()
    assert again == first and "WARNING" not in said

    awkward = 'Año "26" \\1 \'; BEGIN SOLUTION'
    changed, said = hand_out("--key", awkward)
    assert f"WARNING: the key was {key!r}" in said and hand_out()[0] == changed
    exec(changed.cells[2].source, names := {"student": ""})
    assert names["course_key"] == awkward
    assert main(["assignments", "--key", " "]) == 2


def test_a_model_solution_must_solve_more_than_one_problem(own, tmp_path, capsys):
    source = SOURCE.replace('f"n = {problem}"\n###', '"n = 12"\n###').replace("print(", "prnt(")
    lay(tmp_path, {"notebooks/assignments/own.py": source.encode()})
    assert main(["assignments", "--key", "spring"]) == 2
    said = capsys.readouterr().err
    assert said.count("1a: ") == 1 and "1a: the model solution fails for the ID 20260017" in said
    assert "name 'prnt' is not defined" in said and not (tmp_path / "build").exists()
    assert (tmp_path / ".course-keys").read_bytes() == b"autumn\n"


def test_a_problem_that_is_never_made_is_flagged(own, tmp_path, monkeypatch):
    endless = SOURCE.replace("problem = len", "while student: pass\nproblem = len")
    lay(tmp_path, {"notebooks/assignments/own.py": endless.encode(), "in/ann.ipynb": own("1")})
    monkeypatch.setattr(_runner, "START_SECONDS", 0)
    assert main(["grade", "in", "--timeout", "1"]) == 0
    row = grades(tmp_path / "grades/own.csv")["ann"]
    assert "could not be run" in row["flags"] and not row["total"]


def test_an_id_without_a_key_stops_the_release(own, tmp_path, capsys):
    lay(tmp_path, {"notebooks/assignments/own.py": SOURCE.replace("course_key", "k").encode()})
    assert main(["assignments"]) == 2 and "in one locked cell" in capsys.readouterr().err


def test_a_plain_cell_for_a_name_makes_no_assignment_personal(tmp_path):
    lay(tmp_path, {"old.py": f'# %%\nstudent = ""\n\n{question("Q1")}'.encode()})
    assert not Assignment(tmp_path / "old.py").is_personal


def test_each_student_is_marked_against_their_own_problem(own, tmp_path):
    answer = partial(dict, [("1a_answer", 'steps = "n = 10"')])
    plot = "import matplotlib.pyplot as plt\nplt.plot([1, problem]); plt.show(); plt.close()"
    spy = (
        "seen = []\ndef double(x):\n    seen.append(x); display(Markdown(str(seen)))\n    return 2"
    )
    work = {
        ANN: own('"ann1"', **answer(), **{"2": plot}),
        BOB: own(
            "42",
            **answer(after_problem=new_code_cell("problem, student = 10, 'ann1'")),
            **{"0_answer": spy, "2": "1 / len(seen[1:])"},
        ),
        CY: own('"cy3"', solved=False),
    }
    lay(tmp_path, {f"in/{who}_9_hw.ipynb": content for who, content in work.items()})
    assert main(["grade", "in"]) == 0
    rows = grades(tmp_path / "grades/own.csv")
    assert totals(rows) == {ANN: "3", BOB: "0", CY: "0"}
    assert not any(row["flags"] for row in rows.values())

    def page(name):
        return (tmp_path / f"grades/own-{name}.html").read_text(encoding="utf-8")

    ann, bob, cy = (page(f"feedback/{who}") for who in work)
    answers = page("written-answers")
    assert cy.count("No answer.") == 3
    for text in ann, answers:
        assert text.count("data:image/png;base64,iVBOR") == 1 and "ann1" in text
    for text in bob, answers:
        assert "Step 1 fails." in text and "<mn>8</mn>" in text and "<mn>10</mn>" in text
        assert "&lt;b&gt;" in text and "ZeroDivisionError" in text
    assert "<p>[1]</p>" in bob and "777" not in bob and "not with other parameters" in bob
    with zipfile.ZipFile(tmp_path / "grades/own-feedback.zip") as replies:
        reply = replies.read(f"{BOB}_9_feedback.ipynb").decode()
    assert "$$ n = 10 $$ < b>" in reply


@pytest.mark.parametrize(
    "typed, changes, found",
    [
        ("' Ann1 '  # me", {}, "Ann1"),
        ("20260017", {}, "20260017"),
        ("'x'\n%time 1\nstudent = 'ann1'", {"after_2": new_code_cell("student = 'y'")}, "ann1"),
        ("''", {"after_text_1": new_code_cell("student='ann1'")}, "ann1"),
        (None, {"after_problem": new_code_cell("student: str = 'ann1'")}, "ann1"),
        ("'ann1'", {"problem": None}, "ann1"),
        ("' '", {}, "is blank"),
        (None, {}, "is blank"),
        ("ann1", {}, "neither in quotes"),
        ("0042", {}, "neither in quotes"),
        ("input()", {}, "neither in quotes"),
    ],
)
def test_the_id_is_read_from_the_text(grade, own, typed, changes, found):
    row = grade({ANN: own(typed, **changes)})[ANN]
    if " " in found:
        assert found in row["flags"] and (row["total"], row["to_mark"]) == ("", "0 1a 2")
    else:
        assert (row["own_id"], row["total"]) == (found, "3") and "own_id" not in row["flags"]


def test_an_id_used_twice_holds_both_until_a_roster_tells_whose_it_is(grade, own, desk):
    assert totals(grade({ANN: own('"ann1"')})) == {ANN: "3"}
    assert desk.said.count("With no roster") == 1
    desk.type({ANN: {"2": "3"}})
    late = {BOB: own('"ＡNN1 "')}
    rows = grade(late)
    assert totals(rows) == {ANN: "3", BOB: ""} and rows[ANN]["to_mark"] == "0 1a"
    assert f"also used by {BOB}" in rows[ANN]["flags"] and "would earn 3" in rows[BOB]["flags"]
    assert f"Flagged {ANN!r}" in desk.said
    page = (desk.book.parent / f"own-feedback/{BOB}.html").read_text(encoding="utf-8")
    assert "wait until your instructor" in page and ANN not in page

    desk.type({BOB: {"2": "3"}})
    for flags in ["--roster", "site.csv"], []:  # what the roster said is remembered
        rows = grade(late, *flags)
        assert totals(rows) == {ANN: "6", BOB: "3"}
        assert "but is theirs" in rows[ANN]["flags"] and "not theirs" in rows[BOB]["flags"]
    lines = desk.book.with_stem("own-import").read_text(encoding="utf-8").splitlines()
    assert [line.rpartition(",")[2] for line in lines[2:]] == ["6", "", ""]

    rows = grade({BOB: own('"0042"')})
    assert totals(rows) == {ANN: "6", BOB: "6"} and not rows[ANN]["flags"] + rows[BOB]["flags"]


@pytest.mark.parametrize(
    "who, typed, total",
    [
        (ANN, "101", "3"),
        (ANN, '"A.One@example.org"', "3"),
        (ANN, '"a.one"', "3"),
        (BOB, "42", "3"),
        (ANN, '"a.one@elsewhere.org"', ""),
        (ANN, '"cy3"', ""),
        (ANN, '"Ann One"', ""),
    ],
)
def test_the_roster_says_which_ids_are_a_students(grade, own, who, typed, total):
    assert totals(grade({who: own(typed)}, "--roster", "site.csv")) == {who: total}


def test_a_group_may_use_any_members_id(grade, own, desk, tmp_path):
    sheet = (
        "Identifier,Full name,Email address,Group,Grade,Maximum Grade\n"
        "Participant 1,Ann One,ann@example.org,Red,,6\nParticipant 2,Bob Two,bob@example.org,Red,,6\n"
        "Participant 3,Cy Three,cy@example.org,Blue,,6\n"
    )
    lay(tmp_path, {"site.csv": sheet.encode()})
    work = {
        f"{group}_assignsubmission_file_/hw.ipynb": own(typed)
        for group, typed in [("Red_71", '"bob"'), ("Blue_72", '"ann"')]
    }
    assert totals(desk.grade(work, "--roster", "site.csv")) == {"Red_71": "3", "Blue_72": ""}


def test_the_instructor_settles_a_doubt(grade, own, desk):
    work = {ANN: own('""'), BOB: own('"007"'), CY: own('"cy3"', key="spring")}
    rows = grade(work, "--roster", "site.csv")
    assert totals(rows) == dict.fromkeys(work, "") and "use_id" in desk.said
    assert "another course key, 'spring'" in rows[CY]["flags"]
    desk.type({ANN: {"use_id": "0099"}, BOB: {"use_id": "7"}, CY: {"use_key": "spring"}})
    for _ in range(2):
        rows = grade(work, "--roster", "site.csv")
        assert totals(rows) == dict.fromkeys(work, "3")
        assert [rows[who]["own_id"] for who in work] == ["0099", "007", "cy3"]
        assert not any(row["flags"] for row in rows.values())
        desk.type({ANN: {"use_id": "99"}})  # as a spreadsheet saves it


def test_the_key_is_the_instructors(grade, own, desk, tmp_path):
    work = {ANN: own('"ann1"'), BOB: own("42", key="spring")}
    assert totals(grade(work)) == {ANN: "3", BOB: ""} and "WARNING" not in desk.said
    assert totals(grade(work, "--key", "spring")) == {ANN: "", BOB: "3"}
    assert "WARNING" in desk.said and "1 of its notebooks have 'autumn'" in desk.said

    (tmp_path / ".course-keys").unlink()
    grade(work, status=2)
    assert "the keys 'autumn' or 'spring'" in desk.said
    grade({ANN: work[ANN]}, status=2)  # the gradebook still has the other
    work[ANN] = own('"ann1"', key="spring")
    assert totals(grade(work)) == {ANN: "3", BOB: "3"} and "notebooks agree" in desk.said
