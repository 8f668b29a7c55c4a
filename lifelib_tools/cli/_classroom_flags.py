"""The flags of `lifelib assignments` and `lifelib grade`."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path


def add(command: Callable[[str, str, str], ArgumentParser]) -> None:
    module = "._classroom"
    handing_out = command("assignments", module, "write the students' copies of the assignments")
    handing_out.add_argument("--out", type=Path, metavar="DIR", help="default: build/assignments")
    grade = command("grade", module, "grade submissions, running their code without a sandbox")
    flag = grade.add_argument
    flag("submissions", type=Path, metavar="EXPORT", help="the course site's zip, or a folder")
    flag("--out", type=Path, default="grades", metavar="DIR", help="default: grades")
    flag("--roster", type=Path, metavar="CSV", help="the site's gradebook; a copy gets the totals")
    flag("--column", metavar="NAME", help="the roster's column for the totals, or part of its name")
    flag("--out-of", type=float, metavar="N", help="that column's maximum, if the roster has none")
    flag("--keep-unmatched", action="store_true", help="go on though marked rows match nobody")
    flag("--jobs", type=int, metavar="N", help="students at once (default: cores)")
    for flag in (handing_out.add_argument, grade.add_argument):
        flag("--timeout", type=int, default=30, metavar="S", help="seconds a cell (default: 30)")
