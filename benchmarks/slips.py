"""Can a slip pass the check that a student sees, and then lose the marks in a hidden test?

The slips are made in the model solutions, from their code alone, and run in this process.
"""

import ast
import contextlib
import copy
import io
import itertools
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from nbgrader import utils

from lifelib_tools.grading._assignment import Assignment, load_all

from .measure import show

OUTCOMES = SEEN, HARMLESS, TRAP = "fail the visible check", "pass every check", "traps"
# Between them, these students have systems in series and in parallel in each assignment.
STUDENTS = "20260001", "20260008", "20260005", "ab123"
OF_A_PARAMETER = "1 / {0}", "1 - {0}", "{0} + 1", "{0} - 1", "-{0}", "{0} ** 2", "2 * {0}"
NOT_PARAMETERS = "rng", "size"  # an array of `size` by `size` draws would fill the memory
OPERATORS: dict[type, list[Any]] = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div],
    ast.Div: [ast.Mult, ast.FloorDiv],
    ast.Pow: [ast.Mult],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq],
}
ALIKE = (
    "min max, nanmin nanmax, minimum maximum, argmin argmax, floor ceil round, sinh cosh tanh, "
    "log log1p log10, exp expm1, sum prod mean, mean median, std var, cdf sf, any all"
)


class Slip(NamedTuple):
    """`new` takes the place of the expression `site`, or with no site is a new first line."""

    function: ast.FunctionDef
    site: ast.AST | None
    new: str

    def __str__(self) -> str:
        old = f"{ast.unparse(self.site)} → " if self.site else ""
        return f"{self.function.name}: {old}{self.new}"

    def code(self) -> str:
        """The function, with the slip in it."""
        if self.site:  # deepcopy takes what its memo holds to be the copy of `site`
            memo = {id(self.site): ast.parse(self.new, mode="eval").body}
            return ast.unparse(copy.deepcopy(self.function, memo))
        changed = copy.copy(self.function)
        changed.body = ast.parse(self.new).body + self.function.body
        return ast.unparse(changed)


class Solved:
    """An assignment whose model solution has been run, for this student if it is personal."""

    def __init__(self, assignment: Assignment, student: str = "") -> None:
        self.checks, self.names = assignment.checks, dict[str, Any]()
        self.answers: dict[str, str] = {}
        for cell in assignment.source.cells:
            if cell.cell_type == "code" and not utils.is_grade(cell):
                self.names["student"] = student
                exec(cell.source, self.names)
                self.answers[assignment.question(cell)] = cell.source

    def slips(self) -> dict[str, list[Slip]]:
        """The slips in each question that has hidden tests. No other question can hold a trap."""
        numbers = [name for name, value in self.names.items() if type(value) in (int, float)]
        return {
            question: [
                slip
                for function in ast.parse(self.answers[question]).body
                if isinstance(function, ast.FunctionDef)
                for slip in _slips_in(function, numbers)
            ]
            for question, (_, *hidden) in self.checks.items()
            if hidden
        }

    def outcome(self, question: str, code: str) -> str:
        """How the question's checks end, when this code is run after the model's."""
        names = dict(self.names)
        with warnings.catch_warnings(action="ignore"), contextlib.redirect_stdout(io.StringIO()):
            exec(f"{self.answers[question]}\n{code}", names)
            for number, (_, check) in enumerate(self.checks[question]):
                try:
                    exec(check, names)
                except Exception:
                    return TRAP if number else SEEN
        return HARMLESS


def _slips_in(function: ast.FunctionDef, numbers: list[str]) -> Iterator[Slip]:
    """Its parameters are its arguments, and any of the notebook's `numbers` that it uses."""
    parameters = [each.arg for each in function.args.args if each.arg not in NOT_PARAMETERS]
    misread = [f"{name} = {new}" for name in parameters for new in _mistaken(name, parameters)]
    misread += [f"{a}, {b} = {b}, {a}" for a, b in itertools.combinations(parameters, 2)]
    yield from (Slip(function, None, line) for line in misread)  # the same mistake at every use
    names = [node for node in ast.walk(function) if isinstance(node, ast.Name)]
    steps = {name.id for name in names if isinstance(name.ctx, ast.Store)}
    parameters += sorted({name.id for name in names} & set(numbers) - steps - set(parameters))
    for site in ast.walk(function):
        yield from (Slip(function, site, new) for new in _changes(site, parameters, steps))


def _mistaken(name: str, parameters: list[str]) -> list[str]:
    others = [other for other in parameters if other != name]
    return [form.format(name) for form in OF_A_PARAMETER] + others


def _changes(site: ast.AST, parameters: list[str], steps: set[str]) -> Iterator[str]:
    """What a student might write in this one place."""
    match site:
        case ast.Name(name, ast.Load()) if name in parameters:
            yield from _mistaken(name, parameters)
        case ast.Name(name, ast.Load()) if name in steps:
            yield from (f"1 - {name}", f"1 / {name}")
        case ast.Name(name, ast.Load()):
            yield from _alike(name)
        case ast.Attribute(owner, name, ast.Load()):
            yield from (ast.unparse(ast.Attribute(owner, other)) for other in _alike(name))
        case ast.Constant(int(whole)) if not isinstance(whole, bool):
            yield from (str(whole + 1), str(whole - 1))
        case ast.UnaryOp(_, operand) | ast.Call(_, [operand]):  # a sign or a function is dropped
            yield ast.unparse(operand)
        case ast.BinOp(left, operator, right):
            yield from (ast.unparse(left), ast.unparse(right))  # a term, factor or power is dropped
            if isinstance(operator, ast.Sub | ast.Div | ast.Pow):
                yield ast.unparse(ast.BinOp(right, operator, left))
            for other in OPERATORS.get(type(operator), []):
                yield ast.unparse(ast.BinOp(left, other(), right))
        case ast.Compare(left, [relation], rights):
            for other in OPERATORS.get(type(relation), []):
                yield ast.unparse(ast.Compare(left, [other()], rights))


def _alike(name: str) -> list[str]:
    groups = [group for group in map(str.split, ALIKE.split(",")) if name in group]
    return [other for group in groups for other in group if other != name]


def slips(root: Path = Path(__file__).parents[1]) -> None:
    rows, traps = [], []
    for assignment in load_all(root):
        counts = Counter[str]()
        for student in STUDENTS if assignment.is_personal else [""]:
            solved = Solved(assignment, student)
            for question, found in solved.slips().items():
                for code, slip in {slip.code(): slip for slip in found}.items():
                    counts[outcome := solved.outcome(question, code)] += 1
                    if outcome == TRAP:
                        traps.append(f"A trap in {assignment.name} {question} {student}, {slip}")
        rows.append([assignment.name, str(counts.total()), *(str(counts[o]) for o in OUTCOMES)])
    show("Slips in the model solutions", ["assignment", "slips", *OUTCOMES], rows)
    print("", *traps, sep="\n")
