"""A CSV file, however a site or a spreadsheet saved it, and what spreadsheets do to names."""

import codecs
import contextlib
import csv
import io
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ..pipeline.errors import UserError
from ..reading import DataError
from ..reading._rows import decode

CODE_PAGES = (
    "cp1252",
    "cp1250",
    "cp1251",
    "mac_roman",
    "cp850",
    "cp437",
    "cp932",
    "cp936",
    "latin-1",
)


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
        return (self.mark + text.getvalue()).encode(self.encoding, errors="replace")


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
    mark, text = "\ufeff" * text.startswith("\ufeff"), text.lstrip("\ufeff").rstrip("\x1a")

    def fit(split: tuple[list[str], str]) -> tuple[bool, int]:
        return any(re.fullmatch(header, cell.strip(), re.I) for cell in split[0]), len(split[0])

    splits = [
        (cells, separator)
        for line in text[:100_000].splitlines()[:20] or [""]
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
        mixed, odd = re.subn("[\udc80-\udcff]", lambda byte: _western(ord(byte[0]) - 0xDC00), text)
        mostly = sum(not letter.isascii() for letter in text) > 2 * odd
        readings.insert(0 if mostly else len(readings), (mixed, "utf-8"))
    words = {word for name in expected for word in re.findall(r"[^\W\d_]+", name)}
    return max(readings, key=lambda reading: sum(word in reading[0] for word in words))


def _western(byte: int) -> str:
    return bytes([byte]).decode("cp1252", "replace")


def unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.translate(str.maketrans("łŁđĐøØı", "lLdDoOi")))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def could_be(name: str, saved: str) -> bool:
    """Whether a spreadsheet, opening and saving `name`, could have made `saved` of it."""
    if re.fullmatch(r"\d{1,300}(\.\d*)?([eE]\d\d?)?", name, re.A):
        if rounded := re.fullmatch(r"\d(?:[.,](\d+))?E\+\d+", saved):
            return f"{float(name):.{len(rounded[1] or '')}E}" == saved.replace(",", ".")
        if re.fullmatch(r"\d+([.,]\d+)?", saved, re.A):
            return float(name) == float(saved.replace(",", "."))
    return _plain(saved) in _garbled(name)


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split()).casefold()


@cache
def _garbled(name: str) -> set[str]:
    forms = {name}
    if not name.isascii():
        for page in (*CODE_PAGES, "ascii"):
            for lossy in ("?", "_", ""):  # what a letter becomes where the code page lacks it
                kept = [c if c.encode(page, "ignore") else lossy or unaccented(c) for c in name]
                saved = "".join(kept).encode(page, "replace")
                forms |= {saved.decode(other, "replace") for other in (*CODE_PAGES, "utf-8")}
            once = name.encode().decode(page, "replace")
            forms |= {once, once.encode().decode(page, "replace")}
    return set(map(_plain, forms))


def resembles(name: str, saved: str) -> bool:
    """Whether `saved` may be `name`, garbled in a way that `could_be` does not know."""
    if name.isascii():  # dates, such as 3-4 and mar01
        dated = r"(?i)\d+[-/. ]\w+([-/. ]\d+)?|[a-z]{3,4}[- ]?\d+"
        return bool(re.fullmatch(dated, name) and re.fullmatch(dated, saved))
    pattern = re.sub(r"[^\x00-\x7f]+", ".*", re.escape(name))
    damaged = not saved.isascii() or bool(re.search(r"[?_]", saved)) or pattern.strip(".*\\ ")
    return bool(damaged and re.fullmatch(pattern, saved, re.I))
