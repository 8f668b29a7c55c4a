"""Between a headless run and JupyterLab, through the contents manager that JupyterLab uses."""

import base64
import copy
import os
import re
import time

import jupytext
import nbformat
import pytest
from conftest import ROOT
from nbformat.sign import MemorySignatureStore, NotebookNotary

from lifelib.cli import main
from lifelib_tools.pipeline import edits, notebooks
from lifelib_tools.pipeline.errors import UserError

HEADER = """\
# ---
# jupyter:
#   jupytext:
#     cell_metadata_filter: tags,-all
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

"""
CELLS = """\
# %% [markdown]
# ## Văduva's θ

# %% tags=["parameters"]
size = 10



# %% tags=["hide-input"]
def double(x):
    return 2 * x

# %% tags=["remove-input"]
double(size)

# %% tags=["hide-cell"]
double(1)
"""
FOLDS = [
    None,
    None,
    *[{"source_hidden": True}] * 2,
    {"source_hidden": True, "outputs_hidden": True},
]


def age(path, seconds):
    os.utime(path, (time.time() - seconds,) * 2)


class Pair:
    """A notebook as a run leaves it, and the ways in which people edit one."""

    def __init__(self, root, text, name="a"):
        self.root, self.lab = root, jupytext.TextFileContentsManager(root_dir=str(root))
        self.lab.notary = NotebookNotary(secret=b"test", store_factory=MemorySignatureStore)
        self.py, self.ipynb = root / f"{name}.py", root / f"{name}.ipynb"
        self.py.write_text(text, encoding="utf-8", newline="")
        source = notebooks.read(self.py)
        nbformat.write(notebooks.tidy(copy.deepcopy(source), source), self.ipynb)

    def load(self, path=None):
        return self.lab.get((path or self.ipynb).name, type="notebook")["content"]

    def edit_in_lab(self, old, new):
        notebook = self.load()
        for cell in notebook.cells:
            cell.source = cell.source.replace(old, new)
            cell.metadata |= {"editable": True, "slideshow": {"slide_type": ""}}  # as it may
        self.lab.save({"type": "notebook", "content": notebook}, self.ipynb.name)

    def edit_alone(self, path, old, new):
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new), encoding="utf-8")
        age(self.ipynb if path == self.py else self.py, 60)

    def protect(self):
        return edits.protect(self.py, self.root / "edits")


@pytest.fixture
def pair(tmp_path):
    return Pair(tmp_path, HEADER + CELLS)


def folds(notebook):
    return [cell.metadata.get("jupyter") for cell in notebook.cells]


def test_reproduce_open_edit_save_reproduce(tmp_path, monkeypatch):
    (tmp_path / "results/expected").mkdir(parents=True)
    (tmp_path / "notebooks").mkdir()
    monkeypatch.chdir(tmp_path)
    text = HEADER + CELLS + '\n# %% tags=["raises-exception"]\n1 / 0\n'  # and so no failure
    pair = Pair(tmp_path / "notebooks", text, name="your_data")
    pair.edit_in_lab("size = 10", "size = 11")
    pair.edit_alone(pair.py, "size = 11", "size = 12")
    assert main(["reproduce", "--paper=your_data"]) == 0
    age(pair.py, 60)
    opened = pair.load()
    assert opened.cells[3].outputs[0].data["text/plain"] == "24"
    assert folds(opened) == [*FOLDS, None]
    assert pair.py.read_text(encoding="utf-8") == text.replace("10", "12")


@pytest.mark.parametrize(
    "text",
    [
        HEADER + CELLS,
        (HEADER + CELLS).replace("\n", "\r\n"),
        HEADER + CELLS + '\n# %% A title jupyter={"outputs_hidden": true}\npass\n',
        re.sub(".*_filter.*\n", "", HEADER) + CELLS,
        re.sub(".*formats.*\n", "", HEADER) + CELLS,
        CELLS,
    ],
    ids=["ours", "CRLF", "own metadata", "no filters", "unpaired", "no header"],
)
@pytest.mark.parametrize("older", ["py", "ipynb"])
def test_a_pair_opens_whatever_the_timestamps(tmp_path, text, older):
    pair = Pair(tmp_path, text)
    age(getattr(pair, older), 3600)
    for path in (pair.ipynb, pair.py):
        assert pair.load(path).cells[1].source.strip() == "size = 10"


def test_a_save_changes_only_the_edit_and_keeps_the_folds(pair):
    assert folds(pair.load()) == FOLDS
    pair.edit_in_lab("size = 10", "size = 11")
    assert pair.py.read_text(encoding="utf-8") == (HEADER + CELLS).replace("10", "11")
    age(pair.py, 3600)
    assert folds(pair.load()) == folds(pair.load(pair.py)) == FOLDS
    assert pair.protect() is None


