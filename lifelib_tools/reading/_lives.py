"""From columns with known parts to the life of each unit."""

from itertools import product

import numpy as np

from lifelib._core.arrays import Array
from lifelib.fitting._single.units import Units

from ._cells import ORDERS, DataError, moment
from ._column import Column
from ._names import State
from ._options import Doubt, Reading
from ._roles import Roles
from ._rows import MAX_UNITS, too_many
from ._status import decode
from ._traits import TIED_ROWS, is_short_list

_DAY_SECONDS = 86_400


def units_of(roles: Roles) -> Units:
    tallied = roles.has("failures", "suspensions")
    if tallied and roles.statuses:
        raise DataError("--failures and --suspensions take no status column")
    if roles.has("at_risk") and not (roles.has("failures") and roles.has("time", "lower")):
        raise DataError("--at-risk needs --failures and a time")
    states = _states(roles)
    if not roles.has("time", "lower", "start"):
        return _from_lists(roles)
    lower, upper = _from_bounds(roles, states) if roles.has("lower") else _from_time(roles, states)
    if states is None and not tallied and np.isfinite(upper).all():
        _all_failed(roles, upper[lower == upper])
    entry = _entries(roles, lower, upper)
    rows = Units(np.where((lower == 0) & (upper > 0), entry, lower), upper, entry)
    if tallied:
        return _from_tallies(roles, rows)
    return _repeated([rows], [_counts(roles, "count")]) if roles.has("count") else rows


def _numbers(roles: Roles, part: str, gaps: bool = False) -> Array:
    column = roles.parts[part]
    values = column.numbers(roles.options.decimal, roles.table.source.separator, gaps)
    if part != "time":
        column.refuse(np.any(column.marks, axis=0), "has a mark that only a time can have")
    if column.kind == "duration":
        short = " and 1:30 as 90 minutes" if column.like(r"[^:]*:[^:]*").any() else ""
        roles.assumed.append(f"Durations are taken in hours{short}.")
    return values


def _counts(roles: Roles, part: str, gaps: bool = False) -> Array:
    counts = np.nan_to_num(_numbers(roles, part, gaps))
    roles.parts[part].refuse(counts % 1 != 0, "is not a whole number of units")
    return counts


def _repeated(groups: list[Units], counts: list[Array]) -> Units:
    times = np.concatenate(counts)
    if times.sum() > MAX_UNITS:
        raise too_many()
    fields = map(np.concatenate, zip(*groups, strict=True))
    return Units(*(np.repeat(field, times.astype(int)) for field in fields))


def _states(roles: Roles) -> Array | None:
    """The State of each row. If there are several status columns, they must agree."""
    options = roles.options
    if not roles.statuses:
        if options.failure_value or options.running_value:
            raise DataError("--failure-value and --running-value need a column; give --event")
        return None
    said = {c: decode(c, part, options, roles.assumed) for c, part in roles.statuses.items()}
    first, *others = said
    for other in others:
        differ = (said[other] == State.RUNNING) != (said[first] == State.RUNNING)
        if differ.any():
            readings = [Reading(f"{c!r} is right", **{roles.statuses[c]: c.option}) for c in said]
            raise Doubt(other.where(differ, f"contradicts column {first!r}"), readings)
    return np.max(list(said.values()), axis=0)


def _from_time(roles: Roles, states: Array | None) -> tuple[Array, Array]:
    column = roles.clock
    if roles.has("start") or "until" in roles.told:
        time, shown = _elapsed(roles)
    else:
        time, shown = _numbers(roles, "time"), np.zeros(column.rows.size, np.int8)
    longer, shorter = column.marks
    shown[longer], shown[shorter] = State.RUNNING, State.LEFT
    if states is None:
        states = shown
    else:
        status = next(iter(roles.statuses))
        column.refuse((shown != State.FAILED) & (shown != states), f"contradicts column {status!r}")
        status.refuse(states == State.BETWEEN, "needs two bounds; give --lower and --upper")
    return np.where(states == State.LEFT, 0, time), np.where(states == State.RUNNING, np.inf, time)


def _all_failed(roles: Roles, exact: Array) -> None:
    roles.assumed.insert(0, "No status column, so every unit is taken as failed.")
    tied = np.sum(exact == exact.max(initial=0))
    if tied >= TIED_ROWS and tied > 2 * exact.size / np.unique(exact).size:  # twice the usual tie
        roles.assumed.insert(1, f"{tied:,} rows share the longest time, as survivors of a test do.")


