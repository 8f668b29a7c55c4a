"""The flags of `lifelib reproduce`, `accept`, `lab`, `book` and `pdf`."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path


def add(command: Callable[[str, str, str], ArgumentParser]) -> None:
    module = "._papers"
    reproduce = command("reproduce", module, "run the notebooks and check their results")
    accept = command("accept", module, "run the notebooks and store new expectations")
    for sub in (reproduce, accept):
        sub.add_argument("--paper", action="append", metavar="NAME", help="only this notebook")
        sub.add_argument(
            "--jobs", type=int, metavar="N", help="notebooks at once (default: 3 for each core)"
        )
        sub.add_argument(
            "--timeout",
            type=int,
            default=600,
            metavar="S",
            help="seconds for each cell (default: 600)",
        )
        sub.add_argument(
            "--out",
            type=Path,
            metavar="DIR",
            help="work in DIR, laying the bundled notebooks there first (default: this checkout)",
        )
    reproduce.add_argument("--seed", type=int, help="another seed; writes only under build/")
    reproduce.add_argument(
        "--param",
        action="append",
        metavar="NAME=VALUE",
        help="set a notebook parameter; writes only under build/",
    )
    lab = command("lab", module, "open the notebooks in JupyterLab")
    lab.add_argument("options", nargs="*", metavar="OPTION", help="JupyterLab's own, after --")
    command("book", module, "build the site in build/book/ from the executed notebooks")
    command("pdf", module, "print the introduction, the papers and the errata from the book")
