"""Say in words what kind of optimum a fit found, and which standard errors mean something."""

import math

import numpy as np

from ..compound import Minimum
from ..lifetimes import InverseLomax, Lindley, Lomax
from ._model import Model
from ._newton import Climb
from ._uncertainty import Uncertainty

_LIMITS = {Lomax: "an exponential", InverseLomax: "an inverse exponential"}


def describe(found: Uncertainty) -> tuple[dict[str, float | None], bool, str]:
    """The standard errors, whether the fit is at a boundary, and the message."""
    model, top, notes = found.model, found.top, []
    if not math.isfinite(top.height):
        raise ValueError("these times have likelihood zero, whatever the free parameters are")
    irregular = set() if model.threshold_at is None else {"scale"}
    if irregular:
        notes.append(
            "Pareto's scale is a threshold that cannot exceed the first failure, so it has an "
            "interval but no standard error."
        )
    if model.lifetime is Lindley:
        notes.append("Lindley has no scale parameter, so this fit depends on the unit of time.")

    at_edge = (np.abs(top.z) >= model.high) & top.converged
    edges = [at for at in np.flatnonzero(at_edge).tolist() if at != model.threshold_at]
    for at in edges:
        name, allowed = model.names[at], model.ranges[model.names[at]]
        heading = f"{name} → {allowed.high if top.z[at] > 0 else allowed.low:g}".replace("inf", "∞")
        meaning, collapsed = _meaning(model, top, at, found.ridge)
        notes.append(f"The best fit lies at the boundary {heading}: {meaning}.")
        irregular |= {name} if collapsed else set(model.names)

    flat = top.converged and found.covariance is None and len(irregular) < len(model.names)
    if flat:
        notes.append("The likelihood is flat here, a boundary of what the data can determine.")
    if not top.converged:
        notes.insert(
            0,
            f"Not converged: the search stopped after {len(top.history) - 1} iteration(s), "
            "short of the maximum. Raise max_iterations, or try the other method.",
        )
    stderr = {
        name: found.standard_error(name) if top.converged and name not in irregular else None
        for name in model.names
    }
    return stderr, bool(edges or flat), " ".join(notes)


def _meaning(model: Model, top: Climb, at: int, ridge: list[Climb]) -> tuple[str, bool]:
    """What an edge stands for, and whether the other parameters stay finite there."""
    runaway = "the parameters run away, and only the fitted curve means anything"
    if at != model.count_at:
        limit = _LIMITS.get(model.lifetime) if top.z[at] > 0 else None
        return f"the lifetime becomes {limit}; {runaway}" if limit else runaway, False
    count = model.count_with(top.z[at])
    if count.var() < 1e-4:
        always = round(count.mean())
        if always == 1:
            return f"the compound collapses to the plain {model.lifetime.__name__} law", True
        return f"every system has exactly {always} components", True
    if count.mean() < 1e6 and math.isfinite(count.support()[1]):
        return "every possible count is equally likely", True
    spike = model.system is Minimum and (model.threshold_at is not None or model.has_zero)
    if spike and ridge and ridge[-1].height > ridge[-2].height + 1:
        cause = "failures of zero duration" if model.has_zero else "earliest failure time"
        raise ValueError(
            f"the likelihood has no maximum: a huge count puts an ever taller spike on the "
            f"{cause}. Choose another count"
        )
    return f"the count grows without limit; {runaway}", False
