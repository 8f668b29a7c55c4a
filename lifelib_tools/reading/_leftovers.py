"""Columns that have no part: stop if one could play one.

Each is asked the same four questions: could it be a count, the other end of the time, a second
list of times, or a status? An answer is a Doubt with its readings, or None. Once options name the
time and the status, only a column's name can raise a doubt.
"""

import numpy as np

from . import _names as names
from . import _traits as traits
from ._column import Column
from ._options import Doubt, reading
from ._roles import Roles, ignoring
from ._times import pair_doubt
from ._traits import has_crowds, is_code, is_harmless, is_planned, speaks_of_counts

_MOST_STATUSES = 6  # survival, and a handful of ways to fail
_ROUND_STEP = 5  # inspections come at multiples of 5 or 10, as failures do not
_MOSTLY_ONES = 0.4  # the share of rows with one unit; more than any one of three grades has
_LONG_TAIL = 5  # the largest count over the median; codes and settings spread less
_NEARLY_ALL = 0.9  # a value in this share of the rows is on the longest times by chance


def explain_leftovers(roles: Roles) -> None:
    if roles.ignores_rest or roles.clock.kind == "text":  # bad times are the first thing to tell of
        return
    columns = [column for column in roles.free if not column.numbering]
    for column in sorted(columns, key=_likeness_to_a_status, reverse=True):
        answers = (ask(roles, column) for ask in (_as_count, _as_other_end, _as_list, _as_status))
        if doubts := [doubt for doubt in answers if doubt]:
            readings = [each for doubt in doubts for each in doubt.readings]
            # Beside a status, a column that only its values make suspect is mostly a covariate.
            called = names.bound(column.words) or speaks_of_counts(column)
            covariate = roles.statuses and not (called or has_crowds(column, list(roles.statuses)))
            place = 1 if roles.named else len(readings)  # second, so that it is among those shown
            readings.insert(0 if covariate else place, ignoring(column))
            raise Doubt(str(doubts[0]), readings)


def _likeness_to_a_status(column: Column) -> tuple[bool, bool]:
    named = bool(column.words & names.STATUS_HINTS) or _speaks_of_censoring(column)
    return named, set(column.codes) == {"0", "1"}


def _speaks_of_censoring(column: Column) -> bool:
    return any(names.censoring(names.words(text)) for text in [column.name, *column.codes])


def _could_be_times(column: Column, time: Column) -> bool:
    return traits.comparable(column, time) and not (is_harmless(column) or speaks_of_counts(column))


def _as_other_end(roles: Roles, column: Column) -> Doubt | None:
    """A column that always lies on one side of the time may be a bound, an entry or a start."""
    time = roles.parts.get("time") or roles.parts.get("lower")
    if not time or not _could_be_times(column, time):
        return None
    # The order of two columns may be an accident, unless a name or their size bears it out.
    timed = column.words & names.SIDES or traits.time_rank(column) or traits.alike(column, time)
    if not (names.bound(column.words) or (timed and not roles.named)):
        return None
    if column.words & (names.ENTRY | names.START) and np.all(column.values <= time.values):
        low, high = column, time
    elif is_code(column) or (len(column.levels) <= 2 and not time.missing.any()):
        return None
    elif traits.precedes(time, column):
        low, high = time, column
    elif traits.precedes(column, time):
        low, high = column, time
    else:
        return None
    if roles.has("time"):
        return pair_doubt(roles, low, high)
    if low is column and roles.open("entry"):
        entry = reading("it is the age at entry", entry=column.option)
        return Doubt(f"column {column!r} never exceeds the bounds", [entry])
    return None


def _as_list(roles: Roles, column: Column) -> Doubt | None:
    """With no status, numbers in the time's gaps, or in a list of another length, may be units."""
    time = roles.parts.get("time")
    if not time or roles.statuses or not roles.open("failures", "suspensions", "until"):
        return None
    if roles.named or not _could_be_times(column, time) or is_code(column):
        return None
    lists = {"time": "none", "failures": time.option}
    meaning = f"{time!r} lists failures and {column!r} survivors"
    readings = [reading(meaning, **lists, suspensions=column.option)]
    if traits.is_short_list(time) or np.all(time.missing ^ column.missing):
        readings.append(reading(f"only {time!r} lists units", **lists))
    elif not traits.is_short_list(column):
        return None
    return Doubt(f"column {column!r} may hold times too", readings)


def _as_count(roles: Roles, column: Column) -> Doubt | None:
    """Whole numbers may count all of a row's units, its failures or its survivors."""
    if not column.whole or column.filled.max() <= 1 or traits.time_rank(column):
        return None
    called_count = speaks_of_counts(column) or column.words & names.RARE_COUNT
    if not called_count and (roles.named or (roles.statuses and column.missing.any())):
        return None
    if is_harmless(column) and not has_crowds(column, list(roles.statuses)):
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
    elif not (roles.open("count") and (called_count or _is_like_counts(column, roles.clock))):
        return None
    for other in [] if roles.statuses else [*roles.measures, roles.parts.get("count", column)]:
        if other is column or is_harmless(other) or not other.whole:
            continue
        if roles.open("count", "suspensions") and _is_like_counts(other, roles.clock):
            meaning = f"{column!r} counts failures and {other!r} survivors"
            readings.append(reading(meaning, failures=name, suspensions=other.option))
        if np.all(other.values >= column.values):
            meaning = f"{other!r} units were inspected once, and {column!r} of them had failed"
            readings.append(reading(meaning, failures=name, count=other.option))
            if np.all(np.diff(other.values) <= 0) and not roles.has("count"):
                meaning = f"{column!r} units failed, of {other!r} still on test"
                readings.append(reading(meaning, failures=name, at_risk=other.option))
    if roles.open("count"):
        readings.append(reading(f"{column!r} counts all the units", count=name))
    return Doubt(cause, readings)


