"""The record of one paper: its claims and figures, and the files that hold them."""

import hashlib
import inspect
import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from .._core.results_format import FORMAT
from ._claims import FAILED, Claim
from ._comparisons import Outcome
from ._formulas import Ranges


class Record:
    """The claims and figures of a notebook."""

    def __init__(self, name: str, seed: int, ranges: Ranges) -> None:
        self.name, self.seed, self.ranges = name, seed, ranges
        self._claims: dict[str, Claim] = {}
        self._figures: dict[str, bytes] = {}
        self._slips: dict[str, str] = {}

    def rng(self, purpose: str) -> np.random.Generator:
        """A stream of its own for each purpose, so that rerunning one cell changes no other."""
        return np.random.default_rng([self.seed, *purpose.encode()])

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
