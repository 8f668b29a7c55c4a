"""The result of a comparison, and the numbers that it leaves to be stored."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

RTOL = 1e-8  # the accuracy of the laws' moments, and far above rounding on any processor


@dataclass(frozen=True)
class Outcome:
    """The result of a comparison: how it was made, what it showed, and the numbers to store.

    `resolution` is the least error of scale that a test of draws would show 99 times in 100.
    An `undecided` comparison has not passed, but has found no fault either. `proved` and `sampled`
    count the pairs of formulas that SymPy proved equal, and those that agreed at the test points.
    A pair counts once, however often it is compared, and not at all if its sides are identical.
    """

    passed: bool
    method: str
    evidence: str
    numbers: dict[str, dict[str, Any]] = field(default_factory=dict)
    resolution: float = 0.0
    undecided: bool = False
    proved: int = 0
    sampled: int = 0
    # For each pair, by its hash: was it proved?
    _pairs: dict[int, bool] = field(default_factory=dict, repr=False, compare=False)


def together(*outcomes: Outcome) -> Outcome:
    """Pass only if all do. The evidence is that of the failures, if there are any.

    Examples
    --------
    >>> from lifelib.paper import holds
    >>> together(holds("1 < 2", 1 < 2), holds("2 < 1", 2 < 1)).evidence
    'it is false that 2 < 1'
    """
    undecided = [outcome for outcome in outcomes if outcome.undecided]
    failed = [outcome for outcome in outcomes if not outcome.passed and not outcome.undecided]
    evidence = list(dict.fromkeys(outcome.evidence for outcome in failed or undecided or outcomes))
    if len(evidence) > 2:
        evidence[1:] = [f"and {len(evidence) - 1} more"]
    numbers: dict[str, dict[str, Any]] = {}
    for outcome in outcomes:
        for name, number in outcome.numbers.items():
            numbers[f"{name} #{len(numbers) + 1}" if name in numbers else name] = number
    methods = (method for outcome in outcomes for method in outcome.method.split("; ") if method)
    pairs = {pair: proved for outcome in outcomes for pair, proved in outcome._pairs.items()}
    return Outcome(
        passed=not failed and not undecided,
        method="; ".join(dict.fromkeys(methods)),
        evidence="; ".join(evidence),
        numbers=numbers,
        resolution=max((outcome.resolution for outcome in outcomes), default=0.0),
        undecided=bool(undecided) and not failed,
        proved=sum(pairs.values()),
        sampled=len(pairs) - sum(pairs.values()),
        _pairs=pairs,
    )


def without_tex(evidence: str) -> str:
    r"""Evidence for an error's message, which is not typeset.

    Examples
    --------
    >>> without_tex(r"at $\lambda = 2$, $x_{1} = 3$")
    'at lambda = 2, x_1 = 3'
    """
    return re.sub(r"[$\\{}]", "", evidence)


def exact(value: float, rtol: float = RTOL) -> dict[str, Any]:
    """A number that does not depend on the seed, as the results format stores it."""
    return {"value": stored(value), "rtol": rtol}


def stored(value: float) -> float | str:
    return float(f"{value:.12g}") if np.isfinite(value) else str(float(value))  # JSON has no inf
