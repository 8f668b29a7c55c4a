"""Sphinx settings. The source folder is the checkout itself, so links work there and here."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))  # for our two extensions

project = "lifelib"
author = "The lifelib authors"
copyright = "2026, the lifelib authors. MIT licence"

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
    "notebook_pages",
    "playground",
]
include_patterns = ["index.md", "docs/*.md", "notebooks/*.ipynb", "results/ERRATA.md"]

nb_execution_mode = "off"
nb_render_markdown_format = "myst"
nb_code_prompt_show, nb_code_prompt_hide = "code", "hide the code"
myst_enable_extensions = ["dollarmath"]
myst_fence_as_directive = ["math"]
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
