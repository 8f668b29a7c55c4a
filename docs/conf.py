"""Sphinx settings. The source folder is the checkout itself, so links work there and here."""

import re
from typing import Any

project = "lifelib"
author = "The lifelib authors"
copyright = "2026, the lifelib authors. MIT licence"

extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]
include_patterns = ["index.md", "docs/*.md", "notebooks/*.ipynb", "results/ERRATA.md"]

nb_execution_mode = "off"
nb_render_markdown_format = "myst"
nb_code_prompt_show, nb_code_prompt_hide = "Show the code", "Hide the code"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

default_role = "code"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
autodoc_default_options = {"members": True}
napoleon_use_ivar = True

html_theme = "sphinx_book_theme"
html_title = "lifelib"
html_static_path = ["static"]
html_css_files = ["book.css"]
html_context = {"default_mode": "light"}
html_theme_options = {"use_download_button": True, "home_page_in_toc": True}


def _link_errata(app: Any, name: str, source: list[str]) -> None:
    """A claim's anchor is raw HTML in a cell's output, which MyST's links cannot see."""
    if name == "results/ERRATA":
        link = r"\[`([^`]+)`\]\((\S+)\.ipynb(#[\w-]+)\)"
        source[0] = re.sub(link, r'<a href="\2.html\3">`\1`</a>', source[0])


def setup(app: Any) -> None:
    app.connect("source-read", _link_errata)
