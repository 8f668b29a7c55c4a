"""A Sphinx extension that adapts what was written for GitHub and Jupyter, before MyST reads it."""

import json
import re
from typing import Any

from lifelib_tools.pipeline.reading_copy import slug

SCREEN_ONLY = "screen-only"  # a cell's tag, and the class that print.css leaves off the paper
GITHUB_FORMULA = re.compile(r"\$`(.+?)`\$")
SECTION = re.compile(r"(?<=\.ipynb#)[\w?-]+")  # in a link to another notebook
# GitHub would show a directive as code, but it hides a comment.
SITE_ONLY = re.compile(r"^<!-- site only\n(.*?)^-->$", re.MULTILINE | re.DOTALL)


def _notebook(text: str) -> str:
    """MyST keeps the tags of a code cell, but drops those of a Markdown cell."""
    notebook = json.loads(text)
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown" and SCREEN_ONLY in cell["metadata"].get("tags", []):
            cell["source"] = f'<div class="{SCREEN_ONLY}">\n\n{"".join(cell["source"])}\n\n</div>'
    return json.dumps(notebook)


def _adapt(app: Any, page: str, source: list[str]) -> None:
    if page.startswith("notebooks/"):
        source[0] = _notebook(SECTION.sub(lambda anchor: slug(anchor[0]), source[0]))
    elif page.startswith("results/"):
        source[0] = GITHUB_FORMULA.sub(r"$\1$", source[0])
    else:
        source[0] = SITE_ONLY.sub(r"\1", source[0])


def setup(app: Any) -> None:
    app.connect("source-read", _adapt)
