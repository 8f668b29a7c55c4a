"""What one cell can hold: a number in either convention, a duration, a date, or nothing."""

import re
import unicodedata
from datetime import datetime, timedelta
from functools import lru_cache
from math import nan


class DataError(ValueError):
    """A file that cannot be read without guessing. The message says where, and what to do."""


POINT = "·"  # marks the decimals of a workbook's numbers, which belong to both conventions
GAPS = " '’\u00a0\u202f\u2009"
ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


def _number(point: str, other: str) -> str:
    whole = rf"[1-9]\d{{0,2}}(?:[{other}{GAPS}]\d{{3}})+|\d+"
    return rf"[-+−]?(?:(?:{whole})(?:[{point}{POINT}]\d*)?|[{point}]\d+)(?:[eE][-+]?\d+)?"


def _marked(value: str) -> re.Pattern[str]:
    return re.compile(rf"(?:[<>]=?|[≤≥]) ?(?:{value})|(?:{value})(?: ?\+)?", re.A)


_ELAPSED = r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?"
_CLOCK = r"(\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?) ?([ap]m)? ?(?:z|utc|gmt|([-+]\d\d):?(\d\d)?)?"
_DAY = r"\d{1,4}(?:[-/]|\. ?)\d\d?(?:[-/]|\. ?)\d{1,4}|\d\d?[-/. ]+[a-z]{3,9}[-/., ]+\d{2,4}"
_DAY += r"|[a-z]{3,9}\.? \d\d?,? \d{4}"

NUMBER = {".": _marked(_number(".", ",")), ",": _marked(_number(",", "."))}
DURATION = _marked(_ELAPSED)
DATE = re.compile(rf"({_DAY})(?:(?:T|,? )({_CLOCK}))?", re.A | re.I)
MISSING = re.compile(r"|#?n[/.]?a\.?|<na>|na[nt]|null|none|missing|\+?inf(inity)?|[-–—?*.∞]+", re.I)


def is_measure(cell: str) -> bool:
    """A number or a duration, perhaps marked as censored."""
    return any(form.fullmatch(cell) for form in (*NUMBER.values(), DURATION))


def is_value(cell: str) -> bool:
    return is_measure(cell) or bool(DATE.fullmatch(cell))


def code(cell: str) -> str:
    """A status in a standard spelling: 1.0 is "1", ",00" is "0", and an empty cell is "blank"."""
    text = unicodedata.normalize("NFKC", cell).casefold().replace("−", "-").replace(POINT, ".")
    if re.fullmatch(r"-?(\d+[.,]0*|[.,]0+|\d([.,]\d*)?e\+?0+)", text):
        return f"{float(text.replace(',', '.')):.15g}"
    return " ".join(text.split()) or "blank"


def filled_codes(codes: list[str]) -> set[str]:
    return {code for code in codes if code != "blank" and not MISSING.fullmatch(code)}


def as_dates(cells: list[str], called_dates: bool) -> list[str]:
    """Write 20240131, or under a date's name Excel's 45322, as a date if all cells are like it."""
    filled = (cell for cell in cells if not MISSING.fullmatch(cell))
    if all(re.fullmatch(r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])", c) for c in filled):
        return [re.sub(r"^(\d{4})(\d\d)", r"\1-\2-", cell) for cell in cells]
    serial = re.compile(rf"[2-6]\d{{4}}(?:[.{POINT}]\d+)?")  # the years 1954 to 2091
    if called_dates and all(serial.fullmatch(c) or MISSING.fullmatch(c) for c in cells):
        return [serial.sub(lambda found: _from_serial(found[0]), cell) for cell in cells]
    return cells


def _from_serial(days: str) -> str:
    date = datetime(1899, 12, 30) + timedelta(days=float(days.replace(POINT, ".")))
    return date.isoformat(" ", "seconds")


def hours(cell: str) -> float:
    """The length of h:mm, h:mm:ss or "2 days h:mm:ss"."""
    found = re.search(_ELAPSED, cell)
    if not found:
        return nan
    days, whole, minutes, seconds = (float(part.replace(",", ".")) for part in found.groups("0"))
    return (((24 * days + whole) * 60 + minutes) * 60 + seconds) / 3600


def moment(cell: str, order: str) -> float:
    """A date in seconds since 1970, or NaN. `order` settles a date that leaves it open."""
    found = DATE.fullmatch(cell)
    return _midnight(found[1], order) + _since_midnight(found[2]) if found else nan


@lru_cache(maxsize=100_000)  # holds every day of two centuries
def _midnight(day: str, order: str) -> float:
    parts = re.findall(r"\w+", day)
    if len(parts[0]) == 4 and parts[0].isdigit():
        order = "ymd"
    elif not day[0].isdigit() or parts[1].isalpha():
        order = "dmy" if day[0].isdigit() else "mdy"
    given = dict(zip(order, parts, strict=True))
    form = f"%d {'%b' if given['m'].isalpha() else '%m'} {'%Y' if len(given['y']) > 2 else '%y'}"
    try:
        date = datetime.strptime(f"{given['d']} {given['m'][:3]} {given['y']}", form)
    except ValueError:
        return nan
    return (date - datetime(1970, 1, 1)).total_seconds()


@lru_cache(maxsize=100_000)  # holds every second of a day
def _since_midnight(clock: str | None) -> float:
    found = re.fullmatch(_CLOCK, (clock or "").lower())
    if not found:
        return 0
    time, half, zone, zone_minutes = found.groups("")
    value = hours(time) % 12 + 12 * (half == "pm") if half else hours(time)
    shift = int(zone) * 3600 + int(zone[0] + (zone_minutes or "0")) * 60 if zone else 0
    return round(3600 * value, 6) - shift
