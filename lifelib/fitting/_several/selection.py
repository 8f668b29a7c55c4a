"""The rules that choose among fitted models. docs/performance.md measures what they do."""

from dataclasses import dataclass
from functools import cached_property

from .._single.fit import Fit
from .rounding import coarse_ties

# The leads in AIC that luck seldom gives to the best of the compounds, and to Pareto's threshold.
CLEAR_LEAD = 4
PARETO_LEAD = 6
PLAUSIBLE_GAP = 2  # in AIC, the price of one parameter: the data cannot tell closer models apart
AIC_DECIMALS = 5  # AICs that agree so far are tied: beyond, they differ by the error of the search


@dataclass(frozen=True)
class Selection:
    """The choice among `fits`, which are in the order of their ranking."""

    fits: dict[str, Fit]

    @cached_property
    def candidates(self) -> dict[str, Fit]:
        """The fits that are the same in any unit of time; all of them, if none is."""
        same = {name: fit for name, fit in self.fits.items() if fit._family.traits.any_unit}
        return same or self.fits

    @property
    def plain(self) -> str | None:
        """The best candidate that is not a compound."""
        return first_plain(self.candidates)

    @cached_property
    def ties_warning(self) -> str | None:
        """What to say of coarse ties; None if the sample has none."""
        sample = self.fits[self.plain or next(iter(self.fits))]._sample()
        return coarse_ties(sample.whole.failed)

    @cached_property
    def eligible(self) -> dict[str, Fit]:
        """The candidates, less those that lack the lead which they need over the best plain one."""
        if self.plain is None:
            return self.candidates
        plain = self.fits[self.plain]

        def qualifies(result: Fit) -> bool:
            if result._family.system and self.ties_warning:
                return False
            needed = lead_needed(result, plain)
            return not needed or lead(result, over=plain) >= needed

        return {name: result for name, result in self.candidates.items() if qualifies(result)}

    @cached_property
    def preferred(self) -> str:
        """The first eligible model with finite estimates, unless one without them clearly leads."""
        usable = [name for name, fit in self.eligible.items() if fit.status != "not converged"]
        for name in usable:
            behind = lead(self.fits[usable[0]], over=self.fits[name])
            if self.fits[name].status in ("ok", "collapsed") and behind < CLEAR_LEAD:
                return name
        return usable[0] if usable else self.plain or next(iter(self.eligible))

    @cached_property
    def plausible(self) -> list[str]:
        """The preferred model, and each eligible one that is close to the best."""
        fits = self.eligible
        best = min(fits.values(), key=lambda result: (not result.converged, result.aic))
        close = [
            name
            for name in fits
            if fits[name].converged and lead(best, over=fits[name]) < PLAUSIBLE_GAP
        ]
        return [name for name in fits if name in close or name == self.preferred]


def lead(result: Fit, over: Fit) -> float:
    return round(over.aic - result.aic, AIC_DECIMALS)


def lead_needed(result: Fit, plain: Fit) -> float:
    """How far a model must lead the best plain law, if it is to be preferred."""
    if result._family.estimates_threshold and not plain._family.estimates_threshold:
        return PARETO_LEAD
    return CLEAR_LEAD if result._family.system else 0


def first_plain(fits: dict[str, Fit]) -> str | None:
    return next((name for name, result in fits.items() if not result._family.system), None)


def in_order(fits: dict[str, Fit]) -> dict[str, Fit]:
    """By AIC, but without a clear lead a plain Pareto comes just after the best other plain law."""
    first = next(iter(fits.values()))
    gap = {name: lead(first, over=result) for name, result in fits.items()}
    plain = {name: fit._family for name, fit in fits.items() if not fit._family.system}
    paretos = [name for name in plain if plain[name].estimates_threshold]
    others = [gap[name] for name in plain if name not in paretos and plain[name].traits.any_unit]
    for name in paretos:
        if others and 0 <= min(others) - gap[name] < PARETO_LEAD:
            gap[name] = min(others) + 0.1 ** (AIC_DECIMALS + 1)  # less than any true gap
    return {name: fits[name] for name in sorted(fits, key=gap.__getitem__)}
