"""What goes back to the course site: the marks, and the feedback."""

import csv
import io
import zipfile

import nbformat
import pytest
from course import EXPORTS, LABELS, LAST, NAME
from desk import desk_fixture, each  # noqa: F401

from lifelib_tools.grading._gradebook import Row
from lifelib_tools.grading._names import names_agree
from lifelib_tools.grading._people import Person, find
from lifelib_tools.grading._sites import MOODLE, Student

# {} is where Ann's total goes. Zoë still waits for a mark, and Cy handed in nothing.
ROSTERS = [
    (
        "canvas",
        "utf-8",
        "Student,ID,SIS User ID,Section,Climate (55)\n,,,,Manual Posting\n"
        '    Points Possible,,,,20.00\n"One, Ann",101,0102,A,{}\n'
        '"Two, Zoë",102,0101,A,\n"Three, Cy",103,0003,A,\n"Student, Test",9,,A,\n',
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
        "First name;Surname;ID number;Assignment: vaduva2017 (Real)\r\n"
        "Ann;One;102;{}\r\nZoë;Two;101;-\r\nCy;Three;0003;-\r\n",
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


def moodle(*names):
    return {f"{name}_assignsubmission_file/hw.ipynb": LAST for name in names}


ANN = moodle("Ann Red_11")
MOODLE_GRADEBOOK = (
    "First name,Last name,Department,Assignment: Week 2 (Real),Assignment: vaduva2017 (Real),"
    "Course total (Real),Last downloaded from this course\nAnn,Red,Maths,7,-,7,1772442000\n"
)


@pytest.mark.parametrize(
    "files, roster, flags, copy",
    [
        (
            {"redann_11_901_hw.ipynb": LAST},
            "Student,ID,SIS User ID,SIS Login ID,Integration ID,Section,Notes,Week 2 (1),Week 3 (2),Final Score\n"
            'Points Possible,,,,,,,20.00,"1,000.00",(read only)\n"Red, Ann",11,7,ann,x,A,shy,15.00,,75\n',
            ["--column", "Week 3"],
            [
                "Student,ID,SIS User ID,SIS Login ID,Integration ID,Section,Week 3 (2)",
                'Points Possible,,,,,,"1,000.00"',
                '"Red, Ann",11,7,ann,x,A,925',
            ],
        ),
        (
            {"redann_11_901_hw.ipynb": LAST},
            'Student,ID,Section\nPoints Possible,,\n"Red, Ann",11,A\n',
            ["--out-of", "10"],
            [f"Student,ID,Section,{NAME}", "Points Possible,,,10", '"Red, Ann",11,A,9.25'],
        ),
        (
            ANN,
            'ID,Vollständiger Name,Status,Bewertung,Bestwertung,Änderbar\nTeilnehmer/in11,Ann Red,Abgegeben,,"100,00",Ja\n',
            [],
            [
                "ID,Vollständiger Name,Status,Bewertung,Bestwertung,Änderbar",
                'Teilnehmer/in11,Ann Red,Abgegeben,"92,5","100,00",Ja',
            ],
        ),
        (
            ANN,
            MOODLE_GRADEBOOK,
            ["--out-of", "7"],
            [
                "First name,Last name,Assignment: vaduva2017 (Real),Last downloaded from this course",
                "Ann,Red,6.48,1772442000",
            ],
        ),
        (
            {"W_ann_attempt_2026-03-01-09-00-00_hw.ipynb": LAST},
            "Username,Availability,A [Total Pts: 5 Score] |1,B [Total Pts: 50 Score] |2\nann,Yes,4,\n",
            ["--column", "B"],
            ["Username,B [Total Pts: 50 Score] |2", "ann,46.25"],
        ),
        (
            each("ann"),
            "Username,A Points Grade,B Points Grade <Numeric MaxPoints:10 Weight:5>,End-of-Line Indicator\n#ann,3,,#\n",
            ["--column", "B", "--out-of", "10"],
            [
                "Username,B Points Grade <Numeric MaxPoints:10 Weight:5>,End-of-Line Indicator",
                "#ann,9.25,#",
            ],
        ),
    ],
)
def test_the_copy_has_only_our_column_scaled_to_its_maximum(desk, files, roster, flags, copy):
    marks = dict.fromkeys(desk.grade(files), {"Q6": "1.5"})  # which makes 18.5 of 20
    assert desk.imported(files, roster, *flags, marks=marks) == copy
    assert "WARNING" not in desk.said


def test_rounding_never_lifts_a_mark_above_the_maximum(desk):
    assert desk.imported(each("ann"), "Username\nann\n", "--out-of", "6.667")[1] == "ann,6.667"


@pytest.mark.parametrize(
    "roster", [MOODLE_GRADEBOOK, "Student,ID,A (1)\nPoints Possible,,0.00\nAnn Red,5,\n"]
)
def test_an_unknown_maximum_is_the_last_thing_said(desk, roster):
    assert "20" in desk.imported(ANN, roster)[-1].split(",")
    last = desk.printed.splitlines()[-1]
    assert "are out of 20" in last and "--out-of" in last


@pytest.mark.parametrize(
    "out_of, message", [("50", "is out of 100"), ("0", "above 0"), ("nan", "above 0")]
)
def test_a_wrong_maximum_stops_the_run_before_it_starts(desk, out_of, message):
    roster = "Student,ID,A (1)\nPoints Possible,,100\nAnn Red,5,\n"
    desk.imported(ANN, roster, "--out-of", out_of, status=2)
    assert message in desk.said and "Running" not in desk.said


@pytest.mark.parametrize(
    "header",
    [
        "Identifier,Full name,Status,Group,Grade,Maximum grade,Last modified (grade),Feedback comments",
        "Identifiant,Nom complet,Statut,Groupe,Note,Note maximale,Dernière modification,Feedback par commentaires",
    ],
)
def test_a_groups_mark_and_comment_go_to_its_members(desk, header):
    people = [
        ("Ann Red", "Team Red"),
        ("Bob Blue", "R&D_2"),
        ("Cy Green", "Green"),
        ("Di Red", "Team Red"),
    ]
    lines = [
        f"Participant {n},{name},Sent,{group},,20.00,-,Old"
        for n, (name, group) in enumerate(people, 11)
    ]
    marks = {"Team Red_11": {"Q6": "3", "comment": "=x<y\nSee me"}, "Ramp;D 2_13": {"Q6": "1"}}
    copy = desk.imported(moodle(*marks), "\n".join([header, *lines]), marks=marks)
    red = ("20", "&#61;x&lt;y<br>See me")
    assert [(row[4], row[7]) for row in csv.reader(copy[1:])] == [
        red,
        ("18", "Old"),
        ("", "Old"),
        red,
    ]
    assert "Handed in nothing:\n  Cy Green (Participant 13)\nWrote" in desk.said


@pytest.mark.parametrize(
    "group, folder",
    [
        ("Ann & Bo", "Ann amp; Bo"),
        ("Ann &amp; Bo", "Ann amp; Bo"),
        ("R&D", "Ramp;D"),
        ("Q&A", "QA"),  # from a Moodle that leaves out format_string
        ("p < 0.05", "p lt; 0.05"),
        ("x->y", "x-gt;y"),
        ("<b>Bold</b> & co", "Bold amp; co"),
        ("""Ann's "A" team: 1/2""", "Anns A team 12"),
        ("RD", "RD"),
        (None, "No such group"),
    ],
)
def test_a_group_is_found_by_moodles_spelling_and_never_by_its_number(group, folder):
    member = Person([], "Ann Red", {}, [group or ""], "Participant 11")
    other = Person([], "Cy Green", {}, ["R&D" if group == "RD" else "RD"], "Participant 13")
    row = Row({"student": f"{folder}_13"}, Student(MOODLE, "13", folder))
    assert find(row, [member, other]) == (([member], True) if group else ([], False))


@pytest.mark.parametrize("group", ["Default group", "Standardgruppe"])
@pytest.mark.parametrize("joint", "/_")
def test_moodles_default_group_gets_its_total_and_a_word_on_its_feedback(desk, group, joint):
    files = moodle("Team Red_12") | {f"{group}_assignsubmission_file{joint}hw.ipynb": LAST}
    files[f"{group}_assignsubmission_onlinetext{joint}onlinetext.html"] = b"Hello"
    roster = "Identifier,Full name,Group,Grade\n" + "".join(
        f"Participant {n},Name {n},{name},\n" for n, name in enumerate([group, "Team Blue", group])
    )
    assert [line.rpartition(",")[2] for line in desk.imported(files, roster)[1:]] == [
        "20",
        "",
        "20",
    ]
    assert f"Send {group!r} their page yourself" in desk.said
    assert list(uploads(desk)) == ["Team Red_12_assignsubmission_file_feedback.html"]


def test_the_default_group_keeps_the_marks_that_it_had_as_a_plain_folder(desk):
    old = "Default group_assignsubmission_file"
    [row] = desk.grade(moodle("Default group")).values()
    state = row["automatic"].replace("site=moodle", "site=folder")
    state = state.replace("Default%20group", old.replace(" ", "%20"))
    desk.type({"Default group": {"student": old, "automatic": state, "Q6": "2"}})
    [row] = desk.grade(moodle("Default group")).values()
    assert (row["student"], row["total"]) == ("Default group", "19")


def test_an_excused_student_stays_excused(desk):
    files = {"redann_11_901_hw.ipynb": LAST, "bluebob_12_902_hw.ipynb": LAST}
    roster = "Student,ID,A (1)\nPoints Possible,,20\nAnn Red,11,EX\nBob Blue,12,\nCy Green,13,ex\n"
    assert desk.imported(files, roster)[2:] == ["Ann Red,11,EX", "Bob Blue,12,20", "Cy Green,13,ex"]
    assert "excused (EX), which is kept:\n  Ann Red (11)\n  Cy Green (13)\nWrote" in desk.said
    assert "Totals under 'A (1)': 1" in desk.said


@pytest.mark.parametrize(
    "files, roster",
    [
        (moodle("Team Red_11"), "Identifier,Full name,Grade\nParticipant 11,Ann Red,\n"),
        (moodle("Team Red_11"), "Identifier,Status,Grade\nParticipant 11,Sent,\n"),
        (moodle("Team Red_11"), "First name,Last name,ID number,A (Real)\nAnn,Red,11,\n"),
        ({"teamred_11_901_hw.ipynb": LAST}, 'Student,ID,A (1)\n"Red, Ann",11,\n'),
        (
            {"11-7 - Di Red - Mar 2, 2026 105 PM/hw.ipynb": LAST},
            "OrgDefinedId,Name,A Points Grade\n#11,Ann Red,\n",
        ),
    ],
)
def test_a_number_under_another_name_is_no_match(desk, files, roster):
    assert desk.imported(files, roster)[1].endswith(",")
    assert "no row that is surely theirs" in desk.said


@pytest.mark.parametrize(
    "in_file, on_roster",
    [
        ("nunezcira", "Núñez, Cira"),
        ("nezcira", "Núñez, Cira"),
        ("oneilmaryjo", "Mary-Jo O'Neil"),
        ("Team Red-Ann Red", "Ann Red"),
        ("Ann Red", "Ann Marie Red"),
        ("", "王伟"),
    ],
)
def test_a_sites_spelling_of_a_name_agrees_with_the_rosters(in_file, on_roster):
    assert names_agree(in_file, on_roster)


def test_blind_marking_is_matched_by_number(desk):
    roster = "Identifier,Status,Grade\nParticipant 1,Sent,\nParticipant 11,Sent,\n"
    copy = desk.imported(moodle("Participant_11"), roster)
    assert copy[1:] == ["Participant 1,Sent,", "Participant 11,Sent,20"]


def test_the_members_of_any_group_can_be_typed(desk):
    marks = {"team": {"student": "ann; di", "Q6": "3"}}
    copy = desk.imported(each("team"), "Username\nann\nbob\ndi\n", marks=marks)
    assert copy[1:] == ["ann,20", "bob,", "di,20"]


def uploads(desk):
    with zipfile.ZipFile(desk.book.with_name(f"{NAME}-feedback.zip")) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_moodles_upload_has_each_page_under_its_number(desk):
    desk.grade(EXPORTS["moodle"])
    assert "before you return any feedback" in desk.said
    assert uploads(desk) == {
        f"{label}_assignsubmission_file_feedback.html": page.read_bytes()
        for label, page in zip(
            LABELS["moodle"], sorted(desk.folder.glob("out/*/*.html")), strict=True
        )
    }


def test_canvas_gets_a_reply_of_the_same_kind_to_each_latest_file(desk):
    others = {"LATE_anon_b7RmZ_903_hw.ipynb": LAST, "threecy_103_904_essay.pdf": b"%PDF"}
    desk.grade(EXPORTS["canvas"] | others)
    files = uploads(desk)
    assert sorted(files) == [
        "anon_b7RmZ_903_feedback.ipynb",
        "oneann_101_10005_feedback.ipynb",
        "twozoë_102_9002_feedback.zip",
    ]
    reply = nbformat.reads(files["oneann_101_10005_feedback.ipynb"].decode(), 4)
    nbformat.validate(reply)
    assert "For oneann_101: <b>17 of 20</b>" in reply.cells[0].source
    with zipfile.ZipFile(io.BytesIO(files["twozoë_102_9002_feedback.zip"])) as inner:
        assert "For twozoë_102" in inner.read("feedback.html").decode()
    assert "Send 'threecy_103' their page yourself" in desk.said
