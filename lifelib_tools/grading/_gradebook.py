"""The grades CSV, which is also where the instructor types marks. See docs/teaching.md.

The sign of an answer is a short hash of it. A mark by hand is stale once its answer's sign changes.
"""

import math
import re
import shutil
from dataclasses import dataclass, field
from itertools import chain, count, zip_longest
from pathlib import Path
from urllib.parse import quote, unquote

from ..pipeline.errors import UserError
from ..pipeline.workspace import write_atomically
from . import _sheets
from ._assignment import Assignment
from ._claims import Claim
from ._marking import Result
from ._names import could_be, resembles
from ._sites import Student

FORMAT = 2
STALE = "{}: changed since it was marked by hand"
USERNAME = r"(?ai)#?(\d+|[a-z][\w.]*(@.+)?)"  # or an ID or address, typed to settle a match
UNKNOWN, ANOTHER = "", "another"  # as the sign of the answer that a mark was given to


@dataclass
class Row:
    """`student` is None for a row typed by hand, or of format 1, until it is matched."""

    cells: dict[str, str]
    student: Student | None = None
    automatic: dict[str, str] = field(default_factory=dict)
    signs: dict[str, str] = field(default_factory=dict)  # of each answer, as last graded
    by_hand: dict[str, str] = field(default_factory=dict)  # the sign of the answer that was marked
    is_new: bool = False  # to format 2
    claim: Claim = Claim()  # in a personal assignment
    is_held: bool = False  # its automatic marks do not count, while the claim is in doubt

    @property
    def name(self) -> str:
        return self.cells.get("student", "")

    def set_aside(self, text: str) -> None:
        """Keep something that was typed, and has lost its place."""
        self.cells["set_aside"] = "; ".join(filter(None, [self.cells.get("set_aside"), text]))

    def take(self, result: Result) -> None:
        """Enter new automatic marks. Marks by hand stay."""
        self.automatic = {question: result.mark_as_text(question) for question in result.marks}
        for question, seen in self.by_hand.items():
            if seen == UNKNOWN:
                self.by_hand[question] = result.signs[question]
        self.signs, self.claim = result.signs, result.claim
        self.cells["flags"] = "; ".join(result.flags)


