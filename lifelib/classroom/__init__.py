"""Checks for the assignments. Each raises AssertionError with a hint, or returns quietly."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

__all__ = ["check_close", "check_draws", "check_share", "check_that"]

_LEVEL = 1e-6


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
    """`size` finite draws from a continuous cdf; with None, only the first two. Returns them.

    This is the Kolmogorov-Smirnov test, so any correct sampler passes but once in a million,
    however it uses its random numbers. Evenly spaced quantiles fit too well, and fail.

    Examples
    --------
    >>> draws = check_draws(np.random.default_rng(1).random(100), 100, lambda x: x, "Be uniform.")
    """
    values = _numbers(draws, (size,))
    check_that(np.isfinite(values).all(), f"Some draws are NaN or infinite. {hint}")
    if cdf is not None:
        test = stats.kstest(values, cdf, method="asymp")
        check_that(
            test.pvalue >= _LEVEL / 2, f"The draws' cdf is off by {test.statistic:.3f}. {hint}"
        )
        check_that(test.pvalue <= 1 - _LEVEL / 2, "The draws are too even to be random.")
    return values


def _numbers(found: Any, shape: tuple[int, ...]) -> Any:
    check_that(found is not None, "Your function returned None. Is a `return` missing?")
    values = np.asarray(found, float)
    if not shape and values.size == 1:
        values = values.reshape(())
    check_that(
        values.shape == shape, f"Expected a result of shape {shape}, but got {values.shape}."
    )
    return values
