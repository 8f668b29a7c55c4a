"""An instructor's source, and the student copy that nbgrader makes of it."""

import copy
import difflib
import re
from pathlib import Path
from typing import Any

import nbformat
from nbgrader import preprocessors, utils

from ..pipeline import notebooks
from ..pipeline.errors import UserError

SOLUTION = "BEGIN SOLUTION", "END SOLUTION"
HIDDEN = "BEGIN HIDDEN TESTS", "END HIDDEN TESTS"
RELEASE = "CheckCellMetadata LockCells ClearSolutions ClearHiddenTests ClearOutput ComputeChecksums"


def grade_id(cell: Any) -> str | None:
    """The name by which nbgrader knows a cell."""
    return cell.metadata.get("nbgrader", {}).get("grade_id")


def tokens(text: str) -> str:
    """Text without its spacing, which editors change."""
    return "".join(text.split())


class Assignment:
    """`source` has everything. `released` is what students get, cell for cell."""

    def __init__(self, path: Path) -> None:
        self.name, self.source = path.stem, notebooks.read(path)
        for number, cell in enumerate(self.source.cells, 1):
            if problem := _leak(cell):
                raise UserError(
                    f"{path}, cell {number}, could leak: {problem}. Nothing was written."
                )
            cell.id = grade_id(cell) or f"text-{number}"
            if grade_id(cell) and not cell.id.startswith(f"{self.name}-"):
                raise UserError(f"{path}, cell {number}: its grade_id must start with {self.name}-")
        released = copy.deepcopy(self.source)
        try:
            for step in RELEASE.split():
                released, _ = getattr(preprocessors, step)().preprocess(released, {})
        except (RuntimeError, nbformat.ValidationError) as error:
            raise UserError(f"{path}: nbgrader refuses it: {error}") from error
        released.metadata = {"kernelspec": notebooks.KERNEL}
        for cell in released.cells:  # nothing else is carried over, whatever it might hold
            cell.metadata = {
                key: cell.metadata[key]
                for key in ("nbgrader", "deletable", "editable")
                if key in cell.metadata
            }
        self.released = released
        self.points = {
            self.question(cell): cell.metadata.nbgrader.points
            for cell in released.cells
            if utils.is_grade(cell)
        }
        self.cells = {cell.id: cell for cell in released.cells if grade_id(cell)}
        self.setup: list[str] = []
        self.checks: dict[str, list[tuple[str, str]]] = {}  # the visible one, then hidden cases
        self.functions: dict[str, list[str]] = {}  # those that a question asks for
        self.written: dict[str, Any] = {}  # the source's cell, with the model answer
        self.prompts: list[tuple[str, str]] = []  # our text, and the question that it leads to
        texts: list[str] = []
        for whole, cell in zip(self.source.cells, released.cells, strict=True):
            if not grade_id(cell):
                texts += [cell.source] * (cell.cell_type != "code")
                continue
            question = self.question(cell)
            self.prompts, texts = self.prompts + [(question, text) for text in texts], []
            if utils.is_grade(cell) and utils.is_solution(cell):
                self.written[question] = whole
            elif utils.is_grade(cell):
                self.checks[question] = [("", cell.source), *_cases(region(whole.source, HIDDEN))]
            elif utils.is_solution(cell):
                self.functions[question] = re.findall(r"(?m)^def (\w+)", cell.source)
            elif cell.cell_type == "code":
                self.setup.append(cell.source)

    def question(self, cell: Any) -> str:
        """Q3, for the cells NAME-Q3 and NAME-Q3-answer."""
        return cell.id.removeprefix(f"{self.name}-").removesuffix("-answer")


def load_all(root: Path) -> list[Assignment]:
    if not (paths := sorted(root.glob("notebooks/assignments/*.py"))):
        raise UserError(f"there are no sources in {root / 'notebooks/assignments'}")
    return [Assignment(path) for path in paths]


def region(source: str, markers: tuple[str, str]) -> str:
    """The lines between the markers."""
    return "".join(re.findall(rf"{markers[0]}\n(.*?)[# ]*{markers[1]}", source, re.S))


def _cases(hidden: str) -> list[tuple[str, str]]:
    """The hidden tests in parts, each with the words of its `# Case:` line."""
    parts = ["other parameters", *re.split(r"(?m)^# Case: (.+)\n", hidden)]
    return [case for case in zip(parts[::2], parts[1::2], strict=True) if case[1].strip()]


def _leak(cell: Any) -> str | None:
    """nbgrader releases whatever a misspelt marker encloses, so insist on the exact pattern."""
    found = []
    for line in cell.source.splitlines():
        text = line.strip(" \t#=")
        if text in SOLUTION + HIDDEN:
            found.append(text)
        elif difflib.get_close_matches(text.upper(), SOLUTION + HIDDEN, 1, 0.75) or re.search(
            r"SOLUTION|HIDDEN|\bBEGIN\b|\bEND\b", line
        ):
            return f"{line.strip()!r} looks like a marker, but is not one"
    wanted = SOLUTION if utils.is_solution(cell) else HIDDEN if utils.is_grade(cell) else ()
    if found != list(wanted) * max(len(found) // 2, 1):
        return f"it has the markers {found}, but this kind of cell needs {list(wanted) or 'none'}"
    return None
