"""The `lifelib` command. Its subcommands and flags are public; the modules here are not."""

import argparse
import io
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

from .. import __version__
from .._pipeline.errors import UserError
from . import _classroom_flags, _fit_flags, _paper_flags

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

    for flags in (_paper_flags, _fit_flags, _classroom_flags):
        flags.add(command)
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
        return getattr(import_module(module, __name__), command)(**options)
    except (UserError, OSError) as error:
        print(f"lifelib {command}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(f"lifelib {command}: interrupted; earlier results are untouched", file=sys.stderr)
        return 130
    finally:
        signal.signal(signal.SIGTERM, previous)
