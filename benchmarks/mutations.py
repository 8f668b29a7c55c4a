"""The small errors that could be made in a notebook's code. They are found from the code alone,
with no knowledge of what the checks hold."""

import ast
import copy
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes

Change = tuple[ast.expr, str]  # a place in the code, and the code that is put there

FLIPS: dict[type, Any] = {ast.Add: ast.Sub, ast.Sub: ast.Add}
FLIPS |= {ast.Lt: ast.Gt, ast.Gt: ast.Lt, ast.LtE: ast.GtE, ast.GtE: ast.LtE}
CONFUSED = {"pdf": "cdf", "cdf": "sf", "sf": "cdf", "hazard": "pdf", "pmf": "cdf", "isf": "ppf"}
CONFUSED |= {"mean": "var", "var": "std", "median": "mean", "min": "max", "max": "min"}
CONFUSED |= {"printed": "corrected", "corrected": "printed", "loglog": "plot", "semilogy": "plot"}
CONFUSED |= {"Minimum": "Maximum", "Maximum": "Minimum"}
# A change to one of these arguments alters a figure's looks, and makes nothing in it untrue.
LOOKS = re.compile(
    "alpha|bbox_to_anchor|color.*|columnspacing|fill.*|font.*|[hv]a|handle.*|hatch|height|line.*"
    "|loc|lw|marker.*|ms|nbins|ncols|pad|rotation|s|textcoords|width_ratios|xytext|zorder"
)
CHECKS = {"claim", "equation", "derive", "derivation", "holds", "close", "together", "say"}


@dataclass(frozen=True)
class Mutant:
    """One error, in one top-level statement of one cell."""

    kind: str
    cell: int
    statement: ast.stmt
    site: ast.expr
    new: str

    def __str__(self) -> str:
        return f"code cell {self.cell + 1}: {ast.unparse(self.site)[:70]} → {self.new[:70]}"

    def applied(self, source: str) -> str:
        """The cell's source with the error in it. Its other statements keep their layout."""
        lines = source.splitlines()
        decorators = getattr(self.statement, "decorator_list", [])
        first = min(node.lineno for node in [self.statement, *decorators])
        changed = _replaced(self.statement, self.site, self.new)
        return "\n".join([*lines[: first - 1], changed, *lines[self.statement.end_lineno :], ""])


def mutants_of(cells: list[Any]) -> Iterator[Mutant]:
    """Every error of every kind in a notebook's code cells."""
    trees = [ast.parse(cell.source) for cell in cells]
    drawing = _callers(trees, _AXES_METHODS | {"panels", "figure", "picture"})
    tabling = _callers(trees, {"table"})
    labels = _labels(trees)
    parameters = [
        tree
        for cell, tree in zip(cells, trees, strict=True)
        if "parameters" in cell.metadata.get("tags", [])
    ]
    for number, (cell, tree) in enumerate(zip(cells, trees, strict=True)):
        for statement in tree.body:
            is_open = not cell.metadata.get("tags")
            for kind, (site, new) in _in_the_mathematics(statement, is_open):
                yield Mutant(kind, number, statement, site, new)
        confused = CONFUSED | _neighbours([*parameters, tree])
        for kind, calls in {"figure": drawing, "table": tabling}.items():
            for statement in _leading_to(calls, tree):
                for node in _shown_nodes(statement):
                    for site, new in _in_what_is_shown(node, confused, labels):
                        yield Mutant(kind, number, statement, site, new)


# Formulas, algorithms, the papers' numbers, and the TeX of names


def _in_the_mathematics(statement: ast.stmt, is_open: bool) -> Iterator[tuple[str, Change]]:
    if is_open and isinstance(statement, ast.FunctionDef):
        changes = (change for node in ast.walk(statement) for change in _arithmetic(node))
        yield from (("algorithm", change) for change in changes)
    for node in ast.walk(statement):
        match node:
            case ast.Call(ast.Attribute(_, "equation"), [_, _, ast.Constant(str()) as text]) | (
                ast.Call(ast.Attribute(_, "derive" | "derivation"), [ast.Constant(str()) as text])
            ):
                yield from (("formula", (text, repr(new))) for new in _formulas(str(text.value)))
            case ast.Assign([ast.Name(name)], table) if name.lower().startswith("table_"):
                rows = table.values if isinstance(table, ast.Dict) else [table]
                entries = [e for row in rows for e in ast.walk(row) if isinstance(e, ast.Constant)]
                for entry in entries:
                    yield from (
                        ("printed entry", (entry, repr(new))) for new in _entries(entry.value)
                    )
            case ast.keyword("tex", templates) | ast.Assign([ast.Name("TEX" | "tex")], templates):
                yield from (("name", change) for change in _names(templates))


