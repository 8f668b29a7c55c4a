"""An instructor's desk, at which no notebook is run: every check is taken to pass."""

import csv
import shutil

import pytest
from course import ASSIGNMENTS, FORMAT_1, LAST, NAME, grades, lay

from lifelib.cli import main
from lifelib_tools.grading import _course, _runner


class Desk:
    """What an instructor does."""

    def __init__(self, folder, capsys):
        self.folder, self.capsys, self.runs = folder, capsys, 0
        self.book = folder / f"out/{NAME}.csv"

    def grade(self, files, *flags, status=0):
        self.runs += 1
        export = lay(self.folder / str(self.runs), files)
        before = self.book.exists() and self.book.read_bytes()
        found = main(["grade", str(export), "--out", str(self.book.parent), *map(str, flags)])
        self.printed, errors = self.capsys.readouterr()
        self.said = self.printed + errors
        assert found == status, self.said
        if status:
            assert before == (self.book.exists() and self.book.read_bytes())
            return None
        return grades(self.book)

    def type(self, changes, encoding="utf-8", separator=","):
        rows = grades(self.book)
        for student, cells in changes.items():
            rows[student] |= cells
        with self.book.open("w", encoding=encoding, errors="replace", newline="") as file:
            names = list({name: None for row in rows.values() for name in row})
            writer = csv.DictWriter(file, names, delimiter=separator)
            writer.writeheader()
            writer.writerows(rows.values())

    def imported(self, files, roster, *flags, marks=None, status=0):
        """The lines of the roster's copy, after these cells are typed into the gradebook."""
        rows = grades(self.book) if self.book.exists() else self.grade(files)
        self.type(marks or dict.fromkeys(rows, {"Q6": "3"}))
        (self.folder / "site.csv").write_text(roster, encoding="utf-8")
        self.grade(files, "--roster", self.folder / "site.csv", *flags, status=status)
        copy = self.book.with_stem(f"{NAME}-import")
        return None if status else copy.read_text(encoding="utf-8").splitlines()

    def inherit(self, site):
        self.book.parent.mkdir()
        shutil.copy(FORMAT_1 / f"{site}.csv", self.book)
        shutil.copy(FORMAT_1 / f"{site}.html", self.book.with_name(f"{NAME}-written-answers.html"))
        return grades(self.book)


@pytest.fixture(name="desk")
def desk_fixture(tmp_path, capsys, monkeypatch):
    def run_all(jobs, *_):
        for number, job in enumerate(jobs):
            job.endings = dict.fromkeys(range(len(job.steps)), _runner.Ending(0, [], []))
            yield number

    monkeypatch.setattr(_runner, "run_all", run_all)
    monkeypatch.setattr(_course, "load_all", lambda root: list(ASSIGNMENTS.values()))
    monkeypatch.chdir(FORMAT_1)
    return Desk(tmp_path, capsys)


def each(*names, work=LAST):
    return {f"{name}/hw.ipynb": work for name in names}
