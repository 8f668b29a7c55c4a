"""Handing out and grading assignments."""