def _arithmetic(site: ast.AST) -> Iterator[Change]:
    """A factor of 1.02, a flipped sign or comparison, or a whole number raised by 1."""
    match site:
        case ast.BinOp(left, op, right):
            yield site, f"1.02 * ({ast.unparse(site)})"
            if type(op) in FLIPS:
                yield site, ast.unparse(ast.BinOp(left, FLIPS[type(op)](), right))
        case ast.UnaryOp(_, operand):
            yield site, ast.unparse(operand)
        case ast.Compare(left, [op, *others], rights) if type(op) in FLIPS:
            yield site, ast.unparse(ast.Compare(left, [FLIPS[type(op)](), *others], rights))
        case ast.Constant(int(whole)) if not isinstance(whole, bool):
            yield site, str(whole + 1)


def _formulas(text: str) -> Iterator[str]:
    pieces = re.split("(<=|>=|<|>|=|;)", " ".join(text.replace("^", "**").split()))
    for place in range(0, len(pieces), 2):
        with suppress(SyntaxError):  # a relation inside brackets has cut this member in two
            member = ast.parse(pieces[place].strip(), mode="eval")
            for site, new in (change for node in ast.walk(member) for change in _arithmetic(node)):
                yield " ".join(
                    [*pieces[:place], _replaced(member, site, new), *pieces[place + 1 :]]
                )


def _entries(value: Any) -> Iterator[Any]:
    """A number 2% larger, or with its leading digit changed; or a changed formula."""
    if not re.fullmatch(r"\d+(\.\d+)?", str(value)):
        yield from _formulas(str(value))
        return
    places = len(str(value).partition(".")[2])
    leading = re.sub("[1-9]", lambda digit: str(int(digit[0]) % 9 + 1), str(value), count=1)
    for new in sorted({f"{1.02 * float(value):.{places}f}", leading} - {str(value)}):
        yield type(value)(new)


def _names(templates: ast.expr) -> Iterator[Change]:
    """Two names' TeX swapped; or in one, a letter changed, a prime lost or arguments swapped."""
    for node in ast.walk(templates):
        yield from _swaps(node)
        match node:
            case ast.keyword(value=value) | ast.DictComp(value=value):
                values = [value]
            case _:
                values = node.values if isinstance(node, ast.Dict) else []
        for part in (part for value in values for part in ast.walk(value)):
            if isinstance(part, ast.Constant) and isinstance(part.value, str):
                yield from ((part, repr(other)) for other in _misspelt(part.value))


def _misspelt(tex: str) -> Iterator[str]:
    if "'" in tex:
        yield tex.replace("'", "", 1)
    if "#2" in tex:
        yield re.sub("#[12]", lambda place: "#2" if place[0] == "#1" else "#1", tex)
    for letter in re.finditer(r"\\[A-Za-z]+|[A-Ya-y]", tex):
        if len(letter[0]) == 1:  # not a command
            yield tex[: letter.start()] + chr(ord(letter[0]) + 1) + tex[letter.end() :]


# Figures and tables

_AXES_METHODS = {name for name in dir(Axes) if not any(hasattr(k, name) for k in (dict, list))}
_AXES_METHODS -= {"table"}


def _in_what_is_shown(
    node: ast.AST, confused: dict[str, str], labels: dict[ast.expr, str]
) -> Iterator[Change]:
    yield from _arithmetic(node)
    yield from _swaps(node)
    match node:
        case ast.Constant(float(value)):
            yield from ((node, repr(new)) for new in _entries(value))
        case ast.Name(name, ast.Load()) if name in confused:
            yield node, confused[name]
        case ast.Attribute(owner, name, ast.Load()) if name in CONFUSED:
            yield node, f"({ast.unparse(owner)}).{CONFUSED[name]}"
        case ast.Expr(ast.Call(ast.Attribute(_, method)) as call) if method in _AXES_METHODS:
            yield call, "None"  # a curve, label or legend is left out
    if isinstance(node, ast.expr) and node in labels:
        yield node, labels[node]


