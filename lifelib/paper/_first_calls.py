"""The calls of `Paper`'s first release, kept so that notebooks written for it still run."""

import ast
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import sympy as sp

from ._checker.formulas import same_formula
from ._checker.notation import Chain, parse
from ._checker.outcome import Outcome, together
from ._claims import Claim, Fault
from ._comparisons import follows
from ._errata import erratum
from ._record import Record


def acceptance_tests(text: str) -> tuple[Chain, ...]:
    """The chains that open with ``U <= bound``. Before ``condition=True``, that marked one."""

    def opens_so(chain: Chain) -> bool:
        match chain:
            case Chain([ast.Name("U"), bound, *_], ["<=", *_]):
                return not re.search(r"\bU\b", ast.unparse(bound))
        return False

    return tuple(filter(opens_so, parse(text)))


class FirstCalls(Record):
    """Each records a claim without showing it, and raises AssertionError if neither form passes."""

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
        if first.undecided:
            raise AssertionError(f"{id} cannot be decided: {first.evidence}")
        if corrected is None or fault is None:
            raise AssertionError(f"{id} fails, and has no correction and fault: {first.evidence}")
        details = erratum(self._claims, fault, first, printed, corrected)
        if isinstance(printed, sp.Basic):
            details["pin"] = str(printed)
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
