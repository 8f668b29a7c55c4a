"""A Sphinx extension that lets a displayed equation run over several lines on a narrow page.

MathJax never breaks a line. So we cut each formula where a line may break, and typeset the pieces
and the number apart. static/book.css then lays them out like words.
"""

import re
from typing import Any

from docutils import nodes

# Lengths of one side of an equation, in characters of TeX, judged from the papers on a phone.
SHORT_TERM = 10  # as in "= 1 − …", where a line that ended with the 1 would mislead
LONG_SIDE = 110  # a shorter one fits, and stays whole
VERY_LONG_SIDE = 260  # a longer one is too wide for a desktop, and is cut between factors too

# Where to cut, as regular expressions: between formulas, between sides, and within a long side.
FORMULA = r"\\qquad\b"
SIDE = r" = "
TERM = r" [+-] | \\cdot | \\times "
BRACKETED_FACTOR = r"\\,(?=\\left\[|\\left\\\{)"

OPENING = r"\\left\b|\\begin\b|[{(\[]"
CLOSING = r"\\right\b|\\end\b|[})\]]"
BRACKET = re.compile(r"\\left(?P<opening>[(\[]|\\\{)(?P<inside>.*)\\right(?P<closing>[)\]]|\\\})")
ALIGNED = re.compile(r"\\begin\{aligned\}(.*)\\end\{aligned\}", re.DOTALL)
TAGGED = re.compile(r"(?P<tex>.*)\\tag(?P<star>\*?)\{(?P<tag>[^{}]*)\}", re.DOTALL)
NUMBER_AND_MARK = re.compile(r"(?P<number>.*?) ?(?P<corrected>corrected)? ?(?P<mark>[✓✗◇?]?)")
MARK_STYLES = {"✓": "passes", "◇": "passes", "✗": "fails", "?": "undecided"}


def cut(tex: str, before: str) -> list[str]:
    """Cut before each match of `before` that no bracket or environment encloses."""
    tokens = rf"(?P<cut>{before})|(?P<opening>{OPENING})|(?P<closing>{CLOSING})|\\."
    depth, starts = 0, [0]
    for token in re.finditer(tokens, tex):
        if token["opening"]:
            depth += 1
        elif token["closing"]:
            depth -= 1
        elif token["cut"] is not None and depth == 0:
            starts.append(token.start())
    if depth != 0:  # as in \left\{ ... \right), where our count is no guide
        return [tex]
    return [tex[start:end] for start, end in zip(starts, [*starts[1:], len(tex)], strict=True)]


def _box(style: str, *children: nodes.Node) -> nodes.container:
    return nodes.container("", *children, classes=[style])


def _math(tex: str) -> nodes.math:
    """The empty group makes TeX space a leading =, + or − as it would within a formula."""
    spacer = "{}" if re.match(f"{SIDE}|{TERM}", tex) else ""
    return nodes.math(text=rf"\displaystyle {spacer}{tex} ")


def _term(tex: str) -> nodes.Element:
    """One piece; or several, if a long term ends with a bracket round three terms or more."""
    *before, last = cut(tex, r"(?=\\left\b)")
    bracket = BRACKET.fullmatch(last)
    inside = cut(bracket["inside"], TERM) if bracket else []
    if not bracket or len(tex) <= LONG_SIDE or len(inside) < 3:
        return _math(tex)
    # \left and \right must share a piece, so these brackets take a fixed size.
    inside[0] = "".join(before) + r"\biggl" + bracket["opening"] + inside[0]
    inside[-1] += r"\biggr" + bracket["closing"]
    return _box("side", *map(_math, inside))


def _pieces(side: str) -> list[nodes.Element]:
    if len(side) <= LONG_SIDE:
        return [_math(side)]
    if len(side) > VERY_LONG_SIDE:  # a product that runs on to the next line needs its sign
        factors = [factor.removeprefix(r"\,") for factor in cut(side, BRACKETED_FACTOR)]
        side = r" \times ".join(factors)
    terms = cut(side, TERM)
    if len(terms[0]) <= SHORT_TERM:
        terms[:2] = ["".join(terms[:2])]
    return [_term(term) for term in terms]


def _chain(tex: str) -> nodes.container:
    """a = b = c. A line breaks before a later = by choice, and a is not left alone on its line."""
    sides = [_pieces(side) for side in cut(tex, SIDE)]
    opening = [piece for side in sides[:2] for piece in side]
    return _box("chain", _box("side", *opening), *(_box("side", *side) for side in sides[2:]))


def _derivation(tex: str) -> nodes.container | None:
    r"""An aligned a &= b \\ &= c, as a beside a column of steps. None for anything else."""
    aligned = ALIGNED.fullmatch(tex)
    if not aligned:
        return None
    rows = [cut(row.removeprefix(r"\\"), "&") for row in cut(aligned[1], r"\\\\")]
    if any(len(row) != 2 for row in rows) or any(left.strip() for left, _ in rows[1:]):
        return None
    steps = [_box("side", *_pieces(" " + right.removeprefix("&").strip())) for _, right in rows]
    subject, _ = rows[0]
    return _box("derivation", *_pieces(subject), _box("steps", *steps))


def _number(tag: str) -> nodes.inline:
    parts = NUMBER_AND_MARK.fullmatch(tag)
    assert parts  # every part is optional
    number = nodes.inline("", f"{parts['number']} ", classes=["number"])
    if parts["corrected"]:
        number += nodes.inline(text="corrected ", classes=["corrected"])
    if parts["mark"]:
        number += nodes.inline(text=parts["mark"], classes=[MARK_STYLES[parts["mark"]]])
    return number


def _let_equations_wrap(app: Any, doctree: Any) -> None:
    for block in list(doctree.findall(nodes.math_block)):
        tex = block.astext().strip()
        tagged = TAGGED.fullmatch(tex)
        if tagged:
            tex = tagged["tex"]
        if block.get("number") or len(cut(tex, r"\\\\|&|\n\n")) > 1:
            continue  # Sphinx numbers or aligns this one itself
        formulas = [part.removeprefix(r"\qquad").strip() for part in cut(tex, FORMULA)]
        boxes = [_derivation(formula) or _chain(formula) for formula in formulas]
        equation = _box("equation", _box("formulas", *boxes))
        if tagged:
            equation += _number(tagged["tag"] if tagged["star"] else f"({tagged['tag']})")
        block.replace_self(equation)


def setup(app: Any) -> None:
    app.connect("doctree-read", _let_equations_wrap)
