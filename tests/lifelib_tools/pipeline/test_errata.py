"""The errata open with a table of the faults, and each paper's part can be read alone."""

import json
import re

import pytest
from conftest import ROOT

from lifelib._core.results_format import faults
from lifelib.paper import Fault, Paper, _display
from lifelib_tools.pipeline import contents
from lifelib_tools.pipeline.bare_tex import bare
from lifelib_tools.pipeline.errata import errata


@pytest.fixture(autouse=True)
def unseen(monkeypatch):
    monkeypatch.setattr(_display, "display", lambda output: None)


def results(name, *faults, **options):
    paper = Paper(name, 1, {"x": (0.1, 3.0)}, **options)
    paper.equation("0", "Sound", "x + x = 2*x")
    for number, fault in enumerate(faults, 1):
        paper.equation(str(number), f"Item {number}", "x + x = mend(3, 2)*x", fault=fault)
    return paper._results()


def test_the_table_weighs_and_blames_each_fault_and_leads_to_its_entry():
    found = results(
        "p",
        Fault("e", harmless=True, damage="a gap"),
        Fault("e", damage="a gap"),
        Fault("e", right_if="3 is a 2"),
        Fault("e", whole_sentence=True, title="No |x|"),
        Fault("e", carried="(6) has it"),
        Fault("e", inherits="eq-5"),
    )
    opening, _, part = errata([found], {"p": "P (2020)"}).replace("\xa0", " ").partition("\n## ")
    assert "6 items. They come from 5 faults, of which 2 change a result." in opening
    assert "Another 2 would," in opening
    assert re.findall(r"(?m)^\| P \(2020\) \| (.*) \|$", opening) == [
        r"[(4)](#p-eq-4) | No \|x\| | yes | the paper",
        "[(5)](#p-eq-5) | Item 5 | yes | the paper",
        "[(2)](#p-eq-2) | Item 2 | perhaps | our copy",
        "[(3)](#p-eq-3) | Item 3 | perhaps | cannot tell",
        "[(1)](#p-eq-1) | Item 1 | no | our copy",
    ]
    assert re.findall(r'id="p-eq-(\d)"></div>\n\n#### \(\1\)', part) == list("45231")
    order = re.findall(r"(?m)^(?:###+ |\*\*)(\S+)", part)
    assert " ".join(order) == "Corrections (4): (5): Inherited Queries: (2): (3): Corrections (1):"
    assert "The printed form is right if 3 is a 2." in part


def test_each_part_stands_alone_and_a_sound_paper_has_none():
    cited = results("a", Fault("e"), citation="A. Author,\n    *A Title*, 2020.")
    _, first, second = errata([cited, results("b"), results("c", Fault("e"))], {}).split("\n## ")
    assert first.startswith("a\n\nA. Author, *A Title*, 2020.\n")
    assert second.startswith("c\n\n[Our page on this paper](c.md) gives its citation.\n")
    assert all("“printed” means" in part and "series system" in part for part in (first, second))
    assert not re.search(r"##|\|", errata([results("b")], {}))


def test_results_of_the_first_release_are_still_told():
    found = results("p", Fault("e", transcription=True))
    later = ("title", "shown", "source", "blame", "because", "inherits", "harmless", "right_if")
    del found["citation"], found["slips"]
    for field in later:
        del found["claims"][1][field]
    assert "| Item 1 | perhaps | our\xa0copy |" in errata([found], {})


def test_the_errata_are_far_below_githubs_limit_and_quote_every_formula_truly():
    papers = [
        json.loads((ROOT / f"results/{name}.json").read_text(encoding="utf-8"))
        for name in contents.papers(ROOT)
    ]
    text = errata(papers, {})
    assert text.count("$`") + text.count("```math") + text.count("{") < 1600
    quoted = set(map(bare, re.findall("```math\n(.*)", text)))
    origins = [origin for paper in papers for origin, *_ in faults(paper)]
    forms = [origin[side] for origin in origins for side in ("printed", "true")]
    assert {bare(form.strip("$")) for form in forms if form.startswith("$$")} <= quoted
