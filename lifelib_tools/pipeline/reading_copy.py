"""results/NAME.md: a notebook as the book shows it, for reading in a repository's viewer."""

import base64
import html
import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import github, notebooks

_WITHOUT_CODE = {*notebooks.FOLDED, "remove-cell"}
_WITHOUT_OUTPUT = {"hide-cell", "remove-cell", "hide-output", "remove-output"}
# Only the site has the figure to play with, so elsewhere a link that opens it is plain words.
_LINK_TO_FIGURE = re.compile(r"\[([^][]*)\]\((?:\.\./index\.md)?#try-\w+-\w+-\w+\)")


def text(root: Path, name: str) -> str:
    """The reading copy of an executed notebook in `root`, which must also hold its figures."""
    figures = {
        path.read_bytes(): f"../figures/{name}/{path.name}"
        for path in sorted((root / "figures" / name).glob("*.png"))
    }
    parts = [
        "<!-- Written by `lifelib reproduce`. Change the notebook, not this file. -->",
        f"<sub>A copy to read. [The notebook](../notebooks/{name}.ipynb) also holds the code that "
        "checks this page.</sub>",
    ]
    for cell in notebooks.read(root / f"notebooks/{name}.ipynb").cells:
        parts += _cell(cell, figures)
    return "\n\n".join(part.strip("\n") for part in parts if part.strip()) + "\n"


def _cell(cell: Any, figures: dict[bytes, str]) -> Iterator[str]:
    tags = set(cell.metadata.get("tags", []))
    if cell.cell_type == "markdown" and "remove-cell" not in tags:
        yield _markdown(cell.source)
    if cell.cell_type == "code" and not tags & _WITHOUT_CODE:
        yield _fenced(cell.source, "python")
    if cell.cell_type == "code" and not tags & _WITHOUT_OUTPUT:
        yield from (_output(output, figures) for output in cell.outputs)


def _output(output: Any, figures: dict[bytes, str]) -> str:
    """The richest form of an output that GitHub can show."""
    if output.output_type == "stream":
        return _fenced(output.text, "text")
    if output.output_type == "error":  # in a cell tagged `raises-exception`
        return _fenced(f"{output.ename}: {output.evalue}", "text")
    forms = output.data
    if "text/markdown" in forms or "text/latex" in forms:
        return _markdown(forms.get("text/markdown") or forms.get("text/latex", ""))
    if "image/png" in forms:
        path = figures.get(base64.b64decode(forms["image/png"]))
        return _picture(path, output.metadata.get("image/png", {}))
    if "text/html" in forms:
        # GitHub would print a style sheet as text, and read what follows a blank line as Markdown.
        bare = re.sub(r"<(style|script)\b.*?</\1>", "", forms["text/html"], flags=re.DOTALL)
        return "\n".join(line for line in bare.strip().splitlines() if line.strip())
    return _fenced(forms.get("text/plain", ""), "text")


def _markdown(source: str) -> str:
    return github.markdown(_LINK_TO_FIGURE.sub(r"\1", source), _relink)


def _picture(path: str | None, details: dict[str, Any]) -> str:
    alt = html.escape(" ".join(details.get("alt", "").split()))
    if path is None:  # only `paper.figure` saves a picture in figures/
        return f"<p><em>The notebook has a picture here. {alt}</em></p>"
    width = f' width="{details["width"]}"' if "width" in details else ""
    return f'<img src="{html.escape(path)}" alt="{alt}"{width}>'


def _fenced(code: str, language: str) -> str:
    fence = "```"
    while fence in code:
        fence += "`"
    return f"{fence}{language}\n{code.rstrip()}\n{fence}" if code.strip() else ""


def _relink(target: str) -> str:
    """A link that was written in notebooks/, as it must be written in results/."""
    if target.startswith(("#", "/")) or ":" in target:
        return target
    path, hash_sign, anchor = target.partition("#")
    path = posixpath.normpath(f"notebooks/{path}")
    if notebook := re.fullmatch(r"notebooks/([^/]+)\.ipynb", path):
        path = f"results/{notebook[1]}.md"
    path = path.removeprefix("results/") if path.startswith("results/") else f"../{path}"
    return path + hash_sign + slug(anchor)


def slug(anchor: str) -> str:
    """Jupyter keeps a heading's capitals and question mark in its anchor, and others do not."""
    return anchor.lower().replace("?", "")
