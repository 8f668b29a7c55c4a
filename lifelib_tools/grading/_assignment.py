"""An instructor's source, and the student copy that nbgrader makes of it."""

import copy
import difflib
import json
import re
from pathlib import Path
from typing import Any

import nbformat
from nbgrader import preprocessors, utils

from ..pipeline import notebooks
from ..pipeline.errors import UserError
from ._code import defined

SOLUTION = "BEGIN SOLUTION", "END SOLUTION"
HIDDEN = "BEGIN HIDDEN TESTS", "END HIDDEN TESTS"
SCHEME = "BEGIN MARK SCHEME", "END MARK SCHEME"
MARKERS = SOLUTION + HIDDEN + SCHEME
MISSPELT = 0.75  # difflib's likeness to a marker, of 1 at most: about three letters in four
RELEASE = "CheckCellMetadata LockCells ClearSolutions ClearHiddenTests ClearMarkScheme ClearOutput"
ID_CELL = re.compile(r"""student *= *(""|'')""")  # but for its comments
KEY_LINE = re.compile(r"""(?m)^course_key *= *(?:"(?:\\.|[^"\\\n])*"|'[^'\n]*')""")
# A question becomes a column of the gradebook, which has its own uses for these words.
TAKEN = (
    "student total to_mark flags comment by_hand automatic set_aside format site id name "
    "own_id use_id use_key"
)


def grade_id(cell: Any) -> str | None:
    """The name by which nbgrader knows a cell."""
    return cell.metadata.get("nbgrader", {}).get("grade_id")


def tokens(text: str) -> str:
    """Text without its spacing, which editors change."""
    return "".join(text.split())


def with_key(code: str, course_key: str) -> str:
    """The code, with this key in its line `course_key = "…"`."""
    return KEY_LINE.sub(
        lambda _: f"course_key = {json.dumps(course_key, ensure_ascii=False)}", code
    )


class Assignment:
    """`source` has everything. `released` is what students get, cell for cell, but for the key.

    An answer cell `student = ""` makes it personal: each student has a problem of their own.
    """

    def __init__(self, path: Path) -> None:
        self.path, self.name, self.source = path, path.stem, notebooks.read(path)
        self.points: dict[str, float] = {}
        for number, cell in enumerate(self.source.cells, 1):
            cell.id = f"text-{number}"
            if name := grade_id(cell):  # the prefix tells one assignment's copies from another's
                cell.id = f"{self.name}-{name.removeprefix(f'{self.name}-')}"
                cell.metadata.nbgrader.grade_id = cell.id
            if problem := _leak(cell) or self._count_marks(cell):
                raise UserError(f"{path}, cell {number}, {problem}. Nothing was written.")
        self.is_personal = any(map(_asks_for_id, self.source.cells))
        self.key_cell = self._key_cell() if self.is_personal else None
        self.released = self.handout()
        self.cells = {cell.id: cell for cell in self.released.cells if grade_id(cell)}
        self.setup: list[str] = []
        self.checks: dict[str, list[tuple[str, str]]] = {}  # the visible one, then hidden cases
        self.functions: dict[str, list[str]] = {}  # and other names, that a question asks for
        self.written: dict[str, Any] = {}  # marked by hand: the source's cell, answer and all
        self.prompts: list[tuple[str, str]] = []  # a question, and our text that leads to it
        self._sort_cells()

    @property
    def full_marks(self) -> float:
        return sum(self.points.values())

    def _count_marks(self, cell: Any) -> str | None:
        """Enter a cell's marks in `points`, or else say why they would be lost."""
        question, points = self.question(cell), cell.metadata.get("nbgrader", {}).get("points")
        if not (utils.is_grade(cell) or utils.is_task(cell)):
            return "has points, but is neither a graded cell nor a task" if points else None
        if not grade_id(cell) or not isinstance(points, int | float):
            return "is graded, so it needs a grade_id and a number of points"
        if question in self.points or question.casefold() in TAKEN.split():
            return f"needs another grade_id: the gradebook already has a {question!r}"
        self.points[question] = points
        return None

    def _key_cell(self) -> str:
        """The name of the cell that sets the course key."""
        found = [
            cell
            for cell in self.source.cells
            if cell.cell_type == "code" and KEY_LINE.search(cell.source)
        ]
        if len(found) != 1 or not grade_id(found[0]) or _has_answer_or_marks(found[0]):
            raise UserError(
                f"{self.path} asks for the student's ID, so it needs the line "
                'course_key = "practice" in one locked cell, and in no other. Nothing was written.'
            )
        return found[0].id

    def handout(self, course_key: str | None = None) -> Any:
        """The students' copy, with this key if it is personal."""
        released = copy.deepcopy(self.source)
        try:
            for step in RELEASE.split():
                released, _ = getattr(preprocessors, step)().preprocess(released, {})
        except (RuntimeError, nbformat.ValidationError) as error:
            raise UserError(f"{self.path}: nbgrader refuses it: {error}") from error
        released.metadata = {"kernelspec": notebooks.KERNEL}
        kept = "nbgrader", "deletable", "editable"  # any other metadata might hold a secret
        for whole, cell in zip(self.source.cells, released.cells, strict=True):
            if _asks_for_id(whole) or _is_starter(whole):
                solution = rf"(?ms)^[^\n]*{SOLUTION[0]}.*?{SOLUTION[1]}[^\n]*\n?"
                cell.source = re.sub(solution, "", whole.source).rstrip()
            elif course_key and cell.id == self.key_cell:
                cell.source = with_key(cell.source, course_key)
            cell.metadata = {key: cell.metadata[key] for key in kept if key in cell.metadata}
        return preprocessors.ComputeChecksums().preprocess(released, {})[0]

    def _sort_cells(self) -> None:
        question, texts, functions = "setup", list[str](), list[str]()
        for whole, cell in zip(self.source.cells, self.released.cells, strict=True):
            if not grade_id(cell):
                if cell.cell_type != "code":
                    texts.append(cell.source)
                continue
            question = self.question(cell)
            self.prompts += [(question, text) for text in texts]
            texts = []
            if utils.is_task(cell) or (utils.is_grade(cell) and utils.is_solution(cell)):
                self.written[question] = whole
            elif utils.is_grade(cell):
                self.checks[question] = [("", cell.source), *_cases(region(whole.source, HIDDEN))]
                self.functions.setdefault(question, functions)  # those of the answer cell above
            elif utils.is_solution(cell):
                self.functions[question] = functions = _asked_for(cell.source)
            elif cell.cell_type == "code":
                self.setup.append(cell.source)
        self.prompts += [(question, text) for text in texts]  # closing words are ours too

    def formerly(self, ours: str) -> list[str]:
        """What the cell with this text was in earlier handouts: its first lines, or its digests."""
        pairs = zip(self.source.cells, self.released.cells, strict=True)
        return next((a.metadata.get("formerly", []) for a, b in pairs if b.source == ours), [])

    def first_lines(self, ours: str) -> set[str]:
        """The lines, without spacing, by which one of our text cells is known."""
        return set(map(tokens, [ours.partition("\n")[0], *self.formerly(ours)]))

    def question(self, cell: Any) -> str:
        """Q3, for the cells NAME-Q3 and NAME-Q3-answer."""
        return cell.id.removeprefix(f"{self.name}-").removesuffix("-answer")


