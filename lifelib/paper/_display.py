"""Prose, tables, equations and pictures as a notebook's reader sees them."""

import io
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure

DOTS = 100  # to the inch, as shown; a picture holds twice as many, for a dense screen


def say(text: str) -> None:
    """Show a paragraph of Markdown, usually one that quotes a number from this run."""
    display(Markdown(text))


def plain(text: object) -> str:
    """Escape text from outside, so that Markdown, HTML and TeX all leave it as it is.

    Examples
    --------
    >>> plain("*a* <b>")
    '&#42;a&#42; &#60;b&#62;'
    """
    # An element of its own keeps MathJax from pairing one dollar or backslash with another.
    return re.sub(
        r"[^\w .,-]|_",
        lambda c: f"<span>&#{ord(c[0])};</span>" if c[0] in "$\\" else f"&#{ord(c[0])};",
        " ".join(str(text).split()),
    )


def table(rows: Iterable[Mapping[str, Any]]) -> None:
    """Show rows that share their keys as a table. Floats get five significant digits."""
    say(tabulated(rows))


def tabulated(rows: Iterable[Mapping[str, Any]]) -> str:
    rows = list(rows)

    def cell(value: Any) -> str:
        if isinstance(value, int | np.integer):
            return f"{value:,}"
        return f"{value:.5g}" if isinstance(value, float) else str(value).replace("|", r"\|")

    lines = [rows[0].keys(), [":--"] * len(rows[0]), *(row.values() for row in rows)]
    return "\n".join(f"| {' | '.join(map(cell, line))} |" for line in lines)


def folded(title: str, *paragraphs: str) -> str:
    """Markdown that opens on a click in any viewer, with no script or style."""
    return "\n\n".join([f"<details><summary>{title}</summary>", *paragraphs, "</details>"])


def solution(*paragraphs: str) -> None:
    """Show the solution of an exercise, folded."""
    say(folded("Solution", *paragraphs))


def panels(
    columns: int = 1, rows: int = 1, xlabel: str | None = None, height: float = 3.0, **options: Any
) -> tuple[Figure, Any]:
    """Start a figure in the project's style. Other options go to ``plt.subplots``."""
    plt.style.use(["default", Path(__file__).with_name("style.mplstyle")])
    size = (6.4 if columns == 1 else 8.8, 0.4 + height * rows)
    figure, axes = plt.subplots(rows, columns, figsize=size, **options)
    for ax in figure.axes:
        ax.set_xlabel(xlabel or "time $x$")
    return figure, axes


def picture(figure: Figure, alt: str, caption: str | None = None) -> bytes:
    """Show a figure with its alt text and caption, close it, and return it as a PNG."""
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=2 * DOTS, metadata={"Software": None})
    plt.close(figure)
    width = round(DOTS * figure.get_figwidth())
    # The alt text goes in the metadata, since Colab's IPython 7 has no argument for it.
    display(Image(png.getvalue(), width=width, metadata={"alt": alt}))
    if caption:
        say(f"*{caption}*")
    return png.getvalue()
