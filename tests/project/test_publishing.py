"""The workflow, the launch buttons and the printing, as far as they need no built book."""

import os
import subprocess
import sys

import nbformat
import psutil
import pytest
import yaml
from conftest import ROOT

from docs import launch
from lifelib_tools.pipeline import printing, tools
from lifelib_tools.pipeline.errors import UserError

(WORKFLOW,) = ROOT.glob(".github/workflows/*")
JOBS = yaml.safe_load(WORKFLOW.read_text(encoding="utf-8"))["jobs"]


def test_the_workflow_meets_githubs_schema(tmp_path):
    from check_jsonschema import main
    from click.testing import CliRunner

    misspelt = tmp_path / "misspelt.yml"
    misspelt.write_bytes(WORKFLOW.read_bytes().replace(b"pages: write", b"page: write"))
    schema = ["--builtin-schema", "vendor.github-workflows"]
    checked = CliRunner().invoke(main, [*schema, str(WORKFLOW), str(misspelt)])
    assert checked.exit_code == 1
    assert misspelt.name in checked.output and WORKFLOW.name not in checked.output


def test_a_job_that_may_write_runs_only_on_the_default_branch_and_without_our_code():
    assert yaml.safe_load(WORKFLOW.read_text(encoding="utf-8"))["permissions"] == {}
    writers = {name for name, job in JOBS.items() if job["permissions"] != {"contents": "read"}}
    assert writers == {"pages", "colab"}
    for name in writers:
        assert "default_branch" in JOBS[name]["if"] and JOBS[name]["needs"] == "linux"
        assert "checkout" not in str(JOBS[name]["steps"])
    assert JOBS["colab"]["steps"][-1]["run"].endswith(f":refs/heads/{launch.COLAB_BRANCH}\n")


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    for name in ("GITHUB_REPOSITORY", "GITHUB_SERVER_URL"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    subprocess.run(["git", "init", "--quiet", tmp_path], check=True)
    return tmp_path


def set_remote(checkout, address):
    subprocess.run(["git", "config", "remote.origin.url", address], cwd=checkout, check=True)


def test_only_the_owner_and_name_are_taken_from_a_remote(checkout):
    assert launch.repository(checkout) is None
    for address, found in {
        "https://github.com/some-one/life.lib": "some-one/life.lib",
        "https://github.com/owner/name.git/": "owner/name",
        "https://user:secret@github.com/owner/name.git": "owner/name",
        "git@github.com:owner/name.git": "owner/name",
        "ssh://git@ssh.github.com:443/owner/name.git": "owner/name",
        "https://github.com/owner/name?token=secret": None,
        "https://github.com.example.org/owner/name": None,
        "https://example.org/github.com/owner/name": None,
        "../github.com/owner/name": None,
    }.items():
        set_remote(checkout, address)
        assert launch.repository(checkout) == found, address


def test_the_workflows_address_comes_first_and_an_enclosing_checkout_has_no_say(
    checkout, monkeypatch
):
    set_remote(checkout, "git@github.com:owner/name.git")
    (checkout / "copy").mkdir()
    assert launch.repository(checkout / "copy") is None
    monkeypatch.setenv("GITHUB_REPOSITORY", "fork/name")
    assert launch.repository(checkout) == "fork/name"
    monkeypatch.setenv("GITHUB_SERVER_URL", "https://git.example.org")
    assert launch.repository(checkout) is None


def test_the_colab_button_opens_a_copy_that_installs_the_wheel_beside_it(tmp_path):
    source, wheel = tmp_path / "paper.ipynb", tmp_path / "ours-1.0-py3-none-any.whl"
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("1 + 1")]), source)
    wheel.touch()
    launch.write_for_colab([source], wheel, "owner/name", tmp_path / "branch")

    urls = {button["text"]: button["url"] for button in launch.buttons("owner/name", "paper")}
    assert urls["Binder"].endswith("/gh/owner/name/HEAD?urlpath=lab/tree/notebooks/paper.ipynb")
    _, opened = urls["Colab"].split("/github/owner/name/blob/colab-notebooks/")
    install, own = nbformat.read(tmp_path / "branch" / opened, 4).cells
    assert "\n%pip install" in install.source and own.source == "1 + 1"
    _, installed = install.source.split("/owner/name/colab-notebooks/")
    assert (tmp_path / "branch" / installed).is_file()


