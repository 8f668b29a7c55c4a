"""The headless pipeline, on tiny notebooks of its own and on a real one."""

import contextlib
import copy
import errno
import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from unittest import mock

import nbformat
import psutil
import pytest
from conftest import ROOT

from lifelib.cli import main
from lifelib_tools.pipeline import execute, notebooks, parameters, reproduce, workspace
from lifelib_tools.pipeline.errors import UserError
from lifelib_tools.pipeline.processes import kernel_environment

TINY = """\
# %% [markdown]
# ## The only section

# %% tags=["parameters"]
seed = 1
size = 1000
shapes = (0.5, 2.0)

# %%
from lifelib import Weibull
from lifelib.paper import Paper, panels, to_digits

paper = Paper("tiny2020", seed, {})
law = Weibull(2)
print(repr(shapes), "ΔAIC")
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


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def read(path):
    return path.read_text(encoding="utf-8")


@contextlib.contextmanager
def in_this_process():
    """Real kernels, but driven from here, which saves starting a process to drive each."""

    def run(job, scratch):
        environment = kernel_environment(scratch) | {"LIFELIB_OUT": str(job.out.resolve())}
        with mock.patch.dict(os.environ, environment):
            return execute._run(job.source.resolve(), *job[1:])

    def in_turn(jobs, scratch, _):
        return [run(job, scratch.resolve()) for job in jobs]

    with mock.patch.object(execute, "run_all", in_turn):
        yield


@pytest.fixture(scope="module")
def accepted(tmp_path_factory):
    root = tmp_path_factory.mktemp("accepted")
    (root / "results/expected").mkdir(parents=True)
    write(root / "notebooks/tiny2020.py", TINY)
    with contextlib.chdir(root), in_this_process():
        assert main(["accept"]) == 0
    return root


@pytest.fixture
def project(accepted, tmp_path, monkeypatch):
    name = "b {stats}" + " é" * (sys.getfilesystemencoding() != "ascii")
    monkeypatch.chdir(root := shutil.copytree(accepted, tmp_path / name))
    return root


@pytest.fixture
def replay(accepted, monkeypatch):
    """No kernel: every run stages what the first real one gave. Returns the tasks to do meanwhile."""
    meanwhile = []

    def run_all(jobs, *_):
        ignore = shutil.ignore_patterns("*.py", "build", "expected")
        shutil.copytree(accepted, jobs[0].out, ignore=ignore, dirs_exist_ok=True)
        for task in meanwhile:
            task()
        return [None]

    monkeypatch.setattr(execute, "run_all", run_all)
    return meanwhile


def test_a_rerun_gives_the_same_bytes(project, monkeypatch, capfd):
    """In spite of a foreign kernel, and of an .ipynb that is newer than its .py but out of date."""
    kernel = {"argv": ["false"], "display_name": "x", "language": "python"}
    write(project / "foreign/kernels/python3/kernel.json", json.dumps(kernel))
    monkeypatch.setenv("JUPYTER_PATH", str(project / "foreign"))
    before = contents(project)
    assert '<img src="../figures/tiny2020/only.png"' in read(project / "results/tiny2020.md")
    shutil.rmtree(project / "figures")
    (project / "results/tiny2020.md").unlink()
    write(project / "earlier.py", TINY.replace("only section", "old title"))
    earlier = notebooks.read(project / "earlier.py")
    nbformat.write(notebooks.tidy(copy.deepcopy(earlier), earlier), "notebooks/tiny2020.ipynb")
    assert main(["reproduce"]) == 0
    assert "The only section" in capfd.readouterr().err
    assert contents(project) == before
    assert not list(project.glob("build/*"))


def test_settings_write_only_to_a_scratch_folder(project, capsys):
    before = contents(project)
    assert main(["reproduce", "--seed=7", "--param=size=2e3 shapes=1,3.5,4"]) == 0
    assert "with size = 2000, shapes = (1.0, 3.5, 4.0), seed = 7" in capsys.readouterr().err
    assert json.loads(read(project / "build/scratch/results/tiny2020.json"))["seed"] == 7
    figure = Path("figures/tiny2020/only.png")  # a forked kernel draws as a fresh one does
    assert (project / "build/scratch" / figure).read_bytes() == before[figure]
    assert "(1.0, 3.5, 4.0) ΔAIC" in read(project / "build/scratch/notebooks/tiny2020.ipynb")
    assert contents(project) == before


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["--param", "sede=3"], "no parameter 'sede'; it has seed, size"),
        (["--param", "size=10 sede=3"], "no parameter 'sede'"),
        (["--param", "size=2.5"], "size must be a whole number"),
        (["--param", "shapes=1,'a'"], "shapes must be a value like (0.5, 2.0)"),
        (["--seed=-1"], "seed must be a whole number"),
        (["--timeout=0"], "at least 1 second"),
        (["--paper", "tiny"], "no notebooks/tiny.py; there are tiny2020"),
    ],
)
def test_bad_options(project, capsys, arguments, message):
    assert main(["reproduce", *arguments]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize(
    "line, given, value",
    [
        ("x = 0.5", "2", 2.0),
        ("x: int = 3", "1e3", 1000),
        ("x = -1", "-2", -2),
        ("x = (10, 20)", "1e2", (100,)),
        ("x = (4, 0.5)", "[5, 1]", (5, 1.0)),
        ("x = ((1, 2.0), (3, 4.0))", "(5, 6),", ((5, 6.0),)),
        ("x = ''", "1e3", "1e3"),
        ("x = {}", "{'time': 'hours'}", {"time": "hours"}),
        ("x = (10, 20)", "1.5, 2", None),
        ("x = (4, 0.5)", "1, 2, 3", None),
        ("x = 0.5", "1e999", None),
        ("x = 0.5", "'2'", None),
        ("x = 1 / 3", "2", None),
    ],
)
def test_a_parameter_takes_the_type_of_its_default_or_is_refused(tmp_path, line, given, value):
    write(source := tmp_path / "a.py", f'# %% tags=["parameters"]\n{line}\n')
    cell = parameters.cell(notebooks.read(source))
    if value is None:
        with pytest.raises(UserError, match="must"):
            parameters.typed(source, cell, {"x": given})
    else:
        assert repr(parameters.typed(source, cell, {"x": given})["x"]) == repr(value)


@pytest.mark.parametrize(
    "given, meant",
    [
        (["nu=0.7 p=0.5"], {"nu": "0.7", "p": "0.5"}),
        (["nu=0.7,p=0.5", "at=1"], {"nu": "0.7", "p": "0.5", "at": "1"}),
        (["at=1, 2.5; nu=3"], {"at": "1, 2.5", "nu": "3"}),
        (["at=['Pascal(k=2, p=0.3)'] p=1"], {"at": "['Pascal(k=2, p=0.3)']", "p": "1"}),
        (["file=run 1, T=80.csv nu=2"], {"file": "run 1, T=80.csv", "nu": "2"}),
    ],
)
def test_one_setting_may_hold_several(given, meant):
    assert (
        parameters.settings(given, [{"nu": "1.5", "p": "0.3"}, {"at": "[]", "file": "''"}]) == meant
    )


def test_a_saved_parameter_is_named_in_place_of_its_effects(project, replay, capsys):
    expected = json.loads(read(path := project / "results/expected/tiny2020.json"))
    write(path, json.dumps(expected | {"shown": {}}))  # so the page differs
    write(project / "notebooks/tiny2020.py", TINY.replace("(0.5, 2.0)", "(1 / 3, 2.0)"))
    assert main(["reproduce"]) == 1
    said = capsys.readouterr().out
    assert "is saved with shapes = (1 / 3, 2.0)" in said
    assert "To go back, set shapes = (0.5, 2.0) in" in said
    assert "accept" not in said and "not expected" not in said


YOUR_DATA = """\
# %% tags=["parameters"]
file = ""

