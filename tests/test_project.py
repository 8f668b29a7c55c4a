"""The committed files agree with one another."""

import json
import re
import subprocess
import tomllib

import pytest
import yaml
from conftest import ROOT
from packaging.requirements import Requirement

import lifelib
from lifelib._pipeline import errata, expectations, notebooks

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
INVENTORY = json.loads((ROOT / "tests/inventory.json").read_text())
PAPERS = sorted(
    {*INVENTORY, *(path.stem for path in ROOT.glob("results/*.json"))}, key=errata.by_date
)


def results(name):
    return expectations.load(ROOT / f"results/{name}.json")


def test_conda_gets_the_same_packages():
    *listed, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    wanted = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["lab"]]
    assert sorted(listed) == sorted([*wanted, "pip", "python" + PROJECT["requires-python"]])
    assert pip == {"pip": ["-e ."]}


def test_every_requirement_is_pinned_within_its_range():
    pins = [
        Requirement(line)
        for line in (ROOT / "constraints.txt").read_text().splitlines()
        if line[0] != "#"
    ]
    for group in (PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()):
        for wanted in map(Requirement, group):
            versions = [str(pin.specifier)[2:] for pin in pins if pin.name == wanted.name]
            assert versions and all(version in wanted.specifier for version in versions), wanted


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
    outputs = [output for cell in executed.cells for output in cell.get("outputs", [])]
    assert {output.output_type for output in outputs} <= {"display_data", "execute_result"}
    pictures = [output for output in outputs if "image/png" in output.data]
    assert outputs and all(output.metadata["image/png"]["alt"] for output in pictures)


def test_the_errata_are_those_of_the_claims():
    assert (ROOT / "results/ERRATA.md").read_text() == errata.errata(list(map(results, PAPERS)))


def make(*arguments):
    return subprocess.run(["make", *arguments], cwd=ROOT, capture_output=True, text=True)


def test_make_refuses_a_misspelt_option():
    run = make("-n", "reproduce", "SEDE=3")
    assert run.returncode != 0
    assert "unknown option SEDE" in run.stderr


def test_make_passes_an_option_as_text():
    name = "a b'\"; $(shell false) `false` $HOME"
    assert f"no notebooks/{name}.py" in make("reproduce", f"PAPER={name}").stderr


def test_the_readmes_scorecard_is_true():
    rows = re.findall(
        r"^\| \[(\w+)\]\(notebooks/.*?\|([\d |]+)$", (ROOT / "README.md").read_text(), re.M
    )
    shown = {name: list(map(int, re.findall(r"\d+", counts))) for name, counts in rows}
    assert shown == {name: errata.tally(results(name)) for name in PAPERS}


def test_one_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert lifelib.__version__ == PROJECT["version"] == citation["version"]


@pytest.mark.parametrize(
    "layer, forbidden",
    [
        ("*.py", "paper|cli|data|fitting"),
        ("fitting/*.py", "paper|cli|data"),
        ("data/*.py", "paper|cli"),
        ("paper/*.py", "cli"),
    ],
)
def test_imports_point_one_way(layer, forbidden):
    sources = [
        path
        for path in (ROOT / "lifelib").glob(layer)
        if path.stem not in ("__init__", "__main__") or "/" in layer
    ]
    assert sources
    for path in sources:
        assert not re.search(rf"from (\.+|lifelib\.)({forbidden})\b", path.read_text()), path
