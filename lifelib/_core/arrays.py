"""Array plumbing: the limits of a double, work in blocks, and a few elementary functions."""

import datetime
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Size = int | tuple[int, ...] | None
Seed = int | np.random.SeedSequence | np.random.Generator | np.random.RandomState | None

# Temporaries of this length stay in the processor's cache. Changing it changes seeded draws.
BLOCK = 32_000
_CLOCK = (datetime.date, datetime.time, datetime.timedelta, np.datetime64, np.timedelta64)

# A double has all its digits from 1e-308 to 1e308, that is from exp(-708) to exp(709).
HUGE, LOG_HUGE = 1e300, 690  # stands for infinity, and leaves room to multiply; 1/HUGE stands for 0
TINY = 1e-290  # a smaller value may have lost digits to underflow
LOG_LIMIT = 700  # beyond ± this, exp is about to overflow or underflow
LOG_ZERO = -800  # exp of this is 0, with room to spare
LOG_INFINITY = 1e4  # stands for log(inf) where inf - inf would give nan; any true log is smaller
SAFE_TO_SUBTRACT = 0.9  # for x below this, 1 - x loses at most one digit


def as_numbers(x: ArrayLike) -> Array:
    """x as floats. Dates and durations are refused: NumPy would read them as counts of ticks."""
    found = np.asarray(x)
    if found.dtype == float:
        return found
    kind = found.dtype.kind
    if kind in "mM" or (kind == "O" and any(isinstance(one, _CLOCK) for one in found.flat)):
        raise ValueError(
            "a law takes plain numbers, not dates or durations, because it does not know its unit "
            "of time. Divide a duration by that unit, as in x / np.timedelta64(1, 'h')"
        )
    return np.asarray(x, dtype=float)


def in_blocks(rule: Callable[[Array], Array], x: ArrayLike) -> Any:
    """Apply an elementwise rule to x of any shape; a scalar gives a scalar."""
    values = as_numbers(x)
    flat, out = values.reshape(-1), np.empty(values.size)
    with np.errstate(all="ignore"):  # log(0) and overflow are the right limits here
        for start in range(0, flat.size, BLOCK):
            out[start : start + BLOCK] = rule(flat[start : start + BLOCK])
    return out.reshape(values.shape)[()]


def shape_of(size: Size) -> tuple[int, ...]:
    """Check the `size` argument of `rvs`."""
    shape = () if size is None else tuple(np.atleast_1d(size).tolist())
    if not all(type(n) is int and n >= 0 for n in shape):
        raise ValueError(f"size must be a whole number ≥ 0 or a tuple of them, got {size!r}")
    return shape


def fill(
    draw: Callable[[np.random.Generator, int], Array], size: Size, seed: Seed, dtype: type = float
) -> Any:
    """Fill an array of the given size with draws, a block at a time."""
    rng = np.random.default_rng(seed)
    out: Array = np.empty(shape_of(size), dtype)
    flat = out.reshape(-1)
    with np.errstate(all="ignore"):
        for start in range(0, flat.size, BLOCK):
            flat[start : start + BLOCK] = draw(rng, min(BLOCK, flat.size - start))
    return out[()]


def log1p(x: Array) -> Array:
    """log(1 + x), as accurate as NumPy's and twice as fast on most processors."""
    rounded = 1 + x
    lost = x - (rounded - 1)
    lost /= rounded
    out = np.log(rounded)
    out += np.fmin(lost, 1, out=lost)  # fmin drops the NaN that x = -1 or inf leaves
    return out


def expm1(x: Array, exp_x: Array | None = None) -> Array:
    """exp(x) - 1, calling NumPy's slower function only where the subtraction loses digits."""
    out = (np.exp(x) if exp_x is None else exp_x) - 1
    small = np.flatnonzero(np.abs(x) < 1 / 16)  # elsewhere it loses at most four bits
    out[small] = np.expm1(x[small])
    return out


def scaled_log(power: float, log_x: Array) -> Array:
    """log(x**power) from log(x), with 0**0 = 1."""
    return power * log_x if power else np.zeros_like(log_x)


def log_ratio(x: Array, scale: float) -> Array:
    """log(x/scale), also where the ratio overflows or underflows."""
    out = np.log(x / scale)
    extreme = np.abs(out) > LOG_LIMIT
    return np.where(extreme, np.log(x) - np.log(scale), out) if extreme.any() else out
