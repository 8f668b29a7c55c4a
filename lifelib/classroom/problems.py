"""A student's own problem in each of the two assignments for credit, with its checks.

A problem is a pure function of the student's ID, the assignment's name and the course key. No
closed form stands here: each check takes its truth from the series that defines the system.
"""

from collections.abc import Callable
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from scipy import optimize, stats

from .._core.arrays import Array
from ._checks import check_draws, check_independent, check_that, numbers
from ._problem import Problem, check_curve, check_number, require, rounded

__all__ = ["OwnFleet", "OwnSystem"]

_DRAWS = 20_000  # asked of a sampler
_GAP_RTOL = 0.02  # as the handout states it


class OwnSystem(Problem):
    """The problem of `own_system`: a system to derive and simulate, and five `samples`.

    Examples
    --------
    >>> problem = OwnSystem("ab123", "own_system", "autumn")
    >>> list(problem.samples), problem.samples["A"].shape
    (['A', 'B', 'C', 'D', 'E'], (1000,))
    """

    @property
    def _scale(self) -> str:  # type: ignore[override]
        return self._system.numbers["b"]

    def _cdf(self, x: Any) -> Array:
        return self._system.cdf(x / float(self._scale))

    @property
    def _odd_one(self) -> str:
        return "ABCDE"[self._lots.whole("odd one", 0, 4)]

    @property
    def samples(self) -> dict[str, Array]:
        """Five samples of lifetimes, by letter. All but one are drawn from the system's law."""
        return {letter: sample.copy() for letter, sample in self._samples.items()}

    @cached_property
    def _samples(self) -> dict[str, Array]:
        levels = np.array([self._levels(letter) for letter in "ABCDE"])
        times = rounded(float(self._scale) * self._system.quantile(levels), 6)
        return dict(zip("ABCDE", times, strict=True))

    def _levels(self, letter: str) -> Array:
        """The cdf at a sample's values. The odd sample's cdf is a power of the system's.

        So that nobody is unlucky, a sample is drawn again until a test plainly tells its kind.
        """
        is_odd = letter == self._odd_one
        power = (0.75, 1.33)[self._lots.whole("power", 0, 1)] if is_odd else 1
        for attempt in count():
            levels = self._lots.uniform(f"sample {letter} {attempt}", 1000) ** power
            gap = _largest_gap(levels)  # 0.04 has a p-value of 0.08, and 0.09 one of 2e-7
            if gap > 0.09 if is_odd else gap < 0.04:
                break
        return levels

    def check_steps(self, steps: str, wanted: str) -> None:
        """The steps derive a closed form for what is wanted, such as ``"G(s)"``."""
        self._check_steps(steps, wanted, float(self._scale))

    def check_mean_count(self, mean_count: float) -> None:
        """The number is the mean of N."""
        hint = "Remember that N is M and the components that are always there."
        check_number("mean_count", mean_count, [self._system.G.deriv()(1)], hint)

    def check_counts(self, draw: Callable[..., Any]) -> None:
        """`draw(rng, size)` gives independent draws of N."""
        counts, chances = _draws(draw), self._system.G.coef
        check_that((counts % 1 == 0).all(), "A count must be a whole number.")
        possible = np.isin(counts, np.flatnonzero(chances))
        check_that(possible.all(), f"N cannot be {counts[np.argmin(possible)]:g}. Draw N, not M.")
        for value, chance in enumerate(chances[chances.cumsum() - chances < 0.9999]):
            seen = int(np.sum(counts == value))
            tail = min(
                stats.binom.cdf(seen, _DRAWS, chance), stats.binom.sf(seen - 1, _DRAWS, chance)
            )
            check_that(
                tail > 1e-8,  # with fewer than 50 values, a right answer fails once in a million
                f"N = {value} has the probability {chance:.4f}, but its share of your draws is "
                f"{seen / _DRAWS:.4f}. If you use a NumPy generator, where do its values start?",
            )
        check_independent(counts, "Return them as they come.")

    def check_components(self, draw: Callable[..., Any]) -> None:
        """`draw(rng, size)` gives independent draws of one component's lifetime."""
        hint = "Put your formula for x back into S(x): the uniform number should come out."
        cdf, scale = self._system.component_cdf, float(self._scale)
        check_draws(_draws(draw), _DRAWS, lambda x: cdf(x / scale), hint)

    def check_systems(self, draw: Callable[..., Any]) -> None:
        """`draw(rng, counts)` gives a lifetime for each system, which has that many components."""
        counts = np.random.default_rng(2).integers(1, 9, _DRAWS)
        times = numbers(draw(np.random.default_rng(1), counts.copy()), counts.shape)
        F = self._system.component_cdf(times / float(self._scale))
        levels = 1 - (1 - F) ** counts if self._system.in_series else F**counts
        hint = (
            "Has each system its own count and components? Does the first or last failure end it?"
        )
        check_draws(levels, _DRAWS, lambda level: level, hint)

    def check_cdf(self, cdf: Callable[[Any], Any], points: int = 25) -> None:
        """`cdf(x)` is the system's cdf, at so many ages."""
        ages = float(self._scale) * self._ages(points)
        check_curve("cdf({:.4g})", cdf(ages.copy()), ages, self._cdf(ages))

    def check_odd_one(self, odd_one: str, its_gap: float) -> None:
        """The letter is that of the odd sample, and the number is that sample's largest gap."""
        require("odd_one", odd_one)
        letter = str(odd_one).strip().upper()
        check_that(letter in self._samples, 'odd_one should be a letter in quotes, such as "A".')
        gap = _largest_gap(self._cdf(self._samples[letter]))
        hint = f"It should be the test's statistic for sample {letter}, not its p-value."
        check_number("its_gap", its_gap, [gap], hint, _GAP_RTOL)
        check_that(letter == self._odd_one, f"A gap like that of sample {letter} is mere chance.")


