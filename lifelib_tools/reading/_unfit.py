"""Tables that look like lives, but that no option turns into them."""

import re

import numpy as np

from . import _names as names
from ._cells import DataError
from ._column import Column
from ._options import Doubt, Reading
from ._roles import Roles, ignoring
from ._traits import PATTERN_ROWS, is_code, is_label, precedes, time_rank

_LABELS_RECUR = 0.6  # labels for each row, at most, if most units have several rows


def refuse_unfit_columns(roles: Roles) -> None:
    for column in [*roles.free, *roles.parts.values()]:
        codes, name = set(column.codes), column.words
        spelt = not roles.named and any(len(code) > len("km") for code in codes)
        if len(codes) > 1 and codes <= names.UNITS and (spelt or name & {"unit", "units"}):
            raise DataError(f"column {column!r} gives the times several units; convert them to one")
        if not column.measured or column.numbering:
            continue
        counts = name & (names.FAILURE | names.COUNT) and not time_rank(column)
        rises = np.all(np.diff(column.values) >= 0) and len(column.levels) > 2
        if counts and name & {"cum", "cumulative", "total"} and rises and column in roles.free:
            raise DataError(f"column {column!r} is cumulative; give each row its own count")
        falls = np.all(np.diff(column.values) <= 0) and column.values[-1] >= 0
        curve = falls and column.values[0] == 1 and not is_code(column) and not roles.named
        if curve and any(c.values[0] == 0 for c in roles.measures):
            raise DataError(f"column {column!r} is a survival curve; give the units' own times")


def question_truncation(roles: Roles) -> None:
    """Stop at a column that is called a truncation, and has not been taken as the entry."""
    for column in [] if roles.ignores_rest else roles.free:
        sided = "right" in column.codes
        called = any(re.fullmatch(names.TRUNCATION, word) for word in column.words)
        if called and (sided or column.measured) and not is_code(column):
            entry = Reading(f"{column!r} is the age at entry", entry=column.option)
            cause = f"column {column!r} may be a right truncation, which cannot be fitted"
            left = any(precedes(column, other) for other in roles.measures + roles.used)
            raise Doubt(cause, [entry, ignoring(column)] if left else [ignoring(column)])


def question_rows(roles: Roles) -> None:
    """Stop where the rows may not be one to a unit."""
    time = roles.parts.get("time")
    if not time or not time.measured or roles.has("entry", "failures"):
        return
    for column in [] if roles.named or roles.ignores_rest else roles.free:
        identifies = column.words - names.NUMBER <= names.IDENTITY and is_label(column)
        if identifies and _follows_units(column, time):
            cause = f"each {column!r} has several rows with rising times, as readings or repairs do"
            raise Doubt(cause, [Reading("each row is a life already", ignore=column.option)])
    if roles.statuses or roles.options.header or roles.options.event or np.any(time.marks):
        return
    for number, title in roles.table.titles:
        hinted = names.mentions(f"{names.HINTS_RUNNING}|on test", title)
        if hinted and re.search(r"(?<![\w-])\d{1,3} [^\W\d]", title):
            cause = f"row {number} may tell of survivors, which need rows and a status: {title!r}"
            raise Doubt(cause, [Reading("every unit is listed, and failed", event="none")])


def _follows_units(label: Column, time: Column) -> bool:
    """Whether times rise within each label, though not down the whole table."""
    recurs = 1 < len(label.levels) <= _LABELS_RECUR * label.rows.size
    if not recurs or np.all(np.diff(time.values) >= 0):
        return False
    order = np.argsort(label.index, kind="stable")
    steps = np.diff(time.values[order])[np.diff(label.index[order]) == 0]
    return steps.size >= PATTERN_ROWS and bool(np.all(steps > 0))
