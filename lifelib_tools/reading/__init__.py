"""Read failure data from files as people save them. docs/fitting.md gives the rules.

Every column and row has to be explained. Things are decided in this order:

1. The cells. `_rows` or `_workbook` turns bytes into rows, `_header` finds where the data begin,
   and `_table` gathers the rows into columns. `_summaries` stops at a row that is no unit.
2. The parts. Each step of `_File.attempt` gives a part (`_roles`) to a column that plainly has it,
   unless an option already has: tallies, the status, the count, the entry, and last the time.
3. The rest. `_leftovers` asks of every other column whether it could play a part too, and
   `_unfit` stops at tables that are not lives at all.
4. The lives. `_lives` turns the columns into bounds and an entry age for each unit.

A column is judged by its words (`_names`) and by all its values (`_cells`, `_column`, `_traits`).
Whatever sees a second reading raises a Doubt, which names the options for each. `_options.settle`
then goes through these steps with each set of options, and lists what the likeliest give.
The thresholds are judgements, tried on sample files. Each has its reason beside it.
"""

import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lifelib._core.arrays import Array
from lifelib.fitting._single.units import Units

from ._cells import ORDERS, DataError
from ._counts import find_count, find_tallies
from ._leftovers import explain_leftovers
from ._lives import units_of
from ._names import listed
from ._options import Options, settle
from ._roles import PARTS, Roles
from ._rows import load, open_text
from ._status import find_failure_date, find_statuses
from ._summaries import check_rows
from ._table import Table, read_table
from ._times import find_entry, find_time
from ._unfit import question_rows, question_truncation, refuse_unfit_columns
from ._workbook import is_workbook, open_workbook

__all__ = ["DataError", "FailureData", "example", "read"]

_QUICK_BYTES = 5_000_000  # a larger file is not read again for each of its readings


@dataclass(frozen=True, eq=False)
class FailureData:
    """One entry for each unit: its `times`, whether it was `censored`, and an `account` in words
    of how the file called `name` was read.

    `upper` and `entry` are those of `fit`, and None where the file has no intervals or no late
    entry. With `upper`, `times` are the lower bounds. `assumptions` are sentences to show beside
    any result.

    Examples
    --------
    >>> print(example("generator_fans").account[-1])
    12 failures and 58 censored units
    """

    name: str
    times: Array
    censored: Array
    account: tuple[str, ...]
    upper: Array | None = None
    entry: Array | None = None
    assumptions: tuple[str, ...] = ()


def example(name: str) -> FailureData:
    """A small real data set: "generator_fans" (Nelson, 1982), "coal_mining" (Jarrett, 1979),
    or the River Nidd's "nidd_floods" and "nidd_annual_maxima". Each file names its source.

    Examples
    --------
    >>> example("coal_mining").times.size
    190
    """
    files = {path.stem: path for path in Path(__file__).with_name("examples").glob("*.csv")}
    if name not in files:
        raise ValueError(f"name must be one of {sorted(files)}, got {name!r}")
    return read(files[name])


