"""Rows that are not units: totals, means and notes."""

import math
import re

import numpy as np

from lifelib._core.arrays import Array

from ._cells import is_value
from ._column import QUOTED_LENGTH, Column
from ._names import FAILURE, HINTS_RUNNING, SUMMARY, TIME, mentions, words
from ._options import Doubt, Reading
from ._table import Table
from ._traits import PATTERN_ROWS, is_harmless, is_label, time_rank

LAST_ROWS = 10  # a block of summaries is looked for in this many rows at the end
_SUSPECTS = 1000  # only so many odd rows are examined, to bound the time on a large file
_MINORITY = 0.4  # summaries are at most this share of the rows, as two are below three units
_HALF_SECOND = 0.5 / 3600  # in hours, since a duration is shown to the second
_COINCIDENCE = 0.02  # the accepted chance that a unit's time matches a sum or a mean
_PROSE = r"^#.* |[^\W\d]{2}.* .*\w\w"  # a comment, or several words
_LABEL = re.compile(rf"(?i).*\b({'|'.join(SUMMARY)})\b.*")


def check_rows(table: Table) -> None:
    """Stop at rows that are called a summary, or whose numbers are made from the other rows'."""
    rows = table.columns[0].rows
    named, odd, derived = np.zeros((3, rows.size), bool)
    varied = [column for column in table.columns if len(column.levels) > 1]
    for column in varied:
        named |= _named(column)
        odd |= named | _unlike(column)
    measures = [c for c in varied if c.measured and len(c.levels) > 2 and not c.numbering]
    measures = [column for column in measures if not is_harmless(column)] or measures[:1]
    for column in measures:
        derived |= _derived(column, odd, len(measures) == 1 or time_rank(column) > 0)
    found = named | derived | _after_the_series(table.columns[0])
    apart = np.diff(rows, prepend=rows[0]) > 1
    for i in range(max(2, rows.size - LAST_ROWS), rows.size):
        follows = found[i - 1] or (apart[i] and apart.sum() == 1)
        found[i] |= (follows and odd[i:].all()) or _is_note(table, i)
    if not found.any() or found.all():
        return
    numbers, first = list(map(str, np.unique(rows[found]))), int(found.argmax())
    shown = " ".join(column.cell(first) for column in table.columns).strip()[:QUOTED_LENGTH]
    cause = f"row {numbers[0]} is a summary or a note, by the look of it: {shown!r}"
    if mentions(HINTS_RUNNING, shown):
        cause += ". Any units that it tells of need rows of their own"
    readings = [Reading(f"no unit is in row {', '.join(numbers)}", skip=",".join(numbers))]
    if not np.any(derived & named):
        readings.append(Reading("every row is data", skip="none"))
    raise Doubt(cause, readings)


def _named(column: Column) -> Array:
    """Rows at the end that are called a summary and no more, and subtotals anywhere."""
    named = np.zeros(column.rows.size, bool)
    for i in np.flatnonzero(column.like(_LABEL))[-_SUSPECTS:]:
        said = words(column.cell(i)) - TIME - FAILURE - {"grand", "of", "all", "units", "to"}
        once = i >= named.size - LAST_ROWS and np.sum(column.index == column.index[i]) == 1
        named[i] = "subtotal" in said or (once and said <= SUMMARY and not said <= {"max", "min"})
    return named


def _after_the_series(labels: Column) -> Array:
    """The last few rows, if their labels break a series such as P1, P2, ... that all above keep."""
    found = np.zeros(labels.rows.size, bool)
    labelling = labels.distinct and (labels.kind == "text" or is_label(labels))
    if labelling and re.search(r"\d", labels.cell(0)):
        series = labels.like(r"\d+".join(map(re.escape, re.split(r"\d+", labels.cell(0)))))
        kept = int(series.argmin())
        earliest = max(PATTERN_ROWS, found.size - LAST_ROWS, (1 - _MINORITY) * found.size)
        if kept >= earliest and not series[kept:].any():
            # A second series, as in Q1, Q2, is more units.
            tail = {re.sub(r"\d+", "", labels.cell(i)) for i in range(kept, found.size)}
            found[kept:] = len(tail) == found.size - kept
    return found


def _unlike(column: Column) -> Array:
    """The few rows that are blank, or have no digit, or speak of a summary, unlike the others."""
    unlike = np.zeros(column.rows.size, bool)
    for rows in column.missing, column.like(r"\D*"), column.like(_LABEL):
        if rows.sum() <= _MINORITY * rows.size:
            unlike |= rows
    return unlike if column.kind == "text" else unlike & ~column.missing


def _derived(column: Column, odd: Array, unaided: bool) -> Array:
    """Rows that hold the sum or the mean of others, to the digits that they show.

    Only `odd` rows are suspected; and if `unaided`, the last two rows, whatever they look like.
    """
    values, size = np.nan_to_num(column.values), odd.size
    found, totals = np.zeros(size, bool), np.r_[0, np.cumsum(values)]
    spread = np.ptp(np.quantile(values, [0.25, 0.75]))
    closing = np.logical_and.accumulate(odd[::-1])[::-1]  # odd, as are all rows below
    taken, taken_rows, since = 0.0, 0, 0  # what earlier summaries hold, and where the last ended
    last = range(max(PATTERN_ROWS - 1, size - 2), size) if unaided else []
    for i in sorted({*np.flatnonzero(odd)[-_SUSPECTS:].tolist(), *last}):
        value, total, above = values[i], totals[i] - taken, i - taken_rows
        decimals = len("".join(re.findall(r"(?<=[.,])\d+$", column.cell(i))))
        rounding = _HALF_SECOND if column.kind == "duration" else 0.5 / 10**decimals
        precise, made = rounding < _COINCIDENCE * value, []
        if (closing[i] or (i in last and precise)) and above >= 2:
            made.append(total)
            # With nothing else odd about the row, the match must be as rare as two coincidences.
            if 2 * rounding < (_COINCIDENCE if closing[i] else _COINCIDENCE**2) * spread:
                made.append(total / above)
        if odd[i] and precise and i - since > 2:
            made.append(totals[i] - totals[since])  # a subtotal
        if odd[i] and precise and i < 2 < size - 2:
            made.append(totals[-1] - totals[i + 1])  # a total above the data
        if value > 0 and any(math.isclose(value, other, abs_tol=rounding) for other in made):
            found[i], taken, taken_rows, since = True, taken + value, taken_rows + 1, i + 1
    return found


def _is_note(table: Table, i: int) -> bool:
    """Whether this row and all below it hold words and no value."""
    below = [[c.cell(j) for c in table.columns] for j in range(i, table.columns[0].rows.size)]
    return all(re.search(_PROSE, row[0]) and not any(map(is_value, row)) for row in below)