def load_all(root: Path) -> list[Assignment]:
    paths = sorted(root.glob("notebooks/assignments/*.py"))
    if not paths:
        raise UserError(f"there are no sources in {root / 'notebooks/assignments'}")
    return [Assignment(path) for path in paths]


def region(source: str, markers: tuple[str, str]) -> str:
    """The lines between the markers."""
    return "".join(re.findall(rf"{markers[0]}\n(.*?)[# ]*{markers[1]}", source, re.S))


def _asks_for_id(cell: Any) -> bool:
    code = re.sub(r"#.*", "", cell.source).strip()
    return cell.cell_type == "code" and utils.is_solution(cell) and bool(ID_CELL.fullmatch(code))


def _is_starter(cell: Any) -> bool:
    """Whether the student gets something to edit, in place of `raise NotImplementedError()`."""
    return utils.is_solution(cell) and "starter" in cell.metadata.get("tags", ())


def _has_answer_or_marks(cell: Any) -> bool:
    return utils.is_solution(cell) or utils.is_grade(cell)


def _asked_for(code: str) -> list[str]:
    """The names that an answer cell defines or assigns at its top level."""
    return sorted(defined(re.sub(r"(?s)(\"\"\"|''').*?\1", "", code)))


def _cases(hidden: str) -> list[tuple[str, str]]:
    """The hidden tests in parts, each with the words of its `# Case:` line."""
    parts = ["other parameters", *re.split(r"(?m)^# Case: (.+)\n", hidden)]
    return [case for case in zip(parts[::2], parts[1::2], strict=True) if case[1].strip()]


def _leak(cell: Any) -> str | None:
    """nbgrader releases whatever a misspelt marker encloses, so insist on the exact pattern."""
    found = []
    for line in cell.source.splitlines():
        text = line.strip(" \t#=")
        misspelt = difflib.get_close_matches(text.upper(), MARKERS, cutoff=MISSPELT)
        if text in MARKERS:
            found.append(text)
        elif misspelt or re.search(r"SOLUTION|HIDDEN|\bBEGIN\b|\bEND\b", line):
            return f"could leak: {line.strip()!r} looks like a marker, but is not one"
    wanted: list[str] = []
    if utils.is_task(cell):
        wanted = list(SCHEME) if found else []
    elif utils.is_solution(cell):
        wanted = [] if _asks_for_id(cell) else list(SOLUTION)
    elif utils.is_grade(cell):
        wanted = list(HIDDEN) if found else []
    pairs = max(len(found) // 2, 1)
    if found != wanted * pairs:
        return f"could leak: its markers are {found}, but such a cell needs {wanted or 'none'}"
    return None