def _swaps(node: ast.AST) -> Iterator[Change]:
    """Two neighbours in a list, a tuple or the values of a dict change places."""
    other: Any = copy.copy(node)
    match node:
        case ast.List(items, ast.Load()) | ast.Tuple(items, ast.Load()):
            field = "elts"
        case ast.Dict(keys, items) if None not in keys:
            field = "values"
        case ast.Call(ast.Name("dict"), [], keywords):
            other = ast.Dict([ast.Constant(keyword.arg) for keyword in keywords], [])
            field, items = "values", [keyword.value for keyword in keywords]
        case _:
            return
    for place, (first, second) in enumerate(pairwise(items)):
        if not any(isinstance(item, ast.Slice) for item in items):
            setattr(other, field, [*items[:place], second, first, *items[place + 2 :]])
            yield node, ast.unparse(other)


def _labels(trees: list[ast.Module]) -> dict[ast.expr, str]:
    """For each label, title and caption, the next different one of its sort in the notebook."""
    by_sort: dict[str, list[ast.expr]] = defaultdict(list)
    for node in (node for tree in trees for node in ast.walk(tree)):
        match node:
            case ast.keyword(str(sort), text) if sort.endswith(("label", "title", "caption")):
                by_sort[sort].append(text)
            case ast.Call(
                ast.Attribute(_, "set_xlabel" | "set_ylabel" | "set_title" as sort), [text]
            ):
                by_sort[sort.removeprefix("set_")].append(text)
            case ast.Call(ast.Attribute(_, "figure"), [_, _, _, text]):
                by_sort["caption"].append(text)
    labels = {}
    for texts in by_sort.values():
        for place, text in enumerate(texts):
            later = [t for t in texts[place:] + texts[:place] if isinstance(t, ast.Constant)]
            if others := [t for t in map(ast.unparse, later) if t != ast.unparse(text)]:
                labels[text] = others[0]
    return labels


def _neighbours(trees: list[ast.Module]) -> dict[str, str]:
    """Names that are easily confused: those listed side by side, and parameters of one type."""
    groups: dict[Any, list[str]] = defaultdict(list)
    for node in (node for tree in trees for node in ast.walk(tree)):
        match node:
            case ast.Tuple(names, ast.Load()) | ast.Assign([ast.Tuple(names)], ast.Tuple()):
                groups[node] = [name.id for name in names if isinstance(name, ast.Name)]
            case ast.Assign([ast.Name(name)], ast.Constant(value)):
                groups[type(value)].append(name)
    pairs = [pair for group in groups.values() for pair in pairwise(group)]
    return {second: first for first, second in pairs} | dict(pairs)


def _called(node: ast.AST) -> set[str]:
    functions = [call.func for call in ast.walk(node) if isinstance(call, ast.Call)]
    return {getattr(function, "attr", getattr(function, "id", "")) for function in functions}


def _callers(trees: list[ast.Module], calls: set[str]) -> set[str]:
    """These calls, and the notebook's own functions that make them."""
    for statement in (statement for tree in trees for statement in tree.body):
        if isinstance(statement, ast.FunctionDef) and _called(statement) & calls:
            calls = calls | {statement.name}
    return calls


def _leading_to(calls: set[str], cell: ast.Module) -> Iterator[ast.stmt]:
    """The statements of a cell that make one of these calls, and those that they draw on."""
    needed: set[str] = set()
    for statement in reversed(cell.body):
        names = [node for node in ast.walk(statement) if isinstance(node, ast.Name)]
        bound = {name.id for name in names if isinstance(name.ctx, ast.Store)}
        if isinstance(statement, ast.FunctionDef):
            bound = {statement.name}
        if _called(statement) & calls or bound & needed:
            needed |= {node.id for node in _shown_nodes(statement) if isinstance(node, ast.Name)}
            yield statement


def _shown_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """As `ast.walk`, less the checks that stand beside a figure, and less its looks."""
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Call):
        name = getattr(node.func, "attr", getattr(node.func, "id", ""))
        if name in CHECKS:
            return
        if name in _AXES_METHODS or name == "panels":
            looks = [keyword for keyword in node.keywords if LOOKS.fullmatch(keyword.arg or "")]
            children = [child for child in children if child not in looks]
    if not isinstance(node, ast.Assert):
        yield node
        for child in children:
            yield from _shown_nodes(child)


def _replaced(tree: ast.AST, site: ast.expr, new: str) -> str:
    """The code of a tree, with `new` in place of one of its nodes."""
    return ast.unparse(copy.deepcopy(tree, {id(site): ast.parse(new, mode="eval").body}))
