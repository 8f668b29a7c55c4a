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
from typing import NamedTuple

from ..pipeline.processes import kernel_environment, side_by_side
from ._files import File, lay

ATTEMPTS = 8
WRONG, FAILED, UNANSWERED, BLOCKED, STOPPED = "wrong", "failed", "unanswered", "blocked", "stopped"
TIMED_OUT, DIED = "ran past the time limit", "the kernel died"
INSTALLERS = "pip", "pip3", "conda", "mamba", "micromamba", "uv"


class Step(NamedTuple):
    """A student's cell; or a check, whose first part is the visible one."""

    question: str
    is_check: bool
    parts: list[str]


class Problem(NamedTuple):
    kind: str
    text: str


class Outcome(NamedTuple):
    """How far a step got, and what went wrong there, if anything."""

    part: int
    problems: list[Problem]


@dataclass
class Job:
    """`outcomes` is by position in `steps`, and stays None if the notebook cannot be run.

    A student's code sees the hidden tests' arguments, and could repeat them in an error. So the
    words of any problem come from a second run, which has no hidden test.
    """

    setup: list[str]
    steps: list[Step]
    files: list[File]
    folder: tuple[str, ...]
    outcomes: dict[int, Outcome] | None = None
    _stopped: dict[int, Outcome] = field(default_factory=dict)
    _wordless: dict[int, Outcome] | None = None

    def start(self, place: Path, timeout: int) -> subprocess.Popen[bytes]:
        hung = {self.steps[n].question for n in self._stopped if self.steps[n].is_check}
        steps = [
            step._replace(parts=[])
            if number in self._stopped or (step.is_check and step.question in hung)
            else step._replace(parts=step.parts if self._wordless is None else step.parts[:1])
            for number, step in enumerate(self.steps)
        ]
        (work := place / "work").mkdir(parents=True)
        lay(self.files, work)
        if (inner := work.joinpath(*self.folder)).is_dir() and work in inner.resolve().parents:
            work = inner
        job = {"setup": self.setup, "steps": steps, "timeout": timeout}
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

    def take(self, place: Path) -> bool:
        """Read how a run went. True if no other is needed."""
        entries = []
        with contextlib.suppress(OSError, ValueError):
            for line in (place / "journal").read_text(encoding="utf-8").splitlines():
                entries.append(json.loads(line))
        if not entries or entries[-1]:
            if entries and entries[-1][2] is None:  # else through no fault of a cell
                why = TIMED_OUT if (place / "late").stat().st_size else DIED
                self._stopped[entries[-1][0]] = Outcome(entries[-1][1], [Problem(STOPPED, why)])
            return False
        found = {
            number: Outcome(part, [Problem(*each) for each in problems])
            for number, part, problems in entries[:-1]
            if problems is not None
        }
        if self._wordless is None:
            self._wordless = {n: self._without_words(each) for n, each in found.items()}
            if any(self._needs_words(number) for number in found):
                return False
            found = {}
        self.outcomes = {
            number: self._with_words(number, outcome, found.get(number))
            for number, outcome in self._wordless.items()
        } | self._stopped
        return True

    def _without_words(self, outcome: Outcome) -> Outcome:
        """Keep only the name of an unwritten function, if the notebook defines it."""
        code = "\n".join(step.parts[0] for step in self.steps)
        problems = [
            Problem(kind, text if kind == UNANSWERED and f"def {text}(" in code else "")
            for kind, text in outcome.problems
        ]
        return Outcome(outcome.part, problems)

    def _with_words(self, number: int, outcome: Outcome, again: Outcome | None) -> Outcome:
        if outcome.part or again is None:
            return outcome
        if self.steps[number].is_check and outcome.problems and not again.problems:
            return Outcome(
                0, [Problem(BLOCKED, "its check fails in one run, and passes in another")]
            )
        first, second = ({problem.kind for problem in each.problems} for each in (outcome, again))
        return again if first == second else outcome

    def _needs_words(self, number: int) -> bool:
        assert self._wordless is not None
        part, problems = self._wordless[number]
        told = (WRONG, FAILED, BLOCKED) if self.steps[number].is_check else (BLOCKED,)
        return part == 0 and any(problem.kind in told for problem in problems)


def run_all(jobs: Sequence[Job], timeout: int, at_once: int | None, scratch: Path) -> Iterator[int]:
    """Yield each job's position when it is done. A step that hangs is left out of the next run."""
    waiting = list(range(len(jobs)))
    parts = max((sum(len(step.parts) for step in job.steps) for job in jobs), default=0)
    for attempt in range(ATTEMPTS):
        running, waiting = waiting, []
        places = [scratch.resolve() / f"run-{attempt}-{number}" for number in running]
        starts = [partial(jobs[n].start, p, timeout) for n, p in zip(running, places, strict=True)]
        for done, _ in side_by_side(starts, at_once, time_limit=120 + parts * (timeout + 2)):
            if jobs[running[done]].take(places[done]):
                yield running[done]
            else:
                waiting.append(running[done])
            shutil.rmtree(places[done], ignore_errors=True)
    yield from waiting


def _environment(place: Path) -> dict[str, str]:
    """Variables under which installers do nothing, whichever way a notebook calls them."""
    (idle := place / "idle").mkdir()
    (temporary := place / "tmp").mkdir()
    (idle / "pip.py").write_text(
        'if __name__ != "__main__":\n    raise ImportError("pip is off while marking")\n',
        encoding="utf-8",
    )
    for name in INSTALLERS:
        script = idle / (f"{name}.bat" if os.name == "nt" else name)
        script.write_text("@exit /b 0\n" if os.name == "nt" else "#!/bin/sh\n", encoding="utf-8")
        script.chmod(0o755)
    variables = kernel_environment(place)
    path = [str(idle), os.path.dirname(sys.executable), variables.get("PATH", "")]
    return variables | {
        "PATH": os.pathsep.join(path),
        "PYTHONPATH": os.pathsep.join([str(idle), variables["PYTHONPATH"]]),
        "PIP_DRY_RUN": "1",  # for `python -I -m pip`, which looks past our pip.py
        "PIP_NO_INDEX": "1",
        "TMPDIR": str(temporary),
        "MPLBACKEND": "agg",
    }
