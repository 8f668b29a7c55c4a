"""A claim with its verdict, and how it stands on the page."""

import re
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from .._core.results_format import PERHAPS, changes_a_result
from . import _display

# These two verdicts are shown to a reader who edits a formula, and are never stored.
FAILED, UNDECIDED = "failed", "undecided"
MARKS = {
    "confirmed": "✓",
    "reconstructed": "◇",
    "definition": "",
    "corrected": "✗",
    FAILED: "✗",
    UNDECIDED: "?",
}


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
        The ids, with spaces between, of the earlier claims whose fault this is. If this claim is a
        formula or a table, it shows that the fault is the paper's: say so in their `carried`.
    carried : str
        Where the fault is repeated: in a later formula or number, or in a second copy. The fault
        is then the paper's.
    whole_sentence : bool
        The fault is in the sense of a sentence that is whole in our copy, and so is the paper's.
    damage : str
        How our copy is damaged there, or differs from a second one. The fault is then our copy's.
        With none of these three, we cannot tell.
    harmless : bool
        The paper's results stand in spite of it. The page then shows the true form, with the
        printed one folded, as it does for a fault that is inherited.
    right_if : str
        Another reading, under which there is no fault. It ends the sentence "The printed form is
        right if". Such a fault, like one of our copy's, is not counted as changing a result.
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
    whole_sentence: bool = False
    right_if: str = ""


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
        """Its name for a reader: "eq-8'" is (8′), and "table-2" is Table 2."""
        if self.details.get("label"):
            return self.details["label"]
        primed = re.sub("'+", lambda primes: "′″‴"[len(primes[0]) - 1], self.id)
        kind, _, rest = primed.partition("-")
        if kind != "eq":
            return f"{kind.capitalize()} {rest.replace('-', ' ')}".strip()
        number, _, part = rest.partition("-")
        part = "a middle step" if part == "step" else part
        return f"({number}), {part}" if part else f"({number})"

    @property
    def _title(self) -> str:
        return self.details.get("title") or self.summary

    def __repr__(self) -> str:
        return f"{self.id}: {self.verdict}"

    def _repr_markdown_(self) -> str:
        return self._page()

    def _page(self, fold: bool = False) -> str:
        """The claim as Markdown. Only a fault that changes a result gets a box, at its origin."""
        if self.verdict in (FAILED, UNDECIDED):
            parts = [_boxed(self._unsettled())]
        elif self.verdict != "corrected":
            parts = self._statement()
        elif fold:
            parts = [_display.folded(f"{self.summary}: {_lower(self._title)}", *self._erratum())]
        elif self.details["harmless"] or self.details["inherits"]:
            parts = self._quiet_correction()
        else:
            kind = "Query" if changes_a_result(self.details) == PERHAPS else "Erratum"
            heading = f"**{kind}: {_lower(self._title)}** · {self._label}"
            parts = [_boxed([heading, *self._erratum()])]
        return "\n\n".join([f'<div id="{self._anchor}"></div>', *parts])

    def _numbered(self, tex: str, mark: str) -> str:
        has_number = re.fullmatch(r"eq-[^-]+|(lemma|proposition|theorem)-.*", self.id)
        number = self._label.partition(",")[0] if has_number else ""
        return displayed(tex, f"{number} {mark}".strip())

    def _statement(self) -> list[str]:
        mark, assumed = MARKS[self.verdict], self.details.get("assumed")
        notes = [f"Reconstructed: we assume {assumed}."] if assumed else []
        if self._tex:
            return [self._numbered(self._tex[0], mark), *(f"◇ {note}" for note in notes)]
        return [" ".join([mark, f"**{self._label}.** {self.summary}.", *notes])]

    def _unsettled(self) -> list[str]:
        trouble = "fails its test" if self.verdict == FAILED else "cannot be decided"
        formulas = [self._numbered(tex, MARKS[self.verdict]) for tex in self._tex]
        return [*formulas, f"**{self._label} {trouble}:** {self.details['evidence']}."]

    def _forms(self) -> list[str]:
        """An equation as printed and as corrected. Its number stands beside the second."""
        return [displayed(self._tex[0], "✗"), self._numbered(self._tex[1], "corrected ✓")]

    def _why(self) -> str:
        return f"{self.details['effect']} {self.details['shown']}"

    def _erratum(self) -> list[str]:
        """What is printed, why it cannot hold, what does, and whose fault it is."""
        details = self.details
        if self._tex:
            printed, corrected = self._forms()
            story = ["*Printed:*", printed, self._why(), "*Corrected:*", corrected]
        else:
            printed, corrected = details["printed"], details["true"]
            story = [f"*Printed:* {printed}", self._why(), f"*Corrected:* {corrected}"]
        return [*story, details["source"]]

    def _quiet_correction(self) -> list[str]:
        """The true form, marked as corrected, with the printed one a click away."""
        if self._tex:
            printed, true = self._forms()
            story = [printed, f"{self._why()} {self.details['source']}"]
        else:
            true, story = f"✓ **{self._label}** (corrected). {self.summary}.", self._erratum()
        title = f"As printed: {_lower(self._title)}"
        return [true, _display.folded(title, *story, style="correction")]


def _lower(title: str) -> str:
    return title[:1].lower() + title[1:]


def _boxed(paragraphs: list[str]) -> str:
    return "> " + "\n>\n> ".join(paragraphs)


def displayed(tex: str, tag: str) -> str:
    return rf"$${tex} \tag*{{{tag}}}$$"


def verdicts(*claims: Claim) -> None:
    """Show several claims, each as it would show itself."""
    _display.say("\n\n".join(claim._page() for claim in claims))
