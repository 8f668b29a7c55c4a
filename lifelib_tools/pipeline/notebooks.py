"""A notebook's two files: the .py source, and the .ipynb that is generated from it."""

import copy
import hashlib
import json
from pathlib import Path
from typing import Any

import jupytext
import nbformat
import yaml

from .errors import UserError

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
FOLDED = {"hide-input", "remove-input", "hide-cell"}  # in JupyterLab too, as in the book


def read(path: Path) -> Any:
    """Read either file of a pair. A byte-order mark, which Windows editors may add, is skipped."""
    try:
        return jupytext.reads(path.read_text(encoding="utf-8-sig"), path.suffix)
    except (ValueError, nbformat.ValidationError, yaml.YAMLError) as error:
        raise UserError(f"{path} cannot be read as a notebook: {error}") from error


def text(notebook: Any) -> str:
    """The .py form. JupyterLab opens a pair at any timestamps only if both files give the same."""
    return jupytext.writes(notebook, "py:percent")


def fingerprint(notebook: Any) -> str:
    """A hash of what a person typed: the cells, without their outputs."""
    cells = [
        (cell.cell_type, cell.source.strip()) for cell in notebook.cells if cell.source.strip()
    ]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:16]


def digests(notebook: Any) -> list[str]:
    """A short hash of each cell that is not empty: its type, text and tags."""
    cells = [
        (cell.cell_type, cell.source.strip(), sorted(cell.metadata.get("tags", [])))
        for cell in notebook.cells
        if cell.source.strip()
    ]
    return [hashlib.sha256(json.dumps(cell).encode()).hexdigest()[:8] for cell in cells]


def tidy(executed: Any, source: Any) -> Any:
    """The .ipynb to keep: the same text as its source, and the same bytes on every rerun."""
    executed.metadata = copy.deepcopy(source.metadata)
    executed.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    executed.metadata["lifelib"] = {"cells": " ".join(digests(source))}
    # edits.py learns from this entry how the file was last saved
    executed.metadata.jupytext.text_representation = {"extension": ".py", "format_name": "percent"}
    originals = iter(source.cells)
    for number, cell in enumerate(executed.cells):
        cell.id = f"cell-{number}"
        if cell.metadata.get("tags") == ["injected-parameters"]:  # papermill's, not the source's
            cell.metadata = {"tags": ["injected-parameters"]}
        else:
            cell.metadata = copy.deepcopy(next(originals).metadata)

    notebook = nbformat.from_dict(executed)
    as_text = text(notebook)
    for improve in (_pair, _fold):
        better = copy.deepcopy(notebook)
        improve(better)
        if text(better) == as_text:  # the source's header keeps the change out of the .py
            notebook = better
    return notebook


def _pair(notebook: Any) -> None:
    notebook.metadata.setdefault("kernelspec", KERNEL)
    notebook.metadata.jupytext.setdefault("formats", "ipynb,py:percent")


def _fold(notebook: Any) -> None:
    for cell in notebook.cells:
        if tags := FOLDED.intersection(cell.metadata.get("tags", [])):
            cell.metadata.jupyter = {"source_hidden": True}
            if "hide-cell" in tags and cell.cell_type == "code":
                cell.metadata.collapsed = cell.metadata.jupyter.outputs_hidden = True
