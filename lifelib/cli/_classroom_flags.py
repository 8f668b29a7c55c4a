"""The flags of `lifelib assignments` and `lifelib grade`."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path


def add(command: Callable[[str, str, str], ArgumentParser]) -> None:
    classroom = "..classroom._commands"
    handing_out = command("assignments", classroom, "write the students' copies of the assignments")
    handing_out.add_argument("--out", type=Path, metavar="DIR", help="default: build/assignments")
    grade = command("grade", classroom, "grade submissions, running their code without a sandbox")
    grade.add_argument("submissions", type=Path, metavar="FOLDER")
    grade.add_argument("--out", type=Path, default="grades", metavar="DIR", help="default: grades")
    grade.add_argument("--timeout", type=int, default=30, metavar="S", help="seconds for each cell")
    grade.add_argument("--jobs", type=int, metavar="N", help="students at once (default: cores)")
