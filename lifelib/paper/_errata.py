"""What is recorded of a fault: its two forms, its evidence, and whose fault it is."""

import inspect
from collections.abc import Mapping
from typing import Any

import sympy as sp

from ._checker.outcome import Outcome
from ._claims import Claim, Fault

_SOURCES = {
    "the paper": "This appears to be in the paper itself",
    "our copy": "Our copy is probably to blame",
    "cannot tell": "We cannot tell whether this is in the paper or only in our copy",
}
_WHOLE_SENTENCE = "it lies in the sense of a sentence that is whole in our copy"


def erratum(
    earlier: Mapping[str, Claim], fault: Fault, failure: Outcome, printed: Any, true: Any
) -> dict[str, Any]:
    """The fields of a corrected claim. A fault that is inherited takes its origin's blame."""
    named = [earlier[id] for id in fault.inherits.split()]
    parents = [claim for claim in named if claim.verdict == "corrected"]
    origins = [id for parent in parents for id in parent.details["inherits"] or [parent.id]]
    blame = _inherited_blame(parents) if parents else _own_blame(fault)
    if fault.right_if:
        blame["source"] = f"The printed form is right if {fault.right_if}. {blame['source']}"
    return blame | {
        "title": fault.title,
        "printed": fault.printed or _quoted(printed, true),
        "true": fault.true or _quoted(true, printed),
        "evidence": failure.evidence,
        "shown": fault.evidence or f"As printed, {failure.evidence}.",
        "effect": fault.effect,
        "inherits": list(dict.fromkeys(origins)),
        "harmless": fault.harmless,
        "right_if": fault.right_if,
    }


def _own_blame(fault: Fault) -> dict[str, Any]:
    in_the_paper = fault.carried or (_WHOLE_SENTENCE if fault.whole_sentence else "")
    if in_the_paper:
        blame = "the paper"
    elif fault.damage or fault.transcription:
        blame = "our copy"
    else:
        blame = "cannot tell"
    because = in_the_paper or fault.damage
    source = f"{_SOURCES[blame]}: {because}." if because else f"{_SOURCES[blame]}."
    ours = blame == "our copy"
    return {"transcription": ours, "blame": blame, "because": because, "source": source}


def _inherited_blame(parents: list[Claim]) -> dict[str, Any]:
    *others, last = (
        parent._label if parent.id.startswith(("eq-", "table-")) else f"“{parent._title}”"
        for parent in parents
    )
    names = f"{', '.join(others)} and {last}" if others else last
    blame = {key: parents[0].details[key] for key in ("transcription", "blame", "because")}
    return blame | {"source": f"This is carried over from {names}."}


def _quoted(form: Any, other: Any) -> str:
    """A formula whole, or those lines of a function's body that the other form lacks."""
    if inspect.isfunction(form) and inspect.isfunction(other):
        own, others = (inspect.getsource(each).splitlines()[1:] for each in (form, other))
        return " and ".join(f"`{line.split('#')[0].strip()}`" for line in own if line not in others)
    if isinstance(form, tuple):
        return " and ".join(map(_quoted, form, other))
    if not isinstance(form, sp.Basic):
        raise TypeError("a Fault needs `printed` and `true` in words, unless both are formulas")
    return f"${sp.latex(form)}$"
