"""The record of one paper: a claim for each item, and the figures."""

import json
import os
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import sympy as sp
from matplotlib.figure import Figure

from .._core.results_format import FORMAT, VERDICTS
from ._comparisons import Outcome, follows, together
from ._display import picture, say, table
from ._formulas import Ranges, same_formula


@dataclass(frozen=True)
class Fault:
    """What the errata say of a claim, if its printed form fails.

    `effect` is what the fault does to a user. `printed` and `true` describe the two forms in
    Markdown; formulas describe themselves. Set `transcription` where our copy, not the paper, is
    the likely cause.
    """

    effect: str
    printed: str = ""
    true: str = ""
    transcription: bool = False


@dataclass(frozen=True)
class Claim:
    """One item of a paper with its verdict. As a cell's last line it shows itself."""

    id: str
    summary: str
    verdict: str
    method: str
    numbers: dict[str, dict[str, Any]]
    details: dict[str, Any]

    @property
    def _anchor(self) -> str:
        return "claim-" + re.sub(r"\W", "-", self.id.replace("'", "p"))

    @property
    def _label(self) -> str:
        kind, _, rest = re.sub("'+", lambda run: "′″‴"[len(run[0]) - 1], self.id).partition("-")
        if kind == "eq":
            number, _, part = rest.partition("-")
            return f"({number}) {part}".strip()
        return f"{kind.capitalize()} {rest}" if rest[:1].isdigit() else kind.capitalize()

    @property
    def _target(self) -> str:
        return f'<span id="{self._anchor}"></span>{self._label}'

    @property
    def _failure(self) -> str:
        if self.verdict != "corrected":
            return ""
        return f"As printed, {self.details['evidence']}. The correction passes."

    def __repr__(self) -> str:
        return f"{self.id}: {self.verdict}"

    def _repr_markdown_(self) -> str:
        text = f"> {self._target} — **{self.verdict}**. {self.summary}."
        if self.verdict == "corrected":
            cause = " Our copy is the likely cause." * self.details["transcription"]
            return f"{text} {self._failure}{cause}"
        if self.verdict == "reconstructed":
            text += f" Assumed: {self.details['assumed']}."
        return f"{text} Checked: {self.method}." if self.method else text


def verdicts(*claims: Claim) -> None:
    """Show routine claims together in one table, with the evidence against any that failed."""
    table(
        {
            "item": c._target,
            "what": c.summary,
            "verdict": f"**{c.verdict}**",
            "checked": c._failure or c.method or "–",
        }
        for c in claims
    )


class Paper:
    """Collects a notebook's claims and figures. A verdict always comes from a test that runs.

    Nothing is written to disk except under ``lifelib reproduce``, so a reader can experiment.

    Parameters
    ----------
    name : str
        The notebook's name.
    seed : int
        The seed of every stream that `rng` gives.
    ranges : dict
        The interval over which each SymPy symbol is tested.

    Examples
    --------
    >>> x = sp.Symbol("x", positive=True)
    >>> paper = Paper("example", seed=1, ranges={x: (0.1, 3)})
    >>> paper.formula(
    ...     "eq-1", "A derivative", sp.diff(x**3, x), printed=x**2,
    ...     corrected=3 * x**2, fault=Fault("The slope is a third of the truth."),
    ... )
    eq-1: corrected
    """

    def __init__(self, name: str, seed: int, ranges: Ranges) -> None:
        self.name, self.seed, self.ranges = name, seed, ranges
        self._claims: dict[str, Claim] = {}
        self._figures: dict[str, bytes] = {}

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
        """Confirmed if `test(printed)` passes; corrected if it fails and `test(corrected)` passes.

        Raises AssertionError if neither passes.
        """
        first = test(printed)
        if first.passed:
            return self._record(id, summary, "confirmed", first)
        if corrected is None or fault is None:
            raise AssertionError(f"{id} fails, and has no correction and fault: {first.evidence}")
        second = test(corrected)
        failing = {f"as printed: {name}": number for name, number in first.numbers.items()}
        failing = {name: number for name, number in failing.items() if number.get("rejected")}
        details = {
            "printed": fault.printed or _tex(printed),
            "true": fault.true or _tex(corrected),
            "evidence": first.evidence,
            "effect": fault.effect,
            "transcription": fault.transcription,
        }
        return self._record(id, summary, "corrected", second, failing, details)

    def formula(
        self,
        id: str,
        summary: str,
        truth: Any,
        printed: Any,
        corrected: Any = None,
        fault: Fault | None = None,
    ) -> Claim:
        """Check a printed expression, or a tuple of them, against one derived from definitions."""
        return self.check(
            id,
            summary,
            lambda form: same_formula(form, truth, self.ranges),
            printed,
            corrected,
            fault,
        )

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
        return self._record(id, summary, "reconstructed", outcome, details={"assumed": assumed})

    def define(self, id: str, summary: str) -> Claim:
        """Record notation, which has nothing to test."""
        return self._record(id, summary, "definition", Outcome(True, "", ""))

    def figure(self, name: str, figure: Figure, alt: str) -> None:
        """Show a figure, and keep it for ``figures/PAPER/name.png``."""
        self._figures[f"{name}.png"] = picture(figure, alt)

    def finish(self) -> None:
        """Show the scorecard and, under ``lifelib reproduce``, write the results and figures."""
        claims = self._claims.values()
        tally = Counter(claim.verdict for claim in claims)
        table([{"claims": len(claims)} | {verdict: tally[verdict] for verdict in VERDICTS}])
        if faults := [claim for claim in claims if claim.verdict == "corrected"]:
            say("What needed correcting:")
            table(
                {
                    "item": c._label,
                    "what": c.summary,
                    "effect on a user": c.details["effect"],
                    "likely source": "our copy" if c.details["transcription"] else "the paper",
                }
                for c in faults
            )
        if out := os.environ.get("LIFELIB_OUT"):
            self._write(Path(out))

    def _record(
        self,
        id: str,
        summary: str,
        verdict: str,
        outcome: Outcome,
        more_numbers: dict[str, Any] | None = None,
        details: dict[str, Any] | None = None,
    ) -> Claim:
        if not outcome.passed:
            raise AssertionError(f"{id} cannot be {verdict}: {outcome.evidence}")
        numbers = outcome.numbers | (more_numbers or {})
        self._claims[id] = Claim(id, summary, verdict, outcome.method, numbers, details or {})
        return self._claims[id]

    def _write(self, out: Path) -> None:
        claims = [
            {"id": c.id, "verdict": c.verdict, "summary": c.summary, "method": c.method}
            | {"label": c._label, "anchor": c._anchor, **c.details, "numbers": c.numbers}
            for c in self._claims.values()
        ]
        record = {"format": FORMAT, "paper": self.name, "seed": self.seed}
        record |= {"figures": list(self._figures), "claims": claims}
        text = json.dumps(record, indent=1, ensure_ascii=False, allow_nan=False) + "\n"
        files = {f"figures/{self.name}/{name}": png for name, png in self._figures.items()}
        for name, content in (files | {f"results/{self.name}.json": text.encode()}).items():
            (out / name).parent.mkdir(parents=True, exist_ok=True)
            (out / name).write_bytes(content)


def _tex(form: Any) -> str:
    if isinstance(form, tuple):
        return " and ".join(map(_tex, form))
    if not isinstance(form, sp.Basic):
        raise TypeError("a Fault needs `printed` and `true` in words, unless both are formulas")
    return f"${sp.latex(form)}$"
