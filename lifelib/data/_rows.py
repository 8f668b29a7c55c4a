"""From a file, however it was saved, to numbered rows of cells."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from charset_normalizer import from_bytes

from ._cells import Cell, DataError, is_number

MAX_BYTES, MAX_UNITS = 200_000_000, 5_000_000
HEAD = 200  # the layout is worked out from this many rows
SEPARATORS = {"tab": "\t", ";": ";", "|": "|", ",": ",", "space": " ", "none": ""}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
Row = tuple[int, list[Cell]]


class Source(NamedTuple):
    """The rows that are not blank, each with its number in the file, and how they were read."""

    rows: Iterator[Row]
    separator: str | None  # None for a workbook
    description: str
    at_least: int = 0  # so many rows hold a digit; counted only near the limit


def too_many() -> DataError:
    return DataError(f"it holds more than {MAX_UNITS:,} observations; fit a random sample of them")


def open_rows(
    path: Path, encoding: str | None, separator: str | None, decimal: str | None, sheet: str | None
) -> Source:
    """Tell a workbook from text by its content, not its name."""
    too_big = DataError(f"it is larger than {MAX_BYTES // 10**6} MB; save only the columns needed")
    if path.stat().st_size > MAX_BYTES:
        raise too_big
    with path.open("rb") as file:
        content = file.read(MAX_BYTES + 1)  # a pipe has no size
    if len(content) > MAX_BYTES:
        raise too_big
    if content.startswith(b"PK\x03\x04"):
        return _workbook(content, sheet)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise DataError("it is an old-style or encrypted workbook; save it as .xlsx or CSV")
    text, encoding = decode(content, encoding)
    text = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
    at_least = 0
    if text.count("\n") >= MAX_UNITS:
        at_least = re.subn(r"\d[^\n]*", "", text, count=MAX_UNITS + HEAD + 1)[1]
    if declared := re.match(r"sep=(.)\n", text):  # Excel's own hint
        text, separator = text[declared.end() - 1 :], separator or declared[1]
    if separator is None:
        lines = [line[0][:10_000] for line in islice(re.finditer(r"[^\n]*\w[^\n]*", text), HEAD)]
        separator = _guess_separator(lines, decimal)
    elif len(separator := SEPARATORS.get(separator, separator)) > 1:
        raise DataError(f"--separator must be one character, tab, space or none, got {separator!r}")
    name = next((name for name, mark in SEPARATORS.items() if mark == separator), separator)
    layout = f"separator {name!r}" if separator else "one column"
    return Source(
        _split(io.StringIO(text), separator), separator, f"{encoding} text, {layout}", at_least
    )


def decode(content: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    encoding = encoding or next(
        (name for mark, name in _MARKS.items() if content.startswith(mark)), None
    )
    if encoding is None and 5 * content[:200].count(0) > len(
        content[:200]
    ):  # UTF-16 without its mark
        encoding = (
            "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
        )
    try:
        return content.decode(encoding or "utf-8"), encoding or "utf-8"
    except LookupError:
        raise DataError(f"--encoding {encoding!r} is not a known encoding") from None
    except UnicodeError as error:
        unusual = re.finditer(rb"[^\r\n\x80-\xff]{0,80}[\x80-\xff][^\r\n]*", content[:20_000])
        guesses = [] if encoding else list(from_bytes(b"\n".join(line[0] for line in unusual)))
        # Digits are the same in every code page, so a wrong guess can only garble a name.
        names = [name for guess in guesses for name in guess.could_be_from_charset]
        names = [name for name in names if re.match("cp(125|9[345])", name)]
        for name in (
            [] if encoding else ["cp1252"] * ("cp1252" in names) + names + ["cp1252", "latin-1"]
        ):
            try:
                return content.decode(name), name
            except UnicodeError:
                continue
        raise DataError(f"it is not {encoding} text ({error}); name its --encoding") from None


def _split(lines: Iterable[str], separator: str) -> Iterator[Row]:
    if separator == " ":
        lines = (" ".join(line.split()) for line in lines)
    reader = csv.reader(lines, delimiter=separator or "\x1f", skipinitialspace=True, strict=True)
    limit, number = csv.field_size_limit(), 0
    try:
        for cells in reader:
            stripped: list[Cell] = [cell.strip() for cell in cells]
            if any(stripped):
                yield number + 1, stripped
            number = reader.line_num
    except csv.Error as error:
        cause = "a quotation mark is unmatched" if str(limit) in str(error) else error
        raise DataError(f"row {number + 1} cannot be split into cells: {cause}") from None


def _guess_separator(lines: list[str], decimal: str | None) -> str:
    """The separator that gives steady rows with numbers in them, under a header that fits."""
    steady, headed = [], []
    for separator in SEPARATORS.values():
        rows = [_cells_of(line, separator) for line in lines]
        body = [row for row in rows if any(map(is_number, row))]
        width = Counter(map(len, body)).most_common(1)[0][0] if body else 0
        rest = rows[rows.index(body[0]) :] if body else []
        if body and 2 * len(body) >= len(rest) and (width > 1 or not separator):
            steady.append(separator)
            first = next(i for i, row in enumerate(rows) if len(row) == width and row in body)
            if separator and first and len(rows[first - 1]) >= width:
                headed.append(separator)
    choice = (headed or steady or [""])[0]
    if "" not in steady or choice not in (",", " ") or (choice == "," and headed):
        return choice
    # Each line reads as one number, such as 12,5, and also as two.
    body = [_cells_of(line, choice) for line in lines if is_number(line.strip())]
    flags = all(row[1:] in (["0"], ["1"], ["2"]) for row in body)
    numbered = all(row[0] == str(i) for i, row in enumerate(body, 1))
    if headed or (len(body) == len(lines) and (flags or numbered) and decimal != ","):
        raise DataError(
            f"{choice.join(map(str, body[0]))!r} may be one number or two columns; say which with "
            f"--separator none or --separator {'space' if choice == ' ' else choice}"
        )
    return ""


def _cells_of(line: str, separator: str) -> list[Cell]:
    try:
        return next(_split([line], separator), (0, []))[1]
    except DataError:
        return [line]


def _workbook(content: bytes, sheet: str | None) -> Source:
    import openpyxl

    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
            > 5 * MAX_BYTES
        ):
            raise DataError("the workbook unpacks to more than 1 GB; save the data as CSV")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which we do not read
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=cached)
                for cached in (True, False)
            )
    except DataError:
        raise
    except Exception as error:  # openpyxl raises many kinds
        raise DataError(f"it is not a readable .xlsx workbook ({error!r})") from None

    def rows(name: str) -> Iterator[Row]:
        for book in (values, formulas):
            book[name].reset_dimensions()
        both = zip(values[name].values, formulas[name].values, strict=True)
        for number, pairs in enumerate(both, 1):
            # A formula that was never calculated has no value: show it, so that it is not skipped.
            raw = [typed if value is None else value for value, typed in zip(*pairs, strict=True)]
            cells: list[Cell] = [
                float(v) if type(v) in (int, float) else "" if v is None else str(v).strip()
                for v in raw
            ]
            if any(cell != "" for cell in cells):
                yield number, cells

    names = [page.title for page in values.worksheets]
    if sheet is None:
        filled = [
            name
            for name in names
            if any(is_number(cell) for _, row in islice(rows(name), HEAD) for cell in row)
        ]
        if len(filled) > 1:
            raise DataError(f"the sheets {filled} all hold numbers; choose one with --sheet")
        sheet = (filled or names)[0]
    elif sheet not in names:
        raise DataError(f"it has no sheet {sheet!r}; the sheets are {names}")
    return Source(rows(sheet), None, f"workbook, sheet {sheet!r}")
