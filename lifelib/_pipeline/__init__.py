"""Run notebooks, compare them with expectations, publish them, and write the errata."""
