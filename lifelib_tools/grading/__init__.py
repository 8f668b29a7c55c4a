"""Hand out the assignments, and grade what comes back. docs/teaching.md is the manual."""
