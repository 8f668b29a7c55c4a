"""What a column's cells mean: numbers in either convention, and failed or still running."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._core.arrays import Array

Cell = str | float  # a workbook's numbers arrive as floats


class DataError(ValueError):
    """A file that cannot be read without guessing. The message says where, and what to do."""


def _pattern(point: str, other: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{other}{_GAPS}]\d{{3}})+|\d+"
    return re.compile(
        rf"[-+−]?(?:(?:{whole})(?:[{point}]\d*)?|[{point}]\d+)(?:[eE][-+]?\d+)?", re.A
    )


_GAPS = " '’\u00a0\u202f\u2009"
_NUMBER = {".": _pattern(".", ","), ",": _pattern(",", ".")}

FAILED = {"f", "failed", "failure", "fail"}
RUNNING = {"s", "c", "suspended", "suspension", "censored", "running", "survived"}
YES, NO = {"1", "true", "yes", "y"}, {"0", "false", "no", "n"}


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or any(form.fullmatch(cell) for form in _NUMBER.values())


def code(cell: Cell) -> str:
    """A status cell in a standard spelling."""
    return re.sub(r"(?<=\d)[.,]0*$", "", str(cell).casefold())


class Column(NamedTuple):
    """A column's cells, with the number of each one's row in the file."""

    name: str
    cells: list[Cell]
    rows: Array

    def refuse(self, bad: Array, problem: str) -> None:
        """If any cell is bad, name the first."""
        if bad.any():
            first = int(bad.argmax())
            shown = "the empty cell" if self.cells[first] == "" else repr(self.cells[first])[:60]
            more = f" ({bad.sum():,} such rows in all)" if bad.sum() > 1 else ""
            raise DataError(
                f"row {self.rows[first]}, column {self.name!r}: {shown} {problem}{more}"
            )

    def numbers(self, decimal: str | None, separator: str | None) -> tuple[Array, str]:
        """The cells as numbers ≥ 0, and the decimal mark that they use."""
        cells = pd.Series(self.cells, dtype=object)
        typed = cells.map(type).ne(float).to_numpy()
        text = cells.where(typed, "0")
        fits = {
            mark: text.map(form.fullmatch).notna().to_numpy()
            for mark, form in _NUMBER.items()
            if decimal in (None, mark)
        }
        mark = max(fits, key=lambda mark: fits[mark].sum())
        self.refuse(
            ~fits[mark],
            "is not a number"
            + f" with {mark!r} as its decimal mark"
            * any((other & ~fits[mark]).any() for other in fits.values()),
        )
        if len(fits) == 2 and fits[","].all() and fits["."].all():
            # 1.234 is taken as a decimal, except where semicolons hint at the other convention.
            unclear = text.str.contains("[.,]" if separator == ";" else ",").to_numpy(bool)
            self.refuse(
                unclear,
                "may be a decimal or have a thousands separator; "
                "say which mark is the decimal one with --decimal . or --decimal ,",
            )
        plain = str.maketrans({mark: ".", "−": "-"} | dict.fromkeys(_GAPS + ".,".replace(mark, "")))
        values = cells.where(~typed, text.str.translate(plain)).to_numpy().astype(float)
        self.refuse(values < 0, "is negative")
        self.refuse(~np.isfinite(values), "is too large")
        return values, mark

    def censored(self, yes_means_censored: bool, failure_value: str | None) -> Array:
        """True where the unit was still running."""
        position, distinct = pd.factorize(pd.Series(self.cells, dtype=object))
        codes = [code(cell) for cell in distinct]

        def among(allowed: set[str]) -> Array:
            return np.array([value in allowed for value in codes])[position]

        self.refuse(among({""}), "does not say whether the unit failed")
        if failure_value is not None:
            failed = {code(failure_value)}
            if not among(failed).any():
                raise DataError(
                    f"column {self.name!r} never holds the --failure-value {failure_value!r}"
                )
            running = set([value for value in codes if value not in failed][:1])
            self.refuse(~among(failed | running), "is a third status; there must be only two")
            return among(running)
        if "2" in codes and set(codes) <= {"1", "2"}:
            raise DataError(
                f"column {self.name!r} is coded 1/2, which is ambiguous: programs differ on which "
                "is the failure. Say which with --failure-value 2 (as in R) or --failure-value 1"
            )
        failed, running = (NO, YES | {"t"}) if yes_means_censored else (YES, NO)
        self.refuse(
            ~among(failed | running | FAILED | RUNNING),
            "is not a status (1, 0, F, S, C, yes or no); see --failure-value",
        )
        return among(running | RUNNING)
