"""Fit several models to one sample, rank them, and give lives that allow for the choice."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from .._single.family import Family
from .._single.fit import Fit, fit_sample
from .._single.result import PrintedTable, Result
from .._single.sample import Sample
from .._single.units import Data, Units
from .conclusion import AIC_DECIMALS, PARETO_LEAD, TROUBLES, conclusion, lead, lead_needed
from .rounding import coarse_ties

PLAIN = "Exponential Weibull Lognormal Gamma LogLogistic Lindley Lomax InverseLomax Pareto"
# Every plain lifetime, and compounds whose count has no whole-number parameter to be fixed. Of two
# models that tie, the earlier is ranked first.
MODELS = [
    *PLAIN.split(),
    *(
        f"{system}({lifetime}, {count})"
        for system in ("Minimum", "Maximum")
        for lifetime in ("Exponential", "Weibull", "Lindley")
        for count in ("TruncatedPoisson", "Geometric", "Logarithmic")
    ),
    "Minimum(Lomax, Geometric)",
    "Maximum(Lomax, Geometric)",
]
PLAUSIBLE_GAP = 2  # in AIC, the price of one parameter: the data cannot tell closer models apart
ROWS_SHOWN = 5  # rows of a table, besides the contenders


@dataclass(frozen=True, repr=False)
class Ranking(Result):
    """The result of `rank`: `fits` by name, best first, why any were `skipped`, and `warnings`.

    The order is that of AIC, except that Pareto needs a clear lead to pass the best other plain
    law: its threshold sits on the first failure, which flatters it. Lives are those of the
    `preferred` model, and their intervals allow for the choice among the `plausible` ones.

    Examples
    --------
    >>> ranking = rank([0, 1, 4])
    >>> "Exponential" in ranking.fits, "Weibull" in ranking.skipped
    (True, True)
    """

    fits: dict[str, Fit]
    skipped: dict[str, str]
    warnings: tuple[str, ...] = ()
    _named: bool = False  # did the user choose the models?

    @property
    def _rivals(self) -> dict[str, Fit]:
        """The fits that are the same in any unit of time; all of them, if none is."""
        same = {name: fit for name, fit in self.fits.items() if fit._family.traits.any_unit}
        return same or self.fits

    @property
    def _plain_rival(self) -> str | None:
        return _first_plain(self._rivals)

    @property
    def _eligible(self) -> dict[str, Fit]:
        """The rivals, less those that lack the lead which they need over the best plain one."""
        if self._plain_rival is None:
            return self._rivals
        plain = self.fits[self._plain_rival]

        def qualifies(result: Fit) -> bool:
            if result._family.system and self.warnings:
                return False
            needed = lead_needed(result, plain)
            return not needed or lead(result, over=plain) >= needed

        return {name: result for name, result in self._rivals.items() if qualifies(result)}

    @property
    def best_plain(self) -> str | None:
        """The name of the best model that is not a compound; None if only compounds were named."""
        return _first_plain(self.fits)

    @property
    def preferred(self) -> str:
        """The name of the model to use. It is a compound only if that clearly leads every plain
        law. If it can, it has finite estimates and does not depend on the unit of time.
        """
        eligible = self._eligible
        sound = [name for name, result in eligible.items() if result.status not in TROUBLES]
        return sound[0] if sound else self._plain_rival or next(iter(eligible))

    @property
    def distribution(self) -> Any:
        """The fitted law of the preferred model."""
        return self.fits[self.preferred].distribution

    @property
    def plausible(self) -> list[str]:
        """The models that the intervals span: the preferred one, and each that could have been
        preferred and is within 2 of the best such AIC.
        """
        fits = self._eligible
        best = min(fits.values(), key=lambda result: (not result.converged, result.aic))
        close = [
            name
            for name in fits
            if fits[name].converged and lead(best, over=fits[name]) < PLAUSIBLE_GAP
        ]
        return [name for name in fits if name in close or name == self.preferred]

    @property
    def contenders(self) -> list[str]:
        """The first model, the best plain law and the preferred model, each once, best first. If
        the models were named, all of them.
        """
        chosen = next(iter(self.fits)), self.best_plain, self.preferred
        return [name for name in self.fits if name in chosen or self._named]

    @property
    def conclusion(self) -> str:
        """Whether any compound earns its extra parameter, and which model to use, in words."""
        return conclusion(self)

    def quantile_interval(self, q: float, level: float = 0.95) -> tuple[float, float]:
        """An interval for the q quantile that spans those of the `plausible` models."""
        return _span(self.fits[name].quantile_interval(q, level) for name in self.plausible)

    def reliability_interval(self, time: float, level: float = 0.95) -> tuple[float, float]:
        """An interval for the chance of surviving `time`, found as `quantile_interval` is."""
        return _span(self.fits[name].reliability_interval(time, level) for name in self.plausible)

    def _sample(self) -> Sample:
        return self.fits[self.preferred]._sample()

    def _laws_to_draw(self) -> dict[str, Any]:
        compounds = [name for name, result in self._rivals.items() if result._family.system]
        names = [self.preferred, *self.contenders, *compounds[:1]]
        return {name: self.fits[name].distribution for name in names}

    def _rows(self, leading: int) -> list[list[str]]:
        """Place, name, AIC, ΔAIC and remarks, for the leading models and the contenders."""
        rows, first = [], next(iter(self.fits.values()))
        preferred, contenders = self.preferred, self.contenders
        rivals, plain_rival = self._rivals, self._plain_rival
        for place, (name, result) in enumerate(self.fits.items(), 1):
            remarks = {
                "preferred": name == preferred,
                "best plain": name == plain_rival and name != preferred,
                "set aside": name not in rivals,
                result.status.replace("runaway", "runs away"): result.status != "ok",
            }
            said = ", ".join(remark for remark, holds in remarks.items() if holds)
            gap = round(result.aic - first.aic, 2) + 0  # adding 0 turns -0.0 into 0.0
            if place <= leading or name in contenders:
                rows.append([str(place), name, f"{result.aic:.2f}", f"{gap:.2f}", said])
        return rows

    def _notes(self, every_name: bool = False) -> list[str]:
        """Why models were skipped, the conclusion, and the warnings."""
        notes = []
        for reason in dict.fromkeys(self.skipped.values()):
            names = [name for name in self.skipped if self.skipped[name] == reason]
            if len(names) > 2 and not every_name:
                names = [f"{names[0]} and {len(names) - 1} more"]
            notes.append(f"Skipped {', '.join(names)}: {reason}.")
        return [*notes, self.conclusion, *(f"WARNING: {warning}" for warning in self.warnings)]

    def _table(self) -> PrintedTable:
        rows = self._rows(ROWS_SHOWN)
        title = f"Models ranked by AIC, for {self._sample().tally}"
        if len(rows) < len(self.fits):
            title += f": {len(rows)} of {len(self.fits)} shown"
        return PrintedTable(
            title, [["", "model", "AIC", "ΔAIC", ""], *rows], "><>><", self._notes()
        )


def _first_plain(fits: dict[str, Fit]) -> str | None:
    return next((name for name, result in fits.items() if not result._family.system), None)


def _span(intervals: Iterable[tuple[float, float]]) -> tuple[float, float]:
    lows, highs = zip(*intervals, strict=True)
    return min(lows), max(highs)


def rank(
    times: Data,
    *,
    censored: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    models: Iterable[str | type] | None = None,
    progress: Callable[[int, int, str], object] | None = None,
) -> Ranking:
    """Fit the nine plain lifetimes and twenty compounds, or the `models`, and order them by AIC.

    The data are given as for `fit`. Models are named as a ranking prints them, with any fixed
    parameter in brackets. A model that the data cannot determine is skipped, with the reason.
    Before each model, `progress` is called with its number, the total and its name.

    Examples
    --------
    >>> names = ["Exponential", "Minimum(Weibull, Fixed(n=3))", "Weibull(shape=2)"]
    >>> rank([2, 3, 5, 10], models=names).preferred
    'Weibull(shape=2)'
    """
    names = [models] if isinstance(models, str | type) else models
    families = [Family.named(name) for name in (MODELS if names is None else names)]
    if not families:
        raise ValueError("models is empty: name at least one, or leave it out to rank them all")
    by_name = {family.name: family for family in families}
    sample = Sample.of(Units.of(times, censored, upper, entry))
    fits, skipped = {}, {}
    for number, (name, family) in enumerate(by_name.items(), 1):
        if progress:
            progress(number, len(by_name), name)
        try:
            fits[name] = fit_sample(sample, family)
        except ValueError as error:
            skipped[name] = str(error)
    if not fits or (models is None and _first_plain(fits) is None):
        name, reason = next(iter(skipped.items()))
        raise ValueError(reason if models is None else f"{name} cannot be fitted: {reason}")
    ties = coarse_ties(sample.failed)
    return Ranking(_in_order(fits), skipped, (ties,) if ties else (), models is not None)


def _in_order(fits: dict[str, Fit]) -> dict[str, Fit]:
    """By AIC, but without a clear lead a plain Pareto comes just after the best other plain law."""
    first = next(iter(fits.values()))
    gap = {name: lead(first, over=result) for name, result in fits.items()}
    plain = {name: fit._family for name, fit in fits.items() if not fit._family.system}
    flattered = [name for name in plain if plain[name].estimates_threshold]
    others = [gap[name] for name in plain if name not in flattered and plain[name].traits.any_unit]
    for name in flattered:
        if others and 0 <= min(others) - gap[name] < PARETO_LEAD:
            gap[name] = min(others) + 0.1 ** (AIC_DECIMALS + 1)  # less than any true gap
    return {name: fits[name] for name in sorted(fits, key=gap.__getitem__)}
