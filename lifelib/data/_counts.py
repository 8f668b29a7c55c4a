"""Columns that count units: one for the whole row, or failures and suspensions apart."""

import numpy as np

from . import _names as names
from . import _status
from . import _traits as traits
from ._column import Column
from ._options import Doubt, reading
from ._roles import Roles
from ._traits import NAMED, is_harmless, time_rank


def find_count(roles: Roles) -> None:
    if roles.open("count", "failures", "suspensions") and (roles.free[1:] or roles.parts):
        found = [column for column in roles.free if _is_count(roles, column)]
        if len(found) == 1:
            roles.take(count=found[0])


def _is_count(roles: Roles, column: Column) -> bool:
    name = column.words - names.FILLER
    if not set() < name <= names.COUNT | names.MAYBE_COUNT or is_harmless(column):
        return False
    if name & {"frequency", "freq"} and "1" not in column.codes:
        return 3 * len(column.levels) > column.rows.size  # a few recurring values may be hertz
    if name & names.COUNT or column.words == {"number", "in", "state"}:  # as Weibull++ has it
        return True
    surpyval = column.name == "n" and any(map(_status.is_surpyval, roles.statuses))
    phrase = len(name) > 1 and "failures" not in name  # "No. of units", but not "No." or "Units"
    return surpyval or (phrase and column.whole and not column.numbering)


def find_tallies(roles: Roles) -> None:
    """Failures and suspensions in columns of their own: lists of times, or counts at each time."""
    if roles.statuses or not roles.open("failures", "suspensions"):
        return
    numbers = [c for c in roles.measures if not c.words & (names.MODE | names.OTHER_TIME)]
    running = [c for c in numbers if c.words & names.SUSPENSION or names.censoring(c.words)]
    failed = [c for c in numbers if c.words & (names.FAILURE | {"observed"}) and c not in running]
    at_risk = [c for c in numbers if "risk" in c.words and c.whole and c not in running + failed]
    if len(failed) > 1:
        failed = [column for column in failed if _counts_units(column)]
    if len(running) > 1:
        running = [column for column in running if _counts_units(column)]
    both = failed + running
    others = [c for c in roles.free if c not in both + at_risk]
    if len(failed) != 1 or len(running) > 1 or any(map(_status.is_status, others)):
        return
    others = [column for column in others if not is_harmless(column)]
    timed = roles.has("time", "lower", "upper") or any(c.measured for c in others)
    counted = all(map(_counts_units, both))
    if counted and timed and at_risk and np.all(np.diff(at_risk[0].values) <= 0):
        roles.take(failures=failed[0], at_risk=at_risk[0])
        for column in running:
            roles.take(suspensions=column)
    elif not running or _is_flag(running[0]):
        return
    elif counted and (not roles.open("time", "lower") or NAMED in map(time_rank, others)):
        _take_counts(roles, *both)
    elif roles.open("time", "lower", "upper") and (counted or traits.alike(both[0], both[1], 20)):
        _take_lists(roles, others, *both)


def _counts_units(column: Column) -> bool:
    return column.whole and not time_rank(column) and "at" not in column.words


def _is_flag(column: Column) -> bool:
    """Over 0, 1 and 2, "Suspended" is a status, but "Suspensions" counts units."""
    plural = any(word.endswith("s") and word not in ("cens", "status") for word in column.words)
    coded = "cnsr" in column.words or (column.whole and column.filled.max() <= 2)
    return coded and not plural


def _take_counts(roles: Roles, failed: Column, running: Column) -> None:
    if roles.options.time == "none":
        roles.take(failures=failed, suspensions=running)
        return
    drops, lost = -np.diff(running.values), failed.values
    if drops.size > 1 and (np.all(drops >= lost[1:]) or np.all(drops >= lost[:-1])):
        also = {"failures": failed.option}
        raise Doubt(
            f"column {running!r} falls as units fail, so it may count a unit many times",
            [
                reading("it counts the units still on test", **also, at_risk=running.option),
                reading("it counts the units taken off test", **also, suspensions=running.option),
            ],
        )
    roles.take(failures=failed, suspensions=running)


def _take_lists(roles: Roles, others: list[Column], failed: Column, running: Column) -> None:
    """They are lists if nothing else could be the time, and no row holds two times for one unit."""
    uneven = failed.missing.any() or running.missing.any()
    if not any(c.measured for c in others) and (uneven or len(roles.free) == 2):
        roles.take(failures=failed, suspensions=running)
        roles.settled.add("time")
        return
    flags = {"failures": failed.option, "suspensions": running.option}
    readings = [reading("they list times", time="none", **flags)]
    for column in (column for column in others if column.measured):
        if _counts_units(failed) and _counts_units(running):
            meaning = f"they count units at each {column!r}"
            readings.append(reading(meaning, time=column.option, **flags))
        else:
            readings.append(reading(f"{column!r} is the time", time=column.option))
    raise Doubt(f"columns {failed!r} and {running!r} may list times, or count units", readings)
