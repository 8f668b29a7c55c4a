"""Marks by hand, migration and rosters. No notebook is run: every check is taken to pass."""

import csv
import shutil

import pytest
from course import ASSIGNMENTS, EXPORTS, FIRST, FORMAT_1, LABELS, LAST, NAME, grades, lay, notebook

from lifelib.cli import main
from lifelib_tools.grading import _course, _gradebook, _runner

STALE = "Q6: changed since it was marked by hand"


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
        self.said = "".join(self.capsys.readouterr())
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

    def inherit(self, site):
        self.book.parent.mkdir()
        shutil.copy(FORMAT_1 / f"{site}.csv", self.book)
        shutil.copy(FORMAT_1 / f"{site}.html", self.book.with_name(f"{NAME}-written-answers.html"))
        return grades(self.book)


@pytest.fixture
def desk(tmp_path, capsys, monkeypatch):
    def run_all(jobs, *_):
        for number, job in enumerate(jobs):
            job.outcomes = dict.fromkeys(range(len(job.steps)), _runner.Outcome(0, []))
            yield number

    monkeypatch.setattr(_runner, "run_all", run_all)
    monkeypatch.setattr(_course, "load_all", lambda root: list(ASSIGNMENTS.values()))
    monkeypatch.chdir(FORMAT_1)
    return Desk(tmp_path, capsys)


def each(*names, work=LAST):
    return {f"{name}/hw.ipynb": work for name in names}


def test_regrading_keeps_what_was_typed_and_those_who_are_absent(desk):
    desk.grade(each("ann", "bob"))
    typed = {"Q1": "1", "Q6": "2,5", "comment": "Très bien", "group": "B"}
    desk.type({"ann": typed, "bob": {"Q6": "1", "total": "20"}}, "cp1252", ";")
    rows = desk.grade(each("ann", "cy"))
    keys = "Q1", "Q6", "total", "by_hand", "flags", "group"
    assert [rows["ann"][key] for key in keys] == ["1", "2.5", "17.5", "Q1 Q6", "", "B"]
    assert (rows["bob"]["total"], rows["bob"]["set_aside"]) == ("18", "total 20")
    assert "Très bien" in desk.book.with_name(f"{NAME}-feedback").joinpath("ann.html").read_text(
        encoding="utf-8"
    )
    desk.type({"ann": {"Q1": ""}})
    assert desk.grade(each("ann"))["ann"]["Q1"] == "3"


@pytest.mark.parametrize(
    "change, message",
    [
        ({"Q6": "25"}, "Q6: '25' is not a mark from 0 to 3"),
        ({"student": "bob "}, "belongs to 'ann'"),
        ({"automatic": "format=3"}, "newer lifelib"),
        ({"automatic": "format=2 site=folder id=bob"}, "two rows for 'bob'"),
    ],
)
def test_a_spoilt_gradebook_stops_the_run_and_is_left_alone(desk, change, message):
    desk.grade(each("ann", "bob"))
    desk.type({"ann": change})
    desk.grade(each("ann", "bob"), status=2)
    assert message in desk.said and "Running" not in desk.said


SAVED = {
    "007": "7",
    "0123456789012345": "1.23457E+14",
    "Zoë": "ZoÃ«",
    "Ștefan": "?tefan",
    "Michał": "Michal",
    "王伟": "??",
}


@pytest.mark.parametrize("format_1", [False, True])
def test_names_that_a_spreadsheet_changed_keep_their_marks(desk, format_1):
    names = SAVED if format_1 else SAVED | {"07": "7", "李娜": "??", "3-4": "04-Mar"}
    desk.grade(each(*names))
    old = {"automatic": "Q1=3 Q2=3 Q3=3 Q4=4 Q5=4 Q6="} if format_1 else {}
    marks = {name: str(n / 4 + 0.125) for n, name in enumerate(names)}
    desk.type({n: {"student": saved, "Q6": marks[n]} | old for n, saved in names.items()}, "cp1252")
    rows = desk.grade(each(*names))
    assert {name: row["Q6"] for name, row in rows.items()} == marks
    assert not any(row["flags"] for row in rows.values())


