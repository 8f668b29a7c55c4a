"""Run one notebook through papermill, in a process of its own."""

import json
import logging
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from .processes import kernel_environment


def start(
    source: Path, out: Path, parameters: dict[str, Any], scratch: Path
) -> subprocess.Popen[bytes]:
    """Begin a run that writes `out`/notebooks/NAME.ipynb, and the results and figures."""
    job = [str(source.resolve()), str(out.resolve()), parameters, str(scratch.resolve())]
    environment = kernel_environment(scratch.resolve() / source.stem)
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, json.dumps(job)],
        env=environment | {"LIFELIB_OUT": str(out.resolve())},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        start_new_session=True,  # Ctrl-C goes to the parent, which cleans up
    )


def failure(source: Path, scratch: Path) -> str:
    """Why a run ended with a non-zero status."""
    report = scratch / f"{source.stem}.error"
    return report.read_text(encoding="utf-8") if report.exists() else "its process was killed"


def _run(source: Path, out: Path, parameters: dict[str, Any], scratch: Path) -> int:
    import nbformat
    import papermill
    from nbclient.exceptions import DeadKernelError

    from . import notebooks

    notebook, target = notebooks.read(source), out / "notebooks" / f"{source.stem}.ipynb"
    target.parent.mkdir(parents=True, exist_ok=True)

    def progress(cell: Any, cell_index: int) -> None:
        if cell.cell_type == "markdown" and (found := re.search("^## (.*)", cell.source, re.M)):
            done, heading = cell_index / len(notebook.cells), found[1]
            print(f"  {source.stem:<14}{done:4.0%}  {heading}", file=sys.stderr, flush=True)

    logging.disable(logging.ERROR)  # a failure is reported once, by the parent
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        nbformat.write(notebook, unexecuted := Path(folder, "in.ipynb"))
        try:
            executed = papermill.execute_notebook(
                unexecuted,
                target,
                parameters,
                kernel_name="python3",
                language="python",
                cwd=source.parent,
                progress_bar=False,
                request_save_on_cell_execute=False,
                autosave_cell_every=0,
                coalesce_streams=True,
                shutdown_kernel="immediate",
                on_cell_start=progress,
            )
        except papermill.PapermillExecutionError as error:
            first_line = error.source.strip().splitlines()[0]
            cause = f"cell {error.exec_count} ({first_line}) failed: {error.ename}: {error.evalue}"
        except DeadKernelError:
            cause = "the kernel died, perhaps for want of memory"
        else:
            nbformat.write(notebooks.tidy(executed, notebook), target)
            return 0
    (scratch / f"{source.stem}.error").write_text(cause, encoding="utf-8")
    return 1


if __name__ == "__main__":
    _source, _out, _parameters, _scratch = json.loads(sys.argv[1])
    raise SystemExit(_run(Path(_source), Path(_out), _parameters, Path(_scratch)))
