"""A user's arrays, checked, and put in one form: an interval and an age of entry for each unit."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import Array, as_numbers

Data = Any  # an array of times, a scipy.stats.CensoredData or a lifelib.data.FailureData
ROUNDING_ERROR = 1e-9  # a bound that is this share of a step above 0 is 0, but for rounding error


class Units(NamedTuple):
    """Unit i was watched from age `entry[i]`, and failed after `lower[i]` and by `upper[i]`.

    Equal bounds are an exact time, and an upper bound of inf is a unit still running.
    """

    lower: Array
    upper: Array
    entry: Array

    @staticmethod
    def of(
        times: Data,
        censored: ArrayLike | None = None,
        upper: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> "Units":
        """Each error names the first bad entry."""
        whole = _unpacked(times)
        if whole:
            if any(given is not None for given in (censored, upper, entry)):
                raise ValueError(
                    f"a {type(times).__name__} says all that is known of its units. To give "
                    "censored=, upper= or entry=, give the times as a plain array"
                )
            return Units.of(**whole)
        x = _ages("times", times, None)
        high = x if upper is None else _numbers("upper", upper, x.size)
        refuse("upper", high, np.isnan(high), "missing; write inf for a unit still running")
        refuse("upper", high, high < x, "below its time, which is the lower bound")
        if censored is not None:
            flags = _numbers("censored", censored, x.size)
            bad = (flags != 0) & (flags != 1)
            if bad.any():
                raise ValueError(
                    f"censored[{bad.argmax()}] is {flags[bad][0]:g}, but must be True or 1 (still "
                    "running), or False or 0 (failed). For a 1/2 status, write censored=status == 1"
                )
            if upper is None:
                high = np.where(flags == 1, np.inf, x)
            cause = "at odds with upper, which is inf for just the units still running"
            refuse("censored", flags, flags != np.isinf(high), cause)
        if np.isinf(high).all():
            cause = f"all {x.size} units are censored" if x.size else "times is empty"
            raise ValueError(f"{cause}: a fit needs at least one failure")
        if entry is None:
            return Units(x, high, np.zeros(x.size))
        start = _ages("entry", entry, x.size)
        # A lower bound of 0 only says "before the first inspection". The unit was alive at entry.
        x = np.where((x == 0) & (start < high) & np.isfinite(high), start, x)
        refuse("entry", start, start > x, "after its time; both are ages, counted from new")
        return Units(x, high, start)

    @property
    def running(self) -> Array:
        return np.isinf(self.upper)

    @property
    def exact(self) -> Array:
        return self.lower == self.upper

    @property
    def between(self) -> Array:
        return ~(self.exact | self.running)

    @property
    def at_risk_since(self) -> Array:
        """The age of entry; or just before it, for a unit that was new or failed as it entered."""
        at_once = (self.entry == 0) | (self.upper == self.entry)
        return np.where(at_once, np.nextafter(self.entry, -np.inf), self.entry)

    @property
    def simple(self) -> bool:
        """Was every unit watched from new, to an exact failure or to the end?"""
        return not (self.between.any() or self.entry.any())

    def at_most(self, size: int, rng: np.random.Generator) -> "Units":
        """All the units, or `size` of them drawn at random."""
        if self.lower.size <= size:
            return self
        kept = rng.choice(self.lower.size, size, replace=False)
        return Units(*(column[kept] for column in self))

    def thinned(self, intervals: int) -> "Units":
        """A random part with about so many intervals. It is the same in any order of the rows."""
        share, order = intervals / max(self.between.sum(), 1), np.lexsort(self)
        ordered = Units(*(column[order] for column in self))
        return ordered.at_most(int(share * self.lower.size), np.random.default_rng(1))


def _unpacked(data: Any) -> dict[str, Any]:
    """The arrays inside a FailureData or a CensoredData; nothing, for anything else.

    Each is known by its attributes, so that neither the file reader nor scipy.stats is imported.
    """
    fields = "times", "censored", "upper", "entry"
    if all(hasattr(data, field) for field in fields):
        return {field: getattr(data, field) for field in fields}
    if not hasattr(data, "_uncensored"):
        return {}
    # SciPy has no public way to read a CensoredData.
    exact, left, right, (low, high) = data._uncensored, data._left, data._right, data._interval.T
    return {
        "times": np.r_[exact, np.zeros(left.size), right, low],
        "upper": np.r_[exact, left, np.full(right.size, np.inf), high],
    }


def refuse(name: str, values: Array, bad: Array, cause: str) -> None:
    if bad.any():
        raise ValueError(
            f"{name}[{bad.argmax()}] is {cause} (it is {values[bad][0]:g}; "
            f"{bad.sum()} of the {bad.size} entries are like it)"
        )


def _ages(name: str, values: ArrayLike, size: int | None) -> Array:
    x = _numbers(name, values, size)
    for bad, cause in (np.isnan(x), "missing"), (x < 0, "negative"), (np.isinf(x), "infinite"):
        refuse(name, x, bad, f"{cause}, but must be a finite number ≥ 0")
    return x


def _numbers(name: str, values: ArrayLike, size: int | None) -> Array:
    try:
        if np.iscomplexobj(values):
            raise TypeError("these are complex")
        array = as_numbers(values)
        if np.ma.is_masked(values):
            array = np.where(np.ma.getmask(values), np.nan, array)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold plain numbers, with none missing: {error}") from None
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, got shape {array.shape}")
    if size not in (None, array.size):
        raise ValueError(f"{name} has {array.size} entries, but times has {size}")
    return array.copy()  # a result keeps its data, whatever becomes of the caller's
