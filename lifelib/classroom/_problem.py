"""What the two problems share: the statement, and the checks of steps, numbers and functions."""

import re
from typing import Any

import numpy as np
from IPython.display import Markdown, display

from .._core.arrays import Array
from .._core.errors import briefly
from ..paper import plain
from ..paper._checker.notation import CORRECTED, parse
from ..paper._checker.typeset import Typesetter
from ._checks import check_that, numbers
from ._own import Lots
from ._systems import SYSTEMS, System
from .derivations import check_derivation

_TEX = {"P": "P(M = #1)", "dG": "G'"}
# What the handouts write in their text, and the same in the checker's notation.
_SPELLINGS = {
    r"\bG['′]\(": "dG(",
    r"\bP\( *M *= *": "P(",
    r"\bP\( *T *> *": "S_T(",
    r"\bP\( *T *(<=|≤) *": "F_T(",
    r"\bE[\[(] *s *\^ *N *[\])]": "G(s)",
    r"\b([SFfh](_T)?\( *x *), *b *\)": r"\1)",
}
_FUNCTION_RTOL, _NUMBER_RTOL = 1e-4, 0.001  # as the handouts state them


class Problem:
    _scale: str  # a component's scale as it is written: a number, or the letter b

    def __init__(self, student: str | int, assignment: str, course_key: str) -> None:
        self._lots = Lots(student, assignment, course_key)
        self._system: System = SYSTEMS[self._lots.whole("system", 0, len(SYSTEMS) - 1)]

    def _repr_markdown_(self) -> str:
        system = self._system
        formulas = f"P(m) = {system.P}", f"S(x) = {system.S(self._scale)}"
        P, S = (Typesetter(_TEX, CORRECTED, {"P", "S"}).block(parse(text)) for text in formulas)
        arranged = (
            "**in series**: the system fails when the first of them fails"
            if system.in_series
            else "**in parallel**: the system fails when the last of them fails"
        )
        return "\n\n".join(
            [
                f"**The problem for {plain(self._lots.student)}.** The system has "
                f"$N = {system.sure} + M$ components, where for $m = 0, 1, 2, \\dots$",
                f"$${P}$$",
                "Each component survives past the age $x$ with probability",
                f"$${S}$$",
                f"The components are {arranged}. {self._data_in_words()}",
                f"As you would type them: `{formulas[0]}` and `{formulas[1]}`.",
            ]
        )

    def __repr__(self) -> str:
        return f"<the problem for {self._lots.student!r}>"

    def _data_in_words(self) -> str:
        return ""

    def _check_steps(self, steps: str, wanted: str, scale: float, **ranges: Any) -> None:
        """Formulas are tested at the ages within which most systems fail."""
        ages = tuple(rounded(scale * self._system.quantile([0.05, 0.95]), 2).tolist())
        ranges |= {"x": ages, "s": (0.1, 0.9), "z": (0.1, 0.9), "m": (0, 4)}
        if isinstance(steps, str):
            for spelling, meant in _SPELLINGS.items():
                steps = re.sub(spelling, meant, steps)
        check_derivation(steps, wanted, self._system.given(self._scale), ranges, _TEX)

    def _ages(self, points: int) -> Array:
        """Ages at which to try a function, for a scale of 1."""
        return self._system.quantile(np.linspace(0.02, 0.98, points))


def rounded(values: Array, digits: int) -> Array:
    """To so many significant digits, which leaves nothing of a processor's rounding."""
    return np.reshape([float(f"{value:.{digits}g}") for value in values.flat], values.shape)


def require(name: str, answer: Any) -> None:
    if answer is None:
        raise briefly(NotImplementedError(f"Put your answer in {name}."))


def check_number(
    name: str, found: Any, right: list[float], hint: str, rtol: float = _NUMBER_RTOL
) -> None:
    """The number is one of the right ones. The message does not give them away."""
    require(name, found)
    value = numbers(found, ())
    is_right = np.isclose(value, right, rtol=rtol, atol=0).any()
    check_that(is_right, f"{name} is not {value:.6g}. {hint}")
    display(Markdown(f"`{name}` = {value:.6g} is right."))  # the instructor's page quotes it too


def check_curve(call: str, found: Any, at: Array, truth: Array, hint: str = "") -> None:
    """A function is right at every point. The message quotes the first point where it is not."""
    values = numbers(found, at.shape)
    right = np.isclose(values, truth, rtol=_FUNCTION_RTOL, atol=0)
    first = np.argmin(right)
    said = (
        f"{call.format(at[first])} gives {values[first]:.6g}, and should give {truth[first]:.6g}."
    )
    check_that(right.all(), f"{said} {hint}".strip())
