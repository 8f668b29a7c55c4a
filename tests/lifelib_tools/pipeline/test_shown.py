"""A change to what a page shows is reported, and what differs between machines is not."""

import json
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from IPython.display import Pretty

from lifelib import __version__
from lifelib.cli import main
from lifelib.paper import Fault, Paper, _display, holds, panels, picture, say, solution, table
from lifelib.paper._drawn import drawn
from lifelib_tools.pipeline import execute, notebooks, shown
from lifelib_tools.pipeline.bare_tex import bare
from lifelib_tools.pipeline.expectations import differences_shown

X = np.linspace(0, 3, 100)
GRID = np.add.outer((X - 1) ** 2, 2 * (X - 2) ** 2)


@pytest.fixture
def page(monkeypatch):
    """Run a function as a checked notebook's cell, and return what it shows."""
    outputs, formatter = [], DisplayFormatter()

    def display(item):
        data, metadata = formatter.format(item)
        outputs.append({"data": data, "metadata": metadata})

    def run(cell, *arguments):
        outputs.clear()
        cell(*arguments)
        return json.loads(json.dumps(shown.named(outputs)))

    monkeypatch.setenv("LIFELIB_OUT", "unused")
    monkeypatch.setattr("lifelib.paper._display.display", display)
    return run


def changes(before, after):
    return list(differences_shown({"release": __version__, "shown": before}, after))


@pytest.fixture(scope="module")
def figure_of():
    """Draw on one reused pair of axes, since making them takes longer than all the rest."""
    figure, ax = panels()

    def describe(draw, value):
        ax.clear()
        ax.set_aspect("auto")
        draw(ax, value)
        return {"figure f": drawn(figure)}

    yield describe
    plt.close(figure)


def swapped(ax, order):
    lines = [ax.plot(X, X)[0], ax.plot(X, 2 * X)[0]]
    ax.legend(lines[::order], ["V", "W"])


@pytest.mark.parametrize(
    "draw, before, after, message",
    [
        (
            lambda ax, c: ax.plot([0, 1], [0, c], label="V"),
            *(2, 2.04),
            "figure f: panel 1, line 1 “V”: y at x = 1: expected 2, found 2.04 (+2%)",
        ),
        (lambda ax, c: ax.plot(c * X, X), 1, 1.001, "line 1: x: expected 3, found 3.003"),
        (lambda ax, c: ax.plot(X, np.where(X[1] == X, c, 1)), 1, 2, "mean of y: expected 1, "),
        (lambda ax, c: ax.semilogy([1, 2, 3], [1, 1e-3, c]), 1e-6, 2e-6, "found 2e-06 (+100%)"),
        (lambda ax, c: ax.plot([1, 2], [1, c]), 1, np.nan, "expected 1, found nan"),
        (lambda ax, c: ax.plot(X[:c]), 0, 2, "expected nothing, found 0 1"),
        (lambda ax, c: [ax.plot(X) for _ in range(c)], 2, 1, "line 2: expected, but missing"),
        (lambda ax, c: ax.plot(X, c), "k:", "k-", "style: expected “#000000 :”"),
        (lambda ax, c: ax.axhline(c), 5, 6, "expected 5, found 6"),
        (lambda ax, c: ax.stairs([1, c], [0, 1, 2]), 2, 3, "stairs 1: y at x = 2: expected 2"),
        (lambda ax, c: ax.bar([0, 1], [1, c], label="N"), 2, 3, "bars 1 “N”: y at x = 1.4"),
        (lambda ax, c: ax.barh([0, 1], [1, c]), 2, 3, "bars 1: x: expected 2, found 3"),
        (lambda ax, c: ax.hist(X**c, 5), 1, 2, "bars 1: "),
        (lambda ax, c: ax.scatter([1, 2], [1, c]), 2, 3, "scatter 1: y at x = 2: expected 2"),
        (lambda ax, c: ax.fill_between(X, 0, c * X), 1, 1.02, "fill 1: y at x = "),
        (lambda ax, c: ax.axvspan(0, c), 1, 2, "shape 1: x: expected 1, found 2"),
        (lambda ax, c: ax.vlines([1], 0, c), 1, 2, "segments 1: y at x = 1: expected 1"),
        (lambda ax, c: ax.contour(X, X, c * GRID, [1]), 1, 1.02, "contour 1 “level 1”: "),
        (lambda ax, c: ax.contourf(X, X, c * GRID), 1, 1.02, "label: expected 3, found 3.06"),
        (lambda ax, c: ax.imshow(c * GRID), 1, 1.02, "colours 1: z: "),
        (lambda ax, c: ax.annotate("here", (1, c)), 1, 2, "note 1 “here”: y at x = 1"),
        (lambda ax, c: ax.set_title(f"$p$ = {c}"), 0.3, 0.4, "title: expected 0.3, found 0.4"),
        (lambda ax, c: ax.set_ylabel(c), "cdf", "pdf", "y label: expected “cdf”, found “pdf”"),
        (lambda ax, c: ax.set_yscale(c), "log", "linear", "y scale: expected “log”"),
        (lambda ax, c: ax.set_ylim(0, c), 1, 2, "y limits: expected 1, found 2"),
        (lambda ax, c: ax.bar(c, [1, 2]), ["V", "W"], ["W", "V"], "x ticks: expected “V at 0"),
        (lambda ax, c: ax.set_xticks([0, 1], c), "VW", "WV", "x ticks: expected “V at 0"),
        (lambda ax, c: ax.legend([], [], title=c), "V", "W", "legend 1, title: expected “V”"),
        (swapped, 1, -1, "legend 1, entry 1: expected “V (#0072b2 -)”, found “V (#d55e00 --)”"),
    ],
)
def test_a_change_to_a_figure_is_named_and_measured(figure_of, draw, before, after, message):
    expected = figure_of(draw, before)
    assert not changes(expected, expected)
    assert message in "\n".join(changes(expected, figure_of(draw, after)))