class Gradebook:
    """The rows, however a spreadsheet saved them. `notices` are for the instructor."""

    def __init__(self, path: Path, assignment: Assignment) -> None:
        self.path, self.points = path, assignment.points
        self.ours = ["student", *self.points, "total", "to_mark", "flags", "comment"]
        if assignment.is_personal:
            self.ours += ["own_id", "use_id", "use_key"]
        self.ours += ["by_hand", "automatic"]
        self.rows, self.added, self.notices = list[Row](), list[str](), list[str]()
        self.titles, self.is_format_1 = list[list[str]](), False
        self.renamed: dict[str, list[str]] = {}  # a student's label, and their rows' old names
        if path.exists():
            self._read()
            for workbook in (path.with_suffix(kind) for kind in (".xlsx", ".ods", ".numbers")):
                if workbook.exists() and workbook.stat().st_mtime > path.stat().st_mtime:
                    self.notices.append(
                        f"Marks in {workbook} are not read: save it as {path.name}."
                    )

    def _read(self) -> None:
        path = self.path
        stored = re.findall(rb"\b(?:id|name)=([\w%.~-]+)", path.read_bytes())
        sheet = _sheets.read(path, "automatic", [unquote(name) for name in stored])
        spelt = {name.casefold(): name for name in self.ours}
        names = [
            name if name in self.ours else spelt.get(name.casefold(), name) for name in sheet.names
        ]
        self._insist(names, ["student", "automatic"])
        self.titles = [row for row in sheet.rows[: sheet.header] if any(row)]
        self.titles = [row for row in self.titles if not row[0].startswith("sep=")]
        self.added = [name for name in dict.fromkeys(names) if name and name not in self.ours]
        for number, line in enumerate(sheet.rows[sheet.header + 1 :], sheet.header + 2):
            pairs = [(n, c.strip()) for n, c in zip_longest(names, line, fillvalue="") if c.strip()]
            cells = {name: re.sub(r"^'(?=[-=+@])", "", cell) for name, cell in pairs}
            if "" in cells or len(cells) < len(pairs):
                raise UserError(f"{path}, row {number}: a cell's column has no name of its own")
            if cells:
                row = self._row(cells, f"{path}, row {number}")
                self.rows.append(row)
                self._insist(names, list(row.automatic))
        self.is_format_1 = any(row.is_new and row.automatic for row in self.rows)
        self._mend_names()

    def _insist(self, names: list[str], wanted: list[str]) -> None:
        if missing := [name for name in wanted if name not in names]:
            raise UserError(
                f"{self.path} has lost its column {missing[0]!r}; put it back, or move the file"
            )

    def _row(self, cells: dict[str, str], where: str) -> Row:
        state = dict(re.findall(r"(\S+?)=(\S*)", cells.get("automatic", "")))
        if state.get("format", str(FORMAT)) != str(FORMAT):
            raise UserError(f"{where} is of format {state['format']}; grade with a newer lifelib")
        row = Row(cells, is_new="format" not in state)
        if "site" in state:
            row.student = Student(*(unquote(state.get(part, "")) for part in Student._fields))
        row.claim = Claim(*(unquote(state.get(f"own_id.{part}", "")) for part in Claim._fields))
        for question, most in self.points.items():
            if question in state:
                row.automatic[question] = state.get(f"{question}.held") or state[question]
            row.signs[question] = sign = state.get(f"{question}.answer", UNKNOWN)
            if question not in cells:
                continue
            cells[question] = mark = _mark(cells[question], most, f"{where}, {question}")
            if mark != state.get(question) or question in cells.get("by_hand", "").split():
                stale_mark, _, stale_sign = state.get(f"{question}.hand", "").partition("@")
                still_stale = mark == stale_mark and STALE.format(question) in cells.get(
                    "flags", ""
                )
                row.by_hand[question] = stale_sign if still_stale else sign
        if "total" in cells and "total" in state:
            typed = _number(cells["total"])
            if not any(math.isclose(typed, _number(t)) for t in (state["total"], self._total(row))):
                row.set_aside(f"total {cells['total']}")
                self.notices.append(
                    f"{where}: the total is always the sum of the marks, so the {cells['total']} "
                    "typed there is now in the column set_aside."
                )
        return row

    def _mend_names(self) -> None:
        """Undo what a spreadsheet did to names. A name that was typed over one of ours stays."""
        known = [(row, row.student) for row in self.rows if row.student]
        labels, keys = {student.label for _, student in known}, set()
        for row, student in known:
            label = student.label
            if student.key in keys:
                raise UserError(
                    f"{self.path} has two rows for {label!r}. If one is a copy that you made for "
                    "another student, empty its cell in the column automatic"
                )
            keys.add(student.key)
            if not row.name or could_be(label, row.name):
                row.cells["student"] = label
            elif row.name in labels:
                raise UserError(
                    f"{self.path}: the row named {row.name!r} belongs to {label!r}, by its column "
                    "automatic. Were some columns sorted without the rest? Mend it, or go back "
                    f"to {self.path.name}.bak"
                )
            elif resembles(label, row.name) and not re.fullmatch(USERNAME, row.name):
                row.cells["student"] = label

    def _total(self, row: Row) -> str:
        marks = [float(row.cells[q]) for q in self.points if row.cells.get(q)]
        return f"{sum(marks):g}" if marks else ""

    def _complete(self, row: Row) -> None:
        """Work out the cells that follow from the others."""
        cells, by_hand = row.cells, [q for q in self.points if q in row.by_hand]
        counted = dict.fromkeys(row.automatic, "") if row.is_held else row.automatic
        cells |= {q: mark for q, mark in counted.items() if q not in by_hand}
        stale = [q for q in by_hand if row.by_hand[q] != row.signs.get(q, UNKNOWN)]
        old = set(map(STALE.format, self.points))
        flags = [flag for flag in cells.get("flags", "").split("; ") if flag and flag not in old]
        cells["flags"] = "; ".join(flags + [STALE.format(q) for q in stale])
        cells["total"], cells["by_hand"] = self._total(row), " ".join(by_hand)
        cells["to_mark"] = " ".join(q for q in self.points if not cells.get(q) or q in stale)
        state = counted | {"total": cells["total"], "format": str(FORMAT)}
        if row.student:  # in ASCII, which no spreadsheet garbles
            state |= {k: quote(v, safe="") for k, v in row.student._asdict().items() if v}
        if "own_id" in self.ours:
            cells["own_id"] = row.claim.id
        state |= {f"own_id.{k}": quote(v, safe="") for k, v in row.claim._asdict().items() if v}
        state |= {f"{q}.held": mark for q, mark in row.automatic.items() if mark and row.is_held}
        state |= {f"{q}.answer": sign for q, sign in row.signs.items() if sign}
        state |= {f"{q}.hand": f"{cells[q]}@{row.by_hand[q]}" for q in stale}
        cells["automatic"] = " ".join(f"{key}={value}" for key, value in state.items())

    def save(self) -> None:
        """Write it, and keep the last one. If it is locked, write a file beside it, and stop."""
        for row in self.rows:
            self._complete(row)
        names = [*self.ours, *self.added, *(name for row in self.rows for name in row.cells)]
        names = list(dict.fromkeys(names))
        lines = [*self.titles, names]
        lines += [[row.cells.get(name, "") for name in names] for row in self.rows]
        sheet = _sheets.Sheet([[_as_text(cell) for cell in line] for line in lines], 0)
        path, content = self.path, sheet.content()
        if path.exists() and path.read_bytes() == content:
            return
        try:
            check_free(path)
            if path.exists():
                shutil.copyfile(path, path.with_suffix(".csv.bak"))
            if self.is_format_1:
                shutil.copyfile(path, _unused(path, "format1"))
            write_atomically(path, content.decode())
        except (UserError, OSError) as error:
            spare = _unused(path, "unsaved")
            write_atomically(spare, content.decode())
            raise UserError(
                f"{path} is locked, and was left as it is. This run's marks are in {spare}, for "
                "reading. Save and close the gradebook, and grade again"
            ) from error


