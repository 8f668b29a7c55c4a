"""How a fault looks on the page: a box where it changes a result, and otherwise a fold."""

import pytest

from lifelib.paper import Fault, Paper, _display, holds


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


def test_a_fault_that_changes_a_result_is_boxed_and_explained_before_it_is_corrected(paper, page):
    box = page[-1].partition("\n\n")[2]
    assert all(line.startswith(">") for line in box.splitlines())
    places = [box.index(part) for part in ("Erratum", "indianred", "Too large.", "seagreen")]
    assert places == sorted(places)


@pytest.mark.parametrize("kind", [{"harmless": True}, {"inherits": "eq-1"}])
def test_any_other_fault_shows_the_true_form_and_folds_the_printed_one(paper, page, kind):
    paper.equation("2", "Again", "2*x = mend(5, 2) * x", fault=Fault("Why.", title="A 5", **kind))
    in_view, _, fold = page[-1].partition("<details")
    assert "seagreen" in in_view and r"\tag*{(2) corrected ✓}" in in_view
    assert "indianred" not in in_view and "\n>" not in page[-1]
    assert "As printed: a 5" in fold and "indianred" in fold and "Why." in fold

    fault = Fault("Why.", "it is odd.", "it is even.", title="Odd", **kind)
    paper.claim("s", "§1", "It is even", lambda n: holds("so", n == 2), 3, 2, fault)
    in_view, _, fold = page[-1].partition("<details")
    assert "✓ **§1, corrected.** It is even." in in_view and "it is odd." in fold
