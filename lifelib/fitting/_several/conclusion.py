"""Say in words whether any compound earns its extra parameter, and which model to use."""

from typing import TYPE_CHECKING

from .._single.fit import Fit

if TYPE_CHECKING:
    from .ranking import Ranking

# The leads in AIC that luck seldom gives to the best of the compounds, and to Pareto's threshold.
# docs/performance.md has the measurements.
CLEAR_LEAD = 4
PARETO_LEAD = 6
AIC_DECIMALS = 5  # AICs that agree so far are tied: beyond, they differ by the error of the search

TROUBLES = {
    "runaway": "The winner's parameters run away, so only its curve means anything.",
    "search ended": "The winner's parameters run away: its likelihood was still rising where the "
    "search ended, so only its curve means anything.",
    "not converged": "The winner's fit did not converge, so its estimates cannot be used.",
}


def lead(result: Fit, over: Fit) -> float:
    return round(over.aic - result.aic, AIC_DECIMALS)


def lead_needed(result: Fit, plain: Fit) -> float:
    """How far a model must lead the best plain law, if it is to be preferred."""
    if result._family.estimates_threshold and not plain._family.estimates_threshold:
        return PARETO_LEAD
    return CLEAR_LEAD if result._family.system else 0


def conclusion(ranking: "Ranking") -> str:
    fits, preferred = ranking._rivals, ranking.preferred
    first, best = next(iter(ranking.fits)), next(iter(fits))
    plain = ranking._plain_rival or best
    thresholds = [name for name in fits if fits[name]._family.estimates_threshold]
    flattered = [
        name for name in thresholds if not _is_compound(name) and lead(fits[name], fits[plain]) > 0
    ]
    wins = "ranks first" if flattered else "has the lowest AIC"
    parts = []
    if any(map(_is_compound, ranking.skipped)) and not any(map(_is_compound, ranking.fits)):
        parts.append("No compound could be fitted.")
    if first != best:
        wins = "is the best of the rest"
        parts.append(
            f"{first} ranks first, but its rank depends on the unit of time: Lindley has no "
            "scale parameter, so it and its compounds are set aside."
        )
    parts.append(_compare(ranking, best, wins))
    trouble = TROUBLES.get(fits[best].status)
    if trouble:
        parts.append(trouble)
    if flattered:
        parts.append(
            f"{flattered[0]}'s AIC is {lead(fits[flattered[0]], over=fits[plain]):.1f} below "
            f"{plain}'s, which is no evidence: its threshold is placed to suit the first failure."
        )
    elif best in thresholds or preferred in thresholds:
        parts.append(
            "Pareto's threshold is placed to suit the first failure, which flatters it: trust "
            "it only if no unit can fail before some age."
        )
    cost = lead(fits[best], over=fits[preferred])
    if trouble and cost >= CLEAR_LEAD:
        parts.append(
            "Quote its lives only within the ages in the data. For finite estimates use "
            f"{preferred}, whose AIC is {cost:.1f} higher; --report draws both."
        )
    elif preferred != first:
        waiting = ranking.warnings and preferred != best
        parts.append(
            f"{'Until they are fitted as intervals, use' if waiting else 'Use'} {preferred}."
        )
    if not fits[preferred]._family.traits.any_unit:
        parts.append("Lindley has no scale parameter, so its fit depends on the unit of time.")
    return " ".join(parts)


def _compare(ranking: "Ranking", best: str, wins: str) -> str:
    """The best model against the best plain law, and what its lead is worth."""
    fits, plain = ranking._rivals, ranking._plain_rival
    skipped_plain = [name for name in ranking.skipped if not _is_compound(name)]
    if len(ranking.fits) == 1 and not ranking.skipped:
        return f"{best} is the only model that was fitted."
    if plain is None:
        return f"{best} {wins}. There is no plain law to judge it by."
    if not any(result._family.system for result in fits.values()):
        return f"{best} {wins}."
    if best == plain:
        return f"No compound beats a plain law: {plain} {wins}."

    gain, needed = lead(fits[best], over=fits[plain]), lead_needed(fits[best], fits[plain])
    if ranking.warnings:
        worth = "With such coarse ties, that is no evidence for a compound."
    elif skipped_plain:
        worth = (
            f"That is no evidence for a compound, since {len(skipped_plain)} plain laws were "
            "skipped."
        )
    elif gain < needed:
        worth = f"A gap under {needed} is weak evidence, and often mere luck."
    else:
        worth = "A better fit does not prove that the units have hidden components."
    gap = f"{gain:.1f}" if wins == "has the lowest AIC" else f"with an AIC {gain:.1f}"
    return f"{best} {wins}, {gap} below that of the best plain law, {plain}. {worth}"


def _is_compound(name: str) -> bool:
    return name.startswith(("Minimum", "Maximum"))
