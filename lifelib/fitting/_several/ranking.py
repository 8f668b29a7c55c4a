"""Fit several models to one sample, rank them, and give lives that allow for the choice."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from numpy.typing import ArrayLike

from .._single.family import Family
from .._single.fit import Fit, fit_sample
from .._single.misfit import Check
from .._single.result import PrintedTable, Result, figures_of
from .._single.sample import Sample
from .._single.trend import hazard_trend
from .._single.units import Data, Units
from .answer import HEADLINE, Answer
from .conclusion import conclusion
from .selection import Selection, first_plain, in_order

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
SET_ASIDE = "Set aside: Lindley has no scale, so its rank changes with the unit of time."
ROWS_SHOWN = 5  # rows of a table, besides the contenders


@dataclass(frozen=True, repr=False)
class Ranking(Result):
    """The result of `rank`: `fits` by name, best first, why any were `skipped`, and `warnings`.

    The order is that of AIC, except that Pareto needs a clear lead to pass the best other plain
    law: its threshold sits on the first failure, which flatters it. Lives are those of the
    `preferred` model, and their intervals allow for the choice among the `plausible` ones.
    The preferred model is checked against the data, and a misfit is among the `warnings`.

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

    @cached_property
    def _selection(self) -> Selection:
        return Selection(self.fits)

    @cached_property
    def _check(self) -> Check:
        result, plain = self.fits[self.preferred], self._selection.plain
        return Check(result, self.fits[plain] if plain and result._family.system else None)

    @cached_property
    def _misfit(self) -> str | None:
        return self._check.warning(HEADLINE, ())

    @property
    def best_plain(self) -> str | None:
        """The name of the best model that is not a compound; None if only compounds were named."""
        return first_plain(self.fits)

    @property
    def preferred(self) -> str:
        """The name of the model to use. It is a compound only if that clearly leads every plain
        law. If it can, it does not depend on the unit of time.
        """
        return self._selection.preferred

    @property
    def distribution(self) -> Any:
        """The fitted law of the preferred model."""
        return self.fits[self.preferred].distribution

    @property
    def plausible(self) -> list[str]:
        """The models that the intervals span: the preferred one, and each that could have been
        preferred and is within 2 of the best such AIC.
        """
        return list(self._selection.plausible)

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
        return conclusion(self._selection, self.skipped, misfit=bool(self._misfit))

    def answer(self, quantiles: Iterable[float] = HEADLINE, at: Iterable[float] = ()) -> Answer:
        """The lives at these `quantiles`, the reliability `at` these times, and the hazard's trend.

        Each figure is checked against the data. The answer shows as a short table, which opens
        with a warning and the model-free figures if the preferred model does not fit.
        """
        quantiles, times, check = list(quantiles), list(at), self._check
        figures = figures_of(super().life, super().reliability, quantiles, times)
        usual = (tuple(quantiles), times) == (HEADLINE, [])
        misfit = self._misfit if usual else check.warning(quantiles, times)
        return Answer(
            model=self.preferred,
            plausible=self.plausible,
            figures=figures,
            misfit=misfit,
            hazard=hazard_trend(check.sample),
            unchecked=check.limits,
            warnings=tuple(filter(None, [self._selection.ties_warning, misfit])),
        )

    def life(self, q: float, level: float = 0.95) -> str:
        """The q quantile and its interval, as text. A † marks an age that the data do not cover.

        If the data contradict this life, the text says so, and gives the model-free one.
        """
        text, check = super().life(q, level), self._check
        return f"{text}{check.objection}{check.life(q)}" if check.misses_life(q) else text

    def reliability(self, time: float, level: float = 0.95) -> str:
        """The chance of surviving past this time and its interval, as text like that of `life`."""
        text, check = super().reliability(time, level), self._check
        missed = check.misses_reliability(time)
        return f"{text}{check.objection}{check.reliability(time)}" if missed else text

    def quantile_interval(self, q: float, level: float = 0.95) -> tuple[float, float]:
        """An interval for the q quantile that spans those of the `plausible` models."""
        return _span(self.fits[name].quantile_interval(q, level) for name in self.plausible)

    def reliability_interval(self, time: float, level: float = 0.95) -> tuple[float, float]:
        """An interval for the chance of surviving `time`, found as `quantile_interval` is."""
        return _span(self.fits[name].reliability_interval(time, level) for name in self.plausible)

    def _sample(self) -> Sample:
        return self.fits[self.preferred]._sample()

    def _laws_to_draw(self) -> dict[str, Any]:
        candidates = self._selection.candidates
        compounds = [name for name, result in candidates.items() if result._family.system]
        names = [self.preferred, *self.contenders, *compounds[:1]]
        return {name: self.fits[name].distribution for name in names}

    def _rows(self, leading: int) -> list[list[str]]:
        """Place, name, AIC, ΔAIC and remarks, for the leading models and the contenders."""
        rows, first = [], next(iter(self.fits.values()))
        preferred, contenders = self.preferred, self.contenders
        for place, (name, result) in enumerate(self.fits.items(), 1):
            remarks = {
                "preferred": name == preferred,
                "best plain": name == self._selection.plain and name != preferred,
                "set aside": name not in self._selection.candidates,
                result.status.replace("runaway", "runs away"): result.status != "ok",
            }
            said = ", ".join(remark for remark, holds in remarks.items() if holds)
            gap = round(result.aic - first.aic, 2) + 0  # adding 0 turns -0.0 into 0.0
            if place <= leading or name in contenders:
                rows.append([str(place), name, f"{result.aic:.2f}", f"{gap:.2f}", said])
        return rows

    def _legend(self, rows: list[list[str]]) -> list[str]:
        """What "set aside" means, if these rows show it and the conclusion does not explain it."""
        shown, first = {row[1] for row in rows}, next(iter(self.fits))
        aside = shown - set(self._selection.candidates)
        return [SET_ASIDE] if aside and first not in aside else []

    def _notes(self, every_name: bool = False) -> list[str]:
        """Why models were skipped, the conclusion, and the warnings other than of misfit."""
        notes = []
        for reason in dict.fromkeys(self.skipped.values()):
            names = [name for name in self.skipped if self.skipped[name] == reason]
            if len(names) > 2 and not every_name:
                names = [f"{names[0]} and {len(names) - 1} more"]
            notes.append(f"Skipped {', '.join(names)}: {reason}.")
        others = [f"WARNING: {warning}" for warning in self.warnings if warning != self._misfit]
        return [*notes, self.conclusion, *others]

    def _table(self) -> PrintedTable:
        rows = self._rows(ROWS_SHOWN)
        title = f"Models ranked by AIC, for {self._sample().tally}"
        if len(rows) < len(self.fits):
            title += f": {len(rows)} of {len(self.fits)} shown"
        heads, notes = ["", "model", "AIC", "ΔAIC", ""], [*self._legend(rows), *self._notes()]
        return PrintedTable(title, [heads, *rows], "><>><", notes, self._misfit)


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
    if not fits or (models is None and first_plain(fits) is None):
        name, reason = next(iter(skipped.items()))
        raise ValueError(reason if models is None else f"{name} cannot be fitted: {reason}")
    ranking = Ranking(in_order(fits), skipped, (), models is not None)
    # Coarse ties come first, since they may be the cause of a misfit.
    warnings = tuple(filter(None, [ranking._selection.ties_warning, ranking._misfit]))
    object.__setattr__(ranking, "warnings", warnings)  # `replace` would make the check again
    return ranking
