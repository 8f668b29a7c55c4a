"""Fit a standard set of models to one sample, and rank them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

from numpy.typing import ArrayLike

from ..compound import Maximum, Minimum
from ..counts import Geometric, Logarithmic, TruncatedPoisson
from ..lifetimes import (
    Exponential,
    Gamma,
    InverseLomax,
    Lindley,
    LogLogistic,
    Lognormal,
    Lomax,
    Pareto,
    Weibull,
)
from ._fit import Fit, fit_sample
from ._rounding import coarse_ties
from ._sample import Sample
from ._units import Units

PLAIN = [Exponential, Weibull, Lognormal, Gamma, LogLogistic, Lindley, Lomax, InverseLomax, Pareto]
# Every plain lifetime, and compounds whose count has no whole-number parameter to be fixed. Of two
# models that tie, the earlier is ranked first.
MODELS = [
    *product([None], PLAIN, [None]),
    *product(
        [Minimum, Maximum],
        [Exponential, Weibull, Lindley],
        [TruncatedPoisson, Geometric, Logarithmic],
    ),
    *product([Minimum, Maximum], [Lomax], [Geometric]),
]
# The leads in AIC that luck seldom gives to the best of the compounds, and to Pareto's threshold.
# docs/fitting.md has the measurements.
CLEAR_LEAD = 4
PARETO_LEAD = 6

_TROUBLES = {
    "runaway": "The winner's parameters run away, so only its curve means anything.",
    "search ended": "The winner's parameters run away: its likelihood was still rising where the "
    "search ended, so only its curve means anything.",
    "not converged": "The winner's fit did not converge, so its estimates cannot be used.",
}


@dataclass(frozen=True)
class Ranking:
    """The result of `rank`: `fits` by name, best first, why any were `skipped`, and `warnings`.

    The order is that of AIC, except that Pareto needs a clear lead to pass the best other plain
    law: its threshold sits on the first failure, which flatters it.

    Examples
    --------
    >>> ranking = rank([0, 1, 4])
    >>> "Exponential" in ranking.fits, "Weibull" in ranking.skipped
    (True, True)
    """

    fits: dict[str, Fit]
    skipped: dict[str, str]
    warnings: tuple[str, ...] = ()

    @property
    def best_plain(self) -> str:
        """The name of the best model that is not a compound."""
        return next(name for name, result in self.fits.items() if not _is_compound(result))

    @property
    def preferred(self) -> str:
        """The name of the model to use. Its estimates are finite if any model's are, and it is a
        compound only if that has a clear lead over every plain law.
        """
        sound = [name for name, result in self.fits.items() if result.status not in _TROUBLES]
        bar = self.fits[self.best_plain].aic - (math.inf if self.warnings else CLEAR_LEAD)
        for name in sound:
            if name == "Pareto" != self.best_plain:
                continue
            if not _is_compound(self.fits[name]) or self.fits[name].aic <= bar:
                return name
        return self.best_plain

    @property
    def contenders(self) -> list[str]:
        """The first model, the best plain law and the preferred model, each once, best first."""
        chosen = next(iter(self.fits)), self.best_plain, self.preferred
        return [name for name in self.fits if name in chosen]

    @property
    def conclusion(self) -> str:
        """Whether any compound earns its extra parameter, and which model to use, in words."""
        best, plain, preferred = next(iter(self.fits)), self.best_plain, self.preferred
        aic = {name: result.aic for name, result in self.fits.items()}
        flattery = aic[plain] - aic.get("Pareto", math.inf)
        lead = "ranks first" if flattery > 1e-5 else "has the lowest AIC"
        if not any(map(_is_compound, self.fits.values())) and self.skipped:
            parts = [f"No compound could be fitted. Of the rest, {plain} {lead}."]
        elif best == plain:
            parts = [f"No compound beats a plain law: {plain} {lead}."]
        else:
            gain = aic[plain] - aic[best]
            gap = f"{'with an AIC ' * (flattery > 1e-5)}{gain:.1f} below that of the best plain law"
            parts = [f"{best} {lead}, {gap}, {plain}.", self._weigh(gain)]
        if trouble := _TROUBLES.get(self.fits[best].status):
            parts.append(trouble)
        if flattery > 1e-5:
            parts.append(
                f"Pareto's AIC is {flattery:.1f} below {plain}'s, which is no evidence: its "
                "threshold is placed to suit the first failure."
            )
        elif "Pareto" in (best, preferred):
            parts.append(
                "Pareto's threshold is placed to suit the first failure, which flatters it: trust "
                "it only if no unit can fail before some age."
            )
        if trouble and (cost := aic[preferred] - aic[best]) >= CLEAR_LEAD:
            parts.append(
                "Quote its lives only within the ages in the data. For finite estimates use "
                f"{preferred}, whose AIC is {cost:.1f} higher; --report draws both."
            )
        elif preferred != best:
            until = "Until they are fitted as intervals, use" if self.warnings else "Use"
            parts.append(f"{until} {preferred}.")
        if "Lindley" in preferred:
            parts.append("Lindley has no scale parameter, so its rank depends on the unit of time.")
        return " ".join(parts)

    def _weigh(self, gain: float) -> str:
        """What a compound's lead over the best plain law is worth."""
        if self.warnings:
            return "With such coarse ties, that is no evidence for a compound."
        if missing := [law for law in PLAIN if law.__name__ in self.skipped]:
            return (
                f"That is no evidence for a compound, since {len(missing)} plain laws were skipped."
            )
        if gain < CLEAR_LEAD:
            return f"A gap under {CLEAR_LEAD} is weak evidence, and often mere luck."
        return "A better fit does not prove that the units have hidden components."


def _is_compound(result: Fit) -> bool:
    return isinstance(result.distribution, Minimum | Maximum)


def rank(
    times: ArrayLike,
    *,
    censored: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    progress: Callable[[int, int, str], object] | None = None,
) -> Ranking:
    """Fit the nine plain lifetimes and twenty compounds, and order them by AIC.

    The data are given as for `fit`. A model that they cannot determine is skipped, with the
    reason. Before each model, `progress` is called with its number, the total and its name.

    Examples
    --------
    >>> print(rank([0, 1, 4]).fits["Exponential"].estimates()[0][:10])
    rate = 0.6
    """
    sample = Sample.of(Units.of(times, censored, upper, entry))
    fits, skipped = {}, {}
    for number, (system, lifetime, count) in enumerate(MODELS, 1):
        name = (
            f"{system.__name__}({lifetime.__name__}, {count.__name__})"
            if system and count
            else lifetime.__name__
        )
        if progress:
            progress(number, len(MODELS), name)
        try:
            fits[name] = fit_sample(sample, system, lifetime, count)
        except ValueError as error:
            skipped[name] = str(error)
    if all(map(_is_compound, fits.values())):
        raise ValueError(next(iter(skipped.values())))

    score = {name: round(result.aic, 5) for name, result in fits.items()}
    rival = min(score[name] for name in fits if name != "Pareto" and not _is_compound(fits[name]))
    if "Pareto" in score and rival - PARETO_LEAD < score["Pareto"] <= rival:
        score["Pareto"] = rival + 1e-6
    ties = coarse_ties(sample.failed)
    return Ranking(
        {name: fits[name] for name in sorted(fits, key=score.__getitem__)},
        skipped,
        (ties,) if ties else (),
    )
