"""Fit a standard set of models to one sample, and rank them."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

from numpy.typing import ArrayLike

from ..compound import Maximum, Minimum
from ..counts import Geometric, Logarithmic, TruncatedPoisson
from ..lifetimes import Exponential, InverseLomax, Lindley, Lomax, Pareto, Weibull
from ._fit import Fit, fit
from ._sample import Sample

# Every plain lifetime, and compounds whose count has no whole-number parameter to be fixed.
MODELS = [
    *product([None], [Exponential, Weibull, Lindley, Lomax, InverseLomax, Pareto], [None]),
    *product(
        [Minimum, Maximum],
        [Exponential, Weibull, Lindley],
        [TruncatedPoisson, Geometric, Logarithmic],
    ),
    *product([Minimum, Maximum], [Lomax], [Geometric]),
]


@dataclass(frozen=True)
class Ranking:
    """The result of `rank`: `fits` by name, lowest AIC first, and why any were `skipped`.

    Examples
    --------
    >>> ranking = rank([0, 1, 4])
    >>> "Exponential" in ranking.fits, "Weibull" in ranking.skipped
    (True, True)
    """

    fits: dict[str, Fit]
    skipped: dict[str, str]

    @property
    def conclusion(self) -> str:
        """Whether any compound earns its extra parameter, in words."""
        best = next(iter(self.fits))
        plain = next(
            name
            for name, result in self.fits.items()
            if not isinstance(result.distribution, Minimum | Maximum)
        )
        if best == plain:
            return f"No compound beats a plain law: {plain} has the lowest AIC."
        gain = self.fits[plain].aic - self.fits[best].aic
        text = f"{best} has the lowest AIC, {gain:.1f} below that of the best plain law, {plain}."
        if gain < 2:
            return f"{text} A gap under 2 is weak evidence: the plain law fits about as well."
        return f"{text} A better fit does not prove that the units have hidden components."


def rank(
    times: ArrayLike,
    *,
    censored: ArrayLike | None = None,
    progress: Callable[[int, int, str], object] | None = None,
) -> Ranking:
    """Fit the six plain lifetimes and twenty compounds, and order them by AIC.

    A model that these data cannot determine is skipped, with the reason. Before each model,
    `progress` is called with its number, the total and its name.

    Examples
    --------
    >>> print(rank([0, 1, 4]).fits["Exponential"].estimates()[0][:10])
    rate = 0.6
    """
    Sample.of(times, censored)  # bad data are an error, not 26 skipped models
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
            fits[name] = fit(times, system, lifetime, count, censored=censored)
        except ValueError as error:
            skipped[name] = str(error)
    if not fits:
        raise ValueError(next(iter(skipped.values())))
    return Ranking(dict(sorted(fits.items(), key=lambda item: round(item[1].aic, 5))), skipped)
