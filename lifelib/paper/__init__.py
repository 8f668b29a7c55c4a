"""What a notebook imports to test a paper's claims, record them and show the evidence."""

from ._claims import Claim, Fault, Paper, verdicts
from ._comparisons import (
    LEVEL,
    Z_MAX,
    Outcome,
    close,
    follows,
    holds,
    not_rejected,
    standard_errors,
    to_digits,
    together,
    within_errors,
)
from ._display import panels, picture, plain, say, table
from ._formulas import numeric, same_formula

__all__ = [
    "LEVEL",
    "Z_MAX",
    "Claim",
    "Fault",
    "Outcome",
    "Paper",
    "close",
    "follows",
    "holds",
    "not_rejected",
    "numeric",
    "panels",
    "picture",
    "plain",
    "same_formula",
    "say",
    "standard_errors",
    "table",
    "to_digits",
    "together",
    "verdicts",
    "within_errors",
]
