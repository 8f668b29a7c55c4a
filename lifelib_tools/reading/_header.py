"""Which of the first rows are titles, the header and its units, and where the data begin."""

import re
from collections import Counter
from itertools import compress, zip_longest
from typing import NamedTuple

from . import _names
from ._cells import MISSING, POINT, DataError, code, is_measure, is_value
from ._names import UNITS, state, words
from ._options import Doubt, Reading
from ._rows import Row, Source, trimmed
from ._traits import SYMBOL_LENGTH

_USUAL = _names.TIME | _names.EVENT | _names.CENSORED | _names.COUNT | {"age", "to"}
_NAME_WORDS = 2  # above a single column, a line with more words than this is a title
_SPOILT_NUMBER = (
    r"(?i)(?:[<>~≈≤≥+-]|about|approx\S*|around|ca?\.)? ?\d(?:\S*|[\d.,]* \S{1,6}s?)|(?:a )?few .*"
    rf"|#\S+[!?A]|=.*|unknown|tb[cd]|n/k|no data|not (?:known|recorded)|{MISSING.pattern}"
)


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
    header, start = (None, 0) if wanted else _find_header(head)
    if wanted and wanted != "none":
        header, start = numbers.index(wanted), numbers.index(wanted) + 1
    names, units = [] if header is None else rows[header], []
    if names and _are_units(rows[start], names, rows[start + 1 :]):
        units, start = rows[start], start + 1
    if names and not wanted:
        names = _with_row_names(names, rows[start:], source)
    above = head[: header if names else start]
    titles = [(number, " ".join(row).replace(POINT, ".")) for number, row in above]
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
    """The positions of the header, if there is one, and of the row below the header and titles."""
    rows = [row for _, row in head]
    if len(rows) > 1 and _is_pandas_default(rows[0]):
        return 0, 1
    filled = [[cell for cell in row if cell] for row in rows]
    valued = [i for i, row in enumerate(filled) if any(map(is_value, row))]
    width = Counter(len(filled[i]) for i in valued).most_common(1)[0][0]
    data = [rows[i] for i in valued]
    end = next((i for i in valued if all(map(is_measure, filled[i]))), valued[-1])
    texts = [i for i in range(end) if i not in valued and not _has_spoilt_number(rows[i])]
    texts = [i for i in texts if not (i - 1 in texts and _are_units(rows[i], rows[i - 1], data))]
    wide = [i for i in texts if len(filled[i]) >= min(width, 2)]
    if named := [i for i in wide if _has_usual_name(rows[i], data[-1])]:
        last = next(i for i in named if i + 1 not in named)  # of a run, the earlier are titles
    elif above := [i for i in texts if i < valued[0] or (i in wide and 2 * i < len(rows))]:
        last = above[-1]  # titles such as "Serial,12345" hold values too, but are fewer than units
    else:
        return None, 0
    _question_header(head[: last + 2], data)
    # R leaves out the name of its first column, the row names.
    fewest_names = width - 1 if width > 2 else width
    return (last if named or len(rows[last]) >= fewest_names else None), last + 1


def _question_header(top: list[Row], data: list[list[str]]) -> None:
    """A unit whose time is blank or a word can pass for the header, and rows above for titles."""
    *titles, (number, names), (below, _) = top
    timed = any(words(name) & (_names.TIME | _names.MAYBE_TIME) for name in names)
    is_sure = timed or " ".join(names) in UNITS or _has_usual_name(names, data[-1])
    set_apart = titles and number - titles[-1][0] > below - number  # by a blank row
    rivals = [n for n, row in titles if _could_be_names(row, data) and not (is_sure or set_apart)]
    form = _pattern if is_sure and len(names) <= 2 else is_value  # "Serial,12345" is no unit
    unit = list(map(form, trimmed(data[-1])))
    units_above = any(list(map(form, trimmed(row))) == unit for _, row in titles)
    if rivals or units_above or (not is_sure and _has_like_below(names, data)):
        ways = [Reading(f"row {n} is the header", header=str(n)) for n in [*rivals[:1], number]]
        headless = [] if rivals else [Reading("there is no header", header="none")]
        raise Doubt(f"row {number} may be the header, or lie among the units", headless + ways)


def _could_be_names(row: list[str], data: list[list[str]]) -> bool:
    text, width = " ".join(row), max(len(trimmed(each)) for each in data)
    if any(map(is_value, row)) or re.search(r"^# |\d{4}", text):  # a comment; a title with its year
        return False
    return 2 <= sum(map(bool, row)) <= width if width > 1 else len(words(text)) <= _NAME_WORDS


def _is_pandas_default(row: list[str]) -> bool:
    """pandas calls columns 0, 1, 2 if they have no names, and its index nothing."""
    names = row[1:] if row[0] == "" else row
    return names == list(map(str, range(len(names)))) and (row[0] == "" or len(row) > 2)


def _has_usual_name(row: list[str], data: list[str]) -> bool:
    """A word such as "failed" is a name above a number. Elsewhere it may be a unit's status."""
    pairs = zip_longest(row, data, fillvalue="")
    names = [cell for cell, below in pairs if state(cell) is None or is_value(below)]
    return any(set() < words(name) <= _USUAL for name in names)


def _has_spoilt_number(row: list[str]) -> bool:
    """Such as 12x, about 450, n/a or #DIV/0!. Dashes may be a rule, or stand for no unit."""
    cells = [cell.strip("()") for cell in row if cell.strip("-–—")]
    return row == ["-"] or any(re.fullmatch(_SPOILT_NUMBER, cell) for cell in cells)


def _has_like_below(row: list[str], data: list[list[str]]) -> bool:
    """Whether a word has its like in its column, as F has in S, or Pump A in Pump B."""
    columns = zip(row, zip_longest(*data, fillvalue=""), strict=False)
    return any(cell and _pattern(cell) in map(_pattern, set(below)) for cell, below in columns)


def _pattern(cell: str) -> str:
    is_status = _names.spelt(code(cell)) is not None and code(cell) != "event"
    return "F" if is_status else re.sub(r"\b[A-Z]$", "A", re.sub(r"\d+", "0", cell))


def _are_units(row: list[str], names: list[str], body: list[list[str]]) -> bool:
    """Whether a row such as "(h),-,kV", between the names and the data, belongs to the names."""
    cells = [cell.lower() for cell in row if cell]
    if any(map(is_value, cells + names)) or len(cells) > sum(map(bool, names)) or not body:
        return False
    plain = [c for c in cells if c not in UNITS and not re.fullmatch(r"[(\[].*[)\]]|\w ?=.*", c)]
    has_names = any(state(cell) is not None or words(cell) & _USUAL for cell in plain)
    if has_names or _has_spoilt_number(row) or _has_like_below(row, body):
        return False
    if not re.search(r"\w", "".join(cells)):  # signs alone, or a rule under the names
        return True
    brief = all(len(cell) <= SYMBOL_LENGTH for cell in plain)
    if len(plain) < len(cells):
        return _has_usual_name(names, body[-1]) or (brief and len(names) > 1)
    over_values = set(compress(row, map(is_value, body[-1]))) - {""}
    return brief and len(over_values) == len(cells) > 1
