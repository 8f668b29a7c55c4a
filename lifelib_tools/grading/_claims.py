"""Whose problem a notebook claims to solve: the ID and the course key that are written in it."""

from typing import NamedTuple

from lifelib.classroom._own import normal_id

from ._code import assigned
from ._names import could_be
from ._submissions import Submission

BLANK, UNREADABLE, OTHER_KEY = "blank", "unreadable", "key"
THEIRS, NOT_THEIRS = "yes", "no"


class Claim(NamedTuple):
    """The ID and key with which a notebook is marked. With no `id`, there is no problem to mark."""

    id: str = ""
    key: str = ""
    fault: str = ""  # BLANK, UNREADABLE or OTHER_KEY
    owner: str = ""  # THEIRS or NOT_THEIRS, once a roster has said


def read(submission: Submission) -> Claim:
    """The ID is the last one typed above the problem's cell, or else the first below it."""
    cells = [cell for cell in submission.cells or [] if cell.is_code]
    keyed = [cell for cell in cells if cell.id == submission.assignment.key_cell]
    keyed += [cell for cell in cells if assigned("course_key", cell.source)]
    place = cells.index(keyed[0]) + 1 if keyed else 0
    keys = assigned("course_key", keyed[0].source) if keyed else []
    key = (keys[-1] or "") if keys else ""
    above, below = ("\n".join(c.source for c in part) for part in (cells[:place], cells[place:]))
    for text in [*reversed(assigned("student", above)), *assigned("student", below)]:
        if text is None:
            return Claim("", key, UNREADABLE)
        if normal_id(text):
            return Claim(text.strip(), key)
    return Claim("", key, BLANK if submission.cells else "")


def settled(found: Claim, course_key: str, typed: dict[str, str], before: Claim) -> Claim:
    """The claim to mark, given the instructor's key and what they typed into this student's row.

    A notebook with another key is run with that one, to show what it would earn.
    """
    use_id, use_key = typed.get("use_id"), typed.get("use_key")
    if use_id:
        found = Claim(_as_meant(use_id, found.id, before.id), found.key)
    key = _as_meant(use_key, found.key, before.key) if use_key else course_key
    if found.key not in ("", key):
        found = found._replace(fault=found.fault or OTHER_KEY)
    owner = before.owner if normal_id(before.id) == normal_id(found.id) else ""
    return found._replace(key=found.key or key, owner=owner)


def _as_meant(typed: str, *known: str) -> str:
    """A spreadsheet may have made 7 of 007."""
    return next((text for text in known if text and could_be(text, typed)), typed)
