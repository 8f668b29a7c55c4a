"""A run goes from the .py and overwrites the .ipynb. See that this loses nobody's edit."""

import base64
import difflib
import hashlib
import mimetypes
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from . import notebooks
from .errors import UserError
from .workspace import write_atomically

_LINES_SHOWN = 20  # of a difference, so that the whole message fits a terminal
# What JupyterLab and Jupytext write in a cell's metadata by themselves.
_AUTOMATIC = {"collapsed", "editable", "execution", "jupyter", "scrolled", "tags", "trusted"}
_AUTOMATIC |= {"lines_to_next_cell", "lines_to_end_of_cell_marker"}


def protect(source: Path, folder: Path) -> Path | None:
    """Stop if the .ipynb holds an edit that never reached its .py.

    Return a copy of it in `folder` if it holds edits that did, and the .py has moved on since; or
    if its cells have settings that the .py does not keep.
    """
    pair = source.with_suffix(".ipynb")
    if not pair.exists():
        return None
    ipynb = notebooks.read(pair)
    _protect_pictures(source, ipynb, folder)
    overtaken = _protect_text(source, ipynb, folder)
    settings = _settings(ipynb)
    if overtaken or (settings and not settings <= _settings(notebooks.read(source))):
        text = pair.read_text(encoding="utf-8")
        copy = folder / f"{source.stem}-{_digest(text.encode())}.ipynb"
        write_atomically(copy, text)
        return copy
    return None


def _protect_pictures(source: Path, ipynb: Any, folder: Path) -> None:
    """A picture pasted into a text cell is an attachment, of which a .py keeps only the name."""
    advice = []
    for cell in ipynb.cells:
        for name, forms in cell.get("attachments", {}).items():
            for kind, data in forms.items():
                picture = data.encode() if data.lstrip().startswith("<") else base64.b64decode(data)
                suffix = mimetypes.guess_extension(kind) or ""
                copy = folder / f"{source.stem}-{_digest(picture)}{suffix}"
                folder.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(picture)
                if f"attachment:{unquote(name)}" in unquote(source.read_text(encoding="utf-8")):
                    advice.append(f"  {copy}: write ({copy.name}) in place of (attachment:{name})")
    if advice:
        raise UserError(
            f"{source.with_suffix('.ipynb')} has a picture pasted into a text cell. {source.name} "
            "cannot hold it, so a run would lose it.\nEach such picture is now saved as a file. "
            f"Move it to the folder {source.parent}, change its link in the cell, and run again:\n"
            + "\n".join(advice)
        )


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:8]


def _settings(notebook: Any) -> set[str]:
    """What a person has set in the cells' metadata, such as the type of a slide."""
    return {
        repr((key, value))
        for cell in notebook.cells
        for key, value in cell.metadata.items()
        if key not in _AUTOMATIC and value != {"slide_type": ""}
    }


def _protect_text(source: Path, ipynb: Any, folder: Path) -> bool:
    """Stop at an edit in the .ipynb alone. Return whether the .py has overtaken a saved one."""
    pair = source.with_suffix(".ipynb")
    record = ipynb.metadata.get("lifelib", {})
    generated = record.get("cells", "").split()
    if notebooks.digests(ipynb) == generated:
        return False
    py = notebooks.read(source)
    if notebooks.digests(ipynb) == notebooks.digests(py):
        return False
    if notebooks.fingerprint(ipynb) == record.get("source"):  # the record's older form
        return False

    # A run writes `text_representation`. Jupytext drops it on saving both files, and only then.
    options = ipynb.metadata.get("jupytext", {})
    marked = "text_representation" in options or "source" in record
    saved_as_pair = "formats" in options and not marked
    py_is_later = source.stat().st_mtime >= pair.stat().st_mtime
    if (saved_as_pair and py_is_later) or _carried_over(generated, ipynb, py):
        return True

    copy = folder / f"{source.stem}-{notebooks.fingerprint(ipynb)[:8]}.py"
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
