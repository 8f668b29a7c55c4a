"""The pages that people read: feedback for a student, and the written answers for marking."""

import hashlib
import re
import sys
from html import escape
from urllib.parse import quote

from ..pipeline.page import page
from ._assignment import SOLUTION, Assignment, region
from ._gradebook import Row
from ._markdown import render
from ._marking import Result
from ._notebook import Cell, is_blank
from ._owners import FLAG
from ._runner import MARKDOWN, Shown

STYLE = """
th { text-align: left }
section { border: 1px solid #ccc; border-radius: 6px; margin: 1rem 0; padding: 0 1rem .6rem }
section.ours { background: #f3f6fa }
section > h3 { margin: .7rem 0 0 }
.answer { overflow-x: auto }
.answer :is(h1, h2, h3, h4, h5, h6) { font-size: 1em }
.aside, summary { color: #555; font-size: 15px; margin: .3rem 0 }
.flag { color: #8a3b00 }
pre { white-space: pre-wrap; overflow-wrap: anywhere; font-size: 14px }
math { font-family: "Cambria Math", "STIX Two Math", "Latin Modern Math", "Noto Sans Math",
       "DejaVu Math TeX Gyre", math, serif }
mi { font-family: serif; font-style: italic; text-transform: none }
mi.upright, mi[mathvariant] { font-style: normal; margin-right: .15em }
.root { margin-left: .25em }
.index { margin-right: -.35em }
.overlined { border-top: 1px solid; padding: .12em .1em 0 }
math[display=block] { margin: .6rem 0 }
mtd[columnalign] { math-style: normal; padding-inline: .15em }
mtd[columnalign=left] { text-align: left; text-align: -webkit-left }
mtd[columnalign=right] { text-align: right; text-align: -webkit-right }
"""
HELD = "The automatic marks wait until your instructor has looked at your notebook's ID and key."
DRAWN = "A figure that the code drew"
LONGEST_NAME = 60  # characters of up to four bytes, where a file's name may have 255 bytes


def file_name(student: str, is_unique: bool = True) -> str:
    """Safe on any system, and different for different students."""
    safe = re.sub(r"[^\w -]", "_", student)[:LONGEST_NAME]
    encoding = sys.getfilesystemencoding()  # ASCII, in the C locale
    safe = safe.encode(encoding, "replace").decode(encoding).replace("?", "_")
    is_reserved = re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", safe)  # by Windows
    if is_unique and safe == student and not is_reserved:
        return f"{safe}.html"
    return f"{safe}-{hashlib.sha256(student.encode()).hexdigest()[:6]}.html"


def feedback(result: Result, row: Row) -> str:
    title = f"Feedback on {result.submission.assignment.name}"
    return page(title, feedback_body(result, row) + _displayed(work(result)), STYLE)


def work(result: Result) -> Shown:
    """The student's problem, and then what each question displayed, under headings."""
    shown = list(result.problem)
    for question in result.submission.assignment.points:
        if result.shown.get(question):
            shown += [(MARKDOWN, f"### {question}"), *result.shown[question]]
    return shown


def feedback_body(result: Result, row: Row) -> str:
    """Marks and hints. Of a hidden test it tells only the kind of case."""
    assignment, cells = result.submission.assignment, row.cells
    total = f"{cells['total'] or '–'} of {assignment.full_marks:g}"
    pending = f" so far. Still to be marked: {cells['to_mark']}" if cells["to_mark"] else ""
    parts = [
        f"<h1>Feedback on {escape(assignment.name)}</h1>",
        f"<p>For {escape(row.name)}: <b>{total}</b>{escape(pending)}.</p><table>",
    ]
    for question, most in assignment.points.items():
        mark = f"{cells.get(question) or '–'}&nbsp;of&nbsp;{most:g}"
        note = escape(_note(question, result, row))
        parts.append(
            f"<tr><th>{escape(question)}</th><td>{mark}</td><td class=text>{note}</td></tr>"
        )
    parts.append("</table>")
    if result.claim.id:
        parts.append(f"<p>Marked against the problem of the ID {escape(result.claim.id)}.</p>")
    if row.is_held:
        parts.append(f"<p class=flag>{HELD}</p>")
    if cells.get("comment"):
        parts.append(f"<h2>Comment</h2><p class=text>{escape(cells['comment'])}</p>")
    if result.flags:
        notes = "".join(f"<li>{escape(flag)}</li>" for flag in result.flags)
        parts.append(f"<h2>Notes</h2><ul>{notes}</ul>")
    return "".join(parts)


def _note(question: str, result: Result, row: Row) -> str:
    diagnosis = result.notes.get(question)
    if question not in row.by_hand:
        return diagnosis or "To be marked by hand."
    is_stale = question in row.cells["to_mark"].split()
    note = "Marked by hand, before the answer changed." if is_stale else "Marked by hand."
    return f"{note}\nThe automatic marking said: {diagnosis}" if diagnosis else note


