"""The manual's fifth paper, followed to the letter, meets every rule that the others do."""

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

NAME = "example2020"


def block(language):
    manual = (ROOT / "docs/extending.md").read_text(encoding="utf-8")
    return textwrap.dedent(re.search(f"```{language}\n(.*?) *```", manual, re.S)[1])


def raised(totals):
    """The README's sentence of totals, with what the manual says that the example adds."""
    added = iter([3, 1, 1, 1])
    return re.sub(r"\d+", lambda total: str(int(total[0]) + next(added)), totals[0])


def test_the_manuals_paper_passes_the_projects_tests(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "results", tmp_path / "results")
    source = tmp_path / f"notebooks/{NAME}.py"
    source.parent.mkdir()
    source.write_text(block("python"), encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    assert main(["accept", "--paper", NAME]) == 0
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    if NAME not in contents.papers(ROOT):  # or else a reader has taken that step already
        readme = re.sub(r"Of \d+ items tested.*?a result", raised, readme, flags=re.S)
    (tmp_path / "README.md").write_text(readme + block("markdown"), encoding="utf-8")

    monkeypatch.setattr(test_papers, "ROOT", tmp_path)
    monkeypatch.setattr(test_project, "ROOT", tmp_path)
    monkeypatch.setattr(test_project, "PAPERS", contents.papers(tmp_path))
    monkeypatch.setattr(test_project, "INVENTORY", json.loads("{" + block("json") + "}"))
    fixtures = {
        "name": NAME,
        "source": source,
        "cells": notebooks.read(source.with_suffix(".ipynb")).cells,
        "claims": expectations.load(tmp_path / f"results/{NAME}.json")["claims"],
        "monkeypatch": monkeypatch,
    }
    members = vars(test_papers) | vars(test_project)
    rules = [member for name, member in members.items() if name.startswith("test_")]
    assert rules
    for rule in rules:
        rule(**{name: fixtures[name] for name in inspect.signature(rule).parameters})
