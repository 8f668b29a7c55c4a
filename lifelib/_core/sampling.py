"""The exact samplers that work from a system's count and components."""

from collections.abc import Callable

import numpy as np

from .arrays import BLOCK, Array, expm1
from .chance import Chance

SMALL_COUNT = 128  # a table this long is quick to build, and dividing by it costs only 7 bits
_SPARE_PROPOSALS, _SPARE_FACTOR = 16, 1.2  # above the mean need, so that one round mostly does


class GuideTable:
    """Inverts a count's cdf, given at 1, 2, …, mostly by one look-up (Chen and Asau's guide table).

    The unit interval is cut into equal cells. Only where the cdf steps inside the drawn cell is a
    position in the cell drawn too, and searched for.
    """

    CELLS = 4096  # so a SMALL_COUNT steps inside at most 3% of the cells

    def __init__(self, cdf: Array) -> None:
        self.steps = cdf[:-1] * self.CELLS
        at_edges = 1 + np.searchsorted(self.steps, np.arange(self.CELLS + 1), side="right")
        self.guide = np.where(at_edges[:-1] == at_edges[1:], at_edges[1:], 0).astype(float)

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        cells = rng.integers(0, self.CELLS, n, dtype=np.uint16)
        N = self.guide.take(cells)
        unsure = np.flatnonzero(N == 0)
        positions = cells[unsure] + rng.random(unsure.size)
        N[unsure] = 1 + np.searchsorted(self.steps, positions, side="right")
        return N


def least_of(N: Array, rng: np.random.Generator) -> Chance:
    """For each N, the least of N uniforms, without drawing them: log(1 - least) is -Exp(1)/N."""
    log_q = rng.standard_exponential(N.size) / -N
    return Chance(
        # For a small N, 1 - q is as fine-grained as a uniform number itself.
        p=lambda c: 1 - c.q if N.max() <= SMALL_COUNT else -expm1(log_q, c.q),
        q=lambda _: np.exp(log_q),
        log_p=lambda c: np.log(c.p),
        log_q=lambda _: log_q,
    )


def composition(counts: Array, draw: Callable[[int], Array], extreme: np.ufunc) -> Array:
    """The definition: draw each system's N lifetimes and keep the extreme one.

    The lifetimes of all the systems form one stream, cut into blocks. A system may span many.
    """
    ends = np.cumsum(counts, dtype=np.int64)
    starts = ends - counts
    out = np.full(counts.size, np.nan)  # fmin and fmax pass over nan
    for start in range(0, ends[-1], BLOCK):
        stop = min(start + BLOCK, ends[-1])
        here = slice(np.searchsorted(ends, start, side="right"), np.searchsorted(starts, stop))
        firsts = np.maximum(starts[here] - start, 0).astype(np.intp)  # 32 bits on a 32-bit build
        parts = extreme.reduceat(draw(stop - start), firsts)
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
        y = draw(int(min(BLOCK, _SPARE_PROPOSALS + _SPARE_FACTOR * bound * (n - filled))))
        log_uniform = -rng.standard_exponential(y.size)
        kept = y[log_uniform <= log_ratio(y) - np.log(bound)][: n - filled]
        out[filled : filled + kept.size] = kept
        filled += kept.size
    return out
