"""Columns that have no part: stop if one could play one.

Each is asked the same four questions: could it be a count, the other end of the time, a second
list of times, or a status? An answer is a Doubt with its readings, or None. Once options name the
time and the status, only a column's name can raise a doubt.
"""

import numpy as np

from . import _names as names
from . import _traits as traits
from ._column import Column
from ._options import Doubt, Reading
from ._roles import Roles, ignoring
from ._times import pair_doubt
from ._traits import has_crowds, is_code, is_harmless, is_planned, speaks_of_counts

_STATUS_NAMES = (names.STATUS_HINTS | names.MODE) - names.COUNT_HINTS
_AGES = names.ENTRY | names.START | names.END | {"lower", "upper"}
_MOST_STATUSES = 6  # survival, and a handful of ways to fail
_NEARLY_ALL = 0.9  # a value in this share of the rows is on the longest times by chance


def explain_leftovers(roles: Roles) -> None:
    if roles.ignores_rest or roles.clock.kind == "text":  # bad times are the first thing to tell of
        return
    columns = [column for column in roles.free if not column.numbering or speaks_of_counts(column)]
    for column in sorted(columns, key=_likeness_to_a_status, reverse=True):
        questions = [_as_count, _as_other_end, _as_list]
        coded = is_code(column) or column.words & _STATUS_NAMES
        questions.insert(0 if coded and not column.words & _AGES else len(questions), _as_status)
        if doubts := [doubt for ask in questions if (doubt := ask(roles, column))]:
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
    is_entry = column.words & (names.ENTRY | names.START) and np.all(column.values <= time.values)
    coded = is_code(column) or (len(column.levels) <= 2 and not time.missing.any())
    low, high = (time, column) if traits.precedes(time, column) and not is_entry else (column, time)
    if not is_entry and (coded or not traits.precedes(low, high)):
        return None
    if roles.has("time"):
        return pair_doubt(roles, low, high)
    if low is column and roles.open("entry"):
        entry = Reading("it is the age at entry", entry=column.option)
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
    readings = [Reading(meaning, **lists, suspensions=column.option)]
    if traits.is_short_list(time) or np.all(time.missing ^ column.missing):
        readings.append(Reading(f"only {time!r} lists units", **lists))
    elif not traits.is_short_list(column):
        return None
    return Doubt(f"column {column!r} may hold times too", readings)


def _as_count(roles: Roles, column: Column) -> Doubt | None:
    """Whole numbers may count all of a row's units, its failures or its survivors."""
    if roles.options.count == "none" or not _could_be_counts(roles, column):
        return None
    cause = f"column {column!r} may say how many units each row stands for"
    if failed := roles.parts.get("failures"):
        wanted = roles.has("time", "lower") and roles.open("suspensions", "at_risk", "count")
        return Doubt(cause, [_tallies(failed, column)]) if wanted else None
    failures = column.words & names.FAILURE and not (column.words & names.MODE or roles.statuses)
    if failures:
        cause = f"column {column!r} holds counts, it seems, of how many units failed in each row"
    readings, name = [], column.option
    for other in [] if roles.statuses else [*roles.measures, roles.parts.get("count", column)]:
        if other is column or is_harmless(other) or not other.whole:
            continue
        if roles.open("count", "suspensions") and _could_be_counts(roles, other):
            backwards = names.tells_of_survivors(column.name) or other.words & names.FAILURE
            readings.append(_tallies(other, column) if backwards else _tallies(column, other))
        if np.all(other.values >= column.values):
            meaning = f"{other!r} units were inspected once, and {column!r} of them had failed"
            readings.append(Reading(meaning, failures=name, count=other.option))
            if np.all(np.diff(other.values) <= 0) and not roles.has("count"):
                meaning = f"{column!r} units failed, of {other!r} still on test"
                readings.append(Reading(meaning, failures=name, at_risk=other.option))
    if roles.open("count"):
        readings.append(Reading(f"{column!r} counts all the units", count=name))
    return Doubt(cause, readings) if failures or (readings and "count" not in roles.told) else None


def _tallies(failed: Column, running: Column) -> Reading:
    meaning = f"{failed!r} counts failures and {running!r} survivors"
    return Reading(meaning, failures=failed.option, suspensions=running.option)


def _could_be_counts(roles: Roles, column: Column) -> bool:
    """Any whole numbers could, unless their name explains them, or they follow a plan."""
    if not column.whole or column.filled.max() <= 1 or column.words & names.MODE:
        return False
    values, hinted = column.filled, (column.words | {column.unit}) & names.COUNT_HINTS
    explained = is_harmless(column) or traits.time_rank(column) or column.words & _AGES
    called = speaks_of_counts(column) or column.words & names.RARE_COUNT
    if not explained and (called or (hinted and not roles.named)):
        return True
    if roles.named or (explained and not hinted):
        return not roles.named and has_crowds(column, list(roles.statuses))
    # A setting stays the same for many rows, or takes turns with others.
    runs = np.diff(np.flatnonzero(np.diff(values, prepend=-1, append=-1)))
    if runs.min() >= min(traits.PATTERN_ROWS, values.size) or is_planned(column):
        return False
    # Where no group is small, the counts stand in a table of sorted times.
    tabulated = np.all(np.diff(roles.clock.filled) >= 0) and np.any(np.diff(values) < 0)
    small = np.any((values > 0) & (values <= traits.SMALL_GROUP))
    return bool(small or (tabulated and traits.is_varied(column) and not explained))


def _as_status(roles: Roles, column: Column) -> Doubt | None:
    """Until something tells failures from survivors, a column of a few values may."""
    if roles.named or not roles.needs_status:
        return None
    if roles.shows_survivors and not names.censoring(column.words):
        return None
    counts = speaks_of_counts(column) and column.filled.max() > 1
    if counts or not (_speaks_of_censoring(column) or _is_like_status(column, roles.clock)):
        return None
    codes = [] if column.kind == "date" else list(dict.fromkeys(column.codes))
    yes = [repr(code) for code in codes if code in names.YES and names.NO & set(codes)]
    yes = ["a date"] if column.kind == "date" else yes
    meaning = f"{yes[0]} in {column!r} is a failure" if yes else f"{column!r} is the status"
    readings = [Reading(meaning, event=column.option)]
    if yes:
        running = Reading(f"{yes[0]} in {column!r} is still running", censored=column.option)
        readings.insert(0 if names.tells_of_survivors(column.name) else 1, running)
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
