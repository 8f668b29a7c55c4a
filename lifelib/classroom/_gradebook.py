"""The grades CSV, which is also where the instructor types marks. See docs/teaching.md."""

import csv
import io
import math
import re
import shutil
from itertools import zip_longest
from pathlib import Path

from .._pipeline.errors import UserError
from .._pipeline.workspace import write_atomically
from ..data._cells import DataError, is_number
from ..data._rows import decode
from ._assignment import Assignment
from ._marking import Result

Row = dict[str, str]


def read(path: Path, assignment: Assignment) -> dict[str, Row]:
    """The rows by student, however a spreadsheet saved them. `by_hand` is brought up to date."""
    if not path.exists():
        return {}
    try:
        text = decode(path.read_bytes(), None)[0].lstrip("\ufeff")
        separator = max(",;\t", key=text.partition("\n")[0].count)
        names, *lines = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    except (DataError, csv.Error, ValueError) as error:
        raise UserError(f"{path} cannot be read ({error}); it was left as it is") from error
    if missing := [name for name in ("student", "automatic") if name not in names]:
        raise UserError(f"{path} has lost its column {missing[0]!r}; put it back, or move the file")
    rows: dict[str, Row] = {}
    for number, cells in enumerate(lines, 2):
        filled = [
            (name, cell) for name, cell in zip_longest(names, cells, fillvalue="") if cell.strip()
        ]
        row = {name: re.sub(r"^'(?=[-=+@])", "", cell.strip()) for name, cell in filled}
        if not row:
            continue
        if "" in row or len(row) < len(filled) or row.setdefault("student", "") in rows:
            raise UserError(
                f"{path}, row {number}: a student is repeated, or a column has no name of its own"
            )
        automatic = dict(re.findall(r"(\S+)=(\S*)", row.get("automatic", "")))
        by_hand = []
        for question, most in assignment.points.items():
            if question in row:
                row[question] = _mark(row[question], most, f"{path}, row {number}, {question}")
                if (
                    row[question] != automatic.get(question)
                    or question in row.get("by_hand", "").split()
                ):
                    by_hand.append(question)
        rows[row["student"]] = row | {"by_hand": " ".join(by_hand)}
    return rows


def _mark(text: str, most: float, where: str) -> str:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not 0 <= value <= most:
        raise UserError(f"{where}: {text!r} is not a mark from 0 to {most:g}")
    return f"{value:g}"


def update(path: Path, assignment: Assignment, results: list[Result]) -> dict[str, Row]:
    """Enter new automatic marks. Marks by hand, other students and added columns all stay."""
    rows, questions = read(path, assignment), list(assignment.points)
    for result in results:
        row = rows.setdefault(result.student, {"student": result.student})
        automatic = {q: "" if mark is None else f"{mark:g}" for q, mark in result.marks.items()}
        row |= {q: automatic[q] for q in questions if q not in row.get("by_hand", "").split()}
        row |= {
            "flags": "; ".join(result.flags),
            "automatic": " ".join(f"{q}={mark}" for q, mark in automatic.items()),
        }
    for row in rows.values():
        marks = [float(row[q]) for q in questions if row.get(q)]
        row["total"] = f"{sum(marks):g}" if marks else ""
        row["to_mark"] = " ".join(q for q in questions if not row.get(q))

    ours = ["student", *questions, "total", "to_mark", "flags", "comment", "by_hand", "automatic"]
    names = list(dict.fromkeys([*ours, *(name for row in rows.values() for name in row)]))
    text = io.StringIO()
    lines = [names, *([row.get(name, "") for name in names] for row in rows.values())]
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([map(_as_text, line) for line in lines])
    if path.exists():
        shutil.copyfile(path, path.with_suffix(".csv.bak"))
    write_atomically(path, "\ufeff" + text.getvalue())  # the mark tells Excel that this is UTF-8
    return rows


def _as_text(cell: str) -> str:
    """Keep a spreadsheet from reading a cell as a formula."""
    return "'" + cell if re.match(r"[-=+@]", cell) and not is_number(cell) else cell
