"""The course site's own gradebook, and a copy of it that holds the totals, to import there."""

import re
from collections import Counter
from html import escape
from pathlib import Path

from ..pipeline.errors import UserError
from . import _people, _sheets
from ._assignment import Assignment
from ._gradebook import Row
from ._people import Person
from ._sites import ANONYMOUS

IDS = (
    r"id|identifier|(sis )?(user|login|student|org ?defined) ?(id|number)|id number|user ?name"
    r"|login|e-?mail( address)?"
)
WHOLE = r"student|(full |student )?name"
GIVEN, FAMILY = r"(first|given) ?name", r"(last|family) ?name|surname"
HEADER = "|".join([IDS, WHOLE, GIVEN, FAMILY])
# The other columns that an import looks for: Canvas's three, Brightspace's, and Moodle's.
NEEDED = r"section|integration id|root account|end-of-line indicator|last downloaded from .*"
# How each site heads a column of marks. What the group holds is the most that can be given.
MARKS = (
    r"(?i).* \(\d+\)"  # Canvas
    r"|.*\[Total Pts: (?:up to )?([\d.,]+).*"  # Blackboard
    r"|.* Points Grade(?:.*MaxPoints:([\d.,]+))?.*"  # Brightspace
    r"|.* \(Real\)|grade"  # Moodle's gradebook, and its worksheet
)
PARTICIPANT = r"[^\W\d][^\d@]*?(\d+)"  # Moodle's worksheet, in any language
EXCUSED = r"(?i)ex|excused|exempt"  # Canvas writes EX in place of a mark
DECIMALS = 2  # as many as Canvas and Moodle show