# %%
import os, pathlib
print("12 units from", file or "the example")
results = pathlib.Path(os.environ["LIFELIB_OUT"], "results/your_data.json")
results.parent.mkdir(exist_ok=True)
# as paper.finish() would, but with no wait for its imports
results.write_text('{"format": 1, "paper": "your_data", "figures": [], "claims": []}')
"""


def test_your_data_is_a_chapter_that_a_readers_file_leaves_whole(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("results/expected").mkdir(parents=True)
    write(source := Path("notebooks/your_data.py"), YOUR_DATA)
    with in_this_process():
        assert main(["accept"]) == 0
        assert "12 units from the example" in read(Path("results/your_data.md"))
        write(source, YOUR_DATA.replace('file = ""', 'file = "mine.csv"'))
        before = contents(tmp_path)
        assert main(["reproduce", "--paper=your_data"]) == 0
        assert main(["accept", "--paper=your_data"]) == 2
    assert "12 units from mine.csv" in read(Path("build/scratch/notebooks/your_data.ipynb"))
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    "text, names",
    [
        (YOUR_DATA, ["tiny2020", "zz2021", "your_data"]),
        (YOUR_DATA.replace('file = ""', 'file = "mine.csv"'), ["tiny2020", "zz2021"]),
        (YOUR_DATA.replace("paper.finish()", "nothing"), ["tiny2020", "zz2021"]),
    ],
    ids=["the example", "a reader's file", "an early release"],
)
def test_your_data_runs_last_and_takes_only_its_own_parameters(project, text, names):
    write(project / "notebooks/your_data.py", text)
    write(project / "notebooks/zz2021.py", TINY)
    run = reproduce.Run(project, None, ["size=10"])
    assert [source.stem for source in run.sources] == names
    assert list(run.values.values())[:2] == [{"size": 10}] * 2


def test_an_old_your_data_on_a_readers_file_is_not_held_to_new_expectations(project):
    write(project / "notebooks/your_data.py", '# %% tags=["parameters"]\nfile = "mine.csv"\n')
    write(project / "results/expected/your_data.json", "{}")  # as `--out` lays it after an upgrade
    assert [source.stem for source in reproduce.Run(project, None, []).sources] == ["tiny2020"]


def test_a_tampered_expectation_turns_it_red(project, replay, capsys):
    expected = json.loads(read(path := project / "results/expected/tiny2020.json"))
    expected["claims"][0]["numbers"]["mean"]["value"] = 0.8863
    write(path, json.dumps(expected))
    before = contents(project)
    assert main(["reproduce"]) == 1
    message = "eq-1: mean: expected 0.8863 to within 1e-08 (relative), found 0.886226"
    assert message in capsys.readouterr().out
    assert contents(project) == before


def test_a_wrong_formula_in_the_library_turns_it_red(tmp_path, lifelib):
    for name in ("lifelib", "lifelib_tools", "notebooks", "results"):
        shutil.copytree(ROOT / name, tmp_path / name)
    source = tmp_path / "lifelib/counts.py"
    assert "self._j**-self.exponent" in read(source)
    write(source, read(source).replace("**-self.exponent", "**-(self.exponent + 1e-5)"))
    run = lifelib("reproduce", "--paper", "introduction", cwd=tmp_path)
    assert run.returncode == 1
    assert "tested against lifelib's count" in run.stdout and "AssertionError" in run.stdout


NEVER_IDLE = "get_ipython().kernel._publish_status = lambda *_, **__: None"
EARLIER = '# %%\nprint(6 * 7)\n\n# %% tags=["raises-exception"]\nint("on purpose")\n\n# %%\n'
FAILURES = {
    "1 / 0": "cell 3 (1 / 0) failed: ZeroDivisionError",
    "import os; os._exit(1)": "kernel died in cell 3",
    "raise SystemExit": "the rest never ran",
}


def test_a_failed_cell_is_named_and_kept_and_leaves_results_whole(project, capsys):
    for number, line in enumerate(FAILURES):
        write(project / f"notebooks/bad{number}.py", f"{EARLIER}{line}\n\n{TINY}")
    write(project / "notebooks/killed.py", "import psutil; psutil.Process().parent().kill()")
    before = contents(project)
    names = ["killed", *(f"bad{number}" for number in range(len(FAILURES)))]
    assert main(["accept", *(f"--paper={name}" for name in names)]) == 1
    said = capsys.readouterr().out
    assert "killed: its process" in said and f"This run is in {Path('build/failed')};" in said
    assert contents(project) == before
    for number, message in enumerate(FAILURES.values()):
        assert re.search(f"bad{number}: .*{re.escape(message)}", said)
        kept = nbformat.read(f"build/failed/notebooks/bad{number}.ipynb", 4)
        printed, allowed, failed = (cell.outputs for cell in kept.cells[:3])
        assert printed[0].text == "42\n" and allowed[0].ename == "ValueError"
        assert {"ZeroDivisionError", "SystemExit", "Stopped"} & {o.get("ename") for o in failed}


@pytest.mark.parametrize(
    "line, timeout, message",
    [
        ("import time; time.sleep(600)", 1, "still running after 1 s"),
        (NEVER_IDLE, 60, "ended, but its output took over 1 s"),
    ],
)
def test_a_cell_that_never_ends_is_stopped(project, monkeypatch, capsys, line, timeout, message):
    write(project / "notebooks/tiny2020.py", line)
    monkeypatch.setattr(execute, "OUTPUT_WAIT", 1)
    with in_this_process():
        assert main(["accept", f"--timeout={timeout}"]) == 1
    assert message in capsys.readouterr().out
    [cell] = nbformat.read("build/failed/notebooks/tiny2020.ipynb", 4).cells
    assert cell.outputs[-1].ename == "Stopped"


def test_an_unexpected_error_is_reported_as_itself(project, monkeypatch, capsys):
    job = execute.Job
    monkeypatch.setattr(execute, "Job", lambda path, *rest: job("gone" / path, *rest))
    write(project / "build/failed/earlier", "")
    assert main(["reproduce"]) == 1
    said = capsys.readouterr().out
    assert "FileNotFoundError" in said and "Nothing was written" in said
    assert not (project / "build/failed").exists()


@pytest.mark.skipif(os.name != "posix", reason="these signals are POSIX's")
@pytest.mark.parametrize("name, how_many", [("SIGTERM", 1), ("SIGHUP", 1), ("SIGKILL", 2)])
def test_an_interrupt_leaves_results_whole_and_nothing_running(project, name, how_many):
    endless = "# %% [markdown]\n# ## Begun\n\n# %%\nimport time; time.sleep(600)\n"
    for notebook in ["tiny2020", "tiny2021"][:how_many]:  # several are forked, where they can be
        write(project / f"notebooks/{notebook}.py", endless)
    before = contents(project)
    with subprocess.Popen(
        [sys.executable, "-m", "lifelib", "reproduce"],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stderr=subprocess.PIPE,
        encoding="utf-8",
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),  # even under nohup
    ) as run:
        for _ in range(how_many):
            next(line for line in run.stderr if "Begun" in line)
        children = psutil.Process(run.pid).children(recursive=True)
        run.send_signal(getattr(signal, name))
        assert run.wait() == (-9 if name == "SIGKILL" else 130)
    assert len(children) >= 2 * how_many
    deadline = time.monotonic() + 20
    for child in children:
        with contextlib.suppress(psutil.NoSuchProcess):
            while child.status() != psutil.STATUS_ZOMBIE:
                assert time.monotonic() < deadline
                time.sleep(0.05)
    assert contents(project) == before
    if name == "SIGKILL":  # nothing could clean up, so the next run does, sparing a live one
        assert list(project.glob("build/run-*"))
        with workspace.scratch(project / "build") as live, workspace.scratch(project / "build"):
            assert live.exists()
    assert not list(project.glob("build/run-*"))


def outdate(project):
    """Leave something for publishing to replace, to create and to remove."""
    write(project / "results/tiny2020.json", read(project / "results/tiny2020.json") + "\n")
    write(project / "results/ERRATA.md", "old")
    (project / "figures/tiny2020/only.png").rename(project / "figures/tiny2020/gone.png")
    (project / "notebooks/tiny2020.ipynb").unlink()


@pytest.mark.parametrize("obstacle", ["read-only", "locked", "folder"])
@pytest.mark.parametrize("file", ["results/ERRATA.md", "results/tiny2020.json"])
def test_publishing_is_all_or_nothing(project, replay, monkeypatch, capsys, file, obstacle):
    good, replace = contents(project), os.replace
    outdate(project)

    def locked(old, new):  # as on Windows, while another program has the file open
        if Path(new) == Path(file):
            raise PermissionError(errno.EACCES, "Access is denied", old, None, new)
        replace(old, new)

    with monkeypatch.context() as patch:
        if obstacle == "locked":
            patch.setattr(os, "replace", locked)
        elif obstacle == "read-only":
            Path(file).chmod(0o444)
        else:
            Path(file).unlink()
            Path(file).mkdir()
        before = contents(project)
        assert main(["reproduce"]) == 2
    assert f"not published. {Path(file)} cannot be replaced" in capsys.readouterr().err
    assert contents(project) == before
    kept = contents(project / "build/unpublished")
    assert len(kept) == 5 and kept.items() <= good.items()

    Path(file).rmdir() if obstacle == "folder" else Path(file).chmod(0o644)
    assert main(["reproduce"]) == 0
    assert contents(project) == good


def test_a_file_that_cannot_be_put_back_is_named(project, replay, monkeypatch, capsys):
    outdate(project)
    Path("results/tiny2020.json").chmod(0o444)
    replace = os.replace
    monkeypatch.setattr(
        os,
        "replace",
        lambda old, new: replace(old, new / "x" if old.name == ".ERRATA.md.old" else new),
    )
    assert main(["reproduce"]) == 2
    assert "ERRATA.md is from this run, and cannot be put back" in capsys.readouterr().err
    assert read(project / "results/.ERRATA.md.old") == "old"
    assert not (project / "notebooks/tiny2020.ipynb").exists()  # the rest is put back


def add_note(path):
    notebook = nbformat.read(path, 4)
    notebook.cells[0].source += "\nMy own note."
    nbformat.write(notebook, path)


def test_an_edit_made_only_in_the_ipynb_stops_the_run(project, capsys):
    add_note(project / "notebooks/tiny2020.ipynb")
    before = contents(project)
    assert main(["reproduce"]) == 2
    assert "has edits that tiny2020.py lacks" in capsys.readouterr().err
    assert contents(project) == before


@pytest.mark.parametrize("suffix", ["py", "ipynb"])
def test_an_edit_during_the_run_stops_the_publishing(project, replay, capsys, suffix):
    path = project / f"notebooks/tiny2020.{suffix}"
    replay.append(lambda: write(path, read(path).replace("only section", "new title")))
    assert main(["reproduce"]) == 2
    assert "not published" in capsys.readouterr().err
    assert "new title" in read(path)
    assert (project / "build/unpublished/results/tiny2020.json").exists()


def test_laying_out_updates_our_files_but_never_the_users(project, replay, monkeypatch, capsys):
    monkeypatch.setattr(workspace, "bundled", lambda: project)
    out, ours = project.parent / "mine", project / "notebooks/tiny2020.py"
    theirs = out / "notebooks/tiny2020.py"
    assert main(["reproduce", "--out", str(out)]) == 0
    assert contents(out) == contents(project)
    write(ours, TINY + "# a later release\n")
    assert workspace.lay(out) == []
    assert read(theirs) == read(ours)
    write(theirs, edited := TINY + "# my own note\n")
    assert main(["reproduce", "--out", str(out)]) == 0
    assert read(theirs) == edited
    assert "Keeping your edited" in capsys.readouterr().err


def test_the_command_loads_no_numpy_for_help_and_hides_no_package(tmp_path):
    write(tmp_path / "rfc3987_syntax.py", "")
    code = (
        "import sys, lifelib.cli, lifelib_tools.cli; lifelib_tools.cli.command_line().format_help();"
        "print(*sys.modules); import rfc3987_syntax"
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    loaded = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path, env=environment, encoding="utf-8"
    )
    assert "numpy" not in loaded.split()


def test_a_package_that_a_command_hid_can_be_imported_afterwards(project):
    assert main(["reproduce", "--timeout=0"]) == 2
    assert sys.modules.get("rfc3987_syntax", "not imported") is not None


@pytest.mark.parametrize("code_page", ["cp1252", "ascii"])
def test_redirected_output_keeps_every_character(project, monkeypatch, code_page):
    monkeypatch.setattr(sys, "stderr", io.TextIOWrapper(io.BytesIO(), encoding=code_page))
    assert main(["reproduce", "--seed=-1"]) == 2
    sys.stderr.flush()
    assert "a whole number ≥ 0".encode() in sys.stderr.buffer.getvalue()


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe otherwise")
@pytest.mark.parametrize("buffering", [1, 100_000])
def test_a_reader_that_leaves_gets_no_complaint(project, replay, monkeypatch, capsys, buffering):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w", buffering, encoding="utf-8") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert main(["reproduce"]) == 141
    assert capsys.readouterr().err == "Running tiny2020\n"
