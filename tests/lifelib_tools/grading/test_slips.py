"""No assignment holds a trap: a slip that passes the visible check passes the hidden ones too.

These tests try a sample of the slips. `make bench ARGS=slips` tries them all.
"""

import random

import pytest
from course import ASSIGNMENTS, question

from benchmarks.slips import SEEN, STUDENTS, TRAP, Solved
from lifelib_tools.grading._assignment import Assignment

SAMPLE = 25  # slips in each question, but fewer where a check is slow
SLOW = {"munteanu2016 Q6": 3, "own_system": 10, "own_fleet": 6}


@pytest.mark.parametrize("name", ASSIGNMENTS)
def test_no_slip_passes_the_visible_check_and_fails_a_hidden_one(name):
    assignment, rng, ended = ASSIGNMENTS[name], random.Random(0), {}
    for student in STUDENTS[:2] if assignment.is_personal else [""]:
        solved = Solved(assignment, student)
        for asked, slips in solved.slips().items():
            size = SLOW.get(f"{name} {asked}", SLOW.get(name, SAMPLE))
            for slip in rng.sample(slips, min(len(slips), size)):
                ended[f"{student} {asked} {slip}"] = solved.outcome(asked, slip.code())
    assert [slip for slip in ended if ended[slip] == TRAP] == []
    assert SEEN in ended.values()


@pytest.mark.parametrize("visible, is_trap", [("Q1(1) == 2", True), ("Q1(3) == 6", False)])
def test_a_check_at_1_is_found_to_hide_a_reciprocal(tmp_path, visible, is_trap):
    path = tmp_path / "week5.py"
    path.write_text(question("Q1", f"assert {visible}", "assert Q1(5) == 10"), encoding="utf-8")
    solved = Solved(Assignment(path))
    traps = [str(s) for s in solved.slips()["Q1"] if solved.outcome("Q1", s.code()) == TRAP]
    assert ("Q1: x = 1 / x" in traps) == is_trap == bool(traps)
