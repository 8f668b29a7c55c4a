"""What the hooks of a new law take and return. docs/new-laws.md shows how to use each."""

from ._core.chance import Chance
from ._core.law import Sampler, State
from ._core.moments import Tail
from ._core.parameters import Fraction, Positive

__all__ = ["Chance", "Fraction", "Positive", "Sampler", "State", "Tail"]
