"""Prose, tables, equations and pictures as a notebook's reader sees them."""

import io
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from IPython.display import Image, Markdown, display
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ._drawn import drawn

DOTS_PER_INCH = 100  # as shown; a picture holds twice as many, for a dense screen
ONE_PANEL, SEVERAL_PANELS = 6.4, 8.8  # a figure's width in inches; the second fills the book's page
LABEL_HEIGHT = 0.4  # inches under the last row of panels


def say(text: str) -> None:
    """Show a paragraph of Markdown, usually one that quotes a number from this run."""
    display(Markdown(text))


def restate(text: str) -> None:
    """As `say`, for text that only repeats what is checked elsewhere, such as a scorecard."""
    display(Markdown(text, metadata={"restated": True}))


def plain(text: object) -> str:
    """Escape text from outside, so that Markdown, HTML and TeX all leave it as it is.

    Examples
    --------
    >>> plain("*a* <b>")
    '&#42;a&#42; &#60;b&#62;'
    """

    def escaped(found: re.Match[str]) -> str:
        entity = f"&#{ord(found[0])};"
        # An element of its own keeps MathJax from pairing one dollar or backslash with another.
        return f"<span>{entity}</span>" if found[0] in "$\\" else entity

    one_line = " ".join(str(text).split())
    return re.sub(r"[^\w .,-]|_", escaped, one_line)


def table(rows: Iterable[Mapping[str, Any]]) -> None:
    """Show rows that share their keys as a table. Floats get five significant digits."""
    say(tabulated(rows))


def tabulated(rows: Iterable[Mapping[str, Any]]) -> str:
    """The Markdown of a table."""
    rows = list(rows)

    def cell(value: Any) -> str:
        if isinstance(value, int | np.integer):
            return f"{value:,}"
        return f"{value:.5g}" if isinstance(value, float) else str(value).replace("|", r"\|")

    heads = list(rows[0])
    aligned_left = [":--" for _ in heads]
    lines = [heads, aligned_left, *(row.values() for row in rows)]
    return "\n".join(f"| {' | '.join(map(cell, line))} |" for line in lines)


def folded(title: str, *paragraphs: str, style: str = "") -> str:
    """Markdown that opens on a click in any viewer. `style` is a class for the book's layout."""
    opening = f'<details class="{style}">' if style else "<details>"
    return "\n\n".join([f"{opening}<summary>{title}</summary>", *paragraphs, "</details>"])


def solution(*paragraphs: str) -> None:
    """Show the solution of an exercise, folded."""
    say(folded("Solution", *paragraphs))


def panels(
    columns: int = 1, rows: int = 1, xlabel: str | None = None, height: float = 3.0, **options: Any
) -> tuple[Figure, Any]:
    """Start a figure in the project's style. Other options go to ``plt.subplots``."""
    plt.style.use(["default", Path(__file__).with_name("style.mplstyle")])
    size = (ONE_PANEL if columns == 1 else SEVERAL_PANELS, LABEL_HEIGHT + height * rows)
    figure, axes = plt.subplots(rows, columns, figsize=size, **options)
    for ax in figure.axes:
        ax.set_xlabel(xlabel or "time $x$")
    return figure, axes


def picture(figure: Figure, alt: str, caption: str | None = None, *, name: str = "") -> bytes:
    """Show a figure with its alt text and caption, close it, and return it as a PNG.

    If ``lifelib reproduce`` finds that the figure has changed, it calls it by its `name`.
    """
    png = io.BytesIO()
    figure.set_dpi(2 * DOTS_PER_INCH)
    FigureCanvasAgg(figure).print_png(png, metadata={"Software": None})  # savefig would draw twice
    # The alt text goes in the metadata, since Colab's IPython 7 has no argument for it.
    metadata: dict[str, Any] = {"alt": alt}
    if os.environ.get("LIFELIB_OUT"):  # the run will be checked
        metadata |= {"name": name, "drawn": {"caption": caption or "", **drawn(figure)}}
    plt.close(figure)
    width = round(DOTS_PER_INCH * figure.get_figwidth())
    display(Image(png.getvalue(), width=width, metadata=metadata))
    if caption:
        restate(_in_italics(caption))
    return png.getvalue()


def _in_italics(text: str) -> str:
    """The words alone, since GitHub shows a formula in italics as raw TeX."""
    words, formulas = re.subn(r"(?<!\\)\$.+?\$", r"</em>\g<0><em>", text, flags=re.DOTALL)
    return f"<em>{words}</em>" if formulas else f"*{text}*"
