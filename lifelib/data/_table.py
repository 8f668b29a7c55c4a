"""From rows to a table of columns, read to the end."""

import re
import textwrap
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, zip_longest

import numpy as np

from ._cells import POINT, DataError, is_measure, is_value
from ._column import Column, Levels
from ._header import find_layout
from ._names import TIME, words
from ._options import Options
from ._rows import HEAD, MAX_UNITS, Row, Source, too_many


@dataclass
class Table:
    source: Source
    columns: list[Column]
    has_header: bool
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
    header, units, start = find_layout(head[:HEAD], options.header)
    names, body = [] if header is None else head[header][1], head[start:]
    if source.at_least - start - len(skipped) > MAX_UNITS:
        raise too_many()
    if not body:
        raise DataError("it has a header, and no row under it")
    if names and not options.header and all(len(_trimmed(r)) == len(names) + 1 for _, r in body):
        firsts = [row[0] for _, row in body]
        counted = firsts == list(map(str, range(1, len(body) + 1)))
        if source.row_names or (counted and len(body) > 2):
            names = ["", *names]
        elif source.separator != "," and all(is_value(_trimmed(row)[-1]) for _, row in body):
            header, units, names = None, None, []  # either end may lack its name
    for number, row in head[: start if header is None else header]:
        shown = textwrap.shorten(" ".join(row).replace(POINT, "."), 100, placeholder=" …")
        account.append(f"skipped row {number} as a title: {shown!r}")
    if units is not None:
        account.append(f"read row {head[units][0]} as units")

    rows: Iterable[Row] = chain(body, rest)
    separator, width = source.separator, len(names)
    may_be_list = not (options.time or options.event or options.censored or options.count)
    if options.time == "all" or (may_be_list and width < 2 and _is_list(body)):
        rows = ((number, [cell]) for number, row in rows for cell in row if cell)
        names, width = names if width < 2 else [], 1
    elif not (names and separator in (",", " ")):  # there may be columns with no name
        width = max(width, *(len(_trimmed(row)) for _, row in body))
    strict = separator == "," or header is None
    numbers, cells = _collect(_aligned(rows, width, separator, strict))

    names = [" ".join(name.split()) for name in names] + [""] * (len(cells) - len(names))
    below = ([] if units is None else head[units][1]) + [""] * len(cells)
    shown_names = [name or str(position) for position, name in enumerate(names, 1)]
    folded = [name.casefold() for name in shown_names]
    columns = []
    for i, (name, (levels, index)) in enumerate(zip(shown_names, cells, strict=True)):
        # A name that any shell might act on is given by its position.
        safe = re.fullmatch(r"\w[\w .()/-]{0,40}", name) and folded.count(folded[i]) == 1
        option = name if safe and name not in ("none", "all") else str(i + 1)
        columns.append(Column(name, option, below[i], list(levels), np.asarray(index), numbers))
    if header is not None and not names[0] and len(columns) > 1 and columns[0].distinct:
        columns[0].words = words("index")  # as pandas and R write it
    assumed = list(source.assumptions)
    if header is None and not options.header and body[0][1] in (["0"], ["0", "1"]):
        assumed.append(
            f"Row {body[0][0]} is taken as a unit with time 0. It may be a header, as pandas "
            f"writes one: if so, give --header {body[0][0]}"
        )
    return Table(source, columns, header is not None, account, assumed)


def _row_numbers(skip: tuple[str, ...]) -> set[int]:
    parts = [part.strip() for text in skip if text != "none" for part in text.split(",")]
    if not all(part.isdecimal() for part in parts):
        raise DataError(f"--skip takes row numbers, as in 14,15, or none; got {','.join(skip)!r}")
    return set(map(int, parts))


def _aligned(rows: Iterable[Row], width: int, separator: str | None, strict: bool) -> Iterator[Row]:
    """The rows, each at least `width` long. If `strict`, a longer one has been split wrongly."""
    for number, row in rows:
        if len(row) != width:
            row = _trimmed(row)
            if (strict and len(row) > width) or (separator == " " and len(row) != width):
                raise DataError(
                    f"row {number} has {len(row)} cells, where the table has {width} columns; "
                    "perhaps a number holds the separator"
                )
            row = row + [""] * (width - len(row))
        yield number, row


def _collect(rows: Iterator[Row]) -> tuple[np.ndarray, list[tuple[Levels, "array[int]"]]]:
    """The rows' numbers, and for each column its distinct cells and which one each row holds."""
    numbers, columns = array("i"), list[tuple[Levels, "array[int]"]]()
    while batch := list(islice(rows, 256)):
        cells = list(zip_longest(*(row for _, row in batch), fillvalue=""))
        while len(columns) < len(cells):
            levels = Levels()
            columns.append((levels, array("i", (levels[""] for _ in numbers))))
        cells += [("",) * len(batch)] * (len(columns) - len(cells))
        for (levels, index), column in zip(columns, cells, strict=True):
            index.extend(map(levels.__getitem__, column))
        numbers.extend([number for number, _ in batch])
        if len(numbers) > MAX_UNITS:
            raise too_many()
    return np.asarray(numbers), columns


def _trimmed(row: list[str]) -> list[str]:
    end = len(row)
    while end and row[end - 1] == "":
        end -= 1
    return row[:end]


def _is_sideways(head: list[Row]) -> bool:
    """Whether the names are down the first column, with a few long rows beside them."""
    rows = [row for _, row in head]
    return (
        not any(is_value(row[0]) for row in rows)
        and any(
            words(row[0]) & TIME and len(row) > max(4, len(rows)) and all(map(is_measure, row[1:]))
            for row in map(_trimmed, rows)
        )
        and len(rows) < HEAD
    )


def _is_list(body: list[Row]) -> bool:
    """Numbers along one line, or along long lines that wrap, make a list and not a table."""
    widths = [len(_trimmed(row)) for _, row in body]
    one_line, wrapped = len(body) == 1 and widths[0] > 2, widths[0] >= 5 and len(set(widths)) > 1
    numbers = sum(is_measure(cell) for _, row in body for cell in row)
    return (one_line or wrapped) and numbers >= 0.9 * sum(widths) - 1 and 2 * numbers > sum(widths)
