"""Where the time is: in one column, between two bounds, or between two dates."""

from collections.abc import Iterator
from itertools import permutations, product

import numpy as np

from lifelib._core.arrays import Array

from . import _names as names
from . import _traits as traits
from ._cells import ORDERS, DataError
from ._column import Column
from ._options import Doubt, Reading
from ._roles import Roles
from ._traits import NAMED, VAGUE, is_harmless, precedes, time_rank

_ERRORS = 0.2  # a smaller share of rows out of order are errors to name, and not another reading
_HIGH_CORRELATION = 0.7  # the span of two dates then explains half of a time's variance
_MOST_DATES = 6  # each pair of dates is tried, so only so many columns are
_DAY_HOURS = 24


def find_entry(roles: Roles) -> None:
    """A column that is called the entry, and lies within the range of one that may be the time."""
    named = [c for c in roles.measures if c.words & names.ENTRY and "right" not in c.words]
    if not named and (time := roles.parts.get("time")) and roles.statuses:  # as with --time stop
        named = [c for c in roles.measures if c.words & names.START and precedes(c, time)]
        named = [c for c in named if np.all(c.values < time.values)]
    named = [c for c in named if not (c.numbering or is_harmless(c))]
    if len(named) != 1 or not roles.open("entry"):
        return
    [entry] = named
    others = roles.parts.values() if roles.has("time", "lower") else roles.measures
    if any(
        np.mean(entry.values > other.values) < _ERRORS
        and (entry.filled.min() == 0 or entry.filled.max() >= other.filled.min())
        for other in others
        if other is not entry and traits.comparable(entry, other) and not is_harmless(other)
    ):
        if not entry.words & names.ENTRY:
            roles.assumed.append(f"Column {entry!r} is taken as the age when observation began.")
        roles.take(entry=entry)


def find_time(roles: Roles) -> None:
    if roles.open("time", "lower", "upper", "start", "end"):
        if pair := _named_pair(roles):
            _take_pair(roles, *pair)
        else:
            _take_column_or_dates(roles)
    for one, other in ("lower", "upper"), ("upper", "lower"), ("start", "end"), ("end", "start"):
        if roles.has(one) and not roles.has(other):
            raise DataError(f"--{one} needs --{other}")
    ways = sum(map(roles.has, ("time", "lower", "start")))
    if ways > 1 or not (ways or roles.has("failures", "suspensions")):
        raise DataError("give one of --time, --lower with --upper, and --start with --end")
    if "until" in roles.told and not roles.has("time", "start"):
        raise DataError("--until needs --time, or --start with --end")


def _named_pair(roles: Roles) -> tuple[Column, Column] | None:
    """Two columns such as lower and upper, or start and stop, if no third is named as the time."""
    measures = [column for column in roles.measures if not is_harmless(column)]
    lows = [c for c in measures if c.words & (names.LOWER | names.START)]
    highs = [c for c in measures if c.words & (names.UPPER | names.END) or time_rank(c) == NAMED]
    timed = {column for column in measures if time_rank(column) == NAMED}
    pairs = [
        (low, high)
        for low, high in product(lows, highs)
        if low is not high and timed <= {low, high} and traits.comparable(low, high)
        if np.mean(low.values > high.values) < _ERRORS
        if precedes(low, high) or high.words & (names.UPPER | names.END)
    ]
    return pairs[0] if len(pairs) == 1 else None


def _take_pair(roles: Roles, low: Column, high: Column) -> None:
    """They are bounds if they are called so, or if nothing else would leave such ends."""
    called = low.words & names.LOWER and high.words & names.UPPER
    inspected = "last" in low.words and roles.statuses and np.any(low.values == high.values)
    chained = roles.has("count", "failures") and np.array_equal(low.values[1:], high.values[:-1])
    if called or inspected or chained or (low.missing.any() and high.missing.any()):
        roles.take(lower=low, upper=high)
    else:
        raise pair_doubt(roles, low, high)


