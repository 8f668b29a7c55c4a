"""Refuse a fit that has no answer, and say why."""

from collections.abc import Mapping
from typing import Any

from .. import counts, lifetimes
from .._core.parameters import ranges
from ..compound import Maximum, Minimum
from ._model import model_ranges
from ._sample import Sample


def check_classes(system: Any, lifetime: Any, count: Any) -> None:
    """The three arguments are classes of ours, each of the right kind."""
    kinds = {
        "system": (system, [Minimum, Maximum]),
        "lifetime": (lifetime, [getattr(lifetimes, name) for name in lifetimes.__all__]),
        "count": (count, [getattr(counts, name) for name in counts.__all__]),
    }
    if system is None and count is None:
        del kinds["system"], kinds["count"]
    for role, (given, allowed) in kinds.items():
        if not any(given is option for option in allowed):
            names = ", ".join(option.__name__ for option in allowed)
            raise ValueError(f"{role} must be one of the classes {names}; got {given!r}")


def checked_values(
    role: str, values: Mapping[str, float], lifetime: type, count: type | None
) -> dict[str, float]:
    """`fixed` or `start`: each name is a parameter, and each value is in its range."""
    known = model_ranges(lifetime, count)
    if unknown := [name for name in values if name not in known]:
        raise ValueError(f"{role} names {unknown[0]!r}, but the parameters are {', '.join(known)}")
    return {name: known[name].check(f"{role}: {name}", value) for name, value in values.items()}


def check_method(method: str, sample: Sample) -> None:
    if method not in ("ml", "em"):
        raise ValueError(f"method must be 'ml' or 'em', got {method!r}")
    for name, part in ("upper", sample.between), ("entry", sample.entered):
        if method == "em" and part.weight.size:
            raise ValueError(f"method='em' cannot fit data with {name}=; use method='ml'")


def check_estimable(
    system: Any, lifetime: type, count: Any, fixed: dict[str, float], sample: Sample
) -> None:
    """The likelihood of these data has a maximum, as far as can be told beforehand."""
    free = [name for name in model_ranges(lifetime, count) if name not in fixed]
    for name in {"n", "k"} & set(free):
        raise ValueError(f"{count.__name__}'s {name} is not estimated: give fixed={{'{name}': …}}")
    if sample.failures < len(free):
        raise ValueError(f"{sample.failures:.0f} failure(s) are too few for {len(free)} parameters")
    if not sample.between.low.size and sample.failed.x[-1] == 0:
        raise ValueError("every failure is at time zero, which sets no scale of time")
    if free:
        _check_information(free, sample)
    if lifetime is lifetimes.Pareto and sample.first < fixed.get("scale", 0):
        raise ValueError(
            f"the failure at {sample.first:g} is below Pareto's fixed scale {fixed['scale']:g}"
        )
    if sample.first == 0 and not _allows_zero(system, lifetime, count, fixed):
        raise ValueError(
            "the data hold a failure of zero duration, where this model's density is 0 "
            "or can grow without bound. Fit the times as intervals instead (--rounded down)"
        )


def _check_information(free: list[str], sample: Sample) -> None:
    """Some unit was seen to survive for a while, and the times differ enough."""
    failed, running, between, entered = (
        sample.failed,
        sample.running,
        sample.between,
        sample.entered,
    )
    lived = failed.weight @ failed.x + running.weight @ running.x + between.weight @ between.low
    if lived <= (1 + 1e-14) * (entered.weight @ entered.x):
        raise ValueError(
            "no unit is known to have survived for any time while it was watched, so the "
            "likelihood has no maximum: the shorter the lives, the better they fit"
        )
    if sample.last <= sample.first and set(free) - {"rate", "scale"}:
        if between.low.size:
            which = f"every unit may have failed at the same time, {sample.first:g}"
        else:
            which = (
                "the only failure is"
                if sample.failures == 1
                else "all the failure times are equal,"
            )
            which += f" at {sample.first:g}, the largest time seen"
        raise ValueError(
            f"{which}. With no spread in the data, the likelihood has no maximum: only a rate "
            "or a scale can be estimated"
        )
    if not (failed.x.size or entered.x.size) and (seen := sample.inspections) < len(free):
        raise ValueError(f"inspections at {seen} age(s) cannot determine {len(free)} parameters")


def _allows_zero(system: Any, lifetime: type, count: Any, fixed: dict[str, float]) -> bool:
    """Is the density at time zero positive, and bounded as the free parameters vary?"""
    least = fixed.get("n", fixed.get("k", 1)) if count in (counts.Fixed, counts.Pascal) else 1
    if lifetime in (lifetimes.Pareto, lifetimes.Lognormal) or (system is Maximum and least > 1):
        return False
    if lifetime is lifetimes.Lomax:
        return "shape" in fixed or "scale" in fixed
    return "rate" in ranges(lifetime) or fixed.get("shape") == 1
