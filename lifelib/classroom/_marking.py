"""What to run for one submission, and the marks that follow from how it ran."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from nbgrader import utils

from ._assignment import HIDDEN, Assignment, grade_id, region
from ._runner import STOPPED
from ._submissions import Submission


@dataclass
class Result:
    """A question's mark is None where a person must decide."""

    student: str
    assignment: Assignment
    flags: list[str]
    marks: dict[str, float | None]
    notes: dict[str, str] = field(default_factory=dict)
    written: dict[str, str] = field(default_factory=dict)


def unmarked(entry: Submission) -> Result:
    return Result(
        entry.student, entry.assignment, [*entry.flags], dict.fromkeys(entry.assignment.points)
    )


class Step(NamedTuple):
    """A cell to run. Its kind is "own", "visible" or "hidden"."""

    question: str
    kind: str
    code: str


class Plan:
    """The student's cells in their order, with our checks in place of theirs.

    The hidden tests run last, so nothing from them can reach a message in the feedback.
    """

    def __init__(self, entry: Submission) -> None:
        self.so_far, self.steps = unmarked(entry), list[Step]()
        assignment, cells = entry.assignment, entry.notebook or []
        ours = {cell.id: cell for cell in assignment.released.cells if grade_id(cell)}
        setup = [
            cell
            for cell in ours.values()
            if cell.cell_type == "code" and not utils.is_solution(cell) and not utils.is_grade(cell)
        ]
        tests = [
            cell
            for cell in assignment.source.cells
            if utils.is_grade(cell) and not utils.is_solution(cell)
        ]

        for cell in ours.values():
            theirs = [mine.source for mine in cells if mine.id == cell.id]
            question = assignment.question(cell)
            if utils.is_grade(cell) and utils.is_solution(cell):
                self._take_written(question, "\n\n".join(theirs), cell, bool(theirs))
            elif not utils.is_solution(cell) and {_tokens(text) for text in theirs} != {
                _tokens(cell.source)
            }:
                self.so_far.flags.append(
                    f"{question}: locked cell {'edited' if theirs else 'deleted'}, and restored"
                )

        pending: list[str] = []
        self.steps += [Step("setup", "own", cell.source) for cell in setup]
        for mine in cells:
            known = ours.get(mine.id)
            if mine.is_code and (
                known is None or (utils.is_solution(known) and not utils.is_grade(known))
            ):
                pending.append(mine.source)
            if (
                known is not None
                and known.cell_type == "code"
                and (utils.is_solution(known) or utils.is_grade(known))
            ):
                self.steps += [Step(assignment.question(known), "own", code) for code in pending]
                pending = []
        self.steps += [Step("the end", "own", code) for code in pending]
        self.steps += [Step("setup", "own", cell.source) for cell in setup]  # undo any shadowing
        self.steps += [
            Step(assignment.question(cell), "visible", ours[cell.id].source) for cell in tests
        ]
        self.steps += [
            Step(assignment.question(cell), "hidden", region(cell.source, HIDDEN)) for cell in tests
        ]

    def _take_written(self, question: str, text: str, blank: Any, present: bool) -> None:
        self.so_far.written[question] = text
        if not present:
            self.so_far.flags.append(f"{question}: the answer's cell is gone; look in the notebook")
        elif _tokens(text) in ("", _tokens(blank.source)):
            self.so_far.marks[question], self.so_far.notes[question] = 0, "No answer."

    def result(self, outcomes: list[str | None] | None) -> Result:
        """`outcomes` has, for each step, None or what went wrong. Only errors cost marks."""
        result = self.so_far
        if outcomes is None:
            result.flags.append("the notebook kept hanging or crashing, and could not be run")
            return result
        failed = [
            (step, outcome) for step, outcome in zip(self.steps, outcomes, strict=True) if outcome
        ]
        stops = [(step.question, outcome) for step, outcome in failed if outcome in STOPPED]
        result.flags += dict.fromkeys(f"{question}: {outcome}" for question, outcome in stops)
        for question in dict.fromkeys(
            step.question for step in self.steps if step.kind == "hidden"
        ):
            errors = {step.kind: outcome for step, outcome in failed if step.question == question}
            if not {"visible", "hidden"} & set(errors):
                mark, note = result.assignment.points[question], "All checks pass."
            elif stop := dict(stops).get(question):
                mark, note = None, f"Could not be marked automatically: {stop}."
            elif "visible" not in errors:
                mark, note = (
                    0,
                    "It passes the check that you can see, but not with other parameters.",
                )
            elif errors["visible"].startswith("NotImplementedError"):
                mark, note = 0, "No answer."
            else:
                mark, note = (
                    0,
                    "\n".join(errors[kind] for kind in ("own", "visible") if kind in errors),
                )
            result.marks[question], result.notes[question] = mark, note
        return result


def _tokens(text: str) -> str:
    return "".join(text.split())
