"""`lifelib assignments` and `lifelib grade`, on nbgrader's format and preprocessors."""

import sys
import tempfile
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import nbformat

from .._pipeline.errors import UserError
from .._pipeline.processes import side_by_side
from .._pipeline.workspace import find, write_atomically

if find_spec("nbgrader") is None:
    raise UserError('this needs nbgrader: use the make target, or pip install ".[classroom]"')

from . import _gradebook, _marking, _pages, _runner, _submissions  # noqa: E402
from ._assignment import Assignment, load_all  # noqa: E402


def assignments(out: Path | None) -> int:
    """Write the student copies, but only if none of them would leak."""
    root = find(None)
    for assignment in load_all(root):
        target = (out or root / "build/assignments") / f"{assignment.name}.ipynb"
        write_atomically(target, nbformat.writes(assignment.released) + "\n")
        print(f"Wrote {target}")
    return 0


def grade(submissions: Path, out: Path, timeout: int, jobs: int | None) -> int:
    """Mark every submission in a folder, each in a process of its own."""
    if not submissions.is_dir():
        raise UserError(f"{submissions} is not a folder; unpack the course site's export first")
    if out.resolve().is_relative_to(submissions.resolve()):
        raise UserError(f"the grades would go inside {submissions}; choose another --out")
    if timeout < 1:
        raise UserError(f"--timeout must be at least 1 second, got {timeout}")
    handed_in = _submissions.collect(submissions, load_all(find(None)))
    used = {entry.assignment.name: entry.assignment for entry in handed_in}
    for assignment in used.values():  # a gradebook that cannot be read stops us before the work
        _gradebook.read(out / f"{assignment.name}.csv", assignment)

    print(f"Running {len(handed_in)} students' code, without a sandbox", file=sys.stderr)
    results = _mark_all(handed_in, timeout, jobs)
    for assignment in used.values():
        _write(assignment, [result for result in results if result.assignment is assignment], out)
    for result in (result for result in results if result.flags):
        print(f"Flagged {result.student!r}: {'; '.join(result.flags)}")
    return 0


def _mark_all(
    handed_in: list[_submissions.Submission], timeout: int, jobs: int | None
) -> list[_marking.Result]:
    results = [_marking.unmarked(entry) for entry in handed_in if entry.notebook is None]
    plans = [_marking.Plan(entry) for entry in handed_in if entry.notebook is not None]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folders = [Path(scratch, str(number)) for number in range(len(plans))]
        starts = [
            partial(_runner.start, [step.code for step in plan.steps], timeout, folder)
            for plan, folder in zip(plans, folders, strict=True)
        ]
        for number, _ in side_by_side(starts, jobs, time_limit=_runner.ATTEMPTS * (timeout + 30)):
            results.append(result := plans[number].result(_runner.outcomes(folders[number])))
            note = " (flagged)" if result.flags else ""
            print(f"  {len(results)}/{len(handed_in)} {result.student!r}{note}", file=sys.stderr)
    return sorted(results, key=lambda result: result.student.casefold())


def _write(assignment: Assignment, results: list[_marking.Result], out: Path) -> None:
    book = out / f"{assignment.name}.csv"
    rows = _gradebook.update(book, assignment, results)
    for result in results:
        page = out / f"{assignment.name}-feedback" / _pages.file_name(result.student)
        write_atomically(page, _pages.feedback(result, rows[result.student]))
    answers = out / f"{assignment.name}-written-answers.html"
    write_atomically(answers, _pages.written_answers(assignment, results))
    print(f"Wrote {book}, and feedback in {page.parent}")
    print(f"Read {answers}, type its marks into the CSV, and grade again.")
