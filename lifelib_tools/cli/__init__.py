"""The `lifelib` command. Its subcommands and flags are public; the modules here are not."""

import argparse
import contextlib
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from lifelib import __version__

from ..pipeline.errors import UserError
from ..pipeline.workspace import on_stop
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
    _write_every_character()
    options = vars(_parser().parse_args(argv))
    command, module = options.pop("command"), options.pop("module")
    if command == "fit":  # its matrices are tiny, and starting threads costs more than they save
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    stopping: list[int] = []

    def stop(number: int, _: Any) -> None:
        stopping.append(number)
        if len(stopping) == 1:  # a closing terminal signals twice, and the clean-up must finish
            raise KeyboardInterrupt

    with on_stop(stop):
        try:
            return getattr(import_module(module, __name__), command)(**options)
        except (UserError, OSError) as error:
            status, message = 2, str(error)
        except KeyboardInterrupt:
            status, message = 130, "interrupted; earlier results are untouched"
    with contextlib.suppress(OSError):  # the terminal may be gone
        print(f"lifelib {command}: {message}", file=sys.stderr)
    return status


def _write_every_character() -> None:
    """A file or pipe gets UTF-8, whatever the code page. A terminal is written in its own."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
