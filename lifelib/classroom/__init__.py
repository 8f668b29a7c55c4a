"""What a handout imports. Each check raises AssertionError with a hint, or returns quietly.

`lifelib.classroom.derivations` checks a typed derivation, and `lifelib.classroom.problems` holds
the problems of the two assignments for credit. They stand apart because they load SymPy.
"""

from ._checks import check_close, check_draws, check_independent, check_share, check_that
from ._own import personal_number

__all__ = [
    "check_close",
    "check_draws",
    "check_independent",
    "check_share",
    "check_that",
    "personal_number",
]
