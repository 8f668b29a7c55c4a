"""A Sphinx extension that marks up figures, tables and errata, for the style sheets to lay out."""

import base64
import copy
import hashlib
import json
import re
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from bs4.element import NavigableString

ERRATA = "results/ERRATA"
NO_DESCRIPTION = "A figure drawn by this cell's code."

# `lifelib.paper.panels` makes a figure 640 pixels wide for one column, and 880 for more.
WIDEST_SINGLE_PANEL = 800
# A phone shows about this many characters across a table. Beyond twice as many, its cells wrap
# into slivers; so a table of words with three columns or more is then shown as a card for each row.
PHONE_LINE = 50
WIDE_TABLE_COLUMNS = 5  # from here on, a table is set in smaller type on every screen


def _descriptions(notebook: Path) -> dict[str, str]:
    """The alt texts, which myst-nb drops, under its names for the pictures: their hashes."""
    descriptions = {}
    for cell in json.loads(notebook.read_text(encoding="utf-8"))["cells"]:
        for output in cell.get("outputs", []):
            alt = output.get("metadata", {}).get("image/png", {}).get("alt")
            if alt:
                png = base64.b64decode("".join(output["data"]["image/png"]))
                descriptions[hashlib.sha256(png).hexdigest()] = alt
    return descriptions


def _set_figures(body: Any, descriptions: dict[str, str]) -> None:
    """Put each picture that a cell drew in one <figure> with its caption."""
    for image in body.select(".cell_output > img, .cell_output > .image-reference > img"):
        if image.parent.name == "a":  # Sphinx links a scaled picture to its file
            image.parent.unwrap()
        image["alt"] = descriptions.get(Path(image["src"]).stem, NO_DESCRIPTION)
        following = image.find_next_sibling()
        figure = image.wrap(body.new_tag("figure"))
        width = re.search(r"\d+", image.get("width") or image.get("style", ""))
        if width and int(width[0]) > WIDEST_SINGLE_PANEL:
            image.wrap(body.new_tag("div", attrs={"class": "panels"}))
        if following and following.name == "p" and _starts_with(following, "em"):
            following.name = "figcaption"
            figure.append(following)


def _starts_with(element: Any, name: str) -> bool:
    return bool(element.contents) and element.contents[0].name == name


def _set_table(body: Any, table: Any) -> None:
    for text in table.find_all(string=re.compile(" ± ")):
        text.replace_with(text.replace(" ± ", "\N{NO-BREAK SPACE}±\N{NO-BREAK SPACE}"))
    for text in [text for code in table.select("code") for text in code.strings]:
        outer, *inner = re.split(r"(?<=\()(?=[A-Z])", text)  # Minimum( may end a line
        for call in reversed(inner):
            text.insert_after(body.new_tag("wbr"), call)
        text.replace_with(outer)

    heads = table.select("thead th")
    rows = [row.select("td") for row in table.select("tbody tr")]
    if len(heads) >= WIDE_TABLE_COLUMNS:
        table["class"].append("wide")
    longest_row = max((sum(map(_letters, row)) for row in rows), default=0)
    if len(heads) >= 3 and longest_row > 2 * PHONE_LINE:
        table["class"].append("cards")
        for row in rows:
            for head, cell in zip(heads[1:], row[1:], strict=False):
                label = body.new_tag("span", attrs={"class": "column-name"})
                label.extend([copy.copy(part) for part in (head.p or head).contents])
                cell.insert(0, label)


def _letters(cell: Any) -> int:
    """The length of a cell's words. Numbers and formulas do not count: they belong in columns."""
    words = [text for text in cell.strings if not text.find_parent(class_="math")]
    return len(re.sub(r"[\d.,±]", "", "".join(words)))


def _hold_punctuation(body: Any) -> None:
    """A browser would break the line between a formula and the comma that follows it."""
    for formula in body.select("span.math"):
        text = formula.next_sibling
        if isinstance(text, NavigableString) and text.startswith(tuple(",.;:?)")):
            unbroken = formula.wrap(body.new_tag("span", attrs={"class": "unbroken"}))
            unbroken.append(str(text)[0])
            text.replace_with(str(text)[1:])


def _set_errata(body: Any) -> None:
    # A fault's anchor is written before its heading, and so would end the section above.
    for anchor in body.select("section > div[id]:empty:last-child"):
        if heading := anchor.find_next("h4"):
            heading.insert(0, anchor)
            anchor.name = "span"
    # "See it in context." is of no use in a PDF that lacks the context, so print.css may hide it.
    for link in body.select("p > a.reference:last-child"):
        if link.text.startswith("See ") and link.next_sibling == ".":
            full_stop = link.next_sibling
            link.wrap(body.new_tag("span", attrs={"class": "pointer"})).append(full_stop)


def _lay_out(app: Any, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    if doctree is None:  # the index and the search page
        return
    body = BeautifulSoup(context["body"], "html.parser")
    source = Path(app.env.doc2path(page))
    if source.suffix == ".ipynb":
        _set_figures(body, _descriptions(source))
    for table in body.select("table.table"):
        _set_table(body, table)
    _hold_punctuation(body)
    for summary in body.select("summary"):
        del summary["aria-label"]  # myst-nb's own, which differs from the words that are seen
    if page == ERRATA:
        _set_errata(body)
    context["body"] = str(body)


def setup(app: Any) -> None:
    app.connect("html-page-context", _lay_out)
