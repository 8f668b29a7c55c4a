"""Read failure data from files as people save them. docs/fitting.md gives the rules."""

import os
import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from pathlib import Path

import numpy as np

from .._arrays import Array
from ._cells import Cell, Column, DataError, is_number
from ._layout import Table, find_header
from ._rows import HEAD, MAX_UNITS, Row, open_rows, too_many

__all__ = ["DataError", "FailureData", "example", "read"]


@dataclass(frozen=True, eq=False)
class FailureData:
    """One entry for each unit: its `times`, whether it was `censored`, and an `account` in words
    of how the file called `name` was read.

    Examples
    --------
    >>> print(example("generator_fans").account[-1])
    12 failures and 58 censored units
    """

    name: str
    times: Array
    censored: Array
    account: tuple[str, ...]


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
    head = list(islice(source.rows, HEAD))
    header, start = find_header(head)
    titles, rest = head[: start if header is None else header], source.rows
    names = [] if header is None else [str(cell) for cell in head[header][1]]
    body = head[start:]
    if not (time or event or censored or count) and len(names) < 2 and _is_list(body):
        cells = ((number, [cell]) for number, row in chain(body, rest) for cell in _trimmed(row))
        body, rest = list(islice(cells, HEAD)), cells
    width = (
        len(names)
        if names and source.separator in (",", " ")
        else max(len(names), *(len(_trimmed(row)) for _, row in body))
    )
    columns = [list(column) for column in zip_longest(*(row for _, row in body), fillvalue="")]
    table = Table(
        [name or str(i + 1) for i, name in enumerate(names + [""] * (width - len(names)))],
        (columns + [[""]] * width)[:width],
    )

    times, counts = (table.locate(option) if option else [] for option in (time, count))
    chosen = event or censored
    statuses = (
        dict.fromkeys(table.locate(chosen), bool(censored))
        if chosen
        else table.statuses(times + counts)
    )
    counts = counts if count else table.counts([*times, *statuses])
    used = [times[0] if times else table.time([*statuses, *counts]), *statuses, *counts]
    if len(set(used)) < len(used):
        raise DataError("one column cannot play two parts")
    if failure_value is not None and not statuses:
        raise DataError("--failure-value needs a status column; name it with --event")
    found = _collect(
        chain(body, rest),
        table.names,
        used,
        strict=source.separator in (",", " ") or header is None,
        exact=source.separator == " ",
    )

    values, mark = found[used[0]].numbers(decimal, source.separator)
    running = [found[i].censored(reverse, failure_value) for i, reverse in statuses.items()] or [
        np.zeros(values.size, bool)
    ]
    for i, other in zip(list(statuses)[1:], running[1:], strict=True):
        found[i].refuse(
            other != running[0],
            f"contradicts column {found[used[1]].name!r}; choose one with --event or --censored",
        )
    flags = running[0]
    for i in counts:
        repeats = found[i].numbers(decimal, source.separator)[0]
        found[i].refuse(repeats % 1 != 0, "is not a whole number of units")
        if repeats.sum() > MAX_UNITS:
            raise too_many()
        values, flags = (np.repeat(array, repeats.astype(int)) for array in (values, flags))

    parts = [
        "the time",
        *("censored" if reverse else "the event" for reverse in statuses.values()),
        *["the count"] * len(counts),
    ]
    ignored = [repr(name) for i, name in enumerate(table.names) if i not in used]
    account = [
        source.description + ", decimal comma" * (mark == ","),
        *(
            f"skipped row {number} as a title: {' '.join(map(str, row)).strip()[:60]!r}"
            for number, row in titles
        ),
        "used "
        + ", ".join(
            f"column {table.names[i]!r} as {part}" for i, part in zip(used, parts, strict=True)
        ),
        f"ignored {', '.join(ignored) or 'no column'}",
        f"{np.sum(~flags):,} failures and {flags.sum():,} censored units",
    ]
    return FailureData(Path(path).name, values, flags, tuple(account))


def _trimmed(row: list[Cell]) -> list[Cell]:
    while row and row[-1] == "":
        row = row[:-1]
    return row


def _is_list(body: list[Row]) -> bool:
    """Numbers along one line, or along long lines that wrap, make a list and not a table."""
    widths = [len(_trimmed(row)) for _, row in body]
    numbers = sum(is_number(cell) for _, row in body for cell in row)
    return 2 * numbers > sum(widths) and (
        len(body) == 1 and widths[0] > 2 or widths[0] >= 5 and len(set(widths)) > 1
    )


def _collect(
    rows: Iterator[Row], names: list[str], used: list[int], strict: bool, exact: bool
) -> dict[int, Column]:
    """Keep the columns in use. With `strict`, a cell too many means that the cells have shifted."""
    numbers: list[int] = []
    cells: dict[int, list[Cell]] = {i: [] for i in used}
    last: deque[Row] = deque(maxlen=5)
    for number, row in rows:
        if len(row) != len(names):
            if exact or (strict and len(_trimmed(row)) > len(names)):
                raise DataError(
                    f"row {number} has {len(row)} cells, where the table has {len(names)} columns; "
                    "perhaps a number holds the separator"
                )
            row = row + [""] * (len(names) - len(row))
        numbers.append(number)
        last.append((number, row))
        for i, column in cells.items():
            column.append(row[i])
        if len(numbers) > MAX_UNITS:
            raise too_many()
    for number, row in last:
        if any(re.fullmatch(r"(?i)(grand )?(total|sum|mean|average):?", str(cell)) for cell in row):
            raise DataError(f"row {number} is a summary, not a unit; delete it")
    positions = np.array(numbers)
    return {i: Column(names[i], column, positions) for i, column in cells.items()}
