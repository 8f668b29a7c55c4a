"""A formula's syntax tree as TeX, with every term where its author put it.

SymPy's printer cannot serve: it sorts and merges terms, and has no way to mark a part.
"""

import ast
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp

from .notation import FUNCTIONS, MOMENTS, Chain, FormulaError, Scope, by_one_variable, typed
from .points import Ranges, approach

# How tightly a piece holds together. A PREFIX, such as a sum or "ln x", swallows what follows it.
TERMS, PREFIX, FACTORS, POWER, ATOM = range(5)
Piece = tuple[str, int]

LINE, SIGN = 62, 3  # roughly the letters that fit across a page, and the width of a sign in letters
# A brace with a sign on it shows without colour, and on GitHub, where Chrome draws no box.
_MARKS = (("indianred", "✗"), ("seagreen", "✓"))
_TALL = r"\b(exp|Sum|Product|Integral)\("  # too much to read in an exponent
_SIGNS = {"=": "=", "<": "<", ">": ">", "<=": r"\le", ">=": r"\ge"}
_LETTERS = {"oo": r"\infty", "lam": r"\lambda", "EulerGamma": r"\gamma"}
# Any other function of SymPy's is set as SymPy sets it.
_FUNCTIONS = {
    sp.gamma: r"\Gamma",
    sp.digamma: r"\psi",
    sp.sqrt: r"\sqrt{#1}",
    sp.binomial: r"\binom{#1}{#2}",
    sp.Min: r"\min",
    sp.Max: r"\max",
    sp.Abs: r"\left\lvert #1\right\rvert",
    sp.floor: r"\left\lfloor #1\right\rfloor",
    sp.ceiling: r"\left\lceil #1\right\rceil",
}


