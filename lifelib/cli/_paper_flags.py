"""The flags of `lifelib reproduce` and `lifelib accept`."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path


def add(command: Callable[[str, str, str], ArgumentParser]) -> None:
    module = ".._pipeline.reproduce"
    reproduce = command("reproduce", module, "run the notebooks and check their results")
    accept = command("accept", module, "run the notebooks and store new expectations")
    for sub in (reproduce, accept):
        sub.add_argument("--paper", action="append", metavar="NAME", help="only this notebook")
        sub.add_argument("--jobs", type=int, metavar="N", help="notebooks at once (default: cores)")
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
