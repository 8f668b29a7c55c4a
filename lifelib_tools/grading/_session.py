"""The process that runs one student's cells, as Jupyter would, and notes how each step ends."""

import builtins
import contextlib
import faulthandler
import getpass
import json
import os
import re
import sys
import threading
import traceback
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from ..pipeline.processes import end_with_parent, kill_children
from ._runner import BLOCKED, FAILED, GRACE_SECONDS, INSTALLERS, UNANSWERED, WRONG, Problem, Step

LONGEST_MESSAGE, MOST_PROBLEMS = 500, 20  # characters, and errors of one cell: enough for feedback


class _Shell(InteractiveShell):
    """Carries on past a statement that fails, so that the rest of the cell is still defined."""

    errors: list[BaseException]

    async def run_code(self, *arguments: Any, **options: Any) -> bool:
        await super().run_code(*arguments, **options)
        return False

    def showtraceback(self, *_: Any, **__: Any) -> None:
        if error := sys.exception():
            self.errors.append(error)

    showsyntaxerror = showindentationerror = showtraceback

    def enable_gui(self, gui: Any = None) -> None:
        """There is no screen."""

    def ask_exit(self) -> None:
        _end()


def _shell() -> Any:
    def matplotlib(line: str) -> None:
        if line.partition("#")[0].strip().lower() not in ("", "inline", "agg"):
            raise UsageError(f"%matplotlib {line} needs a screen")

    def ask(*_: Any, **__: Any) -> str:
        raise UsageError("input() has nobody to answer it")

    shell: Any = _Shell.instance(config=Config(HistoryManager={"enabled": False}))
    shell.errors = []
    shell.magics_manager.register_function(matplotlib)
    for name in (*INSTALLERS, "autosave", "clear"):  # the last two are Jupyter's, not IPython's
        shell.magics_manager.register_function(lambda line: None, magic_name=name)
    builtins.input = getpass.getpass = ask
    return shell


def _problem(error: BaseException) -> Problem:
    """BLOCKED is what may well have worked on the student's machine."""
    frames = traceback.extract_tb(error.__traceback__)
    if isinstance(error, NotImplementedError) and frames:
        return Problem(UNANSWERED, frames[-1].name)
    if isinstance(error, ModuleNotFoundError) and error.name:
        return Problem(BLOCKED, f"the package or file {error.name} is missing")
    text = str(error).strip()[:LONGEST_MESSAGE]
    if isinstance(error, AssertionError):
        return Problem(WRONG, text or "An `assert` failed.")
    if isinstance(error, UsageError):
        return Problem(BLOCKED, text)
    blocked = (
        isinstance(error, ImportError | OSError | EOFError | MemoryError)
        or (isinstance(error, AttributeError) and text.startswith(("module ", "`np.")))
        or (len(frames) > 1 and "magics" in Path(frames[-1].filename).parts)
    )
    text = re.sub(r"<ipython-input.*?>, |\.$", "", text.partition("\n")[0])
    return Problem(BLOCKED if blocked else FAILED, f"{type(error).__name__}: {text}")


def _run_cell(shell: _Shell, code: str) -> list[Problem]:
    shell.errors.clear()
    # %%time would make one statement of the whole cell. The history is for `_` and `Out`.
    shell.run_cell(re.sub(r"\A\s*%%time\b.*", "", code), store_history=True)
    return list(dict.fromkeys(map(_problem, shell.errors)))[:MOST_PROBLEMS]


def _run_check(code: str, names: dict[str, Any]) -> list[Problem]:
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            exec(compile(code, "<check>", "exec"), names)
    except BaseException as error:  # sys.exit() too
        return [_problem(error)]
    return []


def _end() -> None:
    kill_children(os.getpid())
    os._exit(0)  # a student's thread must not keep us


class _Journal:
    """Lines of JSON. A part that begins and never ends has hung, or killed the process."""

    def __init__(self, folder: Path, timeout: int) -> None:
        self.lines = (folder / "journal").open("w", encoding="utf-8", buffering=1)
        self.late = (folder / "late").open("w", encoding="utf-8", buffering=1)
        self.timeout, self.lock = timeout, threading.Lock()

    def write(self, event: str, **details: Any) -> None:
        with self.lock:
            self.lines.write(json.dumps({"event": event, **details}) + "\n")

    def _give_up(self) -> None:
        with self.lock:
            self.late.write("late\n")
            _end()

    @contextlib.contextmanager
    def part(self, step: int, part: int) -> Iterator[list[Problem]]:
        problems, timer = list[Problem](), threading.Timer(self.timeout, self._give_up)
        self.write("began", step=step, part=part)
        timer.start()
        # Compiled code can keep the timer's thread waiting for ever, but not this one.
        faulthandler.dump_traceback_later(self.timeout + GRACE_SECONDS, exit=True, file=self.late)
        yield problems
        faulthandler.cancel_dump_traceback_later()
        timer.cancel()
        self.write("ended", step=step, part=part, problems=[each._asdict() for each in problems])


def _run(folder: Path) -> None:
    job = json.loads((folder / "job.json").read_text(encoding="utf-8"))
    (folder / "job.json").unlink()
    journal, shell, ours = _Journal(folder, job["timeout"]), _shell(), dict[str, Any]()
    for code in job["setup"]:
        _run_check(code, ours)  # a magic, or a call to an answer, works only in the cell's place
    shell.user_ns.update(ours)
    sys.path.insert(0, "")  # for a module handed in beside the notebook
    passed = set()
    for number, step in enumerate(Step(**each) for each in job["steps"]):
        if not step.is_check:
            for code in step.parts:
                with journal.part(number, 0) as problems:
                    problems += _run_cell(shell, code)
        elif step.parts and step.question not in passed:
            # A check has names of its own, so a student's `sum` or `stats` cannot upset it.
            names = {k: v for k, v in shell.user_ns.items() if not hasattr(builtins, k)} | ours
            for part, code in enumerate(step.parts):
                before = dict(names)
                with journal.part(number, part) as problems:
                    problems += _run_check(code, names)
                if part == 0:  # later cells may use what the visible check leaves behind
                    shell.user_ns.update({k: v for k, v in names.items() if v is not before.get(k)})
                if problems:
                    break
            else:
                passed.add(step.question)
    journal.write("finished")


if __name__ == "__main__":
    end_with_parent()
    try:
        _run(Path(sys.argv[1]))
    finally:
        _end()