def test_the_names_tell_which_code_page_a_comment_is_in(desk):
    desk.grade(each("Zoë"))
    desk.type({"Zoë": {"comment": "Très bien"}}, "mac_roman")
    assert desk.grade(each("Zoë"))["Zoë"]["comment"] == "Très bien"


def test_a_gradebook_that_is_half_utf_8_is_read(desk):
    desk.grade(each("Zoë"))
    desk.type({"Zoë": {"student": "ZoÃ«", "comment": "Très bien"}}, "cp1252")
    assert desk.grade(each("Zoë"))["Zoë"]["comment"] == "Très bien"


@pytest.mark.parametrize("confirm, mark", [({"flags": ""}, "2"), ({"Q6": "3"}, "3")])
def test_a_mark_on_a_changed_answer_is_flagged_until_it_is_confirmed(desk, confirm, mark):
    desk.grade(each("ann", work=FIRST))
    desk.type({"ann": {"Q1": "1", "Q6": "2"}})
    for _ in range(2):
        row = desk.grade(each("ann"))["ann"]
        assert (row["Q6"], row["flags"], row["to_mark"]) == ("2", STALE, "Q6")
    desk.type({"ann": confirm})
    row = desk.grade(each("ann"))["ann"]
    assert (row["Q6"], row["flags"], row["to_mark"]) == (mark, "", "")


def test_a_mark_on_code_is_stale_when_what_it_draws_on_changes(desk):
    def work(helper):
        return each(
            "ann", work=notebook(Q1_answer=f"def g(): return {helper}\n{{}}", Q2_answer="{}\ng()")
        )

    desk.grade(work(1))
    desk.type({"ann": {"Q2": "1", "Q3": "1"}})
    assert desk.grade(work(2))["ann"]["flags"] == STALE.replace("Q6", "Q2")
    assert desk.grade(work(1))["ann"]["flags"] == ""


def test_outside_a_checkout_the_error_says_where_the_solutions_are(desk, monkeypatch):
    monkeypatch.chdir(desk.folder)
    desk.grade(each("ann"), status=2)
    assert "notebooks/assignments" in desk.said and "reproduce" not in desk.said


def test_an_open_gradebook_stops_the_run_before_it_starts(desk):
    desk.grade(each("ann"))
    desk.book.with_name(f".~lock.{NAME}.csv#").touch()
    desk.grade(each("ann", "bob"), status=2)
    assert "is open in a spreadsheet" in desk.said and "Running" not in desk.said


def test_a_gradebook_locked_during_the_run_loses_nothing(desk, monkeypatch):
    desk.grade(each("ann"))
    desk.type({"ann": {"Q6": "2"}})
    write = _gradebook.write_atomically

    def as_on_windows(path, text):
        if path == desk.book:
            raise PermissionError(13, "Access is denied")
        write(path, text)

    monkeypatch.setattr(_gradebook, "write_atomically", as_on_windows)
    desk.grade(each("ann", "bob"), status=2)
    spare = desk.book.with_stem(f"{NAME}-unsaved")
    assert str(spare) in desk.said
    assert [row["total"] for row in grades(spare).values()] == ["19", "17"]


OLD_ROWS = {  # Ann's latest attempt, and another row of hers
    "canvas": ("oneann_101_10005_hw-1", "oneann_101_9001_hw"),
    "moodle": ("Ann One_101", "Ann One_101_assignsubmission_onlinetext_"),
    "blackboard": (
        "Week_3_a_one_attempt_2026-03-02-21-14-07_hw",
        "Week_3_a_one_attempt_2026-03-01-09-00-00_hw",
    ),
    "brightspace": (
        "101-77 - Ann One - Mar 2, 2026 105 PM",
        "101-77 - Ann One - Mar 2, 2026 1226 PM",
    ),
}


