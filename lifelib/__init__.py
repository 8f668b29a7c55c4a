"""Lifetimes of series and parallel systems with a random number of components.

>>> from lifelib import Minimum, TruncatedPoisson, Weibull
>>> series = Minimum(Weibull(shape=1.7), TruncatedPoisson(lam=3.0))
>>> print(f"{series.sf(1.0):.4f}")
0.1056
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.4.0"  # written only here; the wheel takes its number from this line

# Names and modules load on first use, so that `lifelib --help` does not wait for SciPy.
_HOMES = {
    "compound": ["Minimum", "Maximum"],
    "_core.law": ["Lifetime"],
    "lifetimes": [
        "Exponential",
        "Gamma",
        "InverseLomax",
        "Lindley",
        "LogLogistic",
        "Lognormal",
        "Lomax",
        "Pareto",
        "Weibull",
    ],
    "_core.count": ["Count"],
    "counts": [
        "Fixed",
        "Geometric",
        "Logarithmic",
        "Pascal",
        "TruncatedBinomial",
        "TruncatedNegativeBinomial",
        "TruncatedPoisson",
        "Zipf",
    ],
    "fitting": ["fit", "Fit", "rank", "Ranking", "goodness_of_fit", "GoodnessOfFit"],
}
__all__ = [name for names in _HOMES.values() for name in names]
_MODULES = [
    "classroom",
    "cli",
    "compound",
    "counts",
    "data",
    "fitting",
    "hooks",
    "lifetimes",
    "paper",
]

if TYPE_CHECKING:
    from . import classroom, cli, data, hooks, paper  # noqa: F401
    from ._core.count import Count as Count
    from ._core.law import Lifetime as Lifetime
    from .compound import *  # noqa: F403
    from .counts import *  # noqa: F403
    from .fitting import *  # noqa: F403
    from .lifetimes import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        if name in _MODULES:
            return import_module(f".{name}", __name__)
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f".{module}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, *_MODULES, "__version__"]
