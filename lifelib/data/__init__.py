"""Read failure data from files as people save them. docs/fitting.md gives the rules."""

import os
import textwrap
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .._core.arrays import Array
from ._cells import Cell, Column, DataError
from ._roles import Roles, choose_roles
from ._rows import MAX_UNITS, open_rows, too_many
from ._table import Table

__all__ = ["DataError", "FailureData", "example", "read"]


@dataclass(frozen=True, eq=False)
class FailureData:
    """One entry for each unit: its `times`, whether it was `censored`, and an `account` in words
    of how the file called `name` was read.

    `upper` and `entry` are those of `fit`, and None where the file has no intervals or no late
    entry. `assumptions` are sentences to show beside any result.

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
    """A small real data set: "generator_fans" (Nelson, 1982) or "coal_mining" (Jarrett, 1979).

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
    failure_value: str | None = None,
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    warn: bool = True,
) -> FailureData:
    """Read a CSV, TSV or xlsx file, or a bare list of numbers.

    Each option settles something that is otherwise worked out from the file. They are the
    options of ``lifelib fit``.

    Parameters
    ----------
    time, event, censored, count : str, optional
        A column's name, its position from "1", or "none". In `event` 1 is a failure; in
        `censored` 1 is a unit still running; `count` is the number of units in the row.
    failure_value : str, optional
        The status that marks a failure, as in a column coded 1/2.
    decimal : {".", ","}, optional
    separator : str, optional
        One character, "tab", "space" or "none".
    encoding, sheet : str, optional
    warn : bool
        Warn if the result has `upper` or `entry`. Pass False if you hand both on to `fit`.

    Raises
    ------
    DataError
        If a cell is bad, the file is ambiguous, or it is past 5 million units or 200 MB.

    Examples
    --------
    >>> data = read("fans.csv", time="hours", event="status")  # doctest: +SKIP
    >>> fit(data.times, Minimum, Weibull, Geometric, censored=data.censored)  # doctest: +SKIP
    """
    if decimal not in (None, ".", ",") or (event and censored):
        raise DataError("give --decimal as . or , and at most one of --event and --censored")
    source = open_rows(Path(path), encoding, separator, decimal, sheet)
    table = Table.of(source, may_be_list=not (time or event or censored or count))
    roles = choose_roles(table, time, event, censored, count)
    if failure_value is not None and not roles.statuses:
        raise DataError("--failure-value needs a status column; name it with --event")
    columns = table.collect(roles.used)

    times, mark = columns[roles.time].numbers(decimal, source.separator)
    running = _running(columns, roles, failure_value)
    if roles.repeats is not None:
        repeats = columns[roles.repeats].numbers(decimal, source.separator)[0]
        columns[roles.repeats].refuse(repeats % 1 != 0, "is not a whole number of units")
        if repeats.sum() > MAX_UNITS:
            raise too_many()
        times, running = (np.repeat(array, repeats.astype(int)) for array in (times, running))

    used = [f"column {table.names[i]!r} as {part}" for i, part in roles.used.items()]
    ignored = [repr(name) for i, name in enumerate(table.names) if i not in roles.used]
    account = [
        source.description + ", decimal comma" * (mark == ","),
        *(f"skipped row {number} as a title: {_shown(row)!r}" for number, row in table.titles),
        f"used {', '.join(used)}",
        f"ignored {', '.join(ignored) or 'no column'}",
        f"{np.sum(~running):,} failures and {running.sum():,} censored units",
    ]
    assumed = () if roles.statuses else ("No status column, so every unit is taken as failed.",)
    found = FailureData(Path(path).name, times, running, tuple(account), assumptions=assumed)
    if warn and (found.upper is not None or found.entry is not None):
        warnings.warn("pass .upper and .entry to fit, with .times and .censored", stacklevel=2)
    return found


def _running(columns: dict[int, Column], roles: Roles, failure_value: str | None) -> Array:
    """True where a unit is censored. If there are several status columns, they must agree."""
    if not roles.statuses:
        return np.zeros(columns[roles.time].rows.size, bool)
    said = {i: columns[i].censored(reverse, failure_value) for i, reverse in roles.statuses.items()}
    first, *others = said
    for i in others:
        problem = (
            f"contradicts column {columns[first].name!r}; choose one with --event or --censored"
        )
        columns[i].refuse(said[i] != said[first], problem)
    return said[first]


def _shown(row: list[Cell]) -> str:
    return textwrap.shorten(" ".join(map(str, row)), 100, placeholder=" …")
