"""Which columns say whether a unit failed, and what their cells mean."""

import re
from collections.abc import Iterator

import numpy as np

from lifelib._core.arrays import Array

from . import _names as names
from ._cells import DataError, code, filled_codes
from ._column import Column
from ._names import LETTERS, NO, YES, State, spelt
from ._options import Doubt, Options, Reading
from ._roles import Roles
from ._traits import LARGEST_CODE, is_flag, is_harmless

Meanings = dict[str, State | None]  # of each code; None if it is unknown
_MEANING = ["failed", "still running", "failed before its time", "failed between its bounds"]
SURPYVAL = {"0": State.FAILED, "1": State.RUNNING, "-1": State.LEFT, "2": State.BETWEEN}


def find_statuses(roles: Roles) -> None:
    if not roles.needs_status:
        return
    found = [column for column in roles.free if is_status(column)]
    if any(map(_is_clear, found)):  # then a "State" of TX or OH is something else
        found = [c for c in found if _is_clear(c) or not c.words <= {"status", "state"}]
    if roles.parts or len(roles.free) > 1:
        for column in found:
            roles.take(**{_by_name(column) or "event": column})


def find_failure_date(roles: Roles) -> None:
    """Beside the time, a date of failure that some units lack is their status."""
    if not roles.needs_status or roles.shows_survivors:
        return
    for column in roles.free:
        if column.kind == "date" and column.words & names.FAILURE and column.missing.any():
            roles.assumed.append(f"A unit with no {column!r} is taken as still running.")
            roles.take(event=column)
            return


def is_surpyval(column: Column) -> bool:
    return column.name == "c" and "0" in column.codes and set(column.codes) <= set(SURPYVAL)


def _by_name(column: Column) -> str | None:
    """The part, "event" or "censored", if the name says what a yes means."""
    name = column.words - {"right"}
    if set() < name <= names.CENSORED or is_surpyval(column):
        return "censored"
    if column.kind == "date" or (name & names.FAILURE and np.any(column.filled > LARGEST_CODE)):
        return None  # dates, counts or times of failure
    other = names.MODE | names.SUSPENSION | names.HARMLESS | {"not", "no", "non", "free"}
    qualified = name & names.EVENT and not (names.censoring(name) or name & other)
    if set() < name <= names.EVENT or (qualified and (is_flag(column) or _is_clear(column))):
        return "event"
    return None


def is_status(column: Column) -> bool:
    """By its name; or else because every cell is a usual status word or letter."""
    if _by_name(column):
        return True
    codes, states = set(column.codes), set(map(spelt, column.codes))
    if None in states or len(states) < 2:
        return False
    if names.censoring(column.words) or column.words & names.MAYBE_STATUS:
        return True
    if codes & names.LOOSE:
        return not column.words or bool(column.words & names.NOTE) and State.FAILED in states
    if codes <= LETTERS.keys():
        return {State.FAILED, State.RUNNING} <= states and not is_harmless(column)
    return True


def _is_clear(column: Column) -> bool:
    return bool(column.codes) and all(c in YES | NO or spelt(c) is not None for c in column.codes)


def decode(column: Column, part: str, options: Options, assumed: list[str]) -> Array:
    """The State of each row. `part` is "event" or "censored", and says what a yes means."""
    yes, no = (State.FAILED, State.RUNNING) if part == "event" else (State.RUNNING, State.FAILED)
    if column.kind == "date":
        return np.where(column.missing, no, yes)
    codes = column.codes or list(map(code, column.levels))
    known = _usual_meanings(column, codes, yes, no)
    if not (options.event or options.censored):
        known = _with_key(column, known, yes, no)
    if options.failure_value or options.running_value:
        known = _as_told(column, known, options)
    if None in known.values():
        raise _unknown(column, codes, known, options)
    if said := _conventions(column, known, options):
        assumed.append(f"In column {column!r}, {' and '.join(said)}.")
    return np.array([known[code] for code in codes], np.int8)[column.index]


def _usual_meanings(column: Column, codes: list[str], yes: State, no: State) -> Meanings:
    filled = filled_codes(codes)
    if filled == {"t", "f"}:
        usual = {"t": yes, "f": no}
    elif "2" in filled and filled <= {"1", "2"} or filled == {"s", "n"}:  # R's codes; sí and no
        return dict.fromkeys(codes)
    elif yes == State.RUNNING and is_surpyval(column):
        usual = SURPYVAL
    else:
        reasons = {code for code in filled if code.isdecimal() and "cnsr" in column.words}
        usual = dict.fromkeys(YES | reasons, yes) | dict.fromkeys(NO, no)
    return {code: usual.get(code, spelt(code)) for code in codes}


def _with_key(column: Column, known: Meanings, yes: State, no: State) -> Meanings:
    """Follow a key in the header of a column with two codes, as in "Status (0=failed)"."""
    for each, word in re.findall(r"\b(\w) ?[=:] ?([a-z]+)", f"{column.name.lower()} {column.unit}"):
        meant = {"yes": yes, "true": yes, "no": no, "false": no}.get(word, names.state(word))
        if each in known and len(known) == 2 and meant in (yes, no):
            other = no if meant == yes else yes
            return {code: meant if code == each else other for code in known}
    return known


