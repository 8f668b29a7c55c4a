"""The `lifelib` command. Its subcommands and flags are public, and so is `main`."""

from lifelib_tools.cli import main

__all__ = ["main"]
