"""The feedback as one zip, named inside as Canvas's and Moodle's bulk uploads expect."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path

from nbformat import v4

from . import _pages, _sites
from ._gradebook import Row
from ._marking import Result
from ._sites import CANVAS, MOODLE


def pack(path: Path, graded: list[tuple[Result, Row]]) -> Iterator[str]:
    """Write the zip, if the export is from one of those sites, and yield what to say of it."""
    files: dict[str, str | bytes] = {}
    for result, row in graded:
        student = result.submission.student
        if student.site == MOODLE and not student.id.isdecimal():
            yield f"Send {row.name!r} their page yourself: Moodle's upload needs a group's number."
        elif student.site == MOODLE:  # it takes the number from after the first underscore
            folder = f"{student.name.replace('_', ' ')}_{student.id}_assignsubmission_file"
            files[f"{folder}_feedback.html"] = _pages.feedback(result, row)
        elif student.site == CANVAS:
            reply = _for_canvas(result, row)
            files |= reply
            if not reply:
                yield f"Send {row.name!r} their page yourself: Canvas has no notebook to reply to."
    path.unlink(missing_ok=True)
    if files:
        path.write_bytes(_zipped(files))
        yield f"Wrote {path}. Upload it to the site after the marks are imported."


def _for_canvas(result: Result, row: Row) -> dict[str, str | bytes]:
    """Canvas takes a file only as the reply to one that was handed in, and gives it that one's
    name. So a notebook gets a notebook back, and a zip gets a zip."""
    tops = [path.partition("/")[0] for path in result.submission.paths]
    entries = [entry for entry in _sites.parse(tops).values() if entry.file]
    for entry in sorted(entries, key=lambda entry: entry.when or 0, reverse=True):
        name = f"{entry.student.label}_{entry.attempt}_feedback"
        if entry.file.lower().endswith(".ipynb"):
            text = _pages.feedback_body(result, row).replace("\n", "<br>")
            texts = [text, *_pages.as_markdown(_pages.work(result))]
            cells = [v4.new_markdown_cell(t, id=f"feedback-{n}") for n, t in enumerate(texts)]
            return {f"{name}.ipynb": v4.writes(v4.new_notebook(cells=cells))}
        if entry.file.lower().endswith(".zip"):
            return {f"{name}.zip": _zipped({"feedback.html": _pages.feedback(result, row)})}
    return {}


def _zipped(files: dict[str, str | bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()