class OwnFleet(Problem):
    """The problem of `own_fleet`: the `times` of a fleet of systems, of which some still run.

    The components' scale b is to be estimated, and `guess` is a place to start.

    Examples
    --------
    >>> problem = OwnFleet("ab123", "own_fleet", "autumn")
    >>> problem.times.shape, problem.censored.dtype
    ((80,), dtype('bool'))
    """

    _scale = "b"

    @cached_property
    def _true_scale(self) -> float:
        return 1000 + 8000 * float(self._lots.uniform("scale", 1)[0])

    @property
    def guess(self) -> float:
        """The maker's figure for b, which is within a quarter of the truth."""
        return round(self._true_scale * self._lots.whole("guess", 80, 120) / 100, -2)

    @cached_property
    def _fleet(self) -> tuple[Array, Array]:
        """Systems entered service at different times. Every fleet has 24 to 36 failures."""
        oldest = self._system.quantile(0.55)
        for attempt in count():
            levels, shares = self._lots.uniform(f"fleet {attempt}", 160).reshape(2, 80)
            ages = oldest * (0.5 + 0.5 * shares)
            censored = levels > self._system.cdf(ages)
            if 24 <= np.sum(~censored) <= 36:
                break
        times = np.where(censored, ages, self._system.quantile(levels))
        return rounded(self._true_scale * times, 4), censored

    @property
    def times(self) -> Array:
        """Each system's age in hours: at its failure, or now if it is still running."""
        return self._fleet[0].copy()

    @property
    def censored(self) -> Array:
        """True for each system that is still running."""
        return self._fleet[1].copy()

    def _data_in_words(self) -> str:
        running = int(self.censored.sum())
        return (
            f"Of your fleet of 80 such systems, {80 - running} have failed and {running} are still "
            f"running. Ages are in hours. The maker's guess at the scale $b$ is {self.guess:,.0f}."
        )

    def _log_likelihood(self, b: float) -> float:
        times, censored = self._fleet
        failed = np.log(self._system.density(times[~censored] / b) / b)
        return float(failed.sum() + np.log1p(-self._system.cdf(times[censored] / b)).sum())

    @cached_property
    def _estimate(self) -> float:
        bounds = self._true_scale / 2.5, self._true_scale * 2.5
        return optimize.minimize_scalar(lambda b: -self._log_likelihood(b), bounds=bounds).x

    @cached_property
    def _interval(self) -> list[float]:
        level = self._log_likelihood(self._estimate) - 1.92

        def end(stride: float) -> float:
            b = self._estimate
            while self._log_likelihood(b * stride) > level:
                b *= stride
            return optimize.brentq(lambda b: self._log_likelihood(b) - level, b, b * stride)

        return [end(0.95), end(1.05)]

    def check_steps(self, steps: str, wanted: str) -> None:
        """The steps derive a closed form, in x and b, for what is wanted, such as ``"S_T(x)"``."""
        self._check_steps(steps, wanted, self.guess, b=(0.9 * self.guess, 1.3 * self.guess))

    def check_survival(self, survival: Callable[[Any, float], Any], points: int = 25) -> None:
        """`survival(x, b)` is the system's survival function, at so many ages and 3 scales."""
        ages = self._ages(points)
        for b in self.guess * np.array([0.7, 1, 1.9]):
            call = f"survival({{:.4g}}, {b:g})"
            check_curve(call, survival(b * ages, b), b * ages, 1 - self._system.cdf(ages))

    def check_density(self, density: Callable[[Any, float], Any], points: int = 25) -> None:
        """`density(x, b)` is the system's density, at so many ages and 3 scales."""
        ages = self._ages(points)
        for b in self.guess * np.array([0.7, 1, 1.9]):
            call = f"density({{:.4g}}, {b:g})"
            check_curve(call, density(b * ages, b), b * ages, self._system.density(ages) / b)

    def check_log_likelihood(self, log_likelihood: Callable[[float], Any], points: int = 5) -> None:
        """`log_likelihood(b)` is that of the fleet, at so many scales."""
        scales = self.guess * np.linspace(0.9, 1.5, points)
        found = [numbers(log_likelihood(b), ()) for b in scales]
        truth = np.array([self._log_likelihood(b) for b in scales])
        hint = "A failure adds the log of a density. What does a system that is still running add?"
        check_curve("log_likelihood({:g})", found, scales, truth, hint)

    def check_estimate(self, b_hat: float) -> None:
        """The number is the maximum-likelihood estimate of b."""
        hint = "Does your log-likelihood pass its check? If so, the optimiser has missed its peak."
        check_number("b_hat", b_hat, [self._estimate], hint)

    def check_interval(self, b_low: float, b_high: float) -> None:
        """The numbers are the ends of the 95% likelihood interval for b."""
        hint = "Does your log-likelihood pass its check? It should be 1.92 below its peak there."
        check_number("b_low", b_low, self._interval[:1], hint)
        check_number("b_high", b_high, self._interval[1:], hint)

    def check_b10(self, b10: float, b_hat: Any = None) -> None:
        """The number is the system's B10 life: at the right estimate, or at the student's own."""
        hint = "A tenth of the systems, not of the components, have failed by then."
        check_number("b10", b10, self._b10_at(self._estimate, b_hat), hint)

    def check_b10_interval(self, low: float, high: float, b_low: Any, b_high: Any) -> None:
        """The first two are the B10 lives at the ends of b's interval, as for `check_b10`."""
        hint = "It is the B10 life at that end of your interval for b."
        check_number("b10_low", low, self._b10_at(self._interval[0], b_low), hint)
        check_number("b10_high", high, self._b10_at(self._interval[1], b_high), hint)
        check_that(low < high, "b10_low should be below b10_high.")

    def _b10_at(self, right: float, own: Any) -> list[float]:
        """A slip in the scale has cost its marks already, so the student's own scale counts too."""
        usable = isinstance(own, int | float | np.number | np.ndarray) and np.size(own) == 1
        scales = [right, float(np.ravel(own)[0])] if usable else [right]
        return [b * float(self._system.quantile(0.1)) for b in scales if 0 < b < np.inf]


def _largest_gap(levels: Array) -> float:
    """Kolmogorov's statistic, from the cdf at each of a sample's values."""
    above = np.arange(1, levels.size + 1) / levels.size - np.sort(levels)
    return float(max(above.max(), 1 / levels.size - above.min()))


def _draws(draw: Callable[..., Any]) -> Array:
    """A sampler's draws from several calls, so that one which repeats itself shows."""
    rng, sizes = np.random.default_rng(1), (_DRAWS // 2, _DRAWS // 2 - 7, 7)
    return np.concatenate([numbers(draw(rng, size), (size,)) for size in sizes])
