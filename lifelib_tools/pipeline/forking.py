"""Import the libraries once, and fork every notebook's processes from the one that has them.

A fresh kernel spends about three seconds on SciPy, SymPy and Matplotlib, and the process that
drives it spends another on Jupyter. A forked copy starts with all of them.
"""

import contextlib
import gc
import multiprocessing
import os
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any

from .processes import GARBAGE_THRESHOLD

IS_SAFE = sys.platform == "linux"  # Windows cannot fork, and macOS's own libraries may crash
_SHARED = [
    "papermill",
    "jupytext",
    "ipykernel.kernelapp",
    "scipy.stats",
    "lifelib.data",
    "lifelib.fitting",
    "lifelib.paper",
]


class Forked:
    """A copy of this process that calls a function. It is handled as a `subprocess.Popen` is."""

    stdin = stdout = stderr = None

    def __init__(self, function: Callable[[], Any]) -> None:
        self._process = multiprocessing.get_context("fork").Process(target=function)
        self._process.start()
        self.pid = self._process.pid or 0
        os.setpgid(self.pid, self.pid)  # Jupyter ends a kernel by ending its whole group

    def poll(self) -> int | None:
        return self._process.exitcode

    def wait(self) -> int | None:
        self._process.join()
        return self.poll()

    def kill(self) -> None:
        self._process.kill()

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)


def import_shared_libraries() -> None:
    # A kernel sets this as it starts, but Matplotlib reads it only on being imported.
    os.environ.setdefault("MPLBACKEND", "module://matplotlib_inline.backend_inline")
    for name in _SHARED:
        with contextlib.suppress(Exception):  # the notebook that needs it will show the error
            import_module(name)
    gc.freeze()  # so that no copy searches the libraries for garbage


def fork_next_kernel() -> None:
    """Have Jupyter's next kernel be a copy of this process, which must have no threads yet."""
    from jupyter_client.provisioning import local_provisioner

    receiver, sender = multiprocessing.Pipe(duplex=False)

    def become_kernel() -> None:
        from ipykernel.kernelapp import IPKernelApp

        sender.close()
        with contextlib.suppress(EOFError):  # the run ended before it needed a kernel
            options, folder = receiver.recv()
            os.chdir(folder)
            # As in any kernel, a module beside the notebook comes before the installed ones.
            installed = (n for n, path in enumerate(sys.path) if path.endswith("-packages"))
            sys.path.insert(next(installed, len(sys.path)), "")
            gc.enable()
            gc.set_threshold(GARBAGE_THRESHOLD)
            IPKernelApp.launch_instance(options, parent_handle=os.getppid())

    kernel, launch_afresh = Forked(become_kernel), local_provisioner.launch_kernel

    def launch(cmd: list[str], **settings: Any) -> Forked:
        local_provisioner.launch_kernel = launch_afresh
        sender.send((cmd[cmd.index("-f") :], settings["cwd"]))
        return kernel

    local_provisioner.launch_kernel = launch  # type: ignore[assignment]
