"""The options of `read`, and the stop that offers one set of them for each reading of a file."""

import os
import re
import shlex
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, NamedTuple

from ._cells import DataError

MAX_READINGS = 12
Flags = dict[str, Any]


@dataclass(frozen=True)
class Options:
    time: str | None = None
    event: str | None = None
    censored: str | None = None
    count: str | None = None
    lower: str | None = None
    upper: str | None = None
    entry: str | None = None
    start: str | None = None
    end: str | None = None
    until: str | None = None
    failures: str | None = None
    suspensions: str | None = None
    at_risk: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    header: str | None = None
    failure_value: tuple[str, ...] = ()
    running_value: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    skip: tuple[str, ...] = ()

    def plus(self, flags: Flags) -> "Options":
        """As if the flags were added to the command: lists grow, and otherwise the last wins."""
        changed = dict(flags)
        for name, value in flags.items():
            if isinstance(getattr(self, name), tuple):
                changed[name] = (*getattr(self, name), *_each(value))
        return replace(self, **changed)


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


def settle(attempt: Callable[[Options], Outcome], options: Options) -> Any:
    """The file's one reading, or a DataError that lists them all.

    Each reading is tried before it is offered, so its flags are known to give what is said of them.
    A doubt whose readings all come to the same is no reason to stop.
    """
    try:
        return attempt(options).value
    except Doubt as doubt:
        cause, waiting = str(doubt), doubt.readings
    results: dict[object, tuple[Reading, str]] = {}  # one for each distinct outcome
    problems: dict[str, Reading] = {}
    outcome, tried, agreeing = None, set[Options](), 0
    while waiting:
        this = waiting.pop(0)
        if (further := options.plus(this.flags)) in tried:
            continue
        tried.add(further)
        try:
            outcome, agreeing = attempt(further), agreeing + 1
            results.setdefault(outcome.fingerprint, (this, outcome.summary))
        except Doubt as doubt:
            if len(results) + len(waiting) < MAX_READINGS and len(tried) < 3 * MAX_READINGS:
                waiting[:0] = [_both(this, then) for then in doubt.readings]
            else:
                results[further] = this, f"then it asks more: {doubt}"
        except DataError as error:
            problems.setdefault(str(error), this)
    if outcome and agreeing > 1 and len(results) == 1 and not problems:
        return outcome.value
    lines = [cause + ". Add the options that fit:" * bool(results)]
    for this, summary in results.values():
        lines += [f"  if {this.meaning or 'it does'} ({summary}):", f"      {typed(this.flags)}"]
    for problem, this in islice(problems.items(), 3):
        lines.append(f"If {this.meaning or 'it does'}, the file needs mending: {problem}")
    raise DataError("\n".join(lines))


def _both(first: Reading, then: Reading) -> Reading:
    flags = first.flags | then.flags
    for name in first.flags.keys() & then.flags.keys():
        if isinstance(getattr(Options, name), tuple):
            flags[name] = (*_each(first.flags[name]), *_each(then.flags[name]))
    if first.flags.get("time", flags.get("time")) != flags.get("time"):
        first = first._replace(meaning="")  # overruled
    return Reading("; ".join(filter(None, [first.meaning, then.meaning])), flags)


def _each(value: Any) -> tuple[str, ...]:
    return tuple(map(str, value)) if isinstance(value, list | tuple) else (str(value),)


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
