"""The course site's own gradebook, and a copy of it that holds the totals, to import there."""

import re
from collections import Counter
from pathlib import Path

from ..pipeline.errors import UserError
from . import _sheets
from ._assignment import Assignment
from ._gradebook import Row
from ._sites import BLACKBOARD, BRIGHTSPACE, CANVAS, FOLDER, MOODLE, Student

IDS = (
    r"id|identifier|(sis )?(user|login|student|org ?defined) ?(id|number)|id number|user ?name"
    r"|login|e-?mail( address)?"
)
WHOLE, GIVEN, FAMILY = (
    r"student|(full |student )?name",
    r"(first|given) ?name",
    r"(last|family) ?name|surname",
)
HEADER = "|".join([IDS, WHOLE, GIVEN, FAMILY])
# How each site heads a column of marks. What the group holds is the most that can be given.
MARKS = (
    r"(?i).* \(\d+\)"  # Canvas
    r"|.*\[Total Pts: (?:up to )?([\d.,]+).*"  # Blackboard
    r"|.* Points Grade(?:.*MaxPoints:([\d.,]+))?.*"  # Brightspace
    r"|.* \(Real\)|grade"  # Moodle's gradebook, and its worksheet
)
PARTICIPANT = r"[^\W\d][^\d@]*?(\d+)"  # Moodle's worksheet, in any language


