"""The end of a notebook: its verdicts counted, its faults, and how each item was checked."""

from typing import Any

from .._core.results_format import VERDICTS, faults, tally
from ._display import folded, tabulated


def page(results: dict[str, Any], steps: int) -> str:
    claims, found = results["claims"], faults(results)
    parts = [tabulated([dict(zip(("items", *VERDICTS), tally(results), strict=True))])]
    if found:
        serious = sum(not origin["harmless"] for origin, *_ in found)
        parts.append(
            f"The corrections come from {len(found)} fault{'s' * (len(found) > 1)}, of which "
            f"{serious} change{'s' * (serious == 1)} a result."
        )
        parts.append(
            tabulated(
                {
                    "fault": origin["title"] or origin["summary"],
                    "where": "; ".join(claim["label"] for claim in (origin, *heirs)),
                    "changes a result": "no" if origin["harmless"] else "**yes**",
                    "source": origin["blame"].replace(" ", "\N{NO-BREAK SPACE}"),
                }
                for origin, *heirs in found
            )
        )
    checks = [
        {"item": f"**{c['label']}** {c['summary']}", "verdict": c["verdict"], "checked": _how(c)}
        for c in claims
    ]
    if checks:
        more = [f"Each of our own {steps} derivations was checked in the same way."] * (steps > 1)
        parts.append(folded("How each item was checked", tabulated(checks), *more))
    return "\n\n".join(parts)


def _how(claim: dict[str, Any]) -> str:
    if "resolution" in claim:
        return f"{claim['method']}. Draws stretched by {claim['resolution']:.1%} would have failed"
    return claim["method"] or "–"
