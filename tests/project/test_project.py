"""The committed files agree with one another."""

import json
import re

import pytest
from conftest import ROOT

from lifelib._core.results_format import faults, tally
from lifelib_tools.pipeline import errata, expectations, notebooks

INVENTORY = json.loads((ROOT / "tests/inventory.json").read_text(encoding="utf-8"))
PAPERS = sorted(
    {*INVENTORY, *(path.stem for path in ROOT.glob("results/*.json"))}, key=errata.by_date
)


def results(name):
    return expectations.load(ROOT / f"results/{name}.json")


@pytest.mark.parametrize("name", PAPERS)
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
    assert {output.output_type for output in outputs} <= {"display_data", "execute_result"}
    pictures = [output for output in outputs if "image/png" in output.data]
    assert outputs and all(output.metadata["image/png"]["alt"] for output in pictures)


def test_the_errata_are_those_of_the_claims():
    assert (ROOT / "results/ERRATA.md").read_text(encoding="utf-8") == errata.errata(
        list(map(results, PAPERS))
    )


def test_the_readmes_scorecard_is_true():
    rows = re.findall(
        r"^\| \[(\w+)\]\(notebooks/.*?\|([\d |]+)$",
        (ROOT / "README.md").read_text(encoding="utf-8"),
        re.M,
    )
    shown = {name: list(map(int, re.findall(r"\d+", counts))) for name, counts in rows}
    assert shown == {name: tally(results(name)) for name in PAPERS}


def test_the_readme_counts_the_faults():
    groups = [group for name in PAPERS for group in faults(results(name))]
    corrected = sum(tally(results(name))[2] for name in PAPERS)
    serious = sum(not group[0]["harmless"] for group in groups)
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert (
        f"{corrected} corrected claims come from {len(groups)} faults, of which {serious}" in readme
    )
