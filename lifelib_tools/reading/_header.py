"""Which of the first rows are titles, the header and its units, and where the data begin."""

import re
from collections import Counter
from typing import NamedTuple

from ._cells import MISSING, POINT, DataError, is_measure, is_value
from ._names import CENSORED, COUNT, EVENT, TIME, UNITS, state, words
from ._rows import Row, Source, trimmed


class Layout(NamedTuple):
    titles: list[tuple[int, str]]
    names: list[str]  # none if there is no header
    units: list[str]
    start: int  # the position of the first row of data


def find_layout(head: list[Row], source: Source, wanted: str | None) -> Layout:
    """`wanted` is the header's row number, or "none"."""
    numbers, rows = [str(number) for number, _ in head], [row for _, row in head]
    if not any(is_value(cell) for row in rows for cell in row):
        raise DataError(f"it holds no number, up to row {head[-1][0]}" if head else "it is empty")
    if wanted and wanted not in ("none", *numbers[:-1]):
        raise DataError(f"--header must be none or the number of a row above data, got {wanted!r}")
    header, start = None, 0
    if not wanted:
        header, start = _find_header(head)
        if header and _are_units(rows[header], rows[header - 1], []):
            header, start = header - 1, header
    elif wanted != "none":
        header, start = numbers.index(wanted), numbers.index(wanted) + 1
    names, units = [] if header is None else rows[header], []
    if names and rows[start + 1 :] and _are_units(rows[start], names, rows[start + 1]):
        units, start = rows[start], start + 1
    if start == len(rows):
        raise DataError("it has a header, and no row under it")
    if names and not wanted:
        names = _with_row_names(names, rows[start:], source)
    titles = [
        (number, " ".join(row).replace(POINT, "."))
        for number, row in head[: header if names else start]
    ]
    return Layout(titles, names, units, start)


def _with_row_names(names: list[str], body: list[list[str]], source: Source) -> list[str]:
    """R leaves its first column, the row names, out of the header."""
    if any(len(trimmed(row)) != len(names) + 1 for row in body):
        return names
    counted = len(body) > 2 and all(row[0] == str(i) for i, row in enumerate(body, 1))
    if counted or source.row_names:
        return ["", *names]
    if source.separator != "," and all(is_value(trimmed(row)[-1]) for row in body):
        return []  # either end may lack its name, so the names cannot be trusted
    return names


def _find_header(head: list[Row]) -> tuple[int | None, int]:
    rows = [row for _, row in head]
    if len(rows) > 1 and _is_pandas_default(rows[0]):
        return 0, 1
    filled = [[cell for cell in row if cell] for row in rows]
    valued = [i for i, row in enumerate(filled) if any(map(is_value, row))]
    width = Counter(len(filled[i]) for i in valued).most_common(1)[0][0]
    pure = [i for i in valued if all(map(is_measure, filled[i]))]
    above = range(pure[0] if pure else valued[-1])
    texts = [i for i in above if i not in valued and not any(map(_spoilt_number, filled[i]))]
    wide = [i for i in texts if len(filled[i]) >= min(width, 2)]
    if named := [i for i in wide if any(map(_usual, filled[i]))]:
        header = next(i for i in named if i + 1 not in named)  # of a run, the earlier are titles
        return header, header + 1
    # Data have values where most rows have them, which tells them from "Serial,12345" above.
    places = Counter(j for i in valued for j, cell in enumerate(rows[i]) if is_value(cell))
    main = places.most_common(1)[0][0]
    data = [i for i in valued if len(filled[i]) >= width or i in pure]
    first = next((i for i in data if any(map(is_value, rows[i][main : main + 1]))), data[0])
    apart = [i for i in wide if i and head[i][0] > head[i - 1][0] + 1 and 2 * i < len(rows)]
    if apart and apart[0] + 1 in data and len(filled[apart[0]]) >= width:
        first = max(first, apart[0] + 1)
    start = max((i + 1 for i in texts if i < first), default=0)
    # R leaves out the name of its first column, the row names.
    fewest_names = width - 1 if width > 2 else width
    return (start - 1 if start and len(rows[start - 1]) >= fewest_names else None), start


def _is_pandas_default(row: list[str]) -> bool:
    """pandas calls columns 0, 1, 2 if they have no names, and its index nothing."""
    names = row[1:] if row[0] == "" else row
    return names == list(map(str, range(len(names)))) and (row[0] == "" or len(row) > 2)


def _usual(name: str) -> bool:
    return set() < words(name) <= TIME | EVENT | CENSORED | COUNT | {"age"}


def _spoilt_number(cell: str) -> bool:
    """Such as 12x, n/a or #DIV/0!: a bad first row must not pass for a title."""
    spoilt = r"[<>~≈≤≥+-]? ?\d\S*|#\S+[!?A]|=.*|[<>~≈≤≥]?\s*[\d.,]+ \S{1,6}"
    return bool(re.fullmatch(spoilt, cell) or (MISSING.fullmatch(cell) and cell != "-"))


def _are_units(row: list[str], names: list[str], data: list[str]) -> bool:
    """Whether a row such as "(h),-,kV", between the names and the data, belongs to the names."""
    cells = [cell.lower() for cell in row if cell]
    plain = [cell for cell in cells if not re.fullmatch(r"[(\[].*[)\]]|\w ?=.*", cell)]
    if any(map(is_value, cells + names)) or len(cells) > sum(map(bool, names)):
        return False
    if any(state(cell) is not None or (_usual(cell) and cell not in UNITS) for cell in plain):
        return False
    if not re.search(r"\w", "".join(cells)):  # signs alone, or a rule under the names
        return True
    if len(plain) < len(cells) or UNITS.intersection(plain):
        brief = all(len(cell) <= len("MPa") for cell in plain)
        return any(map(_usual, names)) or (brief and len(names) > 1)
    over_values = [cell for cell, below in zip(row, data, strict=False) if is_value(below) and cell]
    return len(set(over_values)) == len(cells) > 1 and not any(map(_spoilt_number, cells))
