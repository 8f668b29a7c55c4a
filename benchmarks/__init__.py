"""Measurements for docs/performance.md and docs/models.md. Run them with `make bench`."""

import io
import sys

if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
    sys.stdout.reconfigure(encoding="utf-8")  # a Windows code page lacks the tables' symbols
