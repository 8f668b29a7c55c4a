"""Gradebooks of format 1, which had a row for each file and kept no sign of the answers.

Nothing here bears on a gradebook that this version started.
"""

import html
import re
from pathlib import Path

from . import _sites
from ._gradebook import ANOTHER, UNKNOWN, Row
from ._marking import Result
from ._names import could_be
from ._notebook import digest
from ._sites import FOLDER, MOODLE, Entry, Key, Student
from ._submissions import Submission, stem


def row_names(path: str) -> set[str]:
    """What format 1 may have called the row of a file in the export."""
    top = path.partition("/")[0]
    is_file = "/" not in path or top.lower().endswith(".zip")
    return {path, stem(top) if is_file else re.sub(r"_assignsubmission_file_?$", "", top)}


def entries(rows: list[Row], submissions: list[Submission]) -> dict[str, Entry]:
    """What the rows' names say, where they follow the pattern of this export's site."""
    sites, tops = {each.student.site for each in submissions}, {}
    for row in rows:
        top = row.name.partition("/")[0]
        if MOODLE in sites and re.search(r"_\d+$", top) and "_assignsubmission_" not in top:
            top += "_assignsubmission_file_"  # which format 1 cut off
        tops[row.name] = top
    found = _sites.parse(tops.values(), [each.student.id for each in submissions])
    return {
        name: found[top]
        for name, top in tops.items()
        if top in found and found[top].student.site in sites
    }


def anonymous_key(student: Student) -> Key | None:
    """Early gradebooks of format 2 also had a row for each file of Canvas's anonymous exports,
    and of Moodle's default group."""
    entry = _sites.parse([student.id]).get(student.id) if student.site == FOLDER else None
    return entry.student.key if entry and not entry.student.name else None


def recall_answers(rows: list[Row], page: Path) -> None:
    """Take the signs of the written answers from the page that the instructor marked from."""
    text = page.read_text(encoding="utf-8") if page.exists() else ""
    question = ""
    shown = re.findall(r"(?s)<h3>(.*?)</h3><p class=text>(.*?)</p>", text)
    for title, answer in ((html.unescape(a), html.unescape(b)) for a, b in shown):
        if title.endswith(", with its rubric"):
            question = title.partition(",")[0]
            continue
        named = [row for row in rows if row.name == title]
        for row in named or [row for row in rows if could_be(title, row.name)]:
            if row.is_new and answer != "(none found)":
                row.signs[question] = _cell_sign([answer])
                if question in row.by_hand:
                    row.by_hand[question] = row.signs[question]


def compare_answers(row: Row, result: Result) -> None:
    """Decide whether each mark by hand was given to the answer that has just been graded."""
    cells, written = result.submission.cells, result.submission.assignment.written
    for question, seen in row.by_hand.items():
        if question in written and cells is not None:
            texts = [cell.source for cell in cells if cell.id == written[question].id]
            if seen == _cell_sign(texts):
                row.by_hand[question] = result.signs[question]
        elif seen == UNKNOWN and row.automatic.get(question):
            # Code left no trace but its automatic mark. If that has moved, the code has changed.
            now = result.mark_as_text(question)
            if now not in (row.automatic[question], row.cells[question]):
                row.by_hand[question] = ANOTHER


def _cell_sign(texts: list[str]) -> str:
    """The old page showed only the answer's own cell, so this sign is of that cell alone."""
    return "cell" + digest(texts)
