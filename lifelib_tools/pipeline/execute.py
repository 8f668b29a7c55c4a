"""Run notebooks through papermill, each in a process of its own."""

import ast
import contextlib
import gc
import logging
import os
import re
import subprocess
import sys
import tempfile
import traceback
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from . import forking
from .errors import INTERRUPTED
from .imports import quick_jsonschema
from .processes import end_with_parent, kernel_environment, side_by_side

# Seconds for a cell's output to arrive once the cell has ended. nbclient's default, 4, is too short
# for large pictures on a busy machine.
OUTPUT_WAIT = 120
_KILLED = -9  # the status after SIGKILL, which a system sends when its memory runs out
_LONGEST_SOCKET_FOLDER = 90  # bytes; macOS allows 103 for the whole path of a socket


class Job(NamedTuple):
    """A run that writes `out`/notebooks/NAME.ipynb, and the results and figures."""

    source: Path
    out: Path
    parameters: dict[str, Any]  # Python literals
    timeout: int | None = None  # seconds for each cell


def run_all(jobs: list[Job], scratch: Path, at_once: int = 1) -> list[str | None]:
    """Run the notebooks side by side. Return for each the cause of its failure, or None."""
    folders = [scratch.resolve() / f"job-{number}" for number in range(len(jobs))]
    for job, folder in zip(jobs, folders, strict=True):
        folder.mkdir()
        literal = str(job.source.resolve()), str(job.out.resolve()), job.parameters, job.timeout
        (folder / "job").write_text(repr(literal), encoding="utf-8")
    # One process takes them all if it can fork. Otherwise each has its own.
    batches = [folders] if forking.IS_SAFE else [[folder] for folder in folders]
    ended = side_by_side([partial(_start, batch, at_once) for batch in batches], at_once)
    statuses = {folder: status for position, status in ended for folder in batches[position]}
    return [_failure(folder, statuses[folder]) for folder in folders]


def _start(folders: list[Path], at_once: int) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(at_once), *map(str, folders)],
        env=kernel_environment(folders[0]),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        start_new_session=True,  # Ctrl-C goes to the parent, which cleans up
    )


def _failure(folder: Path, status: int | None) -> str | None:
    """What a run wrote as it ended; or, if it wrote nothing, what its exit status tells."""
    if (folder / "ending").exists():
        return (folder / "ending").read_text(encoding="utf-8") or None
    if status == _KILLED:
        return "its process was killed, perhaps for want of memory"
    return f"its process ended with status {status}; any message from it is above"


def _run(source: Path, out: Path, parameters: dict[str, Any], timeout: int | None) -> str | None:
    """Return the cause of a failure, or None. The notebook is written as far as it got."""
    import nbformat
    from nbclient.exceptions import CellTimeoutError, DeadKernelError

    from . import notebooks
    from .workspace import write_atomically

    original = notebooks.read(source)
    notebook = _with_parameters(original, parameters)
    watcher = _Watcher(source.stem, len(notebook.cells))
    try:
        try:
            _execute(notebook, source.parent, timeout, watcher)
        except RuntimeError:
            if watcher.cells_begun:
                raise
            # The kernel never started: another may have taken its port.
            _execute(notebook, source.parent, timeout, watcher)
    except DeadKernelError:
        watcher.stopped(f"the kernel died in {watcher.place}, perhaps for want of memory")
    except CellTimeoutError as error:
        if "Timeout waiting for IOPub output" in str(error):
            watcher.stopped(f"{watcher.place} ended, but its output took over {OUTPUT_WAIT} s")
        else:
            advice = "--timeout allows it longer"
            watcher.stopped(f"{watcher.place} was still running after {timeout} s; {advice}")
    executed = nbformat.writes(notebooks.tidy(notebook, original))
    write_atomically(out / "notebooks" / f"{source.stem}.ipynb", executed + "\n")
    return watcher.failure


def _with_parameters(notebook: Any, parameters: dict[str, Any]) -> Any:
    """A copy of the notebook, with a cell that sets the parameters if there are any."""
    import papermill
    from papermill.translators import PythonTranslator, papermill_translators

    class Literally(PythonTranslator):
        translate = staticmethod(repr)  # papermill would pass a tuple as a string

    papermill_translators.register("python", Literally)
    return papermill.execute_notebook(
        notebook, None, parameters, prepare_only=True, kernel_name="python3", language="python"
    )


