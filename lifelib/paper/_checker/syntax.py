"""A formula's text as syntax trees. A formula is a Python expression, with ^ for a power."""

import ast
import re
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

from . import advice

MOST_BRACKETS = 20  # one inside another
TOO_LONG = "it is too long or too deeply nested: break it into steps"
_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/"}
    | {"≤": "<=", "≥": ">=", "∞": "oo"}
)


class FormulaError(ValueError):
    """A formula cannot be read. A notebook shows the message alone, with no traceback."""

    def _render_traceback_(self) -> list[str]:
        return [str(self)]


class Chain(NamedTuple):
    """Expressions joined by =, <, <=, > or >=."""

    members: list[ast.expr]
    relations: list[str]


@cache
def parse(text: str) -> list[Chain]:
    """Read chains such as ``a = b = c``, with a semicolon between one and the next."""
    chains = []
    for part in filter(str.strip, _without_remarks(text).translate(_SIGNS).split(";")):
        lines = "\n".join(" ".join(line.split()) for line in part.splitlines() if line.strip())
        try:
            if habit := advice.on_text(lines):
                raise FormulaError(habit)
            pieces = re.split("([<>]=?|=)", lines.replace("\n", " "))
            _check_brackets(lines)
            chains.append(Chain(list(map(_tree, pieces[::2])), pieces[1::2]))
        except FormulaError as error:
            raise FormulaError(f"cannot read the formula: {error}") from None
    return chains


def _without_remarks(text: str) -> str:
    return re.sub("#.*", "", text)


def _check_brackets(text: str) -> None:
    depths = list(accumulate((sign in "([") - (sign in ")]") for sign in text))
    if min(depths) < 0:
        raise FormulaError("a bracket is closed that was never opened")
    if depths[-1]:
        raise FormulaError("a bracket is never closed")
    if max(depths) > MOST_BRACKETS:
        raise FormulaError(f"its brackets are nested more than {MOST_BRACKETS} deep")
    for sign, depth in zip(text, depths, strict=True):
        if depth and sign in "=<>":
            raise FormulaError(
                f"{sign} cannot stand inside brackets: write a probability as a function, such as "
                "P(j), and give arguments without names, as in Sum(P(j), (j, 1, oo))"
            )


def _tree(member: str) -> ast.expr:
    """The syntax tree of one side of an equation."""
    if not member.strip():
        raise FormulaError("each of = < > needs something on both its sides")
    try:
        tree = _Plain().visit(ast.parse(member.strip().replace("^", "**"), mode="eval").body)
    except (SyntaxError, ValueError):
        raise FormulaError(f"a term or a sign is missing or astray in {member.strip()}") from None
    except (RecursionError, MemoryError):
        raise FormulaError(TOO_LONG) from None
    if any(isinstance(node, ast.keyword | ast.Starred) for node in ast.walk(tree)):
        raise FormulaError(f"a * is astray in {member.strip()}")
    if isinstance(tree, ast.Tuple):
        raise FormulaError("a comma is astray: put ; between equations, and write 0.5 for a half")
    return tree


class _Plain(ast.NodeTransformer):
    """Takes out what changes nothing: a plus sign in front, and square brackets as brackets."""

    def visit_UnaryOp(self, node: ast.UnaryOp) -> Any:
        return (
            self.visit(node.operand) if isinstance(node.op, ast.UAdd) else self.generic_visit(node)
        )

    def visit_List(self, node: ast.List) -> Any:
        parts = list(map(self.visit, node.elts))
        return parts[0] if len(parts) == 1 else ast.Tuple(parts, ast.Load())

    def visit_Call(self, node: ast.Call) -> Any:
        has_lists = ast.unparse(node.func) in ("hyper", "meijerg")  # where [a] is a list of one
        return node if has_lists else self.generic_visit(node)


def typed(node: ast.AST) -> str:
    """A syntax tree as it is typed."""
    return ast.unparse(node).replace(" ** ", "^")


def mends(text: str) -> bool:
    """Does a formula have two forms?"""
    return re.search(r"\bmend\b", _without_remarks(text)) is not None
