"""`lifelib fit` and one Weibull fit, each beside a package that reliability engineers use."""

import subprocess
import sys
import tempfile
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

import lifelib as L

from .measure import seconds, show

FIT_EVERYTHING = """
import sys, numpy
from reliability.Fitters import Fit_Everything
times, failed = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=1).T
plots = "histogram_plot", "PP_plot", "probability_plot", "best_distribution_probability_plot"
Fit_Everything(
    times[failed == 1], times[failed == 0], **{f"show_{plot}": False for plot in plots}
)
"""
CASES = [(24, 0.0), (200, 0.0), (200, 0.3)]  # units, and the share censored


def _sample(units: int, share: float) -> tuple[Any, Any]:
    law = L.Weibull(1.7, 1000)
    life, end = law.rvs(units, 1), law.isf(share)
    return np.minimum(life, end), life > end


def _run(*arguments: Any) -> None:
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)


def command() -> None:
    def row(units: int, share: float) -> list[str]:
        times, censored = _sample(units, share)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "times.csv")
            table = np.c_[times, ~censored]
            np.savetxt(path, table, "%g", ",", header="hours,failed", comments="", encoding="utf-8")
            ours = partial(_run, "-m", "lifelib", "fit", path)
            peer = [partial(_run, "-c", FIT_EVERYTHING, path)] if find_spec("reliability") else []
            taken = seconds(ours, partial(ours, "--json"), *peer, repeats=3)
        cells = [*(f"{s:.1f}" for s in taken), "not installed"]
        return [str(units), f"{share:.0%}", *cells[:3]]

    heads = ["rows", "censored", "`lifelib fit`, s", "with `--json`, s", "`Fit_Everything`, s"]
    show("The whole command, with its imports", heads, (row(*case) for case in CASES))


def weibull() -> None:
    def row(units: int, share: float) -> list[str]:
        times, censored = _sample(units, share)
        ours, peer = partial(L.fit, times, L.Weibull, censored=censored), []
        if find_spec("surpyval"):
            import surpyval

            peer = [partial(surpyval.Weibull.fit, times, censored.astype(int))]
            found = peer[0]().params[::-1]
            np.testing.assert_allclose(list(ours().params.values()), found, rtol=1e-3)
        taken = seconds(ours, lambda: ours().confint(), *peer, repeats=25)
        cells = [*(f"{s * 1e3:.1f}" for s in taken), "not installed"]
        return [str(units), f"{share:.0%}", *cells[:3]]

    heads = ["rows", "censored", "`fit`, ms", "with `confint`, ms", "surpyval's fit, ms"]
    show("One Weibull", heads, (row(*case) for case in CASES))
