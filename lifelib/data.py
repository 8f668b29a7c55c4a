"""Read failure data from files as people save them. docs/fitting.md gives the rules."""

from lifelib_tools.reading import DataError, FailureData, example, read

__all__ = ["DataError", "FailureData", "example", "read"]