def check_free(path: Path) -> None:
    """Stop while a spreadsheet has the file, since it may hold marks that are not yet saved."""
    advice = "Save it, close it and grade again"
    for lock in (f".~lock.{path.name}#", f"~${path.name}"):
        if path.with_name(lock).exists():
            raise UserError(
                f"{path} is open in a spreadsheet. {advice}; if it is not open, delete "
                f"{path.with_name(lock)}"
            )
    try:
        path.open("r+b").close()
    except FileNotFoundError:
        pass
    except PermissionError:
        raise UserError(f"{path} is open in a spreadsheet, or read-only. {advice}") from None


def _unused(path: Path, tag: str) -> Path:
    endings = chain([tag], (f"{tag}-{number}" for number in count(2)))
    paths = (path.with_stem(f"{path.stem}-{ending}") for ending in endings)
    return next(each for each in paths if not each.exists())


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan


def _mark(text: str, most: float, where: str) -> str:
    value = _number(text)
    if not 0 <= value <= most:
        raise UserError(f"{where}: {text!r} is not a mark from 0 to {most:g}")
    return f"{value:g}"


def _as_text(cell: str) -> str:
    """Keep a spreadsheet from reading a cell as a formula."""
    return "'" + cell if re.match(r"(?![-+]\d*[.,]?\d+$)[-=+@]", cell) else cell
