"""Give each student one row. A row of format 1, or typed by hand, has only a name to go by."""

from collections import Counter
from pathlib import Path

from ..pipeline.errors import UserError
from . import _format1
from ._gradebook import ANOTHER, UNKNOWN, Gradebook, Row
from ._sheets import could_be, resembles
from ._sites import Entry, Student
from ._submissions import Submission


def rows_for(
    book: Gradebook, submissions: list[Submission], answers: Path, keep_unmatched: bool
) -> list[Row]:
    """Each submission's row, in order. `answers` is the page that the instructor marked from."""
    present = {each.student.key: each for each in submissions}
    owned = {row.student.key: row for row in book.rows if row.student}
    labels = {each.student.label: key for key, each in present.items() if key not in owned}
    groups = {
        (key if key in present else labels.get(row.name, key)): [row] for key, row in owned.items()
    }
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
    _report(book, unmatched, [] if keep_unmatched else rowless, len(rowless) < len(present))

    found = {key: _merge(book, rows, present.get(key), entries) for key, rows in groups.items()}
    kept = set(map(id, [*found.values(), *unmatched]))
    book.rows = [row for row in book.rows if id(row) in kept]
    for key, each in present.items():
        if key not in found:
            book.rows.append(found.setdefault(key, Row({})))
        _name(found[key], each.student)
    return [found[each.student.key] for each in submissions]


def _name(row: Row, student: Student) -> None:
    if not row.student or row.name == row.student.label:
        row.cells["student"] = student.label
    row.student = student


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
    if len(rows) == 1 and rows[0].student:
        return rows[0]
    graded = set[str]()
    if submission:
        graded = _format1.row_names(submission.origin) | {submission.student.label}

    def is_current(row: Row) -> bool:
        return row.student is not None or any(could_be(name, row.name) for name in graded)

    def rank(row: Row) -> tuple[bool, bool, bool, int]:
        when = (entries[row.name].when or 0) if row.name in entries else 0
        return row.student is not None, is_current(row), any(row.automatic.values()), when

    first, *others = rows = sorted(rows, key=rank, reverse=True)
    for row in rows if submission and submission.origin else others:
        if not is_current(row):  # a mark that was given to some other file must be confirmed
            row.by_hand |= {q: ANOTHER for q, seen in row.by_hand.items() if seen == UNKNOWN}
    for row in others:
        for question, seen in row.by_hand.items():
            if question not in first.by_hand:
                first.cells[question], first.by_hand[question] = row.cells[question], seen
            elif row.cells[question] != first.cells[question]:
                first.set_aside(clash := f"{question} was {row.cells[question]} for {row.name}")
                book.notices.append(f"{clash}; {first.cells[question]} counts. See set_aside.")
    for column in ("comment", *book.added):
        texts = dict.fromkeys(row.cells[column] for row in rows if column in row.cells)
        first.cells[column] = "; ".join(texts)
    student = submission.student if submission else first.student or entries[first.name].student
    if old := [row.name for row in rows if row.name != student.label and not row.student]:
        book.renamed[student.label] = old
    _name(first, student)
    return first