@pytest.mark.parametrize(
    "second, touched",
    [
        (("11", "12"), False),
        (("11", "10"), False),
        (("2 * x", "x + x"), False),
        (("2 * x", "x + x"), True),
    ],
)
def test_the_py_may_be_edited_after_a_save_in_lab(pair, second, touched):
    pair.edit_in_lab("size = 10", "size = 11")
    pair.edit_alone(pair.py, *second)
    if touched:
        age(pair.py, 3600)
    assert pair.protect().read_bytes() == pair.ipynb.read_bytes().replace(b"\r\n", b"\n")


@pytest.mark.parametrize("then", [None, ("2 * x", "x + x"), ("size = 10", "size = 12")])
def test_an_edit_in_the_ipynb_alone_stops_the_run_and_is_saved(pair, then):
    pair.edit_alone(pair.ipynb, "size = 10", "size = 11")
    if then:
        pair.edit_alone(pair.py, *then)
    before = pair.py.read_bytes(), pair.ipynb.read_bytes()
    with pytest.raises(UserError, match=r"\+size = 11"):
        pair.protect()
    [saved] = pair.root.glob("edits/*.py")
    assert saved.read_text(encoding="utf-8") == (HEADER + CELLS).replace("10", "11")
    assert (pair.py.read_bytes(), pair.ipynb.read_bytes()) == before


def test_an_edit_in_the_ipynb_alone_stops_the_run_after_a_save_in_lab_too(pair):
    pair.edit_in_lab("size = 10", "size = 11")
    pair.edit_alone(pair.ipynb, "2 * x", "x + x")
    with pytest.raises(UserError, match="has edits that a.py lacks"):
        pair.protect()


@pytest.mark.parametrize(
    "change",
    [list.pop, list.reverse, lambda cells: cells[0].metadata.update(tags=["hide-cell"])],
    ids=["removed", "moved", "tagged"],
)
def test_an_edit_that_adds_no_text_is_an_edit(pair, change):
    change((notebook := nbformat.read(pair.ipynb, 4)).cells)
    nbformat.write(notebook, pair.ipynb)
    with pytest.raises(UserError, match="has edits that a.py lacks"):
        pair.protect()


@pytest.mark.parametrize("name, link", [("image.png", "image.png"), ("../a b.png", "../a%20b.png")])
def test_a_pasted_picture_stops_the_run_until_it_is_a_file(pair, name, link):
    notebook, pictures = pair.load(), {b"\x89PNG one", b"\x89PNG two"}
    for picture in pictures:  # in two cells, under one name
        pasted = {name: {"image/png": base64.b64encode(picture).decode()}}
        cell = nbformat.v4.new_markdown_cell(f"![](attachment:{link})", attachments=pasted)
        notebook.cells.append(cell)
    pair.lab.save({"type": "notebook", "content": notebook}, pair.ipynb.name)
    with pytest.raises(UserError, match="pasted into a text cell") as stop:
        pair.protect()
    saved = list(pair.root.glob("edits/*.png"))
    assert {path.read_bytes() for path in saved} == pictures
    assert all(f"write ({path.name})" in str(stop.value) for path in saved)
    pair.edit_alone(pair.py, f"attachment:{link}", saved[0].name)
    assert pair.protect().exists()


def test_a_setting_that_the_py_does_not_keep_is_copied(pair):
    notebook = pair.load()
    notebook.cells[0].metadata.slideshow = {"slide_type": "slide"}
    pair.lab.save({"type": "notebook", "content": notebook}, pair.ipynb.name)
    assert '"slide_type": "slide"' in pair.protect().read_text(encoding="utf-8")


def test_an_ipynb_that_records_one_fingerprint_is_known_as_generated(pair):
    notebook = nbformat.read(pair.ipynb, 4)
    notebook.metadata.lifelib = {"source": notebooks.fingerprint(notebook)}
    nbformat.write(notebook, pair.ipynb)
    pair.edit_alone(pair.py, "size = 10", "size = 11")
    assert pair.protect() is None


def test_a_pair_that_began_in_lab_may_be_edited_in_its_py(pair):
    pair.ipynb.unlink()
    pair.lab.save({"type": "notebook", "content": pair.load(pair.py)}, pair.py.name)
    pair.edit_alone(pair.py, "size = 10", "size = 11")
    assert "size = 10" in pair.protect().read_text(encoding="utf-8")


@pytest.mark.parametrize("source", sorted(ROOT.glob("notebooks/*.py")), ids=lambda path: path.stem)
def test_the_real_notebooks_open_once_reproduced(tmp_path, source):
    pair = Pair(tmp_path, source.read_text(encoding="utf-8"))
    age(pair.py, 3600)
    assert notebooks.digests(pair.load()) == notebooks.digests(notebooks.read(source))
