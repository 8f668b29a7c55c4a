"""Checks for the assignments. Each raises AssertionError with a hint, or returns quietly."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

__all__ = ["check_close", "check_draws", "check_independent", "check_share", "check_that"]

_LEVEL = 1e-6
_DEPENDENT = "The draws are not independent: their order shows a pattern."


def check_that(condition: object, hint: str) -> None:
    """The condition is true.

    Examples
    --------
    >>> check_that(1 > 2, "Compare the other way round.")
    Traceback (most recent call last):
    AssertionError: Compare the other way round.
    """
    if not condition:
        raise AssertionError(hint)


def check_close(found: Any, expected: ArrayLike, hint: str, rtol: float = 1e-4) -> None:
    """A number, or an array of them, is right to a relative tolerance.

    Examples
    --------
    >>> check_close(0.33333, 1 / 3, "Divide by three.")
    """
    values, wanted = _numbers(found, np.shape(expected)), np.asarray(expected, float)
    right = np.allclose(values, wanted, rtol=rtol, atol=1e-12)
    check_that(right, f"Expected {wanted}, but got {values}. {hint}")


def check_share(events: Any, chance: float, hint: str) -> None:
    """The share of True values suits this chance. A right answer fails once in a million.

    Examples
    --------
    >>> check_share([True, False] * 500, 0.5, "The coin should be fair.")
    """
    test = stats.binomtest(int(np.sum(events)), np.size(events), chance)
    check_that(
        test.pvalue >= _LEVEL,
        f"Expected a share near {chance:.4f}, but got {test.statistic:.4f}. {hint}",
    )


def check_draws(draws: Any, size: int, cdf: Callable[[Any], Any] | None, hint: str) -> Any:
    """`size` finite, independent draws from a continuous cdf; with None, only the first two.

    Returns them. The main test is Kolmogorov and Smirnov's. Others look at the two tails, at the
    order of the draws, and for a fit that is too good, as of evenly spaced quantiles. Any correct
    sampler passes them all but once in a million, however it uses its random numbers.

    Examples
    --------
    >>> draws = check_draws(np.random.default_rng(1).random(100), 100, lambda x: x, "Be uniform.")
    """
    values = _numbers(draws, (size,))
    check_that(np.isfinite(values).all(), f"Some draws are NaN or infinite. {hint}")
    if cdf is None:
        return values
    level, levels = _LEVEL / 10, np.asarray(cdf(np.sort(values)), float)
    test = stats.kstest(levels, "uniform", method="asymp")
    check_that(test.pvalue >= 4 * level, f"The draws' cdf is off by {test.statistic:.3f}. {hint}")
    for tail in levels, 1 - levels:
        far = stats.binomtest(int(np.sum(tail < 0.001)), size, 0.001)
        check_that(far.pvalue >= level, f"Too many or too few draws lie far out. {hint}")
    balanced = abs(levels.mean() - 0.5) * np.sqrt(12 * size) < level  # as U and 1 - U are
    check_that(test.pvalue <= 1 - level and not balanced, "The draws are too even to be random.")
    check_that(_seem_independent(values, 2 * level), f"{_DEPENDENT} {hint}")
    return values


def check_independent(draws: Any, hint: str) -> None:
    """The order of the draws shows no pattern. Independent ones fail once in a million.

    Examples
    --------
    >>> check_independent(np.arange(1000), "Do not sort them.")
    Traceback (most recent call last):
    AssertionError: The draws are not independent: their order shows a pattern. Do not sort them.
    """
    values = _numbers(draws, (np.size(draws),))
    check_that(_seem_independent(values, _LEVEL), f"{_DEPENDENT} {hint}")


def _seem_independent(values: Any, level: float) -> bool:
    """Test the ranks for correlation at every lag, and for a drift from block to block."""
    size, blocks = len(values), 20
    if size < 5 * blocks:  # too few for these tests' approximations
        return True
    ranks = np.empty(size)
    ranks[np.lexsort([np.random.default_rng(271828).random(size), values])] = np.arange(size)
    scores = (ranks - ranks.mean()) / ranks.std()
    sums = np.fft.irfft(abs(np.fft.rfft(scores)) ** 2, size)[1 : size // 2 + 1]
    sums[-1] /= np.sqrt(2 - size % 2)  # half way round, each pair is met twice
    lagged = size * stats.norm.sf(abs(sums).max() / np.sqrt(size))
    drift = sum(len(block) * block.mean() ** 2 for block in np.array_split(scores, blocks))
    return min(lagged, stats.chi2.sf(drift, blocks - 1)) >= level / 2


def _numbers(found: Any, shape: tuple[int, ...]) -> Any:
    check_that(found is not None, "Your function returned None. Is a `return` missing?")
    values = np.asarray(found, float)
    if not shape and values.size == 1:
        values = values.reshape(())
    check_that(
        values.shape == shape, f"Expected a result of shape {shape}, but got {values.shape}."
    )
    return values
