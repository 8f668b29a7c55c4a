"""The flags of `lifelib fit`."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

from . import _reading_flags


def add(command: Callable[[str, str, str], ArgumentParser]) -> None:
    fit = command("fit", "._fit", "fit compound and plain laws to a file of failure times")
    fit.add_argument("file", type=Path, nargs="?", metavar="FILE", help="CSV, TSV, xlsx or a list")
    fit.add_argument(
        "--model",
        action="append",
        dest="models",
        metavar="NAME",
        help='fit only this, as in Weibull or "Minimum(Pareto, Fixed(n=4))"; may be repeated',
    )
    fit.add_argument("--json", action="store_true", dest="as_json", help="print only JSON")
    fit.add_argument("--report", type=Path, metavar="OUT.html", help="also write a report")
    fit.add_argument("--all", action="store_true", dest="show_all", help="show every model")
    fit.add_argument(
        "--at",
        type=float,
        action="append",
        default=[],
        metavar="TIME",
        help="also give the reliability at this time; may be repeated",
    )
    fit.add_argument(
        "--rounded",
        choices=["up", "down", "nearest"],
        help="the failure times were rounded this way: fit them as intervals",
    )
    fit.add_argument(
        "--resolution",
        type=float,
        metavar="STEP",
        help="what they were rounded to; by default, the step that they show",
    )
    _reading_flags.add(fit)
