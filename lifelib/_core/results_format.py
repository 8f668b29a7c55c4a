"""What the writer and the reader of results/NAME.json must agree on. See docs/results.md."""

FORMAT = 1
VERDICTS = ("confirmed", "corrected", "reconstructed", "definition")
