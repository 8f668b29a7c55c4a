"""The pages that people read: feedback for a student, and the written answers for marking."""

import hashlib
import re
from html import escape

from .._pipeline.page import page
from ._assignment import SOLUTION, Assignment, region
from ._gradebook import Row
from ._marking import Result


def file_name(student: str) -> str:
    """Safe on any system, and different for different students."""
    safe = re.sub(r"[^\w -]", "_", student)[:60]
    suffix = "" if safe == student else "-" + hashlib.sha256(student.encode()).hexdigest()[:6]
    return f"{safe}{suffix}.html"


def feedback(result: Result, row: Row) -> str:
    """Marks and hints. It is built from the visible checks alone."""
    points, lines = result.assignment.points, []
    for question, most in points.items():
        note = result.notes.get(question, "To be marked by hand.")
        if question in row.get("by_hand", "").split():
            note = "Marked by hand."
        mark = f"{row.get(question) or '–'}&nbsp;of&nbsp;{most:g}"
        lines.append(f"<tr><th>{escape(question)}<td>{mark}<td class=text>{escape(note)}")
    total = f"{row['total'] or '–'} of {sum(points.values()):g}"
    pending = f" Still to be marked: {row['to_mark']}." if row["to_mark"] else ""
    return page(
        f"Feedback on {result.assignment.name}",
        f"<h1>Feedback on {escape(result.assignment.name)}</h1>"
        f"<p>For {escape(result.student)}: <b>{total}</b>."
        f"{escape(pending)}</p><table>{''.join(lines)}</table>"
        + "".join(f"<p>Note: {escape(flag)}.</p>" for flag in result.flags)
        + f"<p class=text>{escape(row.get('comment', ''))}</p>",
    )


def written_answers(assignment: Assignment, results: list[Result]) -> str:
    """For the instructor only: the question, its rubric, a model answer, and everyone's answer."""
    parts, cells = [f"<h1>Written answers: {escape(assignment.name)}</h1>"], assignment.source.cells
    for asked, cell in zip(cells, cells[1:], strict=False):
        if (
            cell.cell_type == "markdown"
            and (question := assignment.question(cell)) in assignment.points
        ):
            texts = [
                (f"{question}, with its rubric", asked.source),
                ("A model answer", region(cell.source, SOLUTION)),
            ]
            texts += [
                (result.student, result.written.get(question) or "(none found)")
                for result in results
            ]
            parts += [
                f"<h3>{escape(title)}</h3><p class=text>{escape(text)}</p>" for title, text in texts
            ]
    return page("Written answers", "".join(parts))
