"""Fit one model to failure times, give its intervals, and test the fit."""
