"""The `lifelib` command. Its subcommands and flags are public; the modules here are not."""

import argparse
import io
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from .. import __version__
from ._errors import UserError

__all__ = ["main"]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lifelib",
        description="Four papers on compound lifetime distributions, reproduced and checked.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lifelib {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, module: str, text: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        sub.set_defaults(module=module)
        return sub

    reproduce = command("reproduce", "_reproduce", "run the notebooks and check their results")
    accept = command("accept", "_reproduce", "run the notebooks and store new expectations")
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

    fit = command("fit", "_fit", "fit compound and plain laws to a file of failure times")
    fit.add_argument("file", type=Path, nargs="?", metavar="FILE", help="CSV, TSV, xlsx or a list")
    fit.add_argument("--json", action="store_true", dest="as_json", help="print only JSON")
    fit.add_argument("--report", type=Path, metavar="OUT.html", help="also write a report")
    reading = fit.add_argument_group(
        "reading the file", "COLUMN is a name, a position from 1, or none"
    )
    for flag, metavar, text in [
        ("time", "COLUMN", "how long each unit ran"),
        ("event", "COLUMN", "1 or F is a failure; 0, S or C is not"),
        ("censored", "COLUMN", "1 is a unit still running"),
        ("count", "COLUMN", "how many units the row stands for"),
        ("failure-value", "VALUE", "the status that marks a failure, as in a 1/2 column"),
        ("decimal", "MARK", ". or ,"),
        ("separator", "MARK", "one character, tab, space or none"),
        ("encoding", "NAME", "such as utf-8 or cp1250"),
        ("sheet", "NAME", "the workbook's sheet"),
    ]:
        reading.add_argument(f"--{flag}", metavar=metavar, help=text)

    classroom = "_classroom._commands"
    handing_out = command("assignments", classroom, "write the students' copies of the assignments")
    handing_out.add_argument("--out", type=Path, metavar="DIR", help="default: build/assignments")
    grade = command("grade", classroom, "grade submissions, running their code without a sandbox")
    grade.add_argument("submissions", type=Path, metavar="FOLDER")
    grade.add_argument("--out", type=Path, default="grades", metavar="DIR", help="default: grades")
    grade.add_argument("--timeout", type=int, default=30, metavar="S", help="seconds for each cell")
    grade.add_argument("--jobs", type=int, metavar="N", help="students at once (default: cores)")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Returns 0, or 1 if a check failed, or 2 for bad input."""
    options = vars(_parser().parse_args(argv))
    command, module = options.pop("command"), options.pop("module")
    for stream in (sys.stdout, sys.stderr):  # a narrow code page must not crash the output
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as on Ctrl-C
    try:
        return getattr(import_module(f".{module}", __name__), command)(**options)
    except (UserError, OSError) as error:
        print(f"lifelib {command}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(f"lifelib {command}: interrupted; earlier results are untouched", file=sys.stderr)
        return 130
    finally:
        signal.signal(signal.SIGTERM, previous)
