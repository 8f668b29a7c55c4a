"""Find each student's notebook in a course site's export. Nothing here is ever written to."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from .._pipeline.errors import UserError
from ._assignment import Assignment

MAX_BYTES = 50_000_000
CLUTTER = {"__MACOSX", "Thumbs.db", "desktop.ini", "index.html"}


class Cell(NamedTuple):
    """All that we take from a student's cell. Stored outputs never count."""

    id: str
    is_code: bool
    source: str


@dataclass
class Submission:
    """`notebook` is None if there is nothing to run; `flags` then says why."""

    student: str
    assignment: Assignment
    notebook: list[Cell] | None
    flags: list[str] = field(default_factory=list)


class _Found(NamedTuple):
    """A file, with its cells or the reason why there are none."""

    path: Path
    assignment: Assignment | None
    content: list[Cell] | str


def collect(folder: Path, assignments: list[Assignment]) -> list[Submission]:
    """A student is a folder, or else a file. The cells tell which assignment it is."""
    found = []
    for student, entry, files in _students(folder):
        read = [_Found(path, *_identify(path, assignments)) for path in files]
        read = [item for item in read if item.assignment] or read[:1]
        found += [
            (student, item) for item in read or [_Found(entry, None, "no notebook in the folder")]
        ]
    tally = Counter(item.assignment for _, item in found if item.assignment)
    if not tally:
        causes = "".join(f"\n  {student!r}: {item.content}" for student, item in found[:10])
        raise UserError(f"{folder} holds no copy of any assignment{causes}")

    usual = tally.most_common(1)[0][0]  # an unreadable file most likely belongs with the others
    claimed = Counter((student, item.assignment or usual) for student, item in found)
    submissions = []
    for student, (path, assignment, content) in found:
        cells, flags = (None, [content]) if isinstance(content, str) else (content, [])
        if claimed[student, assignment or usual] > 1:  # grade each; the instructor chooses
            student = _clean(path.relative_to(folder).as_posix())
            flags.append("one of several notebooks under this name")
        submissions.append(Submission(student, assignment or usual, cells, flags))
    return submissions


def _students(folder: Path) -> Iterator[tuple[str, Path, list[Path]]]:
    """Each student's name, folder or file, and the files that may be their notebook."""
    entries = [entry for entry in sorted(folder.iterdir()) if not _is_clutter(entry.name)]
    flat = {entry.stem for entry in entries if _is_notebook(entry)}
    for entry in entries:
        if entry.is_dir():
            name = re.sub(r"_assignsubmission_file_?$", "", entry.name)  # Moodle's suffix
            files = sorted(filter(_is_notebook, entry.rglob("*")))
            files = [f for f in files if not any(map(_is_clutter, f.relative_to(entry).parts))]
            yield _clean(name), entry, files
        elif _is_notebook(entry) or entry.stem not in flat:  # not a PDF beside its notebook
            yield _clean(entry.stem), entry, [entry]


def _is_notebook(path: Path) -> bool:
    return path.suffix.lower() == ".ipynb"


def _is_clutter(name: str) -> bool:
    return name.startswith(".") or name in CLUTTER


def _clean(name: str) -> str:
    """One spelling for a name, whichever system wrote it."""
    text = name.encode(errors="surrogateescape").decode(errors="backslashreplace")
    return " ".join(unicodedata.normalize("NFC", text).split()).lstrip("' ") or "unnamed"


def _identify(
    path: Path, assignments: list[Assignment]
) -> tuple[Assignment | None, list[Cell] | str]:
    """The assignment, with the cells or the reason why there are none."""
    by_name = next((each for each in assignments if each.name in path.name.lower()), None)
    try:
        if path.is_symlink() or not path.is_file() or path.stat().st_size > MAX_BYTES:
            return by_name, f"{_clean(path.name)} is a link, or larger than 50 MB"
        cells = [_cell(cell) for cell in json.loads(path.read_bytes())["cells"]]
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return by_name, f"{_clean(path.name)} is corrupt, or not a notebook"
    shared = {
        each: len(
            {cell.id for cell in cells}
            & {c.id for c in each.released.cells if c.id.startswith(each.name)}
        )
        for each in assignments
    }
    best = max(shared, key=lambda each: shared[each])
    return (
        (best, cells)
        if shared[best]
        else (None, f"{_clean(path.name)} has none of the assignment's cells")
    )


def _cell(cell: dict[str, Any]) -> Cell:
    name = cell.get("metadata", {}).get("nbgrader", {}).get("grade_id") or cell.get("id")
    source = "".join(cell["source"]).encode(errors="replace").decode()
    return Cell(str(name), cell["cell_type"] == "code", source)