@dataclass(frozen=True)
class Typesetter:
    """Sets one `side` of each mend(), with a brace if `marked`. `templates` give names their TeX.

    A name that is the notebook's `own` is never set as the usual function or constant of that name.
    The `ranges` show from which side a limit comes, and tell a variable from a derivative's order.
    """

    templates: Mapping[str, str]
    side: int
    own: Collection[str]
    marked: bool = False
    small: bool = False  # in an exponent or a limit
    ranges: Ranges = field(default_factory=dict)

    def block(self, chains: list[Chain]) -> str:
        """Chains side by side if they fit, or else with one link on each line."""
        rows = list(map(self._chain, chains))
        width = sum(self._width(member) + SIGN for chain in chains for member in chain.members)
        if width <= LINE or sum(len(chain.relations) for chain in chains) < 2:
            return r",\qquad ".join(" ".join(row) for row in rows)
        return _aligned([f"{first} &" + r" \\ &".join(links) for first, *links in rows])

    def _chain(self, chain: Chain) -> list[str]:
        """The first member, and then each of the others with its sign."""
        members = [self._piece(member)[0] for member in chain.members]
        # A member that is itself on two lines hangs from its first.
        first, *rest = (re.sub(r"^(.begin{aligned})", r"\1[t]", tex) for tex in members)
        links = zip(chain.relations, rest, strict=True)
        return [first, *(f"{_SIGNS[relation]} {tex}" for relation, tex in links)]

    def _piece(self, node: ast.expr) -> Piece:
        small = replace(self, small=True)
        match node:
            case ast.Constant(number):
                digits, _, power = str(number).partition("e")
                if power:
                    return rf"{digits} \cdot 10^{{{int(power)}}}".removeprefix(r"1 \cdot "), FACTORS
                return digits, ATOM
            case ast.Name(name):
                return self._named(name, []), ATOM
            case ast.Subscript(ast.Name(name), inside) if name in MOMENTS:
                return rf"{self._named(name, [])}\left[{self._piece(inside)[0]}\right]", ATOM
            case ast.BinOp(left, ast.BitOr(), right):
                return rf"{self._piece(left)[0]} \mid {self._piece(right)[0]}", TERMS
            case ast.Subscript(ast.Name(name), index):
                sample = self._named(name, [])
                sample = f"{{{sample}}}" if "_" in sample else sample
                return f"{sample}_{{{small._piece(index)[0]}}}", ATOM
            case ast.UnaryOp(ast.USub(), operand):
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
                base = self._within(left, ATOM)
                if not isinstance(left, ast.Subscript):  # whose index and power stack
                    base = _group(base)
                return f"{base}^{_group(small._piece(right)[0])}", POWER
            case ast.Call(ast.Name("mend"), [_, _] as sides):
                tex, level = self._piece(sides[self.side])
                if self.marked:
                    colour, sign = _MARKS[self.side]
                    brace, script = ("overbrace", "^") if self.small else ("underbrace", "_")
                    tex = rf"{{\color{{{colour}}}\{brace}{{{tex}}}{script}{{{sign}}}}}"
                return tex, level
            case ast.Call(ast.Name(name), arguments) if name in self.own:
                return self._named(name, [self._piece(node)[0] for node in arguments]), ATOM
            case ast.Tuple(members) | ast.List(members):  # the parameters of hyper
                return ", ".join(self._piece(member)[0] for member in members), ATOM
            case ast.Call(ast.Name(name), [_, *_] as arguments):
                return self._call(name, arguments)
        raise FormulaError(f"a formula cannot hold {typed(node)}")

    def _call(self, name: str, arguments: list[ast.expr]) -> Piece:
        body, *rest = arguments
        if name in ("diff", "partial") and (
            nested := by_one_variable(name, arguments, self._symbols)
        ):
            return self._piece(nested)
        if name == "hyper":
            p, q = (len(getattr(group, "elts", [])) for group in arguments[:2])
            inside = "; ".join(self._piece(group)[0] for group in arguments)
            return f"{{}}_{{{p}}}F_{{{q}}}{_bracketed(inside, round=True)}", ATOM
        if rest and isinstance(rest[0], ast.Tuple):
            rest = rest[0].elts
        under = [replace(self, small=True)._piece(node)[0] for node in rest]
        tex, level = self._piece(body)
        inside, atom = (tex if level >= least else _bracketed(tex) for least in (PREFIX, ATOM))
        match name, under:
            case "Sum" | "Product", [index, low, high]:
                sign = r"\sum" if name == "Sum" else r"\prod"
                return f"{sign}_{{{index}={low}}}^{{{high}}} {inside}", PREFIX
            case "Integral", [variable, low, high]:
                return rf"\int_{{{low}}}^{{{high}}} {inside}\,d{variable}", PREFIX
            case "Limit", [variable, point]:
                return rf"\lim_{{{variable} \to {self._sided(point, *rest)}}} {inside}", PREFIX
            case "diff" | "partial", [variable, *order]:
                d = "d" if name == "diff" else r"\partial "
                power = "".join(f"^{_group(n)}" for n in order)
                return rf"\frac{{{d}{power}}}{{{d}{variable}{power}}} {inside}", PREFIX
            case "exp", [] if "e" in self.own or re.search(_TALL, ast.unparse(body)):
                return r"\exp" + _bracketed(tex, round=True), FACTORS
            case "exp", []:
                return f"e^{{{replace(self, small=True)._piece(body)[0]}}}", POWER
            case "factorial", []:
                return atom + "!", POWER
            case "log" | "ln", []:
                return rf"\{name} {atom}", PREFIX
            case "log" | "ln", [base]:
                return rf"\log_{{{base}}} {atom}", PREFIX
        pieces = [(tex, level), *map(self._piece, arguments[1:])]
        if name == "binomial":
            pieces = list(map(replace(self, small=True)._piece, arguments))
        function = FUNCTIONS.get(name)
        if function and function not in _FUNCTIONS and name not in self.templates:
            return _by_sympy(function, pieces)
        return self._named(name, [tex for tex, _ in pieces], _FUNCTIONS.get(function)), ATOM

    @property
    def _symbols(self) -> dict[str, sp.Symbol]:
        return {symbol.name: symbol for symbol in self.ranges if symbol.name not in self.own}

    def _sided(self, tex: str, variable: ast.expr, end: ast.expr) -> str:
        """The end of a limit, with a raised + or − if the limit comes from one side alone."""
        with suppress(FormulaError):  # the end holds a name that only the test can read
            point = Scope(self._symbols, {}, side=self.side).meaning(end)
            side = approach(typed(variable), point, self.ranges)
            if self.ranges and not point.is_infinite and side != "+-":
                return f"{_group(replace(self, small=True)._within(end, ATOM))}^{side}"
        return tex

    def _product(self, left: ast.expr, right: ast.expr) -> Piece:
        first, (second, level) = self._within(left, FACTORS), self._piece(right)
        if level < PREFIX:
            second = _bracketed(second)
        digit = re.match(r"(\{|\\color\{\w+\}|\\\w+brace)*\d", second)
        dot = digit or (first.endswith("}") and second.startswith(r"\frac"))
        space = " " if self.small else r"\,"
        return first + (
            r" \cdot " if dot else space
        ) + second, PREFIX if level == PREFIX else FACTORS

    def _named(self, name: str, arguments: list[str], usual: str | None = None) -> str:
        letter = _LETTERS.get(name) or sp.latex(sp.Symbol(name))
        template = self.templates.get(name) or usual or letter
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
            case ast.BinOp(left, ast.Mult(), right):
                return self._width(left) + self._width(right)
            case ast.BinOp(left, _, right):
                return self._width(left) + SIGN + self._width(right)
            case ast.Call(ast.Name("mend"), sides):  # the same layout for both forms
                return max(map(self._width, sides))
            case ast.Call(ast.Name(name), arguments):
                return 2 + sum(map(self._width, arguments)) * (0.5 if name == "exp" else 1)
        return self._width(node.operand) + 1 if isinstance(node, ast.UnaryOp) else 1


def _by_sympy(function: Any, arguments: list[Piece]) -> Piece:
    """SymPy sets the function of stand-ins, and our own TeX then takes their places."""
    stand_ins, texs = [], {}
    for digit, (tex, level) in zip("①②③④⑤⑥", arguments, strict=False):
        # A sum stands in for all but an atom, so that SymPy brackets it wherever that is needed.
        stand_ins.append(sp.Symbol(digit) + (0 if level == ATOM else sp.Symbol("◯")))
        texs[sp.latex(stand_ins[-1])] = tex
    tex = sp.latex(function(*stand_ins, evaluate=False))
    for stand_in, own in texs.items():
        tex = tex.replace(stand_in, own)
    return tex, ATOM if tex.endswith((r"\right)", r"\right)}")) else PREFIX


def _without_minus(node: ast.expr) -> ast.expr | None:
    """A product or quotient less the sign of its first factor, which belongs in front."""
    match node:
        case ast.UnaryOp(ast.USub(), operand):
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
    if re.search(r"\\(frac|sum|prod|int|binom|left)|\^.*\^", tex):
        return rf"\left{left}{tex}\right{right}"
    return f"{left}{tex}{right}"


def _group(tex: str) -> str:
    """Braces, unless a single character needs none. GitHub limits the braces on a page."""
    return tex if len(tex) == 1 else f"{{{tex}}}"


def _aligned(lines: list[str]) -> str:
    return r"\begin{aligned}" + r" \\ ".join(lines) + r"\end{aligned}"
