"""Marks by hand, and older gradebooks."""

import pytest
from course import ASSIGNMENTS, EXPORTS, FIRST, LABELS, LAST, NAME, grades, notebook
from desk import desk_fixture, each  # noqa: F401

from lifelib_tools.grading import _gradebook

STALE = "Q6: changed since it was marked by hand"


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


def test_each_assignment_in_an_export_has_its_own_gradebook(desk):
    work = {f"ann/{name} (1).ipynb": notebook(name) for name in ASSIGNMENTS}
    work = {name: book.replace(rb"student = \"\"", b"student = 1") for name, book in work.items()}
    desk.grade(work, "--key", "practice")
    for name, assignment in ASSIGNMENTS.items():
        [row], written = grades(desk.book.with_stem(name)).values(), " ".join(assignment.written)
        total = "15" if name == "own_fleet" else "17"
        assert (row["total"], row["to_mark"], row["flags"]) == (total, written, "")


def test_a_mark_by_hand_leaves_the_diagnosis_on_the_page(desk):
    work = each("ann", work=notebook(Q6="YOUR ANSWER HERE"))
    desk.grade(work)
    desk.type({"ann": {"Q1": "1", "Q6": "1"}})
    desk.grade(work)
    page = (desk.folder / f"out/{NAME}-feedback/ann.html").read_text(encoding="utf-8")
    for diagnosis in "All checks pass.", "No answer.":
        assert f"Marked by hand.\nThe automatic marking said: {diagnosis}" in page


def test_the_rows_that_an_anonymous_export_had_for_each_file_are_merged(desk):
    files = {"anon_Xk3Tq_901_hw.ipynb": LAST, "anon_Xk3Tq_902_helper.py": b""}
    [row] = desk.grade(files).values()
    state = row["automatic"].replace(
        "site=canvas id=anon_Xk3Tq", "site=folder id=anon_Xk3Tq_901_hw"
    )
    desk.book.write_text(
        "student,Q1,Q2,Q3,Q4,Q5,Q6,comment,automatic\n"
        "anon_Xk3Tq_902_helper,,,,,,,Neat module,Q1= format=2 site=folder id=anon_Xk3Tq_902_helper\n"
        f"anon_Xk3Tq_901_hw,3,3,3,4,4,2,Good,{state}\n",
        encoding="utf-8",
    )
    [row] = desk.grade(files).values()
    keys = "student", "total", "to_mark", "comment"
    assert [row[key] for key in keys] == ["anon_Xk3Tq", "19", "", "Good; Neat module"]


def test_a_known_number_takes_a_new_name_only_with_the_same_work_or_when_told(desk):
    folder = "{}_12_assignsubmission_file/hw.ipynb".format
    desk.grade({folder("Participant"): LAST})
    desk.type({"Participant_12": {"Q6": "2"}})
    assert desk.grade({folder("Bob Blue"): LAST})["Bob Blue_12"]["total"] == "19"
    desk.grade({folder("Team Red"): FIRST}, status=2)
    assert "'Team Red_12' has the number of the row 'Bob Blue_12'" in desk.said
    desk.type({"Bob Blue_12": {"student": "Team Red_12"}})
    assert desk.grade({folder("Team Red"): FIRST})["Team Red_12"]["flags"] == STALE
