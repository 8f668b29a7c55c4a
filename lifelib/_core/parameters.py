"""Parameters that know their ranges. A law declares `shape: Positive`, and is checked."""

import math
from dataclasses import dataclass
from functools import cache
from numbers import Real
from typing import Annotated, Any, get_type_hints

import numpy as np


@dataclass(frozen=True)
class Range:
    """An interval, open at each end unless `closed` holds that end."""

    low: float
    high: float = math.inf
    closed: tuple[float, ...] = ()
    whole: bool = False

    def __str__(self) -> str:
        left = "[" if self.low in self.closed else "("
        right = "]" if self.high in self.closed else ")"
        kind = "a whole number" if self.whole else "a number"
        return f"{kind} in {left}{self.low:.16g}, {self.high:.16g}{right}"

    def check(self, name: str, value: Any) -> float:
        """Return the value as a plain float or int, or raise ValueError."""
        if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
            value = str(value) if value.dtype.kind in "mM" else value.item()  # not its ticks
        if isinstance(value, list | tuple | np.ndarray):
            raise ValueError(f"{name} must be a scalar, {self}, got the array {value!r}")
        number: Any = value if isinstance(value, Real) and type(value) is not bool else math.nan
        inside = self.low < number < self.high or number in self.closed
        if not inside or (self.whole and number != int(number)):
            raise ValueError(f"{name} must be {self}, got {value!r}")
        return int(number) if self.whole else float(number)


Positive = Annotated[float, Range(0)]
NonNegative = Annotated[float, Range(0, closed=(0,))]
Fraction = Annotated[float, Range(0, 1)]
FractionOrOne = Annotated[float, Range(0, 1, closed=(1,))]
Whole = Annotated[int, Range(1, closed=(1,), whole=True)]


@cache
def ranges(law: type) -> dict[str, Range]:
    """The parameters of a class of laws, in order, each with its range."""
    hints = get_type_hints(law, include_extras=True).items()
    return {name: hint.__metadata__[0] for name, hint in hints if hasattr(hint, "__metadata__")}


class Checked:
    """Base of the frozen dataclasses whose fields are annotated with a Range."""

    def __post_init__(self) -> None:
        law: type = type(self)
        for name, allowed in ranges(law).items():
            value = getattr(self, name)
            if type(value) is float and allowed.low < value < allowed.high and not allowed.whole:
                continue  # a fit builds laws by the thousand
            object.__setattr__(self, name, allowed.check(f"{law.__name__}: {name}", value))
