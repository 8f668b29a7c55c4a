"""The `lifelib` command. Its subcommands and flags are public; the modules here are not."""

import contextlib
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from ..pipeline.errors import BAD_INPUT, INTERRUPTED, READER_LEFT, UserError
from ..pipeline.imports import quick_jsonschema
from ..pipeline.workspace import on_stop
from ._flags import command_line

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Returns 0, or 1 if a check failed, or 2 for bad input."""
    _write_every_character()
    try:
        try:
            return _run(vars(command_line().parse_args(argv)))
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
            if options.get("timeout", 1) < 1:
                raise UserError(f"--timeout must be at least 1 second, got {options['timeout']}")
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