def _is_like_counts(column: Column, time: Column) -> bool:
    """Counts are mostly 1, or have a long tail, or stand in a table of sorted times.

    The numbers of rigs, slots and grades follow a plan, or are a few that recur.
    """
    levels, middle = np.unique(column.filled), np.median(column.filled)
    if column.filled.size <= 2 or levels.size == 1 or is_planned(column):
        return False
    ones_lead = np.mean(column.filled == 1) >= _MOSTLY_ONES and not is_code(column)
    if ones_lead and (time.distinct or levels[-1] > levels.size):  # grades run 1, 2, 3 with no gap
        return True
    steps = np.diff(time.filled)
    ordered = min(np.sum(steps < 0), np.sum(steps > 0)) <= 1  # the survivors may start afresh
    inspected = np.all(steps % _ROUND_STEP == 0) or np.unique(steps).size == 1
    tabulated = ordered and (middle < traits.SMALL_GROUP or inspected)
    long_tail = levels[0] <= traits.SMALL_GROUP and levels[-1] >= _LONG_TAIL * middle
    return traits.is_varied(column) and bool(tabulated or long_tail)


def _as_status(roles: Roles, column: Column) -> Doubt | None:
    """Until something tells failures from survivors, a column of a few values may."""
    if roles.named or not roles.needs_status:
        return None
    if roles.shows_survivors and not names.censoring(column.words):
        return None
    if speaks_of_counts(column) and column.filled.max() > 1:
        return None
    if not (_speaks_of_censoring(column) or _is_like_status(column, roles.clock)):
        return None
    codes = [] if column.kind == "date" else list(dict.fromkeys(column.codes))
    yes = [repr(code) for code in codes if code in names.YES and names.NO & set(codes)]
    yes = ["a date"] if column.kind == "date" else yes
    meaning = f"{yes[0]} in {column!r} is a failure" if yes else f"{column!r} is the status"
    readings = [reading(meaning, event=column.option)]
    if yes:
        readings.append(reading(f"{yes[0]} in {column!r} is still running", censored=column.option))
    held = f" ({names.listed(codes)})" if codes else ""
    return Doubt(f"column {column!r}{held} may say which units failed", readings)


def _is_like_status(column: Column, time: Column) -> bool:
    name, codes = column.words, set(column.codes)
    if len(column.levels) < 2 or (traits.is_label(column) and column.distinct):
        return False
    if traits.is_flag(column):  # "Batch code" is harmless, but "Part replaced" says something more
        return not (is_harmless(column) and (name <= names.NEUTRAL or column.unit))
    if "f" in codes and codes <= names.LETTERS.keys():
        return True
    tells_of_failure = column.kind == "date" or (column.measured and name & names.FAILURE)
    if tells_of_failure and column.missing.any() and not is_harmless(column):
        return True
    coded = column.measured and np.all(column.filled % 1 == 0) and 0 < len(codes) <= _MOST_STATUSES
    if column.kind != "text" and not coded:
        return False
    text = "\n".join(column.shapes)
    running = names.mentions(names.HINTS_RUNNING, text)
    failing = names.mentions(names.HINTS_FAILED, text)
    if is_harmless(column) and not name & names.MAYBE_STATUS:
        return running and failing
    if running or _marks_the_longest(column, time):
        return True
    if name & names.MODE:  # every unit with a mode of failure has failed
        return bool(column.missing.any() or codes & names.NO)
    if name & names.STATUS_HINTS or name == {"code"}:
        return True
    if name & names.NOTE and column.missing.any():
        return len(codes) == 2 and max(map(len, column.levels)) == 1  # a mark, and not a remark
    if column.distinct or (is_planned(column) and not failing):
        return False
    if column.measured:
        return bool(codes & {"0", "-1", "blank"})
    # More than two words are a status if some rows lack one, or they tell what befell a unit, as
    # "seized" does; or if the header is in words so strange that not even the time is named.
    befell = failing or sum(code.endswith("ed") for code in codes) > 1
    strange = not (traits.time_rank(time) or time.words & names.HARMLESS)
    few = len(codes) == 2 or "blank" in codes or befell or (strange and len(codes) < _MOST_STATUSES)
    return bool(few and codes) and not names.are_labels(codes)


def _marks_the_longest(column: Column, time: Column) -> bool:
    """A test that is stopped leaves its survivors with the longest times, and with one status."""
    if not time.measured:
        return False
    times = np.nan_to_num(time.values)
    marked = column.index == column.index[times.argmax()]
    longest = times == times.max()
    if longest.sum() >= traits.TIED_ROWS:
        return bool(marked[longest].all() and marked.mean() < _NEARLY_ALL)
    if column.measured or names.are_labels(set(column.codes)):
        return False
    if not traits.TIED_ROWS <= marked.sum() <= marked.size - traits.PATTERN_ROWS:
        return False  # so few could lie apart by chance
    apart = times[marked].min() >= times[~marked].max()
    return bool(apart) and (len(column.levels) == 2 or not is_planned(column))
