"""A CSV file, however a site or a spreadsheet saved it."""

import codecs
import contextlib
import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..pipeline.errors import UserError
from ..reading import DataError
from ..reading._rows import decode

# What spreadsheets save in, on Windows, macOS and DOS.
CODE_PAGES = "cp1252 cp1250 cp1251 mac_roman cp850 cp437 cp932 cp936 latin-1".split()  # noqa: SIM905
HEAD_LINES, HEAD_CHARACTERS = 20, 100_000  # how far down a file its header is looked for


@dataclass
class Sheet:
    """`rows[header]` names the columns. The rest is kept so that a copy can be saved alike."""

    rows: list[list[str]]
    header: int
    separator: str = ","
    encoding: str = "utf-8"
    mark: str = "\ufeff"  # which tells Excel that this is Unicode
    newline: str = "\r\n"
    quoted: bool = True

    @property
    def names(self) -> list[str]:
        return [" ".join(name.split()) for name in self.rows[self.header]]

    def content(self) -> bytes:
        text = io.StringIO()
        for row in self.rows:
            hint = re.fullmatch(r"sep=.?", self.separator.join(row))  # Excel's; it takes no quotes
            line, always = io.StringIO(), self.quoted and not hint
            csv.writer(
                line,
                delimiter=self.separator,
                quoting=csv.QUOTE_ALL if always else csv.QUOTE_MINIMAL,
            ).writerow(row)
            text.write(line.getvalue().removesuffix("\r\n") + self.newline)
        return (self.mark + text.getvalue()).encode(self.encoding, errors="xmlcharrefreplace")


def read(path: Path, header: str, expected: Iterable[str] = ()) -> Sheet:
    """The header is the widest of the first rows that have a cell matching `header`.

    Where the file does not say its code page, the `expected` names help to tell it.
    """
    content = path.read_bytes()
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise UserError(f"{path} is a workbook; save it as CSV")
    try:
        text, encoding = _decode(content, [name for name in expected if not name.isascii()])
    except DataError as error:
        raise UserError(f"{path} cannot be read; save it as CSV in UTF-8") from error
    mark = "\ufeff" if text.startswith("\ufeff") else ""
    text = text.lstrip("\ufeff").rstrip("\x1a")  # old programs end a file with Ctrl-Z

    def fit(split: tuple[list[str], str]) -> tuple[bool, int]:
        cells, _ = split
        return any(re.fullmatch(header, cell.strip(), re.I) for cell in cells), len(cells)

    splits = [
        (cells, separator)
        for line in text[:HEAD_CHARACTERS].splitlines()[:HEAD_LINES] or [""]
        for separator in ",;\t|"
        for cells in csv.reader([line], delimiter=separator)
    ]
    names, separator = max(splits, key=fit)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    try:
        rows = list(reader)
    except csv.Error as error:
        raise UserError(f"{path}, line {reader.line_num}, cannot be read: {error}") from error
    if not any(map(any, rows)):
        raise UserError(f"{path} is empty")
    at = next((n for n, row in enumerate(rows) if row[:2] == names[:2]), 0)
    newline = "\r\n" if "\r\n" in text else "\n"
    return Sheet(rows, at, separator, encoding, mark, newline, text.startswith('"'))


def _decode(content: bytes, expected: list[str]) -> tuple[str, str]:
    encoding = decode(content, None)[1]
    if encoding == "utf-16":  # keep its order of bytes
        encoding += "-le" if content.startswith(codecs.BOM_UTF16_LE) else "-be"
    readings = []
    for name in (encoding,) if encoding.startswith("utf") else (encoding, *CODE_PAGES):
        with contextlib.suppress(UnicodeError):
            readings.append((content.decode(name), name))
    if not encoding.startswith("utf"):  # it may be UTF-8 that was opened as another, and typed into
        text = content.decode(errors="surrogateescape")
        mixed, not_utf_8 = re.subn("[\udc80-\udcff]", _western, text)
        mostly_utf_8 = not_utf_8 < sum(not letter.isascii() for letter in text) / 2
        readings.insert(0 if mostly_utf_8 else len(readings), (mixed, "utf-8"))
    words = {word for name in expected for word in re.findall(r"[^\W\d_]+", name)}
    return max(readings, key=lambda reading: sum(word in reading[0] for word in words))


def _western(byte: re.Match[str]) -> str:
    return byte[0].encode(errors="surrogateescape").decode("cp1252", "replace")
