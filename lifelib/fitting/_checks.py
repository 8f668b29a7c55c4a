"""Refuse a fit that has no answer, and say why."""

from collections.abc import Mapping
from typing import Any

from .. import counts, lifetimes
from .._core.parameters import ranges
from ..compound import Maximum, Minimum
from ._sample import Sample


def check_classes(system: Any, lifetime: Any, count: Any) -> None:
    """The three arguments are classes of ours, each of the right kind."""
    kinds = {
        "system": (system, [Minimum, Maximum]),
        "lifetime": (lifetime, [getattr(lifetimes, name) for name in lifetimes.__all__]),
        "count": (count, [getattr(counts, name) for name in counts.__all__]),
    }
    for role, (given, allowed) in kinds.items():
        if not any(given is option for option in allowed):
            names = ", ".join(option.__name__ for option in allowed)
            raise ValueError(f"{role} must be one of the classes {names}; got {given!r}")


def checked_values(
    role: str, values: Mapping[str, float], lifetime: type, count: type
) -> dict[str, float]:
    """`fixed` or `start`: each name is a parameter, and each value is in its range."""
    known = ranges(lifetime) | ranges(count)
    if unknown := [name for name in values if name not in known]:
        raise ValueError(f"{role} names {unknown[0]!r}, but the parameters are {', '.join(known)}")
    return {name: known[name].check(f"{role}: {name}", value) for name, value in values.items()}


def check_estimable(
    system: type, lifetime: type, count: type, fixed: dict[str, float], sample: Sample
) -> None:
    """The likelihood of these data has a maximum, as far as can be told beforehand."""
    free = [name for name in ranges(lifetime) | ranges(count) if name not in fixed]
    for name in {"n", "k"} & set(free):
        raise ValueError(f"{count.__name__}'s {name} is not estimated: give fixed={{'{name}': …}}")
    x, weight = sample.failed
    if weight.sum() < len(free):
        raise ValueError(
            f"{weight.sum():.0f} failure(s) are too few for {len(free)} parameters "
            f"({', '.join(free)}): fix some, or choose a simpler model"
        )
    if x[-1] == 0:
        raise ValueError("every failure is at time zero, which sets no scale of time")
    if x.size == 1 and not any(sample.running.x > x[0]) and set(free) - {"rate", "scale"}:
        which = "the only failure is" if weight[0] == 1 else "all the failure times are equal,"
        raise ValueError(
            f"{which} at {x[0]:g}, the largest time seen. With no spread in the data, the "
            "likelihood has no maximum: only a rate or a scale can be estimated"
        )
    if lifetime is lifetimes.Pareto and x[0] < fixed.get("scale", 0):
        raise ValueError(
            f"the failure at {x[0]:g} is below Pareto's fixed scale {fixed['scale']:g}"
        )
    if x[0] == 0 and not _allows_zero(system, lifetime, count, fixed):
        raise ValueError(
            "the data hold a failure of zero duration, where this model's density is 0 "
            "or can grow without bound. Use Exponential or Lindley, or replace each zero by half "
            "the resolution of the clock"
        )


def _allows_zero(system: type, lifetime: type, count: type, fixed: dict[str, float]) -> bool:
    """Is the density at time zero positive, and bounded as the free parameters vary?"""
    least = fixed.get("n", fixed.get("k", 1)) if count in (counts.Fixed, counts.Pascal) else 1
    if lifetime is lifetimes.Pareto or (system is Maximum and least > 1):
        return False
    if lifetime is lifetimes.Lomax:
        return "shape" in fixed or "scale" in fixed
    return "rate" in ranges(lifetime) or fixed.get("shape") == 1
