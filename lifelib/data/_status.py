"""Which columns say whether a unit failed, and which may."""

import numpy as np

from .._core.arrays import Array
from . import _names as names
from ._cells import MISSING
from ._column import Column
from ._names import LETTERS, NO, YES, State, spelt
from ._options import Doubt, reading
from ._roles import Roles
from ._traits import is_harmless, is_label, is_only_harmless

SURPYVAL = {"0": State.FAILED, "1": State.RUNNING, "-1": State.LEFT, "2": State.BETWEEN}


def find_statuses(roles: Roles) -> None:
    if not roles.open("event", "censored", "failures", "suspensions"):
        return
    found = [column for column in roles.free if is_status(column)]
    if any(map(_is_clear, found)):  # then a "State" of TX or OH is something else
        found = [c for c in found if _is_clear(c) or not c.words <= {"status", "state"}]
    if roles.parts or len(roles.free) > 1:
        for column in found:
            roles.take(**{_by_name(column) or "event": column})


def is_status(column: Column) -> bool:
    return bool(_by_name(column)) or _by_values(column)


def is_surpyval(column: Column) -> bool:
    return column.name == "c" and "0" in column.codes and set(column.codes) <= set(SURPYVAL)


def _by_name(column: Column) -> str | None:
    """The part, "event" or "censored", if the name says what a yes means."""
    name = column.words - {"right"}
    if set() < name <= names.CENSORED or is_surpyval(column):
        return "censored"
    if column.kind == "date" or (name & names.FAILURE and _exceeds(column, 2)):
        return None  # dates, counts or times of failure
    other = names.MODE | names.SUSPENSION | names.HARMLESS | {"not", "no", "non", "free"}
    qualified = name & names.EVENT and not (names.censoring(name) or name & other)
    if set() < name <= names.EVENT or (qualified and (_is_flag(column) or _is_clear(column))):
        return "event"
    return None


def _by_values(column: Column) -> bool:
    """Whether every cell is a usual status word or letter, so that the name hardly matters."""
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


def _is_flag(column: Column) -> bool:
    codes = set(_filled(column))
    return bool(codes) and any(codes <= both for both in (YES | NO, {"1", "2"}, {"t", "f"}))


def _filled(column: Column) -> list[str]:
    return [code for code in column.codes if code != "blank" and not MISSING.fullmatch(code)]


def _exceeds(column: Column, limit: int) -> bool:
    return column.measured and bool(np.any(column.filled > limit))


def may_be_status(column: Column, time: Array, wary: bool) -> bool:
    """Whether a column that nothing explains could tell failures from survivors.

    Be `wary` of a header that names no time: its other words may be strange to us too.
    """
    name, codes = column.words, set(column.codes)
    if names.censoring(name) or any(names.censoring(names.words(code)) for code in codes):
        return True
    if len(column.levels) < 2 or (is_label(column) and column.distinct):
        return False
    if column.kind == "date":
        return bool(column.missing.any()) and not is_harmless(column)
    if "f" in codes and codes <= LETTERS.keys():
        return True
    if _is_flag(column):
        return not is_only_harmless(column)
    if name == {"code"} and len(codes) == 2:
        return True
    if column.measured and name & names.FAILURE and column.missing.any():
        return True
    if column.measured and not (0 < len(codes) <= 6 and np.all(column.filled % 1 == 0)):
        return False
    text = "\n".join(column.shapes).casefold().replace("_", " ")
    running = bool(names.HINTS_RUNNING.search(text))
    if is_harmless(column) and not name & names.MAYBE_STATUS:
        return running and bool(names.HINTS_FAILED.search(text))
    # A test that is stopped leaves its survivors tied at the longest time, with one status.
    longest = column.index[np.flatnonzero(time == np.fmax.reduce(time))]
    tied, mixed = longest.size >= 3, np.unique(longest).size > 1
    marks_survivors = tied and not mixed and np.mean(column.index == longest[:1]) < 0.9
    if running or marks_survivors:
        return True
    if name & names.MODE:  # every unit with a mode of failure has failed
        return bool(column.missing.any() or codes & NO)
    if name & (names.MAYBE_STATUS | names.FAILURE | names.SUSPENSION):
        return True
    if column.measured:
        return bool(codes & {"0", "-1", "blank"}) and not column.distinct
    failing = bool(names.HINTS_FAILED.search(text))
    return (failing or not (tied and mixed)) and _is_few_words(column, wary or failing)


def _is_few_words(column: Column, wary: bool) -> bool:
    """Two words, or a mark and blanks; or, if `wary`, up to five words. A, B, C are labels."""
    codes, filled = set(column.codes), _filled(column)
    if column.words & names.NOTE and len(filled) < len(codes):
        return len(codes) == 2 and max(map(len, column.levels)) == 1  # a mark, and not a remark
    labels = codes == set("abcde"[: len(codes)]) or all(
        any(map(str.isdigit, code)) for code in codes
    )
    few = len(codes) == 2 or (wary and 0 < len(codes) <= 5)
    return few and not (labels or column.distinct)


def ask(column: Column) -> Doubt:
    """The doubt about a column that may be a status."""
    name, codes = column.option, list(dict.fromkeys(column.codes))
    if column.kind == "date":
        yes, codes = "a date", []
    else:
        yes = next((repr(code) for code in codes if code in YES), "") * bool(NO & set(codes))
    readings = [reading(f"{yes} is a failure" if yes else "", event=name)]
    if yes:
        readings.append(reading(f"{yes} is still running", censored=name))
    telling = names.censoring(column.words) or set() < column.words <= names.FAILURE
    if not (telling or any(names.censoring(names.words(code)) for code in codes)):
        readings.append(reading(f"{column!r} is no status", ignore=name))
    held = f" ({', '.join(map(repr, codes[:4]))}{', …' * (len(codes) > 4)})" * bool(codes)
    return Doubt(f"column {column!r}{held} may say which units failed", readings)
