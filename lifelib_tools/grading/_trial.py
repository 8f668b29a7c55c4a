"""Before an assignment is handed out, its model solution and its blank copy are graded."""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from nbgrader import utils

from . import _notebook, _runner
from ._assignment import Assignment
from ._claims import Claim
from ._marking import PASSED, Plan, Result
from ._sites import FOLDER, Student
from ._submissions import Submission

IDS = "ab1234", "20260017"  # a personal assignment's model solution must solve both their problems


def faults(assignments: list[Assignment], course_key: str, timeout: int) -> list[str]:
    """Each way in which a right answer would lose marks, or no answer would earn them."""
    models = [
        _plan(each, Claim(student, course_key), solved=True)
        for each in assignments
        for student in (IDS if each.is_personal else [""])
    ]
    blanks = {each: _plan(each, Claim(IDS[0], course_key), solved=False) for each in assignments}
    jobs = [plan.job for plan in [*models, *blanks.values()] if plan.job]
    for job in jobs:
        job.keeps_secrets = False
    with tempfile.TemporaryDirectory(prefix="lifelib-", ignore_cleanup_errors=True) as scratch:
        list(_runner.run_all(jobs, timeout, None, Path(scratch)))
    blank = {each: plan.finish() for each, plan in blanks.items()}
    found = [
        f"{model.assignment.path}, {fault}"
        for model in models
        for fault in _compare(model.finish(), blank[model.assignment])
    ]
    return list(dict.fromkeys(found))


def _plan(assignment: Assignment, claim: Claim, solved: bool) -> Plan:
    cells = []
    for whole, released in zip(assignment.source.cells, assignment.released.cells, strict=True):
        source = whole.source if solved and utils.is_solution(whole) else released.source
        cells.append(_notebook.read_cell({**released, "source": source}))
    cells = _notebook.arranged(cells, assignment)
    return Plan(Submission(Student(FOLDER, "trial"), assignment, paths=[], cells=cells), claim)


def _compare(model: Result, blank: Result) -> Iterator[str]:
    fails = f"the model solution fails{f' for the ID {model.claim.id}' if model.claim.id else ''}"
    for question in model.submission.assignment.written:
        if question in model.notes:
            yield f"{question}: {fails}. {model.notes[question]}"
    for question, cases in model.submission.assignment.checks.items():
        note = model.notes.get(question) or "; ".join(model.flags)
        if "SyntaxError" in note and any(re.search(r"(?m)^\s*[%!]", code) for _, code in cases):
            yield f"{question}: a check must be plain Python, with no % magic or ! command."
        elif note != PASSED:
            yield f"{question}: {fails}. {note}"
        elif blank.marks[question]:
            yield f"{question}: the blank handout earns the marks."
