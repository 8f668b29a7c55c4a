"""Whose files are whose, in each site's export. Nothing is run."""

import os

import pytest
from course import ASSIGNMENTS, EXPORTS, FIRST, LABELS, LAST, NAME, lay, notebook, zipped
from nbformat.v4 import new_code_cell, new_markdown_cell, new_raw_cell

from lifelib_tools.grading import _files, _sites
from lifelib_tools.grading._markdown import render
from lifelib_tools.grading._marking import Plan
from lifelib_tools.grading._submissions import collect
from lifelib_tools.pipeline.errors import UserError


@pytest.fixture
def read(tmp_path):
    def read(files, as_zip=False):
        export = tmp_path / "a/export.zip" if as_zip else tmp_path / "a/export"
        lay(*((export.parent, {export.name: zipped(files)}) if as_zip else (export, files)))
        (scratch := tmp_path / "a/scratch").mkdir()
        found, read.strays = collect(export, list(ASSIGNMENTS.values()), scratch)
        assert len({each.student.label for each in found}) == len(found)
        return {each.student.label: each for each in found}

    return read


def answer(submission):
    return submission.cells[-1].source


@pytest.mark.parametrize("site", EXPORTS)
@pytest.mark.parametrize("form", ["folder", "zip", "zip of a folder", "folder with the zip"])
def test_each_student_is_one_submission_of_their_latest_work(read, site, form):
    files = EXPORTS[site]
    if form == "zip of a folder":
        files = {f"week 3/{name}": data for name, data in files.items()}
    if form == "folder with the zip":
        files = {"download.zip": zipped(files)}
    found = read(files, as_zip=form.startswith("zip"))
    assert sorted(found) == sorted(LABELS[site])
    assert {answer(each) for each in found.values()} == {"Last thoughts."}
    twice = site in ("canvas", "blackboard", "brightspace")
    ann = found[LABELS[site][0]]
    assert [flag[:35] for flag in ann.flags] == ["the latest of 2 attempts was graded"] * twice


@pytest.mark.parametrize(
    "earlier, later",
    [
        ("Mar 2, 2026 1205 AM", "Mar 2, 2026 105 AM"),
        ("Mar 2, 2026 1159 AM", "Mar 2, 2026 1200 PM"),
        ("Feb 28, 2026 926 PM", "Apr 1, 2026 926 AM"),
        ("9 March 2026 926 PM", "10 March 2026 805 AM"),
        ("Dec 31, 2025 2359", "Jan 1, 2026 0001"),
    ],
)
def test_brightspace_dates_are_ordered_as_dates(earlier, later):
    first, second = _sites.parse(f"1-2 - A B - {when}" for when in (earlier, later)).values()
    assert first.when < second.when


@pytest.mark.parametrize(
    "names",
    [
        ["ann_2026_03_hw", "bob_2026_03_hw"],
        ["hw_101_2_ann", "hw_101_2_bob"],
        ["lab_3_20260017_ann", "lab_3_20260018_bob"],
        ["ann_hw_final_2026-03-02-21-14-07", "bob_hw_final_2026-03-02-21-14-08"],
        ["ann", "anna"],
    ],
)
def test_plain_names_that_look_like_a_sites_stay_different_students(read, names):
    assert list(read({f"{name}.ipynb": LAST for name in names})) == names


def test_a_canvas_student_needs_no_name(read):
    found = read({"_101_9001_hw.ipynb": FIRST, "_LATE_101_9002_hw-1.ipynb": LAST})
    assert list(found) == ["101"] and answer(found["101"]) == "Last thoughts."


def test_canvass_anonymous_names_keep_a_students_files_together(read):
    files = {f"anon_12345_90{n}_{name}.ipynb": FIRST for n, name in enumerate("abc")}
    files |= {"anon_12345_903_hw.ipynb": LAST, "anon_12345_904_helper.py": b""}
    found = read(files | {"LATE_anon_b7RmZ_905_hw.ipynb": LAST, "anon_q1w2E_text.html": b""})
    assert list(found) == ["anon_12345", "anon_b7RmZ", "anon_q1w2E"]
    assert answer(found["anon_12345"]) == "Last thoughts."
    assert "helper.py" in [file.name for file in found["anon_12345"].beside]
    assert found["anon_b7RmZ"].flags == ["handed in late"]


