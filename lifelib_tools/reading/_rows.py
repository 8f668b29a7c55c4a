"""From a file, however it was saved, to numbered rows of cells."""

import csv
import io
import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ._cells import DataError, is_measure, is_value
from ._options import Doubt, Options, Reading

MAX_BYTES, MAX_UNITS = 200_000_000, 5_000_000
HEAD = 200  # the separator and the header are looked for in this many rows
_SAMPLE = 20_000  # so much text is ample to tell an encoding, or the separator of a line
SEPARATORS = {"tab": "\t", ";": ";", "|": "|", ",": ",", "space": " ", "none": ""}
Row = tuple[int, list[str]]


class Source(NamedTuple):
    """`rows()` gives the rows that are not blank, each with its number in the file."""

    rows: Callable[[], Iterator[Row]]
    separator: str | None  # None for a workbook
    description: str
    assumptions: tuple[str, ...] = ()
    row_names: bool = False  # each line starts with a quoted cell and goes on unquoted, as R's do


class Misquoted(list[str]):
    """A row whose quotation marks do not enclose whole cells. A title may have such marks."""


def too_many() -> DataError:
    return DataError(f"it holds more than {MAX_UNITS:,} observations; fit a random sample of them")


def trimmed(row: list[str]) -> list[str]:
    end = len(row)
    while end and row[end - 1] == "":
        end -= 1
    return row[:end]


def load(path: Path) -> bytes:
    with path.open("rb") as file:
        content = file.read(MAX_BYTES + 1)  # a pipe has no size to ask for
    if len(content) > MAX_BYTES:
        raise DataError(f"it is larger than {MAX_BYTES // 10**6} MB; save only the columns needed")
    return content


def open_text(content: bytes, options: Options) -> Source:
    text, encoding = decode(content, options.encoding)
    text = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a\0")
    text = text.replace("\0", "\ufffd")  # a Column joins its cells with it
    separator = options.separator
    if declared := re.match(r"sep=(.)\n", text):  # Excel's own hint
        text, separator = text[declared.end() - 1 :], separator or declared[1]
    lines = [line[0][:_SAMPLE] for line in islice(re.finditer(r"(?m)^.*\w.*", text), HEAD)]
    if separator is None:
        separator = _guess_separator(lines, options.decimal)
    mark = SEPARATORS.get(separator, separator)
    if len(mark) > 1:
        raise DataError(f"--separator must be one character, tab, space or none, got {separator!r}")
    name = next((name for name, known in SEPARATORS.items() if known == mark), mark)
    description = f"{encoding} text, " + (f"separator {name!r}" if mark else "one column")
    row_names = all(re.match(r'"[^"]*"[^"]{2}', line) for line in lines[1:])
    return Source(lambda: _split(text, mark), mark, description, row_names=row_names)


def decode(content: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    for name in [encoding] if encoding else _likely_encodings(content):
        try:
            return content.decode(name), name
        except LookupError:
            raise DataError(f"--encoding {name!r} is not a known encoding") from None
        except UnicodeError as error:
            problem = f"it is not {name} text ({error}); name its --encoding"
    raise DataError(problem)


def _likely_encodings(content: bytes) -> Iterator[str]:
    """Digits are the same in every code page, so a wrong guess among those only garbles a name."""
    unicode = json.detect_encoding(content).removesuffix("-sig")  # by its mark or zero bytes
    yield unicode
    if unicode == "utf-8":
        from charset_normalizer import from_bytes

        unusual = re.findall(rb"[^\r\n\x80-\xff]{0,80}[\x80-\xff][^\r\n]*", content[:_SAMPLE])
        guesses = from_bytes(b"\n".join(unusual))
        pages = [name for guess in guesses for name in guess.could_be_from_charset]
        if "cp1252" not in pages:
            yield from (name for name in pages if re.match("cp(125|9[345])", name))
        yield from ("cp1252", "latin-1")


def _split(text: str, separator: str) -> Iterator[Row]:
    file, number, mark = io.StringIO(text), 0, separator or "\x1f"
    lines = map(_single_spaced, file) if separator == " " else file
    while True:
        reader = csv.reader(lines, delimiter=mark, skipinitialspace=True, strict=True)
        above = number
        try:
            for cells in reader:
                if any(stripped := list(map(str.strip, cells))):
                    yield number + 1, stripped
                number = above + reader.line_num
            return
        except csv.Error:
            number += 1
            file.seek(0)  # an open quotation mark has swallowed the lines below
            line = next(islice(lines, number - 1, None))
            yield number, Misquoted(map(str.strip, line.split(mark)))


def _single_spaced(line: str) -> str:
    """Also join "> 120", and drop the "[1]" with which R starts a line."""
    line = " ".join(line.split()).replace("> ", ">").replace("< ", "<")
    return re.sub(r"^\[\d+\] ", "", line) if line.startswith("[") else line


def _guess_separator(lines: list[str], decimal: str | None) -> str:
    """The separator that gives steady rows with values in them, under a header that fits."""
    if lines[1:] and lines[0].strip() == ",0" and all(re.match(r"\d+,", x) for x in lines[1:]):
        return ","  # a pandas Series, with its index
    steady, headed = [], []
    for separator in SEPARATORS.values():
        rows = [next(_split(line, separator), (0, []))[1] for line in lines]
        body = [row for row in rows if any(map(is_value, row))]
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
    body = [line.split(choice) for line in map(str.strip, lines) if is_measure(line)]
    if not body or ":" in body[0][-1]:  # a date, or "2 days 04:00:00"
        return ""
    flags = all(row[1:] in (["0"], ["1"], ["2"]) for row in body)
    numbered = any(all(row[0] == str(i) for i, row in enumerate(body, n)) for n in (0, 1))
    if headed or (all(choice in x for x in lines) and (flags or numbered) and decimal != ","):
        one = Reading("it is one number", separator="none")
        two = Reading("it is two columns", separator="space" if choice == " " else choice)
        raise Doubt(f"{choice.join(body[0])!r} may be one number or two columns", [two, one])
    return ""