@pytest.mark.parametrize(
    "draw, here, elsewhere",
    [
        (lambda ax, error: ax.plot(X, np.exp(-X) * (1 + error)), 0, 1e-5),
        (lambda ax, error: ax.plot(X, -((X - X[45]) ** 2) + error), 0, 1e-6),  # a profile's peak
        (lambda ax, error: ax.plot(X, 0 * X + error), 1e-16, -3e-16),
        (lambda ax, ticks: ax.locator_params(nbins=ticks), 3, 8),
        (lambda ax, levels: ax.contour(X, X, GRID, levels), 4, 9),
        (lambda ax, size: ax.clabel(ax.contour(X, X, GRID, [1, 3]), fontsize=size), 6, 14),
    ],
)
def test_what_another_machine_draws_differently_is_no_change(figure_of, draw, here, elsewhere):
    assert not changes(figure_of(draw, here), figure_of(draw, elsewhere))


def test_a_contour_does_not_change_with_the_last_bit_of_its_surface(figure_of):
    """A thin ridge gives many loops, and rounding decides whether each ends just where it began."""
    x = np.linspace(0.1, 1.3, 30)
    ridge = 9000 * np.subtract.outer(x, 0.7 * x + 0.2) ** 2 + 10 * (x - 0.6) ** 2

    def draw(ax, seed):
        noise = 1e-15 * np.random.default_rng(seed).normal(size=ridge.shape)
        ax.contour(x, x, ridge * (1 + noise), [1, 3])

    first, *others = (figure_of(draw, seed) for seed in range(8))
    assert not [change for other in others for change in changes(first, other)]


def test_a_picture_holds_its_words_only_in_a_checked_run(page, monkeypatch):
    def cell(caption):
        picture(plt.figure(figsize=(0.2, 0.2)), "Nothing.", caption, name="f")

    assert changes(page(cell, "The law of V."), page(cell, "The law of W.")) == [
        "figure f: caption: expected “The law of V.”, found “The law of W.”"
    ]
    monkeypatch.delenv("LIFELIB_OUT")
    assert not page(cell, "The law of V.")


@pytest.mark.parametrize(
    "before, after",
    [
        ("It is 31%.", "So here it comes to 31%."),
        ("0.1235", "0.1234"),
        ("0.124", "0.1241"),  # 0.1240, less its last zero
        ("9.99", "10"),
        ("12%", "13%"),
        ("2,556 steps", "2,557 steps"),
        ("1.234567", "1.234599"),
        ("-0.00", "+0.00"),
        ("2.2e-16", "0"),
        ("0.8862269254527579", "0.8862269254528"),
        ("$p = 0.0935$", "$p = 0.0934$"),
    ],
)
def test_rounding_and_rewording_are_no_change(page, before, after):
    assert page(say, before)
    assert not changes(page(say, before), page(say, after))


