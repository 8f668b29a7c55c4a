"""The two samplers that work from a system's components. Each returns n exact draws."""

from collections.abc import Callable

import numpy as np

from ._arrays import BLOCK, Array


def composition(counts: Array, draw: Callable[[int], Array], extreme: np.ufunc) -> Array:
    """The definition: draw each system's N lifetimes and keep the extreme one.

    The lifetimes of all the systems form one stream, cut into blocks. A system may span many.
    """
    ends = np.cumsum(counts)
    starts = ends - counts
    out = np.full(counts.size, np.nan)  # fmin and fmax pass over nan
    for start in range(0, ends[-1], BLOCK):
        stop = min(start + BLOCK, ends[-1])
        here = slice(np.searchsorted(ends, start, side="right"), np.searchsorted(starts, stop))
        parts = extreme.reduceat(draw(stop - start), np.maximum(starts[here] - start, 0))
        out[here] = extreme(out[here], parts)
    return out


def rejection(
    rng: np.random.Generator,
    n: int,
    draw: Callable[[int], Array],
    log_ratio: Callable[[Array], Array],
    bound: float,
) -> Array:
    """Propose from `draw`, and keep y with probability ratio(y)/bound."""
    out, filled = np.empty(n), 0
    while filled < n:
        y = draw(int(min(BLOCK, 16 + 1.2 * bound * (n - filled))))
        log_uniform = -rng.standard_exponential(y.size)
        kept = y[log_uniform <= log_ratio(y) - np.log(bound)][: n - filled]
        out[filled : filled + kept.size] = kept
        filled += kept.size
    return out