def _from_bounds(roles: Roles, states: Array | None) -> tuple[Array, Array]:
    low, high = roles.parts["lower"], roles.parts["upper"]
    lower, upper = _numbers(roles, "lower", gaps=True), _numbers(roles, "upper", gaps=True)
    low.refuse(low.missing & high.missing, f"gives no bound, and nor does column {high!r}")
    low.refuse(low.like(r"(?i)\+?inf.*|∞"), "cannot be a lower bound")
    low.refuse(lower > upper, f"exceeds the upper bound in column {high!r}")
    if states is not None:
        status, part = next(iter(roles.statuses.items()))
        running, seen = states == State.RUNNING, np.fmax(lower, upper)
        wide = running & (np.nan_to_num(lower) < upper)
        if wide.any() and not roles.told & {"event", "censored"}:
            cause = status.where(wide, "marks a unit as censored, though it has two bounds")
            survived = Reading(f"it was still running at {high!r}", **{part: status.option})
            raise Doubt(cause, [survived, Reading("it failed between them", ignore=status.option)])
        left = states == State.LEFT
        high.refuse(high.missing & ~running & ~left, f"is no bound for a failure in {status!r}")
        status.refuse(left & (lower > 0) & (lower < upper), "contradicts the row's two bounds")
        lower = np.where(running, seen, np.where(left, 0, lower))
        upper = np.where(running, np.nan, seen)
    return np.nan_to_num(lower), np.where(np.isnan(upper), np.inf, upper)


def _elapsed(roles: Roles) -> tuple[Array, Array]:
    """From the start, or from 0, to the end; and RUNNING where the row has no end."""
    first, last, until = roles.parts.get("start"), roles.clock, roles.parts.get("until")
    typed, separator = roles.options.until or "", roles.table.source.separator
    if last.kind == "date" or (first and first.kind == "date"):
        order = _date_order(roles, [column for column in (first, last, until) if column])
        start, end = _dates(first, order) if first else np.array(np.nan), _dates(last, order)
        seen, unit = _dates(until, order) if until else np.array(moment(typed, order)), _DAY_SECONDS
        roles.assumed.append("Times between dates are taken in days.")
    else:
        start = _numbers(roles, "start") if first else np.array(0)
        end = last.numbers(roles.options.decimal, separator, gaps=True)
        limit = float(typed) if typed.replace(".", "", 1).isdecimal() else np.nan
        seen, unit = _numbers(roles, "until", gaps=True) if until else np.array(limit), 1
    if typed and not until and np.isnan(seen):
        raise DataError(f"--until must be a column, or a value like those of {last!r}: {typed!r}")
    (first or last).refuse(np.isnan(start + np.zeros(end.size)), "has no start; see --start")
    running = np.isnan(end)
    end = np.where(running, seen, end)
    if np.isnan(end).any():
        raise _no_end(roles, until or last, np.isnan(end), np.fmax(start, end))
    (first or last).refuse(start > end, "is later than the end")
    if running.any() and not roles.statuses:
        roles.assumed.append(f"A unit is taken as failed if it has a value in {last!r}.")
    return (end - start) / unit, running * State.RUNNING


def _dates(column: Column, order: str) -> Array:
    column.refuse(np.isnan(column.moments(order)) & ~column.missing, "is not a date")
    return column.moments(order)


def _date_order(roles: Roles, columns: list[Column]) -> str:
    if roles.options.date_order:
        return roles.options.date_order
    bad = {order: sum(np.isnan(c.moments(order)).sum() for c in columns) for order in ORDERS}
    first, *others = orders = [order for order in ORDERS if bad[order] == min(bad.values())]
    for column, other in product(columns, others):
        differ = abs(column.moments(first) - column.moments(other)) > 0
        if differ.any():
            cause = column.where(differ, f"may have the {ORDERS[first]} or the {ORDERS[other]}")
            raise Doubt(cause, [Reading(f"it has the {ORDERS[o]}", date_order=o) for o in orders])
    return first


