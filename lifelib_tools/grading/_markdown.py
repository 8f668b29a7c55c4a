"""A student's Markdown and formulas as HTML. Their own HTML, links and images stay text."""

import re
from html import escape, unescape
from typing import Any
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

# The converter passes \href, \style and text through as they are, so only these are kept.
TAGS = (
    "math|m(row|i|n|o|text|space|style|frac|sqrt|root|sub|sup|subsup|under|over|underover"
    "|table|tr|td|padded|enclose)"
)
ATTRIBUTES = (
    "display(style)?|mathvariant|stretchy|fence|form|accent(under)?|linethickness|columnalign"
    "|movablelimits|[lr]space|width"
)


def _mathml(element: Element) -> str:
    tag = element.tag if re.fullmatch(TAGS, element.tag) else "mrow"
    attributes = "".join(
        f' {name}="{escape(value)}"'
        for name, value in element.attrib.items()
        if re.fullmatch(ATTRIBUTES, name) and re.fullmatch(r"[a-z -]+|[0-2](\.\d+)?[a-z]*", value)
    )
    children = [_mathml(child) for child in element]
    text = unescape(element.text or "")
    if tag == "mi" and not re.fullmatch(r"\w", text):  # log is upright, and x is in italics
        attributes += " class=upright"
    if tag == "mover" and unescape(element[-1].text or "") == "―":  # many fonts cannot stretch it
        return f"<mrow class=overlined>{children[0]}</mrow>"
    if tag == "msup" and unescape(element[-1].text or "") in ("′", "″"):  # it is raised already
        tag = "mrow"
    if tag == "msqrt":
        return _root("".join(children))
    if tag == "mroot":
        radicand, index = children
        return _root(radicand, f"<msup class=index><mspace></mspace>{index}</msup>")
    return f"<{tag}{attributes}>{escape(text)}{''.join(children)}</{tag}>"


def _root(radicand: str, index: str = "") -> str:
    """Without a mathematics font, Chromium can lose the sign of MathML's own roots. This sign is
    an ordinary character, and its bar is a border."""
    sign = '<mo lspace="0" rspace="0" stretchy="true">√</mo>'
    return f"<mrow class=root>{index}{sign}<mrow class=overlined>{radicand}</mrow></mrow>"


def _formula(latex: str, block: bool) -> str:
    """Shown as typed if a part would be lost: what follows a bare %, or a stroke through a sign."""
    balanced = latex.count("{") - latex.count("\\{") == latex.count("}") - latex.count("\\}")
    if balanced and not re.search(r"\\(def|(re)?new[a-z]+|not|[bx]?cancel)\b|(?<!\\)%", latex):
        try:
            lined = re.sub(r"\{(aligned|eqnarray\*?)\}", "{align*}", latex)
            lined = re.sub(r"\\(begin|end)\{equation\*?\}", "", lined)
            return _mathml(convert_to_element(lined, display="block" if block else "inline"))
        except Exception:  # the converter has a dozen errors, with no common base
            pass
    return f"<code>{escape(latex)}</code>"


def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    parser.disable(["link", "image", "autolink", "reference"])
    parser.use(dollarmath_plugin, allow_labels=False, allow_digits=False, double_inline=True)
    parser.use(amsmath_plugin)

    def formula(_: Any, tokens: Any, at: int, *__: Any) -> str:
        return _formula(tokens[at].content, tokens[at].type != "math_inline")

    for name in ("math_inline", "math_inline_double", "math_block", "amsmath"):
        parser.add_render_rule(name, formula)
    return parser


_PARSER = _parser()


def render(text: str) -> str:
    if "`" not in text:  # LaTeX's other brackets, whose backslashes Markdown would swallow
        text = re.sub(r"(?s)(?<!\\)\\{1,2}\((.+?)\\{1,2}\)", r"$\1$", text)
        text = re.sub(r"(?s)(?<!\\)\\\[(.+?)\\\]", r"$$\1$$", text)
    return _PARSER.render(text)
