"""Run one notebook through papermill, in a process of its own."""

import ast
import logging
import os
import re
import subprocess
import sys
import traceback
from pathlib import Path
from typing import Any

from .processes import end_with_parent, kernel_environment


def start(
    source: Path, out: Path, parameters: dict[str, Any], scratch: Path, timeout: int | None = None
) -> subprocess.Popen[bytes]:
    """Begin a run that writes `out`/notebooks/NAME.ipynb, and the results and figures.

    `parameters` are Python literals, and `timeout` is in seconds for each cell.
    """
    folder = scratch.resolve() / source.stem
    environment = kernel_environment(folder) | {"LIFELIB_OUT": str(out.resolve())}
    job = str(source.resolve()), str(out.resolve()), parameters, timeout
    (folder / "job").write_text(repr(job), encoding="utf-8")
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(folder)],
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        start_new_session=True,  # Ctrl-C goes to the parent, which cleans up
    )


def failure(source: Path, scratch: Path) -> str:
    """Why a run ended with a non-zero status."""
    report = scratch / source.stem / "error"
    if report.exists():
        return report.read_text(encoding="utf-8")
    return "its process ended without a word, perhaps killed for want of memory"


def _run(source: Path, out: Path, parameters: dict[str, Any], timeout: int | None) -> str | None:
    """Return the cause of a failure, or None. The working folder is this run's own."""
    import nbformat
    import papermill
    from nbclient.exceptions import CellTimeoutError, DeadKernelError
    from papermill.translators import PythonTranslator, papermill_translators

    from . import notebooks
    from .workspace import write_atomically

    class Literally(PythonTranslator):
        translate = staticmethod(repr)  # papermill would pass a tuple as a string

    notebook, target = notebooks.read(source), out / "notebooks" / f"{source.stem}.ipynb"
    begun: list[str] = []

    def progress(cell: Any, cell_index: int) -> None:
        if cell.cell_type == "code" and cell.source.strip():
            begun.append(f"cell {len(begun) + 1} ({cell.source.strip().splitlines()[0]})")
        elif found := re.search("^## (.*)", cell.source, re.M):
            done, heading = cell_index / len(notebook.cells), found[1]
            print(f"  {source.stem:<14}{done:4.0%}  {heading}", file=sys.stderr, flush=True)

    def execute() -> Any:
        return papermill.execute_notebook(
            "in.ipynb",  # bare names, since papermill takes braces in a path for a template
            "out.ipynb",
            parameters,
            kernel_name="python3",
            language="python",
            cwd=source.parent,
            progress_bar=False,
            request_save_on_cell_execute=False,
            autosave_cell_every=0,
            coalesce_streams=True,
            shutdown_kernel="immediate",
            execution_timeout=timeout,
            on_cell_start=progress,
        )

    papermill_translators.register("python", Literally)
    nbformat.write(notebook, "in.ipynb")
    try:
        try:
            executed = execute()
        except RuntimeError:
            if begun:
                raise
            executed = execute()  # the kernel never started: another may have taken its port
    except papermill.PapermillExecutionError as error:
        write_atomically(target, Path("out.ipynb").read_text(encoding="utf-8"))
        return f"{begun[-1]} failed: {error.ename}: {error.evalue}"
    except CellTimeoutError:
        return f"{begun[-1]} was still running after {timeout} s; --timeout allows it longer"
    except DeadKernelError:
        return f"the kernel died in {begun[-1]}, perhaps for want of memory"
    write_atomically(target, nbformat.writes(notebooks.tidy(executed, notebook)) + "\n")
    outputs = [output for cell in executed.cells for output in cell.get("outputs", [])]
    if any(output.get("ename") == "SystemExit" for output in outputs):  # papermill calls it success
        return f"{begun[-1]} called exit(), so the rest never ran"
    return None


def _main(folder: str) -> int:
    end_with_parent()
    os.chdir(folder)
    logging.disable(logging.ERROR)  # a failure is reported once, by the parent
    try:
        source, out, *rest = ast.literal_eval(Path("job").read_text(encoding="utf-8"))
        cause = _run(Path(source), Path(out), *rest)
    except KeyboardInterrupt:  # on Windows, Ctrl-C reaches every process of the console
        return 130
    except Exception:
        cause = f"could not be run:\n{traceback.format_exc(limit=-3).rstrip()}"
    if cause:
        Path(folder, "error").write_text(cause, encoding="utf-8", errors="backslashreplace")
    return 1 if cause else 0


if __name__ == "__main__":
    raise SystemExit(_main(sys.argv[1]))
