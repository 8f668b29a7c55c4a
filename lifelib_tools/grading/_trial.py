"""Before an assignment is handed out, its model solution and its blank copy are graded."""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from nbgrader import utils

from . import _notebook, _runner
from ._assignment import Assignment
from ._marking import PASSED, Plan, Result
from ._sites import FOLDER, Student
from ._submissions import Submission


def faults(assignments: list[Assignment], timeout: int) -> list[str]:
    """Each way in which a right answer would lose marks, or no answer would earn them."""
    models = [_plan(each, solved=True) for each in assignments]
    blanks = [_plan(each, solved=False) for each in assignments]
    jobs = [plan.job for plan in models + blanks if plan.job]
    for job in jobs:
        job.keeps_secrets = False
    with tempfile.TemporaryDirectory(prefix="lifelib-", ignore_cleanup_errors=True) as scratch:
        list(_runner.run_all(jobs, timeout, None, Path(scratch)))
    return [
        f"{model.assignment.path}, {fault}"
        for model, blank in zip(models, blanks, strict=True)
        for fault in _compare(model.finish(), blank.finish())
    ]


def _plan(assignment: Assignment, solved: bool) -> Plan:
    cells = []
    for whole, released in zip(assignment.source.cells, assignment.released.cells, strict=True):
        source = whole.source if solved and utils.is_solution(whole) else released.source
        cells.append(_notebook.read_cell({**released, "source": source}))
    cells = _notebook.arranged(cells, assignment)
    return Plan(Submission(Student(FOLDER, "trial"), assignment, paths=[], cells=cells))


def _compare(model: Result, blank: Result) -> Iterator[str]:
    for question, cases in model.submission.assignment.checks.items():
        note = model.notes.get(question) or "; ".join(model.flags)
        if "SyntaxError" in note and any(re.search(r"(?m)^\s*[%!]", code) for _, code in cases):
            yield f"{question}: a check must be plain Python, with no % magic or ! command."
        elif note != PASSED:
            yield f"{question}: the model solution fails. {note}"
        elif blank.marks[question]:
            yield f"{question}: the blank handout earns the marks."
