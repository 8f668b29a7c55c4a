"""A notebook's two files: the .py source, and the .ipynb that is generated from it."""

import ast
import hashlib
import json
from pathlib import Path
from typing import Any

import jupytext
import nbformat

from .errors import UserError

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def read(path: Path) -> Any:
    """Read either file of a pair."""
    try:
        return jupytext.read(path)
    except (ValueError, nbformat.ValidationError) as error:
        raise UserError(f"{path} cannot be read as a notebook: {error}") from error


def fingerprint(notebook: Any) -> str:
    """A hash of what a person typed: the cells, without their outputs."""
    cells = [
        (cell.cell_type, cell.source.strip()) for cell in notebook.cells if cell.source.strip()
    ]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:16]


def protect_edits(source: Path) -> None:
    """Stop if the .ipynb holds an edit that its .py lacks, since a run would overwrite it."""
    pair = source.with_suffix(".ipynb")
    if pair.exists():
        executed = read(pair)
        as_generated = executed.metadata.get("lifelib", {}).get("source")
        if fingerprint(executed) not in (as_generated, fingerprint(read(source))):
            raise UserError(
                f"{pair} has edits that {source.name} lacks, and a run would overwrite them. Carry "
                f"them over (`jupytext --to py:percent {pair.name}` replaces the .py with them), "
                f"or delete {pair.name} to drop them."
            )


def parameters(source: Path, settings: dict[str, str]) -> dict[str, Any]:
    """Check settings against the parameters cell, and give each the type of its default."""
    defaults = {
        line.targets[0].id: ast.literal_eval(line.value)
        for cell in read(source).cells
        if "parameters" in cell.metadata.get("tags", [])
        for line in ast.parse(cell.source).body
        if isinstance(line, ast.Assign) and isinstance(line.targets[0], ast.Name)
    }
    values = {}
    for name, text in settings.items():
        if name not in defaults:
            raise UserError(
                f"{source.stem} has no parameter {name!r}; it has {', '.join(defaults)}"
            )
        kind = type(defaults[name])
        try:
            value: Any = text if kind is str else ast.literal_eval(text)
            values[name] = kind(value)
            if values[name] != value or (kind is int and value < 0):
                raise ValueError(text)
        except (ValueError, TypeError, SyntaxError, OverflowError):
            wanted = "a whole number ≥ 0" if kind is int else f"a value like {defaults[name]!r}"
            raise UserError(f"{source.stem}: {name} must be {wanted}, got {text!r}") from None
    return values


def tidy(executed: Any, source: Any) -> Any:
    """Strip what differs from run to run, so that a rerun gives the same bytes."""
    executed.metadata = {
        "jupytext": {"formats": "ipynb,py:percent"},
        "kernelspec": KERNEL,
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
        "lifelib": {"source": fingerprint(source)},
    }
    for number, cell in enumerate(executed.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {"tags": tags} if (tags := cell.metadata.get("tags")) else {}
        if "hide-input" in (tags or []):  # folded in JupyterLab too, as in the book
            cell.metadata["jupyter"] = {"source_hidden": True}
    return nbformat.from_dict(executed)
