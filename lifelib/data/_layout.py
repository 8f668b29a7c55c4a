"""Where a table's header is, and which column plays which part."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass

from ._cells import FAILED, NO, RUNNING, YES, Cell, DataError, code, is_number
from ._rows import Row

TIME = set(
    [
        "time",
        "times",
        "t",
        "ttf",
        "duration",
        "durations",
        "life",
        "lifetime",
        "lifetimes",
        "age",
        "interval",
        "intervals",
        "runtime",
        "seconds",
        "minutes",
        "hour",
        "hours",
        "hrs",
        "days",
        "weeks",
        "months",
        "years",
        "cycles",
        "distance",
        "km",
        "miles",
        "mileage",
    ]
)
EVENT = {"event", "failed", "status", "failure", "fail", "state", "observed"}
CENSORED = {"censored", "suspended"}
COUNT = {"count", "counts", "quantity", "qty", "frequency", "freq"}
MAYBE_COUNT = {"n", "number", "weight", "weights", "failures", "units"}
LABEL = {"id", "unit", "serial", "index", "row", "no", "nr", "item", "unnamed"}
MISSING = {"na", "n/a", "nan", "null", "none", "inf", "missing", "-", "?"}


def words(name: Cell) -> set[str]:
    """The words of a column's name, without case, accents or units in brackets."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKD", str(name)))
    text = re.sub(r"(?<=.)[(\[].*", "", text)
    return set(re.findall("[a-z]+", text.encode("ascii", "ignore").decode().lower())) - {
        "is",
        "right",
    }


def find_header(head: list[Row]) -> tuple[int | None, int]:
    """The positions of the header, if there is one, and of the first row of data."""
    filled = [[cell for cell in row if cell != ""] for _, row in head]
    numeric = [i for i, row in enumerate(filled) if any(map(is_number, row))]
    if not numeric:
        raise DataError(f"it holds no number, up to row {head[-1][0]}" if head else "it is empty")
    width = Counter(len(filled[i]) for i in numeric).most_common(1)[0][0]
    pure = [i for i in numeric if all(map(is_number, filled[i]))]
    top = range(pure[0] if pure else numeric[-1])
    texts = [i for i in top if i not in numeric and not any(map(_spoilt_number, filled[i]))]
    known = TIME | EVENT | CENSORED | COUNT
    named = [
        i
        for i in texts
        if len(filled[i]) >= min(width, 2)
        and any(set() < words(cell) <= known for cell in filled[i])
    ]
    if named:  # of a run of such rows, the earlier ones are titles
        header = next(i for i in named if i + 1 not in named)
        return header, header + 1
    first = next(i for i in numeric if len(filled[i]) >= width or i in pure)
    start = max((i + 1 for i in texts if i < first), default=0)
    return (start - 1 if start and len(head[start - 1][1]) >= width else None), start


def _spoilt_number(cell: Cell) -> bool:
    return str(cell).casefold() in MISSING or bool(
        re.fullmatch(r"[<>~+-]?\d\S*|#\S+[!?A]|=.*", str(cell))
    )


@dataclass
class Table:
    """The names of the columns, and the first cells of each."""

    names: list[str]
    cells: list[list[Cell]]

    def locate(self, wanted: str) -> list[int]:
        """The column that an option names, by name or by position; no column for 'none'."""
        found = [
            i for i, name in enumerate(self.names) if name.casefold() == wanted.strip().casefold()
        ]
        if not found and wanted.isdecimal() and 1 <= int(wanted) <= len(self.names):
            return [int(wanted) - 1]
        if len(found) == 1 or (not found and wanted == "none"):
            return found
        problem = "several columns are" if found else "no column is"
        raise DataError(f"{problem} named {wanted!r}; give a position, or one of {self.names}")

    def statuses(self, taken: list[int]) -> dict[int, bool]:
        """The columns that say who failed, each with whether a yes means censored."""
        found, unclear = {}, []
        for i in self._others(taken):
            name, codes = words(self.names[i]), {code(cell) for cell in self.cells[i]} - {""}
            lettered = bool(codes) and codes <= FAILED | RUNNING
            coded = lettered or (bool(codes) and (codes <= YES | NO or codes <= {"1", "2"}))
            censoring = any(word.startswith(("cens", "susp")) for word in name)
            if name and name <= CENSORED:
                found[i] = True
            elif (name and name <= EVENT) or (
                coded and name & EVENT and not censoring and not name & {"not", "mode"}
            ):
                found[i] = False
            elif name & (TIME | COUNT | MAYBE_COUNT | LABEL):
                continue
            elif lettered and codes & FAILED and codes & RUNNING:
                found[i] = False
            elif len(self.names) > 1 and (
                censoring or (coded and (len(codes) > 1 or self.names[i].isdecimal()))
            ):
                unclear.append(self.names[i])
        if unclear and not found:
            raise DataError(
                f"column {unclear[0]!r} may say which units failed, but its name does not say how. "
                "Name it with --event (1 is a failure) or --censored (1 is still running), or give "
                "--event none if every unit failed"
            )
        return found

    def counts(self, taken: list[int]) -> list[int]:
        """The column that says how many units a row stands for, if there is one."""
        named = {i: words(self.names[i]) for i in self._others(taken)}
        found = [i for i, name in named.items() if name and name <= COUNT | MAYBE_COUNT | {"of"}]
        found = [i for i in found if named[i] & COUNT or not self._numbering(i)]
        if len(found) > 1 or (found and not named[found[0]] & COUNT):
            raise DataError(
                f"{[self.names[i] for i in found]} may say how many units each row stands for; "
                "name the column with --count, or give --count none"
            )
        return found

    def time(self, taken: list[int]) -> int:
        """The one column that can hold the times."""
        others = self._others(taken)
        numeric = [
            i
            for i in others
            if 2 * sum(map(is_number, self.cells[i])) > sum(cell != "" for cell in self.cells[i])
        ]
        named = [i for i in others if words(self.names[i]) & TIME]
        unlabelled = [
            i for i in numeric if not words(self.names[i]) & LABEL and not self._numbering(i)
        ]
        found = (
            [i for i in named if i in numeric]
            or named
            or unlabelled
            or (others if len(self.names) == 1 else [])
        )
        if len(found) != 1:
            names = [self.names[i] for i in found]
            problem = (
                f"the columns {names} could each be"
                if found
                else f"none of {self.names} is clearly"
            )
            raise DataError(f"{problem} the time; choose one with --time")
        return found[0]

    def _others(self, taken: list[int]) -> list[int]:
        return [i for i in range(len(self.names)) if i not in taken]

    def _numbering(self, i: int) -> bool:
        codes = [code(cell) for cell in self.cells[i]]
        return any(codes == [str(start + row) for row in range(len(codes))] for start in (0, 1))
