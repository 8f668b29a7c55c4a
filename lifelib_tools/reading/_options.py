"""The options of `read`, and the stop that offers one set of them for each reading of a file."""

import os
import re
import shlex
from collections.abc import Callable, Iterable
from itertools import islice
from types import SimpleNamespace
from typing import Any, NamedTuple

from ._cells import DataError

MAX_READINGS = 12
LISTS = "failure_value", "running_value", "ignore", "skip"
Flags = dict[str, Any]


class Options(SimpleNamespace):
    """The keyword arguments of `read`, as attributes. Those in LISTS are tuples."""

    def plus(self, flags: Flags) -> "Options":
        return Options(**_merged(vars(self), flags))


def _merged(first: Flags, then: Flags) -> Flags:
    """As if both were typed in turn: lists grow, and otherwise the last wins."""
    grown = {name: _each(first.get(name)) + _each(then[name]) for name in then if name in LISTS}
    return first | then | grown


def _each(value: Any) -> tuple[str, ...]:
    values = value if isinstance(value, list | tuple) else [value]
    return tuple(str(each) for each in values if each is not None)


class Reading(NamedTuple):
    """What the file may mean, in words that follow "if", and the flags that say so."""

    meaning: str
    flags: Flags


def reading(meaning: str, **flags: Any) -> Reading:
    return Reading(meaning, flags)


class Doubt(DataError):
    """The file has several readings."""

    def __init__(self, cause: str, readings: Iterable[Reading]) -> None:
        super().__init__(cause)
        self.readings = list(islice(readings, MAX_READINGS))


class Outcome(NamedTuple):
    """What a reading gives. Readings with equal fingerprints give the same data."""

    value: Any
    summary: str
    fingerprint: bytes


def settle(attempt: Callable[[Options], Outcome], options: Options, quick: bool) -> Any:
    """The file's one reading, or a DataError that lists them all.

    Each reading is tried before it is offered, so its flags are known to give what is said of them.
    A doubt whose readings all come to the same is no reason to stop. But if an attempt is not
    `quick`, the readings are listed untried.
    """
    try:
        return attempt(options).value
    except Doubt as doubt:
        cause, waiting = str(doubt), doubt.readings
    if not quick:
        raise DataError(_advice(cause, [(this, "not tried: a large file") for this in waiting], {}))
    results: dict[object, tuple[Reading, str]] = {}  # one for each distinct outcome
    problems: dict[str, Reading] = {}
    outcome, tried, agreeing = None, list[Options](), 0
    while waiting:
        this = waiting.pop(0)
        if (further := options.plus(this.flags)) in tried:
            continue
        tried.append(further)
        try:
            outcome, agreeing = attempt(further), agreeing + 1
            results.setdefault(outcome.fingerprint, (this, outcome.summary))
        except Doubt as doubt:
            if len(results) + len(waiting) < MAX_READINGS and len(tried) < 3 * MAX_READINGS:
                waiting[:0] = [_both(this, then) for then in doubt.readings]
            else:
                results[repr(further)] = this, f"then it asks more: {doubt}"
        except DataError as error:
            problems.setdefault(str(error), this)
    if outcome and agreeing > 1 and len(results) == 1 and not problems:
        return outcome.value
    raise DataError(_advice(cause, list(results.values()), problems))


def _advice(cause: str, results: list[tuple[Reading, str]], problems: dict[str, Reading]) -> str:
    lines = [cause + ". Add the options that fit:" * bool(results)]
    for this, summary in results:
        lines += [f"  if {this.meaning or 'it does'} ({summary}):", f"      {typed(this.flags)}"]
    for problem, this in islice(problems.items(), 3):
        lines.append(f"If {this.meaning or 'it does'}, the file needs mending: {problem}")
    return "\n".join(lines)


def _both(first: Reading, then: Reading) -> Reading:
    flags = _merged(first.flags, then.flags)
    overruled = "time" in first.flags and first.flags["time"] != flags["time"]
    meanings = [then.meaning] if overruled else [first.meaning, then.meaning]
    return Reading("; ".join(filter(None, meanings)), flags)


def typed(flags: Flags) -> str:
    """The flags as they are typed in a shell."""
    return " ".join(
        f"--{name.replace('_', '-')}{'=' if text.startswith('-') else ' '}{_quoted(text)}"
        for name, value in flags.items()
        for text in _each(value)
    )


def _quoted(text: str) -> str:
    if os.name != "nt" or re.fullmatch(r"[\w.-]+", text):
        return shlex.quote(text)
    if re.search(r'["$`%!“”„]', text):  # only PowerShell can keep these as text
        return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", text) + "'"
    return f'"{text}"'
