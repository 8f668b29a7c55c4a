"""From rows to a table of columns, read to the end."""

import re
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from textwrap import shorten

import numpy as np

from lifelib._core.arrays import Array

from ._cells import DataError, is_measure, is_value
from ._column import Column, Levels
from ._header import find_layout
from ._names import TIME, words
from ._options import Options
from ._rows import HEAD, MAX_UNITS, Misquoted, Row, Source, too_many, trimmed

_BATCH = 256  # rows that are turned into columns at a time; this affects only the speed
_LONG_ROW = 5  # a unit's row seldom has so many cells that are all numbers, but a list's does
_MOSTLY_NUMBERS = 0.9  # the share of a list's cells that are numbers; the rest are errors to name


@dataclass
class Table:
    source: Source
    columns: list[Column]
    titles: list[tuple[int, str]]
    account: list[str]  # of the rows that are not data
    assumed: list[str]

    def locate(self, wanted: str) -> Column | None:
        """The column that an option names, by name or by position; None for "none"."""
        name = " ".join(wanted.split()).casefold()
        found = [column for column in self.columns if column.name.casefold() == name]
        if len(found) != 1 and wanted.isdecimal() and 1 <= int(wanted) <= len(self.columns):
            return self.columns[int(wanted) - 1]
        if len(found) == 1 or (not found and wanted == "none"):
            return next(iter(found), None)
        problem = "several columns are" if found else "no column is"
        raise DataError(f"{problem} named {wanted!r}; give a position, or one of {self.columns}")


def read_table(source: Source, options: Options) -> Table:
    skipped = _row_numbers(options.skip)
    rest = (row for row in source.rows() if row[0] not in skipped) if skipped else source.rows()
    head = list(islice(rest, HEAD))
    account = [f"skipped row {number}, as asked" for number in sorted(skipped)]
    if _is_sideways(head):
        turned = zip_longest(*(row for _, row in head), fillvalue="")
        head = [(number, list(row)) for number, row in enumerate(turned, 1) if any(row)]
        account.append("read each row as a column, so row numbers count across")
    layout = find_layout(head[:HEAD], source, options.header)
    names, body = layout.names, head[layout.start :]
    for number, text in layout.titles:
        account.append(f"skipped row {number} as a title: {shorten(text, 100, placeholder=' …')!r}")
    if layout.units:
        account.append(f"read row {head[layout.start - 1][0]} as units")

    rows: Iterable[Row] = chain(body, rest)
    separator, width = source.separator, len(names)
    may_be_list = not (options.time or options.event or options.censored or options.count)
    if options.time == "all" or (may_be_list and width < 2 and _is_list(body)):
        rows = ((number, [cell]) for number, row in rows for cell in row if cell)
        names, width = names if width < 2 else [], 1
    elif not (names and separator in (",", " ")):  # there may be columns with no name
        width = max(width, *(len(trimmed(row)) for _, row in body))
    numbers, cells = _collect(_aligned(rows, width, separator, separator == "," or not names))

    assumed = list(source.assumptions)
    if not (names or options.header) and body[0][1] in (["0"], ["0", "1"]):
        assumed.append(
            f"Row {body[0][0]} is taken as a unit with time 0. It may be a header, as pandas "
            f"writes one: if so, give --header {body[0][0]}"
        )
    columns = _columns(names, layout.units, cells, numbers)
    return Table(source, columns, layout.titles, account, assumed)


def _columns(header: list[str], units: list[str], cells: list[Levels], rows: Array) -> list[Column]:
    blanks = [""] * len(cells)
    names = [" ".join(name.split()) or str(i) for i, name in enumerate(header + blanks, 1)]
    uses = Counter(name.casefold() for name in names[: len(cells)]) + Counter(["none", "all"])
    columns = []
    for i, (name, unit, levels) in enumerate(zip(names, units + blanks, cells, strict=False), 1):
        # A name that some shell might act on is given by its position.
        safe = re.fullmatch(r"\w[\w .()/-]{0,40}", name) and uses[name.casefold()] == 1
        columns.append(Column(name, name if safe else str(i), unit, levels, rows))
    if header[:1] == [""] and len(columns) > 1 and columns[0].distinct:
        columns[0].words = words("index")  # as pandas and R write it
    return columns


def _row_numbers(skip: tuple[str, ...]) -> set[int]:
    parts = [part.strip() for text in skip if text != "none" for part in text.split(",")]
    if not all(part.isdecimal() for part in parts):
        raise DataError(f"--skip takes row numbers, as in 14,15, or none; got {','.join(skip)!r}")
    return set(map(int, parts))


def _aligned(rows: Iterable[Row], width: int, separator: str | None, strict: bool) -> Iterator[Row]:
    """The rows, each at least `width` long. If `strict`, a longer one has been split wrongly."""
    for number, row in rows:
        if isinstance(row, Misquoted):
            raise DataError(f"row {number} cannot be split into cells: mend its quotation marks")
        if len(row) != width:
            row = trimmed(row)
            if (strict and len(row) > width) or (separator == " " and len(row) != width):
                raise DataError(
                    f"row {number} has {len(row)} cells, where the table has {width} columns; "
                    "perhaps a number holds the separator"
                )
            row = row + [""] * (width - len(row))
        yield number, row


def _collect(rows: Iterator[Row]) -> tuple[Array, list[Levels]]:
    """The rows' numbers, and the cells of each column."""
    numbers, columns = array("i"), list[Levels]()
    while batch := list(islice(rows, _BATCH)):
        places, lines = zip(*batch, strict=True)
        cells = list(zip_longest(*lines, fillvalue=""))
        columns += [Levels([""] * len(numbers)) for _ in cells[len(columns) :]]
        cells += [("",) * len(batch)] * (len(columns) - len(cells))
        for column, more in zip(columns, cells, strict=True):
            column.add(more)
        numbers.extend(places)
        if len(numbers) > MAX_UNITS:
            raise too_many()
    return np.asarray(numbers), columns


def _is_sideways(head: list[Row]) -> bool:
    """Whether the names are down the first column, with a few long rows beside them."""
    rows = [trimmed(row) for _, row in head]
    if len(rows) >= HEAD or any(is_value(row[0]) for row in rows):
        return False
    long_rows = [row for row in rows if len(row) >= _LONG_ROW and len(row) > len(rows)]
    return any(words(row[0]) & TIME and all(map(is_measure, row[1:])) for row in long_rows)


def _is_list(body: list[Row]) -> bool:
    """Numbers along one line, or along long lines that wrap, make a list and not a table."""
    widths = [len(trimmed(row)) for _, row in body]
    one_line = len(body) == 1 and widths[0] > 2
    wrapped = widths[0] >= _LONG_ROW and len(set(widths)) > 1
    numbers = sum(is_measure(cell) for _, row in body for cell in row)
    return (one_line or wrapped) and numbers + 1 >= _MOSTLY_NUMBERS * sum(widths)