class Roster:
    """The copy keeps the file's encoding and layout, so that the site reads it as its own."""

    def __init__(self, path: Path, names: list[str]) -> None:
        if not path.is_file():
            raise UserError(f"the roster {path} is not a file")
        self.path, self.sheet = path, _sheets.read(path, HEADER, names)
        self.names, rows = self.sheet.names, self.sheet.rows[self.sheet.header + 1 :]
        self.ids = self._columns(IDS)
        first = [row[0].strip() for row in rows if any(row)]
        prefixes = {re.sub(r"\d+$", "", cell) for cell in first}
        shared = len(prefixes) == 1 and all(re.fullmatch(PARTICIPANT, cell) for cell in first)
        self.is_worksheet = shared and bool(re.match(r"(?i)identi|id$|kennung", self.names[0]))
        self.name_columns = self._columns(WHOLE)[:1] or self._columns(GIVEN) + self._columns(FAMILY)
        if self.is_worksheet:
            self.ids = sorted({0, *self.ids})
            names_are_hidden = 1 in self._columns("status")  # in blind marking
            if not self.name_columns and not names_are_hidden:
                self.name_columns = [1]
        self.identity = self.ids + self.name_columns
        if not self.identity:
            raise UserError(
                f"{path} has no column that says who a student is, such as ID, Username, Email "
                f"address or Full name. Its columns are {self.names}"
            )
        # Canvas has rows of its own under the header, and a student for trying things out.
        self.points_possible = next((row for row in rows if "Points Possible" in _cell(row, 0)), [])
        self.people = [
            self._person(row)
            for row in rows
            if row is not self.points_possible
            and any(_cell(row, i) for i in self.identity)
            and _cell(row, 0) not in ("Student, Test", "Test Student")
        ]

    def _columns(self, pattern: str) -> list[int]:
        return [i for i, name in enumerate(self.names) if re.fullmatch(pattern, name, re.I)]

    def _others(self) -> list[int]:
        return [i for i in range(len(self.names)) if i not in self.identity]

    def _person(self, row: list[str]) -> Person:
        name = " ".join(_cell(row, i) for i in self.name_columns).strip()
        ids = {self.names[i]: _cell(row, i) for i in self.ids}
        # In another language the worksheet's column Group is known only by the names that it holds.
        groups = self._columns("group") or (self._others() if self.is_worksheet else [])
        participant = _cell(row, 0) if self.is_worksheet else ""
        return Person(row, name, ids, [_cell(row, i) for i in groups], participant)

    def _worksheet_maximum(self) -> int | None:
        """The column after the grade. In any language, it is the last with one number for all."""
        for column in reversed(self._columns("maximum grade") or self._others()):
            values = {_number(_cell(person.cells, column)) for person in self.people}
            if len(values) == 1 and None not in values:
                return column
        return None

    def column(
        self, assignment: Assignment, wanted: str | None, out_of: float | None, guess: bool
    ) -> int | None:
        """Where the totals go. With `guess`, it may be the only empty one, or a new one."""
        marks = [i for i, name in enumerate(self.names) if re.fullmatch(MARKS, name)]
        if self.is_worksheet and not marks:
            maximum = self._worksheet_maximum()
            marks = [maximum - 1] if maximum else []
        others = self._others()
        text = (wanted or assignment.name).casefold()
        heads = {i: self.names[i].casefold() for i in others}
        named = [i for i in others if text in heads[i]]
        title = rf"{re.escape(text)}( [(\[].*| points grade.*)?"
        found = (
            [i for i in named if heads[i] == text]
            or [i for i in named if re.fullmatch(title, heads[i])]
            or [i for i in named if i in marks]
            or named
        )
        if not found and not wanted:
            if not guess:
                return None
            if not marks and not self.is_worksheet:
                return self._add(assignment, out_of)
            if len(marks) == 1 and (self.is_worksheet or not self._filled(marks[0])):
                found = marks
        if len(found) != 1:
            listed = "".join(f"\n  {self.names[i]}" for i in found or marks or others)
            raise UserError(
                f"say which column of {self.path} takes the totals of {assignment.name}, with "
                f"--column (COLUMN= for make) and its name, or a part that no other has:{listed}"
            )
        return found[0]

    def _filled(self, column: int) -> bool:
        return any(re.search(r"\d", _cell(person.cells, column)) for person in self.people)

    def _add(self, assignment: Assignment, out_of: float | None) -> int:
        """A new column, which the sites offer to make into a new item."""
        ends = self._columns("End-of-Line Indicator")  # Brightspace's last column
        at = ends[0] if ends else len(self.names)
        most = f"{out_of or assignment.full_marks:g}"
        for row in filter(any, self.sheet.rows[self.sheet.header :]):
            row += [""] * (at - len(row))
            row.insert(at, most if row is self.points_possible else "")
        heading = f"{assignment.name} Points Grade" if ends else assignment.name
        self.sheet.rows[self.sheet.header][at] = heading
        self.names = self.sheet.names
        return at

    def maximum(self, column: int, given: float | None) -> float | None:
        """What the column is out of, if the roster or the instructor says. A 0 says nothing."""
        heading = re.fullmatch(MARKS, self.names[column])
        texts = [*(heading.groups("") if heading else ()), _cell(self.points_possible, column)]
        if self.is_worksheet and self._worksheet_maximum() == column + 1:
            texts.append(_cell(self.people[0].cells, column + 1))
        stated = next(filter(None, map(_number, texts)), None)
        if stated and given and stated != given:
            raise UserError(
                f"--out-of is {given:g}, but {self.path} says that {self.names[column]!r} is out "
                f"of {stated:g}. Leave out --out-of, or change the maximum on the site"
            )
        return stated or given

    def fill(self, column: int, rows: list[Row], full: float, most: float) -> tuple[int, list[str]]:
        """Enter the complete totals, which are out of `full`, as marks out of `most`.

        Returns how many were entered, and what the instructor must know.
        """
        found = [_people.find(row, self.people) for row in rows]
        claims = Counter(person for people, is_sure in found if is_sure for person in people)
        has_commas = any(re.fullmatch(r"\d+,\d\d?", c) for row in self.sheet.rows for c in row)
        excused = [p for p in self.people if re.fullmatch(EXCUSED, _cell(p.cells, column))]
        written, waiting, lost = 0, list[str](), list[str]()
        for row, (people, is_sure) in zip(rows, found, strict=True):
            if not is_sure or any(claims[person] > 1 for person in people):
                maybe = " or ".join(person.label for person in people)
                lost.append(f"{row.name} (perhaps {maybe})" if people else row.name)
            elif row.cells["to_mark"]:
                old = _cell(people[0].cells, column)
                still = f"; the site's {old} stays" if re.search(r"\d", old) else ""
                waiting.append(f"{row.name} ({row.cells['to_mark']}{still})")
            else:
                mark = _scaled(float(row.cells["total"]), full, most)
                marked = [person for person in people if person not in excused]
                for person in marked:
                    _put(person.cells, column, mark.replace(".", ",") if has_commas else mark)
                    self._comment(person, column, row.cells.get("comment", ""))
                written += len(marked)
        seen = {person for people, _ in found for person in people}.union(excused)
        absent = [person.label for person in self.people if person not in seen]
        nothing = "Handed in nothing"
        if lost:
            nothing += ", unless under a name listed above"
        lists = {
            "No total yet, since marks are awaited": waiting,
            _advice(lost): lost,
            "No total, since the site has them as excused (EX), which is kept": [
                person.label for person in excused
            ],
            nothing: absent,
        }
        return written, ["\n  ".join([f"{what}:", *who]) for what, who in lists.items() if who]

    def _comment(self, person: Person, column: int, comment: str) -> None:
        """The worksheet's comments are HTML. A first character that would start a formula in a
        spreadsheet is written as its number, which Moodle shows as the character."""
        places = [i for i in self._columns(".*(feedback|[ck]omm?ent).*") if i > column]
        if self.is_worksheet and places and comment:
            html = "<br>".join(escape(comment, quote=False).splitlines())
            _put(person.cells, places[-1], re.sub(r"^[-=+@]", lambda c: f"&#{ord(c[0])};", html))

    def save(self, path: Path, column: int) -> None:
        """Leave out other assignments' columns, whose import would put back their old marks."""
        if not self.is_worksheet:  # a worksheet is about one assignment alone
            kept = sorted({*self.identity, *self._columns(NEEDED), column})
            for row in self.sheet.rows[self.sheet.header :]:
                row[:] = [row[i] for i in kept if i < len(row)]
        try:
            path.write_bytes(self.sheet.content())
        except PermissionError:
            raise UserError(
                f"{path} is locked, so its totals are old. Close it and grade again"
            ) from None