def _no_end(roles: Roles, column: Column, open_ended: Array, latest: Array) -> DataError:
    if roles.options.until:
        return DataError(column.where(open_ended, "gives no time when the unit was last seen"))
    readings = [
        Reading(f"it was last seen running at {other!r}", until=other.option)
        for other in roles.free
        if other.kind == column.kind and not other.missing[open_ended].any()
    ]
    if column.kind == "date":
        last = str(np.datetime64(int(np.ceil(latest.max())), "s")).removesuffix("T00:00:00")
        meaning = f"that was {last}, the file's last date; else type yours"
        readings.append(Reading(meaning, until=last))
    problem = "gives no end, so --until must say when the unit was last seen running"
    return Doubt(column.where(open_ended, problem), readings)


def _entries(roles: Roles, lower: Array, upper: Array) -> Array:
    if "entry" not in roles.parts:
        return np.zeros(lower.size)
    entry = _numbers(roles, "entry", gaps=True)
    roles.parts["entry"].refuse(np.isnan(entry) & ~roles.parts["entry"].like(""), "is not a number")
    if np.isnan(entry).any():
        roles.assumed.append("A unit with no age at entry is taken as watched from new.")
    late = np.where((lower == 0) & (upper > 0) & (upper < np.inf), entry >= upper, entry > lower)
    roles.parts["entry"].refuse(late, "is later than the unit's time; mend it, or see --ignore")
    return np.nan_to_num(entry)


def _from_lists(roles: Roles) -> Units:
    if roles.has("count", "entry"):
        raise DataError("lists of failures and suspensions take no --count and no --entry")
    lists = {part: roles.parts[part] for part in ("failures", "suspensions") if roles.has(part)}
    one_to_a_row = bool(np.all(sum(~column.missing for column in lists.values()) == 1))
    groups, counts = [], []
    for part, column in lists.items():
        times = _numbers(roles, part, gaps=one_to_a_row or is_short_list(column))
        groups.append(Units(times, times if part == "failures" else times + np.inf, 0 * times))
        counts.append(~column.missing)
    if roles.has("suspensions"):
        roles.assumed.append("Each cell of the failures and of the suspensions is taken as a unit.")
    else:
        _all_failed(roles, groups[0].lower[counts[0]])
    return _repeated(groups, counts)


def _from_tallies(roles: Roles, rows: Units) -> Units:
    """Each row counts failures and survivors."""
    parts, none = roles.parts, np.zeros(rows.lower.size)
    failed = _counts(roles, "failures", gaps=True) if "failures" in parts else none
    running = _counts(roles, "suspensions", gaps=True) if "suspensions" in parts else none
    if "count" in parts:  # each unit was inspected once
        running = _counts(roles, "count") - failed
        parts["count"].refuse(running < 0, "is fewer than the row's failures")
        rows = rows._replace(lower=rows.entry) if "time" in parts else rows
    elif "time" in parts:
        roles.assumed.append("Failures counted at a time are taken to have happened at that time.")
    if "at_risk" in parts:
        running = _left_the_test(roles, failed, running)
    if "failures" in parts:
        parts["failures"].refuse(rows.running & (failed > 0), "failures have no upper bound")
    if "lower" in parts and running.any():
        roles.assumed.append("Survivors counted in an interval are taken to have run to its end.")
    if not roles.has("suspensions", "at_risk", "count"):
        roles.assumed.insert(0, "No column of survivors, so every unit is taken as failed.")
    seen = np.where(rows.running, rows.lower, rows.upper)
    return _repeated([rows, Units(seen, none + np.inf, rows.entry)], [failed, running])


def _left_the_test(roles: Roles, failed: Array, running: Array) -> Array:
    """The survivors that each row loses, from the numbers on test before or after its failures."""
    column, at_risk = roles.parts["at_risk"], _counts(roles, "at_risk")
    drops = -np.diff(at_risk)
    after = np.array_equal(drops, failed[1:]) and not np.array_equal(drops, failed[:-1])
    if after or (np.any(drops < failed[:-1]) and np.all(drops >= failed[1:])):
        at_risk = at_risk + failed
    left = at_risk - np.r_[at_risk[1:], 0] - failed
    column.refuse(left < 0, "is too few for the failures and the rows below")
    if "suspensions" in roles.parts:
        column.refuse(left != running, "does not fall by the row's failures and suspensions")
    else:
        roles.assumed.append("A unit that leaves the test is taken as censored at the row before.")
    return left
