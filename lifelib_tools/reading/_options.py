"""The options of `read`, and the stop that offers a set of them for each likely reading."""

import os
import re
import shlex
from collections.abc import Callable, Iterable
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from ._cells import DataError

if TYPE_CHECKING:
    from . import FailureData

MAX_READINGS = 3  # as many as a person compares at a glance
MAX_TRIES = 30  # each goes through the whole file, so further questions are left to the user
GENERAL_OPTIONS = """Or name the columns: --time COLUMN, with --event COLUMN (1 is a failure) or
--censored COLUMN (1 is still running). Then --ignore all leaves out the rest.
`lifelib fit --help` lists every option."""
LISTS = "failure_value", "running_value", "ignore", "skip"
Flags = dict[str, Any]
Options = SimpleNamespace  # the keyword arguments of `read`; those in LISTS are tuples


def _merged(first: Flags, then: Flags) -> Flags:
    """As if both were typed in turn: lists grow, and otherwise the last wins."""
    grown = {name: _each(first.get(name)) + _each(then[name]) for name in then if name in LISTS}
    return first | then | grown


def _each(value: Any) -> tuple[str, ...]:
    values = value if isinstance(value, list | tuple) else [value]
    return tuple(str(each) for each in values if each is not None)


class Reading:
    """What the file may mean, in words that follow "if", and the flags that say so."""

    def __init__(self, meaning: str, **flags: Any) -> None:
        self.meaning, self.flags = meaning, flags


class Doubt(DataError):
    """The file has several readings. They are given with the likeliest first."""

    def __init__(self, cause: str, readings: Iterable[Reading]) -> None:
        super().__init__(cause)
        self.readings = list({typed(each.flags): each for each in readings}.values())


def settle(attempt: Callable[[Options], "FailureData"], given: Flags, quick: bool) -> "FailureData":
    """The file's one reading, or a DataError that lists the likeliest.

    Each reading is tried before it is offered, so its flags are known to give what is said of them.
    A doubt whose readings all come to the same is no reason to stop. But if an attempt is not
    `quick`, the readings are listed untried.
    """
    given = _merged({}, given)
    try:
        return attempt(Options(**given))
    except Doubt as doubt:
        # A reading waits with the number of likelier answers that were passed over to reach it.
        cause, waiting = str(doubt), list(enumerate(doubt.readings))
    if not quick:
        raise DataError(_advice(cause, [(r, "not tried: a large file") for _, r in waiting], {}))
    results: dict[object, tuple[Reading, str]] = {}  # one for each distinct set of data
    problems: dict[str, Reading] = {}
    tries = successes = 0
    while waiting and len(results) < MAX_READINGS:
        waiting.sort(key=lambda each: each[0])
        passed_over, this = waiting.pop(0)
        tries += 1
        try:
            data = attempt(Options(**_merged(given, this.flags)))
            successes += 1
            arrays = data.times, data.censored, data.upper, data.entry
            fingerprint = tuple(None if array is None else array.tobytes() for array in arrays)
            results.setdefault(fingerprint, (this, data.account[-1]))
        except Doubt as doubt:
            if tries < MAX_TRIES and doubt.readings:
                waiting += [(i, _both(this, r)) for i, r in enumerate(doubt.readings, passed_over)]
            else:
                results[typed(this.flags)] = this, f"then it asks more: {doubt}"
        except DataError as error:
            problems.setdefault(str(error), this)
    if successes > 1 and len(results) == 1 and not problems:
        return data
    raise DataError(_advice(cause, list(results.values()), problems))


def _advice(cause: str, results: list[tuple[Reading, str]], problems: dict[str, Reading]) -> str:
    offers = [f"  if {r.meaning} ({summary}):\n      {typed(r.flags)}" for r, summary in results]
    for problem, this in problems.items():
        offers.append(f"If {this.meaning}, the file needs mending: {problem}")
    opening = f"{cause}. Add the options that fit:" if results else cause
    return "\n".join([opening, *offers[:MAX_READINGS], GENERAL_OPTIONS])


def _both(first: Reading, then: Reading) -> Reading:
    flags = _merged(first.flags, then.flags)
    overruled = "time" in first.flags and first.flags["time"] != flags["time"]
    said = [s for s in first.meaning.split("; ") if not (overruled and s.endswith("is the time"))]
    return Reading("; ".join([*said, then.meaning]), **flags)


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
