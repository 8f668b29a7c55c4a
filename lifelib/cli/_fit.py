"""`lifelib fit`: read a file, rank the models, and print them."""

import json
import sys
import textwrap
from collections import defaultdict
from pathlib import Path
from typing import Any

from .. import data
from .._pipeline.errors import UserError
from ..fitting import Fit, Ranking, rank

HEADING = (
    f"\n   {'model, with estimates (95% intervals)':<42}{'log-lik':>13}{'AIC':>13}{'ΔAIC':>10}"
)


def fit(file: Path | None, as_json: bool, report: Path | None, **options: str | None) -> int:
    """With no file, only the report on the bundled examples can be made."""
    given = {name: value for name, value in options.items() if value is not None}
    if file is None and (report is None or as_json or given):
        raise UserError(
            "name a data file, as in `make fit DATA=failures.csv`; "
            "or give only --report, to see the examples"
        )
    if report is not None:
        _check_report_path(report, file)
    if file is not None:
        notes = sys.stderr if as_json else sys.stdout
        try:
            sample = data.read(file, **given)
            print(f"Read {sample.name!r}:", *sample.account, sep="\n  ", file=notes, flush=True)
            ranking = rank(sample.times, censored=sample.censored, progress=_show_progress)
        except ValueError as error:
            raise UserError(f"{str(file)!r}: {error}") from error
        entries = []
        for place, (name, result) in enumerate(ranking.fits.items(), 1):
            _show_progress(place, len(ranking.fits), name, doing="intervals")
            entries.append(_record(name, result) if as_json else _entry(place, name, ranking))
        print("\r\033[K" * sys.stderr.isatty(), end="", file=sys.stderr)
        if as_json:
            print(json.dumps({"models": entries}, indent=1, allow_nan=False))
        else:
            print(HEADING, *entries, sep="\n")
        print(_closing(ranking), file=notes)
    if report is not None:
        from .._pipeline.report import write_report

        write_report(report, file, given)
        print(f"Wrote {report}", file=sys.stderr)
    return 0


def _check_report_path(report: Path, file: Path | None) -> None:
    if report.suffix.lower() not in (".html", ".htm") or report.is_dir():
        raise UserError(f"--report must name an .html file, got {str(report)!r}")
    if file is not None and report.exists() and report.samefile(file):
        raise UserError("--report would overwrite the data file")
    report.parent.mkdir(parents=True, exist_ok=True)


def _show_progress(number: int, total: int, name: str, doing: str = "fitting") -> None:
    if sys.stderr.isatty():
        print(f"\r\033[K{doing} {number}/{total}: {name}", end="", file=sys.stderr, flush=True)
    elif number % 5 == 1:
        print(f"{doing} {number}/{total}", file=sys.stderr, flush=True)


def _record(name: str, result: Fit) -> dict[str, Any]:
    fields = ["params", "loglik", "aic", "bic", "stderr", "converged", "at_boundary", "message"]
    return {
        "name": name,
        **{key: getattr(result, key) for key in fields},
        "confint": result.confint(),
    }


def _entry(place: int, name: str, ranking: Ranking) -> str:
    result, indent = ranking.fits[name], " " * 5
    gap = result.aic - min(other.aic for other in ranking.fits.values())
    lines = [f"{place:<3}{name:<42}{result.loglik:13.2f}{result.aic:13.2f}{gap:10.2f}"]
    lines += [indent + estimate for estimate in result.estimates()]
    lines += textwrap.wrap(result.message, 81, initial_indent=indent, subsequent_indent=indent)
    return "\n".join(lines)


def _closing(ranking: Ranking) -> str:
    skipped = defaultdict(list)
    for name, reason in ranking.skipped.items():
        skipped[reason].append(name)
    paragraphs = [f"Skipped {', '.join(names)}: {reason}." for reason, names in skipped.items()]
    paragraphs.append("An interval that reaches many powers of ten away is open on that side.")
    return "".join(
        f"\n{textwrap.fill(text, 81)}\n" for text in [*paragraphs, ranking.conclusion]
    ).rstrip()
