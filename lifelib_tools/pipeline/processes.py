"""Run notebooks' processes side by side, each on a kernel from this very environment."""

import contextlib
import json
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Protocol

import psutil

_POLL_SECONDS = 0.03  # between looks at the running processes: too short for anyone to notice
_PARENT_POLL_SECONDS = 0.2  # between a process's looks at its parent

# A kernel collects garbage after this many new objects, and not 700. SymPy, SciPy and Matplotlib
# make many objects, and next to no garbage.
GARBAGE_THRESHOLD = 50_000
# What `python -m ipykernel_launcher` does, with that threshold.
_KERNEL = (
    f"import gc, runpy; gc.set_threshold({GARBAGE_THRESHOLD}); "
    "runpy.run_module('ipykernel_launcher', run_name='__main__', alter_sys=True)"
)


class Process(Protocol):
    """What we use of a `subprocess.Popen`."""

    pid: int

    def poll(self) -> int | None: ...
    def wait(self) -> int | None: ...
    def kill(self) -> None: ...


def kernel_environment(scratch: Path, *first: Path) -> dict[str, str]:
    """Variables under which the kernel `python3` is ours, private and repeatable.

    Modules in the folders `first` are imported in preference to all others.
    """
    spec = scratch / "jupyter/kernels/python3/kernel.json"
    spec.parent.mkdir(parents=True, exist_ok=True)
    argv = [sys.executable, "-c", _KERNEL, "-f", "{connection_file}"]
    argv += ["--HistoryManager.enabled=False", "--IPKernelApp.log_level=ERROR"]
    kernel = {"argv": argv, "display_name": "Python 3", "language": "python"}
    spec.write_text(json.dumps(kernel), encoding="utf-8")
    return os.environ | {
        "JUPYTER_PATH": str(scratch / "jupyter"),
        "IPYTHONDIR": str(scratch / "ipython"),
        "PYTHONPATH": os.pathsep.join(map(str, [*first, *_python_path()])),
        "LIFELIB_PARENT": str(os.getpid()),
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
        "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # or older kernels warn about their debugger
        "SOURCE_DATE_EPOCH": "0",
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
        # On Linux, reuse the memory of freed arrays: fresh pages cost a notebook up to a second.
        "MALLOC_MMAP_THRESHOLD_": str(32 * 2**20),  # the most that glibc allows
        "MALLOC_TRIM_THRESHOLD_": str(256 * 2**20),
    }


def _python_path() -> list[Path]:
    """The user's PYTHONPATH, valid from any folder; and before it, the checkout that we run from.

    Python finds an installed lifelib by itself. To name its folder here would put every installed
    package before the standard library.
    """
    given = os.environ.get("PYTHONPATH")
    folders = [Path(entry).resolve() for entry in given.split(os.pathsep)] if given else []
    ours = Path(__file__).parents[2]
    if ours.name in ("site-packages", "dist-packages") or ours.resolve() in folders:
        return folders
    return [ours, *folders]


def cores() -> int:
    """The number of processor cores that we may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def side_by_side(
    starts: Sequence[Callable[[], Process]],
    jobs: int | None = None,
    time_limit: float = float("inf"),
) -> Iterator[tuple[int, int | None]]:
    """Yield (position, exit status) as each process ends; the status is None past the time limit.

    Whatever is still running when the caller stops, or is interrupted, is killed.
    """
    at_once = max(jobs or cores(), 1)
    waiting = list(enumerate(starts))
    running: dict[int, tuple[Process, float]] = {}
    try:
        while waiting or running:
            while waiting and len(running) < at_once:
                position, start = waiting.pop(0)
                running[position] = start(), time.monotonic() + time_limit
            time.sleep(_POLL_SECONDS)
            for position, (process, deadline) in list(running.items()):
                status = process.poll()
                if status is not None or time.monotonic() > deadline:
                    del running[position]
                    _kill(process)
                    yield position, status
    finally:
        for process, _ in running.values():
            _kill(process)


def end_with_parent() -> None:
    """Call this in a process that was started under `kernel_environment`.

    It and its kernel then end with the command, even one killed too abruptly to stop them.
    """

    def watch() -> None:
        with contextlib.suppress(psutil.Error):
            parent = psutil.Process(int(os.environ["LIFELIB_PARENT"]))
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(_PARENT_POLL_SECONDS)
        kill_children(os.getpid())
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _kill(process: Process) -> None:
    if process.poll() is None:
        kill_children(process.pid)
        process.kill()
        process.wait()


def kill_children(pid: int) -> None:
    """End every process that descends from this one."""
    with contextlib.suppress(psutil.Error):
        for child in psutil.Process(pid).children(recursive=True):
            with contextlib.suppress(psutil.Error):
                child.kill()
