"""Columns that play no part: stop if one could, and otherwise say what was assumed of them."""

from collections.abc import Iterator

import numpy as np

from . import _names as names
from . import _status
from . import _traits as traits
from ._column import Column
from ._options import Doubt, Reading, reading
from ._roles import Roles, ignoring
from ._times import pair_doubt
from ._traits import is_code, is_harmless, precedes, speaks_of_counts


def explain_leftovers(roles: Roles) -> None:
    if roles.clock.kind == "text":
        return  # its bad cells are the first thing to tell of
    for check in (_second_time, _second_list, _failure_counts, _status_column, _count):
        for column in roles.free:
            check(roles, column)
    unknown = [
        repr(column)
        for column in roles.free
        if not (is_harmless(column) or column.numbering or column.words & names.NOTE)
        and len(column.levels) > 1
        and (column.measured or not column.distinct)
    ]
    if unknown:
        listed = ", ".join(unknown[:6]) + f" and {len(unknown) - 6} more" * (len(unknown) > 6)
        roles.assumed.append(f"No time, status or count is taken from {listed}.")


def _second_time(roles: Roles, column: Column) -> None:
    """A column that always lies on one side of the time may be a bound, an entry or a start."""
    time = roles.parts.get("time") or roles.parts.get("lower")
    if not time or not traits.comparable(column, time) or is_harmless(column) or column.numbering:
        return
    entering = column.words & (names.ENTRY | names.START) and column.filled.any()
    steady = len(column.levels) < 3 and not (column.missing.any() or time.missing.any())
    if not entering and (steady or is_code(column) or speaks_of_counts(column)):
        return
    later = np.any(column.values > time.values) or (
        time.missing.any() and not np.any(column.values < time.values)
    )
    low, high = (time, column) if later else (column, time)
    if not ((entering and low is column) or precedes(low, high)):
        return
    hinted = column.words & (names.ENTRY | names.START | names.END | names.LOWER | names.UPPER)
    if not (hinted or traits.time_rank(column) or _beyond_chance(low, high)):
        return
    if roles.has("lower"):
        if low is column and roles.open("entry"):
            entry = reading("it is the age at entry", entry=column.option)
            raise Doubt(f"column {column!r} never exceeds the bounds", [entry, ignoring(column)])
    elif entering and low is column and "time" in roles.told and _has_exits(roles, low, high):
        roles.assumed.append(f"Column {low!r} is taken as the age when observation began.")
        roles.take(entry=low)
    else:
        called = low.words & (names.START | names.LOWER) and high.words & (names.END | names.UPPER)
        listed = traits.is_short_list(low) or traits.is_short_list(high)
        others = [_as_lists(time, column)] * (listed and not roles.statuses) + [ignoring(column)]
        raise pair_doubt(roles, low, high, *([] if called else others))


def _beyond_chance(low: Column, high: Column) -> bool:
    """Whether the order would be broken if the rows were shuffled; or there are open ends."""
    breaks = np.searchsorted(np.sort(high.filled), low.filled).sum() / high.filled.size
    open_ends = low.missing.any() or high.missing.any() or np.mean(low.values == 0) >= 0.2
    return bool(breaks >= 1 or open_ends)


def _has_exits(roles: Roles, low: Column, high: Column) -> bool:
    """Whether every unit, failed or not, was watched for a while."""
    watched = precedes(low, high) and np.all(low.values < high.values)
    return bool(roles.statuses and roles.open("entry") and watched)


def _second_list(roles: Roles, column: Column) -> None:
    """With no status, more numbers like the times, beside them or in their gaps, may be units."""
    time = roles.parts.get("time")
    if not time or roles.statuses or not roles.open("failures", "suspensions", "until"):
        return
    if not traits.comparable(column, time) or is_harmless(column) or column.numbering:
        return
    gaps = traits.is_short_list(time) or traits.is_short_list(column)
    gaps = gaps or bool(np.all(time.missing ^ column.missing))
    if is_code(column) or not (gaps or _is_like_survivors(roles, column, time)):
        return
    readings = [_as_lists(time, column)]
    if time.missing.any():
        readings += [reading(f"only {time!r} lists units", time="none", failures=time.option)]
    else:
        readings += [ignoring(column)]
    if not gaps:
        readings += [reading(f"{column!r} is the time", time=column.option)]
    raise Doubt(f"column {column!r} may hold times too", readings)


def _as_lists(failed: Column, running: Column) -> Reading:
    meaning = f"{failed!r} lists failures and {running!r} survivors"
    return reading(meaning, time="none", failures=failed.option, suspensions=running.option)


def _is_like_survivors(roles: Roles, column: Column, time: Column) -> bool:
    """Of the times' size; and sorted as a list is, or often at a limit that no time passes."""
    if "time" in roles.told or time.rows.size < 4 or speaks_of_counts(column):
        return False
    values, steps = column.filled, np.diff(column.filled)
    listed = np.all(steps >= 0) and np.unique(steps).size > 2
    capped = values.max() >= time.filled.max() and 0.25 <= np.mean(values == values.max()) < 1
    return traits.alike(time, column, 3) and bool(listed or capped)


def _failure_counts(roles: Roles, column: Column) -> None:
    """Whole numbers under a name such as "failed" count failures, and say nothing of the rest."""
    if roles.statuses or not roles.open("failures") or not column.words & names.FAILURE:
        return
    if not column.whole or column.filled.max() <= 2 or column.missing.any():
        return
    if column.words & names.MODE or is_harmless(column) or traits.time_rank(column):
        return
    readings, name = list(_out_of(roles, column)), column.option
    if roles.open("count"):
        meaning = f"{column!r} counts the failures at each time, and no unit survived"
        readings.append(reading(meaning, count=name))
    if "0" in column.codes and len(column.codes) <= 6 and roles.open("event", "censored"):
        readings.append(reading("it is a code, and 0 did not fail", event=name, running_value="0"))
    if not column.words <= names.FAILURE | names.MAYBE_COUNT | names.COUNT | names.FILLER:
        readings.append(ignoring(column))
    if roles.options.count != "none":
        cause = f"column {column!r} holds counts, it seems, of how many units failed in each row"
        raise Doubt(cause, readings or [ignoring(column)])


