"""The headless pipeline, on a tiny paper of its own and on a real one."""

import json
import shutil
import signal
import subprocess
import sys

import nbformat
import psutil
import pytest
from conftest import ROOT

from lifelib._pipeline import workspace
from lifelib.cli import main

TINY = """\
# %% [markdown]
# ## The only section

# %% tags=["parameters"]
seed = 1
size = 1000

# %%
from lifelib import Weibull
from lifelib.paper import Paper, panels, to_digits

paper = Paper("tiny2020", seed, {})
law = Weibull(2)
paper.check("eq-1", "A mean", lambda mean: to_digits("mean", mean, law.mean()), "0.886")
paper.sampler("algorithm-1", "A sampler", {"X": law}, lambda rng: rng.weibull(2, size))
paper.figure("only", panels()[0], "Empty axes.")
paper.finish()
"""


def contents(root):
    files = (
        path for name in ("notebooks", "figures", "results") for path in (root / name).rglob("*")
    )
    return {path.relative_to(root): path.read_bytes() for path in files if path.is_file()}


@pytest.fixture(scope="module")
def accepted(tmp_path_factory, lifelib):
    root = tmp_path_factory.mktemp("accepted")
    (root / "results/expected").mkdir(parents=True)
    (root / "notebooks").mkdir()
    (root / "notebooks/tiny2020.py").write_text(TINY)
    assert lifelib("accept", cwd=root).returncode == 0
    return root


@pytest.fixture
def project(accepted, tmp_path):
    return shutil.copytree(accepted, tmp_path / "a folder")


def test_a_rerun_changes_no_byte_even_with_a_foreign_kernel(project, lifelib, monkeypatch):
    spec = project / "foreign/kernels/python3/kernel.json"
    spec.parent.mkdir(parents=True)
    spec.write_text(json.dumps({"argv": ["false"], "display_name": "x", "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(project / "foreign"))
    before = contents(project)
    shutil.rmtree(project / "figures")
    run = lifelib("reproduce", cwd=project)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "The only section" in run.stderr
    assert contents(project) == before


def test_settings_write_only_to_a_scratch_folder(project, lifelib):
    before = contents(project)
    run = lifelib("reproduce", "--seed", 7, "--param", "size=2e3", cwd=project)
    assert run.returncode == 0, run.stdout + run.stderr
    assert json.loads((project / "build/scratch/results/tiny2020.json").read_text())["seed"] == 7
    assert contents(project) == before


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["--param", "sede=3"], "no parameter 'sede'; it has seed, size"),
        (["--param", "size=2.5"], "size must be a whole number"),
        (["--seed=-1"], "seed must be a whole number"),
        (["--paper", "tiny"], "no notebooks/tiny.py; there are tiny2020"),
    ],
)
def test_bad_options(project, lifelib, arguments, message):
    run = lifelib("reproduce", *arguments, cwd=project)
    assert run.returncode == 2
    assert message in run.stderr


def test_a_tampered_expectation_turns_it_red(project, lifelib):
    path = project / "results/expected/tiny2020.json"
    expected = json.loads(path.read_text())
    expected["claims"][0]["numbers"]["mean"]["value"] = 0.8863
    path.write_text(json.dumps(expected))
    before = contents(project)
    run = lifelib("reproduce", cwd=project)
    assert run.returncode == 1
    assert "eq-1: mean: expected 0.8863 to within 1e-08 (relative), found 0.886226" in run.stdout
    assert contents(project) == before


def test_a_wrong_formula_in_the_library_turns_it_red(tmp_path, lifelib):
    for name in ("lifelib", "notebooks", "results"):
        shutil.copytree(ROOT / name, tmp_path / name)
    source = tmp_path / "lifelib/counts.py"
    assert "self._j**-self.exponent" in source.read_text()
    source.write_text(source.read_text().replace("**-self.exponent", "**-(self.exponent + 1e-5)"))
    run = lifelib("reproduce", "--paper", "trandafir2018", cwd=tmp_path)
    assert run.returncode == 1
    assert "figure-10" in run.stdout


@pytest.mark.parametrize(
    "line, message", [("1 / 0", "ZeroDivisionError"), ("import os; os._exit(1)", "kernel died")]
)
def test_a_failed_cell_leaves_results_whole(project, lifelib, line, message):
    (project / "notebooks/tiny2020.py").write_text(f"{TINY}\n# %%\n{line}\n")
    before = contents(project)
    run = lifelib("accept", cwd=project)
    assert run.returncode == 1
    assert message in run.stdout
    assert contents(project) == before


def test_an_interrupt_leaves_results_whole_and_nothing_running(project):
    (project / "notebooks/tiny2020.py").write_text(f"{TINY}\n# %%\nwhile True: pass\n")
    before = contents(project)
    command = [sys.executable, "-m", "lifelib", "reproduce"]
    with subprocess.Popen(command, cwd=project, stderr=subprocess.PIPE, text=True) as run:
        next(line for line in run.stderr if "The only section" in line)
        children = psutil.Process(run.pid).children(recursive=True)
        run.send_signal(signal.SIGTERM)
        assert run.wait() == 130
    _, alive = psutil.wait_procs(children, timeout=1)
    assert len(children) == 2
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in alive)
    assert contents(project) == before


def test_an_edit_made_only_in_the_ipynb_stops_the_run(project, lifelib):
    path = project / "notebooks/tiny2020.ipynb"
    notebook = nbformat.read(path, 4)
    notebook.cells[0].source += "\nMy own note."
    nbformat.write(notebook, path)
    before = contents(project)
    run = lifelib("reproduce", cwd=project)
    assert run.returncode == 2
    assert "has edits that tiny2020.py lacks" in run.stderr
    assert contents(project) == before


def test_an_edit_in_the_py_wins_over_a_newer_ipynb(project, lifelib):
    (project / "notebooks/tiny2020.py").write_text(TINY.replace("only section", "new title"))
    (project / "notebooks/tiny2020.ipynb").touch()
    assert lifelib("reproduce", cwd=project).returncode == 0
    assert "new title" in (project / "notebooks/tiny2020.ipynb").read_text()


def test_laying_out_updates_our_files_but_never_the_users(project, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(workspace, "bundled", lambda: project)
    out, ours = tmp_path / "mine", project / "notebooks/tiny2020.py"
    theirs = out / "notebooks/tiny2020.py"
    assert main(["reproduce", "--out", str(out)]) == 0
    assert contents(out) == contents(project)
    ours.write_text(TINY + "# a later release\n")
    workspace.find(out)
    assert theirs.read_text() == ours.read_text()
    theirs.write_text(edited := TINY + "# my own note\n")
    assert main(["reproduce", "--out", str(out)]) == 0
    assert theirs.read_text() == edited
    assert "Keeping your edited" in capsys.readouterr().err


def test_help_loads_no_numpy():
    code = "import sys, lifelib.cli; lifelib.cli._parser().format_help(); print(*sys.modules)"
    assert "numpy" not in subprocess.check_output([sys.executable, "-c", code], text=True).split()
