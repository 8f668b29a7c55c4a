"""Handing out and grading, from start to finish, on nbgrader's format and preprocessors."""

import os
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import nbformat

from ..pipeline.errors import UserError
from ..pipeline.workspace import write_atomically
from . import _claims, _format1, _matching, _owners, _pages, _runner, _submissions, _trial, _uploads
from ._assignment import Assignment, load_all
from ._gradebook import Gradebook, Row, check_free
from ._keys import Keys
from ._marking import Plan, Result
from ._roster import Roster
from ._submissions import Submission


def _checkout() -> Path:
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / "notebooks/assignments").is_dir():
            return Path(os.path.relpath(folder))
    raise UserError(
        "run this in a checkout of lifelib's repository: the solutions are in its "
        "notebooks/assignments, and not in the package"
    )


def hand_out(out: Path | None, given_key: str | None, timeout: int) -> Iterator[str]:
    """Write the student copies, but only if none would leak, and all of them mark rightly.

    Yields what the instructor must know.
    """
    root = _checkout()
    assignments, keys = load_all(root), Keys(root, given_key)
    key = keys.for_handing_out()
    if faults := _trial.faults(assignments, key, timeout):
        raise UserError("\n  ".join(["nothing was written. Mend these first:", *faults]))
    if any(each.is_personal for each in assignments):
        yield keys.keep(key)
    for assignment in sorted(assignments, key=lambda each: not each.is_personal):
        target = (out or root / "build/assignments") / f"{assignment.name}.ipynb"
        write_atomically(target, nbformat.writes(assignment.handout(key)) + "\n")
        if assignment.is_personal:
            yield f"Wrote {target}, for credit: each student has a problem of their own"
        else:
            yield f"Wrote {target}, a practice sheet: all have the same problem"


def _other_rows(book: Gradebook, rows: list[Row]) -> list[Row]:
    """The gradebook's rows besides these: those of students who are not in this export."""
    return [row for row in book.rows if not any(row is each for each in rows)]