def _out_of(roles: Roles, failed: Column) -> Iterator[Reading]:
    """The readings in which another column counts the survivors, or all the units."""
    for other in [*roles.measures, *(c for part, c in roles.parts.items() if part == "count")]:
        if other is failed or is_harmless(other) or roles.statuses or not other.whole:
            continue
        if roles.open("count", "suspensions") and _looks_like_counts(roles, other):
            meaning = f"{failed!r} counts failures and {other!r} survivors"
            yield reading(meaning, failures=failed.option, suspensions=other.option)
        if np.all(other.values >= failed.values):
            meaning = f"{other!r} units were inspected once, and {failed!r} of them had failed"
            yield reading(meaning, failures=failed.option, count=other.option)
            if np.all(np.diff(other.values) <= 0) and not roles.has("count"):
                meaning = f"{failed!r} units failed, of {other!r} still on test"
                yield reading(meaning, failures=failed.option, at_risk=other.option)


def _status_column(roles: Roles, column: Column) -> None:
    if not roles.open("event", "censored", "failures", "suspensions"):
        return
    clock = roles.clock
    shown = np.any(clock.marks) or (roles.has("upper", "until") and clock.missing.any())
    if (shown and not names.censoring(column.words)) or (
        speaks_of_counts(column) and column.filled.max() > 1
    ):
        return
    if column.kind == clock.kind == "date" and clock.missing.any():
        return  # it may say when the units with no end were last seen
    wary = not traits.time_rank(clock) and not clock.words & names.HARMLESS
    if column.kind == "date" and column.words & names.FAILURE and column.missing.any():
        roles.assumed.append(f"A unit with no {column!r} is taken as still running.")
        roles.take(event=column)
    elif _status.may_be_status(column, clock.values if clock.measured else clock.index, wary):
        raise _status.ask(column)


def _count(roles: Roles, column: Column) -> None:
    """Whole numbers may count units if they are named so, or if the rows look grouped."""
    if not column.whole or column.filled.max() <= 1 or column.numbering:
        return
    if is_harmless(column) and not (_says_more(column) or _has_large_groups(roles, column)):
        return
    named, cause = speaks_of_counts(column), f"column {column!r} may say how many units"
    if roles.has("failures"):
        if roles.has("time", "lower") and roles.open("suspensions", "at_risk", "count"):
            flags = {"failures": roles.parts["failures"].option, "suspensions": column.option}
            survivors = reading(f"{column!r} counts survivors", **flags)
            raise Doubt(f"{cause} survived", [survivors, ignoring(column)])
    elif not roles.open("count"):
        return
    elif named and _has_large_groups(roles, column):
        roles.assumed.append(f"Column {column!r} is taken as the number of units in each row.")
        roles.take(count=column)
    elif named or _looks_like_counts(roles, column):
        readings = [reading(f"{column!r} counts the units", count=column.option)]
        readings += [*_out_of(roles, column), ignoring(column)]
        raise Doubt(f"{cause} each row stands for", readings)


def _says_more(column: Column) -> bool:
    return not (traits.is_only_harmless(column) or column.words & names.OTHER_TIME)


def _looks_like_counts(roles: Roles, column: Column) -> bool:
    """Counts are mostly small, or have a long tail, or stand beside round times.

    Grades such as 1, 2, 3 recur about equally, and slots or serial numbers spread evenly.
    """
    values, levels = column.filled, np.unique(column.filled)
    if values.size < 3 or levels.size < 2 or traits.time_rank(column):
        return False
    ones, middle = np.mean(values == 1), np.median(values)
    if levels[-1] <= levels.size <= values.size / 3 and ones < 1 / levels.size + 0.2:
        return False
    uneven = middle <= 4 or levels[-1] >= 5 * middle
    tabulated = _is_round(roles.clock) and (levels[0] <= 5 or levels[-1] >= 3 * levels[0])
    return bool(uneven or tabulated) and (ones > 0.5 or not _rows_recur(roles))


def _is_round(time: Column) -> bool:
    """Whether the times lie on a coarse grid, as those of inspections do."""
    if not time.whole:
        return False
    step = np.gcd.reduce(np.minimum(time.filled, 2**53).astype(np.int64))
    return step >= 5 or time.filled.max() <= 2 * step * len(time.levels)


def _has_large_groups(roles: Roles, column: Column) -> bool:
    """As in field data: a few units to a row of one status, and crowds in rows of the other."""
    values = column.values
    if not roles.statuses or values.size < 5 or not np.median(values) <= 5 or _rows_recur(roles):
        return False
    status = next(iter(roles.statuses)).index
    crowded = status[values >= 10 * max(1, np.median(values))]
    return crowded.size > 0 and np.ptp(crowded) == 0 and crowded[0] != status[values.argmin()]


def _rows_recur(roles: Roles) -> bool:
    """Whether two rows have the same time and status, which grouping would have merged."""
    keys = np.zeros(roles.clock.rows.size, np.int64)
    for column in [*roles.used, *(c for c in roles.free if not c.measured and not c.distinct)]:
        keys = keys * len(column.levels) + column.index
    keys.sort()
    return bool(np.any(keys[1:] == keys[:-1]))
