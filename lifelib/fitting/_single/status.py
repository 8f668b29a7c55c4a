"""Say in words what kind of optimum a fit found, and which standard errors mean something."""

import math

from .search import Search
from .uncertainty import Uncertainty

CONSTANT = 1e-4  # a count whose mean is this near an end of its support is always at that end
_RUNAWAY = "the parameters run away, and only the fitted curve means anything"
_ENDED = (
    "The likelihood was still rising{} when the search ended, at the limit of floating point. "
    "A peak may lie beyond, and only the fitted curve means anything."
)
_WORST_FIRST = ["not converged", "search ended", "runaway", "collapsed", "ok"]


def describe(found: Uncertainty, search: Search) -> tuple[dict[str, float | None], str, str]:
    """The standard errors, the status and the message."""
    model, top, notes = found.model, found.top, []
    if not math.isfinite(top.height):
        raise ValueError("the likelihood of these times is zero, or beyond floating point")
    edges = [at for at in found.edges(top.z) if at != model.threshold_at or top.z[at] > 0]
    if not top.converged and model.overflows(top.z):
        notes.append(("search ended", _ENDED.format("")))
    elif not top.converged:
        steps = len(top.history) - 1
        text = f"Not converged: the search stopped after {steps} iteration(s), short of a maximum."
        notes.append(("not converged", f"{text} Do not use these estimates."))
    else:
        notes += [_at_edge(found, search, at) for at in edges]
        if found.covariance is None and all(status == "collapsed" for status, _ in notes):
            notes.append(("runaway", f"The likelihood is flat here: {_RUNAWAY}."))
    status = min((status for status, _ in notes), key=_WORST_FIRST.index, default="ok")
    irregular = [*edges, model.threshold_at]
    regular = [name for at, name in enumerate(model.names) if at not in irregular]
    stderr: dict[str, float | None] = dict.fromkeys(model.names)
    if status in ("ok", "collapsed"):
        stderr |= {name: found.standard_error(name) for name in regular}
    texts = [text for _, text in notes]
    if model.threshold_at is not None:
        texts.append(
            "Pareto's scale is a threshold that cannot exceed the first failure, so it has an "
            "interval but no standard error. Placing it there flatters the likelihood and the AIC."
        )
    if not model.family.traits.any_unit:
        texts.append("Lindley has no scale parameter, so this fit depends on the unit of time.")
    return stderr, status, " ".join(texts)


def _at_edge(found: Uncertainty, search: Search, at: int) -> tuple[str, str]:
    """What it means that this coordinate is at an edge: a status, and a sentence."""
    model, z, profile = found.model, found.top.z[at], found.profile
    name = model.names[at]
    end = model.ranges[name].high if z > 0 and at != model.threshold_at else 0
    heading = f"{name} → {end:g}".replace("inf", "∞")
    start = f"The best fit lies at the boundary {heading}:"
    if at != model.count_at:
        limit = model.family.traits.limit
        becomes = f"the lifetime becomes {limit}; " if limit and z > 0 else ""
        return "runaway", f"{start} {becomes}{_RUNAWAY}."
    count = model.count_with(z)
    for always in count.support():
        if abs(count.mean() - always) < CONSTANT:
            if always > 1:
                return "collapsed", f"{start} every system has exactly {always} components."
            plain = model.family.lifetime.__name__
            return "collapsed", f"{start} the compound collapses to the plain {plain} law."
    if math.isfinite(count.support()[1]):
        return "collapsed", f"{start} every possible count is equally likely."
    rising_steeply = len(profile) > 1 and profile[-1].height > profile[-2].height + 1
    if search.may_be_unbounded and rising_steeply:
        cause = "earliest failure time" if model.first else "failures of zero duration"
        raise ValueError(
            f"the likelihood has no maximum: a huge count puts an ever taller spike on the {cause}"
        )
    # A climb from the user's start has no profile. It stops at the nearer edge only on a level.
    stopped_early = not profile and abs(z) <= model.limits[1, at]
    if search.levels_off or stopped_early:
        return "runaway", f"{start} the count grows without limit; {_RUNAWAY}."
    return "search ended", _ENDED.format(f" as {heading}")
