"""What a notebook imports to test a paper's claims, record them and show the evidence."""

from ._checker.equations import Form
from ._checker.formulas import numeric, same_formula
from ._checker.outcome import Outcome, together
from ._claims import Claim, Fault, verdicts
from ._comparisons import (
    LEVEL,
    Z_MAX,
    close,
    follows,
    has_moment,
    holds,
    not_rejected,
    share,
    standard_errors,
    to_digits,
    within_errors,
)
from ._display import panels, picture, plain, say, solution, table
from ._paper import Paper

__all__ = [
    "LEVEL",
    "Z_MAX",
    "Claim",
    "Fault",
    "Form",
    "Outcome",
    "Paper",
    "close",
    "follows",
    "has_moment",
    "holds",
    "not_rejected",
    "numeric",
    "panels",
    "picture",
    "plain",
    "same_formula",
    "say",
    "share",
    "solution",
    "standard_errors",
    "table",
    "to_digits",
    "together",
    "verdicts",
    "within_errors",
]
