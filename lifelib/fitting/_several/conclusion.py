"""Say in words whether any compound earns its extra parameter, and which model to use."""

from collections.abc import Collection

from .selection import Selection, lead, lead_needed

BY_STATUS = {
    "runaway": "The winner's parameters run away, so only its curve means anything.",
    "search ended": "The winner's parameters run away: its likelihood was still rising where the "
    "search ended, so only its curve means anything.",
    "not converged": "The winner's fit did not converge, so its estimates cannot be used.",
}


def conclusion(selection: Selection, skipped: Collection[str], misfit: bool) -> str:
    """`skipped` names the models that could not be fitted. `misfit` is of the preferred model."""
    first, best = next(iter(selection.fits)), next(iter(selection.candidates))
    sentences = []
    if any(map(_is_compound, skipped)) and not any(map(_is_compound, selection.fits)):
        sentences.append("No compound could be fitted.")
    if first != best:
        sentences.append(
            f"{first} ranks first, but its rank depends on the unit of time: Lindley has no "
            "scale parameter, so it and its compounds are set aside."
        )
    sentences += [
        _comparison(selection, skipped),
        BY_STATUS.get(selection.fits[best].status, ""),
        _about_pareto(selection),
        _advice(selection, misfit),
    ]
    if not selection.fits[selection.preferred]._family.traits.any_unit:
        sentences.append("Lindley has no scale parameter, so its fit depends on the unit of time.")
    return " ".join(filter(None, sentences))


def _comparison(selection: Selection, skipped: Collection[str]) -> str:
    """The best candidate against the best plain law."""
    fits, plain = selection.candidates, selection.plain
    best = next(iter(fits))
    if best != next(iter(selection.fits)):
        wins, by = "is the best of the rest", "with an AIC "
    elif _demoted_pareto(selection):
        wins, by = "ranks first", "with an AIC "
    else:
        wins, by = "has the lowest AIC", ""

    if len(selection.fits) == 1 and not skipped:
        return f"{best} is the only model that was fitted."
    if plain is None:
        return f"{best} {wins}. There is no plain law to judge it by."
    if not any(result._family.system for result in fits.values()):
        return f"{best} {wins}."
    if best == plain:
        return f"No compound beats a plain law: {plain} {wins}."

    gain, needed = lead(fits[best], over=fits[plain]), lead_needed(fits[best], fits[plain])
    plain_skipped = sum(not _is_compound(name) for name in skipped)
    if selection.ties_warning:
        worth = "With such coarse ties, that is no evidence for a compound."
    elif plain_skipped:
        worth = (
            f"That is no evidence for a compound, since {plain_skipped} plain laws were skipped."
        )
    elif gain < needed:
        worth = f"A gap under {needed} is weak evidence, and often mere luck."
    else:
        worth = "A better fit does not prove that the units have hidden components."
    return f"{best} {wins}, {by}{gain:.1f} below that of the best plain law, {plain}. {worth}"


def _demoted_pareto(selection: Selection) -> str | None:
    """A plain Pareto that ranks behind the best plain law, although its AIC is lower."""
    fits = selection.candidates
    for name, result in fits.items():
        plain_pareto = result._family.estimates_threshold and not result._family.system
        if plain_pareto and lead(result, over=fits[selection.plain or name]) > 0:
            return name
    return None


def _about_pareto(selection: Selection) -> str:
    fits, plain = selection.candidates, selection.plain
    if plain and (pareto := _demoted_pareto(selection)):
        return (
            f"{pareto}'s AIC is {lead(fits[pareto], over=fits[plain]):.1f} below {plain}'s, which "
            "is no evidence: its threshold is placed to suit the first failure."
        )
    leaders = next(iter(fits)), selection.preferred
    if any(fits[name]._family.estimates_threshold for name in leaders):
        return (
            "Pareto's threshold is placed to suit the first failure, which flatters it: trust "
            "it only if no unit can fail before some age."
        )
    return ""


def _advice(selection: Selection, misfit: bool) -> str:
    """Which model to use, unless that is plainly the first."""
    preferred, best = selection.preferred, next(iter(selection.candidates))
    if misfit:
        return f"But the data cast doubt on {preferred}, so use the lives that need no model."
    if selection.ties_warning and best not in selection.eligible:
        return f"Until the ties are fitted as intervals, use {preferred}."
    if selection.fits[preferred].status in ("runaway", "search ended"):
        return f"Use the curve of {preferred}, but only within the ages in the data."
    return "" if preferred == next(iter(selection.fits)) else f"Use {preferred}."


def _is_compound(name: str) -> bool:
    return name.startswith(("Minimum", "Maximum"))
