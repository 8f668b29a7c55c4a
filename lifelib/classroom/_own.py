"""Numbers that belong to one student. They come from a hash, which no release or machine moves."""

import hashlib
import json
import unicodedata

import numpy as np

from .._core.arrays import Array
from .._core.errors import briefly


def normal_id(student: str | int) -> str:
    """A student's ID without what does not count: its case, and any spaces around it."""
    return unicodedata.normalize("NFKC", str(student)).strip().casefold()


class Lots:
    """The lots that are drawn for one student, in one assignment of one course."""

    def __init__(self, student: str | int, assignment: str, course_key: str) -> None:
        if not isinstance(student, str | int) or not normal_id(student):
            advice = 'Type your student ID between the quotes of student = "", and run that cell.'
            raise briefly(ValueError(advice))
        self.student = normal_id(student)
        self._owner = [self.student, assignment, course_key]

    def uniform(self, purpose: str, size: int) -> Array:
        """Independent uniform numbers in (0, 1). Each purpose has numbers of its own."""
        message = json.dumps([*self._owner, purpose]).encode("ascii")
        four_bytes_each = hashlib.shake_256(message).digest(4 * size)
        return (np.frombuffer(four_bytes_each, dtype=">u4") + 0.5) / 2**32

    def whole(self, purpose: str, low: int, high: int) -> int:
        """A whole number from `low` to `high`, each as likely as the others."""
        return low + int(self.uniform(purpose, 1)[0] * (high - low + 1))


def personal_number(
    student: str | int, assignment: str, course_key: str, low: int, high: int, name: str = ""
) -> int:
    """This student's whole number from `low` to `high`, the same in the handout and the grader.

    For several numbers in one assignment, give each a `name`. For tenths, divide by 10.

    Examples
    --------
    >>> personal_number(" AB123", "week3", "autumn", 20, 90) == personal_number(
    ...     "ab123", "week3", "autumn", 20, 90
    ... )
    True
    """
    if not (isinstance(low, int) and isinstance(high, int) and low <= high):
        raise ValueError(f"low and high must be whole numbers in that order, not {low} and {high}")
    return Lots(student, assignment, course_key).whole(f"number {name}", low, high)
