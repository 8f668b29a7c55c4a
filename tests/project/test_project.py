"""The committed files agree with one another."""

import json
import re

import pytest
from conftest import ROOT

from lifelib._core.results_format import counted, faults, tally
from lifelib_tools.pipeline import contents, errata, expectations, notebooks

INVENTORY = json.loads((ROOT / "tests/inventory.json").read_text(encoding="utf-8"))
PAPERS = sorted({*INVENTORY, *contents.papers(ROOT)}, key=contents.reading_order)


def results(name):
    return expectations.load(ROOT / f"results/{name}.json")


@pytest.mark.parametrize("name", [contents.INTRODUCTION, *PAPERS, contents.YOUR_DATA])
def test_every_item_has_a_claim_that_meets_its_expectation(name):
    found = results(name)
    assert set(INVENTORY.get(name, [])) <= {claim["id"] for claim in found["claims"]}
    expected = expectations.load(ROOT / f"results/expected/{name}.json")
    assert not list(expectations.differences(expected, found, ROOT / "figures" / name))


@pytest.mark.parametrize("source", sorted(ROOT.glob("notebooks/*.py")), ids=lambda path: path.stem)
def test_committed_notebooks_are_current_and_clean(source):
    executed = notebooks.read(source.with_suffix(".ipynb"))
    assert notebooks.fingerprint(executed) == notebooks.fingerprint(notebooks.read(source))
    assert notebooks.text(executed) == notebooks.text(notebooks.read(source))
    outputs = [output for cell in executed.cells for output in cell.get("outputs", [])]
    assert not [out for out in outputs if out.output_type == "error" or out.get("name") == "stderr"]
    pictures = [output for output in outputs if "image/png" in output.get("data", {})]
    assert outputs and all(output.metadata["image/png"]["alt"] for output in pictures)


def test_the_errata_are_those_of_the_claims():
    text = (ROOT / "results/ERRATA.md").read_text(encoding="utf-8")
    assert text == errata.errata(list(map(results, PAPERS)), contents.titles(ROOT))
    for name in PAPERS:
        part = re.search(rf"## (.+)\n\n(?:.+\n\n)?.*\[Our page on this paper\]\({name}", text)
        assert bool(part) == bool(faults(results(name)) or results(name)["slips"])
        if part:  # it is headed as its own page is, and not by its file's name
            assert f"\n# {part[1]}" in (ROOT / f"results/{name}.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", [contents.INTRODUCTION, *PAPERS, contents.YOUR_DATA])
def test_the_readme_links_each_reading_copy_and_notebook(name):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert f"(results/{name}.md)" in readme and f"(notebooks/{name}.ipynb)" in readme


def test_the_readme_counts_the_faults():
    groups = [group for name in PAPERS for group in faults(results(name))]
    items, _, corrected, *_ = map(sum, zip(*(tally(results(name)) for name in PAPERS), strict=True))
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert (
        f"Of {items} items tested, {corrected} needed correcting. They come from {counted(groups)}"
    ) in readme
