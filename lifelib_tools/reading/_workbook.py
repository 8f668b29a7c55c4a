"""From an xlsx workbook to rows of cells, spelt as a text file would spell them."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from ._cells import POINT, DataError, is_value
from ._options import Doubt, Options, Reading
from ._rows import HEAD, Row, Source

_MAX_UNPACKED = 10**9  # bytes; XML takes about five times the room of the largest CSV file


def is_workbook(content: bytes) -> bool:
    """Told by its content, not its name."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise DataError("it is an old-style or encrypted workbook; save it as .xlsx or CSV")
    return content.startswith(b"PK\x03\x04")


def open_workbook(content: bytes, options: Options) -> Source:
    import openpyxl

    with _reading(), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles, which we do not read
        content = _transitional(content)
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=cached)
            for cached in (True, False)
        )

    def rows(name: str) -> Iterator[Row]:
        with _reading():
            for book in (values, formulas):
                book[name].reset_dimensions()
            both = zip(values[name].rows, formulas[name].values, strict=True)
            for number, pairs in enumerate(both, 1):
                if any(cells := [_text(*pair) for pair in zip(*pairs, strict=True)]):
                    yield number, cells

    names = [page.title for page in values.worksheets]
    if not names:
        raise DataError("it is not a readable .xlsx workbook: it has no sheet of cells")
    filled = [
        name for name in names if any(any(map(is_value, r)) for _, r in islice(rows(name), HEAD))
    ]
    if options.sheet is None and len(filled) > 1:
        readings = (Reading(f"the data are in {name!r}", sheet=name) for name in filled)
        raise Doubt(f"the sheets {filled} all hold numbers, and --sheet takes one", readings)
    chosen = (filled or names)[0] if options.sheet is None else options.sheet
    if chosen not in names:
        raise DataError(f"it has no sheet {chosen!r}; the sheets are {names}")
    others = ", ".join(repr(name) for name in filled if name != chosen)
    assumed = (f"No unit is taken from the other sheets with numbers: {others}.",) if others else ()
    return Source(lambda: rows(chosen), None, f"workbook, sheet {chosen!r}", assumed)


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except DataError:
        raise
    except Exception as error:  # openpyxl raises many kinds, and only as it reaches the damage
        raise DataError(f"it is not a readable .xlsx workbook ({error!r}); save it again") from None


def _transitional(content: bytes) -> bytes:
    """openpyxl knows only the usual namespaces, and Strict Open XML has others."""
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        if sum(part.file_size for part in package.infolist()) > _MAX_UNPACKED:
            raise DataError("the workbook unpacks to more than 1 GB; save the data as CSV")
        if b"purl.oclc.org/ooxml" not in package.read("_rels/.rels"):
            return content
        strict = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
        replacement, usual = rb"http://schemas.openxmlformats.org/\1/2006/", io.BytesIO()
        with zipfile.ZipFile(usual, "w") as copy:
            for name in package.namelist():
                copy.writestr(name, strict.sub(replacement, package.read(name)))
    return usual.getvalue()


def _text(cell: Any, formula: Any) -> str:
    value = cell.value
    if value is None:
        # A formula that was never calculated has no value: show it, so that it is not skipped.
        return "" if formula is None or cell.data_type == "str" else str(formula)
    if isinstance(value, dt.datetime) and value.year <= 1900:  # Excel's first year: a duration
        from openpyxl.utils.datetime import to_excel

        value = dt.timedelta(days=to_excel(value))
    if isinstance(value, float):
        return repr(value).removesuffix(".0").replace(".", POINT)
    return str(value).strip()
