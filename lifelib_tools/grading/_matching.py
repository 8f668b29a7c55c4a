"""Give each student one row. A row of format 1, or typed by hand, has only a name to go by."""

from collections import Counter
from pathlib import Path

from ..pipeline.errors import UserError
from . import _format1
from ._gradebook import ANOTHER, UNKNOWN, Gradebook, Row
from ._marking import Plan
from ._names import could_be, names_agree, resembles
from ._sites import Entry, Key, Student
from ._submissions import Submission


def rows_for(
    book: Gradebook, submissions: list[Submission], answers: Path, keep_unmatched: bool
) -> list[Row]:
    """Each submission's row, in order. `answers` is the page that the instructor marked from."""
    present = {each.student.key: each for each in submissions}
    groups = _known_rows(book, present)
    loose = [row for row in book.rows if not row.student]
    if twice := [name for name, n in Counter(row.name for row in loose).items() if n > 1]:
        raise UserError(
            f"{book.path} has two rows named {twice[0]!r}; give each its student's name"
        )
    if book.is_format_1:
        _format1.recall_answers(loose, answers)

    entries, unmatched = _format1.entries(loose, submissions), list[Row]()
    for row in loose:
        keys = [key for key, each in present.items() if row.name in _names(each)]
        keys = keys or ([entries[row.name].student.key] if row.name in entries else [])
        keys = keys or [
            key for key, each in present.items() if any(could_be(n, row.name) for n in _names(each))
        ]
        if len(keys) == 1:
            groups.setdefault(keys[0], []).append(row)
        elif not keys:
            unmatched.append(row)
        elif _typed(row, book):
            could = " or ".join(repr(present[key].student.label) for key in keys)
            raise UserError(f"{book.path}: the row {row.name!r} may be {could}; correct its name")
    rowless = [each.student.label for key, each in present.items() if key not in groups]
    regrading = len(rowless) < len(present)
    _report(book, unmatched, [] if keep_unmatched else rowless, regrading)

    found = {key: _merge(book, rows, present.get(key), entries) for key, rows in groups.items()}
    kept = set(map(id, [*found.values(), *unmatched]))
    book.rows = [row for row in book.rows if id(row) in kept]
    for key, each in present.items():
        if key not in found:
            found[key] = Row({})
            book.rows.append(found[key])
        _name(found[key], each.student)
    return [found[each.student.key] for each in submissions]


def _known_rows(book: Gradebook, present: dict[Key, Submission]) -> dict[Key, list[Row]]:
    """The rows whose column automatic says whose they are, by student."""
    known = [(row, row.student) for row in book.rows if row.student]
    keys = {student.key for _, student in known}
    newcomers = {each.student.label: key for key, each in present.items() if key not in keys}
    groups: dict[Key, list[Row]] = {}
    for row, student in known:
        anonymous = _format1.anonymous_key(student)
        if student.key in present:
            _insist_on_same_person(book, row, student, present[student.key])
            key = student.key
        elif anonymous and anonymous in present:
            key = anonymous
        else:
            key = newcomers.get(row.name, student.key)
        groups.setdefault(key, []).append(row)
    return groups


def _insist_on_same_person(book: Gradebook, row: Row, before: Student, now: Submission) -> None:
    """Moodle numbers its groups, and each assignment's students, from the same small numbers."""
    if names_agree(before.name, now.student.name) or row.name == now.student.label:
        return
    if row.signs != Plan(now).result.signs:  # the same work under a new name is the same person's
        raise UserError(
            f"{book.path}: {now.student.label!r} has the number of the row {before.label!r}. If "
            "they are one person, type the new name into the column student. If they are of "
            "different classes or assignments, choose another --out"
        )


def _name(row: Row, student: Student) -> None:
    if not _renamed(row):
        row.cells["student"] = student.label
    row.student = student


def _renamed(row: Row) -> bool:
    """Whether the instructor has typed over the name that we gave the row."""
    return row.student is not None and row.name != row.student.label


def _names(submission: Submission) -> set[str]:
    return {submission.student.label}.union(*map(_format1.row_names, submission.paths))


def _typed(row: Row, book: Gradebook) -> bool:
    """Whether the instructor has put anything into this row."""
    return bool(row.by_hand) or any(row.cells.get(name) for name in ("comment", *book.added))


def _report(book: Gradebook, unmatched: list[Row], rowless: list[str], regrading: bool) -> None:
    """Stop where a marked row may belong to a student who is about to get a second one."""
    marked = [row for row in unmatched if row.is_new and _typed(row, book)]
    names = ", ".join(repr(row.name) for row in marked)
    alike = any(resembles(label, row.name) for row in marked for label in rowless)
    if marked and rowless and (regrading or alike):
        raise UserError(
            f"{book.path} has rows marked by hand that match nobody in this export: {names}. These "
            f"students have no row: {', '.join(map(repr, rowless))}. Correct the names in the "
            "column student; or, if they are different people, add --keep-unmatched"
        )
    if marked:
        book.notices.append(f"These rows match nobody in this export, and were kept: {names}.")


def _merge(
    book: Gradebook, rows: list[Row], submission: Submission | None, entries: dict[str, Entry]
) -> Row:
    """One row with all that was typed. Where marks differ, that of the graded file counts."""
    owner = rows[0].student
    if len(rows) == 1 and owner and (not submission or submission.student.key == owner.key):
        return rows[0]
    graded = set[str]()
    if submission:
        graded = _format1.row_names(submission.origin) | {submission.student.label}

    def is_current(row: Row) -> bool:
        return row.student is not None or any(could_be(name, row.name) for name in graded)

    def rank(row: Row) -> tuple[bool, bool, bool, int]:
        when = (entries[row.name].when or 0) if row.name in entries else 0
        return row.student is not None, is_current(row), any(row.automatic.values()), when

    rows = sorted(rows, key=rank, reverse=True)
    first, *others = rows
    for row in rows if submission and submission.origin else others:
        if not is_current(row):  # a mark that was given to some other file must be confirmed
            row.by_hand |= {q: ANOTHER for q, seen in row.by_hand.items() if seen == UNKNOWN}
    for row in others:
        for question, seen in row.by_hand.items():
            if question not in first.by_hand:
                first.cells[question], first.by_hand[question] = row.cells[question], seen
            elif row.cells[question] != first.cells[question]:
                clash = f"{question} was {row.cells[question]} for {row.name}"
                first.set_aside(clash)
                book.notices.append(f"{clash}; {first.cells[question]} counts. See set_aside.")
    for column in ("comment", *book.added):
        texts = dict.fromkeys(row.cells[column] for row in rows if column in row.cells)
        first.cells[column] = "; ".join(texts)
    student = submission.student if submission else first.student or entries[first.name].student
    if old := [row.name for row in rows if row.name != student.label and not _renamed(row)]:
        book.renamed[student.label] = old
    _name(first, student)
    return first
