"""What is recorded of a fault: its two forms, its evidence, and whose fault it is."""

import inspect
from collections.abc import Mapping
from typing import Any

import sympy as sp

from ._claims import Claim, Fault
from ._comparisons import Outcome

_SOURCES = {
    "the paper": "The fault is the paper's",
    "our copy": "The fault is probably our copy's",
    "cannot tell": "We cannot tell if the fault is the paper's or our copy's",
}


def erratum(
    earlier: Mapping[str, Claim], fault: Fault, failure: Outcome, printed: Any, true: Any
) -> dict[str, Any]:
    """The fields of a corrected claim. A fault that is inherited takes its origin's blame."""
    parents = [earlier[id] for id in fault.inherits.split()]
    parents = [parent for parent in parents if parent.verdict == "corrected"]
    origins = [id for parent in parents for id in parent.details["inherits"] or [parent.id]]
    blame = {key: parents[0].details[key] for key in fault._blame} if parents else fault._blame
    source = _SOURCES[blame["blame"]] + f": {blame['because']}" * bool(blame["because"])
    if parents:
        *names, last = (p._label if p.id[:2] in ("eq", "ta") else f"“{p._title}”" for p in parents)
        source = "Inherited from " + " and ".join(filter(None, [", ".join(names), last]))
    return blame | {
        "title": fault.title,
        "printed": fault.printed or _quoted(printed, true),
        "true": fault.true or _quoted(true, printed),
        "evidence": failure.evidence,
        "shown": fault.evidence or f"As printed, {failure.evidence}.",
        "effect": fault.effect,
        "source": f"{source}.",
        "inherits": list(dict.fromkeys(origins)),
        "harmless": fault.harmless,
    }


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
