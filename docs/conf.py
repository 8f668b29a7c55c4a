"""Sphinx settings. The source folder is the checkout itself, so links work there and here."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))  # for our own extensions

project = "lifelib"
author = "The lifelib authors"
copyright = "2026, the lifelib authors. MIT licence"

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
    "sphinx_copybutton",
    # Ours, from this folder:
    "sources",
    "equations",
    "layout",
    "links",
    "downloads",
    "launch",
    "playground",
    "whole_book",
]
include_patterns = ["index.md", "docs/*.md", "notebooks/*.ipynb", "results/ERRATA.md"]

nb_execution_mode = "off"
nb_render_markdown_format = "myst"
nb_merge_streams = True
nb_code_prompt_show, nb_code_prompt_hide = "code", "hide the code"
myst_enable_extensions = ["dollarmath"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 4
nitpick_ignore_regex = [("myst", r"[a-z\d][\w-]*")]  # an anchor, which links.py checks instead
suppress_warnings = ["mystnb.unknown_mime_type"]  # an output that no page can show is left out

mathjax3_config = {
    "chtml": {"matchFontHeight": False, "scale": 1.2},  # one size, whatever the system's type is
    "options": {"menuOptions": {"settings": {"inTabOrder": False}}},  # no tab stop on a formula
}

copybutton_selector = "div.highlight pre:not(.cell_output pre)"
copybutton_exclude = ".gp, .go"  # the prompts and the results of an example

default_role = "code"
autodoc_typehints = "none"
autodoc_inherit_docstrings = False
autodoc_member_order = "bysource"
autodoc_default_options = {"members": True}
napoleon_use_ivar, napoleon_use_param = True, False

html_theme = "sphinx_book_theme"
html_title = "lifelib"
html_favicon = "static/favicon.svg"
html_static_path = ["static"]
html_css_files = ["book.css", "print.css"]
html_js_files = [(name, {"defer": "defer"}) for name in ("book.js", "print.js")]
html_context = {"default_mode": "auto"}  # light or dark, as the reader's system is
html_theme_options = {
    "use_download_button": False,  # downloads.py makes that menu
    "home_page_in_toc": True,
    "navbar_persistent": [],
}
