"""Run each student's steps in a process and a folder of their own, despite hangs and crashes."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ..pipeline.processes import kernel_environment, side_by_side
from ._files import File, lay

ATTEMPTS = 7  # runs of one notebook: one for each cell that hangs or crashes, and one to mark it
START_SECONDS = 120  # for Python and the imports to load, even on a busy machine
GRACE_SECONDS = 2  # after the time limit, before a process is ended by force
WRONG, FAILED, UNANSWERED, BLOCKED, STOPPED = "wrong", "failed", "unanswered", "blocked", "stopped"
TIMED_OUT, DIED = "ran past the time limit", "the kernel died"
UNWRITTEN = " still raises NotImplementedError."  # after the name of a function
INSTALLERS = "pip", "pip3", "conda", "mamba", "micromamba", "uv"
MARKDOWN, PICTURE = "text/markdown", "image/png"
Shown = list[tuple[str, str]]  # what some code displayed: each a media type and its data


class Step(NamedTuple):
    """A student's cell; or a check, whose first part is the visible one."""

    question: str
    is_check: bool
    parts: list[str]
    keeps: str = ""  # the media type of the displays to keep, if any


class Problem(NamedTuple):
    kind: str
    text: str


class Ending(NamedTuple):
    """How far a step got, and what went wrong there, if anything."""

    part: int
    problems: list[Problem]
    shown: Shown


@dataclass
class Job:
    """`endings` is by position in `steps`, and stays None if the notebook cannot be run.

    `shown` is the Markdown that the set-up displayed, before any of the student's code ran.
    """

    setup: list[str]
    steps: list[Step]
    files: list[File]
    folder: tuple[str, ...]
    keeps_secrets: bool = True  # False for the instructor's own solution
    endings: dict[int, Ending] | None = None
    shown: Shown = field(default_factory=list)
    _stopped: dict[int, Ending] = field(default_factory=dict)

    def start(self, place: Path, timeout: int) -> subprocess.Popen[bytes]:
        work = place / "work"
        work.mkdir(parents=True)
        lay(self.files, work)
        inner = work.joinpath(*self.folder)
        if inner.is_dir() and work in inner.resolve().parents:
            work = inner
        steps = [self._to_run(number)._asdict() for number in range(len(self.steps))]
        job = {"setup": self.setup, "steps": steps, "timeout": timeout}
        job["start_seconds"] = START_SECONDS + timeout
        (place / "job.json").write_text(json.dumps(job), encoding="utf-8")
        return subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}._session", str(place)],
            env=_environment(place),
            cwd=work,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    def _to_run(self, number: int) -> Step:
        """A step without what has hung before."""
        step = self.steps[number]
        hung = {self.steps[n].question for n in self._stopped if self.steps[n].is_check}
        if number in self._stopped or (step.is_check and step.question in hung):
            return step._replace(parts=[])
        return step

    def take(self, place: Path) -> bool:
        """Read how a run went, from the journal of _session.py. True if no other is needed."""
        entries = []
        with contextlib.suppress(OSError, ValueError):
            for line in (place / "journal").read_text(encoding="utf-8").splitlines():
                entries.append(json.loads(line))
        last = entries[-1] if entries else {}
        was_late = (place / "late").exists() and (place / "late").stat().st_size > 0
        if was_late and not entries:  # our own set-up hangs, and would do so again
            return True
        if last.get("event") == "began":  # and never ended
            why = TIMED_OUT if was_late else DIED
            self._stopped[last["step"]] = Ending(last["part"], [Problem(STOPPED, why)], [])
        if last.get("event") != "finished":
            return False
        self.shown, self.endings = list(map(tuple, last["shown"])), {}
        for entry in entries:
            if entry["event"] == "ended":
                self._enter(self.endings, entry)
        self.endings |= self._stopped
        return True

    def _enter(self, endings: dict[int, Ending], entry: dict[str, Any]) -> None:
        """A student's code sees the hidden tests' arguments, and could repeat them in an error or
        a display. So nothing that it says is kept from the round that has hidden tests."""
        number, part = entry["step"], entry["part"]
        problems = [Problem(*each) for each in entry["problems"]]
        if not entry["is_hidden"]:
            endings[number] = Ending(part, problems, list(map(tuple, entry["shown"])))
            return
        if problems and part == 0 and number in endings and not endings[number].problems:
            problems = [Problem(BLOCKED, "its check passes in one run, and fails in another")]
        elif self.keeps_secrets:
            problems = [self._without_words(problem) for problem in problems]
        endings[number] = Ending(part, problems, endings[number].shown if number in endings else [])

    def _without_words(self, problem: Problem) -> Problem:
        """Keep only the name of an unwritten function, if the notebook defines it."""
        name = problem.text.removesuffix(UNWRITTEN)
        is_defined = any(f"def {name}(" in step.parts[0] for step in self.steps)
        return problem if problem.kind == UNANSWERED and is_defined else Problem(problem.kind, "")


def run_all(jobs: Sequence[Job], timeout: int, at_once: int | None, scratch: Path) -> Iterator[int]:
    """Yield each job's position when it is done. A step that hangs is left out of the next run."""
    waiting = list(range(len(jobs)))
    parts = max((sum(len(step.parts) + 1 for step in job.steps) for job in jobs), default=0)
    time_limit = START_SECONDS + parts * (timeout + GRACE_SECONDS)
    for attempt in range(ATTEMPTS):
        running, waiting = waiting, []
        places = [scratch.resolve() / f"run-{attempt}-{number}" for number in running]
        starts = [partial(jobs[n].start, p, timeout) for n, p in zip(running, places, strict=True)]
        for done, _ in side_by_side(starts, at_once, time_limit):
            if jobs[running[done]].take(places[done]):
                yield running[done]
            else:
                waiting.append(running[done])
            shutil.rmtree(places[done], ignore_errors=True)
    yield from waiting


def _environment(place: Path) -> dict[str, str]:
    """Variables under which installers do nothing, whichever way a notebook calls them."""
    idle, temporary = place / "idle", place / "tmp"
    idle.mkdir()
    temporary.mkdir()
    (idle / "pip.py").write_text(
        'if __name__ != "__main__":\n    raise ImportError("pip is off while marking")\n',
        encoding="utf-8",
    )
    for name in INSTALLERS:
        script = idle / (f"{name}.bat" if os.name == "nt" else name)
        script.write_text("@exit /b 0\n" if os.name == "nt" else "#!/bin/sh\n", encoding="utf-8")
        script.chmod(0o755)
    variables = kernel_environment(place, idle)
    path = [str(idle), os.path.dirname(sys.executable), variables.get("PATH", "")]
    return variables | {
        "PATH": os.pathsep.join(path),
        "PIP_DRY_RUN": "1",  # for `python -I -m pip`, which looks past our pip.py
        "PIP_NO_INDEX": "1",
        "TMPDIR": str(temporary),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",  # as in Jupyter
    }
