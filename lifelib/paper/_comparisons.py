"""Comparisons of numbers and samples. Each returns an Outcome, from which a verdict follows."""

from collections.abc import Callable
from dataclasses import replace
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from ._checker.outcome import RTOL, Outcome, exact, stored

LEVEL = 1e-6
"""The level of every statistical test: its chance of rejecting a true claim."""

Z_MAX = 5.0
"""How many standard errors a simulated value may stray; a normal one does so 6 times in 10⁷."""

STRIDE = 32  # for speed alone: no result depends on it
FAR_TAIL = 1e40, 1e60  # times at which a power tail is a straight line on log axes


def holds(statement: str, truth: object, otherwise: str = "") -> Outcome:
    """A computed yes or no, such as an inequality over a grid. `otherwise` is the evidence for no.

    Examples
    --------
    >>> holds("the cdf rises", np.all(np.diff([0, 0.4, 1]) > 0)).passed
    True
    """
    if truth:
        return Outcome(True, f"that {statement}", f"it is true that {statement}")
    return Outcome(False, f"that {statement}", otherwise or f"it is false that {statement}")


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
    # A truth that lies half way, such as 0.125, may be rounded up or down.
    agrees = bool(np.isfinite(truth)) and any(
        Decimal(repr(float(truth))).quantize(Decimal(printed), rounding) == Decimal(printed)
        for rounding in (ROUND_HALF_UP, ROUND_HALF_DOWN)
    )
    return Outcome(
        agrees,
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
    if not np.isfinite(se):  # as for the mean of a law with no variance
        return Outcome(False, "", f"{name} has no finite standard error", undecided=True)
    z = abs(value - theory) / se
    number = {"value": stored(value), "theory": stored(theory), "se": stored(se)}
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


def share(name: str, hits: int, trials: int, chance: float) -> Outcome:
    """So many hits in so many trials suit this chance, by the exact binomial test.

    Examples
    --------
    >>> share("heads", 510, 1000, 0.5).passed, share("heads", 610, 1000, 0.5).evidence
    (True, 'heads is 61.0%, not 50.0%')
    """
    tails = stats.binom.cdf(hits, trials, chance), stats.binom.sf(hits - 1, trials, chance)
    outcome = not_rejected(name, np.minimum(2 * np.min(tails), 1), "binomial")
    return replace(outcome, evidence=f"{name} is {hits / trials:.1%}, not {chance:.1%}")


def follows(name: str, draws: ArrayLike, law: Any) -> Outcome:
    """Draws follow a law, which needs only a `cdf`. One impossible draw is enough to fail.

    Floats get the Kolmogorov-Smirnov test. Integers get the same test, which is then cautious.

    Examples
    --------
    >>> follows("U", np.random.default_rng(1).random(1000), stats.uniform()).passed
    True
    """
    x, test = np.sort(np.asarray(draws), axis=None), "Kolmogorov–Smirnov"
    cdf: Callable[..., Any] = law.cdf
    if flaw := _impossible(x, law):
        return replace(not_rejected(name, 0, test), evidence=f"{name}: {flaw}")
    whole = x.dtype.kind in "iu" or hasattr(law, "pmf")
    distance = _distance_for_counts(x, cdf) if whole else _distance(x, cdf)
    outcome = not_rejected(name, stats.kstwobign.sf(distance * x.size**0.5), test)
    # A gap this wide passes the critical value 99 times in 100: a share's error is at most 1/2√n.
    gap = (stats.kstwobign.isf(LEVEL) + stats.norm.isf(0.01) / 2) / x.size**0.5
    if whole:
        return replace(outcome, method=f"{outcome.method}, which would show a cdf off by {gap:.1g}")
    # The gap that an error of scale opens, for each unit of that error, at some 200 draws.
    some, error = x[:: max(x.size // 200, 1)], 0.001
    gap_for_scale = np.abs(cdf((1 + error) * some) - cdf(some)).max() / error
    return replace(outcome, resolution=float(gap / gap_for_scale) if gap_for_scale else 0.0)


def _distance(x: NDArray[Any], cdf: Callable[..., Any]) -> float:
    """The greatest gap between a cdf and the share of the sorted draws x that lie below."""

    def gaps(ranks: NDArray[Any], at: NDArray[Any]) -> NDArray[Any]:
        return np.maximum((ranks + 1) / x.size - at, at - ranks / x.size)

    # The cdf is dear, so take it first at every STRIDE-th draw. Since it rises, its values there
    # bound the gaps in between, and few stretches could hold a greater gap than is already known.
    ranks = np.append(np.arange(0, x.size, STRIDE), x.size - 1)
    at = cdf(x[ranks])
    bounds = np.maximum(gaps(ranks[1:], at[:-1]), gaps(ranks[:-1], at[1:]))
    starts = ranks[:-1][~(bounds < gaps(ranks, at).max())]
    ranks = np.minimum(np.add.outer(starts, np.arange(STRIDE + 1)), x.size - 1).ravel()
    return gaps(ranks, cdf(x[ranks])).max()


def _distance_for_counts(x: NDArray[Any], cdf: Callable[..., Any]) -> float:
    values, starts = np.unique(x, return_index=True)
    steps = np.append(starts, x.size) / x.size
    return np.maximum(steps[1:] - cdf(values), cdf(values - 1.0) - steps[:-1]).max()


def _impossible(x: NDArray[Any], law: Any) -> str | None:
    if not x.size:
        return "there are no draws"
    if lost := np.count_nonzero(~np.isfinite(x)):
        return f"{lost:,} of {x.size:,} draws are not numbers"
    low, high = law.support() if hasattr(law, "support") else (-np.inf, np.inf)
    outside = (x < low) | (x > high)
    if not hasattr(law, "support") and not 0 < law.cdf(x[:1])[0] <= law.cdf(x[-1:])[0] <= 1 + RTOL:
        at = law.cdf(x)
        outside = ~((at > 0) & (at <= 1 + RTOL))
    if outside.any():
        return f"{outside.sum():,} of {x.size:,} draws are impossible, such as {x[outside][-1]:.4g}"
    return None


def has_moment(law: Any, order: float) -> bool:
    """Is this moment finite? Read from the slope of the survival function far out in its tail.

    Examples
    --------
    >>> has_moment(stats.lomax(2), 1.99), has_moment(stats.lomax(2), 2)
    (True, False)
    """
    near, far = law.logsf(np.array(FAR_TAIL))
    if far == -np.inf:
        return True
    exponent = (near - far) / np.log(FAR_TAIL[1] / FAR_TAIL[0])
    return bool(exponent > order + 1e-9)  # at the exponent itself, rounding must not decide


def standard_errors(law: Any, size: int) -> tuple[float, float]:
    """The standard errors of the mean and of the variance of `size` draws from a law.

    Examples
    --------
    >>> from lifelib import Exponential
    >>> print(np.round(standard_errors(Exponential(1), 10_000), 4))
    [0.01   0.0283]
    """
    m1, m2, m3, m4 = (law.moment(order) for order in (1, 2, 3, 4))
    variance, fourth_central = law.var(), m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
    of_variance = (fourth_central - variance**2 * (size - 3) / (size - 1)) / size
    return (variance / size) ** 0.5, of_variance**0.5