def read(
    path: str | os.PathLike[str],
    *,
    time: str | None = None,
    event: str | None = None,
    censored: str | None = None,
    count: str | None = None,
    lower: str | None = None,
    upper: str | None = None,
    entry: str | None = None,
    start: str | None = None,
    end: str | None = None,
    until: str | None = None,
    failures: str | None = None,
    suspensions: str | None = None,
    at_risk: str | None = None,
    ignore: str | Sequence[str] | None = None,
    failure_value: str | Sequence[str] | None = None,
    running_value: str | Sequence[str] | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    header: str | None = None,
    skip: str | Sequence[str] | None = None,
    warn: bool = True,
) -> FailureData:
    """Read a CSV, TSV or xlsx file, or a bare list of numbers.

    Each option settles something that is otherwise worked out from the file. They are the
    options of ``lifelib fit``. A column is given by its name, its position from "1", or "none".

    Parameters
    ----------
    time, event, censored, count : str, optional
        Columns. In `event` 1 is a failure; in `censored` 1 is a unit still running; `count` is the
        number of units in the row. ``time="all"`` takes every cell as a time.
    lower, upper, entry : str, optional
        Columns: the bounds between which a unit failed, and its age when observation began.
    start, end, until : str, optional
        Columns of dates or meter readings, whose difference is the time. A unit with no end was
        still running at `until`, which is a column or one date.
    failures, suspensions, at_risk : str, optional
        Columns that count units at each time; or, with ``time="none"``, two lists of times.
    ignore : str or list of str, optional
        Columns that have no bearing on the lives, or "all" for the rest of them.
    failure_value, running_value : str or list of str, optional
        The statuses that mark a failure, or a unit still running; "blank" is an empty cell.
    decimal : {".", ","}, optional
    date_order : {"dmy", "mdy", "ymd"}, optional
    separator : str, optional
        One character, "tab", "space" or "none".
    encoding, sheet : str, optional
    header, skip : str, optional
        The number of the header's row, and those of rows to leave out, as in "14,15"; or "none".
    warn : bool
        Warn if the result has `upper` or `entry` that no option asked for, since `times` and
        `censored` alone would then mislead. Pass False if you hand `fit` the whole result.

    Raises
    ------
    DataError
        If a cell is bad, or the file is past 5 million units or 200 MB; or if it has several
        readings, of which the message lists the likeliest, with their options.

    Examples
    --------
    >>> rank(read("fans.csv", time="hours", event="failed", warn=False))  # doctest: +SKIP
    """
    given = {name: value for name, value in locals().items() if name not in ("path", "warn")}
    if decimal not in (None, ".", ",") or (event and censored):
        raise DataError("give --decimal as . or , and at most one of --event and --censored")
    if date_order not in (None, *ORDERS):
        raise DataError(f"--date-order must be one of {list(ORDERS)}, got {date_order!r}")
    file = _File(Path(path))
    found = settle(file.attempt, given, quick=len(file.content) <= _QUICK_BYTES)
    asked = {"upper": lower or upper, "entry": entry}
    unasked = [f".{name}" for name in asked if getattr(found, name) is not None and not asked[name]]
    if warn and unasked:
        warnings.warn(
            f"{found.name!r} has intervals or late entry, so .times and .censored alone give a "
            f"wrong fit. Pass {' and '.join(unasked)} to fit as well, or else the whole result; "
            "and warn=False to read",
            stacklevel=2,
        )
    return found


class _File:
    """A file that may be read in several ways. It is split into columns as seldom as can be."""

    def __init__(self, path: Path) -> None:
        self.name, self.content = path.name, load(path)
        self.last: tuple[object, Table] | None = None

    def table(self, options: Options) -> Table:
        key = options.sheet, options.separator, options.header, options.time == "all", options.skip
        if self.last is None or self.last[0] != key:
            opener = open_workbook if is_workbook(self.content) else open_text
            table = read_table(opener(self.content, options), options)
            if "none" not in options.skip:
                check_rows(table)
            self.last = key, table
        return self.last[1]

    def attempt(self, options: Options) -> FailureData:
        roles = Roles(self.table(options), options)
        refuse_unfit_columns(roles)
        find_tallies(roles)
        find_statuses(roles)
        find_count(roles)
        find_entry(roles)
        question_truncation(roles)
        find_time(roles)
        find_failure_date(roles)
        explain_leftovers(roles)
        question_rows(roles)
        found = units_of(roles)
        if not found.lower.size:
            raise DataError("it holds no unit")
        return _described(self.name, roles, found)


def _tally(found: Units) -> str:
    tally = f"{np.sum(~found.running):,} failures and {found.running.sum():,} censored units"
    if between := found.between.sum():
        tally += f"; {between:,} failed within an interval"
    if late := np.count_nonzero(found.entry):
        tally += f"; {late:,} entered late"
    return tally


def _described(name: str, roles: Roles, found: Units) -> FailureData:
    table, description = roles.table, roles.table.source.description
    if roles.clock.kind == "number" and (roles.options.decimal or roles.clock.mark) == ",":
        description += ", decimal comma"
    parts = [*roles.parts.items(), *((part, column) for column, part in roles.statuses.items())]
    used = [f"column {c!r} as {PARTS[part]}" for part in PARTS for its, c in parts if its == part]
    ignored = [column for column in table.columns if column not in roles.used]
    if unused := [column for column in ignored if column.kind != "empty"]:
        row = "a group of units" if roles.has("count", "failures", "suspensions") else "one unit"
        roles.assumed.append(
            f"No time, status or count is taken from {listed(unused)}. "
            f"Every row is taken as {row} of one population."
        )
    account = (
        description,
        *table.account,
        f"used {', '.join(used)}",
        f"ignored {', '.join(map(repr, ignored)) or 'no column'}",
        _tally(found),
    )
    upper = found.upper if found.between.any() else None
    entry = found.entry if found.entry.any() else None
    assumptions = tuple(dict.fromkeys([*roles.assumed, *table.assumed]))
    return FailureData(name, found.lower, found.running, account, upper, entry, assumptions)