def _execute(notebook: Any, folder: Path, timeout: int | None, watcher: "_Watcher") -> None:
    """Run the cells in place, up to the first that fails.

    We call papermill's engine itself. Its `execute_notebook` loses the outputs after a time-out,
    and takes the error of a cell tagged `raises-exception` for a failure.
    """
    from papermill.engines import NBClientEngine
    from traitlets.config import Config

    with tempfile.TemporaryDirectory() as sockets:
        NBClientEngine.execute_notebook(
            notebook,
            "python3",
            resources={"metadata": {"path": str(folder)}},
            config=Config({"KernelManager": _connection(sockets)}),
            progress_bar=False,
            autosave_cell_every=0,
            coalesce_streams=True,
            shutdown_kernel="immediate",
            execution_timeout=timeout,
            iopub_timeout=OUTPUT_WAIT,
            on_cell_start=watcher.cell_starts,
            on_cell_error=watcher.cell_raises,
        )


def _connection(folder: str) -> dict[str, str]:
    """Sockets in a folder, where possible: kernels that start together can pick the same port."""
    if os.name == "posix" and len(os.fsencode(folder)) <= _LONGEST_SOCKET_FOLDER:
        return {"transport": "ipc", "ip": f"{folder}/kernel"}
    return {}


class _Watcher:
    """Follows a run from cell to cell, to show its progress and to say where it failed."""

    def __init__(self, name: str, length: int) -> None:
        self._name, self._length = name, length
        self.cells_begun: list[Any] = []  # those that hold code
        self.failure: str | None = None

    @property
    def place(self) -> str:
        """The latest cell, by its number and its first line."""
        first_line = self.cells_begun[-1].source.strip().splitlines()[0]
        return f"cell {len(self.cells_begun)} ({first_line})"

    def cell_starts(self, cell: Any, cell_index: int) -> None:
        if cell.cell_type == "code" and cell.source.strip():
            self.cells_begun.append(cell)
        elif heading := re.search("^## (.*)", cell.source, re.MULTILINE):
            line = f"  {self._name:<14}{cell_index / self._length:4.0%}  {heading[1]}\n"
            with contextlib.suppress(OSError):  # a reader such as `head` may have left
                print(line, end="", file=sys.stderr, flush=True)  # one write, so no lines mix

    def cell_raises(self, cell: Any, cell_index: int, execute_reply: Any) -> None:
        if "raises-exception" in cell.metadata.get("tags", []):
            return
        error = execute_reply["content"]
        if error["ename"] == "SystemExit":
            self.failure = f"{self.place} called exit(), so the rest never ran"
        else:
            self.failure = f"{self.place} failed: {error['ename']}: {error['evalue']}"

    def stopped(self, cause: str) -> None:
        """Note a failure that left no traceback, in the notebook too."""
        from nbformat.v4 import new_output

        self.failure = cause
        note = new_output("error", ename="Stopped", evalue=cause, traceback=[f"Stopped: {cause}"])
        self.cells_begun[-1].outputs.append(note)


def _write_ending(folder: Path, cause: str | None) -> None:
    (folder / "ending").write_text(cause or "", encoding="utf-8", errors="backslashreplace")


def _take_job(folder: Path, forked: bool = False) -> NoReturn:
    """Run the job that `folder` holds, and end this process."""
    source, out, parameters, timeout = ast.literal_eval((folder / "job").read_text("utf-8"))
    os.environ.update(LIFELIB_OUT=out, IPYTHONDIR=str(folder / "ipython"))
    if forked:
        forking.fork_next_kernel()
    end_with_parent()
    logging.disable(logging.ERROR)  # a failure is reported once, by the parent
    try:
        cause = _run(Path(source), Path(out), parameters, timeout)
    except KeyboardInterrupt:  # on Windows, Ctrl-C reaches every process of the console
        os._exit(INTERRUPTED)
    except Exception:
        cause = f"could not be run:\n{traceback.format_exc(limit=-3).rstrip()}"
    _write_ending(folder, cause)
    os._exit(0)  # an ordinary exit would flush the progress again, and fail if nobody reads it


def _main(at_once: int, folders: list[Path]) -> NoReturn:
    gc.disable()  # this process makes little garbage, and its imports are quicker so
    if len(folders) == 1:
        _take_job(folders[0])
    forking.import_shared_libraries()
    starts = [partial(forking.Forked, partial(_take_job, folder, True)) for folder in folders]
    for position, status in side_by_side(starts, at_once):
        if status:
            _write_ending(folders[position], _failure(folders[position], status))
    os._exit(0)  # at once: taking the libraries apart would keep the command waiting


if __name__ == "__main__":
    with quick_jsonschema():
        _main(int(sys.argv[1]), [Path(folder) for folder in sys.argv[2:]])
