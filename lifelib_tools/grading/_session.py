"""The process that runs one student's cells, as Jupyter would, and notes how each step ends."""

import ast
import base64
import builtins
import contextlib
import faulthandler
import gc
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
from IPython.display import display
from traitlets.config import Config

from ..pipeline.processes import end_with_parent, kill_children
from . import _runner
from ._runner import BLOCKED, FAILED, MARKDOWN, PICTURE, UNANSWERED, WRONG, Problem, Shown, Step

LONGEST_MESSAGE, MOST_PROBLEMS = 500, 20  # characters, and errors of one cell: enough for feedback
LONGEST_DISPLAY, MOST_DISPLAYS = 10**6, 10  # characters, and displays of one cell
OUR_CODE = "<check>"  # as a traceback names it
Names = dict[str, Any]


class _Shell(InteractiveShell):
    """Carries on past a statement that fails, so that the rest of the cell is still defined."""

    errors: list[BaseException]
    displays: list[dict[str, Any]]  # each in every form that it has, by media type

    async def run_code(self, *arguments: Any, **options: Any) -> bool:
        await super().run_code(*arguments, **options)
        return False

    def showtraceback(self, exc_tuple: Any = None, *_: Any, **__: Any) -> None:
        # An error in a cell's indentation is met before it runs, and handed over later.
        if error := exc_tuple[1] if exc_tuple else sys.exception():
            self.errors.append(error)

    def showsyntaxerror(self, *_: Any, **__: Any) -> None:
        self.showtraceback()

    showindentationerror = showsyntaxerror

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

    def note(data: dict[str, Any], *_: Any, **__: Any) -> None:
        shell.displays.append(data)

    shell: Any = _Shell.instance(config=Config(HistoryManager={"enabled": False}))
    shell.errors, shell.displays = [], []
    shell.display_pub.publish = shell.displayhook.write_format_data = note
    shell.magics_manager.register_function(matplotlib)
    for name in (
        *_runner.INSTALLERS,
        "autosave",
        "clear",
    ):  # the last two are Jupyter's, not IPython's
        shell.magics_manager.register_function(lambda line: None, magic_name=name)
    builtins.input = getpass.getpass = ask
    return shell


def _problem(error: BaseException) -> Problem:
    """BLOCKED is what may well have worked on the student's machine."""
    frames = traceback.extract_tb(error.__traceback__)
    if isinstance(error, NotImplementedError) and frames:
        return Problem(UNANSWERED, _unanswered(error, frames[-1]))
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


def _unanswered(error: BaseException, frame: traceback.FrameSummary) -> str:
    """Our checks raise NotImplementedError too, for an answer that is still the starter."""
    if frame.filename == OUR_CODE or Path(frame.filename).parent.match("lifelib/classroom"):
        return f"No answer: {error}" if str(error) else ""
    return "" if frame.name == "<module>" else frame.name + _runner.UNWRITTEN


@contextlib.contextmanager
def _keeping(shell: Any, kind: str, shown: Shown) -> Iterator[None]:
    """Add the displays of this media type to `shown`. A figure that is not kept is never drawn."""
    if kind == PICTURE and (pyplot := sys.modules.get("matplotlib.pyplot")):
        pyplot.close("all")  # what a check has left open is not this cell's
    shell.display_formatter.active_types = [kind]
    shell.displays.clear()
    yield
    for data in [each[kind] for each in shell.displays if kind in each][:MOST_DISPLAYS]:
        text = base64.b64encode(data).decode() if isinstance(data, bytes) else str(data)
        if len(text) <= LONGEST_DISPLAY:
            shown.append((kind, text.encode(errors="replace").decode()))


def _run_cell(shell: _Shell, code: str) -> list[Problem]:
    shell.errors.clear()
    # %%time would make one statement of the whole cell. The history is for `_` and `Out`.
    shell.run_cell(re.sub(r"\A\s*%%time\b.*", "", code), store_history=True)
    return list(dict.fromkeys(map(_problem, shell.errors)))[:MOST_PROBLEMS]