def _conventions(column: Column, known: Meanings, options: Options) -> list[str]:
    """Say how codes were taken where programs differ, or where an option left them out."""
    if options.failure_value or options.running_value:
        told = set(map(code, options.failure_value + options.running_value))
        unsure = {each for each in known.keys() - told if each.isdecimal() and len(known) > 2}
    elif is_surpyval(column) or not column.words & (names.FAILURE | names.CENSORED):
        unsure = {"r", "l", "i", "-1", *YES}
    else:
        unsure = {"r", "l", "i"}
    shown = sorted(unsure & known.keys())
    return [f"{each.upper()} is taken as {_MEANING[known[each] or 0]}" for each in shown]


def _as_told(column: Column, known: Meanings, options: Options) -> Meanings:
    """Follow --failure-value and --running-value. Given the first, no other code is a failure."""
    told: Meanings = {}
    for flag, values, state in [
        ("--failure-value", options.failure_value, State.FAILED),
        ("--running-value", options.running_value, State.RUNNING),
    ]:
        for value in values:
            if code(value) not in known:
                raise DataError(f"column {column!r} never holds the {flag} {value!r}")
            if told.setdefault(code(value), state) != state:
                raise DataError(f"{value!r} is both a --failure-value and a --running-value")
    rest = {code: state for code, state in known.items() if code not in told}
    # Codes such as 1 and 0 keep their usual meaning unless one of them has been given another.
    usual = all(known[code] in (None, state) for code, state in told.items())
    for each, meant in rest.items():
        if not options.failure_value:
            if meant is None or (not usual and names.state(each) is None):
                meant = State.FAILED if each != "blank" or len(rest) == 1 else None
        elif not options.running_value and (len(rest) == 1 or each.isdecimal()):
            meant = State.RUNNING  # as with status == 2 in R
        elif meant == State.FAILED:
            meant = None  # it may be a competing risk, so ask
        told[each] = meant
    return told


def _unknown(column: Column, codes: list[str], known: Meanings, options: Options) -> DataError:
    bad = np.array([known[code] is None for code in codes])[column.index]
    one_two = {code: known[code] for code in filled_codes(codes)} == {"1": None, "2": None}
    gaps = bad & column.missing
    if gaps.any() and (one_two or {State.FAILED, State.RUNNING} <= set(known.values())):
        return DataError(column.where(gaps, "does not say whether the unit failed"))
    if one_two:
        cause = f"column {column!r} is coded 1/2, and programs differ (in R, 2 is the failure)"
    elif options.failure_value:
        cause = column.where(bad, "is a third status")
    else:
        cause = column.where(bad, "is not a status that has one meaning")
    commonest_first = {codes[i]: known[codes[i]] for i in np.argsort(-np.bincount(column.index))}
    readings = list(_ways_to_split(column, commonest_first, options)) if column.codes else []
    if bad.all() and not (options.event or options.censored):
        readings.append(Reading(f"{column!r} is no status", ignore=column.option))
    return Doubt(cause, readings)


def _ways_to_split(column: Column, known: Meanings, options: Options) -> Iterator[Reading]:
    """Which codes failed, and which did not. The likeliest way comes first."""
    unknown = [code for code in known if known[code] is None]
    failed = [code for code in known if known[code] is State.FAILED]
    running = [code for code in known if known[code] is State.RUNNING]
    hinted = [each for each in unknown if each in "+*" or names.mentions(names.HINTS_RUNNING, each)]
    if options.failure_value:  # then the failures have been named
        hinted = unknown
    elif "blank" in unknown and not (hinted or running):
        marks = [each for each in unknown if each != "blank"]
        hinted = marks if names.tells_of_survivors(column.name) else ["blank"]
    numbered = all(map(str.isdecimal, known)) and not options.running_value
    if numbered:  # any of 1, 2, 3 may be the failure, and in R it is the highest
        unknown, failed = sorted(failed + unknown, key=int, reverse=True), []
    all_but_one = [[other for other in unknown if other != each] for each in unknown]
    # The codes that did not fail are those that sound so; or else any one, none, or all.
    splits = all_but_one if numbered else [hinted, *([each] for each in unknown)]
    for still in [*splits, [], unknown]:
        fails = [each for each in unknown if each not in still]
        if not (failed or fails) or not (running or still):
            continue
        if options.failure_value:
            flags = {"failure_value": fails, "running_value": still}
        elif numbered or (len(known) == 2 and not options.running_value):
            flags = {"failure_value": failed + fails}
        elif "blank" in fails:
            flags = {"failure_value": failed + fails, "running_value": still}
        else:
            flags = {"running_value": still or running[:1]}
        sides = (fails, "failed"), (still, "did not fail")
        said = " and ".join(f"{names.listed(codes)} {end}" for codes, end in sides if codes)
        yield Reading(said, **flags)
