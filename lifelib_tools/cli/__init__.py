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

from ..pipeline.errors import BAD_INPUT, INTERRUPTED, READER_LEFT, UserError
from ..pipeline.imports import quick_jsonschema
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
    try:
        try:
            return _run(vars(_parser().parse_args(argv)))
        finally:
            sys.stdout.flush()  # now, while a failure can still be caught
    except BrokenPipeError:  # a reader such as `head` has seen enough
        _discard_unread_output()
        return READER_LEFT


def _run(options: dict[str, Any]) -> int:
    """Call the command's function, and turn an error that the user can mend into a message."""
    command, module = options.pop("command"), options.pop("module")
    if command == "fit":  # its matrices are tiny, and starting threads costs more than they save
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    stopping = False

    def stop(*_: Any) -> None:
        nonlocal stopping
        if not stopping:  # a closing terminal signals twice, and the clean-up must finish
            stopping = True
            raise KeyboardInterrupt

    with on_stop(stop), quick_jsonschema():
        try:
            return getattr(import_module(module, __name__), command)(**options)
        except BrokenPipeError:
            raise
        except (UserError, OSError) as error:
            status, message = BAD_INPUT, str(error)
        except KeyboardInterrupt:
            status, message = INTERRUPTED, "interrupted; earlier results are untouched"
    with contextlib.suppress(OSError):  # the terminal may be gone
        print(f"lifelib {command}: {message}", file=sys.stderr)
    return status


def _discard_unread_output() -> None:
    """Python flushes both streams as it exits, and would complain of one that nobody reads."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _write_every_character() -> None:
    """A file or pipe gets UTF-8, whatever the code page. A terminal is written in its own."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
