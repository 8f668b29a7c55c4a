"""Check a fit against its data, and say in words where it fails."""

from collections.abc import Sequence

import numpy as np

from .fit import Fit, fit_sample
from .nonparametric import Nonparametric
from .piecewise import Piecewise
from .result import chance_text, figures_of, in_words, life_name, life_text, reliability_name
from .sample import Sample

LEVEL = 0.04  # a little under 5%, since the lives are checked too
# With fewer failures, a compound that only imitates a mixture often passes the test.
ENOUGH_FAILURES = 100
MOST_INTERVALS = 2000  # different ones; with more, the check would be slower than the fits


class Check:
    """Two tests of a fit. Does its hazard need a different factor in different periods? And does
    a life or a reliability lie outside the interval that the data give with no model?

    If the fit is a compound, `plain` is the best plain law, and that may be tested too.
    """

    @np.errstate(all="ignore")
    def __init__(self, result: Fit, plain: Fit | None = None) -> None:
        self.sample = result._sample().whole
        self.thinned = self.sample.between.low.size > MOST_INTERVALS
        if self.thinned:
            self.sample = Sample.of(self.sample.units.thinned(MOST_INTERVALS))
            result = fit_sample(self.sample, result._family, start=result.params)
        self.name, self.law = result.name, result.distribution
        self.pvalue = Piecewise(result, self.sample).pvalue
        self.model_free = Nonparametric(self.sample)
        self.may_imitate = False
        if plain and self.sample.failures < ENOUGH_FAILURES:
            pvalue = Piecewise(plain, self.sample).pvalue
            self.may_imitate = pvalue is not None and pvalue < LEVEL

    @np.errstate(all="ignore")
    def misses_life(self, q: float) -> bool:
        at_start = self.law.sf(self.model_free.start)
        return self.model_free.rejects(self.law.isf(at_start * (1 - q)), 1 - q)

    @np.errstate(all="ignore")
    def misses_reliability(self, time: float) -> bool:
        start = self.model_free.start
        survival = np.exp(self.law.logsf(time) - self.law.logsf(start))
        return time > start and self.model_free.rejects(time, survival)

    def life(self, q: float) -> str:
        """The model-free life and its interval, as text."""
        return life_text(*self.model_free.life(q), self.sample)

    def reliability(self, time: float) -> str:
        return chance_text(*self.model_free.reliability(time))

    @property
    def source(self) -> str:
        """What the model-free figures rest on."""
        part = f", from {self.sample.size:,.0f} of the units" if self.thinned else ""
        start = self.model_free.start
        return f"no model{part}" + (f", for a unit alive at {start:g}" if start else "")

    @property
    def objection(self) -> str:
        """The words between a figure that the data contradict and the model-free one."""
        return f", which the data contradict. With {self.source}: "

    def warning(self, quantiles: Sequence[float], times: Sequence[float]) -> str | None:
        """If the model fails, a sentence that says so, and the model-free figures."""
        missed = [life_name(q) for q in quantiles if self.misses_life(q)]
        missed += [reliability_name(time) for time in times if self.misses_reliability(time)]
        fails = f"{self.name} does not fit these data ({{}}), so do not rely on its lives."
        if self.pvalue is not None and self.pvalue < LEVEL:
            fault = fails.format("p < 0.001" if self.pvalue < 0.001 else f"p = {self.pvalue:.2g}")
        elif missed:
            fault = fails.format(f"they contradict its {' and its '.join(missed)}")
        elif self.may_imitate:
            fault = (
                f"The best plain law does not fit these data, and {self.sample.failures:.0f} "
                f"failures are too few to tell {self.name} from a mixture of weak and strong units."
            )
        else:
            return None
        figures = in_words(figures_of(self.life, self.reliability, quantiles, times))
        return f"{fault} With {self.source}: {', '.join(figures)}."

    @property
    def limits(self) -> list[str]:
        """What could not be checked, besides the ages beyond the data."""
        notes = []
        if self.pvalue is None:
            notes.append("The data are too few or too coarse to test the model as a whole.")
        if start := self.model_free.start:
            notes.append(
                f"Few units or none were watched before age {start:g}, so lives from new cannot "
                "be checked: only those of a unit alive then were."
            )
        return notes
