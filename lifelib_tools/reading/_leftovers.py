"""Columns that have no part: stop if one could play one, and otherwise say what was assumed.

Each is asked the same four questions: could it be the other end of the time, a second list of
times, a count, or a status? An answer is a Doubt with its readings, or None.
"""

import numpy as np

from . import _names as names
from . import _traits as traits
from ._column import Column
from ._options import Doubt, reading
from ._roles import Roles, ignoring
from ._times import pair_doubt
from ._traits import is_code, is_harmless, is_planned, speaks_of_counts


def explain_leftovers(roles: Roles) -> None:
    if roles.clock.kind == "text":
        return  # its bad cells are the first thing to tell of
    unknown = []
    for column in roles.free:
        if column.numbering:
            continue
        answers = (ask(roles, column) for ask in (_as_other_end, _as_list, _as_count, _as_status))
        if doubts := [doubt for doubt in answers if doubt]:
            readings = [each for doubt in doubts for each in doubt.readings]
            if not (readings and _must_matter(column)):
                readings.append(ignoring(column))
            raise Doubt(str(doubts[0]), readings)
        telling = len(column.levels) > 1 and (column.measured or not column.distinct)
        if telling and not (is_harmless(column) or column.words & names.NOTE):
            unknown.append(repr(column))
    if unknown:
        listed = ", ".join(unknown[:6]) + f" and {len(unknown) - 6} more" * (len(unknown) > 6)
        roles.assumed.append(f"No time, status or count is taken from {listed}.")


def _must_matter(column: Column) -> bool:
    """Whether it would be bad advice to ignore the column."""
    name = column.words - names.COUNT - names.NUMBER - names.FILLER
    return _speaks_of_censoring(column) or set() < name <= names.FAILURE


def _speaks_of_censoring(column: Column) -> bool:
    return any(names.censoring(names.words(text)) for text in [column.name, *column.codes])


def _could_be_times(column: Column, time: Column) -> bool:
    return traits.comparable(column, time) and not (is_harmless(column) or speaks_of_counts(column))


def _as_other_end(roles: Roles, column: Column) -> Doubt | None:
    """A column that always lies on one side of the time may be a bound, an entry or a start."""
    time = roles.parts.get("time") or roles.parts.get("lower")
    if not time or not _could_be_times(column, time):
        return None
    if column.words & (names.ENTRY | names.START) and np.all(column.values <= time.values):
        low, high = column, time
    elif is_code(column) or (len(column.levels) < 3 and not time.missing.any()):
        return None
    elif traits.precedes(time, column) and _is_no_accident(column, time, column):
        low, high = time, column
    elif traits.precedes(column, time) and _is_no_accident(column, column, time):
        low, high = column, time
    else:
        return None
    if roles.has("time"):
        return pair_doubt(roles, low, high)
    if low is column and roles.open("entry"):
        entry = reading("it is the age at entry", entry=column.option)
        return Doubt(f"column {column!r} never exceeds the bounds", [entry])
    return None


def _is_no_accident(column: Column, low: Column, high: Column) -> bool:
    """Whether the name, or open ends, explain the order; or shuffled rows would break it."""
    named = column.words & (names.START | names.END | names.LOWER | names.UPPER)
    open_ends = low.missing.any() or high.missing.any() or np.mean(low.values == 0) >= 0.2
    breaks = np.searchsorted(np.sort(high.filled), np.sort(low.filled)).sum() / high.filled.size
    return bool(named or traits.time_rank(column) or open_ends or breaks >= 1)


def _as_list(roles: Roles, column: Column) -> Doubt | None:
    """With no status, more numbers like the times, beside them or in their gaps, may be units."""
    time = roles.parts.get("time")
    if not time or roles.statuses or not roles.open("failures", "suspensions", "until"):
        return None
    if not _could_be_times(column, time) or is_code(column):
        return None
    lists = {"time": "none", "failures": time.option}
    meaning = f"{time!r} lists failures and {column!r} survivors"
    readings = [reading(meaning, **lists, suspensions=column.option)]
    if traits.is_short_list(time) or np.all(time.missing ^ column.missing):
        readings.append(reading(f"only {time!r} lists units", **lists))
    elif not traits.is_short_list(column):
        if "time" in roles.told or not _is_like_survivors(column, time):
            return None
        readings.append(reading(f"{column!r} is the time", time=column.option))
    return Doubt(f"column {column!r} may hold times too", readings)


