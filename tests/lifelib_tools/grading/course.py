"""Made-up students, and the exports that course sites make of their work.

format1/ holds a handout of version 0.1.0, and what that version's grader wrote for `EXPORTS`.
"""

import copy
import csv
import io
import sys
import zipfile

import nbformat
import pytest
from conftest import ROOT

from lifelib_tools.grading._assignment import load_all

ASSIGNMENTS = {assignment.name: assignment for assignment in load_all(ROOT)}
NAME, FORMAT_1 = "vaduva2017", ROOT / "tests/lifelib_tools/grading/format1"


def notebook(name=NAME, solved=True, old=False, among=ASSIGNMENTS, **changes):
    """A student's copy. Q1_answer="…" replaces that cell, with {} for what it held; None deletes
    it; a function changes it in place; and after_Q1=cell adds a cell below."""
    assignment, cells = among[name], []
    book = (
        nbformat.read(FORMAT_1 / "handout.json", 4) if old else copy.deepcopy(assignment.released)
    )
    for cell, model in zip(book.cells, assignment.source.cells, strict=True):
        if solved and cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = model.source
        key = cell.id.removeprefix(f"{name}-").replace("-", "_")
        if callable(change := changes.pop(key, "{}")):
            change(cell)
        else:
            cell.source = change and change.replace("{}", cell.source)
        cells += [cell] * (change is not None) + list(
            filter(None, [changes.pop(f"after_{key}", 0)])
        )
    assert not changes
    book.cells = cells
    return nbformat.v4.writes(book).encode()


def question(name, visible="assert {}(1) == 2", hidden="assert {}(2) == 4", points=1):
    """The source of a question that loads no SciPy, and so is quick to run."""
    metadata = '# %% nbgrader={{"grade_id": "{}", "locked": false, "schema_version": 3, {}}}'.format
    lines = [
        f"# %% [markdown]\n# ## Write {name}\n",
        metadata(f"{name}-answer", '"grade": false, "solution": true'),
        f"def {name}(x):\n    ### BEGIN SOLUTION\n    return 2 * x\n    ### END SOLUTION\n",
        metadata(name, f'"grade": true, "solution": false, "points": {points}'),
        visible.format(name),
        f"### BEGIN HIDDEN TESTS\n{hidden.format(name)}\n### END HIDDEN TESTS\n\n",
    ]
    return "\n".join(lines)


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def lay(folder, files):
    for name, data in files.items():
        if not name.isascii() and sys.getfilesystemencoding() == "ascii":
            pytest.skip("in the C locale no file can have this name")
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def grades(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len({row["student"] for row in rows}) == len(rows)
    return {row["student"]: row for row in rows}


# At each site, Ann hands in twice, and Zoë hands in a zip.
FIRST, LAST = (notebook(old=True, Q6=text) for text in ("First thoughts.", "Last thoughts."))
ZIP = zipped({"work/hw.ipynb": LAST})
EXPORTS = {
    "canvas": {
        "oneann_101_9001_hw.ipynb": FIRST,
        "oneann_101_10005_hw-1.ipynb": LAST,
        "oneann_101_10006_report.pdf": b"%PDF",
        "twozoë_LATE_102_9002_work.zip": ZIP,
    },
    "moodle": {
        "Ann One_101_assignsubmission_file_/hw.ipynb": LAST,
        "Ann One_101_assignsubmission_onlinetext_/onlinetext.html": b"<p>Here it is.",
        "Zoë Two_102_assignsubmission_file_/work.zip": ZIP,
    },
    "blackboard": {
        "Week_3_a_one_attempt_2026-03-01-09-00-00_hw.ipynb": FIRST,
        "Week_3_a_one_attempt_2026-03-01-09-00-00.txt": b"Name: Ann One (a_one)\n",
        "Week_3_a_one_attempt_2026-03-02-21-14-07_hw.ipynb": LAST,
        "Week_3_a_one_attempt_2026-03-02-21-14-07.txt": b"Name: Ann One (a_one)\n",
        "Week_3_00102_attempt_2026-03-02-10-00-00_work.zip": ZIP,
        "Week_3_00102_attempt_2026-03-02-10-00-00.txt": b"Name: Zoe Two (00102)\n",
    },
    "brightspace": {
        "101-77 - Ann One - Mar 2, 2026 1226 PM/hw.ipynb": FIRST,
        "101-77 - Ann One - Mar 2, 2026 105 PM/hw.ipynb": LAST,
        "102-77 - Zoë Two - Mar 1, 2026 1205 AM/work.zip": ZIP,
        "index.html": b"<p>",
    },
    "folders": {"007/hw.ipynb": LAST, "007/hw.pdf": b"%PDF", "Zoë Two/work.zip": ZIP},
}
LABELS = {
    "canvas": ["oneann_101", "twozoë_102"],
    "moodle": ["Ann One_101", "Zoë Two_102"],
    "blackboard": ["a_one", "00102"],
    "brightspace": ["Ann One_101", "Zoë Two_102"],
    "folders": ["007", "Zoë Two"],
}
