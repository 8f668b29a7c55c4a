"""A Sphinx extension that sets the notebooks' figures, equations and anchors for the book."""

import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes

_TOKENS = re.compile(r"\\left\b|\\right\b|\\begin\b|\\end\b|\\qquad\b|\\.|[{}()\[\]]| = ")
_OPEN, _CLOSE = (r"\left", r"\begin", *"{(["), (r"\right", r"\end", *"})]")


def _link_errata(app: Any, name: str, source: list[str]) -> None:
    """A claim's anchor is raw HTML in a cell's output, which MyST's links cannot see."""
    if name == "results/ERRATA":
        link = r"\[`([^`]+)`\]\((\S+)\.ipynb(#[\w-]+)\)"
        source[0] = re.sub(link, r'<a href="\2.html\3">`\1`</a>', source[0])


def _describe_figures(app: Any, doctree: Any) -> None:
    """myst-nb drops the alt text of a notebook's pictures. Put it back, and mark the wide ones."""
    source = Path(doctree["source"])
    if source.suffix == ".ipynb":
        cells = json.loads(source.read_text(encoding="utf-8"))["cells"]
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        pictures = [out["metadata"]["image/png"] for out in outputs if "image/png" in out["data"]]
        for node, picture in zip(list(doctree.findall(nodes.image)), pictures, strict=True):
            node["alt"] = picture.get("alt", "")
            node["classes"].append("no-scaled-link")
            if picture.get("width", 0) > 800:
                node.replace_self(nodes.container("", node.deepcopy(), classes=["panels"]))


def _split(tex: str, at: str) -> list[str]:
    """Cut before each token `at` that no bracket or environment encloses."""
    depth, cuts = 0, [0]
    for token in _TOKENS.finditer(tex):
        depth += (token[0] in _OPEN) - (token[0] in _CLOSE)
        cuts += [token.start()] * (depth == 0 and token[0] == at)
    return [tex[start:end] for start, end in zip(cuts, [*cuts[1:], len(tex)], strict=True)]


def _let_equations_wrap(app: Any, doctree: Any) -> None:
    """MathJax never breaks a line. So typeset each side of each formula, and its number, apart."""
    for block in list(doctree.findall(nodes.math_block)):
        tex, _, tag = block.astext().strip().partition(r"\tag*{")
        formulas = nodes.container("", classes=["formulas"])
        for formula in _split(tex, r"\qquad"):
            first, *rest = _split(formula.removeprefix(r"\qquad"), " = ")
            sides = [first, *("{}" + side for side in rest)]
            formulas += nodes.container(
                "", *(nodes.math(text=rf"\displaystyle {s}") for s in sides)
            )
        row = nodes.container("", formulas, classes=["equation"])
        if tag:
            number, _, mark = tag.removesuffix("}").rpartition(" ")
            number, mark = (number, mark) if mark in "✓✗◇" else (f"{number} {mark}", "")
            sign = nodes.inline(text=mark, classes=["fails" if mark == "✗" else "passes"])
            row += nodes.inline("", f"{number} ", sign, classes=["number"])
        block.replace_self(row)


def setup(app: Any) -> None:
    app.connect("doctree-read", _describe_figures)
    app.connect("doctree-read", _let_equations_wrap)
    app.connect("source-read", _link_errata)
