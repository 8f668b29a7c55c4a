"""The record of one paper: how a test becomes a verdict, and the files that hold them."""

import hashlib
import inspect
import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import sympy as sp

from .._core.results_format import FORMAT
from ._claims import FAILED, Claim, Fault
from ._comparisons import Outcome, follows, together
from ._formulas import Ranges, same_formula

_SOURCES = {
    "the paper": "The fault is the paper's",
    "our copy": "The fault is probably our copy's",
    "cannot tell": "We cannot tell if the fault is the paper's or our copy's",
}


class Record:
    """The claims and figures of a notebook. Its public calls record a claim without showing it,
    and raise AssertionError if neither form passes. A new paper uses those of `Paper`."""

    def __init__(self, name: str, seed: int, ranges: Ranges) -> None:
        self.name, self.seed, self.ranges = name, seed, ranges
        self._claims: dict[str, Claim] = {}
        self._figures: dict[str, bytes] = {}
        self._slips: dict[str, str] = {}

    def rng(self, purpose: str) -> np.random.Generator:
        """A stream of its own for each purpose, so that rerunning one cell changes no other."""
        return np.random.default_rng([self.seed, *purpose.encode()])

    def check(
        self,
        id: str,
        summary: str,
        test: Callable[[Any], Outcome],
        printed: Any,
        corrected: Any = None,
        fault: Fault | None = None,
    ) -> Claim:
        """Confirmed if `test(printed)` passes; corrected if only `test(corrected)` does."""
        first = test(printed)
        if first.passed:
            return self._sure(id, summary, "confirmed", first)
        if corrected is None or fault is None:
            raise AssertionError(f"{id} fails, and has no correction and fault: {first.evidence}")
        details = self._erratum(fault, first, printed, corrected)
        details |= {"pin": str(printed)} if isinstance(printed, sp.Basic) else {}
        claim = self._sure(id, summary, "corrected", test(corrected), details)
        for name, number in first.numbers.items():
            if number.get("rejected"):
                claim.numbers[f"as printed: {name}"] = number
        return claim

    def formula(
        self,
        id: str,
        summary: str,
        truth: Any,
        printed: Any,
        corrected: Any = None,
        fault: Fault | None = None,
    ) -> Claim:
        """Check a SymPy expression, or a tuple of them, against one derived from definitions."""

        def test(form: Any) -> Outcome:
            return same_formula(form, truth, self.ranges)

        return self.check(id, summary, test, printed, corrected, fault)

    def sampler(
        self,
        id: str,
        summary: str,
        laws: dict[str, Any],
        printed: Callable[[np.random.Generator], Any],
        corrected: Callable[[np.random.Generator], Any] | None = None,
        fault: Fault | None = None,
    ) -> Claim:
        """Check an algorithm that, given a generator, returns draws for each named law."""

        def test(algorithm: Callable[[np.random.Generator], Any]) -> Outcome:
            with np.errstate(all="ignore"):  # a faulty formula may well give nan
                samples = algorithm(self.rng(id))
            pairs = zip(laws.items(), samples if len(laws) > 1 else [samples], strict=True)
            return together(*(follows(name, draws, law) for (name, law), draws in pairs))

        return self.check(id, summary, test, printed, corrected, fault)

    def reconstruct(self, id: str, summary: str, assumed: str, outcome: Outcome) -> Claim:
        """Record an item that our copy lacks. What we put in its place must pass `outcome`."""
        return self._sure(id, summary, "reconstructed", outcome, {"assumed": assumed})

    def define(self, id: str, summary: str) -> Claim:
        """Record notation, which has nothing to test."""
        return self._sure(id, summary, "definition", Outcome(True, "", ""))

    def _sure(
        self, id: str, summary: str, verdict: str, outcome: Outcome, details: Any = None
    ) -> Claim:
        if not outcome.passed:
            raise AssertionError(f"{id} cannot be {verdict}: {outcome.evidence}")
        return self._record(id, summary, verdict, outcome, details or {})

    def _record(
        self,
        id: str,
        summary: str,
        verdict: str,
        outcome: Outcome,
        details: dict[str, Any],
        tex: tuple[str, ...] = (),
    ) -> Claim:
        if not outcome.passed:
            verdict, details = FAILED, details | {"evidence": outcome.evidence}
        if outcome.resolution:
            details = details | {"resolution": float(f"{outcome.resolution:.2g}")}
        numbers = dict(outcome.numbers)
        self._claims[id] = Claim(id, summary, verdict, outcome.method, numbers, details, tex)
        return self._claims[id]

    def _erratum(self, fault: Fault, failure: Outcome, printed: Any, true: Any) -> dict[str, Any]:
        """The fields of a corrected claim. A fault that is inherited takes its origin's blame."""
        parents = [self._claims[id] for id in fault.inherits.split()]
        parents = [parent for parent in parents if parent.verdict == "corrected"]
        origins = [id for parent in parents for id in parent.details["inherits"] or [parent.id]]
        blame = {key: parents[0].details[key] for key in fault._blame} if parents else fault._blame
        source = _SOURCES[blame["blame"]] + f": {blame['because']}" * bool(blame["because"])
        if parents:
            *names, last = (
                p._label if p.id[:2] in ("eq", "ta") else f"“{p._title}”" for p in parents
            )
            source = "Inherited from " + " and ".join(filter(None, [", ".join(names), last]))
        return blame | {
            "title": fault.title,
            "printed": fault.printed or _quoted(printed, true),
            "true": fault.true or _quoted(true, printed),
            "evidence": failure.evidence,
            "shown": fault.evidence or f"As printed, {failure.evidence}.",
            "effect": fault.effect,
            "source": f"{source}.",
            "inherits": list(dict.fromkeys(origins)),
            "harmless": fault.harmless,
        }

    def _results(self) -> dict[str, Any]:
        claims = [
            {"id": c.id, "verdict": c.verdict, "summary": c.summary, "method": c.method}
            | {**c.details, "label": c._label, "anchor": c._anchor, "numbers": c.numbers}
            for c in self._claims.values()
        ]
        record = {"format": FORMAT, "paper": self.name, "seed": self.seed}
        return record | {"figures": list(self._figures), "slips": self._slips, "claims": claims}

    def _write(self, out: Path) -> None:
        text = json.dumps(self._results(), indent=1, ensure_ascii=False, allow_nan=False) + "\n"
        files = {f"figures/{self.name}/{name}": png for name, png in self._figures.items()}
        for name, content in (files | {f"results/{self.name}.json": text.encode()}).items():
            (out / name).parent.mkdir(parents=True, exist_ok=True)
            (out / name).write_bytes(content)


def pin(printed: Any) -> str:
    """A printed form as text for the expectations. A function is its code, less the layout."""
    if not inspect.isfunction(printed):
        return repr(printed)
    code = re.sub(r"#.*|\s", "", inspect.getsource(printed))
    return f"{printed.__name__}, with digest {hashlib.sha256(code.encode()).hexdigest()[:12]}"


def _quoted(form: Any, other: Any) -> str:
    """A formula whole, or those lines of a function's body that the other form lacks."""
    if inspect.isfunction(form) and inspect.isfunction(other):
        own, others = (inspect.getsource(each).splitlines()[1:] for each in (form, other))
        return " and ".join(f"`{line.split('#')[0].strip()}`" for line in own if line not in others)
    if isinstance(form, tuple):
        return " and ".join(map(_quoted, form, other))
    if not isinstance(form, sp.Basic):
        raise TypeError("a Fault needs `printed` and `true` in words, unless both are formulas")
    return f"${sp.latex(form)}$"
