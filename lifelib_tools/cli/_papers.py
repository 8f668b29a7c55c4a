"""`lifelib reproduce`, `accept`, `lab`, `book` and `pdf`: what they print."""

import sys
import time
from pathlib import Path

from lifelib._core.results_format import VERDICTS

from ..pipeline import contents, tools, workspace
from ..pipeline.errors import UserError
from ..pipeline.reproduce import Run, Summary

BOOK_HAS_FAULTS = "The book has faults; Sphinx names them above."


def accept(paper: list[str] | None, jobs: int | None, timeout: int, out: Path | None) -> int:
    """Run the notebooks, and make what they give the new expectations."""
    return reproduce(paper, jobs, timeout, out, seed=None, param=None, accepting=True)


def reproduce(
    paper: list[str] | None,
    jobs: int | None,
    timeout: int,
    out: Path | None,
    seed: int | None,
    param: list[str] | None,
    accepting: bool = False,
) -> int:
    """Run the notebooks and check them."""
    began = time.monotonic()
    given = [*(param or []), *([] if seed is None else [f"seed={seed}"])]
    if out:
        for edited in workspace.lay(out):
            _note(f"Keeping your edited {edited}; to get ours, move it to another folder.")

    run = Run(workspace.find(out), paper, given)
    for note in run.notes:
        _note(note)
    _note(f"Running {', '.join(source.stem for source in run.sources)}")
    for source, values in run.values.items():
        if values:
            _note(f"  {source.stem} with {', '.join(f'{n} = {v!r}' for n, v in values.items())}")
    aside = "scratch" if param or seed is None else f"seed-{seed}"
    summary = run.go(jobs, timeout, accepting, aside)

    _print_scorecard(summary)
    if summary.obstacle:
        raise UserError(f"not published. {summary.obstacle}\nThis run is in {summary.kept}.")
    failed = any(summary.problems.values())
    folders = "notebooks/, figures/ and results/"
    if summary.kept:
        where = f"This run is in {summary.kept}; {folders} are untouched."
    elif failed:
        where = f"Nothing was written; {folders} are untouched."
    else:
        where = f"Wrote {folders} in {out}." if out else f"Wrote {folders}."
    success = "Expectations stored" if accepting else "All as expected"
    verdict = "FAILED" if failed else success
    print(f"\n{verdict} ({time.monotonic() - began:.0f} s). {where}")
    return int(failed)


def lab(options: list[str]) -> int:
    """Open the checkout in JupyterLab."""
    return tools.lab(workspace.find(), options)


def book() -> int:
    """Build the site."""
    front = tools.book(workspace.find())
    print(f"Open {front}" if front else BOOK_HAS_FAULTS)
    return 0 if front else 1


def pdf() -> int:
    """Print the whole book, and each chapter."""
    paths = tools.pdf(workspace.find())
    if paths is None:
        print(BOOK_HAS_FAULTS)
        return 1
    for path in paths:
        print(f"Wrote {path}")
    return 0


def _note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def _print_scorecard(summary: Summary) -> None:
    """One row for each notebook. Only a paper has counts, and only if it ran to its end."""
    heads = ["claims", *VERDICTS]
    print(f"\n{'notebook':<15}{'  '.join(heads)}  check")
    for name, problems in summary.problems.items():
        no_counts = ["-" if contents.is_paper(name) else ""] * len(heads)
        counts = summary.tallies.get(name, no_counts)
        cells = [f"{count:>{len(head)}}" for count, head in zip(counts, heads, strict=True)]
        print(f"{name:<15}{'  '.join(cells)}  {'FAILED' if problems else 'ok'}")
    for name, problems in summary.problems.items():
        for problem in problems:
            print(f"{name}: {problem}")
    sys.stdout.flush()
