"""Work on a handout of an earlier release is read just as work on today's is.

released-handouts.zip holds the four handouts that each release made, under its commit.
"""

import copy
import json
import zipfile
from pathlib import Path

import pytest
from course import ASSIGNMENTS

from lifelib_tools.grading import _notebook
from lifelib_tools.grading._marking import Plan
from lifelib_tools.grading._sites import FOLDER, Student
from lifelib_tools.grading._submissions import Submission

with zipfile.ZipFile(Path(__file__).with_name("released-handouts.zip")) as archive:
    HANDOUTS = {path: json.loads(archive.read(path)) for path in archive.namelist()}


def read(handout, assignment, dropped, written):
    """What the grader makes of the model's code in this handout, before it runs anything."""
    cells = copy.deepcopy(handout["cells"])
    for cell, model in zip(cells, assignment.source.cells, strict=True):
        is_answer = model.metadata.get("nbgrader", {}).get("solution")
        if is_answer and (written or model.cell_type == "code"):
            cell["source"] = model.source
        for key in dropped:
            del cell[key]
    cells = [_notebook.read_cell(cell) for cell in cells]
    assert _notebook.copy_of(cells, list(ASSIGNMENTS.values())) is assignment
    cells = _notebook.arranged(cells, assignment)
    result = Plan(Submission(Student(FOLDER, "Ann"), assignment, paths=[], cells=cells)).result
    return result.flags, result.marks, result.written


@pytest.mark.parametrize("path", HANDOUTS)
def test_an_old_handout_gets_the_flags_and_written_answer_of_todays(path):
    assignment = ASSIGNMENTS[Path(path).stem]
    for dropped in [], ["metadata"], ["metadata", "id"]:
        for written in True, False:
            old = read(HANDOUTS[path], assignment, dropped, written)
            assert old == read(assignment.released, assignment, dropped, written)
            assert bool(old[0]) == ("id" in dropped)  # the flag that the cells lost their names
