"""A claim with its verdict, and how it stands on the page."""

import re
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from . import _display

FAILED = "failed"  # shown to a reader who breaks a formula, and never stored
MARKS = {"confirmed": "✓", "reconstructed": "◇", "definition": "", "corrected": "✗", FAILED: "✗"}


@dataclass(frozen=True)
class Fault:
    """What the page and the errata say of a claim, if its printed form fails.

    Parameters
    ----------
    effect : str
        What the fault does to a user.
    printed, true : str
        The two forms in words. Equations and functions quote themselves.
    transcription : bool
        Blames our copy, without the evidence that `damage` gives.
    title : str
        A few words that name the fault.
    evidence : str
        A sentence to show in place of the test's own evidence.
    inherits : str
        The ids, with spaces between, of the earlier claims whose fault this is.
    carried, damage : str
        The evidence for blame: which later formula or number has the fault too, so that it is the
        paper's; or how our copy is damaged there. With neither, we cannot tell.
    harmless : bool
        The paper's results stand in spite of it.
    """

    effect: str
    printed: str = ""
    true: str = ""
    transcription: bool = False
    _: KW_ONLY
    title: str = ""
    evidence: str = ""
    inherits: str = ""
    carried: str = ""
    damage: str = ""
    harmless: bool = False

    @property
    def _blame(self) -> dict[str, Any]:
        copy = not self.carried and bool(self.damage or self.transcription)
        blame = "the paper" if self.carried else "our copy" if copy else "cannot tell"
        return {"transcription": copy, "blame": blame, "because": self.carried or self.damage}


@dataclass(frozen=True)
class Claim:
    """One item of a paper with its verdict. As a cell's last line it shows itself."""

    id: str
    summary: str
    verdict: str
    method: str
    numbers: dict[str, dict[str, Any]]
    details: dict[str, Any]
    _tex: tuple[str, ...] = field(default=(), repr=False)  # an equation's form, or its two forms

    @property
    def _anchor(self) -> str:
        return "claim-" + re.sub(r"\W", "-", self.id.replace("'", "p"))

    @property
    def _label(self) -> str:
        kind, _, rest = re.sub("'+", lambda run: "′″‴"[len(run[0]) - 1], self.id).partition("-")
        if kind == "eq":
            number, _, part = rest.partition("-")
            return self.details.get("label") or ", ".join(filter(None, [f"({number})", part]))
        return self.details.get("label") or f"{kind.capitalize()} {rest.replace('-', ' ')}".strip()

    def __repr__(self) -> str:
        return f"{self.id}: {self.verdict}"

    def _repr_markdown_(self) -> str:
        return self._page()

    def _page(self, fold: bool = False) -> str:
        parts = self._erratum() if self.verdict == "corrected" else self._statement()
        if self.verdict == "corrected" and fold:
            parts = [_display.folded(f"{self.summary}: {_lower(self._title)}", *parts[1:])]
        elif self.verdict in ("corrected", FAILED):
            parts = ["> " + "\n>\n> ".join(parts)]
        return "\n\n".join([f'<div id="{self._anchor}"></div>', *parts])

    @property
    def _title(self) -> str:
        return self.details.get("title") or self.summary

    def _numbered(self, tex: str) -> str:
        named = re.fullmatch(r"eq-[^-]+|(lemma|proposition|theorem)-.*", self.id)
        number = self._label.partition(",")[0] if named else ""
        return displayed(tex, f"{number} {MARKS[self.verdict]}".strip())

    def _statement(self) -> list[str]:
        if self.verdict == FAILED:
            failure = f"**{self._label} fails its test:** {self.details['evidence']}."
            return [*map(self._numbered, self._tex), failure]
        assumed = self.details.get("assumed")
        notes = [f"Reconstructed: we assume {assumed}."] if assumed else []
        if self._tex:
            return [self._numbered(self._tex[0]), *(f"◇ {note}" for note in notes)]
        if resolution := self.details.get("resolution"):
            notes.append(f"Draws stretched by {resolution:.1%} would have failed.")
        return [" ".join([MARKS[self.verdict], f"**{self._label}.** {self.summary}.", *notes])]

    def _erratum(self) -> list[str]:
        details = self.details
        heading = f"**Erratum: {_lower(self._title)}** · {self._label}"
        story = f"{details['effect']} {details['shown']} *{details['source']}*"
        if self._tex:
            printed, true = self._numbered(self._tex[0]), displayed(self._tex[1], "✓")
            return [heading, "*Printed:*", printed, "*Corrected:*", true, story]
        forms = [f"*Printed:* {details['printed']}", f"*Corrected:* {details['true']}"]
        return (
            [heading, " ".join([*forms, story])]
            if details["inherits"]
            else [heading, *forms, story]
        )


def _lower(title: str) -> str:
    return title[:1].lower() + title[1:]


def displayed(tex: str, tag: str) -> str:
    return rf"$${tex} \tag*{{{tag}}}$$"


def verdicts(*claims: Claim) -> None:
    """Show several claims, each as it would show itself."""
    _display.say("\n\n".join(claim._page() for claim in claims))
