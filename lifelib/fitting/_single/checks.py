"""Refuse a fit that has no answer, and say why."""

from ... import counts, lifetimes
from ...compound import Maximum
from .family import Family
from .sample import Sample


def check_method(method: str, sample: Sample) -> None:
    if method not in ("ml", "em"):
        raise ValueError(f"method must be 'ml' or 'em', got {method!r}")
    for name, part in ("upper", sample.between), ("entry", sample.entered):
        if method == "em" and part.weight.size:
            raise ValueError(f"method='em' cannot fit data with {name}=; use method='ml'")


def check_estimable(family: Family, sample: Sample) -> None:
    """The likelihood of these data has a maximum, as far as can be told beforehand."""
    free, fixed = family.free, family.fixed
    if sample.failures < len(free):
        raise ValueError(f"{sample.failures:.0f} failure(s) are too few for {len(free)} parameters")
    if not sample.between.low.size and sample.failed.x[-1] == 0:
        raise ValueError("every failure is at time zero, which sets no scale of time")
    if free:
        _check_information(free, sample)
    if family.traits.threshold and sample.first < fixed.get("scale", 0):
        raise ValueError(
            f"the failure at {sample.first:g} is below Pareto's fixed scale {fixed['scale']:g}"
        )
    if sample.first == 0 and not _allows_zero(family):
        raise ValueError(
            "the data hold a failure of zero duration, where this model's density is 0 "
            "or can grow without bound. Fit the times as intervals instead (--rounded down)"
        )


def _check_information(free: list[str], sample: Sample) -> None:
    """Some unit was seen to survive for a while, and the times differ enough."""
    failed, running = sample.failed, sample.running
    between, entered = sample.between, sample.entered
    lived = failed.weight @ failed.x + running.weight @ running.x + between.weight @ between.low
    if lived <= (1 + 1e-14) * (entered.weight @ entered.x):  # equal, but for rounding
        raise ValueError(
            "no unit is known to have survived for any time while it was watched, so the "
            "likelihood has no maximum: the shorter the lives, the better they fit"
        )
    if sample.last <= sample.first and set(free) - {"rate", "scale"}:
        if between.low.size:
            which = f"every unit may have failed at the same time, {sample.first:g}"
        elif sample.failures == 1:
            which = f"the only failure is at {sample.first:g}, the largest time seen"
        else:
            which = f"all the failure times are equal, at {sample.first:g}, the largest time seen"
        raise ValueError(
            f"{which}. With no spread in the data, the likelihood has no maximum: only a rate "
            "or a scale can be estimated"
        )
    if (seen := sample.degrees_of_freedom) < len(free):
        raise ValueError(f"inspections at {seen} age(s) cannot determine {len(free)} parameters")


def _allows_zero(family: Family) -> bool:
    """Is the density at time zero positive, and bounded as the free parameters vary?"""
    system, lifetime, count, fixed = family.system, family.lifetime, family.count, family.fixed
    least = fixed.get("n", fixed.get("k", 1)) if count in (counts.Fixed, counts.Pascal) else 1
    if lifetime in (lifetimes.Pareto, lifetimes.Lognormal) or (system is Maximum and least > 1):
        return False
    if lifetime is lifetimes.Lomax:
        return "shape" in fixed or "scale" in fixed
    return "rate" in family.ranges or fixed.get("shape") == 1
