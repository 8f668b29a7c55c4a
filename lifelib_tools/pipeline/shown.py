"""What an executed notebook shows: its formulas, figures, tables and numbers, each by name."""

import html
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import nbformat

Shown = dict[str, Any]  # a figure is the dict of its parts, and anything else is a list of lines

NUMBER = re.compile(r"(?<![\w.])[-−+]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-−+]?\d+)?%?")
# What is checked in a sentence: displayed and inline TeX, quoted code, and numbers.
FACT = re.compile(rf"\$\$.+?\$\$|\$[^$]+\$|`[^`]+`|{NUMBER.pattern}|∞|\b(?:inf|nan)\b", re.S)


def read(notebook: Path) -> Shown:
    """What an executed .ipynb shows."""
    cells = nbformat.read(notebook, as_version=4).cells
    return named(output for cell in cells for output in cell.get("outputs", []))


def named(outputs: Iterable[Any]) -> Shown:
    """Claims, figures and solutions have names. The rest is named like "table after eq-13"."""
    shown: Shown = {}
    landmark, seen = "the start", Counter[str]()
    for kind, content in map(_item, outputs):
        is_landmark = kind not in ("formula", "table", "text")
        if not (content or is_landmark):
            continue
        name = kind if is_landmark else f"{kind} after {landmark}"
        seen[name] += 1
        if seen[name] > 1 or kind == "solution":
            name += f" #{seen[name]}"
        if content:
            shown[name] = content
        if is_landmark:
            landmark = name
    return shown


def _item(output: Any) -> tuple[str, Any]:
    data, metadata = output.get("data", {}), output.get("metadata", {})
    if "drawn" in (picture := metadata.get("image/png", {})):
        return f"figure {picture['name']}".strip(), {"alt": picture["alt"], **picture["drawn"]}
    if metadata.get("text/markdown", {}).get("restated"):
        return "text", []
    text = data.get("text/markdown") or data.get("text/latex")
    if not text:  # A printed line is quoted as code, so that its words are checked too.
        printed = output["text"] if output.get("name") == "stdout" else data.get("text/plain", "")
        lines = [" ".join(line.replace("`", "'").split()) for line in printed.splitlines()]
        return "text", [f"`{line}`" for line in lines if NUMBER.search(line)]
    lines = list(_lines(text))
    if anchor := re.search('id="claim-(.+?)"', text):
        return anchor[1], lines
    if "<summary>Solution" in text:
        return "solution", lines
    return {"$$": "formula", "| ": "table"}.get(text[:2], "text"), lines


def _lines(markdown: str) -> Iterator[str]:
    """Every row of a table, and every sentence that holds a formula or a number."""
    text = re.sub(r"</?(div|details|summary|span)\b[^>]*>|^>", "", markdown, flags=re.M)
    text = FACT.sub(lambda fact: fact[0].replace("\n", " "), text)
    for spaced in html.unescape(text).splitlines():
        line = " ".join(spaced.split())
        if not line.startswith("|"):
            sentences = re.split(r"(?<=[a-z\d$%][.?!]) (?=[A-Z])", line)
            yield from filter(FACT.search, sentences)
        elif line.strip("|:- "):  # not the rule under the heads
            yield line
