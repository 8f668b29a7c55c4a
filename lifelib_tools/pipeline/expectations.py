"""Compare a run's results with the stored expectations. docs/results.md gives the format."""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lifelib import __version__
from lifelib._core.results_format import FORMAT

from .errors import UserError
from .moved import moved, moved_across_releases
from .shown import Shown

Record = dict[str, Any]
THEORY_RTOL = 1e-8  # the accuracy of the laws' moments
MOST_LINES = 4  # said of one figure, table or passage; the rest are counted


def load(path: Path) -> Record:
    """Read a results or expectations file."""
    try:
        record = json.loads(path.read_text(encoding="utf-8"))
        version, ids = record["format"], [claim["id"] for claim in record["claims"]]
    except (ValueError, KeyError, TypeError) as error:
        raise UserError(f"{path} is not a results file: {error!r}") from error
    if version != FORMAT:
        raise UserError(f"{path} has format {version!r}, and this lifelib reads format {FORMAT}")
    if repeated := {id for id in ids if ids.count(id) > 1}:
        raise UserError(f"{path} holds more than one claim for {', '.join(sorted(repeated))}")
    if not isinstance(record.get("shown", {}), dict):
        raise UserError(f"{path} is damaged: `shown` must name each thing on the page")
    return record


def expectations_from(
    results: Record, shown: Shown | None = None, parameters: dict[str, str] | None = None
) -> str:
    """The text of an expectations file: what every seed must give again, and what is shown."""

    def lasting(number: Record) -> Record:
        by_chance = {"p_value", "se", "value"} if "rejected" in number else set()
        return {key: value for key, value in number.items() if key not in by_chance}

    claims = [
        {
            "id": claim["id"],
            "verdict": claim["verdict"],
            **({"pin": claim["pin"]} if "pin" in claim else {}),
            "numbers": {name: lasting(number) for name, number in claim["numbers"].items()},
        }
        for claim in results["claims"]
    ]
    record = {key: results[key] for key in ("format", "paper", "figures")} | {"claims": claims}
    if parameters:
        record["parameters"] = parameters
    if shown is not None:
        record |= {"release": __version__, "shown": shown}
    return json.dumps(record, indent=1, ensure_ascii=False) + "\n"


def differences(expected: Record, found: Record, figures: Path) -> Iterator[str]:
    """Every way in which a run's results depart from its expectations, each as a line of text."""
    if expected.get("paper") != found["paper"]:
        yield f"paper: expected {expected.get('paper')}, found {found['paper']}"
    drawn = {path.name: path for path in figures.glob("*") if path.stat().st_size}
    yield from _unmatched("figure", dict.fromkeys(expected.get("figures", [])), drawn)
    before = {claim["id"]: claim for claim in expected["claims"]}
    now = {claim["id"]: claim for claim in found["claims"]}
    yield from _unmatched("claim", before, now)
    for id in (id for id in before if id in now):
        yield from (f"{id}: {problem}" for problem in _claim_problems(before[id], now[id]))


def differences_shown(expectations: Record, found: Shown) -> Iterator[str]:
    """Every way in which a page departs from its expectations, each as a line of text."""
    if "shown" not in expectations:  # they were stored before pages were checked
        return
    expected = expectations["shown"]
    yield from _unmatched("on the page,", expected, found)
    for name in (name for name in expected if name in found):
        try:
            if expectations.get("release") == __version__:
                problems = list(moved(expected[name], found[name]))
            else:
                problems = list(moved_across_releases(name, expected[name], found[name]))
        except (AttributeError, KeyError, TypeError, ValueError):
            problems = [f"its expectation cannot be read: {expected[name]}"]
        yield from (f"{name}: {problem}" for problem in problems[:MOST_LINES])
        if len(problems) > MOST_LINES:
            yield f"{name}: and {len(problems) - MOST_LINES} more"


def _unmatched(kind: str, expected: Record, found: Record) -> Iterator[str]:
    yield from (f"{kind} {name}: expected, but missing" for name in expected if name not in found)
    yield from (f"{kind} {name}: found, but not expected" for name in found if name not in expected)


def _claim_problems(expected: Record, found: Record) -> Iterator[str]:
    if expected.get("verdict") != found["verdict"]:
        yield f"expected verdict {expected.get('verdict')}, found {found['verdict']}"
    elif expected.get("pin") and expected["pin"] != found.get("pin"):
        yield f"expected the printed form {expected['pin']}, found {found.get('pin')}"
    wanted, got = expected.get("numbers", {}), found["numbers"]
    yield from _unmatched("number", wanted, got)
    for name in (name for name in wanted if name in got):
        try:
            problem = _number_problem(wanted[name], got[name])
        except (KeyError, TypeError, ValueError):
            problem = f"expected {wanted[name]}, found {got[name]}"
        if problem:
            yield f"{name}: {problem}"


def _number_problem(wanted: Record, got: Record) -> str | None:
    for setting in ("rtol", "z_max", "level", "printed"):  # nobody loosens a test unnoticed
        if wanted.get(setting) != got.get(setting):
            return f"expected {setting} {wanted.get(setting)}, found {got.get(setting)}"
    if "rtol" in wanted:  # an exact number
        return _apart(wanted["value"], got["value"], wanted["rtol"])
    if "theory" in wanted:  # a simulated one
        if problem := _apart(wanted["theory"], got["theory"], THEORY_RTOL):
            return f"theory: {problem}"
        z = abs(float(got["value"]) - wanted["theory"]) / got["se"]
        rejected, seen = not z <= wanted["z_max"], f"{got['value']}, {z:.1f} standard errors off"
    else:  # a statistical test
        rejected, seen = not got["p_value"] >= wanted["level"], f"p = {got['p_value']}"
    if rejected != wanted["rejected"]:
        return f"expected the test to {'reject' if wanted['rejected'] else 'pass'}, found {seen}"
    return None


def _apart(wanted: float | str, got: float | str, rtol: float) -> str | None:
    if wanted == got or math.isclose(float(wanted), float(got), rel_tol=rtol):
        return None
    return f"expected {wanted} to within {rtol:g} (relative), found {got}"
