"""Logarithms of the Poisson and binomial masses, which keep their digits for the largest counts.

The textbook forms subtract numbers of size j log j. Stirling's series lets these cancel on paper.
"""

from typing import Any

import numpy as np
from scipy import special

from .arrays import HUGE, Array

STIRLING_FROM = 100  # from here on, three terms of the series are good to 1e-17


def stirling_error(n: Any) -> Any:
    """log n! - log(√(2πn) (n/e)**n), for n ≥ STIRLING_FROM."""
    return (1 / 12 - (1 / 360 - 1 / 1260 / n / n) / n / n) / n


def log_poisson(j: Any, mean: Any) -> Array:
    """log(mean**j exp(-mean)/j!), for any real j ≥ 0."""
    j, mean = np.asarray(j, float), np.asarray(mean, float)
    ratio = mean / j
    log_ratio = np.where(ratio > 1 / HUGE, np.log(ratio), np.log(mean) - np.log(j))
    large = j * (log_ratio - (ratio - 1)) - (np.log(2 * np.pi) + np.log(j)) / 2 - stirling_error(j)
    textbook = special.xlogy(j, mean) - mean - special.gammaln(j + 1)
    return np.where(j < STIRLING_FROM, textbook, large)


def log_binomial(hits: Any, misses: Any, p: float) -> Array:
    """The binomial mass is that of two Poisson counts, given their sum."""
    n = hits + misses
    return log_poisson(hits, n * p) + log_poisson(misses, n * (1 - p)) - log_poisson(n, n)