@pytest.mark.parametrize(
    "before, after, message",
    [
        ("The error is 4.1%.", "The error is 8.2%.", "“The error is”: expected 4.1%, found 8.2%"),
        ("0.1235", "0.1233", "expected 0.1235, found 0.1233 (-0.162%)"),
        ("0.2397", "0.2397012", "expected 0.2397, found 0.2397012"),
        ("11 degrees", "12 degrees", "expected 11, found 12"),
        ("−1.31", "1.31", "expected −1.31, found 1.31 (+200%)"),
        ("50%", "50", "expected 50%, found 50"),
        ("The mean is 3.", "The mean is nan.", "expected “3”, found “nan”"),
        ("1 and 2", "1", "expected “2”, found “nothing”"),
        ("$A'$", "$A$", "expected “$A'$”, found “$A$”"),
        ("$$x\n- 1$$", "$$x\n+ 1$$", "formula after the start: "),
        ("`u < v`", "`u > v`", "found “`u > v`”"),
        ("3", "three", "text after the start: expected, but missing"),
    ],
)
def test_a_changed_number_or_formula_in_a_sentence_is_reported(page, before, after, message):
    [problem] = changes(page(say, before), page(say, after))
    assert message in problem


def test_a_cell_of_a_table_is_named(page):
    def cell(*means):
        table({"law": "V|W", "mean: paper": mean, "note": ""} for mean in means)

    assert changes(page(cell, 1.0, 2.0), page(cell, 1.0, 2.5)) == [
        "table after the start: row 2, column “mean: paper”: expected 2, found 2.5 (+25%)"
    ]
    assert "row 2, column “law”: expected “V" in changes(page(cell, 1, 2), page(cell, 1))[0]
    assert changes(page(cell, *range(1, 10)), page(cell, *range(2, 11)))[-1].endswith("and 5 more")


def test_names_evidence_and_solutions_are_held(page):
    def cell(tex, gap):
        paper = Paper("p", 1, {"x": (0.1, 3)}, tex={"V": tex})
        paper.equation("1", "A law", "V(x) = 2*x", against="x + x")
        fault = Fault("An effect.", "this", "that", evidence=f"The gap is {gap}.")
        paper.claim("table-1", "", "A table", lambda right: holds("so", right), False, True, fault)
        solution(f"About {2 * gap}.")

    before = page(cell, "V", 0.25)
    assert list(before) == ["eq-1", "table-1", "solution #1"]
    [name] = changes(before, page(cell, "W", 0.25))
    assert name.startswith("eq-1: ") and "found “$$W(x)" in name
    assert changes(before, page(cell, "V", 0.5)) == [
        "table-1: after “The gap is”: expected 0.25, found 0.5 (+100%)",
        "solution #1: after “About”: expected 0.5, found 1.0 (+100%)",
    ]


def test_what_a_cell_prints_or_returns_is_held_but_not_its_warnings():
    outputs = [
        {"name": "stdout", "text": "Hello\nmean   1.5\n"},
        {"name": "stderr", "text": "a warning in line 3"},
        {"data": {"text/plain": "np.float64(0.25)"}},
    ]
    assert list(shown.named(outputs).values()) == [["`mean 1.5`"], ["`np.float64(0.25)`"]]


def test_earlier_expectations_accept_any_page_and_damaged_ones_are_named():
    assert not list(differences_shown({"claims": []}, {"eq-1": ["$x$"]}))
    [problem] = changes(
        {"figure f": {"line 1": {"x": "one"}}}, {"figure f": {"line 1": {"x": "1"}}}
    )
    assert "figure f: its expectation cannot be read" in problem


# A notebook's cell, and what release e752578 stored of its page. Never write the second anew.
RELEASED = Path(__file__).with_name("released")
CELL = (RELEASED / "page.txt").read_text(encoding="utf-8")
STORED = json.loads((RELEASED / "page.json").read_text(encoding="utf-8"))


def since_release(page, cell):
    def printed(item):
        _display.display(Pretty(str(item)))

    return list(differences_shown(STORED, page(exec, cell, {"print": printed})))


def test_a_released_page_passes_however_the_library_now_sets_it(page):
    assert not since_release(page, CELL)


