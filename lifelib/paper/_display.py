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
    rows = list(rows)

    def cell(value: Any) -> str:
        if isinstance(value, int | np.integer):
            return f"{value:,}"
        return f"{value:.5g}" if isinstance(value, float) else str(value).replace("|", r"\|")

    lines = [rows[0].keys(), [":--"] * len(rows[0]), *(row.values() for row in rows)]
    say("\n".join(f"| {' | '.join(map(cell, line))} |" for line in lines))


def panels(
    columns: int = 1, rows: int = 1, xlabel: str | None = None, **options: Any
) -> tuple[Figure, Any]:
    """Start a figure in the project's style. Other options go to ``plt.subplots``."""
    plt.style.use(["default", Path(__file__).with_name("style.mplstyle")])
    size = (6.4 if columns == 1 else 8.8, 0.4 + 3.0 * rows)
    figure, axes = plt.subplots(rows, columns, figsize=size, **options)
    for ax in figure.axes:
        ax.set_xlabel(xlabel or "time $x$")
    return figure, axes


def picture(figure: Figure, alt: str) -> bytes:
    """Show a figure with its alt text, close it, and return it as a PNG."""
    png = io.BytesIO()
    figure.savefig(png, format="png", metadata={"Software": None})
    plt.close(figure)
    display(Image(png.getvalue(), alt=alt))
    return png.getvalue()
