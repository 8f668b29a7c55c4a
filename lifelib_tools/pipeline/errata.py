"""The errata: every fault of the papers, gathered from their results."""

import re

from lifelib._core.results_format import NO, PERHAPS, YES, changes_a_result, counted, faults, tally

from . import github
from .expectations import Record

_BLAME = (
    "The source is *the paper* where a later formula or number repeats or inherits the fault, "
    "where two copies agree, or where the fault is in the sense of a sentence that is whole in our "
    "copy. It is *our copy* where the text shows damage or two copies differ. Otherwise we "
    "*cannot tell*."
)
_PREFACE = (
    "We worked from a machine transcription, so “printed” means “printed in our copy”, and we "
    "would be glad to be corrected. Where two formulas differ, the place is marked. We write $V$ "
    "for the lifetime of a series system, and $W$ for that of a parallel one."
)
_HEADINGS = {
    YES: "Corrections that change a result",
    PERHAPS: "Queries: the fault may lie only in our copy or our reading",
    NO: "Corrections that leave the results standing",
}
# GitHub is reported to set no more than 2,000 formulas and braces on a page. TeX needs none round
# one symbol that is a power, an index or a base.
_SPARE_BRACES = re.compile(r"(?<=[\^_])\{(\w|\\\w+)\}|(?<![\w}])\{(\w|\\\w+)\}(?=\^)")


def errata(papers: list[Record], titles: dict[str, str]) -> str:
    """The text of ERRATA.md. A paper that has no title goes by its name."""
    titles = {results["paper"]: results["paper"] for results in papers} | titles
    parts = [
        "# Errata",
        "<!-- Written by `lifelib reproduce`. Change the notebooks, not this file. -->",
        *_overview(papers, titles),
    ]
    for results in papers:
        parts += _paper(results, titles[results["paper"]])
    return github.markdown("\n\n".join(parts) + "\n")


def _overview(papers: list[Record], titles: dict[str, str]) -> list[str]:
    """The count of the faults, and a table that leads to each."""
    groups = [(results["paper"], group) for results in papers for group in faults(results)]
    if not groups:
        return ["Every item passed its test as printed."]
    rows = [["paper", "place", "fault", "changes a result", "source"], [":--"] * 5]
    for name, (origin, *_) in groups:
        place = f"[{origin['label']}](#{_anchor(name, origin)})"
        source = _blame(origin).replace(" ", "\N{NO-BREAK SPACE}")
        rows.append([titles[name], place, _title(origin), changes_a_result(origin), source])
    lines = (" | ".join(cell.replace("|", r"\|") for cell in row) for row in rows)
    corrected = sum(tally(results)[2] for results in papers)
    items = "1 item" if corrected == 1 else f"{corrected} items"
    return [
        f"We suggest corrections to {items}. "
        f"They come from {counted([group for _, group in groups])} "
        "Each correction passed the test that the printed form did not.",
        _BLAME,
        "\n".join(f"| {line} |" for line in lines),
    ]


def _paper(results: Record, title: str) -> list[str]:
    """One paper's part, which can be read alone. It has none if there is nothing to say."""
    name, groups, slips = results["paper"], faults(results), results.get("slips")
    if not groups and not slips:
        return []
    page = f"[Our page on this paper]({name}.md)"
    citation = results.get("citation") or f"{page} gives its citation."
    parts = [f"## {title}", citation, f"{_PREFACE} {page} explains the other symbols."]
    for answer, heading in _HEADINGS.items():
        chosen = [group for group in groups if changes_a_result(group[0]) == answer]
        if chosen:
            parts.append(f"### {heading}")
        for origin, *heirs in chosen:
            parts += _fault(name, origin)
            # An item that inherits several faults is told under the first.
            parts += [_heir(heir) for heir in heirs if heir["inherits"][0] == origin["id"]]
    if slips:
        parts.append("### Small slips")
        parts.append("\n".join(f"- **{place}** {slip}" for place, slip in slips.items()))
    return parts


def _fault(name: str, origin: Record) -> list[str]:
    evidence = origin.get("shown") or f"As printed, {origin['evidence']}."
    source = origin.get("source") or f"Source: {_blame(origin)}."
    return [
        f'<div id="{_anchor(name, origin)}"></div>',
        f"#### {origin['label']}: {_title(origin)}",
        "*Printed:*" + _form(origin["printed"]),
        f"{origin['effect']} {evidence}",
        "*Corrected:*" + _form(origin["true"]),
        f"{source} [See it in context]({name}.md#{origin['anchor']}).",
    ]


def _heir(heir: Record) -> str:
    """An item that only inherits a fault, in brief. The paper's page has any printed formula."""
    source = f" {heir['source']}" if len(heir["inherits"]) > 1 else ""
    story = f"**Inherited by {heir['label']}.** {heir['effect']}{source}"
    if not heir["printed"].startswith("$$"):
        story += f"\n\n*Printed:* {heir['printed']}"
    return f"{story}\n\n*Corrected:*{_form(heir['true'])}"


def _form(text: str) -> str:
    """A displayed formula is a paragraph of its own, and words run on."""
    if text.startswith("$$"):
        return "\n\n" + _SPARE_BRACES.sub(r"\1\2 ", text)
    return f" {text}"


def _anchor(name: str, origin: Record) -> str:
    return f"{name}-{origin['anchor'].removeprefix('claim-')}".lower()


def _title(claim: Record) -> str:
    return claim.get("title") or claim["summary"]


def _blame(origin: Record) -> str:
    """The earliest results hold only the flag `transcription`, and no evidence against a paper."""
    return origin.get("blame") or ("our copy" if origin["transcription"] else "cannot tell")
