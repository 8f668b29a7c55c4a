"""Comparisons of numbers and samples. Each returns an Outcome, from which a verdict follows."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

LEVEL = 1e-6
"""The level of every statistical test: its chance of rejecting a true claim."""

Z_MAX = 5.0
"""How many standard errors a simulated value may stray; a normal one does so 6 times in 10⁷."""

RTOL = 1e-8


@dataclass(frozen=True)
class Outcome:
    """The result of a comparison: how it was made, what it showed, and the numbers to store."""

    passed: bool
    method: str
    evidence: str
    numbers: dict[str, dict[str, Any]] = field(default_factory=dict)


def together(*outcomes: Outcome) -> Outcome:
    """Pass only if all do. The evidence is that of the failures, if there are any.

    Examples
    --------
    >>> together(holds("1 < 2", 1 < 2), holds("2 < 1", 2 < 1)).evidence
    'it is false that 2 < 1'
    """
    failed = [outcome for outcome in outcomes if not outcome.passed]
    evidence = list(dict.fromkeys(outcome.evidence for outcome in failed or outcomes))
    if len(evidence) > 2:
        evidence[1:] = [f"and {len(evidence) - 1} more"]
    numbers: dict[str, dict[str, Any]] = {}
    for outcome in outcomes:
        for name, number in outcome.numbers.items():
            numbers[f"{name} #{len(numbers) + 1}" if name in numbers else name] = number
    return Outcome(
        passed=not failed,
        method="; ".join(dict.fromkeys(outcome.method for outcome in outcomes)),
        evidence="; ".join(evidence),
        numbers=numbers,
    )


def exact(value: float, rtol: float = RTOL) -> dict[str, Any]:
    """A number that does not depend on the seed, as the results format stores it."""
    return {"value": _stored(value), "rtol": rtol}


def _stored(value: float) -> float | str:
    return float(f"{value:.12g}") if np.isfinite(value) else str(float(value))  # JSON has no inf


def holds(statement: str, truth: object) -> Outcome:
    """A computed yes or no, such as an inequality over a grid.

    Examples
    --------
    >>> holds("the cdf rises", np.all(np.diff([0, 0.4, 1]) > 0)).passed
    True
    """
    return Outcome(
        bool(truth), f"that {statement}", f"it is {'true' if truth else 'false'} that {statement}"
    )


def close(name: str, found: ArrayLike, truth: ArrayLike, rtol: float = RTOL) -> Outcome:
    """Exact numbers, or arrays of them, agree to a relative tolerance. Stores their mean.

    Examples
    --------
    >>> close("the sum", 0.1 + 0.2, 0.3).passed
    True
    """
    a, b = (np.ravel(side) for side in np.broadcast_arrays(np.asarray(found, float), truth))
    agree = np.isclose(a, b, rtol=rtol, atol=0)
    worst = np.argmin(agree)
    return Outcome(
        bool(agree.all()),
        f"equal to within {rtol:g}, relative",
        f"{name} is {a[worst]:.8g} against {b[worst]:.8g}",
        {name: exact(float(np.mean(b)), rtol)},
    )


def to_digits(name: str, printed: str, truth: float) -> Outcome:
    """A printed number is the truth, rounded to as many digits as it has.

    Examples
    --------
    >>> to_digits("pi", "3.142", np.pi).passed, to_digits("pi", "3.140", np.pi).passed
    (True, False)
    """
    return Outcome(
        Decimal(truth).quantize(Decimal(printed)) == Decimal(printed),
        "equal to the printed digits",
        f"{name} is given as {printed} and is {truth:.7g}",
        {name: exact(truth) | {"printed": printed}},
    )


def within_errors(name: str, value: float, theory: float, se: float) -> Outcome:
    """A simulated value lies within `Z_MAX` standard errors of theory.

    Examples
    --------
    >>> within_errors("the mean", 1.2, theory=1, se=0.1).evidence
    'the mean is 1.2, 2.0 standard errors from 1'
    """
    z = abs(value - theory) / se
    number = {"value": _stored(value), "theory": _stored(theory), "se": _stored(se)}
    return Outcome(
        bool(z <= Z_MAX),
        f"within {Z_MAX:g} standard errors",
        f"{name} is {value:.5g}, {z:.1f} standard errors from {theory:.5g}",
        {name: number | {"z_max": Z_MAX, "rejected": not z <= Z_MAX}},
    )


def not_rejected(name: str, p_value: float, test: str) -> Outcome:
    """The named test gives a p-value of at least `LEVEL`.

    Examples
    --------
    >>> not_rejected("the draws", 0.03, "Pearson").passed
    True
    """
    shown = f"= {p_value:.2g}" if p_value > 1e-15 else "< 1e-15"
    return Outcome(
        bool(p_value >= LEVEL),
        f"{test} test at level {LEVEL:g}",
        f"{name}: {test} p {shown}",
        {
            name: {
                "p_value": float(f"{p_value:.4g}"),
                "level": LEVEL,
                "rejected": not p_value >= LEVEL,
            }
        },
    )


def follows(name: str, draws: ArrayLike, law: Any) -> Outcome:
    """Draws follow a law, which needs only a `cdf`. A draw that is not a finite number fails.

    Floats get the Kolmogorov-Smirnov test. Integers get the same test, which is then cautious.

    Examples
    --------
    >>> follows("U", np.random.default_rng(1).random(1000), stats.uniform()).passed
    True
    """
    x = np.sort(np.asarray(draws), axis=None)
    cdf: Callable[..., Any] = law.cdf
    if lost := np.count_nonzero(~np.isfinite(x)):
        refusal = not_rejected(name, 0, "Kolmogorov–Smirnov")
        evidence = f"{name}: {lost / x.size:.1%} of the draws are not numbers"
        return Outcome(False, refusal.method, evidence, refusal.numbers)
    at = cdf(x)
    before = cdf(x - 1) if x.dtype.kind == "i" else at
    steps = np.arange(x.size + 1) / x.size
    distance = max((steps[1:] - at).max(), (before - steps[:-1]).max())
    return not_rejected(name, stats.kstwobign.sf(distance * x.size**0.5), "Kolmogorov–Smirnov")


def standard_errors(law: Any, size: int) -> tuple[float, float]:
    """The standard errors of the mean and of the variance of `size` draws from a law.

    Examples
    --------
    >>> from lifelib import Exponential
    >>> print(np.round(standard_errors(Exponential(1), 10_000), 4))
    [0.01   0.0283]
    """
    m1, m2, m3, m4 = (law.moment(order) for order in (1, 2, 3, 4))
    variance, fourth = law.var(), m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
    return (variance / size) ** 0.5, (
        (fourth - variance**2 * (size - 3) / (size - 1)) / size
    ) ** 0.5