class Roster:
    """Only the cells that take a total are changed, so the site reads the copy as its own."""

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
            self.ids, self.name_columns = sorted({0, *self.ids}), self.name_columns or [1]
        if not self.ids + self.name_columns:
            raise UserError(
                f"{path} has no column that says who a student is, such as ID, Username, Email "
                f"address or Full name. Its columns are {self.names}"
            )
        self.most = next((row for row in rows if row and "Points Possible" in row[0]), None)
        # Canvas has rows of its own under the header, and a student for trying things out.
        self.people = [
            row
            for row in rows
            if row is not self.most
            and any(_cell(row, i) for i in self.ids + self.name_columns)
            and _cell(row, 0) not in ("Student, Test", "Test Student")
        ]

    def _columns(self, pattern: str) -> list[int]:
        return [i for i, name in enumerate(self.names) if re.fullmatch(pattern, name, re.I)]

    def _name(self, person: list[str]) -> str:
        return " ".join(_cell(person, i) for i in self.name_columns).strip()

    def label(self, person: list[str]) -> str:
        name = self._name(person)
        known = next(filter(None, (_cell(person, i).lstrip("#") for i in self.ids)), "")
        return f"{name} ({known})" if name and known else name or known

    def column(self, assignment: Assignment, wanted: str | None, guess: bool) -> int | None:
        """Where the totals go. With `guess`, it may be the only empty one, or a new one."""
        marks = [i for i, name in enumerate(self.names) if re.fullmatch(MARKS, name)]
        others = [i for i in range(len(self.names)) if i not in self.ids + self.name_columns]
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
                return self._add(assignment)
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
        return any(re.search(r"\d", _cell(person, column)) for person in self.people)

    def _add(self, assignment: Assignment) -> int:
        """A new column, which the sites offer to make into a new item."""
        ends = self._columns("End-of-Line Indicator")
        at = ends[0] if ends else len(self.names)
        for row in filter(any, self.sheet.rows[self.sheet.header :]):
            row += [""] * (at - len(row))
            row.insert(at, f"{sum(assignment.points.values()):g}" if row is self.most else "")
        self.sheet.rows[self.sheet.header][at] = assignment.name + " Points Grade" * bool(ends)
        self.names = self.sheet.names
        return at

    def _out_of(self, column: int) -> str:
        stated = re.fullmatch(MARKS, self.names[column])
        found = [*(stated.groups() if stated else ()), _cell(self.most or [], column)]
        found += [_cell(p, i) for i in self._columns("maximum grade") for p in self.people[:1]]
        return next((text for text in found if text and re.fullmatch(r"\d+([.,]\d+)?", text)), "")

    def _by_id(self, text: str, columns: list[int]) -> list[int]:
        for form in (_id, _loose):
            ids = [{form(_cell(person, i)) for i in columns} - {""} for person in self.people]
            if found := [n for n, theirs in enumerate(ids) if form(text) in theirs]:
                return found
        return []

    def _by_name(self, text: str) -> list[int]:
        names = [_spellings(self._name(person)) for person in self.people]
        exact = [n for n, p in enumerate(self.people) if _words(self._name(p)) == _words(text)]
        return exact or [n for n, forms in enumerate(names) if forms & _spellings(text)]

    def _find(self, row: Row) -> list[int]:
        """The people whom a row of the gradebook may stand for."""
        student = row.student or Student(FOLDER, row.name)
        if row.name != student.label and (typed := self._by_id(row.name, self.ids)):
            return typed
        if student.site == MOODLE and self.is_worksheet:
            numbers = [re.findall(r"\d+", person[0])[-1] for person in self.people]
            return [n for n, number in enumerate(numbers) if number == student.id]
        own = {CANVAS: "id", BLACKBOARD: "user ?name"}.get(student.site)
        if own and self._columns(own):
            return self._by_id(student.id, self._columns(own))
        by_id = self._by_id(student.id, self.ids)
        by_name = self._by_name(student.name or student.id)
        if student.site in (MOODLE, BRIGHTSPACE, CANVAS) and self.name_columns:
            mine = set(_words(student.name))
            by_name = by_name or [n for n in by_id if mine & {*_words(self._name(self.people[n]))}]
            return [n for n in by_name if n in by_id] or by_name  # their id is seldom the roster's
        return by_id or by_name

    def fill(self, column: int, rows: list[Row], assignment: Assignment) -> tuple[int, list[str]]:
        """Enter the complete totals. Returns how many, and what the instructor must know."""
        found = [self._find(row) for row in rows]
        claims = Counter(people[0] for people in found if len(people) == 1)
        comma = any(re.fullmatch(r"\d+,\d\d?", c) for row in self.sheet.rows for c in row)
        written, waiting, lost = 0, list[str](), list[str]()
        for row, people in zip(rows, found, strict=True):
            if len(people) != 1 or claims[people[0]] > 1:
                maybe = " or ".join(self.label(self.people[n]) for n in people)
                lost.append(row.name + f" (perhaps {maybe})" * bool(people))
                continue
            person = self.people[people[0]]
            if row.cells["to_mark"]:
                old = _cell(person, column)
                still = f"; the site's {old} stays" if re.search(r"\d", old) else ""
                waiting.append(f"{row.name} ({row.cells['to_mark']}{still})")
            else:
                person += [""] * (column + 1 - len(person))
                person[column] = row.cells["total"].replace(".", "," if comma else ".")
                written += 1
        seen = {n for people in found for n in people}
        absent = [self.label(person) for n, person in enumerate(self.people) if n not in seen]
        lists = {
            "No total yet, since marks are awaited": waiting,
            "No total, since the roster has no row that is surely theirs (type the ID or username "
            "that it gives them into the gradebook's column student)": lost,
            "Handed in nothing" + ", unless under a name listed above" * (not all(found)): absent,
        }
        notices = [
            f"{what}:" + "".join(f"\n  {n}" for n in who) for what, who in lists.items() if who
        ]
        most, theirs = sum(assignment.points.values()), self._out_of(column)
        if theirs and float(theirs.replace(",", ".")) != most:
            notices.append(
                f"The site's column is out of {theirs}, but the totals are out of {most:g}."
            )
        return written, notices

    def save(self, path: Path) -> None:
        try:
            path.write_bytes(self.sheet.content())
        except PermissionError:
            raise UserError(
                f"{path} is locked, so its totals are old. Close it and grade again"
            ) from None


def _cell(row: list[str], column: int) -> str:
    return row[column].strip() if column < len(row) else ""


def _id(text: str) -> str:
    return text.lstrip("#").casefold()  # Brightspace puts a # before each


def _loose(text: str) -> str:
    return _id(text).partition("@")[0].lstrip("0")


def _words(name: str) -> list[str]:
    return sorted(re.findall(r"[^\W_]+", name.casefold())) or [""]


def _spellings(name: str) -> set[str]:
    """A name without accents or punctuation, starting from each of its words in turn."""
    words = re.findall(r"[^\W_]+", _sheets.unaccented(name).casefold())
    return {"".join(words[start:] + words[:start]) for start in range(len(words))}
