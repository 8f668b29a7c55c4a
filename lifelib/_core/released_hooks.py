"""For old releases only: the names that they had for the hooks and arguments of a law."""

from typing import Any

_FORMER_NAMES = {
    "_G": "_all",
    "_G_inverse": "_each",
    "_log_G_prime": "_log_slope",
    "_G_elasticity": "_elasticity",
    "_G_prime_elasticity": "_others",
    "_G_with_logs": "_chance",
    "_H_inverse": "_time",
}


class ReleasedHooks:
    """A subclass may define a hook under either name, and call it by either."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        for new, old in _FORMER_NAMES.items():
            owners = (vars(base) for base in cls.__mro__ if {new, old} & vars(base).keys())
            nearest = next(owners, None)
            if nearest is None or (new in nearest and old in nearest):
                continue
            defined, missing = (new, old) if new in nearest else (old, new)
            if not getattr(nearest[defined], "__isabstractmethod__", False):
                setattr(cls, missing, nearest[defined])


def either_name(value: Any, j: Any) -> Any:
    """The argument of a count's `pmf` or `cdf`, which has SciPy's name and was once called j."""
    if (value is None) == (j is None):
        raise TypeError("give the counts once, as in count.pmf([1, 2])")
    return j if value is None else value
