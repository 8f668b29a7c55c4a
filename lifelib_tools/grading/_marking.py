"""What to run for one submission, and the marks that follow from how it ran.

A zero means that the work was checked and is wrong, or is absent. Any doubt of that leaves the
mark empty, with a flag.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from nbgrader import utils

from . import _runner
from ._assignment import with_key
from ._claims import Claim
from ._code import defined, used, words
from ._notebook import Cell, digest, is_blank, is_prose, needed
from ._runner import BLOCKED, FAILED, STOPPED, UNANSWERED, WRONG, Ending, Job, Problem, Shown, Step
from ._submissions import LISTED, Submission

PASSED, NO_ANSWER = "All checks pass.", "No answer."


@dataclass
class Result:
    """A question's mark is None where a person must decide. `signs` are of its answer.

    `problem` is what our locked cells displayed. `shown` is what a question's visible check
    displayed or, if it is marked by hand, what its code drew.
    """

    submission: Submission
    flags: list[str]
    marks: dict[str, float | None]
    signs: dict[str, str]
    claim: Claim
    notes: dict[str, str] = field(default_factory=dict)
    written: dict[str, list[Cell]] = field(default_factory=dict)
    problem: Shown = field(default_factory=list)
    shown: dict[str, Shown] = field(default_factory=dict)

    def mark_as_text(self, question: str) -> str:
        mark = self.marks[question]
        return "" if mark is None else f"{mark:g}"


class _Trouble(NamedTuple):
    """A student's cell that did not run here as it may have for them."""

    question: str
    code: str
    why: str


