"""How a fault looks on the page: a box where it changes a result, and otherwise a fold."""

import re

import matplotlib.pyplot as plt
import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt

from lifelib.paper import Fault, Paper, _display, holds, picture
from lifelib_tools.pipeline.bare_tex import bare


@pytest.fixture
def page(monkeypatch):
    shown = []
    monkeypatch.setattr(_display, "display", lambda output, **_: shown.append(output.data))
    return shown


@pytest.fixture
def paper(page):
    paper = Paper("p", 1, {"x": (0.1, 3.0)})
    paper.equation("1", "Twice", "x + x = mend(3, 2) * x", fault=Fault("Too large.", title="A 3"))
    return paper


def formulas(text):
    """Each displayed formula, bare, with what stands beside it."""
    found = re.findall(r"\$\$(.+?)\\tag\*\{(.*?)\}\$\$", text)
    return [(bare(tex), beside) for tex, beside in found]


def test_a_fault_that_changes_a_result_is_boxed_and_explained_before_it_is_corrected(paper, page):
    box = page[-1].partition("\n\n")[2]
    assert all(line.startswith(">") for line in box.splitlines())
    before, _, after = box.partition("Too large.")
    assert "Erratum" in before and formulas(before) == [("x + x = 3 x", "✗")]
    assert formulas(after) == [("x + x = 2 x", "(1) corrected ✓")]


@pytest.mark.parametrize("kind", [{"harmless": True}, {"inherits": "eq-1"}])
def test_any_other_fault_shows_the_true_form_and_folds_the_printed_one(paper, page, kind):
    paper.equation("2", "Again", "2*x = mend(5, 2) * x", fault=Fault("Why.", title="A 5", **kind))
    in_view, _, fold = page[-1].partition("<details")
    assert formulas(in_view) == [("2 x = 2 x", "(2) corrected ✓")] and "\n>" not in page[-1]
    assert "As printed: a 5" in fold and formulas(fold) == [("2 x = 5 x", "✗")] and "Why." in fold

    fault = Fault("Why.", "it is odd.", "it is even.", title="Odd", **kind)
    paper.claim("s", "§1", "It is even", lambda n: holds("so", n == 2), 3, 2, fault)
    in_view, _, fold = page[-1].partition("<details")
    assert "✓ **§1** (corrected). It is even." in in_view
    assert "As printed: odd" in fold and "it is odd." in fold


@pytest.mark.parametrize("doubt", [{"damage": "a gap"}, {"right_if": "5 stands for 2"}])
def test_a_fault_that_may_be_ours_is_a_query_and_is_not_counted(paper, page, doubt):
    paper.equation("2", "Again", "2*x = mend(5, 2) * x", fault=Fault("Why.", title="A 5", **doubt))
    assert "**Query: a 5**" in page[-1] and next(iter(doubt.values())) in page[-1]
    paper.finish()
    assert "2 faults, of which 1 changes a result. Another 1 would," in page[-1]
    assert "| A 5 | (2) | perhaps |" in page[-1]
    assert '<details class="screen-only"><summary>How each item was checked' in page[-1]


def test_no_formula_stands_in_italics(paper, page):
    fault = Fault("Why.", carried="$F$ has it too")
    paper.equation("2", "Again", "2*x = mend(5, 2) * x", fault=fault)
    picture(plt.figure(figsize=(0.2, 0.2)), "Nothing.", "$V$ and $W$, *far* apart.")
    erratum, caption = (BeautifulSoup(MarkdownIt().render(page[i]), "html.parser") for i in (1, 3))
    assert "$F$" in erratum.text and caption.text.strip() == "$V$ and $W$, far apart."
    assert not [em for part in (erratum, caption) for em in part("em") if "$" in em.text]
    assert caption.p.contents[0].name == "em"  # by which the book knows a caption
