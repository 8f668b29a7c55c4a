"""For old releases only: their manual taught other names for the hooks of a law."""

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