def test_a_readme_is_no_student(read):
    assert list(read({"ann.ipynb": LAST, "bob.pdf": b"%PDF", "README.txt": b""})) == ["ann", "bob"]
    assert read.strays == ["README.txt"]


def test_namesakes_stay_apart(read):
    assert len(read({f"Ann One_{n}_assignsubmission_file_hw.ipynb": LAST for n in (1, 2)})) == 2


def test_a_later_attempt_without_a_notebook_does_not_hide_the_earlier(read):
    name = "T_ann_attempt_2026-03-0{}-09-00-00_{}".format
    [ann] = read({name(1, "hw.ipynb"): LAST, name(2, "helper.py"): b""}).values()
    assert answer(ann) == "Last thoughts." and "an earlier attempt was graded" in ann.flags[0]
    assert "helper.py" in [file.name for file in ann.beside]


def test_an_unreadable_notebook_beside_a_readable_one_is_flagged(read):
    [ann] = read({"ann/draft.ipynb": FIRST, "ann/final.ipynb": LAST[:99]}).values()
    assert ann.flags == ["final.ipynb is corrupt, or not a notebook"] and ann.rivals


def test_of_several_notebooks_the_worked_and_newest_is_graded(read):
    blank = notebook(solved=False)
    files = {"ann/a.ipynb": LAST, "ann/b.ipynb": blank, "ann/.ipynb_checkpoints/a.ipynb": FIRST}
    found = read(files | {"bob/hw.ipynb": FIRST, "bob/hw (1).ipynb": LAST}, as_zip=True)
    assert [answer(each) for each in found.values()] == ["Last thoughts."] * 2
    assert found["ann"].flags == [] and not found["ann"].rivals
    assert (
        found["bob"].flags == ["of 2 notebooks, bob/hw (1).ipynb was graded"]
        and found["bob"].rivals
    )


@pytest.mark.parametrize(
    "files",
    [
        {
            "ann_101_7_hw.ipynb": None,
            "ann_101_5_helper.py": b"old",
            "ann_101_8_helper-1.py": b"new",
        },
        {"ann_101_7_hw.ipynb": None, "ann_101_8_code.zip": zipped({"helper.py": b"new"})},
        {"ann/w/hw.ipynb": None, "ann/w/helper.py": b"new", "ann/helper.py": b"old"},
        {"ann.ipynb": None, "helper.py": b"new", "ann_report.pdf": b""},
    ],
)
def test_a_module_is_laid_beside_the_notebook(read, tmp_path, files):
    importing = notebook(Q1_answer="import helper")
    [ann] = read(
        {name: importing if data is None else data for name, data in files.items()}
    ).values()
    _files.lay(ann.beside, tmp_path / "work")
    assert tmp_path.joinpath("work", *ann.folder, "helper.py").read_bytes() == b"new"


def test_zips_are_held_to_their_size_and_their_folder(read, tmp_path, monkeypatch):
    monkeypatch.setattr(_files, "STUDENT_BYTES", 10**6)
    outside = {"../../out.txt": b"x", "..\\out.txt": b"x", str(tmp_path / "out.txt"): b"x"}
    big = zipped({"hw.ipynb": LAST, "zeros": bytes(10**6)})
    files = {"ann.zip": zipped(outside | {"hw.ipynb": LAST}), "bob.zip": big, "cy.zip": b"PK"}
    found = read(files | {"di.zip": zipped({"inner.zip": big}), "../out.txt": b"x"}, as_zip=True)
    _files.lay(found["ann"].beside, tmp_path / "a/scratch/work")
    assert not list(tmp_path.rglob("out.txt")) and read.strays == ["../out.txt"]
    assert found["ann"].cells and "points outside its zip" in found["ann"].flags[0]
    assert found["bob"].flags == ["bob.zip is too large: it unpacks to more than 1 MB"]
    assert "too large" in found["di"].flags[0] and "not a zip" in found["cy"].flags[0]


