"""A student's notebook, read against the handout: which cells are theirs, and what they answer."""

import hashlib
import json
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import nbformat
from nbgrader import utils

from ._assignment import Assignment, tokens, with_key
from ._code import defined, used
from ._files import MB, File

MAX_BYTES = 50 * MB  # room for hundreds of saved figures


class Cell(NamedTuple):
    """All that we take from a student's cell. Stored outputs never earn a mark."""

    id: str
    is_code: bool
    source: str
    intact: bool = False  # it still has the checksum of its handout, whichever that was
    ran_cleanly: bool = False  # on the student's machine, going by the saved notebook
    pictures: tuple[tuple[str, str], ...] = ()  # pasted in: each a media type and base64
    question: str = "setup"  # the one that it stands under


def read(file: File) -> list[Cell] | str | None:
    """The cells; or why there are none, if it is named as a notebook; or else None."""
    named = file.suffix == ".ipynb"
    if file.problem or file.path.stat().st_size > MAX_BYTES:
        return (file.problem or f"is larger than {MAX_BYTES // MB} MB") if named else None
    if not named and file.suffix not in ("", ".json", ".txt"):  # as browsers rename a notebook
        return None
    try:
        return [read_cell(cell) for cell in json.loads(file.path.read_bytes())["cells"]]
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return "is corrupt, or not a notebook" if named else None


def read_cell(cell: dict[str, Any]) -> Cell:
    marks = cell.get("metadata", {}).get("nbgrader", {})
    source = "".join(cell["source"]).encode(errors="replace").decode()
    try:
        whole = nbformat.from_dict({**cell, "source": source, "outputs": []})
        intact = utils.compute_checksum(whole) == marks["checksum"]
    except (LookupError, AttributeError, TypeError, ValueError):
        intact = False
    failed = any(output.get("output_type") == "error" for output in cell.get("outputs") or ())
    return Cell(
        str(marks.get("grade_id") or cell.get("id")),
        cell["cell_type"] == "code",
        source,
        intact,
        bool(cell.get("execution_count")) and not failed,
        tuple(
            (kind, "".join(data))
            for picture in (cell.get("attachments") or {}).values()
            for kind, data in picture.items()
        ),
    )


def copy_of(cells: list[Cell], assignments: list[Assignment]) -> Assignment | None:
    """Which handout this was: by its cells' names or, where an editor dropped those, its title."""
    ids = {cell.id for cell in cells}
    titles = {tokens(cell.source.partition("\n")[0]) for cell in cells if not cell.is_code}

    def likeness(assignment: Assignment) -> tuple[int, bool]:
        ours = assignment.first_lines(assignment.released.cells[0].source)
        return len(ids & set(assignment.cells)), bool(ours & titles)

    likest = max(assignments, key=likeness)
    return likest if any(likeness(likest)) else None


def arranged(cells: list[Cell], assignment: Assignment) -> list[Cell]:
    """The cells, each under its question, less the handout's own text."""
    found, question = [], "setup"
    for cell in cells:
        prompt = None if cell.is_code else _prompt(cell, assignment)
        if cell.id in assignment.cells:
            question = assignment.question(cell)
        elif prompt:
            question, text = prompt
            # Other texts differ between handouts, so a change there counts only if it is code.
            searched = question in assignment.written or re.search(r"\bdef \w+\(", cell.source)
            lines = cell.source.splitlines() if searched else []
            typed = [line for line in lines if not line or tokens(line) not in tokens(text)]
            cell = cell._replace(source="\n".join(typed).strip())
        found.append(cell._replace(question=question))
    return [
        cell
        for cell in found
        if cell.source.strip() or cell.pictures or cell.id in assignment.cells
    ]


def _prompt(cell: Cell, assignment: Assignment) -> tuple[str, str] | None:
    """Which of our text cells this is. Editors drop or change ids, so go by the first line."""
    lines = {tokens(line) for line in cell.source.splitlines()}
    for question, text in assignment.prompts:
        if assignment.first_lines(text) & (lines - {""}):
            return question, text
    return None


def is_blank(cell: Cell, assignment: Assignment) -> bool:
    """Whether this is one of our cells, with nothing of the student's in it."""
    ours = assignment.cells.get(cell.id)
    if ours is None or cell.pictures:
        return False
    theirs, released = (tokens(with_key(each.source, "")) for each in (cell, ours))
    same = cell.intact or theirs in ("", released)
    return same or digest([cell.source]) in assignment.formerly(ours.source)


def is_prose(cell: Cell) -> bool:
    """Text, or a code cell that holds only comments and a string."""
    code = re.sub(r"(?s)(\w+ *= *)?(\"\"\"|''').*\2", "", cell.source)
    return not cell.is_code or not re.sub(r"#.*", "", code).strip()


def needed(cells: list[Cell], question: str, asked: Iterable[str]) -> list[Cell]:
    """The cells that make up an answer: the question's own, and those that these draw on."""
    found, names = set[Cell](), set(asked)
    while more := [
        cell
        for cell in set(cells) - found
        if cell.question == question or defined(cell.source) & names
    ]:
        found.update(more)
        names = names.union(*(used(cell.source) for cell in more if cell.is_code))
    return [cell for cell in cells if cell in found]


def digest(texts: Iterable[str], files: Iterable[File] = ()) -> str:
    """A short sign of an answer, by which to tell later that it has changed."""
    sign = hashlib.sha256(tokens("".join(texts)).encode())
    for file in files:
        if not file.problem:
            with file.path.open("rb") as content:
                sign.update(hashlib.file_digest(content, "sha256").digest())
    return sign.hexdigest()[:8]