def test_with_no_browser_printing_stops_at_once_and_says_why(monkeypatch, tmp_path):
    monkeypatch.delenv("LIFELIB_BROWSER", raising=False)
    monkeypatch.setattr(printing.shutil, "which", lambda _: None)
    with pytest.raises(UserError, match="needs Chrome, Edge or Chromium"):
        tools.pdf(tmp_path)
    monkeypatch.setenv("LIFELIB_BROWSER", "chorme")
    with pytest.raises(UserError, match="LIFELIB_BROWSER is chorme"):
        tools.pdf(tmp_path)


def test_edge_is_found_where_windows_keeps_it(monkeypatch, tmp_path):
    edge = str(tmp_path / "Microsoft/Edge/Application/msedge.exe")
    monkeypatch.delenv("LIFELIB_BROWSER", raising=False)
    monkeypatch.setenv("PROGRAMFILES(X86)", str(tmp_path))
    monkeypatch.setattr(printing.shutil, "which", {edge: edge}.get)
    assert printing.find_browser() == edge


def test_a_browser_that_fails_is_quoted_and_the_earlier_pdf_is_kept(tmp_path):
    pdf = tmp_path / "paper.pdf"
    pdf.write_bytes(b"earlier")
    with pytest.raises(UserError, match=r"(?s)did not print paper\.html.*--headless"):
        printing.print_page(sys.executable, tmp_path / "paper.html", pdf)  # it knows no such flag
    assert list(tmp_path.iterdir()) == [pdf] and pdf.read_bytes() == b"earlier"


STAND_IN = """\
import os, pathlib, sys, time
(pdf,) = [flag.partition("=")[2] for flag in sys.argv if flag.startswith("--print-to-pdf")]
pathlib.Path("pid").write_bytes(b"%d" % os.getpid())
with open(pdf, "wb", buffering=0) as file:
    file.write(b"%PDF-1.4 ")
    time.sleep(0.15)
    file.write({end!r})
time.sleep({lingers})
"""


@pytest.fixture
def print_with(tmp_path, monkeypatch):
    """Print over an earlier PDF, with a browser that writes in two steps and may then linger."""

    def run(end, lingers):
        script = tmp_path / "browser.py"
        script.write_text(STAND_IN.format(end=end, lingers=lingers), encoding="utf-8")
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(printing, "FLAGS", script.name)
        printing.print_page(sys.executable, tmp_path / "paper.html", tmp_path / "paper.pdf")

    (tmp_path / "paper.pdf").write_bytes(b"earlier")
    return run


def test_a_browser_that_never_exits_is_ended_and_its_pdf_is_kept(print_with, tmp_path, monkeypatch):
    monkeypatch.setattr(printing, "TIME_LIMIT", 30)
    print_with(end=b"%%EOF\n", lingers=60)
    assert (tmp_path / "paper.pdf").read_bytes() == b"%PDF-1.4 %%EOF\n"
    assert not psutil.pid_exists(int((tmp_path / "pid").read_bytes()))


@pytest.mark.parametrize("lingers, limit, said", [(0, 30, "It said"), (60, 0.4, "in 0.4 s")])
def test_half_a_pdf_is_refused(print_with, tmp_path, monkeypatch, lingers, limit, said):
    monkeypatch.setattr(printing, "TIME_LIMIT", limit)
    with pytest.raises(UserError, match=said):
        print_with(end=b"and no end", lingers=lingers)
    assert (tmp_path / "paper.pdf").read_bytes() == b"earlier"
