"""Which column plays which part. Where that is unclear, name the option that settles it."""

from typing import NamedTuple

from ._cells import FAILED, NO, RUNNING, YES, DataError, code, is_number
from ._names import CENSORED, COUNT, EVENT, LABEL, MAYBE_COUNT, TIME, words
from ._table import Table


class Roles(NamedTuple):
    """Positions of columns. Each of `statuses` comes with whether a yes means censored."""

    time: int
    statuses: dict[int, bool]
    repeats: int | None

    @property
    def used(self) -> dict[int, str]:
        statuses = {
            i: "censored" if reverse else "the event" for i, reverse in self.statuses.items()
        }
        return (
            {self.time: "the time"}
            | statuses
            | ({} if self.repeats is None else {self.repeats: "the count"})
        )


def choose_roles(
    table: Table, time: str | None, event: str | None, censored: str | None, count: str | None
) -> Roles:
    """Follow the options, and work out the rest from the names and the first cells."""
    times, chosen, counts = (_locate(table, option) for option in (time, event or censored, count))
    if len({*times, *chosen, *counts}) < len(times + chosen + counts):
        raise DataError("one column cannot play two parts")

    def unused(*taken: int) -> list[int]:
        return [i for i in range(len(table.names)) if i not in (*times, *counts, *taken)]

    statuses = (
        dict.fromkeys(chosen, bool(censored)) if event or censored else _statuses(table, unused())
    )
    counts = counts if count else _counts(table, unused(*statuses))
    return Roles(
        times[0] if times else _time(table, unused(*statuses)), statuses, next(iter(counts), None)
    )


def _locate(table: Table, wanted: str | None) -> list[int]:
    """The column that an option names, by name or by position; no column for 'none'."""
    if not wanted:
        return []
    found = [
        i for i, name in enumerate(table.names) if name.casefold() == wanted.strip().casefold()
    ]
    if not found and wanted.isdecimal() and 1 <= int(wanted) <= len(table.names):
        return [int(wanted) - 1]
    if len(found) == 1 or (not found and wanted == "none"):
        return found
    problem = "several columns are" if found else "no column is"
    raise DataError(f"{problem} named {wanted!r}; give a position, or one of {table.names}")


def _statuses(table: Table, columns: list[int]) -> dict[int, bool]:
    found, unclear = {}, []
    for i in columns:
        name, codes = words(table.names[i]), set(map(code, table.first_cells(i))) - {""}
        lettered = set() < codes <= FAILED | RUNNING
        coded = lettered or set() < codes <= YES | NO or set() < codes <= {"1", "2"}
        censoring = any(word.startswith(("cens", "susp")) for word in name)
        like_event = coded and name & EVENT and not censoring and not name & {"not", "mode"}
        if set() < name <= CENSORED:
            found[i] = True
        elif set() < name <= EVENT or like_event:
            found[i] = False
        elif name & (TIME | COUNT | MAYBE_COUNT | LABEL) or len(table.names) == 1:
            continue
        elif lettered and codes & FAILED and (codes & RUNNING or not table.has_header):
            found[i] = False
        elif censoring or (coded and (len(codes) > 1 or not table.has_header)):
            unclear.append(table.names[i])
    if unclear and not found:
        raise DataError(
            f"column {unclear[0]!r} may say which units failed, but its name does not say how. "
            "Name it with --event (1 is a failure) or --censored (1 is still running), or give "
            "--event none if every unit failed"
        )
    return found


def _counts(table: Table, columns: list[int]) -> list[int]:
    names = {i: words(table.names[i]) for i in columns}
    found = [i for i in columns if set() < names[i] <= COUNT | MAYBE_COUNT | {"of"}]
    found = [i for i in found if names[i] & COUNT or not _is_numbering(table, i)]
    if len(found) > 1 or (found and not names[found[0]] & COUNT):
        raise DataError(
            f"{[table.names[i] for i in found]} may say how many units each row stands for; "
            "name the column with --count, or give --count none"
        )
    return found


def _time(table: Table, columns: list[int]) -> int:
    def numeric(i: int) -> bool:
        cells = [cell for cell in table.first_cells(i) if cell != ""]
        return 2 * sum(map(is_number, cells)) > len(cells)

    named = [i for i in columns if words(table.names[i]) & TIME]
    unlabelled = [i for i in columns if not words(table.names[i]) & LABEL]
    likely = [i for i in unlabelled if numeric(i) and not _is_numbering(table, i)]
    only = unlabelled if len(columns) == 1 else []
    found = list(filter(numeric, named)) or named or likely or only
    if len(found) != 1:
        names = [table.names[i] for i in found]
        problem = (
            f"the columns {names} could each be" if found else f"none of {table.names} is clearly"
        )
        raise DataError(f"{problem} the time; choose one with --time")
    return found[0]


def _is_numbering(table: Table, i: int) -> bool:
    codes = list(map(code, table.first_cells(i)))
    return any(codes == list(map(str, range(start, start + len(codes)))) for start in (0, 1))
