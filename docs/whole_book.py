"""A Sphinx extension that sets the whole book on one page, from which `make pdf` prints it.

It also copies the typeface that every page has on paper.
"""

import copy
import json
import posixpath
import shutil
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

import matplotlib
from bs4 import BeautifulSoup

import lifelib
from lifelib_tools.pipeline.printing import WHOLE_BOOK

PARTS = ("The book", "Appendices")  # the captions of those tables of contents in index.md
SUBTITLE = "Four papers on compound lifetime distributions"
TITLE_PAGE = """
<div class="title-page">
  <p class="book-title">{config.project}</p>
  <p class="question">How long does a system last when its number of components is random?</p>
  <p>{subtitle},<br>reproduced, tested and corrected</p>
  <p class="imprint">Version {version}. © {config.copyright}.<br>
  The notebooks, the library and its manual come with the book’s source.</p>
</div>
"""


def chapters(app: Any) -> list[str]:
    """The pages that make up the whole book, in order."""
    tables = app.env.tocs[app.config.root_doc].findall(lambda node: node.tagname == "toctree")
    return [page for table in tables if table["caption"] in PARTS for page in table["includefiles"]]


def _id(page: str, anchor: str = "") -> str:
    """Several chapters have an equation (1), so here each id ends with its chapter's name."""
    return f"{anchor}--{posixpath.basename(page)}"


def _chapter(page: str, html: str, pages: list[str]) -> Any:
    """A page's body, with its ids, links and pictures as the single page needs them."""
    chapter: Any = BeautifulSoup(f'<div class="chapter">{html}</div>', "html.parser").div
    for element in chapter.select(".screen-only, .headerlink, details.hide"):
        element.extract()
    for element in chapter.select("[id]"):
        element["id"] = _id(page, element["id"])
    for picture in chapter.select("img"):
        picture["src"] = urljoin(f"{page}.html", picture["src"])
    for link in chapter.select("a[href]"):
        link["href"] = urljoin(f"{page}.html", link["href"])
        target, _, anchor = link["href"].partition(".html")
        if target in pages:
            link["href"] = "#" + _id(target, anchor.removeprefix("#"))
    chapter["id"] = _id(page)
    return chapter


def _contents(chapter: Any) -> str:
    """A chapter's lines in the contents. lifelib_tools.pipeline.printing fills in the pages."""
    lines = []
    for heading in chapter.select("h1, h2"):
        words = copy.copy(heading)
        for link in words.select("a"):
            link.unwrap()
        target = heading.parent["id"]
        lines.append(
            f'<a class="to-{heading.name}" href="#{target}"><span>{words.decode_contents()}</span>'
            f'<span data-page-of="{target}"></span></a>'
        )
    return f"<div>{''.join(lines)}</div>"


def _running_title(chapter: Any) -> str:
    """A style that puts the chapter's title at the foot of its pages."""
    name = f"chapter{chapter['id']}"
    title = json.dumps(escape(chapter.h1.text, quote=False), ensure_ascii=False)
    return (
        f'<style>[id="{chapter["id"]}"] {{ page: {name} }} '
        f"@page {name} {{ @bottom-left {{ content: {title} }} }}</style>"
    )


def _copy_typeface(app: Any) -> None:
    """STIX, a typeface for mathematical books, comes with Matplotlib."""
    folder = Path(app.outdir, "_static/fonts")
    folder.mkdir(parents=True, exist_ok=True)
    fonts = Path(matplotlib.get_data_path(), "fonts/ttf")
    for path in [*fonts.glob("STIXGeneral*.ttf"), fonts / "LICENSE_STIX"]:
        shutil.copyfile(path, folder / path.name)


def setup(app: Any) -> None:
    bodies: dict[str, str] = {}

    def keep(app: Any, page: str, template: str, context: Any, doctree: Any) -> None:
        bodies[page] = context.get("body", "")

    def write(app: Any) -> Iterator[tuple[str, dict[str, Any], str]]:
        pages = chapters(app)
        parts = [_chapter(page, bodies[page], pages) for page in pages]
        body = [
            TITLE_PAGE.format(config=app.config, subtitle=SUBTITLE, version=lifelib.__version__),
            '<div class="book-contents"><h1>Contents</h1><div class="columns">',
            *map(_contents, parts),
            "</div></div>",
            *map(_running_title, parts),
            *map(str, parts),
        ]
        context = {"title": SUBTITLE, "body": "\n".join(body), "has_maths_elements": True}
        yield WHOLE_BOOK, context, "page.html"

    app.connect("builder-inited", _copy_typeface)
    app.connect("html-page-context", keep, priority=950)  # when a page has its last changes
    app.connect("html-collect-pages", write)
