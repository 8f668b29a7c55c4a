"""Whether each ID in a personal assignment is the submitter's own. In doubt, the marks are held."""

from collections.abc import Iterator

from lifelib.classroom._own import normal_id

from . import _people
from ._claims import BLANK, NOT_THEIRS, OTHER_KEY, THEIRS, UNREADABLE
from ._gradebook import Row
from ._names import could_be
from ._people import Person

FLAG = "own_id: "  # how these flags start


def check(rows: list[Row], people: list[Person] | None) -> Iterator[str]:
    """Flag and hold the rows, those of earlier runs too. Yields what the instructor must know."""
    named = [row for row in rows if row.claim.id]
    if people is not None:
        for row in named:
            row.claim = row.claim._replace(owner=_owner(row, people) or row.claim.owner)
    for row in rows:
        own = normal_id(row.claim.id)
        _flag(row, [each for each in named if each is not row and normal_id(each.claim.id) == own])
    unchecked = [row.name for row in named if not row.claim.owner and not _is_settled(row)]
    if unchecked and people is None:
        yield "With no roster, it was not checked that each ID is the submitter's own."
    elif unchecked:
        yield f"The roster does not tell whether these gave their own IDs: {', '.join(unchecked)}."
    if any(row.is_held for row in rows):
        yield (
            "Marks are held back where an ID or key is in doubt. To settle it, type the ID to mark "
            "with into the gradebook's column use_id, or the key into use_key, and grade again."
        )


def _owner(row: Row, people: list[Person]) -> str:
    """What the roster says of the row's ID, if anything. A group may use any member's."""
    found, is_sure = _people.find(row, people)
    ids = [text for person in found for text in person.ids.values() if text]
    if not is_sure or set(ids) <= {person.participant for person in found}:  # in blind marking
        return ""
    ids += [text.partition("@")[0] for text in ids]
    return THEIRS if _plain(row.claim.id) in map(_plain, ids) else NOT_THEIRS


def _plain(text: str) -> str:
    """Brightspace puts a # before an ID, and a spreadsheet drops its first zeros."""
    return normal_id(text).removeprefix("#").lstrip("0")


def _is_settled(row: Row) -> bool:
    return bool(row.claim.id) and could_be(row.claim.id, row.cells.get("use_id", ""))


def _flag(row: Row, sharers: list[Row]) -> None:
    claim, doubts, remarks = row.claim, list[str](), list[str]()
    faults = {
        BLANK: "the ID is blank, so nothing was run",
        UNREADABLE: "the ID is neither in quotes nor a whole number, so nothing was run",
        OTHER_KEY: f"the notebook has another course key, {claim.key!r}",
    }
    if claim.fault in faults:
        doubts.append(faults[claim.fault])
    if claim.owner == NOT_THEIRS and not _is_settled(row):
        doubts.append(f"{claim.id!r} is not theirs by the roster")
    if sharers and not _is_settled(row):
        shared = f"{claim.id!r} is also used by {' and '.join(each.name for each in sharers)}"
        if claim.owner == THEIRS:
            remarks.append(f"{shared}, but is theirs by the roster")
        else:
            doubts.append(shared)
    row.is_held = bool(doubts)
    if doubts and claim.id:
        earned = sum(float(mark) for mark in row.automatic.values() if mark)
        remarks.append(f"held back, but the work would earn {earned:g} before marking by hand")
    others = [flag for flag in row.cells.get("flags", "").split("; ") if not flag.startswith(FLAG)]
    ours = [FLAG + flag.replace(";", ",") for flag in doubts + remarks]
    row.cells["flags"] = "; ".join(filter(None, ours + others))
