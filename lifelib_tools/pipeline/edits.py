"""A run goes from the .py and overwrites the .ipynb. See that this loses nobody's edit."""

import difflib
from pathlib import Path
from typing import Any

from . import notebooks
from .errors import UserError
from .workspace import write_atomically

_LINES_SHOWN = 20  # of a difference, so that the whole message fits a terminal


def protect(source: Path, folder: Path) -> Path | None:
    """Stop if the .ipynb holds an edit that never reached its .py.

    If it holds edits that did, and the .py has moved on since, return a copy of it in `folder`.
    """
    pair = source.with_suffix(".ipynb")
    if not pair.exists():
        return None
    ipynb = notebooks.read(pair)
    record = ipynb.metadata.get("lifelib", {})
    generated = record.get("cells", "").split()
    if notebooks.digests(ipynb) == generated:
        return None
    py = notebooks.read(source)
    if notebooks.digests(ipynb) == notebooks.digests(py):
        return None
    if notebooks.fingerprint(ipynb) == record.get("source"):  # the record's older form
        return None

    # A run writes `text_representation`. Jupytext drops it on saving both files, and only then.
    options = ipynb.metadata.get("jupytext", {})
    marked = "text_representation" in options or "source" in record
    saved_as_pair = "formats" in options and not marked
    py_is_later = source.stat().st_mtime >= pair.stat().st_mtime
    copy = folder / f"{source.stem}-{notebooks.fingerprint(ipynb)[:8]}.ipynb"
    if (saved_as_pair and py_is_later) or _carried_over(generated, ipynb, py):
        write_atomically(copy, pair.read_text(encoding="utf-8"))
        return copy

    copy = copy.with_suffix(".py")
    write_atomically(copy, notebooks.text(ipynb))
    lines = difflib.unified_diff(
        _lines(py), _lines(ipynb), source.name, pair.name, n=0, lineterm=""
    )
    shown = [f"  {line}" for line in lines if not line.startswith("@@")]
    if len(shown) > _LINES_SHOWN:
        shown[_LINES_SHOWN:] = ["  ..."]
    raise UserError(
        "\n".join(
            [
                f"{pair} has edits that {source.name} lacks, and a run would overwrite them.",
                *shown,
                f"All of its cells are now saved as text in {copy}.",
                f"Copy what you want to keep into {source}, then move {pair.name} to another "
                "folder and run again.",
            ]
        )
    )


def _carried_over(generated: list[str], ipynb: Any, py: Any) -> bool:
    """Whether every cell that was changed, added or removed in the .ipynb is so in the .py."""
    in_ipynb, in_py = set(notebooks.digests(ipynb)), set(notebooks.digests(py))
    added, removed = in_ipynb - set(generated), set(generated) - in_ipynb
    return bool(added or removed) and added <= in_py and removed.isdisjoint(in_py)


def _lines(notebook: Any) -> list[str]:
    """The text, less the header."""
    return ("# %%" + notebooks.text(notebook).partition("# %%")[2]).splitlines()
