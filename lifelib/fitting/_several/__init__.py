"""Fit several models to one sample, and choose among them. It stands on `_single`."""
