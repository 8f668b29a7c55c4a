"""Run one student's cells in a process of its own. A cell that hangs or crashes is left out."""

import json
import logging
import subprocess
import sys
from pathlib import Path
from typing import Any

from .._pipeline.processes import kernel_environment

ATTEMPTS = 6
STOPPED = TIMED_OUT, DIED = "ran past the time limit", "the kernel died"


def start(cells: list[str], timeout: int, folder: Path) -> subprocess.Popen[bytes]:
    (folder / "work").mkdir(parents=True)
    (folder / "job.json").write_text(json.dumps([cells, timeout]))
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(folder)],
        env=kernel_environment(folder) | {"MPLBACKEND": "agg"},
        cwd=folder / "work",
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )


def outcomes(folder: Path) -> list[str | None] | None:
    """For each cell, None or what went wrong; or None if the run never finished."""
    try:
        return json.loads((folder / "outcomes.json").read_text())
    except (OSError, ValueError):
        return None


def _run(cells: list[str], timeout: int) -> list[str | None] | None:
    from nbclient import NotebookClient
    from nbclient.exceptions import CellTimeoutError, DeadKernelError
    from nbformat import v4

    class Quiet(NotebookClient):
        def output(self, *_: Any) -> None:  # warnings cost nothing, and a flood fills no memory
            return None

    stopped: dict[int, str] = {}
    for _ in range(ATTEMPTS):
        found: dict[int, str | None] = dict(stopped)

        def record(cell: Any, cell_index: int, execute_reply: Any, found: Any = found) -> None:
            reply = execute_reply["content"]
            if any(item.get("source") == "ask_exit" for item in reply.get("payload", [])):
                raise DeadKernelError("exit() was called")  # or the next cell would be blamed
            found[cell_index] = (
                None
                if reply["status"] == "ok"
                else f"{reply.get('ename')}: {reply.get('evalue')}"[:500]
            )

        notebook = v4.new_notebook(
            cells=[v4.new_code_cell(code if code.strip() else "pass") for code in cells]
        )
        client = Quiet(
            notebook,
            kernel_name="python3",
            timeout=timeout,
            allow_errors=True,
            shutdown_kernel="immediate",
            on_cell_executed=record,
        )
        position = None
        try:
            with client.setup_kernel():
                for position, cell in enumerate(notebook.cells):
                    if position not in stopped:
                        client.execute_cell(cell, position)
            return [found[position] for position in range(len(cells))]
        except (CellTimeoutError, DeadKernelError, RuntimeError) as error:
            if position is not None:  # else the kernel never started, through no fault of theirs
                stopped[position] = TIMED_OUT if isinstance(error, CellTimeoutError) else DIED
    return None


if __name__ == "__main__":
    logging.disable(logging.CRITICAL)
    _folder = Path(sys.argv[1])
    _found = _run(*json.loads((_folder / "job.json").read_text()))
    (_folder / "outcomes.json").write_text(json.dumps(_found))
