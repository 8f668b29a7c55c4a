"""The end of a notebook: its verdicts counted, its faults, and how each item was checked."""

from typing import Any

from .._core.results_format import VERDICTS, YES, changes_a_result, counted, faults, tally
from ._display import folded, tabulated


def page(results: dict[str, Any], steps: int) -> str:
    """The scorecard as Markdown. `steps` is the number of the notebook's own derivations."""
    derived = f"Each of our own {steps} derivations on this page was tested in this run."
    if not results["claims"]:
        return derived
    counts = dict(zip(("items", *VERDICTS), tally(results), strict=True))
    checks = [
        {
            "item": f"**{claim['label']}** {claim['summary']}",
            "verdict": claim["verdict"],
            "checked": _how(claim),
        }
        for claim in results["claims"]
    ]
    notes = ["For a corrected item, this is the test that our correction passed."]
    if steps > 1:
        notes.append(derived)
    how = folded("How each item was checked", tabulated(checks), *notes, style="screen-only")
    return "\n\n".join([tabulated([counts]), *_faults(faults(results)), how])


def _faults(groups: list[list[dict[str, Any]]]) -> list[str]:
    if not groups:
        return []
    rows = [
        {
            "fault": origin["title"] or origin["summary"],
            "where": "; ".join(claim["label"] for claim in (origin, *heirs)),
            "changes a result": changes_a_result(origin).replace(YES, f"**{YES}**"),
            "source": origin["blame"].replace(" ", "\N{NO-BREAK SPACE}"),
        }
        for origin, *heirs in groups
    ]
    return [f"The corrections come from {counted(groups)}", tabulated(rows)]


def _how(claim: dict[str, Any]) -> str:
    if "resolution" in claim:
        error = f"{claim['resolution']:.1%}"
        return f"{claim['method']}. The test would catch draws that were all {error} too large"
    return claim["method"] or "–"
