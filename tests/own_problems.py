"""Run the two assignments for credit in this process, for the tests and for the benchmark."""

import contextlib
import functools
import io
import itertools
import warnings
from pathlib import Path

import jupytext

from lifelib.classroom._systems import SYSTEMS
from lifelib.classroom.problems import OwnFleet, OwnSystem

PROBLEMS = {"own_system": OwnSystem, "own_fleet": OwnFleet}
SOURCES = Path(__file__).parents[1] / "notebooks/assignments"
KEY = "practice"  # as in the sources


@functools.cache
def students(name):
    """An ID for each system."""
    found, ids = {}, (f"s{number}" for number in itertools.count())
    while len(found) < len(SYSTEMS):
        student = next(ids)
        found.setdefault(PROBLEMS[name](student, name, KEY)._system, student)
    return {system: found[system] for system in SYSTEMS}


@functools.cache
def cells(name):
    return [c for c in jupytext.read(SOURCES / f"{name}.py").cells if c.cell_type == "code"]


def marks(name, student, copied_from=None):
    """Each automatic part's mark, for the model solution or for a copy of somebody else's."""
    names, earned = {}, {}
    if copied_from:
        names["theirs"] = PROBLEMS[name](copied_from, name, KEY)._system
    with (
        contextlib.redirect_stdout(io.StringIO()),
        warnings.catch_warnings(action="ignore"),
    ):
        for cell in cells(name):
            about, code = cell.metadata.nbgrader, cell.source
            code = code.replace('student = ""', f"student = {student!r}")
            if copied_from:
                code = code.replace("problem._system", "theirs")
            part = about["grade_id"].removeprefix(f"{name}-")
            if about["grade"] and about["solution"]:  # a person marks it
                continue
            if about["grade"]:
                earned[part] = 0
            with contextlib.suppress(*[Exception] if copied_from else []):
                exec(code, names)
                if about["grade"]:
                    earned[part] = about["points"]
    return earned
