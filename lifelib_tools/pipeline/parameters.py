"""A notebook's parameters cell, and the values that a reader gives in place of its own."""

import ast
import math
import re
from pathlib import Path
from typing import Any

from .errors import UserError

Cell = dict[str, str]  # each parameter's value, as Python code


def cell(notebook: Any) -> Cell:
    """The notebook's own values. A cell that is not plain Python has none."""
    code = [each.source for each in notebook.cells if "parameters" in each.metadata.get("tags", [])]
    try:
        lines = ast.parse("\n".join(code)).body
    except SyntaxError:
        return {}
    values = {}
    for line in lines:
        match line:
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, value):
                values[name] = ast.unparse(value or ast.Constant(None))
    return values


def settings(given: list[str], cells: list[Cell]) -> dict[str, str]:
    """Read texts such as "nu=0.7 lam=8". Each name must be a parameter in one of the cells."""
    known = {name: code for each in cells for name, code in each.items()}
    found = {}
    for text in given:
        name, _, value = text.strip().partition("=")
        found[name], *rest = re.split(r"([\s,;]+(\w+)=)", value)
        for between, next_name, more in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            # Neither "[Pascal(k=2, p=0.3)]" nor the file "run 1, T=80.csv" holds a second setting.
            in_brackets = sum(map(found[name].count, "([{")) > sum(map(found[name].count, ")]}"))
            in_text = known.get(name, "").startswith(("'", '"')) and next_name not in known
            if in_brackets or in_text:
                found[name] += between + more
            else:
                name = next_name
                found[name] = more
    if unknown := [name for name in found if name not in known]:
        names = ", ".join(known) or "none"
        raise UserError(f"this run has no parameter {unknown[0]!r}; it has {names}")
    return found


def typed(source: Path, own: Cell, given: dict[str, str]) -> dict[str, Any]:
    """Those of the given values that this notebook takes, each in the type of its own."""
    values = {}
    for name in (name for name in given if name in own):
        try:
            default = ast.literal_eval(own[name])
        except ValueError:
            raise UserError(
                f"{source}: the parameters cell must hold only plain values, as in `size = 1000`"
            ) from None
        text = given[name]
        try:
            values[name] = _like(default, text if type(default) is str else ast.literal_eval(text))
        except (ValueError, TypeError, SyntaxError, OverflowError):
            wanted = "a whole number ≥ 0" if type(default) is int else f"a value like {default!r}"
            raise UserError(f"{source.stem}: {name} must be {wanted}, got {text!r}") from None
    return values


def changes(source: Path, own: Cell, expected: Cell) -> list[str]:
    """What to tell a reader who has saved other values than those of the expectations."""
    changed = [name for name in own if own[name] != expected.get(name, own[name])]
    if not changed:
        return []
    now, before = (", ".join(f"{n} = {values[n]}" for n in changed) for values in (own, expected))
    trial = " ".join(f"{name}={own[name]}" for name in changed)
    return [
        f"{source} is saved with {now}, but its stored results are for {before}.",
        f"To go back, set {before} in its parameters cell, and save.",
        f'Then try other values with `make reproduce PAPER={source.stem} PARAM="{trial}"`.',
    ]


def _like(default: Any, value: Any) -> Any:
    """`value` in the type of `default`; a ValueError or TypeError if that would change it."""
    kind = type(default)
    if default is None:
        return value
    if kind in (tuple, list):
        items = value if isinstance(value, tuple | list) else [value]
        if len({type(item) for item in default}) > 1:  # a record, such as (4, 0.5)
            return kind(_like(*pair) for pair in zip(default, items, strict=True))
        return kind(_like(default[0] if default else None, item) for item in items)
    converted = kind(value)
    negative_count = kind is int and converted < 0 <= default
    if converted != value or negative_count or converted in (math.inf, -math.inf):
        raise ValueError(value)
    return converted