def _is_like_survivors(column: Column, time: Column) -> bool:
    """Of the times' size; and sorted as a list is, or often at a limit that no time passes."""
    values, steps = column.filled, np.diff(column.filled)
    listed = np.all(steps >= 0) and np.unique(steps).size > 2
    capped = values.max() >= time.filled.max() and 0.25 <= np.mean(values == values.max()) < 1
    return values.size > 3 and traits.alike(time, column, 3) and bool(listed or capped)


def _as_count(roles: Roles, column: Column) -> Doubt | None:
    """Whole numbers may count all of a row's units, its failures or its survivors."""
    if not column.whole or column.filled.max() <= 1 or traits.time_rank(column):
        return None
    if is_harmless(column) and not traits.has_crowds(column, list(roles.statuses)):
        return None
    cause = f"column {column!r} may say how many units each row stands for"
    if failed := roles.parts.get("failures"):
        if not roles.has("time", "lower") or not roles.open("suspensions", "at_risk", "count"):
            return None
        meaning = f"{column!r} counts survivors"
        return Doubt(cause, [reading(meaning, failures=failed.option, suspensions=column.option)])
    readings, name = [], column.option
    failures = column.words & names.FAILURE and not (column.words & names.MODE or roles.statuses)
    if failures and roles.options.count != "none":
        cause = f"column {column!r} holds counts, it seems, of how many units failed in each row"
    elif not (roles.open("count") and (speaks_of_counts(column) or _is_like_counts(roles, column))):
        return None
    if roles.open("count"):
        readings.append(reading(f"{column!r} counts all the units", count=name))
    for other in [] if roles.statuses else [*roles.measures, roles.parts.get("count", column)]:
        if other is column or is_harmless(other) or not other.whole:
            continue
        if roles.open("count", "suspensions") and _is_like_counts(roles, other):
            meaning = f"{column!r} counts failures and {other!r} survivors"
            readings.append(reading(meaning, failures=name, suspensions=other.option))
        if np.all(other.values >= column.values):
            meaning = f"{other!r} units were inspected once, and {column!r} of them had failed"
            readings.append(reading(meaning, failures=name, count=other.option))
            if np.all(np.diff(other.values) <= 0) and not roles.has("count"):
                meaning = f"{column!r} units failed, of {other!r} still on test"
                readings.append(reading(meaning, failures=name, at_risk=other.option))
    return Doubt(cause, readings)


def _is_like_counts(roles: Roles, column: Column) -> bool:
    """Counts are mostly 1, or have a long tail, or stand in a table of sorted or round times.

    The numbers of rigs, slots and grades follow a plan, or are a few that recur.
    """
    values, levels, time = column.filled, np.unique(column.filled), roles.clock
    if values.size < 3 or levels.size < 2 or is_planned(column):
        return False
    ones, middle = np.mean(values == 1), np.median(values)
    mostly_ones = ones >= max(0.4, 1 / levels.size + 0.2)
    if _rows_recur(roles):
        return bool(mostly_ones and levels[-1] > levels.size or ones > 0.6)
    few = levels.size <= values.size / 3
    small = middle <= 4 and (
        names.plural(column.words) and ones > 0 or _is_sorted(time) and not few
    )
    tabulated = _is_round(time) and (levels[0] <= 5 or levels[-1] >= 3 * levels[0])
    return bool(mostly_ones or levels[-1] >= 5 * middle or small or tabulated)


def _is_sorted(time: Column) -> bool:
    """It may start again once, where the survivors follow the failures."""
    return not time.measured or bool(np.sum(np.diff(time.filled) < 0) <= 1)


def _is_round(time: Column) -> bool:
    """Whether the times lie on a coarse grid, as those of inspections do."""
    if not time.whole:
        return False
    step = np.gcd.reduce(np.minimum(time.filled, 2**53).astype(np.int64))
    return step >= 5 or time.filled.max() <= 2 * step * len(time.levels)


