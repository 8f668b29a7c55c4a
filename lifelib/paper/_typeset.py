"""A formula's syntax tree as TeX, with every term where its author put it.

SymPy's printer cannot serve: it sorts and merges terms, and has no way to mark a part.
"""

import ast
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import sympy as sp

from ._notation import Chain

# How tightly a piece holds together. A PREFIX, such as a sum or "ln x", swallows what follows it.
TERMS, PREFIX, FACTORS, POWER, ATOM = range(5)
Piece = tuple[str, int]

LINE = 62  # roughly the letters that fit across a page
_COLOURS = ("indianred", "seagreen")
_TEMPLATES = {
    "oo": r"\infty",
    "lam": r"\lambda",
    "gamma": r"\Gamma",
    "sqrt": r"\sqrt{#1}",
    "binomial": r"\binom{#1}{#2}",
    "Min": r"\min",
    "Max": r"\max",
}


@dataclass(frozen=True)
class Typesetter:
    """Sets one `side` of each mend(), boxed if `marked`. `templates` give names their TeX."""

    templates: Mapping[str, str]
    side: int
    marked: bool = False
    small: bool = False  # in an exponent or a limit

    def block(self, chains: list[Chain]) -> str:
        """Chains side by side if they fit, or else with one link on each line."""
        sets = [[self._piece(member)[0] for member in chain.members] for chain in chains]
        # A member that is itself on two lines hangs from its first.
        sets = [[re.sub(r"^(.begin{aligned})", r"\1[t]", tex) for tex in one] for one in sets]
        signs = [[{"=": "=", "<=": r"\le"}[sign] for sign in chain.relations] for chain in chains]
        links = [
            (first, [f"{sign} {tex}" for sign, tex in zip(between, rest, strict=True)])
            for (first, *rest), between in zip(sets, signs, strict=True)
        ]
        width = sum(self._width(member) + 3 for chain in chains for member in chain.members)
        if width <= LINE or sum(map(len, signs)) < 2:
            return r",\qquad ".join(" ".join([first, *rest]) for first, rest in links)
        return _aligned([f"{first} &" + r" \\ &".join(rest) for first, rest in links])

    def _piece(self, node: ast.expr) -> Piece:
        small = replace(self, small=True)
        match node:
            case ast.Constant(number):
                return str(number), ATOM
            case ast.Name(name):
                return self._named(name, []), ATOM
            case ast.UnaryOp(_, operand):
                return "-" + self._within(operand, PREFIX), TERMS
            case ast.BinOp(left, ast.Add() | ast.Sub() as op, right):
                sign = "+" if isinstance(op, ast.Add) else "-"
                first, second = self._piece(left)[0], f"{sign} {self._within(right, PREFIX)}"
                if min(self._width(left), self._width(right)) > LINE / 3:
                    return _aligned([f"&{first}", f"&{{}} {second}"]), TERMS
                return f"{first} {second}", TERMS
            case ast.BinOp() if positive := _without_minus(node):
                return self._piece(ast.UnaryOp(ast.USub(), positive))
            case ast.BinOp(left, ast.Mult(), right):
                return self._product(left, right)
            case ast.BinOp(left, ast.Div(), right) if self.small:
                return f"{self._within(left, FACTORS)}/{self._within(right, POWER)}", PREFIX
            case ast.BinOp(left, ast.Div(), right):
                return rf"\frac{{{self._piece(left)[0]}}}{{{self._piece(right)[0]}}}", FACTORS
            case ast.BinOp(left, ast.Pow(), right):
                return f"{{{self._within(left, ATOM)}}}^{{{small._piece(right)[0]}}}", POWER
            case ast.Call(ast.Name("mend"), sides):
                tex, level = self._piece(sides[self.side])
                style, colour = r"\scriptstyle " * self.small, _COLOURS[self.side]
                return (
                    rf"{{\color{{{colour}}}\boxed{{{style}{tex}}}}}" if self.marked else tex,
                    level,
                )
            case ast.Call(ast.Name(name), arguments):
                return self._call(name, arguments)
        raise ValueError(f"a formula cannot hold {ast.unparse(node)}")

    def _call(self, name: str, arguments: list[ast.expr]) -> Piece:
        body, *rest = arguments
        if rest and isinstance(rest[0], ast.Tuple):
            rest = rest[0].elts
        under = [replace(self, small=True)._piece(node)[0] for node in rest]
        inside = self._within(body, PREFIX)
        match name, under:
            case "Sum" | "Product", [index, low, high]:
                sign = r"\sum" if name == "Sum" else r"\prod"
                return f"{sign}_{{{index}={low}}}^{{{high}}} {inside}", PREFIX
            case "Integral", [variable, low, high]:
                return rf"\int_{{{low}}}^{{{high}}} {inside}\,d{variable}", PREFIX
            case "Limit", [variable, point]:
                return rf"\lim_{{{variable} \to {point}}} {inside}", PREFIX
            case "diff" | "partial", [variable, *order]:
                d, power = "d" if name == "diff" else r"\partial ", "".join(f"^{n}" for n in order)
                return rf"\frac{{{d}{power}}}{{{d}{variable}{power}}} {inside}", PREFIX
            case "exp", []:
                return f"e^{{{replace(self, small=True)._piece(body)[0]}}}", POWER
            case "factorial", []:
                return self._within(body, ATOM) + "!", POWER
            case "log" | "ln", []:
                return rf"\{name} {self._within(body, ATOM)}", PREFIX
        inner = replace(self, small=True) if name == "binomial" else self
        return self._named(name, [inner._piece(node)[0] for node in arguments]), ATOM

    def _product(self, left: ast.expr, right: ast.expr) -> Piece:
        first, second = self._within(left, FACTORS), self._within(right, PREFIX)
        digit = re.match(r"(\{|\\color\{\w+\}|\\boxed|\\scriptstyle )*\d", second)
        dot = digit or (first.endswith("}") and second.startswith(r"\frac"))
        level = PREFIX if self._piece(right)[1] == PREFIX else FACTORS
        return first + (r" \cdot " if dot else " " if self.small else r"\,") + second, level

    def _named(self, name: str, arguments: list[str]) -> str:
        template = {**_TEMPLATES, **self.templates}.get(name) or sp.latex(sp.Symbol(name))
        if "#" in template:
            return re.sub(r"#(\d)", lambda place: arguments[int(place[1]) - 1], template)
        return template + (_bracketed(", ".join(arguments), round=True) if arguments else "")

    def _within(self, node: ast.expr, least: int) -> str:
        tex, level = self._piece(node)
        return tex if level >= least else _bracketed(tex)

    def _width(self, node: ast.AST) -> float:
        match node:
            case ast.BinOp(left, ast.Div(), right):
                return max(self._width(left), self._width(right))
            case ast.BinOp(left, ast.Pow(), right):
                return self._width(left) + 0.5 * self._width(right)
            case ast.BinOp(left, op, right):
                return self._width(left) + self._width(right) + 3 * (not isinstance(op, ast.Mult))
            case ast.Call(ast.Name("mend"), sides):  # the same layout for both forms
                return max(map(self._width, sides))
            case ast.Call(ast.Name(name), arguments):
                return 2 + sum(map(self._width, arguments)) * (0.5 if name == "exp" else 1)
        return self._width(node.operand) + 1 if isinstance(node, ast.UnaryOp) else 1


def _without_minus(node: ast.expr) -> ast.expr | None:
    """A product or quotient less the sign of its first factor, which belongs in front."""
    match node:
        case ast.UnaryOp(_, operand):
            return operand
        case ast.BinOp(left, ast.Mult() | ast.Div() as op, right) if rest := _without_minus(left):
            return ast.BinOp(rest, op, right)
    return None


def _bracketed(tex: str, round: bool = False) -> str:
    """Tall brackets go round, square and curly from the inside out."""
    left, right = "(", ")"
    if not round and r"\left[" in tex:
        left, right = r"\{", r"\}"
    elif not round and r"\left(" in tex:
        left, right = "[", "]"
    if re.search(r"\\(frac|sum|prod|int|binom|boxed|left)|\^.*\^", tex):
        return rf"\left{left}{tex}\right{right}"
    return f"{left}{tex}{right}"


def _aligned(lines: list[str]) -> str:
    return r"\begin{aligned}" + r" \\ ".join(lines) + r"\end{aligned}"