class Plan:
    """The student's cells in their order, with each of our checks where it stands among them.

    A check that fails there is tried again at the end, for an answer that came further down.
    """

    def __init__(self, submission: Submission, claim: Claim | None = None) -> None:
        self.submission, self.assignment = submission, submission.assignment
        self.cells = submission.cells or []
        points = self.assignment.points
        signs = dict.fromkeys(points, digest([], submission.documents))
        self.claim = claim or Claim()
        self.result = Result(
            submission, [*submission.flags], dict.fromkeys(points), signs, self.claim
        )
        self.job: Job | None = None
        if submission.cells is None:
            return
        self.own = [cell for cell in self.cells if not is_blank(cell, self.assignment)]
        self._note_locked_cells()
        for question in self.assignment.written:
            self._take_written(question)
        for question in self.assignment.checks:
            texts = [cell.source for cell in self._answer(question)]
            modules = {f"{word}.py" for word in words(" ".join(texts + self._imports()))}
            files = [file for file in submission.beside if file.parts[-1] in modules]
            signs[question] = digest(texts, files)
        if self.claim.id or not self.assignment.is_personal:
            setup = [self._for_this_student(code) for code in self.assignment.setup]
            self.job = Job(setup, self._steps(), submission.beside, submission.folder)

    def _for_this_student(self, code: str) -> str:
        """One of our locked cells. That of the problem gets the ID and the key to mark with."""
        key_cell = self.assignment.key_cell
        if key_cell is None or code != self.assignment.cells[key_cell].source:
            return code
        return f"student = {self.claim.id!r}\n{with_key(code, self.claim.key)}"

    def _imports(self) -> list[str]:
        code = "\n".join(cell.source for cell in self.own)
        return re.findall(r"(?m)^\s*(?:import|from|%run) .*", code)

    def _asked(self, question: str) -> list[str]:
        return self.assignment.functions.get(question, [])

    def _answer(self, question: str) -> list[Cell]:
        return needed(self.own, question, self._asked(question))

    def _is_locked(self, cell_id: str) -> bool:
        ours = self.assignment.cells.get(cell_id)
        return ours is not None and not utils.is_solution(ours)

    def _note_locked_cells(self) -> None:
        if all(cell.id not in self.assignment.cells for cell in self.cells):
            self.result.flags.append("the cells have lost their names, and our checks were added")
            return
        locked = [cell for cell in self.assignment.cells.values() if self._is_locked(cell.id)]
        for ours in locked:
            theirs = [cell for cell in self.cells if cell.id == ours.id]
            if not theirs or any(cell in self.own or not cell.source.strip() for cell in theirs):
                self.result.flags.append(
                    f"{self.assignment.question(ours)}: locked cell "
                    f"{'edited' if theirs else 'deleted'}, and restored"
                )

    def _steps(self) -> list[Step]:
        ours = self.assignment.cells
        # An untouched answer cell runs first, so that it cannot undo an answer given above it.
        stubs = [
            cell for cell in self.cells if cell not in self.own and not self._is_locked(cell.id)
        ]
        steps = [Step(cell.question, False, [cell.source]) for cell in stubs if cell.is_code]
        checks = {
            question: Step(question, True, [code for _, code in cases], _runner.MARKDOWN)
            for question, cases in self.assignment.checks.items()
        }
        # A check runs at its own cell or, if that was deleted, at the question's last cell.
        places = {cell.question: number for number, cell in enumerate(self.cells)}
        places |= {c.question: n for n, c in enumerate(self.cells) if self._is_locked(c.id)}
        for number, cell in enumerate(self.cells):
            locked = self._is_locked(cell.id)
            if locked and ours[cell.id].source in self.assignment.setup:
                code = self._for_this_student(ours[cell.id].source)
                steps.append(Step(cell.question, False, [code], _runner.MARKDOWN))
            if cell.is_code and cell in self.own:  # what was added to ours, too
                keeps = _runner.PICTURE if cell.question in self.assignment.written else ""
                steps.append(Step(cell.question, False, [cell.source], keeps))
            if cell.question in checks and (locked or number == places[cell.question]):
                steps.append(checks[cell.question])
        return steps + list(checks.values())

    def _take_written(self, question: str) -> None:
        result, cell_id = self.result, self.assignment.written[question].id
        here = [cell for cell in self.own if cell.question == question]
        elsewhere = [
            cell
            for cell in self.own
            if is_prose(cell) and cell not in here and cell.id not in self.assignment.cells
        ]
        typed = any(cell.id == cell_id for cell in here)
        documents = [] if typed else self.submission.documents
        result.written[question] = here + elsewhere
        answer = here if typed else here + elsewhere
        texts = [cell.source + "".join(data for _, data in cell.pictures) for cell in answer]
        result.signs[question] = digest(texts, documents)
        if typed or utils.is_task(self.assignment.written[question]):  # a task has no answer cell
            return
        if here or elsewhere:
            flag = "its cell is empty, but the answer may be in a cell that was added"
        elif documents:
            flag = f"the answer may be in {', '.join(file.name for file in documents[:LISTED])}"
        elif all(cell.id != cell_id for cell in self.cells):
            flag = "the answer's cell is gone; look in the notebook"
        elif self.submission.rivals:
            flag = "the answer may be in another notebook"
        else:
            result.marks[question], result.notes[question] = 0, NO_ANSWER
            return
        result.flags.append(f"{question}: {flag}")

    def finish(self) -> Result:
        """The result, once the job has run."""
        result, job = self.result, self.job
        if job is None:
            return result
        if job.endings is None:
            result.flags.append("the notebook kept hanging or crashing, and could not be run")
            return result
        ran = [(job.steps[number], ending) for number, ending in sorted(job.endings.items())]
        troubles = [
            _Trouble(step.question, step.parts[0], _words(problem))
            for step, ending in ran
            for problem in ending.problems
            if problem.kind in (BLOCKED, STOPPED) and not step.is_check
        ]
        troubles += [
            _Trouble(cell.question, cell.source, "the answer's cell was turned to text")
            for cell in self.own
            if not cell.is_code and cell.question in self.assignment.functions
            if cell.id in self.assignment.cells and not self._is_locked(cell.id)
        ]
        result.flags += [f"{trouble.question}: {trouble.why}" for trouble in troubles]
        # A locked cell that calls an answer displays something only in its place.
        locked = [end for step, end in ran if step.keeps == _runner.MARKDOWN and not step.is_check]
        result.problem = list(dict.fromkeys(job.shown + [s for end in locked for s in end.shown]))
        drawn = [(step.question, end) for step, end in ran if step.keeps == _runner.PICTURE]
        for question in self.assignment.written:
            self._take_figures(question, [end for asked, end in drawn if asked == question])
        for question in self.assignment.checks:
            mine = [(step.is_check, each) for step, each in ran if step.question == question]
            tries = [ending for is_check, ending in mine if is_check]
            errors = [p for is_check, each in mine if not is_check for p in each.problems]
            self._mark(question, tries, errors, troubles)
        result.flags = list(dict.fromkeys(result.flags))
        return result

    def _take_figures(self, question: str, endings: list[Ending]) -> None:
        """What the code of a question that is marked by hand has drawn, and any errors in it."""
        self.result.shown[question] = [each for ending in endings for each in ending.shown]
        if causes := _causes([problem for ending in endings for problem in ending.problems]):
            self.result.notes[question] = "\n".join(["Its code stops with an error.", *causes])

    def _mark(
        self, question: str, tries: list[Ending], errors: list[Problem], troubles: list[_Trouble]
    ) -> None:
        result = self.result
        passes = [ending for ending in tries if not ending.problems]
        ending = passes[0] if passes else max(tries, key=_telling)
        result.shown[question] = ending.shown
        if passes:
            result.marks[question] = self.assignment.points[question]
            result.notes[question] = PASSED
            return
        part, problem = ending.part, ending.problems[0]
        doubt = self._doubt(question, part, problem, troubles)
        if not doubt and not errors:
            doubt = self._unreached(question, problem)
        if doubt:
            result.notes[question] = f"Could not be marked automatically: {doubt}."
            result.flags.append(f"{question}: {doubt}")
        else:
            result.marks[question] = 0
            result.notes[question] = self._explain(question, part, problem, errors)

    def _doubt(self, question: str, part: int, problem: Problem, troubles: list[_Trouble]) -> str:
        """Why this failure may not mean that the answer is wrong or absent."""
        if problem.kind in (BLOCKED, STOPPED):
            return _words(problem)
        if doubt := self._troubled(question, problem, troubles):
            return doubt
        if problem.kind != WRONG and (doubt := self._mislaid(question, problem)):
            return doubt
        check = [c for c in self.cells if c.question == question and self._is_locked(c.id)]
        as_ours = all(cell not in self.own for cell in check)
        passed_at_home = as_ours and any(cell.ran_cleanly for cell in check)
        if problem.kind == FAILED and part == 0 and passed_at_home:
            return f"its check ran in the saved notebook, but here gives {_words(problem)}"
        return "the answer may be in another notebook" if self.submission.rivals else ""

    def _troubled(self, question: str, problem: Problem, troubles: list[_Trouble]) -> str:
        """The trouble, if any, in a cell that the answer may need."""
        asked, undefined = set(self._asked(question)), _undefined(problem)
        needs = asked.union(*(used(cell.source) for cell in self._answer(question) if cell.is_code))
        for trouble in sorted(troubles, key=lambda trouble: trouble.question != question):
            if trouble.question == question:
                return trouble.why
            brings = re.findall(r"(?m)^\s*(?:from \S+ )?import (.*)|^\s*%run ", trouble.code)
            if (
                defined(trouble.code) & needs
                or words(" ".join(brings)) & asked
                or any(names.strip() in ("", "*") for names in brings)
                or (problem.kind == FAILED and not undefined)
                or undefined in words(trouble.code)
            ):
                return f"it may depend on a cell under {trouble.question}, where {trouble.why}"
        return ""

    def _mislaid(self, question: str, problem: Problem) -> str:
        """Where the answer may be, if the check could not reach it."""
        asked, undefined = set(self._asked(question)), _undefined(problem)
        for cell in self.own:
            names = _defined_in_text(cell) & {*asked, undefined}
            if names and not cell.is_code:
                return f"{min(names)} is defined in a text cell"
        answer = self._answer(question)
        code = "\n".join(cell.source for cell in answer if cell.is_code)
        others = set(re.findall(r"(?m)^def (\w+)", code))
        others = others.difference(*self.assignment.functions.values())
        if undefined in asked - defined(code) and others:
            return f"{undefined} is not defined, but {min(others)} is"
        files = [file.name for file in self.submission.beside if file.suffix == ".py"]
        if files and (problem.kind == UNANSWERED or undefined) and not answer:
            return f"the answer may be in {files[0]}"
        return ""

    def _unreached(self, question: str, problem: Problem) -> str:
        """A cell can run cleanly and leave nothing behind, as under %%timeit or %%writefile."""
        name = _undefined(problem)
        if any(name in defined(cell.source) for cell in self._answer(question)):
            return f"{name} is written, but running the notebook does not define it"
        return ""

    def _explain(self, question: str, part: int, problem: Problem, errors: list[Problem]) -> str:
        is_absent = problem.kind == UNANSWERED or _undefined(problem) in self._asked(question)
        if is_absent and not any(cell.is_code for cell in self._answer(question)):
            return NO_ANSWER
        if part and problem.kind == UNANSWERED and problem.text:
            return problem.text
        if part:
            case = self.assignment.checks[question][part][0]
            how = "The result is wrong" if problem.kind == WRONG else "It stops with an error"
            told = f"It passes the check that you can see, but not with {case}. {how} there."
            return f"{told} {problem.text}".strip()  # a student's run keeps no such text
        causes = [] if problem.kind == WRONG else _causes(errors)
        return "\n".join(dict.fromkeys([*causes, _words(problem)]))


def _causes(errors: list[Problem]) -> list[str]:
    """What went wrong in a student's own cells, in words."""
    texts = [each.text for each in errors if each.kind in (FAILED, UNANSWERED)]
    return list(dict.fromkeys(filter(None, texts)))


def _undefined(problem: Problem) -> str:
    """The name that a NameError is about."""
    return "".join(re.findall(r"^NameError: name '(\w+)'", problem.text))


def _defined_in_text(cell: Cell) -> set[str]:
    return defined(re.sub(r"(?m)^[ \t`]+", "", cell.source))


def _telling(ending: Ending) -> tuple[bool, int, int]:
    """Of a question's failures, one that leaves doubt counts; else the one that came furthest."""
    kind, order = ending.problems[0].kind, [UNANSWERED, FAILED, WRONG, BLOCKED, STOPPED]
    return kind in (BLOCKED, STOPPED), ending.part, order.index(kind)


def _words(problem: Problem) -> str:
    usual = {
        UNANSWERED: NO_ANSWER,
        BLOCKED: "something that it needs is missing here",
        WRONG: "The check that you can see fails.",
    }
    return problem.text or usual.get(problem.kind, "an error")
