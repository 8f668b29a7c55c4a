"""What `lifelib assignments` and `lifelib grade` print."""

import math
import sys
from itertools import count
from pathlib import Path

from ..grading._course import Grading, Written, hand_out
from ..grading._marking import Result
from ..pipeline.errors import UserError


def assignments(out: Path | None, timeout: int) -> int:
    _check_timeout(timeout)
    print("Grading each model solution and each blank handout", file=sys.stderr)
    for target in hand_out(out, timeout):
        print(f"Wrote {target}")
    print("Students need the package file too: docs/teaching.md says where to get it.")
    return 0


def _check_timeout(timeout: int) -> None:
    if timeout < 1:
        raise UserError(f"--timeout must be at least 1 second, got {timeout}")


def grade(
    submissions: Path,
    out: Path,
    roster: Path | None,
    column: str | None,
    out_of: float | None,
    keep_unmatched: bool,
    timeout: int,
    jobs: int | None,
) -> int:
    _check_timeout(timeout)
    if out_of is not None and not 0 < out_of < math.inf:
        raise UserError(f"--out-of must be a number above 0, got {out_of:g}")
    grading = Grading(submissions, out, roster, column, keep_unmatched, out_of)
    numbers = count(1)

    def progress(result: Result) -> None:
        name, note = result.submission.student.label, " (flagged)" if result.flags else ""
        print(f"  {next(numbers)}/{len(grading.submissions)} {name!r}{note}", file=sys.stderr)

    with grading.opened():
        for name in grading.strays:
            print(f"Left out {name!r}, which is no student's")
        print("Running the students' code, without a sandbox", file=sys.stderr)
        results = grading.mark(timeout, jobs, progress)
    status, warnings = 0, []
    for assignment in grading.assignments:
        try:
            written = grading.write(assignment, results)
            _report(written)
            warnings.append(written.warning)
        except (UserError, OSError) as error:  # one locked file must not cost the others
            print(f"lifelib grade: {error}", file=sys.stderr)
            status = 2
    for warning in filter(None, warnings):
        print(f"\n{_printable(warning)}")
    return status


def _report(written: Written) -> None:
    book = written.book
    for label, names in book.renamed.items():
        print(f"Matched {', '.join(map(repr, names))} to {label!r}")
    for row in written.rows:
        if row.cells["flags"]:
            print(f"Flagged {row.name!r}: {_printable(row.cells['flags'])}")
    print(f"Wrote {book.path}, and feedback in {written.feedback}")
    for notice in written.notices:
        print(_printable(notice))
    if waiting := sum(bool(row.cells["to_mark"]) for row in book.rows):
        print(
            f"{waiting} of {len(book.rows)} rows wait for marks: see their column to_mark. Read "
            f"{written.answers}, type the marks into {book.path.name}, and grade again."
        )


def _printable(text: str) -> str:
    """A student's words must not steer the terminal."""
    return "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in text)
