"""How many small errors do the notebooks' checks catch? Needs `fork`, so not on Windows.

A seeded sample of the errors that `mutations` lists is made, one at a time. Each is run until
`make reproduce` would have had cause to fail.
"""

import ast
import contextlib
import io
import json
import linecache
import multiprocessing
import os
import random
import signal
import tempfile
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any
from unittest import mock

import matplotlib
from IPython.core.formatters import DisplayFormatter

from lifelib.paper import Paper
from lifelib_tools.pipeline import contents, expectations, notebooks, shown

from .measure import show
from .mutations import Mutant, mutants_of

ROOT = Path(__file__).parents[1]
# How many errors of each kind are drawn for each notebook. They take four minutes on two cores.
SAMPLE = {"formula": 15, "algorithm": 6, "printed entry": 6, "figure": 20, "table": 8, "name": 5}
CPU_SECONDS = 40  # several times a whole notebook's; a loop that no longer ends is a crash
# A change that stops the notebook, or alters nothing that it publishes, puts no check to the test.
SET_ASIDE = CRASH, NO_EFFECT = "crashed", "no effect"
COUNTED = TEST, PIN, PAGE, SURVIVED = "by a test", "by a pin", "by the page", "survived"


@dataclass
class Kernel:
    """Runs cells in this process, which can be forked, and keeps what they show."""

    names: dict[str, Any] = field(default_factory=dict)
    outputs: list[dict[str, Any]] = field(default_factory=list)
    formatter: DisplayFormatter = field(default_factory=DisplayFormatter)

    def run(self, source: str) -> None:
        file = f"<cell {hash(source)}>"  # a pin reads a function's source from here
        linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file
        with (
            mock.patch("lifelib.paper._display.display", self.display),
            mock.patch("sys.displayhook", self.display),
            contextlib.redirect_stdout(io.StringIO()) as printed,
        ):
            body = ast.parse(source).body
            last = [body.pop()] if body and isinstance(body[-1], ast.Expr) else []
            exec(compile(ast.Module(body, []), file, "exec"), self.names)
            exec(compile(ast.Interactive(last), file, "single"), self.names)  # shows its value
        self.outputs.append({"name": "stdout", "text": printed.getvalue()})

    def display(self, item: Any) -> None:
        if item is not None:
            data, metadata = self.formatter.format(item)
            self.outputs.append({"data": data, "metadata": metadata})

    def results(self) -> dict[str, Any]:
        paper = self.names.get("paper") or Paper("none yet", 0, {})
        return paper._results() | {"figures": []}  # they are checked on the page, not as files

    def published(self) -> str:
        """Every pixel, word and number, to tell whether an error has any effect at all."""
        return repr([self.outputs, self.results()])


@dataclass
class Baseline:
    """A notebook as it is: its cells, its expectations after each, and all that it publishes."""

    sources: list[str]
    expected: list[dict[str, Any]]
    published: str

    @classmethod
    def of(cls, sources: list[str]) -> "Baseline":
        kernel, expected = Kernel(), []
        for source in sources:
            kernel.run(source)
            text = expectations.expectations_from(kernel.results(), shown.named(kernel.outputs))
            expected.append(json.loads(text))
        return cls(sources, expected, kernel.published())

    def fate(self, mutant: Mutant, kernel: Kernel) -> str:
        """Go on from a kernel that has run the cells before the mutant's."""
        for number in range(mutant.cell, len(self.sources)):
            source, expected = self.sources[number], self.expected[number]
            try:
                kernel.run(mutant.applied(source) if number == mutant.cell else source)
            except AssertionError:
                return TEST
            except Exception:
                return CRASH
            problems = list(expectations.differences(expected, kernel.results(), ROOT / "none"))
            if problems:
                return PIN if all("the printed form" in line for line in problems) else TEST
            if any(expectations.differences_shown(expected, shown.named(kernel.outputs))):
                return PAGE
        return NO_EFFECT if kernel.published() == self.published else SURVIVED


def _in_a_fork(baseline: Baseline, mutant: Mutant, kernel: Kernel) -> str:
    def child(pipe: Connection) -> None:
        signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
        pipe.send(baseline.fate(mutant, kernel))

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child, args=[sender])
    process.start()
    process.join()
    return receiver.recv() if receiver.poll() else CRASH


def _sample(name: str, cells: list[Any]) -> list[Mutant]:
    every = list(mutants_of(cells))
    random.Random(name).shuffle(every)
    by_kind = {kind: [mutant for mutant in every if mutant.kind == kind] for kind in SAMPLE}
    return [mutant for kind, size in SAMPLE.items() for mutant in by_kind[kind][:size]]


@dataclass
class Trial:
    """What became of one error."""

    kind: str
    error: str
    fate: str


def trials(notebook: Path) -> list[Trial]:
    """Run a notebook once as it is, and again with a fork before each cell for its errors."""
    cells = [cell for cell in notebooks.read(notebook).cells if cell.cell_type == "code"]
    chosen, done = _sample(notebook.stem, cells), []
    matplotlib.use("agg")
    with (
        tempfile.TemporaryDirectory() as out,
        mock.patch.dict(os.environ, LIFELIB_OUT=out),
        warnings.catch_warnings(action="ignore"),
    ):
        baseline, kernel = Baseline.of([cell.source for cell in cells]), Kernel()
        for number, source in enumerate(baseline.sources):
            for mutant in (mutant for mutant in chosen if mutant.cell == number):
                fate = _in_a_fork(baseline, mutant, kernel)
                done.append(Trial(mutant.kind, f"{notebook.stem}, {mutant}", fate))
            kernel.run(source)
    if kernel.published() != baseline.published:
        raise SystemExit(f"{notebook.stem} differs from run to run with no error made")
    return done


def mutants() -> None:
    """The share of seeded errors that is caught, and each error that is not."""
    if "fork" not in multiprocessing.get_all_start_methods():
        print("\nThe row `mutants` needs fork, which this system lacks.")
        return
    sources = contents.sources(ROOT, None)
    with ProcessPoolExecutor(len(sources), multiprocessing.get_context("fork")) as pool:
        every = [trial for some in pool.map(trials, sources) for trial in some]
    rows = []
    for kind in [*SAMPLE, "all"]:
        fates = Counter(trial.fate for trial in every if kind in (trial.kind, "all"))
        counted = sum(fates[fate] for fate in COUNTED)
        caught = f"{1 - fates[SURVIVED] / counted:.1%}" if counted else "–"
        counts = [fates.total(), *(fates[fate] for fate in SET_ASIDE + COUNTED)]
        rows.append([kind, *map(str, counts), caught])
    heads = ["where", "changes", *SET_ASIDE, *COUNTED, "caught"]
    show("Small errors, and what caught them", heads, rows)
    print("\nThe survivors:")
    for trial in (trial for trial in every if trial.fate == SURVIVED):
        print(f"- {trial.kind}: {trial.error}")
