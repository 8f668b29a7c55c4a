"""Run one notebook through papermill, in a process of its own."""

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
from pathlib import Path
from typing import Any

from .errors import INTERRUPTED
from .imports import quick_jsonschema
from .processes import end_with_parent, kernel_environment

# Seconds for a cell's output to arrive once the cell has ended. nbclient's default, 4, is too short
# for large pictures on a busy machine.
OUTPUT_WAIT = 120
_KILLED = -9  # the status after SIGKILL, which a system sends when its memory runs out
_LONGEST_SOCKET_FOLDER = 90  # bytes; macOS allows 103 for the whole path of a socket


def start(
    source: Path, out: Path, parameters: dict[str, Any], scratch: Path, timeout: int | None = None
) -> subprocess.Popen[bytes]:
    """Begin a run that writes `out`/notebooks/NAME.ipynb, and the results and figures.

    `parameters` are Python literals, and `timeout` is in seconds for each cell.
    """
    folder = scratch.resolve() / source.stem
    environment = kernel_environment(folder) | {"LIFELIB_OUT": str(out.resolve())}
    job = {
        "source": str(source.resolve()),
        "out": str(out.resolve()),
        "parameters": parameters,
        "timeout": timeout,
    }
    (folder / "job").write_text(repr(job), encoding="utf-8")
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(folder)],
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        start_new_session=True,  # Ctrl-C goes to the parent, which cleans up
    )


def failure(source: Path, scratch: Path, status: int) -> str:
    """Why a run ended with a non-zero status."""
    report = scratch / source.stem / "error"
    if report.exists():
        return report.read_text(encoding="utf-8")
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


def _main(folder: Path) -> int:
    end_with_parent()
    gc.disable()  # this process makes little garbage, and its imports are quicker so
    logging.disable(logging.ERROR)  # a failure is reported once, by the parent
    try:
        job = ast.literal_eval((folder / "job").read_text(encoding="utf-8"))
        with quick_jsonschema():
            cause = _run(Path(job["source"]), Path(job["out"]), job["parameters"], job["timeout"])
    except KeyboardInterrupt:  # on Windows, Ctrl-C reaches every process of the console
        return INTERRUPTED
    except Exception:
        cause = f"could not be run:\n{traceback.format_exc(limit=-3).rstrip()}"
    if cause:
        (folder / "error").write_text(cause, encoding="utf-8", errors="backslashreplace")
    return 1 if cause else 0


if __name__ == "__main__":
    # An ordinary exit would flush the progress again, and fail if nobody reads it any more.
    os._exit(_main(Path(sys.argv[1])))
