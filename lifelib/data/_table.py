"""From rows to a table: its titles, its header and its columns."""

import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from ._cells import Cell, Column, DataError, is_number
from ._names import CENSORED, COUNT, EVENT, TIME, words
from ._rows import HEAD, MAX_UNITS, Row, Source, too_many

MISSING = {"na", "n/a", "nan", "null", "none", "inf", "missing", "-", "?"}


@dataclass
class Table:
    """`body` holds the first rows of data, and `rest` those not yet read."""

    names: list[str]
    titles: list[Row]
    body: list[Row]
    rest: Iterator[Row]
    separator: str | None
    has_header: bool

    @staticmethod
    def of(source: Source, may_be_list: bool) -> "Table":
        head, rest = list(islice(source.rows, HEAD)), source.rows
        header, start = _find_header(head)
        if source.at_least - start > MAX_UNITS:
            raise too_many()
        names = [] if header is None else [str(cell) for cell in head[header][1]]
        body = head[start:]
        if may_be_list and len(names) < 2 and _is_list(body):
            rest = ((number, [cell]) for number, row in chain(body, rest) for cell in _trimmed(row))
            body = list(islice(rest, HEAD))
        if not (names and source.separator in (",", " ")):  # there may be columns with no name
            names += [""] * (max(len(_trimmed(row)) for _, row in body) - len(names))
        names = [name or str(position) for position, name in enumerate(names, 1)]
        titles = head[: start if header is None else header]
        return Table(names, titles, body, rest, source.separator, header is not None)

    def first_cells(self, i: int) -> list[Cell]:
        return [row[i] if i < len(row) else "" for _, row in self.body]

    def collect(self, used: Iterable[int]) -> dict[int, Column]:
        """Read to the end, keeping only the columns in use."""
        width, numbers = len(self.names), list[int]()
        cells: dict[int, list[Cell]] = {i: [] for i in used}
        last: deque[Row] = deque(maxlen=5)
        may_shift = self.separator == "," or not self.has_header
        for number, row in chain(self.body, self.rest):
            if len(row) != width:
                if self.separator == " " or (may_shift and len(_trimmed(row)) > width):
                    raise DataError(
                        f"row {number} has {len(row)} cells, where the table has {width} columns; "
                        "perhaps a number holds the separator"
                    )
                row = row + [""] * (width - len(row))
            numbers.append(number)
            last.append((number, row))
            for i, column in cells.items():
                column.append(row[i])
            if len(numbers) > MAX_UNITS:
                raise too_many()
        for number, row in last:
            if any(re.fullmatch(r"(?i)(grand )?(total|sum|mean|average):?", str(c)) for c in row):
                raise DataError(f"row {number} is a summary, not a unit; delete it")
        rows = np.array(numbers)
        return {i: Column(self.names[i], column, rows) for i, column in cells.items()}


def _find_header(head: list[Row]) -> tuple[int | None, int]:
    """The positions of the header, if there is one, and of the first row of data."""
    filled = [[cell for cell in row if cell != ""] for _, row in head]
    numeric = [i for i, row in enumerate(filled) if any(map(is_number, row))]
    if not numeric:
        raise DataError(f"it holds no number, up to row {head[-1][0]}" if head else "it is empty")
    width = Counter(len(filled[i]) for i in numeric).most_common(1)[0][0]
    pure = [i for i in numeric if all(map(is_number, filled[i]))]
    above = range(pure[0] if pure else numeric[-1])
    texts = [i for i in above if i not in numeric and not any(map(_spoilt_number, filled[i]))]
    named = [i for i in texts if len(filled[i]) >= min(width, 2) and any(map(_usual, filled[i]))]
    if named:  # of a run of such rows, the earlier ones are titles
        header = next(i for i in named if i + 1 not in named)
        return header, header + 1
    first = next(i for i in numeric if len(filled[i]) >= width or i in pure)
    start = max((i + 1 for i in texts if i < first), default=0)
    return (start - 1 if start and len(head[start - 1][1]) >= width else None), start


def _usual(name: Cell) -> bool:
    return set() < words(name) <= TIME | EVENT | CENSORED | COUNT


def _spoilt_number(cell: Cell) -> bool:
    """Such as 12x, n/a or #DIV/0!: a bad first row must not pass for a title."""
    text = str(cell)
    return text.casefold() in MISSING or bool(re.fullmatch(r"[<>~+-]?\d\S*|#\S+[!?A]|=.*", text))


def _trimmed(row: list[Cell]) -> list[Cell]:
    end = len(row)
    while end and row[end - 1] == "":
        end -= 1
    return row[:end]


def _is_list(body: list[Row]) -> bool:
    """Numbers along one line, or along long lines that wrap, make a list and not a table."""
    widths = [len(_trimmed(row)) for _, row in body]
    one_line, wrapped = len(body) == 1 and widths[0] > 2, widths[0] >= 5 and len(set(widths)) > 1
    numbers = sum(is_number(cell) for _, row in body for cell in row)
    return (one_line or wrapped) and numbers >= 0.9 * sum(widths) - 1 and 2 * numbers > sum(widths)
