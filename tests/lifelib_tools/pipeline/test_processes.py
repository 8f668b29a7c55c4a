"""What a notebook's process can import, and what is said when it dies."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT

from lifelib_tools.pipeline import execute, forking, processes


def imported_from(module, environment, folder):
    command = [sys.executable, "-P", "-c", f"import {module}; print({module}.__file__)"]
    found = subprocess.check_output(command, env=environment, cwd=folder, encoding="utf-8")
    return Path(found.strip()).parent


def test_packages_may_come_by_pythonpath_even_a_relative_one(tmp_path, monkeypatch):
    for folder in ("cluster", "first"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "both.py").touch()
    (tmp_path / "cluster/theirs.py").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", "cluster")
    environment = processes.kernel_environment(tmp_path, tmp_path / "first")
    assert imported_from("theirs", environment, ROOT / "docs") == tmp_path / "cluster"
    assert imported_from("both", environment, ROOT / "docs") == tmp_path / "first"
    assert str(ROOT) in environment["PYTHONPATH"].split(os.pathsep)


def test_an_installed_package_does_not_hide_the_standard_library(tmp_path, monkeypatch):
    (installed := tmp_path / "site-packages").mkdir()
    (installed / "csv.py").touch()  # as an old backport would
    monkeypatch.setattr(processes, "__file__", str(installed / "lifelib_tools/pipeline/a.py"))
    monkeypatch.delenv("PYTHONPATH", raising=False)
    environment = processes.kernel_environment(tmp_path)
    assert imported_from("csv", environment, installed) == Path(os.__file__).parent


@pytest.mark.parametrize("status, blamed", [(-9, True), (1, False), (-11, False)])
def test_the_memory_is_blamed_only_for_a_killed_process(tmp_path, status, blamed):
    assert ("memory" in execute._failure(tmp_path, status)) == blamed


@pytest.mark.parametrize("forked", [False, True] if forking.IS_SAFE else [False])
def test_a_kernel_is_alike_forked_or_fresh(tmp_path, monkeypatch, forked):
    monkeypatch.setattr(forking, "IS_SAFE", forked)
    (tmp_path / "beside.py").touch()
    cell = """
import beside, gc, os, sys
assert gc.isenabled() and "inline" in os.environ["MPLBACKEND"]
assert ("scipy.stats" in sys.modules) == %s
assert os.environ["LIFELIB_OUT"].endswith("%s")
"""
    jobs = [execute.Job(tmp_path / f"{name}.py", tmp_path / name, {}) for name in ("one", "two")]
    for job in jobs:
        job.source.write_text(cell % (forked, job.source.stem), encoding="utf-8")
    assert execute.run_all(jobs, tmp_path) == [None, None]
