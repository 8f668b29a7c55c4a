"""Run the your_data notebook on a file, and save it as one self-contained page."""

import os
import tempfile
from functools import partial
from pathlib import Path

import nbformat
from nbconvert import HTMLExporter

from . import _execute, _workspace
from ._errors import UserError
from ._processes import side_by_side

STYLE = """
body { font: 17px/1.55 system-ui, sans-serif; max-width: 54rem; margin: auto; padding: 1rem }
img { max-width: 100%; height: auto }
table { display: block; overflow-x: auto;
        border-collapse: collapse; font-size: 15px; margin: 1em 0 }
th, td { padding: .3rem .7rem; border-bottom: 1px solid #ddd; vertical-align: top }
li, h3 { overflow-wrap: anywhere }
.anchor-link { display: none }
"""


def write_report(report: Path, file: Path | None, options: dict[str, str]) -> None:
    """The page holds no script and loads nothing, so it reads the same offline."""
    source = _workspace.bundled() / "notebooks/your_data.py"
    parameters = {"file": str(file.resolve()), "options": options} if file else {}
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        [(_, status)] = side_by_side(
            [partial(_execute.start, source, scratch, parameters, scratch)]
        )
        if status:
            raise UserError(f"the report failed: {_execute.failure(source, scratch)}")
        notebook = nbformat.read(scratch / "notebooks/your_data.ipynb", 4)
    notebook.cells = [
        cell for cell in notebook.cells if "notebook-only" not in cell.metadata.get("tags", [])
    ]
    exporter = HTMLExporter(
        template_name="basic",
        exclude_input=True,
        exclude_input_prompt=True,
        exclude_output_prompt=True,
    )
    page = f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>lifelib: lifetime models fitted to failure data</title>
<style>{STYLE}</style>
<main>{exporter.from_notebook_node(notebook)[0]}</main>
</html>
"""
    partial_page = report.with_name(f".{report.name}.{os.getpid()}")
    partial_page.write_text(page, encoding="utf-8")
    partial_page.replace(report)
