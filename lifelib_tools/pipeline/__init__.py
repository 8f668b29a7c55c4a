"""Run notebooks, compare them with expectations, and publish them with the errata."""
