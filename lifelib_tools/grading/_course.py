"""Handing out and grading, from start to finish, on nbgrader's format and preprocessors."""

import os
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from ..pipeline.errors import UserError
from ..pipeline.workspace import write_atomically

for _needed in ("nbgrader", "markdown_it", "mdit_py_plugins", "latex2mathml"):
    if find_spec(_needed) is None:
        raise UserError(f'this needs {_needed}: use the make target, or pip install ".[classroom]"')

import nbformat  # noqa: E402

from . import _format1, _matching, _pages, _runner, _submissions  # noqa: E402
from ._assignment import Assignment, load_all  # noqa: E402
from ._gradebook import Gradebook, Row, check_free  # noqa: E402
from ._marking import Plan, Result  # noqa: E402
from ._roster import Roster  # noqa: E402


def _checkout() -> Path:
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / "notebooks/assignments").is_dir():
            return Path(os.path.relpath(folder))
    raise UserError(
        "run this in a checkout of lifelib's repository: the solutions are in its "
        "notebooks/assignments, and not in the package"
    )


def hand_out(out: Path | None) -> Iterator[Path]:
    """Write the student copies, but only if none of them would leak."""
    root = _checkout()
    for assignment in load_all(root):
        target = (out or root / "build/assignments") / f"{assignment.name}.ipynb"
        write_atomically(target, nbformat.writes(assignment.released) + "\n")
        yield target


@dataclass
class Written:
    """What one assignment's grading left on disk, and what the instructor must know of it."""

    book: Gradebook
    rows: list[Row]  # of this export's students
    feedback: Path
    answers: Path
    notices: list[str]
    copy: Path | None = None  # of the roster
    column: str = ""
    totals: int = 0


@dataclass
class Grading:
    """One run. Whatever would stop it from saving is looked for before any notebook runs."""

    export: Path
    out: Path
    roster: Path | None = None
    column: str | None = None
    keep_unmatched: bool = False

    @contextmanager
    def opened(self) -> Iterator[None]:
        """Unpack the export, and set `submissions` and `strays`, the files that are nobody's."""
        if self.out.resolve().is_relative_to(self.export.resolve()):
            raise UserError(f"the grades would go inside {self.export}; choose another --out")
        if self.column and not self.roster:
            raise UserError("--column names a column of the roster, so it needs --roster")
        assignments = load_all(_checkout())
        with tempfile.TemporaryDirectory(prefix="lifelib-", ignore_cleanup_errors=True) as scratch:
            self.scratch = Path(scratch)
            self.submissions, self.strays = _submissions.collect(
                self.export, assignments, self.scratch
            )
            self.assignments = list(dict.fromkeys(each.assignment for each in self.submissions))
            for assignment in self.assignments:
                check_free(self._path(assignment, ".csv"))
                self._book(assignment)
                self._roster(assignment)
            yield

    def _path(self, assignment: Assignment, ending: str) -> Path:
        return self.out / f"{assignment.name}{ending}"

    def _book(self, assignment: Assignment) -> tuple[Gradebook, list[Row]]:
        book = Gradebook(self._path(assignment, ".csv"), assignment)
        theirs = [each for each in self.submissions if each.assignment is assignment]
        answers = self._path(assignment, "-written-answers.html")
        return book, _matching.rows_for(book, theirs, answers, self.keep_unmatched)

    def _roster(self, assignment: Assignment) -> tuple[Roster, int] | None:
        """The roster and this assignment's column. --column is for the commonest assignment."""
        if self.roster is None:
            return None
        if self.roster.resolve() == self._path(assignment, "-import.csv").resolve():
            raise UserError(f"{self.roster} is our copy; name the site's own file as the roster")
        roster = Roster(self.roster, [each.student.label for each in self.submissions])
        usual = assignment is self.assignments[0]
        column = roster.column(assignment, self.column if usual else None, guess=usual)
        return None if column is None else (roster, column)

    def mark(self, timeout: int, jobs: int | None, done: Callable[[Result], None]) -> list[Result]:
        """Run every notebook. The results are in the order of `submissions`."""
        plans = [Plan(each) for each in self.submissions]
        runnable = [plan for plan in plans if plan.job]
        for plan in plans:
            if not plan.job:
                done(plan.result)
        to_run = [plan.job for plan in runnable if plan.job]
        for position in _runner.run_all(to_run, timeout, jobs, self.scratch):
            done(runnable[position].finish())
        return [plan.result for plan in plans]

    def write(self, assignment: Assignment, results: list[Result]) -> Written:
        """The gradebook is read afresh, since marks may have been typed while the notebooks ran."""
        book, rows = self._book(assignment)
        results = [each for each in results if each.submission.assignment is assignment]
        graded = list(zip(results, rows, strict=True))
        for result, row in graded:
            _format1.compare_answers(row, result)
            row.take(result)
        book.save()
        answers = self._path(assignment, "-written-answers.html")
        written = Written(book, rows, self._path(assignment, "-feedback"), answers, book.notices)
        for name in (name for names in book.renamed.values() for name in names):
            (written.feedback / _pages.file_name(name)).unlink(missing_ok=True)
        spelt = Counter(row.name.casefold() for row in book.rows)  # some disks ignore case
        for result, row in graded:
            name = _pages.file_name(
                result.submission.student.label, spelt[row.name.casefold()] == 1
            )
            write_atomically(written.feedback / name, _pages.feedback(result, row))
        others = [row.name for row in book.rows if not any(row is each for each in rows)]
        write_atomically(written.answers, _pages.written_answers(assignment, graded, others))
        copy = self._path(assignment, "-import.csv")
        if found := self._roster(assignment):
            roster, column = found
            written.totals, notices = roster.fill(column, book.rows, assignment)
            written.notices += notices
            written.copy, written.column = copy, roster.names[column]
            roster.save(copy)
        elif self.roster:
            written.notices.append(f"No column of the roster is named after {assignment.name}.")
        elif copy.exists():
            written.notices.append(f"{copy} is from an earlier run; add --roster to renew it.")
        return written
