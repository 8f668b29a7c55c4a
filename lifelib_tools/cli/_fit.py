"""`lifelib fit`: read a file, rank the models, and print the answer."""

import math
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from lifelib.fitting import as_intervals, rank
from lifelib.fitting._single.family import Family

from .. import reading
from ..pipeline.errors import UserError
from . import _fit_output

SLOW = 100_000  # units, from which a ranking takes long enough to report its progress in a log


def fit(
    file: Path | None,
    models: list[str] | None,
    as_json: bool,
    report: Path | None,
    show_all: bool,
    at: list[float],
    rounded: str | None,
    resolution: float | None,
    **options: Any,
) -> int:
    """With no file, only the report on the bundled examples can be made."""
    given = {name: value for name, value in options.items() if value is not None}
    about_a_file = models or as_json or show_all or at or rounded or given
    if file is None and (report is None or about_a_file):
        raise UserError(
            "name a data file, as in `lifelib fit failures.csv` or `make fit DATA=failures.csv`; "
            "or give only --report, to see the examples"
        )
    if bad := [time for time in at if not 0 <= time < math.inf]:
        raise UserError(f"--at must be a finite time ≥ 0, got {bad[0]:g}")
    if resolution is not None and not rounded:
        raise UserError("--resolution needs --rounded up, --rounded down or --rounded nearest")
    try:
        models = [Family.named(name).name for name in models] if models else None
    except ValueError as error:
        raise UserError(f"--model {error}") from error
    if report is not None:
        _check_report_path(report, file)
    if file is not None:
        notes = sys.stderr if as_json else sys.stdout
        try:
            sample = _read(file, given, rounded, resolution)
            print(_fit_output.account(sample), file=notes, flush=True)
            progress = partial(_show_progress, slow=sample.times.size > SLOW)
            ranking = rank(sample, models=models, progress=progress)
        except ValueError as error:
            raise UserError(f"{str(file)!r}: {error}") from error
        if sys.stderr.isatty():  # wipe the line of progress
            print(f"\r{'':79}\r", end="", file=sys.stderr, flush=True)
        if as_json:
            print(_fit_output.as_json(sample, ranking, at, show_all))
        else:
            print(_fit_output.tables(ranking, at, show_all))
        print(_fit_output.closing(sample, ranking, show_all or as_json), file=notes)
    if report is not None:
        from ..pipeline.report import write_report

        rounding = {"rounded": rounded, "resolution": resolution}
        write_report(report, file, {"options": given, "models": models, "at": at, **rounding})
        print(f"Wrote {report}", file=sys.stderr)
    return 0


def _read(
    file: Path, options: dict[str, Any], rounded: str | None, resolution: float | None
) -> reading.FailureData:
    sample = reading.read(file, warn=False, **options)
    if not rounded:
        return sample
    lower, upper, said = as_intervals(sample, rounded, resolution)
    return replace(sample, times=lower, upper=upper, assumptions=(*sample.assumptions, said))


def _check_report_path(report: Path, file: Path | None) -> None:
    if report.suffix.lower() not in (".html", ".htm") or report.is_dir():
        raise UserError(f"--report must name an .html file, got {str(report)!r}")
    if file is not None and report.exists() and report.samefile(file):
        raise UserError("--report would overwrite the data file")
    report.parent.mkdir(parents=True, exist_ok=True)


def _show_progress(number: int, total: int, name: str, slow: bool) -> None:
    if sys.stderr.isatty():
        print(f"\rfitting {number:2}/{total}: {name:<64.64}", end="", file=sys.stderr, flush=True)
    elif slow and number % 5 == 1:
        print(f"fitting {number}/{total}", file=sys.stderr, flush=True)
