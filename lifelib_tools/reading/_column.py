"""A column, and what all of its values show. Each distinct cell is interpreted once."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache, cached_property
from itertools import compress, count

import numpy as np

from lifelib._core.arrays import Array

from . import _cells
from ._cells import DATE, DURATION, GAPS, MISSING, NUMBER, POINT, DataError
from ._names import TIME, UNITS, words
from ._options import Doubt, Reading

MOST_CODES = 50  # a column with more distinct cells is not a set of codes
QUOTED_LENGTH = 60  # characters of a cell or a row that a message quotes
_ISO = re.compile(r"|\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?")


class Levels:
    """Numbers the distinct cells as they first appear. `index` holds the number of each cell."""

    def __init__(self, cells: Iterable[str] = ()) -> None:
        self.places: defaultdict[str, int] = defaultdict(count().__next__)
        self.index = array("i")
        self.add(cells)

    def add(self, cells: Iterable[str]) -> None:
        self.index.extend(map(self.places.__getitem__, cells))


def _translated(cells: Iterable[str], table: Mapping[int, int | None]) -> list[str]:
    return "\0".join(cells).translate(table).split("\0")


class Column:
    """The cell in the file's row `rows[i]` is `levels[index[i]]`. `option` names the column.

    `codes` are the levels in the standard spelling of a status, or none if there are many.
    """

    def __init__(self, name: str, option: str, unit: str, cells: Levels, rows: Array) -> None:
        self.name, self.option, self.words = name, option, words(name)
        self.unit = (unit or "".join(re.findall(r"(?<=.)[(\[].*", name))).strip("()[]-–— ").lower()
        self.units = (self.words | {self.unit}) & UNITS  # those of time or use in the header
        self.levels, self.index, self.rows = list(cells.places), np.asarray(cells.index), rows
        self.distinct = len(self.levels) == rows.size
        if not self.words & (TIME - {"time"}):
            self.levels = _cells.as_dates(self.levels, self.words & {"date", "to"} == {"date"})
        self.codes = list(map(_cells.code, self.levels)) if len(self.levels) <= MOST_CODES else []
        # Cells that differ only in their digits have one shape, and are matched together.
        shapes = Levels(_translated(self.levels, str.maketrans("23456789", "11111111")))
        self.shapes, self._shape = list(shapes.places), np.asarray(shapes.index)
        self._levels_like = cache(self._match)
        self._parsed = cache(self._parse)
        self._moments = cache(self._seconds)

    def __repr__(self) -> str:
        return repr(self.name)

    def cell(self, i: int) -> str:
        return self.levels[self.index[i]].replace(POINT, ".")

    def where(self, bad: Array, problem: str) -> str:
        """Name the first bad cell."""
        first = int(bad.argmax())
        shown = repr(self.cell(first))[:QUOTED_LENGTH] if self.cell(first) else "the empty cell"
        more = f" ({bad.sum():,} such rows in all)" if bad.sum() > 1 else ""
        return f"row {self.rows[first]}, column {self!r}: {shown} {problem}{more}"

    def refuse(self, bad: Array, problem: str) -> None:
        if bad.any():
            raise DataError(self.where(bad, problem))

    def _match(self, form: re.Pattern[str]) -> Array:
        return np.array([bool(form.fullmatch(shape)) for shape in self.shapes])[self._shape]

    def like(self, form: re.Pattern[str] | str) -> Array:
        """The rows whose cell has this form, which must not tell the digits 1 to 9 apart."""
        return self._levels_like(re.compile(form))[self.index]

    @cached_property
    def missing(self) -> Array:
        return self.like(MISSING)

    @cached_property
    def kind(self) -> str:
        """What most of the filled cells are: number, duration, date or text; or else empty."""
        filled = np.sum(~self.missing)
        for kind, forms in ("number", NUMBER.values()), ("duration", [DURATION]), ("date", [DATE]):
            if 2 * np.sum(np.any([self.like(form) for form in forms], axis=0)) > filled:
                return kind
        return "text" if filled or {"", "*"} <= set(self.levels) else "empty"

    @property
    def measured(self) -> bool:
        return self.kind in ("number", "duration")

    @cached_property
    def mark(self) -> str:
        """The decimal mark that suits the most cells."""
        return max(NUMBER, key=lambda mark: self.like(NUMBER[mark]).sum())

    def _parse(self, mark: str) -> Array:
        if self.kind == "duration":
            fits = self._levels_like(DURATION)
            parsed = map(_cells.hours, compress(self.levels, fits))
        else:
            fits = self._levels_like(NUMBER[mark])
            dropped = GAPS + ".,".replace(mark, "") + "<>≤≥=+"
            plain = str.maketrans(f"{mark}{POINT}−", "..-", dropped)
            parsed = map(float, _translated(compress(self.levels, fits), plain))
        values = np.full(len(self.levels), np.nan)
        values[fits] = np.fromiter(parsed, float, fits.sum())
        return values[self.index]

    @cached_property
    def values(self) -> Array:
        """The likeliest numbers, and NaN for other cells: to judge the column by, not to fit."""
        return np.clip(self._parsed(self.mark), -1e100, 1e100)  # so that no sum overflows

    @cached_property
    def filled(self) -> Array:
        return self.values[np.isfinite(self.values)]

    @cached_property
    def whole(self) -> bool:
        """Whether the numbers could count something."""
        values = self.filled
        return self.kind == "number" and bool(np.all((values >= 0) & (values % 1 == 0)))

    @cached_property
    def numbering(self) -> bool:
        """Whether it runs 1, 2, 3 or 0, 1, 2."""
        return self.whole and self.values[0] in (0, 1) and bool(np.all(np.diff(self.values) == 1))

    @cached_property
    def marks(self) -> tuple[Array, Array]:
        """The rows written as 120+ or >120, and those written as <120."""
        return self.like(r"[>≥].+|.+\+"), self.like(r"[<≤].*\d")

    def numbers(self, decimal: str | None, separator: str | None, gaps: bool = False) -> Array:
        """The cells as numbers ≥ 0. With `gaps`, a missing one is NaN and not an error."""
        mark = decimal or self.mark
        values = self._parsed(mark)
        bad = np.isnan(values) & ~(self.missing & gaps)
        other = self.like(NUMBER["." if mark == "," else ","])
        if self.kind == "duration":
            self.refuse(bad, "is not a duration, as h:mm:ss")
        hint = f" with {mark!r} as its decimal mark" if other[bad].any() else ""
        if marked := re.fullmatch(r"(\d[\d.,]*) ?[*†#cCS]", self.cell(int(bad.argmax()))):
            hint = f"; to mark a censored time, write {marked[1]}+"
        self.refuse(bad, f"is not a number{hint}")
        # 1.234 is taken as a decimal, except where semicolons hint at the other convention.
        unclear = self.like(".*[.,].*" if separator == ";" else ".*,.*") & ~self.missing
        if decimal is None and unclear.any() and np.all(other | self.missing):
            i = int(unclear.argmax())
            ways = [Reading(f"it is {self._parsed(m)[i]:.12g}", decimal=m) for m in NUMBER]
            raise Doubt(self.where(unclear, "may be a decimal or have a thousands separator"), ways)
        self.refuse(values < 0, "is negative")
        self.refuse(np.isinf(values), "is too large")
        return values

    def moments(self, order: str) -> Array:
        """The dates in seconds, and NaN for other cells."""
        if not any(re.match(r"\d\d?[-/.] ?\d", shape) for shape in self.shapes):
            order = "ymd"  # all orders give the same
        return self._moments(order)[self.index]

    def _seconds(self, order: str) -> Array:
        if all(map(_ISO.fullmatch, self.shapes)):
            with suppress(ValueError):  # NumPy reads these quickly, unless there is no such day
                dates = np.array(self.levels, "datetime64[s]")
                return (dates - np.datetime64(0, "s")) / np.timedelta64(1, "s")
        return np.fromiter((_cells.moment(cell, order) for cell in self.levels), float)
