"""The `lifelib` command. Its subcommands and flags are public; the modules here are not."""

import argparse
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
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Returns 0, or 1 if a check failed, or 2 for bad input."""
    options = vars(_parser().parse_args(argv))
    command, module = options.pop("command"), options.pop("module")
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
