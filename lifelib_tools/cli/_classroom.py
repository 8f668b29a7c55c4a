"""What `lifelib assignments` and `lifelib grade` print."""

import math
import sys
from itertools import count
from pathlib import Path

from ..pipeline.errors import BAD_INPUT, UserError

try:
    from ..grading._course import Grading, hand_out
    from ..grading._marking import Result
except ModuleNotFoundError as missing:
    raise UserError(
        f'this needs {missing.name}: use the make target, or pip install ".[classroom]"'
    ) from None


def assignments(out: Path | None, key: str | None, timeout: int) -> int:
    print("Grading each model solution and each blank handout", file=sys.stderr)
    for notice in hand_out(out, key, timeout):
        print(notice)
    print("Students need the package file too: docs/teaching.md says where to get it.")
    return 0


def grade(
    submissions: Path,
    out: Path,
    roster: Path | None,
    column: str | None,
    out_of: float | None,
    keep_unmatched: bool,
    key: str | None,
    timeout: int,
    jobs: int | None,
) -> int:
    if out_of is not None and not 0 < out_of < math.inf:
        raise UserError(f"--out-of must be a number above 0, got {out_of:g}")
    grading = Grading(submissions, out, roster, column, keep_unmatched, out_of, key)
    numbers = count(1)

    def progress(result: Result) -> None:
        name = result.submission.student.label
        note = " (flagged)" if result.flags or result.claim.fault else ""
        print(f"  {next(numbers)}/{len(grading.submissions)} {name!r}{note}", file=sys.stderr)

    with grading.opened():
        for name in grading.strays:
            print(f"Left out {name!r}, which is no student's")
        print("Running the students' code, without a sandbox", file=sys.stderr)
        results = grading.mark(timeout, jobs, progress)
    status = 0
    for assignment in grading.assignments:
        try:
            for notice in grading.write(assignment, results):
                print(_printable(notice))
        except (UserError, OSError) as error:  # one locked file must not cost the others
            print(f"lifelib grade: {error}", file=sys.stderr)
            status = BAD_INPUT
    for warning in grading.warnings:
        print(f"\n{_printable(warning)}")
    return status


def _printable(text: str) -> str:
    """A student's words must not steer the terminal."""
    return "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in text)
