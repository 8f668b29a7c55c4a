"""The flags of `lifelib fit`."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

from . import _reading_flags


def add(command: Callable[[str, str, str], ArgumentParser]) -> None:
    fit = command("fit", "._fit", "fit compound and plain laws to a file of failure times")
    fit.add_argument("file", type=Path, nargs="?", metavar="FILE", help="CSV, TSV, xlsx or a list")
    fit.add_argument("--json", action="store_true", dest="as_json", help="print only JSON")
    fit.add_argument("--report", type=Path, metavar="OUT.html", help="also write a report")
    _reading_flags.add(fit)
