"""Fitting, reproducing and grading, from start to finish."""

import contextlib
import csv
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

import nbformat
import numpy as np
import psutil
from scipy import optimize, stats

import lifelib as L
from lifelib_tools.grading._assignment import Assignment, load_all

from .laws import CASES
from .measure import seconds, show

N = 4
# A derivation goes wrong at its last step, which costs the checker most.
SLIP = """def slip(right):
    if callable(right):
        return lambda *arguments: 1.1 * np.asarray(right(*arguments))
    return right + "= 0.5" if isinstance(right, str) else 1.1 * right"""


class _MinParB(stats.rv_continuous):
    def _argcheck(self, alpha: Any, p: Any) -> Any:
        return (alpha > 0) & (p > 0) & (p < 1)

    def _logpdf(self, x: Any, alpha: Any, p: Any) -> Any:
        [alpha], [p] = np.ravel(alpha)[:1], np.ravel(p)[:1]  # SciPy repeats them for every x
        constant = np.log(N * p * alpha / (1 - (1 - p) ** N))
        return constant + (N - 1) * np.log(1 - p + p * x**-alpha) - (alpha + 1) * np.log(x)


def _papers_em(x: Any) -> tuple[float, float, int]:
    alpha, p, log_x = 5.0, 0.5, np.log(x)
    for step in range(1, 10**5):  # noqa: B007
        z = 1 + (N - 1) * p / (p + (1 - p) * np.exp(alpha * log_x))
        before, alpha = (alpha, p), x.size / (z @ log_x)
        p = optimize.brentq(lambda p, mean: N * p / (1 - (1 - p) ** N) - mean, 1e-9, 1, z.mean())
        if max(abs(alpha - before[0]), abs(p - before[1])) <= 1e-8:
            break
    return alpha, p, step


def fitting() -> None:
    x = CASES["binomial-Pareto V"].law.rvs(10**6, 1)

    def row(method: str, peer: Any, name: str) -> list[str]:
        found: dict[str, Any] = {}
        model, fixed = (L.Minimum, L.Pareto, L.TruncatedBinomial), {"scale": 1, "n": N}
        [ours] = seconds(
            lambda: found.update(ours=L.fit(x, *model, fixed=fixed, method=method)), repeats=3
        )
        [theirs] = seconds(lambda: found.update(theirs=peer()), repeats=1)
        alpha, p, *rest = found["theirs"]
        gain = (
            found["ours"].loglik
            - L.Minimum(L.Pareto(alpha), L.TruncatedBinomial(N, p)).logpdf(x).sum()
        )
        return [
            name.format(*rest),
            f"{ours:.2f}",
            f"{theirs:.1f}",
            f"{theirs / ours:.0f}×",
            f"{gain:+.0e}",
        ]

    peers = [
        (
            "ml",
            partial(_MinParB(a=1, shapes="alpha, p").fit, x, 5, 0.5, floc=0, fscale=1),
            "ML, beside rv_continuous.fit",
        ),
        ("em", partial(_papers_em, x), "EM, beside the paper's ({:,} steps)"),
    ]
    show(
        "Munteanu's model, 10⁶ observations",
        ["method", "ours, s", "peer, s", "faster", "our log-likelihood less the peer's"],
        (row(*peer) for peer in peers),
    )


def _command(*arguments: Any) -> tuple[float, float]:
    """The seconds that a command takes, and the most gigabytes seen in any one of its processes."""
    command, began, peak = [sys.executable, "-m", "lifelib", *map(str, arguments)], time.time(), 0
    with tempfile.TemporaryFile() as log, psutil.Popen(command, stdout=log, stderr=log) as run:
        while run.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max(peak, *(p.memory_info().rss for p in [run, *run.children(True)]))
            time.sleep(0.1)
        if run.returncode:
            log.seek(0)
            raise SystemExit(log.read().decode())
    return time.time() - began, peak / 1e9


def reproduce() -> None:
    with tempfile.TemporaryDirectory() as out:
        together, peak = _command("reproduce", "--out", out)
        in_turn, _ = _command("reproduce", "--out", out, "--jobs", 1)
    row = [f"{together:.0f}", f"{in_turn:.0f}", f"{in_turn / together:.1f}×", f"{peak:.2f}"]
    show(
        "The six chapters",
        ["side by side, s", "one after another, s", "faster", "largest process, GB"],
        [row],
    )


def _handed_in(assignment: Assignment, student: int) -> Any:
    """The model solution under this student's ID. Two in three get every other answer wrong."""
    notebook = assignment.handout("bench")
    for cell, model in zip(notebook.cells, assignment.source.cells, strict=True):
        if cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = model.source.replace('student = ""', f"student = {student}")
    for number, question in enumerate(assignment.checks):
        if student % 3 and (number + student) % 2:
            [cell] = [each for each in notebook.cells if each.id.endswith(f"-{question}-answer")]
            for name in assignment.functions[question]:
                cell.source += f"\n{SLIP}\n{name} = slip({name})"
    return notebook


def grading() -> None:
    def row(assignment: Assignment) -> list[str]:
        with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as out:
            for student in range(30):
                nbformat.write(_handed_in(assignment, student), Path(folder, f"{student}.ipynb"))
            taken, _ = _command("grade", folder, "--out", out, "--jobs", 2, "--key", "bench")
            with Path(out, f"{assignment.name}.csv").open(encoding="utf-8-sig") as file:
                marks = [each[q] for each in csv.DictReader(file) for q in assignment.checks]
        return [assignment.name, f"{marks.count('0')} of {len(marks)}", f"{taken:.0f}"]

    timed = [each for each in load_all(Path()) if each.is_personal or each.name == "munteanu2016"]
    show(
        "Grading 30 students",
        ["assignment", "wrong answers", "two at a time, s"],
        map(row, timed),
    )
