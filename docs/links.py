"""A Sphinx extension that makes each reference to an equation a link, and refuses a dead link.

A claim's anchor is raw HTML in a cell's output, which MyST cannot see. So conf.py tells MyST to
pass any anchor, and we check them all in the finished pages.
"""

import posixpath
import re
from collections import Counter
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup
from docutils import nodes
from layout import ERRATA
from sphinx import addnodes
from sphinx.util import logging

# Such as (2.7) or (8″). One that clings to a word, as in Poisson(3), is no reference.
REFERENCE = re.compile(r"((?<!\w)\(\w[\w.]*[′″‴]?\))")
SPELLING = str.maketrans({".": "-", "′": "p", "″": "pp", "‴": "ppp"})
NOT_PROSE = "a, code, pre, script, style, summary, .math, .number, .output"


def anchor(reference: str) -> str:
    """The id that `lifelib.paper` gives an equation: claim-eq-3-10pp for (3.10″)."""
    return "claim-eq-" + reference.strip("()").translate(SPELLING)


def _note_equations(app: Any, doctree: Any) -> None:
    html = "".join(raw.astext() for raw in doctree.findall(nodes.raw))
    app.env.metadata[app.env.docname]["equations"] = re.findall(r'id="(claim-eq-[^"]+)"', html)


def _replace_reading_copies(app: Any, doctree: Any) -> None:
    """results/NAME.md is a notebook's page as a repository shows it. Here we have the page."""
    for link in doctree.findall(addnodes.pending_xref):
        notebook = re.sub("^results/", "notebooks/", link["reftarget"])
        if notebook in app.env.found_docs:
            link["reftarget"] = notebook


def _link_equations(app: Any, body: Any, part: Any, page: str, paper: str) -> None:
    """In `part` of `page`, link each reference to an equation that `paper` has."""
    equations = app.env.metadata[paper]["equations"]
    address = "" if paper == page else app.builder.get_relative_uri(page, paper)
    for text in part.find_all(string=REFERENCE):
        is_comment = text.PREFIX.startswith("<!")
        if is_comment or text.parent.css.closest(NOT_PROSE):
            continue
        for words in REFERENCE.split(text):
            if REFERENCE.fullmatch(words) and anchor(words) in equations:
                attributes = {"class": "equation-link", "href": f"{address}#{anchor(words)}"}
                link = body.new_tag("a", attrs=attributes)
                link.string = words
                text.insert_before(link)
            else:
                text.insert_before(words)
        text.extract()


def _drop_doubled_links(body: Any) -> None:
    """In the README's "Read it · notebook", both links now lead to the notebook's page."""
    for second in body.select("a[href] + a[href]"):
        between = second.previous_sibling
        if between == " · " and between.previous_sibling["href"] == second["href"]:
            between.extract()
            second.extract()


def _paper_of(section: Any) -> str | None:
    """The notebook that a section of the errata is about: the one that it links to most."""
    targets = Counter(re.findall(r'href="\.\./(notebooks/[^"#]+)\.html#claim-', str(section)))
    return max(targets, key=targets.__getitem__, default=None)


class Site:
    """The anchors and the links of every page, gathered as the pages are written."""

    def __init__(self) -> None:
        self.anchors: dict[str, set[str]] = {}
        self.links: dict[str, set[str]] = {}

    def add(self, app: Any, page: str, template: str, context: Any, doctree: Any) -> None:
        if doctree is None:  # the index and the search page
            return
        body = BeautifulSoup(context["body"], "html.parser")
        if page == ERRATA:
            for heading in body.select("h2"):
                if paper := _paper_of(heading.parent):
                    _link_equations(app, body, heading.parent, page, paper)
        else:
            _link_equations(app, body, body, page, paper=page)
        _drop_doubled_links(body)
        context["body"] = str(body)
        self.anchors[f"{page}.html"] = {str(each["id"]) for each in body.find_all(id=True)}
        self.links[page] = {str(link["href"]) for link in body.find_all("a", href=True)}

    def check(self, app: Any, error: Exception | None) -> None:
        if error:
            return
        for page, links in self.links.items():
            for link in sorted(links):
                if self._is_dead(Path(app.outdir), f"{page}.html", link):
                    logging.getLogger(__name__).warning(f"dead link: {link}", location=page)

    def _is_dead(self, folder: Path, file: str, link: str) -> bool:
        address = urlsplit(link)
        if address.scheme or address.netloc:  # another site
            return False
        if address.path:
            file = posixpath.normpath(posixpath.join(file, "..", unquote(address.path)))
        if address.fragment and file in self.anchors:
            return unquote(address.fragment) not in self.anchors[file]
        return not (folder / file).exists()


def setup(app: Any) -> None:
    site = Site()
    app.connect("doctree-read", _note_equations)
    app.connect("doctree-read", _replace_reading_copies)
    app.connect("html-page-context", site.add, priority=900)  # when the page has all its links
    app.connect("build-finished", site.check, priority=900)
