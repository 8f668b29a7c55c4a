"""Tables that look like lives, but that no option turns into them."""

import re

import numpy as np

from . import _names as names
from ._cells import DataError
from ._column import Column
from ._options import Doubt, reading
from ._roles import Roles, ignoring
from ._traits import is_label, time_rank


def refuse_unfit_columns(roles: Roles) -> None:
    for column in [*roles.free, *roles.parts.values()]:
        codes, name = set(column.codes), column.words
        spelt = any(len(code) > 2 for code in codes) or name & {"unit", "units"}
        if len(codes) > 1 and codes <= names.UNITS and spelt:
            raise DataError(f"column {column!r} gives the times several units; convert them to one")
        if not column.measured or column.numbering:
            continue
        counts = name & (names.FAILURE | names.COUNT) and not time_rank(column)
        rises = np.all(np.diff(column.values) >= 0) and len(column.levels) > 2
        if counts and name & {"cum", "cumulative", "total"} and rises and column in roles.free:
            raise DataError(f"column {column!r} is cumulative; give each row its own count")
        if name == {"tr"} or ("right" in name and name & names.ENTRY):
            cause = f"column {column!r} may be a right truncation, which cannot be fitted"
            raise Doubt(cause, [ignoring(column)])
        if _is_survival_curve(column) and any(c.values[0] == 0 for c in roles.measures):
            raise DataError(f"column {column!r} is a survival curve; give the units' own times")


def _is_survival_curve(column: Column) -> bool:
    falls = np.all(np.diff(column.values) <= 0) and len(column.levels) > 3
    return bool(falls and column.values[0] == 1 and column.values[-1] >= 0)


def question_rows(roles: Roles) -> None:
    """Stop where the rows may not be one to a unit."""
    time = roles.parts.get("time")
    if not time or not time.measured or roles.has("entry", "failures"):
        return
    for column in roles.free:
        if (
            column.words - names.NUMBER <= names.IDENTITY
            and is_label(column)
            and _follows_units(column, time)
        ):
            cause = (
                f"each {column!r} has several rows with rising times, like readings or repairs of "
                "one unit. Give one row for each life"
            )
            raise Doubt(cause, [reading("each row is a life already", ignore=column.option)])
    if roles.statuses or roles.options.header or roles.options.event or np.any(time.marks):
        return
    for number, title in roles.table.titles:
        hinted = names.HINTS_RUNNING.search(title.lower()) or "on test" in title.lower()
        if hinted and re.search(r"(?<![\w-])\d{1,3} [^\W\d]", title):
            cause = f"row {number} may tell of survivors, which need rows and a status: {title!r}"
            raise Doubt(cause, [reading("every unit is listed, and failed", event="none")])


def _follows_units(label: Column, time: Column) -> bool:
    """Whether times rise within each label, though not down the whole table."""
    if not 1 < len(label.levels) <= 0.6 * label.rows.size or np.all(np.diff(time.values) >= 0):
        return False
    order = np.argsort(label.index, kind="stable")
    steps = np.diff(time.values[order])[np.diff(label.index[order]) == 0]
    return steps.size >= 5 and bool(np.all(steps > 0))
