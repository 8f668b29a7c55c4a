"""The record of one paper: its claims and figures, and the files that hold them."""

import hashlib
import inspect
import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from .._core.results_format import FORMAT
from ._checker.outcome import Outcome
from ._checker.points import Ranges
from ._claims import FAILED, UNDECIDED, Claim


class Record:
    """The claims and figures of a notebook."""

    def __init__(self, name: str, seed: int, ranges: Ranges) -> None:
        self.name, self.seed, self.ranges = name, seed, ranges
        self._claims: dict[str, Claim] = {}
        self._figures: dict[str, bytes] = {}
        self._slips: dict[str, str] = {}

    def rng(self, purpose: str) -> np.random.Generator:
        """A stream of its own for each purpose, so that rerunning one cell changes no other."""
        return np.random.default_rng([self.seed, *purpose.encode("utf-8")])

    def _record(
        self,
        id: str,
        summary: str,
        verdict: str,
        outcome: Outcome,
        details: dict[str, Any],
        tex: tuple[str, ...] = (),
    ) -> Claim:
        """Keep a claim. Its verdict stands only if the outcome passed, or if it is undecided."""
        if not outcome.passed and verdict != UNDECIDED:
            verdict = FAILED
        if verdict in (FAILED, UNDECIDED):
            details = details | {"evidence": outcome.evidence}
        if outcome.resolution:
            details = details | {"resolution": float(f"{outcome.resolution:.2g}")}
        numbers = dict(outcome.numbers)
        self._claims[id] = Claim(id, summary, verdict, outcome.method, numbers, details, tex)
        return self._claims[id]

    def _results(self) -> dict[str, Any]:
        """The content of results/NAME.json."""
        claims = [
            {
                "id": claim.id,
                "verdict": claim.verdict,
                "summary": claim.summary,
                "method": claim.method,
                **claim.details,
                "label": claim._label,
                "anchor": claim._anchor,
                "numbers": claim.numbers,
            }
            for claim in self._claims.values()
        ]
        return {
            "format": FORMAT,
            "paper": self.name,
            "seed": self.seed,
            "figures": list(self._figures),
            "slips": self._slips,
            "claims": claims,
        }

    def _write(self, out: Path) -> None:
        text = json.dumps(self._results(), indent=1, ensure_ascii=False, allow_nan=False) + "\n"
        files = {out / "figures" / self.name / name: png for name, png in self._figures.items()}
        files[out / "results" / f"{self.name}.json"] = text.encode("utf-8")
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)


def pin(printed: Any) -> str:
    """A printed form as text for the expectations. A function is its code, less the layout."""
    if not inspect.isfunction(printed):
        return repr(printed)
    code = re.sub(r"#.*|\s", "", inspect.getsource(printed))
    digest = hashlib.sha256(code.encode("utf-8")).hexdigest()
    return f"{printed.__name__}, with digest {digest[:12]}"
