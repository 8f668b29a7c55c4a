"""The parts that columns can play, and which column has each so far."""

from ._cells import DataError, is_value
from ._column import Column
from ._options import Options, Reading
from ._table import Table

# Each part is also an option. The account calls it by these words.
PARTS = {
    "time": "the time",
    "lower": "the lower bound",
    "upper": "the upper bound",
    "start": "the start",
    "end": "the end",
    "until": "the time last seen",
    "entry": "the age at entry",
    "event": "the event",
    "censored": "censored",
    "count": "the count",
    "failures": "the failures",
    "suspensions": "the suspensions",
    "at_risk": "the number at risk",
}


class Roles:
    """Starts from the options. The `free` columns have no part yet."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        self.parts: dict[str, Column] = {}
        self.statuses: dict[Column, str] = {}  # "event" or "censored"; there may be several
        self.assumed: list[str] = []
        self.told = {part for part in PARTS if getattr(options, part)}
        self.settled = set(self.told)  # taken, or ruled out with "none"
        is_a_name = any(column.name.casefold() == "all" for column in table.columns)
        self.ignores_rest = "all" in options.ignore and not is_a_name
        ignored = [table.locate(name) for name in options.ignore if name != "all" or is_a_name]
        self.free = [c for c in table.columns if c not in ignored and c.kind != "empty"]
        for part in PARTS:
            if column := self._named_for(part):
                # A date of failure can be both the end and the status.
                if column in ignored or (column in self.used and column.kind != "date"):
                    raise DataError(f"column {column!r} cannot play two parts")
                self.take(**{part: column})
        # Options that name the time and the status end the questions. Open bounds are both.
        open_bounds = self.has("upper") and self.parts["upper"].missing.any()
        status = self.told & {"event", "censored", "suspensions", "at_risk"} or open_bounds
        self.named = bool(self.told & {"time", "lower", "start"} and status)
        if self.named and self.ignores_rest:
            self.free = []

    def _named_for(self, part: str) -> Column | None:
        wanted = getattr(self.options, part)
        if not wanted or (part == "until" and is_value(wanted)):
            return None
        return self.table.locate("1" if (part, wanted) == ("time", "all") else wanted)

    def take(self, **columns: Column) -> None:
        for part, column in columns.items():
            if part in ("event", "censored"):
                self.statuses[column] = part
            else:
                self.parts[part] = column
            self.settled.add(part)
        self.free = [column for column in self.free if column not in columns.values()]

    def open(self, *parts: str) -> bool:
        """Whether all of these parts are still to be settled."""
        return self.settled.isdisjoint(parts)

    def has(self, *parts: str) -> bool:
        """Whether a column plays any of these parts."""
        return any(part in self.parts for part in parts)

    @property
    def needs_status(self) -> bool:
        """Whether it is still to be settled how failures are told from survivors."""
        return self.open("event", "censored", "failures", "suspensions")

    @property
    def used(self) -> list[Column]:
        return [*self.parts.values(), *self.statuses]

    @property
    def measures(self) -> list[Column]:
        """The free columns of numbers or durations."""
        return [column for column in self.free if column.measured]

    @property
    def clock(self) -> Column:
        """The column that stands for the time when other columns are judged."""
        order = "time", "upper", "end", "start", "failures", "suspensions"
        return next(self.parts[part] for part in order if part in self.parts)

    @property
    def shows_survivors(self) -> bool:
        """Whether the time itself tells which units are running, by a mark or an open end."""
        open_ended = self.has("upper", "end", "until") and self.clock.missing.any()
        return bool(open_ended or any(marked.any() for marked in self.clock.marks))


def ignoring(column: Column) -> Reading:
    return Reading(f"{column!r} has no bearing on the lives", ignore=column.option)