def written_answers(
    assignment: Assignment, graded: list[tuple[Result, Row]], others: list[str]
) -> str:
    """For the instructor only: the question, its rubric, a model answer, and everyone's answer."""
    parts = [f"<h1>Written answers: {escape(assignment.name)}</h1>"]
    if others:
        parts.append(f"<p class=aside>Not in this export: {escape(', '.join(others))}.</p>")
    for question, model in assignment.written.items():
        parts += [render(text) for asked, text in assignment.prompts if asked == question]
        answer = region(model.source, SOLUTION)  # a task has none, but may have a mark scheme
        title, text = ("A model answer", answer) if answer else ("The task", model.source)
        shown = _shown(Cell(model.id, model.cell_type == "code", text))
        parts.append(f"<section class=ours><h3>{title}</h3>{shown}</section>")
        parts += [_answer(question, model.id, result, row) for result, row in graded]
    if assignment.is_personal or any(work(result) for result, _ in graded):
        parts.append("<h2>Each student's problem and working</h2>")
        parts += [_working(result, row) for result, row in graded]
    return page("Written answers", "".join(parts), STYLE)


def _heading(row: Row, status: str, question: str = "") -> str:
    """A student's name, with the flags that are about this question or the whole notebook."""
    flags = [
        flag
        for flag in row.cells["flags"].split("; ")
        if flag.startswith((f"{question}:", FLAG)) or not re.match(r"\w+: ", flag)
    ]
    return (
        f"<h3>{escape(row.name)}</h3><p class=aside>{status} "
        f"<span class=flag>{escape('; '.join(flags))}</span></p>"
    )


def _anchor(result: Result) -> str:
    return quote(result.submission.student.label, safe="")


def _working(result: Result, row: Row) -> str:
    assignment = result.submission.assignment
    status = f"ID {escape(result.claim.id)}." if result.claim.id else ""
    parts = [_heading(row, status), _displayed(result.problem)]
    for question in assignment.checks:
        if question in result.notes:
            note = f"<b>{escape(question)}</b>: {escape(result.notes[question])}"
            parts += [f"<p class=text>{note}</p>", _displayed(result.shown[question])]
        if not result.marks[question]:  # a derivation that cannot be read is not typeset
            cells = [cell for cell in result.submission.cells or [] if cell.question == question]
            parts.append(_as_typed([cell for cell in cells if not is_blank(cell, assignment)]))
    return f'<section id="{_anchor(result)}">{"".join(parts)}</section>'


def _answer(question: str, cell_id: str, result: Result, row: Row) -> str:
    cells, mark = result.written.get(question, []), row.cells.get(question)
    status = f"Marked {mark}." if mark else "To be marked."
    if result.claim.id:
        status += f' <a href="#{_anchor(result)}">The problem of {escape(result.claim.id)}</a>.'
    parts = [_heading(row, status, question)]
    typed, folded = any(cell.id == cell_id for cell in cells), list[str]()
    for cell in cells:
        place = "above the questions" if cell.question == "setup" else f"under {cell.question}"
        where = "" if cell.id == cell_id else f"<p class=aside>Added {escape(place)}:</p>"
        if typed and cell.question != question:
            folded.append(where + _shown(cell))
        else:
            parts.append(where + _shown(cell))
    parts.append(_displayed(result.shown.get(question, [])))
    if cells and question in result.notes:
        parts.append(f'<p class="flag text">{escape(result.notes[question])}</p>')
    if folded:
        parts.append(f"<details><summary>Text added elsewhere</summary>{''.join(folded)}</details>")
    return f"<section>{''.join(parts)}{_as_typed(cells) or '<p>No answer found.</p>'}</section>"


def _as_typed(cells: list[Cell]) -> str:
    source = escape("\n\n".join(cell.source for cell in cells))
    return f"<details><summary>As typed</summary><pre>{source}</pre></details>" if cells else ""


def _shown(cell: Cell) -> str:
    text = f"<pre>{escape(cell.source)}</pre>" if cell.is_code else render(cell.source)
    pictures = [
        _picture("A pasted picture", kind, data)
        if re.fullmatch(r"image/(png|jpeg|gif|webp)", kind)
        else "<p class=flag>There is an attachment here; look in the notebook.</p>"
        for kind, data in cell.pictures
    ]
    return f"<div class=answer>{text}{''.join(pictures)}</div>"


def as_markdown(shown: Shown) -> list[str]:
    """For a notebook, which typesets formulas itself. A student's HTML stays text there too."""
    return [
        re.sub(r"<(?=[A-Za-z/!?])", "< ", data) if kind == MARKDOWN else _picture(DRAWN, kind, data)
        for kind, data in shown
    ]


def _displayed(shown: Shown) -> str:
    parts = [
        render(data) if kind == MARKDOWN else _picture(DRAWN, kind, data) for kind, data in shown
    ]
    return f"<div class=answer>{''.join(parts)}</div>" if parts else ""


def _picture(alt: str, kind: str, data: str) -> str:
    return f'<img alt="{alt}" src="data:{kind};base64,{escape(data)}">'
