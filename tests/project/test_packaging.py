"""The package, its environments and its make targets."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib

import pytest
import yaml
from conftest import ROOT
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

import lifelib
from benchmarks import remeasure
from lifelib_tools.cli import main
from lifelib_tools.cli._flags import command_line
from lifelib_tools.pipeline import tools


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


PROJECT = tomllib.loads(read("pyproject.toml"))["project"]


def test_conda_gets_the_same_packages():
    python, *listed, pip = yaml.safe_load(read("environment.yml"))["dependencies"]
    extras = PROJECT["optional-dependencies"]
    wanted = [*PROJECT["dependencies"], *extras["lab"], *extras["classroom"]]
    assert sorted(listed) == sorted({*wanted, "jupyter", "pip"})
    assert pip == {"pip": ["-e ."]}
    version = re.fullmatch(r"python=(\d\.\d+)", python)[1]  # the only form that Binder reads
    assert version in SpecifierSet(PROJECT["requires-python"])


def test_every_requirement_is_pinned_within_its_range():
    pins = [Requirement(line) for line in read("constraints.txt").splitlines() if line[0] != "#"]
    for group in (PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()):
        for wanted in map(Requirement, group):
            versions = [str(pin.specifier)[2:] for pin in pins if pin.name == wanted.name]
            assert versions and all(version in wanted.specifier for version in versions), wanted


def test_installing_on_colab_replaces_nothing():
    wanted = {each.name: each.specifier for each in map(Requirement, PROJECT["dependencies"])}
    colab = dict(re.findall(r"^([\w-]+)==(.+)", read(".ci/colab.txt"), re.M))
    shared = colab.keys() & wanted.keys()
    assert {"numpy", "ipython", "ipykernel"} <= shared
    assert [name for name in shared if colab[name] not in wanted[name]] == []


def test_the_pins_name_no_address():
    assert not re.search("://|^-", read("constraints.txt"), re.M)


def test_the_version_is_written_in_one_place():
    assert "version" not in PROJECT and "version" not in yaml.safe_load(read("CITATION.cff"))
    for page in ROOT.glob("docs/*.md"):
        assert f"-{lifelib.__version__}-" not in read(page), page


@pytest.fixture
def make(tmp_path):
    """Run the Makefile with nothing to install, and a Python that only lists its arguments."""
    if os.name != "posix" or not shutil.which("make"):
        pytest.skip("this system has no make")
    (python := tmp_path / ".venv/bin/python").parent.mkdir(parents=True)
    python.write_text('#!/bin/sh\nprintf "%s\\n" "$@"\n', encoding="utf-8")
    python.chmod(0o755)
    installed = [f"-o{stamp}" for stamp in re.findall(r"\.venv/has-[\w+]+", read("Makefile"))]
    return lambda *arguments: subprocess.run(
        ["make", "-s", "-f", ROOT / "Makefile", *installed, *arguments],
        cwd=tmp_path,
        env={"PATH": os.environ["PATH"]},
        capture_output=True,
        encoding="utf-8",
    )


def test_the_released_targets_and_options_remain(make):
    targets = (
        "help reproduce test accept fit assignments grade bench remeasure book pdf lab lint clean"
    )
    options = "PAPER DATA REPORT SUBMISSIONS ROSTER COLUMN OUT_OF OUT ARGS PYTHON"
    assert make("-n", *targets.split(), *(f"{name}=a" for name in options.split())).returncode == 0
    assert make("-n", "reproduce", "SEED=1", "PARAM=a=1").returncode == 0


def test_make_refuses_a_misspelt_option(make):
    run = make("reproduce", "SEDE=3")
    assert run.returncode != 0
    assert "unknown option SEDE" in run.stderr


@pytest.mark.parametrize("option", ["PARAM", "PAPER", "ARGS"])
def test_make_refuses_a_repeated_option(make, option):
    run = make("reproduce", f"{option}=nu=0.7", "SEED=1", f"{option}=lam=8")
    assert run.returncode != 0
    assert f"{option} is given more than once" in run.stderr


@pytest.mark.parametrize(
    "target, option, passed",
    [
        (["reproduce"], "PAPER", "--paper="),
        (["reproduce"], "PARAM", "--param="),
        (["fit"], "DATA", ""),
        (["grade"], "SUBMISSIONS", ""),
        (["grade", "SUBMISSIONS=a"], "ROSTER", "--roster="),
        (["grade", "SUBMISSIONS=a"], "COLUMN", "--column="),
        (["grade", "SUBMISSIONS=a"], "OUT_OF", "--out-of="),
    ],
)
def test_make_passes_an_option_as_text(make, target, option, passed):
    name = "a b'\"; $(shell false) `false` $HOME"
    assert passed + name in make(*target, f"{option}={name}").stdout.splitlines()


def test_the_docs_give_every_target_without_make():
    rows = dict(
        re.findall(r"^\| `make (\w+).*?` \| `python -m (.*?)`", read("docs/running.md"), re.M)
    )
    assert set(rows) == set(re.findall(r"^(\w+):.*## ", read("Makefile"), re.M)) - {"help", "clean"}
    for target, command in rows.items():
        assert not re.search(r"[$%&|;'\\]", command)  # these differ from shell to shell
        module, *arguments = shlex.split(command)
        if module == "lifelib":
            assert command_line().parse_args(arguments).command == target


def test_lab_opens_the_introduction_and_puts_our_kernel_before_a_foreign_one(monkeypatch):
    started = []
    monkeypatch.setenv("JUPYTER_PATH", "foreign")
    monkeypatch.chdir(ROOT / "docs")
    monkeypatch.setattr(tools, "find_spec", str)
    monkeypatch.setattr(
        os, "execve", lambda _, command, env: sys.exit(started.extend([command, env]))
    )
    monkeypatch.setattr(subprocess, "call", lambda command, cwd, env: os.execve("", command, env))
    with pytest.raises(SystemExit):
        main(["lab", "--", "--no-browser"])
    introduction = "--LabApp.default_url=/lab/tree/notebooks/introduction.ipynb"
    assert started[0] == [sys.executable, "-m", "jupyterlab", introduction, "--no-browser"]
    ours, foreign = started[1]["JUPYTER_PATH"].split(os.pathsep)
    assert ours.startswith(sys.prefix) and foreign == "foreign"


@pytest.mark.parametrize("command", ["lab", "book"])
def test_a_missing_extra_is_named(monkeypatch, capsys, command):
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr(tools, "find_spec", lambda _: None)
    assert main([command]) == 2
    assert f'pip install -e ".[{command}]"' in capsys.readouterr().err


def test_remeasuring_replaces_only_the_tables_that_were_measured(tmp_path):
    old, new, other = (
        f"| {head} | s |\n|:--|--:|\n| x | {n} |\n" for head, n in ["a1", "a2", "b3"]
    )
    page = tmp_path / "page.md"
    page.write_text(f"Before.\n\n{old}| y | 0 |\n\n{other}\nAfter.\n", encoding="utf-8")
    stray = "| c | s |\n|:--|--:|\n| x | 4 |\n"
    assert remeasure.update([page], f"### A\n\n{new}\n### C\n\n{stray}") == ["| c | s |"]
    assert page.read_text(encoding="utf-8") == f"Before.\n\n{new}\n{other}\nAfter.\n"