def pair_doubt(roles: Roles, low: Column, high: Column) -> Doubt:
    """The readings of two columns of which the first never exceeds the second."""
    first, second, readings = low.option, high.option, []
    # The flags must hold though --time was given, and may name either column.
    unset = {"time": "none"} if roles.options.time else {}
    if roles.open("entry") and not (low.missing.any() or high.missing.any()):
        meaning = f"a unit was watched from the age in {low!r} to that in {high!r}"
        readings.append(Reading(meaning, time=second, entry=first))
    status = {part: column.option for column, part in list(roles.statuses.items())[:1]}
    meaning = f"a failure lies between {low!r} and {high!r}"
    place = 0 if low.words & names.LOWER or high.words & names.UPPER else len(readings)
    readings.insert(place, Reading(meaning, **unset, lower=first, upper=second, **status))
    if not low.missing.any():
        meaning = f"a unit's life is {high!r} minus {low!r}"
        readings.append(Reading(meaning, **unset, start=first, end=second))
    elif not high.missing.any():
        meaning = f"a unit failed at {low!r}, or else ran until {high!r}"
        readings.append(Reading(meaning, time=first, until=second))
    cause = f"columns {low!r} and {high!r} may be entry and exit, or bounds, or start and end"
    return Doubt(cause, readings)


def _take_column_or_dates(roles: Roles) -> None:
    dates = [column for column in roles.free if column.kind == "date"]
    years = list(filter(traits.is_year, roles.free))
    dates = years if len(years) > max(1, len(dates)) else dates
    found, pairs = _candidates(roles, bool(dates)), list(_date_pairs(dates))
    named = len(found) == 1 and time_rank(found[0]) == NAMED
    if not found and len(dates) == 2 and len(pairs) == 1:
        roles.take(start=pairs[0][0], end=pairs[0][1])
        return
    if pairs and not (named and _is_life(found[0], pairs)):
        cause = "the time may lie between two dates" + (f", or be in {found}" if found else "")
        times, spans = [_as_time(c) for c in found], [_between(*pair) for pair in pairs]
        raise Doubt(cause, times + spans if any(map(_is_called_life, found)) else spans + times)
    found = found if any(map(time_rank, found)) else _last_resorts(roles, found)
    if len(found) > 1 or (found and dates and is_harmless(found[0])):
        raise _rivals(roles, found)
    if found:
        if not named and sum(not traits.is_label(c) for c in roles.measures) > 1:
            roles.assumed.append(f"Column {found[0]!r} is taken as the time.")
        roles.take(time=found[0])
    elif not roles.has("failures", "suspensions"):
        raise DataError(f"none of {roles.table.columns} is clearly the time; give --time")


def _candidates(roles: Roles, dated: bool) -> list[Column]:
    """The columns named as times; or else those that may be, and those that nothing explains."""
    measures = roles.measures
    if dated and any(c.kind == "number" and time_rank(c) for c in measures):
        # Beside a date, h:mm under 24 hours is the time of day.
        measures = [c for c in measures if c.kind == "number" or c.filled.max() >= _DAY_HOURS]
    named = [c for c in measures if time_rank(c) == NAMED]
    others = [c for c in measures if time_rank(c) == VAGUE or _is_unexplained(c)]
    ages = [c for c in others if "age" in c.words]
    if any(map(_is_follow_up, named + others)) and not roles.has("entry"):  # age is a covariate
        others = [c for c in others if c not in ages or c.words & (names.FAILURE | {"death"})]
    if any(map(_is_called_life, named)):
        return named + [c for c in others if c in ages]
    # One word does not make "Hold time" the life. A column over half as varied is a rival.
    variety = min((len(c.levels) for c in named), default=0)
    return named + [c for c in others if c in ages or 2 * len(c.levels) > variety]


def _is_called_life(column: Column) -> bool:
    return time_rank(column) == NAMED and column.words <= names.LIFE


def _is_unexplained(column: Column) -> bool:
    explained = time_rank(column) or is_harmless(column) or traits.speaks_of_counts(column)
    return not (explained or column.numbering or traits.is_code(column) or len(column.levels) == 1)


