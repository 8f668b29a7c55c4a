"""Say which figure, curve, cell or number of a page has moved, and by how much."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import zip_longest
from math import inf, isfinite
from os.path import commonprefix
from statistics import median
from typing import Any

from .bare_tex import bare
from .shown import FACT, NUMBER

RTOL = 1e-4  # an optimiser finds a flat peak to about 1e-6, and no eye sees 1e-4 in a curve
ZERO = 1e-9  # anything smaller may be rounding error, which differs from machine to machine
NEAR_ZERO = 0.1  # of a curve's typical value: the least that its tolerance is reckoned from
QUOTED = 60  # characters of a text, around a change
FULL_DIGITS = 8  # a number with more was not rounded for show
MISSING = "nothing"


def moved(expected: Any, found: Any) -> Iterator[str]:
    """The differences between two states of one item of `shown.read`."""
    if isinstance(expected, dict) and isinstance(found, dict):
        yield from _parts(expected, found)
        return
    before, now = list(_facts(expected)), list(_facts(found))
    for (place, old), (new_place, new) in zip_longest(before, now, fillvalue=("", MISSING)):
        if problem := _text(old, new):
            yield f"{place or new_place}: {problem}"
            if len(before) != len(now):
                return  # the rest are out of step


def moved_across_releases(name: str, expected: Any, found: Any) -> Iterator[str]:
    """As `moved`, for a page that another release of the library typeset and worded.

    Formulas are compared bare. The library words a part of every claim, and may have worded
    anything that is printed, so there it may add and rearrange, as long as nothing is lost.
    """
    is_claim = not re.match(r"(figure|formula|table|text|solution)( |$)", name)
    is_printed = name.startswith("text ") and all(re.fullmatch("`[^`]*`", s) for s in expected)
    if is_printed:
        expected, found = ([line.strip("`") for line in side] for side in (expected, found))
    compare = _lost if is_claim or is_printed else moved
    return compare(_with_bare_formulas(expected), _with_bare_formulas(found))


def _with_bare_formulas(item: Any) -> Any:
    if isinstance(item, dict):
        return {name: _with_bare_formulas(part) for name, part in item.items()}
    if isinstance(item, list):
        return list(map(_with_bare_formulas, item))
    return re.sub(r"(\$\$?)(.+?)\1", lambda formula: f"${bare(formula[2])}$", item)


def _lost(expected: list[str], found: list[str]) -> Iterator[str]:
    """The formulas and numbers that are there less often than before."""
    unmatched = [fact for _, fact in _facts(found)]
    for place, old in _facts(expected):
        if same := [new for new in unmatched if not _text(old, new)]:
            unmatched.remove(old if old in same else same[0])
        else:
            yield f"{place}: expected “{old}”, which is no longer there"


def _facts(lines: list[str]) -> Iterator[tuple[str, str]]:
    """Each cell of a table, and each formula or number of a sentence, with its place."""
    rows = [re.split(r" ?(?<!\\)\| ?", line)[1:-1] for line in lines if line.startswith("|")]
    for number, cells in enumerate(rows):
        for head, cell in zip_longest(rows[0], cells, fillvalue=""):
            yield f"row {number}, column “{head}”" if number else "heading", cell
    for sentence in (line for line in lines if not line.startswith("|")):
        for fact in FACT.finditer(sentence):
            words = " ".join(sentence[: fact.start()].split()[-5:])
            sort = "TeX" if fact[0].startswith("$") else "text"
            yield f"after “{words}”" if words else sort, fact[0]


def _parts(expected: dict[str, Any], found: dict[str, Any]) -> Iterator[str]:
    """The differences between two figures, or between two of their curves."""
    for name in expected | found:
        old, new = expected.get(name, MISSING), found.get(name, MISSING)
        if name in ("x", "y", "z"):
            yield from _coordinate(name, expected, found)
        elif isinstance(old, dict) and isinstance(new, dict):
            label = f" “{old['label']}”" if "label" in old else ""
            yield from (f"{name}{label}: {problem}" for problem in _parts(old, new))
        elif isinstance(old, dict) or isinstance(new, dict):
            yield f"{name}: {'expected, but missing' if name in expected else 'not expected'}"
        elif not name.startswith("mean of") and (problem := _text(old, new)):
            yield f"{name}: {problem}"


def _coordinate(name: str, expected: dict[str, str], found: dict[str, str]) -> Iterator[str]:
    """The point that has moved farthest, or else the mean, if that has moved."""
    before, now = ([float(value) for value in side[name].split()] for side in (expected, found))
    if len(before) != len(now):
        yield f"{name}: expected {expected[name] or MISSING}, found {found[name] or MISSING}"
        return
    typical = median([abs(value) for value in before if isfinite(value)] or [0])

    def tolerances(old: float, new: float) -> float:
        if not (isfinite(old) and isfinite(new)):
            return 0 if str(old) == str(new) else inf
        return abs(new - old) / (RTOL * (abs(old) + NEAR_ZERO * typical) + ZERO)

    gaps = list(map(tolerances, before, now))
    if max(gaps, default=0) > 1:
        worst = gaps.index(max(gaps))
        place = f"y at x = {expected['x'].split()[worst]}" if name == "y" else name
        old, new = before[worst], now[worst]
    else:
        place = f"mean of {name}"
        old, new = float(expected.get(place, "nan")), float(found.get(place, "nan"))
    if tolerances(old, new) > 1:
        yield f"{place}: expected {old:g}, found {new:g}{_change(old, new)}"


def _text(expected: str, found: str) -> str | None:
    """The words and symbols must be the same, and the numbers among them close."""
    if NUMBER.split(expected) != NUMBER.split(found):
        start = max(len(commonprefix([expected, found])) - QUOTED // 2, 0)
        return f"expected “{_quote(expected, start)}”, found “{_quote(found, start)}”"
    for old, new in zip(NUMBER.finditer(expected), NUMBER.finditer(found), strict=True):
        if not _close(old[0], new[0]):
            change = _change(float(_value(old[0])), float(_value(new[0])))
            around = _quote(found, max(new.start() - QUOTED // 2, 0))
            within = "" if found == new[0] else f" in “{around}”"
            return f"expected {old[0]}, found {new[0]}{change}{within}"
    return None


def _quote(text: str, start: int) -> str:
    end = start + QUOTED
    return ("…" if start else "") + text[start:end] + ("…" if text[end:] else "")


def _close(expected: str, found: str) -> bool:
    if expected.endswith("%") != found.endswith("%"):
        return False
    old, new = _value(expected), _value(found)
    if old == new or max(abs(old), abs(new)) < ZERO:
        return True
    fewest, most = sorted(len(value.as_tuple().digits) for value in (old, new))
    # It may have been rounded the other way, unless it is short enough to be exact, as 0.3 or 12.
    is_whole = expected.lstrip("-−+").isdigit() and found.lstrip("-−+").isdigit()
    last_place = Decimal(10) ** min(int(value.as_tuple().exponent) for value in (old, new))
    may_be_rounded = most >= (3 if is_whole else 2)
    if may_be_rounded and abs(new - old) <= last_place:
        return True
    # A last zero may be dropped. With other digits it is another number: ours for the paper's.
    same_digits = most - fewest <= 1 or fewest >= FULL_DIGITS
    return same_digits and abs(new - old) <= abs(old) * Decimal(RTOL)


def _value(number: str) -> Decimal:
    return Decimal(number.replace("−", "-").replace(",", "").rstrip("%"))


def _change(old: float, new: float) -> str:
    return f" ({100 * (new - old) / abs(old):+.3g}%)" if old and isfinite(new - old) else ""
