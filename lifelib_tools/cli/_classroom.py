"""What `lifelib assignments` and `lifelib grade` print."""

import sys
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from ..grading._course import Grading, Written, hand_out
from ..pipeline.errors import UserError

if TYPE_CHECKING:
    from ..grading._marking import Result


def assignments(out: Path | None) -> int:
    for target in hand_out(out):
        print(f"Wrote {target}")
    return 0


def grade(
    submissions: Path,
    out: Path,
    roster: Path | None,
    column: str | None,
    keep_unmatched: bool,
    timeout: int,
    jobs: int | None,
) -> int:
    if timeout < 1:
        raise UserError(f"--timeout must be at least 1 second, got {timeout}")
    grading, numbers = Grading(submissions, out, roster, column, keep_unmatched), count(1)

    def progress(result: "Result") -> None:
        name, note = result.submission.student.label, " (flagged)" * bool(result.flags)
        print(f"  {next(numbers)}/{len(grading.submissions)} {name!r}{note}", file=sys.stderr)

    with grading.opened():
        for name in grading.strays:
            print(f"Left out {name!r}, which is no student's")
        print("Running the students' code, without a sandbox", file=sys.stderr)
        results = grading.mark(timeout, jobs, progress)
    status = 0
    for assignment in grading.assignments:
        try:
            _report(grading.write(assignment, results))
        except (UserError, OSError) as error:  # one locked file must not cost the others
            print(f"lifelib grade: {error}", file=sys.stderr)
            status = 2
    return status


def _report(written: Written) -> None:
    book = written.book
    for label, names in book.renamed.items():
        print(f"Matched {', '.join(map(repr, names))} to {label!r}")
    for row in written.rows:
        if row.cells["flags"]:
            print(f"Flagged {row.name!r}: {_printable(row.cells['flags'])}")
    for notice in written.notices:
        print(_printable(notice))
    print(f"Wrote {book.path}, and feedback in {written.feedback}")
    if written.copy:
        print(f"Wrote {written.copy}. Totals under {written.column!r}: {written.totals}")
    if waiting := sum(bool(row.cells["to_mark"]) for row in book.rows):
        print(
            f"{waiting} of {len(book.rows)} rows wait for marks: see their column to_mark. Read "
            f"{written.answers}, type the marks into {book.path.name}, and grade again."
        )


def _printable(text: str) -> str:
    """A student's words must not steer the terminal."""
    return "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in text)
