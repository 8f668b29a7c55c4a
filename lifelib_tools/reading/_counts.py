"""Columns that count units: one for the whole row, or failures and suspensions apart."""

import numpy as np

from . import _names as names
from . import _traits as traits
from ._column import Column
from ._options import Doubt, Reading
from ._roles import Roles
from ._status import is_status, is_surpyval
from ._traits import NAMED, is_harmless, time_rank

_FAILED = names.FAILURE | {"observed"}
_LISTS_DIFFER = 20  # the factor by which survivors' times may differ from the failures'


def find_count(roles: Roles) -> None:
    if not roles.open("count", "failures", "suspensions") or not (roles.free[1:] or roles.parts):
        return
    found = [c for c in roles.free if _is_called_count(roles, c)]
    if len(found) == 1:
        roles.take(count=found[0])
        return
    found = [c for c in roles.free if traits.speaks_of_counts(c)]
    if len(found) == 1 and traits.has_crowds(found[0], list(roles.statuses)):
        roles.assumed.append(f"Column {found[0]!r} is taken as the number of units in each row.")
        roles.take(count=found[0])


def _is_called_count(roles: Roles, column: Column) -> bool:
    name = column.words - names.FILLER
    if not set() < name <= names.COUNT | names.MAYBE_COUNT or is_harmless(column):
        return False
    if name & {"frequency", "freq"} and "1" not in column.codes:
        return traits.is_varied(column)  # a few recurring values may be hertz
    if name & names.COUNT or column.words == {"number", "in", "state"}:  # as Weibull++ has it
        return True
    surpyval = column.name == "n" and any(map(is_surpyval, roles.statuses))
    phrase = len(name) > 1 and "failures" not in name  # "No. of units", but not "No." or "Units"
    return surpyval or (phrase and column.whole and not column.numbering)


def find_tallies(roles: Roles) -> None:
    """Failures and suspensions in columns of their own: lists of times, or counts at each time."""
    if roles.statuses or not roles.open("failures", "suspensions"):
        return
    numbers = [c for c in roles.measures if not c.words & (names.MODE | names.OTHER_TIME)]
    running = _one([c for c in numbers if c.words & names.SUSPENSION or names.censoring(c.words)])
    failed = _one([c for c in numbers if c.words & _FAILED and c is not running])
    at_risk = _one([c for c in numbers if "risk" in c.words and np.all(np.diff(c.values) <= 0)])
    others = [c for c in roles.free if c not in (failed, running, at_risk)]
    if not failed or any(map(is_status, others)):
        return
    if at_risk and _counts_units(failed) and _counts_units(at_risk):
        roles.take(failures=failed, at_risk=at_risk)
        if running:
            roles.take(suspensions=running)
    elif running and not _is_censoring_code(running):
        _take_tallies(roles, failed, running, [c for c in others if not is_harmless(c)])


def _take_tallies(roles: Roles, failed: Column, running: Column, others: list[Column]) -> None:
    times = [c for c in others if c.measured]
    counted = _counts_units(failed) and _counts_units(running)
    if counted and (NAMED in map(time_rank, times) or not roles.open("time", "lower")):
        drops, lost = -np.diff(running.values), failed.values
        if drops.size > 1 and (np.all(drops >= lost[1:]) or np.all(drops >= lost[:-1])):
            stay = Reading("its units stay on test", failures=failed.option, at_risk=running.option)
            leave = Reading("they leave it", failures=failed.option, suspensions=running.option)
            raise Doubt(
                f"column {running!r} falls, so it may count a unit many times", [stay, leave]
            )
    else:  # two lists, if nothing else could be the time
        lists = failed.missing.any() or running.missing.any() or len(roles.free) == 2
        alike = counted or traits.alike(failed, running, _LISTS_DIFFER)
        if times or not (lists and alike and roles.open("time", "lower")):
            return
        roles.settled.add("time")
    roles.take(failures=failed, suspensions=running)


def _one(found: list[Column]) -> Column | None:
    """The only column; or the only one that counts, as in "Failure time, Failures"."""
    found = found if len(found) == 1 else list(filter(_counts_units, found))
    return found[0] if len(found) == 1 else None


def _counts_units(column: Column) -> bool:
    return column.whole and not time_rank(column) and "at" not in column.words


def _is_censoring_code(column: Column) -> bool:
    """Over 0, 1 and 2, "Suspended" is a status, but "Suspensions" counts units."""
    plural = any(word.endswith("s") for word in column.words - {"cens", "status", "sus"})
    return ("cnsr" in column.words or traits.is_code(column)) and not plural
