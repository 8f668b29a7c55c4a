"""What a column is by its name and its values, whatever the other columns are."""

import numpy as np

from . import _names as names
from ._cells import filled_codes
from ._column import Column

NAMED, VAGUE = 2, 1  # how surely a name means the time
LARGEST_CODE = 2  # statuses are coded 0/1, 1/2 or 0/1/2
ROWS_PER_CODE = 3  # a setting or a group recurs about this often, or more; a count varies more
PATTERN_ROWS = 5  # five rows agree by chance 1 time in 32; fewer show no pattern
PLAN_ROWS = 8  # eight outcomes take turns by chance 1 time in 128
TIED_ROWS = 3  # two times may be equal by rounding, but three suggest that a test was stopped
SAME_SIZE = 5  # two ages of one unit seldom differ on average by a larger factor
SMALL_GROUP = 5  # units that fail together are seldom more than this
CROWD = 10  # a group this many times the usual size is of another kind, such as survivors
FIRST_YEAR = 1900  # under the name "year", a larger number is a date and not an age
SYMBOL_LENGTH = 5  # a unit such as kV or N/mm is no longer; more in brackets is a remark


def time_rank(column: Column) -> int:
    """NAMED, VAGUE or 0."""
    name = column.words
    if column.kind == "date" or name & names.OTHER_TIME or is_year(column):
        return 0
    if name & names.TIME:
        return NAMED
    if name & names.MAYBE_TIME or any("time" in word for word in name):
        return VAGUE
    timed = column.kind == "duration" or column.unit in names.UNITS
    return VAGUE if timed and not name & names.HARMLESS else 0


def is_year(column: Column) -> bool:
    return "year" in column.words and column.whole and column.filled.min() >= FIRST_YEAR


def is_label(column: Column) -> bool:
    """A serial number or the like. "Number" alone is one only if no value recurs."""
    if time_rank(column) or speaks_of_counts(column):
        return False
    return bool(column.words & names.LABEL or (column.words & names.NUMBER and column.distinct))


def is_harmless(column: Column) -> bool:
    """A label, or a covariate by its name or by a unit that is not one of time."""
    if column.words & names.OTHER_TIME or is_year(column) or is_label(column):
        return True
    if time_rank(column) or speaks_of_counts(column):
        return False
    symbol = len(column.unit) <= SYMBOL_LENGTH and column.unit[-1:].isalpha()
    return bool(column.words & names.HARMLESS) or (column.kind == "number" and symbol)


def speaks_of_counts(column: Column) -> bool:
    """Whole numbers under a name such as n, "Pump count" or "No. of samples"."""
    name = column.words
    bare = names.words(column.unit) <= names.MAYBE_COUNT | names.COUNT | {"ea"}
    if not (column.whole and bare) or name & names.TIME:
        return False
    if name & names.COUNT or (name & names.NUMBER and name & (names.FAILURE | {"of", "in"})):
        return True
    rising = name <= names.NUMBER and np.all(np.diff(column.values) > 0)
    serial = column.numbering or (rising and column.rows.size >= PATTERN_ROWS)
    return set() < name - names.FILLER <= names.MAYBE_COUNT and not serial


def is_code(column: Column) -> bool:
    """Only 0, 1 and 2: a flag or a code, and hardly a time."""
    return column.whole and column.filled.max() <= LARGEST_CODE


def is_varied(column: Column) -> bool:
    return ROWS_PER_CODE * len(column.levels) > column.rows.size


def is_flag(column: Column) -> bool:
    """Yes and no, 1 and 2, or T and F, perhaps with gaps."""
    codes = filled_codes(column.codes)
    pairs = names.YES | names.NO, {"1", "2"}, {"t", "f"}
    return bool(codes) and any(codes <= pair for pair in pairs)


def is_planned(column: Column) -> bool:
    """Whether its values take turns, or come in equal blocks. Conditions do; outcomes do not."""
    index, kinds = column.index, len(column.levels)  # levels are numbered as they first appear
    if not 2 <= kinds <= index.size / 2 or index.size < PLAN_ROWS or column.missing.any():
        return False
    run = int(np.argmax(index != 0))
    complete = index.size == run * kinds or index.size >= 2 * run * kinds
    return complete and np.array_equal(index, np.arange(index.size) // run % kinds)


def has_crowds(column: Column, statuses: list[Column]) -> bool:
    """As in field data: a few units to a row of one status, and crowds in rows of the other."""
    values, middle = column.values, np.median(column.values)
    if not (statuses and values.size >= PATTERN_ROWS and middle <= SMALL_GROUP):
        return False
    status = statuses[0].index
    crowded = status[values >= CROWD * max(1, middle)]
    return crowded.size > 0 and np.ptp(crowded) == 0 and crowded[0] != status[values.argmin()]


def comparable(one: Column, other: Column) -> bool:
    """Whether two columns could be on one scale."""
    differ = one.units and other.units and not one.units & other.units
    return one.measured and one.kind == other.kind and not differ


def alike(one: Column, other: Column, factor: float = SAME_SIZE) -> bool:
    """Whether two columns' numbers are of one size, to within a factor."""
    small, large = sorted([one.filled.mean(), other.filled.mean()])
    return comparable(one, other) and bool(large < factor * small)


def precedes(low: Column, high: Column) -> bool:
    """Whether `low` never exceeds `high`, though their ranges meet. Chance seldom does that."""
    if not comparable(low, high) or np.any(low.values > high.values):
        return False
    if not np.any(low.values < high.values):  # equal wherever both are filled
        return bool(np.any(low.values == high.values) and np.any(low.missing ^ high.missing))
    return bool(low.filled.max() >= high.filled.min())


def is_short_list(column: Column) -> bool:
    """Whether it ends before the table does."""
    return bool(column.missing[-1] and np.all(column.missing[column.missing.argmax() :]))
