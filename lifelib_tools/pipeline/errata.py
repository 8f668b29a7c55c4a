"""The errata: every fault of the papers, gathered from their results."""

from lifelib._core.results_format import faults, tally

from . import github
from .expectations import Record


def errata(papers: list[Record], titles: dict[str, str]) -> str:
    """The text of ERRATA.md. A paper that has no title goes by its name."""
    found = {results["paper"]: faults(results) for results in papers}
    groups = [group for paper in found.values() for group in paper]
    corrected = sum(tally(results)[2] for results in papers)
    serious = sum(not origin.get("harmless") for origin, *_ in groups)
    parts = [
        "# Errata",
        "<!-- Written by `lifelib reproduce`. Change the notebooks, not this file. -->",
        f"{corrected} items failed a test as printed, and their corrections passed the same test. "
        f"They come from {len(groups)} faults, of which {serious} change a result. Each fault "
        "stands once, with the items that inherit it. A box marks where two formulas differ.",
        "We worked from machine transcriptions, so “printed” means “printed in our copy”. The "
        "source is *the paper* where a later formula or number has the fault too, or where two "
        "copies agree. It is *our copy* where its text is damaged or two copies differ. Otherwise "
        "we *cannot tell*.",
        "Throughout, $V$ is the lifetime of a series system, and $W$ that of a parallel one.",
    ]
    for results in papers:
        name = results["paper"]
        parts.append(f"## {titles.get(name, name)}")
        parts.append(f"[Our page on this paper]({name}.md) cites it, and explains its symbols.")
        for harmless, heading in [(False, "change a result"), (True, "leave the results standing")]:
            chosen = [group for group in found[name] if group[0].get("harmless", False) == harmless]
            if chosen:
                parts.append(f"### Faults that {heading}")
            for origin, *heirs in chosen:
                parts += _fault(name, origin, heirs)
        if slips := results.get("slips"):
            parts.append("### Slips of the pen")
            parts.append("\n".join(f"- **{place}** {slip}" for place, slip in slips.items()))
    return github.markdown("\n\n".join(parts) + "\n")


def _fault(name: str, origin: Record, heirs: list[Record]) -> list[str]:
    """A fault and the items that inherit it. One with several origins is told under the first."""
    parts = [f"#### {origin['label']}: {origin.get('title') or origin['summary']}"]
    parts += _entry(name, origin, origin.get("source") or _old_source(origin))
    for heir in heirs:
        if heir["inherits"][0] == origin["id"]:
            parts.append(f"**Inherited by {heir['label']}.**")
            parts += _entry(name, heir, heir["source"] if len(heir["inherits"]) > 1 else "")
    return parts


def _entry(name: str, claim: Record, source: str) -> list[str]:
    evidence = claim.get("shown") or f"As printed, {claim['evidence']}."
    link = f"[See it in context]({name}.md#{claim['anchor']})."
    return [
        "*Printed:*" + _form(claim["printed"]),
        f"{claim['effect']} {evidence}",
        "*Corrected:*" + _form(claim["true"]),
        f"{source} {link}".strip(),
    ]


def _form(text: str) -> str:
    """A displayed formula is a paragraph of its own, and words run on."""
    return f"\n\n{text}" if text.startswith("$$") else f" {text}"


def _old_source(claim: Record) -> str:
    """Results may hold only the flag `transcription`, and no evidence against the paper."""
    return "The fault is probably our copy's." if claim["transcription"] else ""
