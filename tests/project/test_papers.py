"""The rules of the page: what holds for the introduction and each paper, as committed."""

import ast
import builtins
import re
import symtable
import sys

import pytest
from conftest import ROOT

import lifelib
from lifelib_tools.pipeline import contents, expectations, notebooks

FOLDED = {"hide-input", "remove-input", "hide-cell"}


@pytest.fixture(scope="module", params=[contents.INTRODUCTION, *contents.papers(ROOT)])
def name(request):
    return request.param


@pytest.fixture(scope="module")
def cells(name):
    return notebooks.read(ROOT / f"notebooks/{name}.ipynb").cells


@pytest.fixture(scope="module")
def claims(name):
    return expectations.load(ROOT / f"results/{name}.json")["claims"]


def is_open(cell):
    return cell.cell_type == "code" and not FOLDED & set(cell.metadata.get("tags", []))


def shown(cell):
    return [output.get("data", {}).get("text/markdown") for output in cell.get("outputs", [])]


def test_no_equation_is_typed_into_the_prose(cells):
    assert not [
        cell.source for cell in cells if cell.cell_type == "markdown" and "$$" in cell.source
    ]


def test_every_numbered_equation_stands_once_on_the_page(cells, claims):
    page = "\n".join(text for cell in cells for text in shown(cell) if text)
    for claim in claims:
        assert page.count(f'<div id="{claim["anchor"]}">') == 1
        if re.fullmatch(r"eq-[\d.']+", claim["id"]):
            number = claim["label"].partition(",")[0]
            assert page.count(rf"\tag*{{{number}") == 1, number


def test_open_code_needs_no_name_from_a_folded_cell(cells):
    def needs(table):
        yield from (
            s.get_name() for s in table.get_symbols() if s.is_global() and s.is_referenced()
        )
        for child in table.get_children():
            yield from needs(child)

    visible, hidden = set(dir(builtins)), set()
    for cell in (cell for cell in cells if cell.cell_type == "code"):
        table = symtable.symtable(cell.source, "cell", "exec")
        visible |= {s.get_name() for s in table.get_symbols() if s.is_imported()}
        assigned = {s.get_name() for s in table.get_symbols() if s.is_assigned()}
        if is_open(cell):
            visible |= assigned
            assert set(needs(table)) <= visible, cell.source
        else:
            hidden |= assigned
    parameters = next(cell for cell in cells if "parameters" in cell.metadata.get("tags", []))
    assert not hidden & {line.targets[0].id for line in ast.parse(parameters.source).body}


def test_an_open_function_is_followed_by_an_open_call_and_its_result(cells):
    code = [cell for cell in cells if cell.cell_type == "code"]
    for place, cell in enumerate(code):
        if is_open(cell) and re.search("^def ", cell.source, re.M):
            assert any(is_open(near) and near.outputs for near in code[place : place + 2]), (
                cell.source
            )


def test_without_the_library_the_first_cell_says_how_to_install_it(cells, monkeypatch):
    first = next(cell for cell in cells if cell.cell_type == "code")
    for module in "lifelib", "lifelib.paper":
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match="%pip install"):
        exec(first.source, {})


def test_the_papers_and_the_introduction_link_to_each_other(cells, name):
    prose = " ".join(cell.source for cell in cells if cell.cell_type == "markdown")
    others = contents.papers(ROOT) if name == contents.INTRODUCTION else [contents.INTRODUCTION]
    assert any(f"({other}.ipynb" in prose for other in others)


def test_a_link_to_a_section_is_spelt_as_jupyter_spells_its_anchor(cells):
    prose = " ".join(cell.source for cell in cells if cell.cell_type == "markdown")
    for notebook, anchor in re.findall(r"\((\w+)\.ipynb#(?!claim-)([^)]+)\)", prose):
        source = (ROOT / f"notebooks/{notebook}.py").read_text(encoding="utf-8")
        assert anchor in [text.replace(" ", "-") for text in re.findall(r"(?m)^# #+ (.+)", source)]


def test_there_is_more_prose_than_code(cells):
    words = sum(len(cell.source.split()) for cell in cells if cell.cell_type == "markdown")
    lines = sum(bool(line) for cell in filter(is_open, cells) for line in cell.source.splitlines())
    assert words >= 12 * lines


def test_every_figure_is_dense_and_has_a_caption(cells):
    figures = [
        (output["metadata"]["image/png"], shown(cell)[place + 1])
        for cell in cells
        for place, output in enumerate(cell.get("outputs", []))
        if "image/png" in output.get("data", {})
    ]
    assert figures
    for details, caption in figures:
        assert details["width"] and re.match(r"\*\w|<em>|.*\*\*Figure \d+\.\*\*", caption, re.S)


def test_every_exercise_has_a_folded_solution(cells, name):
    start = next(i for i, cell in enumerate(cells) if cell.source.startswith("## Exercises"))
    if (ROOT / f"notebooks/assignments/{name}.py").exists():
        assert f"assignments/{name}.ipynb" in cells[start].source
    end = next((i for i, c in enumerate(cells) if i > start and c.source.startswith("## ")), None)
    for exercise, solution in zip(cells[start:end:2], cells[start + 1 : end : 2], strict=True):
        assert re.search(r"\*\*\d\.\*\*", exercise.source)
        assert shown(solution)[-1].startswith("<details><summary>Solution")


def test_every_simulation_would_show_two_percent(claims):
    assert not [claim["id"] for claim in claims if claim.get("resolution", 0) > 0.02]


def test_corrections_are_pinned_and_blamed_by_the_rule(claims):
    corrected = {claim["id"]: claim for claim in claims if claim["verdict"] == "corrected"}
    for claim in corrected.values():
        assert claim["pin"] and (claim["blame"] == "cannot tell") == (not claim["because"])
        if claim["id"].startswith(("eq-", "table-")) or claim["printed"].startswith("$$"):
            # A later formula or number has the fault too, so the fault is the paper's.
            for origin in claim["inherits"]:
                assert corrected[origin]["blame"] == "the paper", f"give {origin} a `carried`"


def test_the_page_is_held_exactly_since_this_release_accepted_it(name):
    stored = expectations.load(ROOT / f"results/expected/{name}.json")
    assert stored.get("release") == lifelib.__version__, "read the page, then `make accept`"


def test_no_figure_that_we_never_saw_is_confirmed(claims):
    assert {c["verdict"] for c in claims if c["id"].startswith("figure")} <= {"reconstructed"}