def _rows_recur(roles: Roles) -> bool:
    """Whether two rows have the same time and status, which grouping would have merged."""
    keys = np.zeros(roles.clock.rows.size, np.int64)
    for column in [*roles.used, *(c for c in roles.free if not c.measured and not c.distinct)]:
        keys = keys * len(column.levels) + column.index
    keys.sort()
    return bool(np.any(keys[1:] == keys[:-1]))


def _as_status(roles: Roles, column: Column) -> Doubt | None:
    """Until something tells failures from survivors, a column of a few values may."""
    if not roles.needs_status:
        return None
    if roles.shows_survivors and not names.censoring(column.words):
        return None
    if speaks_of_counts(column) and column.filled.max() > 1:
        return None
    if not (_speaks_of_censoring(column) or _is_like_status(column, roles.clock)):
        return None
    codes = [] if column.kind == "date" else list(dict.fromkeys(column.codes))
    yes = [repr(code) for code in codes if code in names.YES and names.NO & set(codes)]
    yes += ["a date"] * (column.kind == "date")
    readings = [reading(f"{yes[0]} is a failure" if yes else "", event=column.option)]
    if yes:
        readings.append(reading(f"{yes[0]} is still running", censored=column.option))
    held = f" ({names.listed(codes)})" if codes else ""
    return Doubt(f"column {column!r}{held} may say which units failed", readings)


def _is_like_status(column: Column, time: Column) -> bool:
    name, codes = column.words, set(column.codes)
    if len(column.levels) < 2 or (traits.is_label(column) and column.distinct):
        return False
    if traits.is_flag(column):
        return not traits.is_only_harmless(column)
    if "f" in codes and codes <= names.LETTERS.keys():
        return True
    tells_of_failure = column.kind == "date" or (column.measured and name & names.FAILURE)
    if tells_of_failure and column.missing.any() and not is_harmless(column):
        return True
    if column.kind != "text" and not (0 < len(codes) <= 6 and traits.is_integer(column)):
        return False
    text = "\n".join(column.shapes).casefold().replace("_", " ")
    running, failing = names.HINTS_RUNNING.search(text), names.HINTS_FAILED.search(text)
    if is_harmless(column) and not name & names.MAYBE_STATUS:
        return bool(running and failing)
    if running or _marks_the_longest(column, time):
        return True
    if name & names.MODE:  # every unit with a mode of failure has failed
        return bool(column.missing.any() or codes & names.NO)
    if name & (names.MAYBE_STATUS | names.FAILURE | names.SUSPENSION) or name == {"code"}:
        return True
    if name & names.NOTE and column.missing.any():
        return len(codes) == 2 and max(map(len, column.levels)) == 1  # a mark, and not a remark
    if column.distinct or (is_planned(column) and not failing):
        return False
    if column.measured:
        return bool(codes & {"0", "-1", "blank"})
    # More than two words are a status if some rows lack one, or they tell what befell a unit, as
    # "seized" does; or if the header is in words so strange that not even the time is named.
    befell = failing or sum(len(code) > 4 and code.endswith("ed") for code in codes) > 1
    strange = not (traits.time_rank(time) or time.words & names.HARMLESS)
    few = len(codes) == 2 or "blank" in codes or befell or (strange and len(codes) <= 5)
    return bool(few and codes) and not names.are_labels(codes)


def _marks_the_longest(column: Column, time: Column) -> bool:
    """A test that is stopped leaves its survivors with the longest times, and with one status."""
    if not time.measured:
        return False
    times = np.nan_to_num(time.values)
    marked = column.index == column.index[times.argmax()]
    longest = times == times.max()
    if longest.sum() >= 3:
        return bool(marked[longest].all() and marked.mean() < 0.9)
    if column.measured or names.are_labels(set(column.codes)):
        return False
    if not 3 <= marked.sum() <= marked.size - 5:  # so few could lie apart by chance
        return False
    apart = times[marked].min() >= times[~marked].max()
    return bool(apart) and (len(column.levels) == 2 or not is_planned(column))
