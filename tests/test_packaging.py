"""The package, its environments and its make targets."""

import re
import subprocess
import tomllib

import pytest
import yaml
from conftest import ROOT
from packaging.requirements import Requirement

import lifelib

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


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


def make(*arguments):
    return subprocess.run(["make", *arguments], cwd=ROOT, capture_output=True, text=True)


def test_make_refuses_a_misspelt_option():
    run = make("-n", "reproduce", "SEDE=3")
    assert run.returncode != 0
    assert "unknown option SEDE" in run.stderr


def test_make_passes_an_option_as_text():
    name = "a b'\"; $(shell false) `false` $HOME"
    assert f"no notebooks/{name}.py" in make("reproduce", f"PAPER={name}").stderr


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