@pytest.mark.parametrize("site", EXPORTS)
def test_format_1_opens_whole(desk, site):
    old = list(desk.inherit(site))
    latest, other = OLD_ROWS.get(site, ("007", None))
    zoe = next(name for name in old if "Zoë" in name or name.endswith("_work"))
    typed = {latest: {"Q1": "1", "Q6": "2", "comment": "Good"}, zoe: {"Q6": "3", "group": "B"}}
    desk.type(typed | ({other: {"Q6": "1", "comment": "Early"}} if other else {}))
    saved = desk.book.read_bytes()
    rows = desk.grade(EXPORTS[site])
    assert sorted(rows) == sorted(LABELS[site])
    ann, zoe = (rows[label] for label in LABELS[site])
    assert (ann["Q1"], ann["Q6"], ann["total"], ann["to_mark"]) == ("1", "2", "17", "")
    assert (zoe["Q6"], zoe["group"], zoe["total"], zoe["to_mark"]) == ("3", "B", "20", "")
    if other:
        assert (ann["comment"], ann["set_aside"]) == ("Good; Early", f"Q6 was 1 for {other}")
    assert desk.book.with_stem(f"{NAME}-format1").read_bytes() == saved
    assert desk.grade(EXPORTS[site]) == rows


@pytest.mark.parametrize("site", OLD_ROWS)
def test_a_format_1_mark_on_another_file_is_kept_and_flagged(desk, site):
    desk.inherit(site)
    desk.type({OLD_ROWS[site][1]: {"Q6": "1"}})
    ann = desk.grade(EXPORTS[site])[LABELS[site][0]]
    assert (ann["Q6"], ann["to_mark"]) == ("1", "Q6") and STALE in ann["flags"]


def test_a_format_1_mark_is_flagged_if_the_file_was_replaced(desk):
    desk.inherit("folders")
    desk.type({"007": {"Q6": "2"}})
    assert desk.grade(each("007", work=FIRST))["007"]["flags"] == STALE


@pytest.mark.parametrize("site", OLD_ROWS)
def test_format_1_rows_of_absent_students_are_matched_too(desk, site):
    desk.inherit(site)
    desk.type({OLD_ROWS[site][0]: {"Q6": "2"}})
    late = {name: data for name, data in EXPORTS[site].items() if "102" in name}
    for files in late, EXPORTS[site]:
        rows = desk.grade(files)
        assert sorted(rows) == sorted(LABELS[site])
        assert [rows[LABELS[site][0]][key] for key in ("total", "to_mark")] == ["19", ""]


def test_a_marked_row_that_matches_nobody_stops_the_run(desk):
    desk.inherit("folders")
    desk.type({"007": {"student": "Agent", "Q6": "2"}})
    desk.grade(EXPORTS["folders"], status=2)
    assert "match nobody in this export: 'Agent'" in desk.said and "no row: '007'" in desk.said
    assert desk.grade(EXPORTS["folders"], "--keep-unmatched")["Agent"]["Q6"] == "2"


def test_a_row_that_may_be_either_of_two_students_stops_the_run(desk):
    desk.inherit("folders")
    desk.type({"007": {"student": "7", "Q6": "2"}})
    desk.grade(each("007", "07"), status=2)
    assert "may be '007' or '07'" in desk.said


# {} is where Ann's total goes. Zoë still waits for a mark, and Cy handed in nothing.
ROSTERS = [
    (
        "canvas",
        "utf-8",
        "Student,ID,SIS User ID,Section,Quiz (54),Climate (55),Current Score\n,,,,,Manual Posting,\n"
        '    Points Possible,,,,5.00,20.00,(read only)\n"One, Ann",101,0102,A,4.00,{},80\n'
        '"Two, Zoë",102,0101,A,,,\n"Three, Cy",103,0003,A,,,\n"Student, Test",9,,A,,,\n',
        ["--column", "climate"],
    ),
    (
        "moodle",
        "utf-8-sig",
        "Identifier,Full name,Status,Grade,Maximum Grade\nParticipant 101,Ann One,Submitted,{},20.00\n"
        "Participant 102,Zoë Two,Submitted,,20.00\nParticipant 103,Cy Three,No submission,,20.00\n",
        [],
    ),
    (
        "moodle",
        "cp1252",
        "First name;Surname;ID number;Assignment: vaduva2017 (Real);Course total (Real)\r\n"
        "Ann;One;102;{};-\r\nZoë;Two;101;-;-\r\nCy;Three;0003;-;-\r\n",
        [],
    ),
    (
        "blackboard",
        "utf-16",
        '"Last Name"\t"First Name"\t"Username"\t"Week 3 [Total Pts: 20 Score] |77"\r\n'
        '"One"\t"Ann"\t"a_one"\t"{}"\r\n"Two"\t"Zoë"\t"00102"\t"Needs Grading"\r\n"Three"\t"Cy"\t"cy"\t""\r\n',
        [],
    ),
    (
        "brightspace",
        "utf-8",
        "OrgDefinedId,Last Name,First Name,Week 3 Points Grade <Numeric MaxPoints:20>,End-of-Line Indicator\r\n"
        "#0051,One,Ann,{},#\r\n#0052,Two,Zoe,,#\r\n#101,Three,Cy,,#\r\n",
        [],
    ),
    ("folders", "utf-8", "Student ID,Name,vaduva2017\n7,Ann One,{}\n8,Zoë Two,\n9,Cy Three,\n", []),
]