@dataclass
class Grading:
    """One run. Whatever would stop it from saving is looked for before any notebook runs."""

    export: Path
    out: Path
    roster: Path | None = None
    column: str | None = None
    keep_unmatched: bool = False
    out_of: float | None = None
    key: str | None = None
    warnings: list[str] = field(default_factory=list)  # to be said last of all

    @contextmanager
    def opened(self) -> Iterator[None]:
        """Unpack the export, and set `submissions` and `strays`, the files that are nobody's."""
        if self.out.resolve().is_relative_to(self.export.resolve()):
            raise UserError(f"the grades would go inside {self.export}; choose another --out")
        if (self.column or self.out_of) and not self.roster:
            raise UserError("--column and --out-of describe a roster's column, and need --roster")
        root = _checkout()
        assignments, keys = load_all(root), Keys(root, self.key)
        with tempfile.TemporaryDirectory(prefix="lifelib-", ignore_cleanup_errors=True) as scratch:
            self.scratch = Path(scratch)
            self.submissions, self.strays = _submissions.collect(
                self.export, assignments, self.scratch
            )
            self.assignments = list(dict.fromkeys(each.assignment for each in self.submissions))
            self.plans: list[Plan] = []
            for assignment in self.assignments:
                check_free(self._path(assignment, ".csv"))
                self.plans += self._plans(assignment, keys)
                self._roster(assignment)
            yield

    def _plans(self, assignment: Assignment, keys: Keys) -> list[Plan]:
        book, rows = self._book(assignment)
        theirs = self._handed_in(assignment)
        if not assignment.is_personal:
            return [Plan(each) for each in theirs]
        found = [_claims.read(each) for each in theirs]
        claims = list(zip(found, rows, strict=True))
        claims += [(row.claim, row) for row in _other_rows(book, rows)]
        seen = [claim.key for claim, row in claims if claim.key and not row.cells.get("use_key")]
        key, warning = keys.for_grading(assignment.name, seen)
        self.warnings += [warning] if warning else []
        return [
            Plan(each, _claims.settled(claim, key, row.cells, row.claim))
            for each, claim, row in zip(theirs, found, rows, strict=True)
        ]

    def _handed_in(self, assignment: Assignment) -> list[Submission]:
        return [each for each in self.submissions if each.assignment is assignment]

    def _path(self, assignment: Assignment, ending: str) -> Path:
        return self.out / f"{assignment.name}{ending}"

    def _book(self, assignment: Assignment) -> tuple[Gradebook, list[Row]]:
        book = Gradebook(self._path(assignment, ".csv"), assignment)
        theirs = self._handed_in(assignment)
        answers = self._path(assignment, "-written-answers.html")
        return book, _matching.rows_for(book, theirs, answers, self.keep_unmatched)

    def _read_roster(self, path: Path) -> Roster:
        return Roster(path, [each.student.label for each in self.submissions])

    def _roster(self, assignment: Assignment) -> tuple[Roster, int, float | None] | None:
        """The roster, this assignment's column, and what that is out of, if it is known.

        --column and --out-of are for the commonest assignment.
        """
        if self.roster is None:
            return None
        if self.roster.resolve() == self._path(assignment, "-import.csv").resolve():
            raise UserError(f"{self.roster} is our copy; name the site's own file as the roster")
        roster = self._read_roster(self.roster)
        usual = assignment is self.assignments[0]
        wanted, out_of = (self.column, self.out_of) if usual else (None, None)
        column = roster.column(assignment, wanted, out_of, guess=usual)
        return None if column is None else (roster, column, roster.maximum(column, out_of))

    def mark(self, timeout: int, jobs: int | None, done: Callable[[Result], None]) -> list[Result]:
        """Run every notebook. An assignment's results are in the order of `submissions`."""
        plans = self.plans
        runnable = [plan for plan in plans if plan.job]
        for plan in plans:
            if not plan.job:
                done(plan.result)
        to_run = [plan.job for plan in runnable if plan.job]
        for position in _runner.run_all(to_run, timeout, jobs, self.scratch):
            done(runnable[position].finish())
        return [plan.result for plan in plans]

    def write(self, assignment: Assignment, results: list[Result]) -> Iterator[str]:
        """Write one assignment's files, and yield what the instructor must know of them.

        The gradebook is read afresh, since marks may have been typed while the notebooks ran.
        """
        book, rows = self._book(assignment)
        results = [each for each in results if each.submission.assignment is assignment]
        graded = list(zip(results, rows, strict=True))
        for result, row in graded:
            _format1.compare_answers(row, result)
            row.take(result)
        if assignment.is_personal:
            people = self._read_roster(self.roster).people if self.roster else None
            book.notices += _owners.check(book.rows, people)
        book.save()
        feedback = self._path(assignment, "-feedback")
        for label, names in book.renamed.items():
            yield f"Matched {', '.join(map(repr, names))} to {label!r}"
            for name in names:
                (feedback / _pages.file_name(name)).unlink(missing_ok=True)
        spelt = Counter(row.name.casefold() for row in book.rows)  # some disks ignore case
        for result, row in graded:
            is_unique = spelt[row.name.casefold()] == 1
            name = _pages.file_name(result.submission.student.label, is_unique)
            write_atomically(feedback / name, _pages.feedback(result, row))
        others = _other_rows(book, rows)
        for row in rows + [row for row in others if _owners.FLAG in row.cells["flags"]]:
            if row.cells["flags"]:
                yield f"Flagged {row.name!r}: {row.cells['flags']}"
        answers = self._path(assignment, "-written-answers.html")
        absent = [row.name for row in others]
        write_atomically(answers, _pages.written_answers(assignment, graded, absent))
        yield from book.notices
        yield f"Wrote {book.path}, and feedback in {feedback}"
        yield from self._write_import(assignment, book.rows)
        yield from _uploads.pack(self._path(assignment, "-feedback.zip"), graded)
        if waiting := sum(bool(row.cells["to_mark"]) for row in book.rows):
            yield (
                f"{waiting} of {len(book.rows)} rows wait for marks: see their column to_mark. "
                f"Read {answers}, type the marks into {book.path.name}, and grade again before "
                "you return any feedback."
            )

    def _write_import(self, assignment: Assignment, rows: list[Row]) -> Iterator[str]:
        copy, found = self._path(assignment, "-import.csv"), self._roster(assignment)
        if not found:
            if self.roster:
                yield f"No column of the roster is named after {assignment.name}."
            elif copy.exists():
                yield f"{copy} is from an earlier run; add --roster to renew it."
            return
        roster, column, most = found
        full, heading = assignment.full_marks, roster.names[column]
        count, notices = roster.fill(column, rows, full, most or full)
        roster.save(copy, column)
        yield from notices
        yield f"Wrote {copy}. Totals under {heading!r}: {count}"
        if most is None:
            self.warnings.append(
                f"WARNING: the totals in {copy} are out of {full:g}. The roster does not say what "
                f"{heading!r} is out of. If that is, say, 100, grade again with --out-of 100 "
                "(OUT_OF=100 for make) before you import."
            )
        elif most != full:
            yield f"They are scaled from {full:g} marks to the site's {most:g}."
        if roster.is_worksheet:
            yield "Moodle skips any row that was graded there since you downloaded the worksheet."