@pytest.mark.parametrize(
    "old, new, place",
    [
        ("(1 + a*x)^2", "(1 - a*x)^2", "formula after the start"),
        ("(1 + a*x)^2", "(1 + (a*x)^2)", "formula after the start"),
        ("1/(1 + a*x)^2", "1*(1 + a*x)^2", "formula after the start"),
        ("exp(-a*s)", "exp(-a)*s", "formula after the start"),
        ("(n + 1, 2)", "(n, 1 + 2)", "formula after the start"),
        (r"\overline F", "F", "formula after the start"),
        ("Limit(s^n", "Limit(s^a", "formula after the start #2"),
        ("mend(a, a - 1)", "mend(a + 1, a - 1)", "eq-1"),
        ("50%", "60%", "eq-1"),
        ("$x = 1$", "$x > 1$", "eq-2"),
        ('"12 cells."', '"7 cells."', "count"),
        ("log(1 - s)/a", "log((1 - s)/a)", "table after count"),
        ("0.25", "0.35", "table after count"),
        ("a*x + a", "a + a*x", "solution #1"),
        ("1.25", "1.25 or 2", "text after solution #1"),
        ("29.39", "29.49", "text after solution #1 #2"),
    ],
)
def test_a_changed_notebook_fails_its_released_expectations(page, old, new, place):
    assert CELL.count(old) == 1
    problems = since_release(page, CELL.replace(old, new))
    assert {problem.partition(":")[0] for problem in problems} == {place}


def test_only_another_release_may_add_to_a_claim_or_to_what_is_printed():
    before = {"eq-1": ["$x$ is 3.", "See (4)."], "text after eq-1": ["`AIC 12.5`"]}
    after = {"eq-1": ["As in (4) and (5), 3 is $x$."], "text after eq-1": ["`1 model: 12.5`"]}
    assert not list(differences_shown({"release": "0.3.0", "shown": before}, after))
    assert {problem.partition(":")[0] for problem in changes(before, after)} == set(before)
    after["eq-1"] = ["See (4): 4 is $x$."]
    [problem] = differences_shown({"shown": before}, after)
    assert problem == "eq-1: after “$x$ is”: expected “3”, which is no longer there"


@pytest.mark.parametrize(
    "one, other",
    [
        (r"a\,{\color{indianred}\boxed{1 - x}} \tag*{(2) ✗}", r"a \underline{1-x} \tag*{✓}"),
        (r"e^{{\color{seagreen}\boxed{\scriptstyle n}}}", r"e^{\underbrace{n}_{\text{now}}}"),
        (r"a = b,\qquad c = d", r"\begin{aligned}[t]a &= b \\[2pt] c &= d\end{aligned}"),
        (r"\lim_{s \to 1} s", r"\lim_{s \to 1^-} s"),
        (r"{x_{j}}^{2}", "x_j^2"),
        (r"{\left[1 - (a + b)\right]}^{n}", r"\bigl\{1 - [a + b]\bigr\}^n"),
        (r"\exp\left(\frac{a\,x}{1 + b}\right)", "e^{a x/(1 + b)}"),
    ],
)
def test_two_settings_of_one_formula_are_the_same_bare(one, other):
    assert bare(one) == bare(other)


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A notebook that no kernel runs. It shows its seed, and `theory`, which the test may change."""
    state = {"theory": 1.5, "breaks by default": False, "runs": 0}

    def run(source, out, parameters, timeout):
        state["runs"] += 1
        text = f"Draws give {parameters.get('seed', 1)} and theory {state['theory']}."
        notebook = notebooks.read(source)
        executed = nbformat.from_dict(json.loads(json.dumps(notebook)))
        executed.cells[0].outputs = [
            nbformat.v4.new_output("display_data", {"text/markdown": text})
        ]
        (out / "notebooks").mkdir(parents=True)
        nbformat.write(notebooks.tidy(executed, notebook), out / "notebooks/p2020.ipynb")
        Paper("p2020", 1, {})._write(out)
        return "it broke" if state["breaks by default"] and not parameters else None

    for folder in ("notebooks", "results/expected"):
        (tmp_path / folder).mkdir(parents=True)
    source = '# %% tags=["parameters"]\nseed = 1\n'
    (tmp_path / "notebooks/p2020.py").write_text(source, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(execute, "run_all", lambda jobs, *_: [run(*job) for job in jobs])
    assert main(["accept"]) == 0
    return state


@pytest.mark.parametrize("options, runs", [([], 1), (["--seed=7"], 2)])
def test_another_seed_neither_fails_the_page_nor_hides_a_change(project, capsys, options, runs):
    project["runs"] = 0
    assert main(["reproduce", *options]) == 0
    assert project["runs"] == runs
    project["theory"] = 3.0
    assert main(["reproduce", *options]) == 1
    assert "“Draws give 1 and theory”: expected 1.5, found 3.0 (+100%)" in capsys.readouterr().out


def test_a_control_run_that_breaks_is_a_failure(project, capsys):
    project["breaks by default"] = True
    assert main(["reproduce", "--seed=7"]) == 1
    assert "with its default parameters" in capsys.readouterr().out