@pytest.mark.parametrize("site, encoding, text, flags", ROSTERS)
def test_the_roster_comes_back_with_only_the_complete_totals_changed(
    desk, site, encoding, text, flags
):
    (roster := desk.folder / "site.csv").write_bytes(text.format("").encode(encoding))
    desk.grade(EXPORTS[site])
    desk.type({LABELS[site][0]: {"Q6": "2.5"}})
    desk.grade(EXPORTS[site], "--roster", roster, *flags)
    assert desk.book.with_stem(f"{NAME}-import").read_bytes() == text.format("19.5").encode(
        encoding
    )
    assert roster.read_bytes() == text.format("").encode(encoding)
    [absent] = desk.said.partition("Handed in nothing:\n")[2].partition("\nWrote")[0].splitlines()
    assert "Cy" in absent and f"awaited:\n  {LABELS[site][1]} (Q6)" in desk.said


@pytest.mark.parametrize(
    "folder, typed", [("lee1", "lee2"), ("Zoë", "zoe@example.org"), ("王伟", "w_wang")]
)
def test_a_username_typed_over_a_name_is_not_taken_for_a_garbling(desk, folder, typed):
    (roster := desk.folder / "site.csv").write_text(f"Username\n{typed}\n", encoding="utf-8")
    desk.grade(each(folder))
    desk.type({folder: {"student": typed, "Q6": "3"}})
    assert list(desk.grade(each(folder), "--roster", roster)) == [typed]
    assert f"{typed},20" in desk.book.with_stem(f"{NAME}-import").read_text(encoding="utf-8")


def test_namesakes_on_the_roster_get_no_total_until_one_is_named(desk):
    text = "Username,Last Name,First Name,{}End-of-Line Indicator\n#ann1,One,Ann,{}#\n#ann2,One,Ann,{}#\n"
    (roster := desk.folder / "site.csv").write_text(text.format("", "", ""), encoding="utf-8")
    desk.grade(EXPORTS["brightspace"])
    for typed, total in ({"Q6": "3"}, ","), ({"student": "ann2"}, "20,"):
        desk.type({"Ann One_101": typed})
        desk.grade(EXPORTS["brightspace"], "--roster", roster)
        assert ("perhaps Ann One (ann1) or Ann One (ann2)" in desk.said) == (total == ",")
        copy = desk.book.with_stem(f"{NAME}-import").read_text(encoding="utf-8")
        assert copy == text.format("vaduva2017 Points Grade,", ",", total)


@pytest.mark.parametrize(
    "text, message",
    [
        ("Student,ID,A (1),B (2)\nAnn,101,,\n", "--column"),
        ("Student,ID,Midterm (1)\nAnn,101,55\n", "--column"),
        ("x,y\n1,2\n", "no column that says who"),
        ("", "is empty"),
    ],
)
def test_an_unclear_roster_stops_the_run_before_it_starts(desk, text, message):
    (roster := desk.folder / "site.csv").write_text(text, encoding="utf-8")
    desk.grade(EXPORTS["canvas"], "--roster", roster, status=2)
    assert message in desk.said and "Running" not in desk.said
