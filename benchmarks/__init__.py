"""Measurements for docs/performance.md and docs/fitting.md. Run them with `make bench`."""
