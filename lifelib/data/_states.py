"""What the cells of a status column mean."""

import re
from collections.abc import Iterator

import numpy as np

from .._core.arrays import Array
from . import _names as names
from ._cells import MISSING, DataError, code
from ._column import Column
from ._names import NO, YES, State, spelt
from ._options import Doubt, Options, Reading, reading
from ._status import SURPYVAL, is_surpyval

_MEANING = ["failed", "still running", "failed before its time", "failed between its bounds"]


def decode(column: Column, part: str, options: Options, assumed: list[str]) -> Array:
    """The State of each row. `part` is "event" or "censored", and says what a yes means."""
    yes, no = (State.FAILED, State.RUNNING)[:: 1 if part == "event" else -1]
    if column.kind == "date":
        return np.where(column.missing, no, yes)
    codes = column.codes or list(map(code, column.levels))
    known = {code: spelt(code) for code in codes}
    if set(codes) == {"t", "f"}:
        known = {"t": yes, "f": no}
    elif part == "censored" and is_surpyval(column):
        known = {code: SURPYVAL[code] for code in codes}
    elif not ("2" in codes and all(c in ("1", "2") or _is_gap(c) for c in codes)):
        for each in known:
            reason = "cnsr" in column.words and each.isdecimal()  # 1, 2, ... say why it is censored
            if each in YES | NO or reason or (each, part) == ("t", "censored"):
                known[each] = no if each in NO else yes
    if {"s", "n"} == known.keys():  # sí and no
        known["s"] = None
    if not (options.event or options.censored):
        known = _with_legend(column, known, yes, no)
    if options.failure_value or options.running_value:
        known = _as_told(column, known, options)
    elif None not in known.values():
        assumed += _conventions(column, known)
    if unknown := [code for code, state in known.items() if state is None]:
        raise _unknown(column, codes, known, unknown, options)
    return np.array([known[code] for code in codes], np.int8)[column.index]


def _is_gap(code: str) -> bool:
    return code == "blank" or bool(MISSING.fullmatch(code))


def _with_legend(
    column: Column, known: dict[str, State | None], yes: State, no: State
) -> dict[str, State | None]:
    """Follow a key in the header of a column with two codes, as in "Status (0=failed)"."""
    for each, word in re.findall(r"\b(\w) ?[=:] ?([a-z]+)", f"{column.name.lower()} {column.unit}"):
        meant = {"yes": yes, "true": yes, "no": no, "false": no}.get(word, names.state(word))
        if each in known and len(known) == 2 and meant in (yes, no):
            other = no if meant == yes else yes
            return {code: meant if code == each else other for code in known}
    return known


def _conventions(column: Column, known: dict[str, State | None]) -> list[str]:
    """Say how codes were taken where programs differ."""
    vague = is_surpyval(column) or not column.words & (names.FAILURE | names.CENSORED)
    said = [
        f"{code.upper()} is taken as {_MEANING[state or 0]}"
        for code, state in sorted(known.items())
        if code in ("r", "l", "i") or (vague and code in YES | {"-1"})
    ]
    return [f"In column {column!r}, {' and '.join(said)}."] * bool(said)


def _as_told(
    column: Column, known: dict[str, State | None], options: Options
) -> dict[str, State | None]:
    """Follow --failure-value and --running-value. Spelt-out words keep their meaning."""
    told: dict[str, State | None] = {}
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
    if options.failure_value and not options.running_value and len(rest) == 1:
        return told | dict.fromkeys(rest, State.RUNNING)
    # Codes such as 1 and 0 keep their usual meaning unless one of them has been given another.
    usual = all(known[code] in (None, state) for code, state in told.items())
    for each, meant in rest.items():
        told[each] = meant if usual or names.state(each) is not None else None
        if told[each] is None and not options.failure_value and (each != "blank" or len(rest) == 1):
            told[each] = State.FAILED
    return told


def _unknown(
    column: Column,
    codes: list[str],
    known: dict[str, State | None],
    unknown: list[str],
    options: Options,
) -> DataError:
    bad = np.isin(codes, unknown)[column.index]
    states = set(known.values())
    gaps = list(filter(_is_gap, unknown))
    both = {State.FAILED, State.RUNNING} <= states or {"1", "2"} == set(known) - set(gaps)
    if both and gaps:
        return DataError(column.where(column.missing, "does not say whether the unit failed"))
    if set(unknown) == set(known) == {"1", "2"}:
        cause = f"column {column!r} is coded 1/2, and programs differ (in R, 2 is the failure)"
    elif options.failure_value:
        cause = column.where(bad, "is a third status")
    else:
        cause = column.where(bad, "is not a status that has one meaning")
    readings = list(_ways_to_split(column, known, unknown, options))
    if states == {None} and not (options.event or options.censored):
        readings.append(reading(f"{column!r} is no status", ignore=column.option))
    return Doubt(cause, readings)


def _ways_to_split(
    column: Column, known: dict[str, State | None], unknown: list[str], options: Options
) -> Iterator[Reading]:
    """Each unknown value alone on either side, and all of them on one side."""
    hinted = [code for code in unknown if code == "blank" or names.HINTS_RUNNING.search(code)]
    likely = list(dict.fromkeys(hinted + unknown))
    failed = [code for code, state in known.items() if state == State.FAILED]
    running = [code for code, state in known.items() if state == State.RUNNING]
    splits = [list[str]()] * bool(running) + [hinted] * (0 < len(hinted) < 9)
    splits += [[code] for code in likely[:5]]
    if len(unknown) <= 4:
        splits += [unknown] + [[other for other in unknown if other != c] for c in unknown]
    for i, still in enumerate(splits):
        fails = [code for code in unknown if code not in still]
        if still in splits[:i] or not (failed or fails) or not (running or still):
            continue
        if len(known) == 2 and not options.running_value:
            flags = {"failure_value": failed + fails}
        elif options.failure_value or "blank" in fails:
            flags = {"failure_value": fails, "running_value": still}
        else:
            flags = {"running_value": still or running[:1]}
        said = [
            f"{_listed(codes)} {end}"
            for codes, end in [(fails, "failed"), (still, "did not fail")]
            if codes
        ]
        yield reading(" and ".join(said), **flags)


def _listed(codes: list[str]) -> str:
    return ", ".join(map(repr, codes[:4])) + " and the like" * (len(codes) > 4)
