"""The manual's fifth paper, followed to the letter, meets every rule that the others do.

So does a plain one, which has no fault, no sampler and no open code.
"""

import inspect
import json
import re
import shutil
import textwrap

import test_papers
import test_project
from conftest import ROOT

from lifelib_tools.cli import main
from lifelib_tools.pipeline import contents, expectations, notebooks

NAME, PLAIN = "example2020", "plain2021"
FIGURE = """
# %% tags=["hide-input"]
# The density.
figure, ax = panels()
ax.plot(paper.corrected("2").of("x")(np.arange(9)))
paper.figure("density", figure, "A falling curve.", caption="The density falls.")
"""


def block(language):
    manual = (ROOT / "docs/extending.md").read_text(encoding="utf-8")
    return textwrap.dedent(re.search(f"```{language}\n(.*?) *```", manual, re.S)[1])


def plain(source):
    """The manual's paper with (2) mended, and a figure in place of its three cells on sampling."""
    source = source.replace("mend(1, lam)", "lam").replace(", fault=lost", "")
    source = source.replace(NAME, PLAIN).replace("Example (2020)", "Plain (2021)")
    cells = re.split(r"(?=\n# %%)", source)
    first, *_, last = (place for place, cell in enumerate(cells) if "inversion" in cell)
    return "".join([*cells[:first], FIGURE, *cells[last + 1 :]])


def raised(totals):
    """The README's totals, with what the manual says that its paper adds, and 2 plain items."""
    listed_already = NAME in contents.papers(ROOT)  # by a reader who has followed the manual
    added = iter([2, 0, 0, 0] if listed_already else [3 + 2, 1, 1, 1])
    return re.sub(r"\d+", lambda total: str(int(total[0]) + next(added)), totals[0])


def test_the_manuals_paper_and_a_plain_one_pass_the_projects_tests(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "results", tmp_path / "results")
    (tmp_path / "notebooks").mkdir()
    for name, text in {NAME: block("python"), PLAIN: plain(block("python"))}.items():
        (tmp_path / f"notebooks/{name}.py").write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    assert main(["accept", "--paper", NAME, "--paper", PLAIN]) == 0
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    readme = re.sub(r"Of \d+ items tested.*?a result", raised, readme, flags=re.S)
    readme += block("markdown") + block("markdown").replace(NAME, PLAIN)
    (tmp_path / "README.md").write_text(readme, encoding="utf-8")

    monkeypatch.setattr(test_papers, "ROOT", tmp_path)
    monkeypatch.setattr(test_project, "ROOT", tmp_path)
    monkeypatch.setattr(test_project, "PAPERS", contents.papers(tmp_path))
    monkeypatch.setattr(test_project, "INVENTORY", json.loads("{" + block("json") + "}"))
    members = vars(test_papers) | vars(test_project)
    rules = [member for name, member in members.items() if name.startswith("test_")]
    assert rules
    for name in NAME, PLAIN:
        source = tmp_path / f"notebooks/{name}.py"
        claims = expectations.load(tmp_path / f"results/{name}.json")["claims"]
        assert any("resolution" in claim for claim in claims) == (name == NAME)
        fixtures = {"name": name, "source": source, "claims": claims}
        fixtures["cells"] = notebooks.read(source.with_suffix(".ipynb")).cells
        for rule in rules:
            with monkeypatch.context() as fixtures["monkeypatch"]:
                rule(**{each: fixtures[each] for each in inspect.signature(rule).parameters})
    assert PLAIN not in (tmp_path / "results/ERRATA.md").read_text(encoding="utf-8")