def _run_check(code: str, names: Names) -> list[Problem]:
    """Run our own code. As in a notebook, the value of its last line is displayed."""
    try:
        tree = ast.parse(code, OUR_CODE)
        last = tree.body[-1] if tree.body else None
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            if isinstance(last, ast.Expr):
                tree.body.pop()
            exec(compile(tree, OUR_CODE, "exec"), names)
            if isinstance(last, ast.Expr):
                display(eval(compile(ast.Expression(last.value), OUR_CODE, "eval"), names))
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
        self.is_hidden = False  # True once a hidden test may have run

    def write(self, event: str, **details: Any) -> None:
        with self.lock:
            self.lines.write(json.dumps({"event": event, **details}) + "\n")

    def _give_up(self) -> None:
        with self.lock:
            self.late.write("late\n")
            _end()

    @contextlib.contextmanager
    def limit(self, seconds: int) -> Iterator[None]:
        timer = threading.Timer(seconds, self._give_up)
        timer.start()
        # Compiled code can keep the timer's thread waiting for ever, but not this one.
        faulthandler.dump_traceback_later(
            seconds + _runner.GRACE_SECONDS, exit=True, file=self.late
        )
        yield
        faulthandler.cancel_dump_traceback_later()
        timer.cancel()

    @contextlib.contextmanager
    def part(self, step: int, part: int) -> Iterator[tuple[list[Problem], Shown]]:
        problems, shown = list[Problem](), Shown()
        self.write("began", step=step, part=part)
        with self.limit(self.timeout):
            yield problems, shown
        details = {"problems": problems, "shown": shown, "is_hidden": self.is_hidden}
        self.write("ended", step=step, part=part, **details)


class _Session:
    """Two rounds. The first is the notebook as the student ran it, with the visible checks. The
    second has the hidden tests, each with the names that the notebook had at its place."""

    def __init__(self, folder: Path) -> None:
        job = json.loads((folder / "job.json").read_text(encoding="utf-8"))
        (folder / "job.json").unlink()
        self.setup, self.steps = job["setup"], [Step(**each) for each in job["steps"]]
        self.start_seconds = job["start_seconds"]
        self.journal, self.shell, self.ours = _Journal(folder, job["timeout"]), _shell(), Names()

    def run(self) -> None:
        shown = Shown()
        for code in self.setup:  # a magic, or a call to an answer, works only in the cell's place
            with self.journal.limit(self.start_seconds), _keeping(self.shell, MARKDOWN, shown):
                _run_check(code, self.ours)
        self.shell.user_ns.update(self.ours)
        sys.path.insert(0, "")  # for a module handed in beside the notebook
        self._second_round(self._first_round())
        self.journal.write("finished", shown=shown)

    def _first_round(self) -> dict[int, Names]:
        """Returns the student's names at each step that has hidden tests to run."""
        passed, places = set[str](), dict[int, Names]()
        for number, step in enumerate(self.steps):
            if not step.parts:
                continue
            if not step.is_check:
                self._part(number, 0, self.shell.user_ns)
                continue
            theirs = dict(self.shell.user_ns)
            if step.question not in passed:
                names = self._names_for_a_check()
                before = dict(names)
                if self._part(number, 0, names):
                    passed.add(step.question)
                # Later cells may use what the visible check leaves behind.
                left = {k: v for k, v in names.items() if v is not before.get(k)}
                self.shell.user_ns.update(left)
            if step.question in passed and step.parts[1:]:
                places[number] = theirs
        return places

    def _second_round(self, places: dict[int, Names]) -> None:
        self.journal.is_hidden, passed = True, set[str]()
        for number, theirs in places.items():
            step = self.steps[number]
            if step.question not in passed:
                self.shell.user_ns.clear()
                self.shell.user_ns.update(theirs)
                names = self._names_for_a_check()
                if all(self._part(number, part, names) for part in range(len(step.parts))):
                    passed.add(step.question)

    def _names_for_a_check(self) -> Names:
        """A check has names of its own, so a student's `sum` or `problem` cannot upset it."""
        return {k: v for k, v in self.shell.user_ns.items() if not hasattr(builtins, k)} | self.ours

    def _part(self, number: int, part: int, names: Names) -> bool:
        """Run one part of a step, and say whether all went well."""
        step, shell = self.steps[number], self.shell
        code = step.parts[part]
        with (
            self.journal.part(number, part) as (problems, shown),
            _keeping(shell, step.keeps, shown),
        ):
            problems += _run_check(code, names) if step.is_check else _run_cell(shell, code)
        return not problems


if __name__ == "__main__":
    end_with_parent()
    gc.set_threshold(50_000)  # importing SciPy and SymPy makes many objects, and little garbage
    try:
        _Session(Path(sys.argv[1])).run()
    finally:
        _end()
