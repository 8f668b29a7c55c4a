"""What the claims add up to: the scorecard and the errata."""

from collections import Counter

from .._core.results_format import VERDICTS
from .expectations import Record


def by_date(name: str) -> tuple[str, str]:
    """Papers are named author-then-year, and listed by year."""
    return name[-4:], name


def tally(results: Record) -> list[int]:
    """The number of claims, then the number with each verdict."""
    counts = Counter(claim["verdict"] for claim in results["claims"])
    return [len(results["claims"]), *(counts[verdict] for verdict in VERDICTS)]


def errata(papers: list[Record]) -> str:
    """The text of ERRATA.md."""
    lines = [
        "# Errata",
        "",
        "<!-- Written by `lifelib reproduce`. Change the notebooks, not this file. -->",
        "",
        "Each item below failed a test as printed, and its correction passed the same test. We",
        "worked from machine transcriptions, so “printed” means “printed in our copy”. Each",
        "entry says whether the copy is the likely cause. Its link leads to the full story.",
    ]
    for results in papers:
        name = results["paper"]
        lines += ["", f"## {name}"]
        for claim in (claim for claim in results["claims"] if claim["verdict"] == "corrected"):
            place = f"../notebooks/{name}.ipynb#{claim['anchor']}"
            cause = "likely the cause" if claim["transcription"] else "unlikely to be the cause"
            lines += [
                "",
                f"### {claim['label']}: {claim['summary']}",
                "",
                f"Tested as [`{claim['id']}`]({place}).",
                "",
                f"- **Printed:** {claim['printed']}",
                f"- **True:** {claim['true']}",
                f"- **Evidence:** as printed, {claim['evidence']}.",
                f"- **Effect:** {claim['effect']}",
                f"- **Transcription:** {cause}.",
            ]
    return "\n".join(lines) + "\n"
