"""What the fitter needs to know about single laws. The search itself names none of them."""

import math
from collections.abc import Callable
from typing import NamedTuple

from ... import counts, lifetimes


class Traits(NamedTuple):
    """The defaults suit a lifetime with a shape and a scale."""

    # The parameter that sets how long units last. Unless that is the scale, `guess(H, t, spread)`
    # is roughly its value if the cumulative hazard is H at the typical time t.
    level: str = "scale"
    guess: Callable[[float, float, float], float] | None = None
    spread_power: int = 0  # the shape goes as this power of the spread of the log times
    log_location_scale: bool = False  # is log X a fixed law, shifted and stretched?
    vanishes: bool = False  # do the quantiles go to 0 with the shape, while the tail stays?
    threshold: bool = False  # is the scale an age before which nothing fails?
    any_unit: bool = True  # is a law of this kind in hours also one in days?
    limit: str = ""  # what the law becomes as its shape grows


def _rate(H: float, typical: float, spread: float) -> float:
    return H / typical


def _lindley_rate(H: float, typical: float, spread: float) -> float:
    return (H + math.sqrt(H / (1 / typical + 0.5))) / typical  # its H grows as a square at first


def _pareto_shape(H: float, typical: float, spread: float) -> float:
    return H / spread


TRAITS = {
    lifetimes.Exponential: Traits("rate", _rate),
    lifetimes.Lindley: Traits("rate", _lindley_rate, any_unit=False),
    lifetimes.Pareto: Traits("shape", _pareto_shape, threshold=True),
    lifetimes.Weibull: Traits(spread_power=-1, log_location_scale=True),
    lifetimes.LogLogistic: Traits(spread_power=-1, log_location_scale=True),
    lifetimes.Lognormal: Traits(spread_power=1, log_location_scale=True),
    lifetimes.Gamma: Traits(spread_power=-2, vanishes=True),
    lifetimes.Lomax: Traits(limit="an exponential"),
    lifetimes.InverseLomax: Traits(vanishes=True, limit="an inverse exponential"),
}
# These counts get smaller as their estimated parameter rises. The others get larger.
FALLING_COUNTS = counts.Geometric, counts.Pascal, counts.Zipf
