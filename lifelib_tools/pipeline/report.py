"""Run the your_data notebook on a file, and save it as one self-contained page."""

import tempfile
from pathlib import Path
from typing import Any

import nbformat
from nbconvert import HTMLExporter

from . import execute, notebooks, workspace
from .errors import UserError
from .page import page


def write_report(report: Path, file: Path | None, parameters: dict[str, Any]) -> None:
    """`parameters` are the notebook's. With no file, the report is on the bundled examples."""
    notebook = notebooks.read(workspace.bundled() / "notebooks/your_data.py")
    left_out = {"notebook-only", "example"} if file else {"notebook-only"}
    notebook.cells = [
        cell for cell in notebook.cells if left_out.isdisjoint(cell.metadata.get("tags", []))
    ]
    parameters = {"file": str(file.resolve()), **parameters} if file else {}
    with tempfile.TemporaryDirectory() as folder:
        scratch, source = Path(folder), Path(folder, "your_data.py")
        source.write_text(notebooks.text(notebook), encoding="utf-8")
        [cause] = execute.run_all([execute.Job(source, scratch, parameters)], scratch)
        if cause:
            raise UserError(f"the report failed: {cause}")
        notebook = nbformat.read(scratch / "notebooks/your_data.ipynb", 4)
    exporter = HTMLExporter(
        template_name="basic",
        exclude_input=True,
        exclude_input_prompt=True,
        exclude_output_prompt=True,
    )
    body = exporter.from_notebook_node(notebook)[0]
    workspace.write_atomically(report, page("Lifetime models fitted to failure data", body))