def test_an_export_that_is_too_large_is_refused(read, monkeypatch):
    monkeypatch.setattr(_files, "EXPORT_BYTES", len(LAST) - 1)
    with pytest.raises(UserError, match="too large"):
        read({"ann.ipynb": LAST}, as_zip=True)


def test_an_empty_folder_is_a_student_without_a_notebook(read, tmp_path):
    os.makedirs(tmp_path / "a/export/bob")
    assert read({"ann/hw.ipynb.json": LAST})["bob"].flags == ["no notebook in the folder"]


PICTURE = {"a.png": {"image/png": "AAAA"}}


@pytest.mark.parametrize(
    "changes, beside",
    [
        ({"after_Q5": new_markdown_cell("Mine.")}, {}),
        ({"after_Q6": new_raw_cell("Mine.")}, {}),
        ({"after_Q6": new_code_cell("# Mine.")}, {}),
        ({"after_Q5": new_code_cell("# Mine.")}, {}),
        ({"text_18": "{}\n\nMine."}, {}),
        ({"Q6": lambda cell: cell.update(attachments=PICTURE)}, {}),
        ({"Q6": None}, {}),
        ({}, {"ann/Q6.docx": b""}),
    ],
)
def test_a_written_answer_that_may_be_elsewhere_is_no_zero(read, changes, beside):
    [ann] = read({"ann/hw.ipynb": notebook(solved=False, old=True, **changes)} | beside).values()
    result = Plan(ann).result
    assert result.marks["Q6"] is None
    shown = [cell.source.removeprefix("# ") for cell in result.written["Q6"]]
    assert shown == (
        []
        if beside or changes == {"Q6": None}
        else ["YOUR ANSWER HERE" if "Q6" in changes else "Mine."]
    )
    assert bool(result.flags) != callable(changes.get("Q6"))


def test_an_untouched_older_handout_is_neither_edited_nor_answered(read):
    [ann] = read({"ann.ipynb": notebook(NAME, solved=False, old=True)}).values()
    result = Plan(ann).result
    assert (result.marks["Q6"], result.flags) == (0, [])


@pytest.mark.parametrize(
    "text, shown",
    [
        ("**So** $x^2 < a_1 * b_1 * c$", "<strong>So</strong> <math"),
        ("$$\\frac{1}{2}$$", "<mfrac>"),
        ("\\(x^2\\)", "<msup>"),
        ("$$\\begin{aligned}a&=1\\\\b&=2\\end{aligned}$$", "<mtable"),
        ("$\\sqrt{2}$", "√</mo><mrow class=overlined><mrow><mn>2</mn>"),  # which needs no font
        ("$\\sqrt[3]{2}$", "<mn>3</mn></msup><mo"),
        ("$\\overline{x}$", "<mrow class=overlined><mrow><mi>x</mi>"),
        ("$a \\not= b$", "<code>a \\not= b</code>"),
        ("$5% of x$", "5% of x"),
        ("$\\frac{1$", "frac{1"),
        ("<script>alert(1)</script>", "&lt;script&gt;"),
        ("$\\text{<img src=x onerror=alert(1)>}$", "&lt;img"),
        ("$\\href{javascript:alert(1)}{x} \\style{position:fixed}{y}$", "<mi>x</mi>"),
        (
            "[a](https://example.org) ![b](c.png) <https://example.org>",
            "[a](https://example.org) ![b](c.png)",
        ),
    ],
)
def test_markdown_and_formulas_are_rendered_and_html_is_not(text, shown):
    page = render(text)
    assert shown in page
    assert not [bad for bad in ("<script", "<img", "<a ", "href=", " style=") if bad in page]
