"""What the writer and the reader of results/NAME.json must agree on. See docs/results.md."""

from collections import Counter
from typing import Any

FORMAT = 1
VERDICTS = ("confirmed", "corrected", "reconstructed", "definition")


def tally(results: dict[str, Any]) -> list[int]:
    """The number of claims, then the number with each verdict."""
    counts = Counter(claim["verdict"] for claim in results["claims"])
    return [len(results["claims"]), *(counts[verdict] for verdict in VERDICTS)]


def faults(results: dict[str, Any]) -> list[list[dict[str, Any]]]:
    """The corrected claims by fault: its origin, then its heirs. Harmless faults come last."""
    corrected = [claim for claim in results["claims"] if claim["verdict"] == "corrected"]
    groups = [
        [origin, *(claim for claim in corrected if origin["id"] in claim.get("inherits", []))]
        for origin in corrected
        if not origin.get("inherits")
    ]
    return sorted(groups, key=lambda group: group[0].get("harmless", False))
