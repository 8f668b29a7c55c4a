"""Checks for the assignments. Each raises AssertionError with a hint, or returns quietly."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from .._core.errors import briefly

_LEVEL = 1e-6  # the probability that a statistical check fails a right answer
_TAIL = 0.001  # the probability in each far tail, where Kolmogorov's test is weak
_BLOCKS, _LEAST_BLOCK = 20, 5  # for the test of drift, whose approximation needs 5 draws a block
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
        raise briefly(AssertionError(hint))


def check_close(found: Any, expected: ArrayLike, hint: str, rtol: float = 1e-4) -> None:
    """A number, or an array of them, is right to a relative tolerance.

    Examples
    --------
    >>> check_close(0.33333, 1 / 3, "Divide by three.")
    """
    values, wanted = numbers(found, np.shape(expected)), np.asarray(expected, float)
    right = np.allclose(values, wanted, rtol=rtol, atol=1e-12)  # atol lets rounding pass for 0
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
    values = numbers(draws, (size,))
    check_that(np.isfinite(values).all(), f"Some draws are NaN or infinite. {hint}")
    if cdf is None:
        return values
    tenth = _LEVEL / 10  # the fit gets 4 tenths of the level; tails, evenness and order get 2 each
    U = np.asarray(cdf(np.sort(values)), float)  # uniform, if the draws follow the cdf
    test = stats.kstest(U, "uniform", method="asymp")
    check_that(test.pvalue >= 4 * tenth, f"The draws' cdf is off by {test.statistic:.3f}. {hint}")
    for tail in U, 1 - U:
        far = stats.binomtest(int(np.sum(tail < _TAIL)), size, _TAIL)
        check_that(far.pvalue >= tenth, f"Too many or too few draws lie far out. {hint}")
    z_of_mean = (U.mean() - 0.5) * np.sqrt(12 * size)  # exactly 0 for draws paired as U and 1 - U
    too_even = test.pvalue > 1 - tenth or abs(z_of_mean) < tenth
    check_that(not too_even, "The draws are too even to be random.")
    check_that(_seem_independent(values, 2 * tenth), f"{_DEPENDENT} {hint}")
    return values


def check_independent(draws: Any, hint: str) -> None:
    """The order of the draws shows no pattern. Independent ones fail once in a million.

    Examples
    --------
    >>> check_independent(np.arange(1000), "Do not sort them.")
    Traceback (most recent call last):
    AssertionError: The draws are not independent: their order shows a pattern. Do not sort them.
    """
    values = numbers(draws, (np.size(draws),))
    check_that(_seem_independent(values, _LEVEL), f"{_DEPENDENT} {hint}")


def _seem_independent(values: Any, level: float) -> bool:
    """Test the ranks for correlation at every lag, and for a drift from block to block."""
    size = len(values)
    if size < _BLOCKS * _LEAST_BLOCK:
        return True
    tie_breaks = np.random.default_rng(271828).random(size)  # any fixed seed would do
    ranks = np.argsort(np.lexsort([tie_breaks, values]))
    scores = (ranks - ranks.mean()) / ranks.std()
    spectrum = abs(np.fft.rfft(scores)) ** 2
    sums = np.fft.irfft(spectrum, size)[1 : size // 2 + 1]  # of score[i] * score[i + lag], by lag
    if size % 2 == 0:
        sums[-1] /= np.sqrt(2)  # half way round, each pair is met twice
    p_lag = size * stats.norm.sf(abs(sums).max() / np.sqrt(size))  # Bonferroni, over lags and signs
    drift = sum(len(block) * block.mean() ** 2 for block in np.array_split(scores, _BLOCKS))
    p_drift = stats.chi2.sf(drift, _BLOCKS - 1)
    return min(p_lag, p_drift) >= level / 2


def numbers(found: Any, shape: tuple[int, ...]) -> Any:
    """What a student's function returned, as an array of the shape that was asked for."""
    check_that(found is not None, "Your function returned None. Is a `return` missing?")
    values = np.asarray(found, float)
    if not shape and values.size == 1:
        values = values.reshape(())
    wanted = f"a result of shape {shape}" if shape else "one number"
    got = f"the shape {values.shape}" if shape else f"{values.size} numbers"
    check_that(values.shape == shape, f"Expected {wanted}, but got {got}.")
    return values