def _is_follow_up(column: Column) -> bool:
    """A span of calendar time, as opposed to a measure of use such as km or hours."""
    timed = bool(column.units) or any("time" in word for word in column.words)
    return timed and column.units <= names.CALENDAR and "age" not in column.words


def _last_resorts(roles: Roles, unknown: list[Column]) -> list[Column]:
    """With no name to go by, a voltage may be what is fitted, and 1, 2, 3 may be weeks."""
    if spoilt := [c for c in roles.free if c.kind == "text" and time_rank(c) == NAMED]:
        return spoilt  # so that its bad cells are named
    free = [c for c in roles.free if not traits.is_label(c)]
    varied = [c for c in free if c.measured and len(c.levels) > 1 and not c.numbering]
    rest = [c for c in varied if not (traits.is_code(c) or traits.speaks_of_counts(c))]
    found = [c for c in rest if not (unknown and c.words & names.OTHER_TIME)] or varied
    if any(column.words for column in free) and all(column.whole for column in found):
        found = [c for c in free if c.numbering and not is_harmless(c)] + found
    return found or (free if len(free) == 1 else [])


def _rivals(roles: Roles, found: list[Column]) -> Doubt:
    readings = list(map(_as_time, sorted(found, key=_likeness_to_a_life, reverse=True)))
    if found == roles.table.columns and len(found) > 2 and not any(c.words for c in found):
        readings.insert(0, Reading("every cell is a time", time="all"))
    for start, end in permutations(found if len(found) == 2 else [], 2):
        if traits.alike(start, end) and np.all(start.values < end.values):
            readings.insert(0, _between(start, end))
    if found[1:] and not roles.statuses and all(traits.alike(found[0], other) for other in found):
        first, *others = (column.option for column in found)
        meaning = f"each column is a sample, and {found[0]!r} is the one to fit"
        readings.insert(0 if found[2:] else 1, Reading(meaning, time=first, ignore=others))
    cause = f"the columns {found} could each be" if len(found) > 1 else "no column is clearly"
    return Doubt(f"{cause} the time", readings)


def _likeness_to_a_life(column: Column) -> tuple[bool, bool, bool, int]:
    """A life has no gaps, is called one or at least hints at one, and varies the most."""
    hinted = time_rank(column) == VAGUE and column.words != {"age"}
    return not column.missing.any(), _is_called_life(column), hinted, len(column.levels)


def _as_time(column: Column) -> Reading:
    return Reading(f"{column!r} is the time", time=column.option)


def _between(start: Column, end: Column) -> Reading:
    return Reading(f"a unit ran from {start!r} to {end!r}", start=start.option, end=end.option)


def _date_pairs(dates: list[Column]) -> Iterator[tuple[Column, Column]]:
    """The dates that may be a start and an end: one is nearly always the earlier."""
    for start, end in permutations(dates[:_MOST_DATES], 2):
        gaps = (_span(start, end, order) for order in ORDERS)
        if any(np.sum(gap < 0) < _ERRORS * np.sum(abs(gap) > 0) for gap in gaps):
            yield start, end


def _span(start: Column, end: Column, order: str) -> Array:
    return end.values - start.values if end.measured else end.moments(order) - start.moments(order)


def _is_life(time: Column, pairs: list[tuple[Column, Column]]) -> bool:
    """Whether a named time is the life, though there are dates: it grows with their span."""
    ending = any(end.words & (names.END | names.FAILURE) for _, end in pairs)
    if time.words <= names.TIME and not ending:
        return True
    for (start, end), order in product(pairs, ORDERS):
        both = np.c_[_span(start, end, order), time.values]
        both = both[np.isfinite(both).all(axis=1)]
        varies = len(both) > 2 and np.ptp(both, axis=0).all()
        if varies and np.corrcoef(both.T)[0, 1] > _HIGH_CORRELATION:
            return True
    return False
