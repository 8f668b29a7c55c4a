"""Sphinx settings. The source folder is the checkout itself, so links work there and here."""

import base64
import json
import re
import sys
from pathlib import Path
from typing import Any

from docutils import nodes

sys.path.insert(0, str(Path(__file__).parent))  # for playground.py

project = "lifelib"
author = "The lifelib authors"
copyright = "2026, the lifelib authors. MIT licence"

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
    "playground",
]
include_patterns = ["index.md", "docs/*.md", "notebooks/*.ipynb", "results/ERRATA.md"]

nb_execution_mode = "off"
nb_render_markdown_format = "myst"
nb_code_prompt_show, nb_code_prompt_hide = "Show the code", "Hide the code"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

default_role = "code"
autodoc_typehints = "none"
autodoc_inherit_docstrings = False
autodoc_member_order = "bysource"
autodoc_default_options = {"members": True}
napoleon_use_ivar, napoleon_use_param = True, False

html_theme = "sphinx_book_theme"
html_title = "lifelib"
html_static_path = ["static"]
html_css_files = ["book.css"]
html_context = {"default_mode": "light"}
html_theme_options = {
    "use_download_button": True,
    "home_page_in_toc": True,
    "navbar_persistent": [],
}


def _link_errata(app: Any, name: str, source: list[str]) -> None:
    """A claim's anchor is raw HTML in a cell's output, which MyST's links cannot see."""
    if name == "results/ERRATA":
        link = r"\[`([^`]+)`\]\((\S+)\.ipynb(#[\w-]+)\)"
        source[0] = re.sub(link, r'<a href="\2.html\3">`\1`</a>', source[0])


def _describe_figures(app: Any, doctree: Any) -> None:
    """myst-nb drops the alt text of a notebook's pictures. Put it back, and mark the wide ones."""
    source = Path(doctree["source"])
    if source.suffix == ".ipynb":
        cells = json.loads(source.read_text(encoding="utf-8"))["cells"]
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        pictures = [output for output in outputs if "image/png" in output["data"]]
        for node, output in zip(doctree.findall(nodes.image), pictures, strict=True):
            node["alt"] = output["metadata"]["image/png"]["alt"]
            width = int.from_bytes(base64.b64decode("".join(output["data"]["image/png"]))[16:20])
            node["classes"] += ["panels"] if width > 800 else []


def _let_equations_wrap(app: Any, doctree: Any) -> None:
    """MathJax never breaks a line. So typeset each formula of a row, and its number, apart."""
    for block in list(doctree.findall(nodes.math_block)):
        tex, _, tag = block.astext().strip().partition(r"\tag{")
        parts = re.split(r"\\q?quad\b", tex)
        formulas = [nodes.math(text=rf"\displaystyle {part}") for part in parts]
        row = nodes.container("", nodes.container("", *formulas), classes=["equation"])
        if tag:
            row += nodes.inline(text="(" + tag.removesuffix("}").replace("'", "′") + ")")
        block.replace_self(row)


def setup(app: Any) -> None:
    app.connect("doctree-read", _describe_figures)
    app.connect("doctree-read", _let_equations_wrap)
    app.connect("source-read", _link_errata)