def _advice(lost: list[str]) -> str:
    if all(name.startswith(ANONYMOUS) for name in lost):
        return "No total, since Canvas imports no anonymous marks (type them into SpeedGrader)"
    return (
        "No total, since the roster has no row that is surely theirs (type the ID or username "
        "that it gives them into the gradebook's column student; for a group, its members' IDs "
        "with ; between them, or else use Moodle's grading worksheet as the roster)"
    )


def _cell(row: list[str], column: int) -> str:
    return row[column].strip() if column < len(row) else ""


def _put(row: list[str], column: int, text: str) -> None:
    row += [""] * (column + 1 - len(row))
    row[column] = text


def _number(text: str) -> float | None:
    """A maximum as a site writes it: 20, 20.00, 20,00, 1,000 or 1.000,00."""
    if re.fullmatch(r"\d+(,\d{3})+(\.\d+)?", text):
        text = text.replace(",", "")
    elif "," in text:
        text = text.replace(".", "").replace(",", ".")
    return float(text) if re.fullmatch(r"\d+(\.\d+)?", text) else None


def _scaled(total: float, full: float, most: float) -> str:
    if full not in (0, most):  # Moodle skips a mark that rounding has lifted above the maximum
        total = min(round(total / full * most, DECIMALS), most)
    return str(total).removesuffix(".0")
