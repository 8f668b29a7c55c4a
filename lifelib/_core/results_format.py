"""What the writer and the reader of results/NAME.json must agree on. See docs/results.md."""

from collections import Counter
from typing import Any

FORMAT = 1
VERDICTS = ("confirmed", "corrected", "reconstructed", "definition")
YES, PERHAPS, NO = "yes", "perhaps", "no"  # does a fault change a result of the paper?


def tally(results: dict[str, Any]) -> list[int]:
    """The number of claims, then the number with each verdict."""
    counts = Counter(claim["verdict"] for claim in results["claims"])
    return [len(results["claims"]), *(counts[verdict] for verdict in VERDICTS)]


def faults(results: dict[str, Any]) -> list[list[dict[str, Any]]]:
    """The corrected claims by fault: its origin, then its heirs. The gravest faults come first."""
    corrected = [claim for claim in results["claims"] if claim["verdict"] == "corrected"]
    groups = [
        [origin, *(claim for claim in corrected if origin["id"] in claim.get("inherits", []))]
        for origin in corrected
        if not origin.get("inherits")
    ]
    return sorted(groups, key=lambda group: [YES, PERHAPS, NO].index(changes_a_result(group[0])))


def changes_a_result(origin: dict[str, Any]) -> str:
    """A fault that we blame on our own copy, or that rests on our reading, is only a "perhaps"."""
    if origin.get("harmless"):
        return NO
    return PERHAPS if origin.get("transcription") or origin.get("right_if") else YES


def counted(groups: list[list[dict[str, Any]]]) -> str:
    """The end of a sentence, such as “3 faults, of which 2 change a result.”"""
    counts = Counter(changes_a_result(origin) for origin, *_ in groups)
    number = "1 fault" if len(groups) == 1 else f"{len(groups)} faults"
    verb = "changes" if counts[YES] == 1 else "change"
    text = f"{number}, of which {counts[YES]} {verb} a result."
    if counts[PERHAPS]:
        text += f" Another {counts[PERHAPS]} would, but may lie only in our copy or our reading."
    return text
