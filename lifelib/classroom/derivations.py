"""Check a student's derivation, step by step, with the checker that tests the book."""

import ast
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Any

from IPython.display import Markdown, display

from .._core.errors import briefly
from ..paper._checker.formulas import Comparison
from ..paper._checker.infinite import Undecided
from ..paper._checker.notation import (
    FUNCTIONS,
    Chain,
    FormulaError,
    Scope,
    definition,
    definitions,
    naming,
    parse,
)
from ..paper._checker.outcome import without_tex
from ..paper._checker.points import declared, points
from ..paper._checker.typeset import Typesetter
from ..paper._checker.values import FIRST_DIGITS, value
from ._checks import check_that

__all__ = ["check_derivation"]

_ELEMENTARY = {"exp", "log", "ln", "sqrt"}  # the functions that a closed form may hold
_UNDECIDED = "The checker could not decide a step marked ?, and holds that against nobody."


def check_derivation(
    steps: str,
    wanted: str,
    given: str,
    ranges: Mapping[str, tuple[Any, Any]],
    tex: Mapping[str, str] | None = None,
) -> None:
    """Every step is true, and the last line is a closed form for what is `wanted`.

    It shows the steps typeset, with a tick on each, or a cross on the first that is false. If
    nothing has been typed in place of the dots, it raises NotImplementedError.

    Parameters
    ----------
    steps : str
        The student's lines. One that begins with = continues the line above. One that begins with
        a new name defines it, as in ``u = exp(-x)``. A # begins a comment.
    wanted : str
        What is to be found, such as ``"G(s)"``.
    given : str
        The problem's definitions, with semicolons between them. They give `wanted` its meaning.
    ranges, tex : dict
        The symbols' ranges, and the TeX of any names that need it, as for `lifelib.paper.Paper`.

    Examples
    --------
    >>> given = "G(s) = Sum(s^j/2^j, (j, 1, oo))"
    >>> check_derivation("G(s) = (s/2)/(1 - s/2) = s/(2 - s)", "G(s)", given, {"s": (0.1, 0.9)})
    <IPython.core.display.Markdown object>
    """
    check_that(isinstance(steps, str), "Type the derivation as text, between the triple quotes.")
    lines = _lines(steps)
    if not lines or (len(lines) == 1 and re.fullmatch(r"[^=]*= *(\.\.\.)?", lines[0])):
        raise briefly(NotImplementedError("Type your derivation in place of the dots."))
    work = _Derivation(wanted, given, ranges, tex or {})
    try:
        for line in lines:
            work.add(line)
        work.finish()
    except FormulaError as slip:
        raise briefly(AssertionError(str(slip))) from None
    finally:
        if work.rows:
            display(Markdown(work.page()))


def _lines(steps: str) -> list[str]:
    """The lines without comments. A formula that was broken over two lines is joined up again."""
    lines: list[str] = []
    for typed in steps.split("\n"):
        line = typed.partition("#")[0].strip().rstrip(",;")
        if not line:
            continue
        above = lines[-1] if lines else ""
        is_open = above.count("(") > above.count(")") or above.endswith(tuple("=+-*/^"))
        if above and (line[0] in "+-*/" or (is_open and line[0] != "=")):
            lines[-1] += f" {line}"
        else:
            lines.append(line)
    return lines


class _Derivation:
    """The steps that have been checked so far, and the names that are in force after them."""

    def __init__(
        self, wanted: str, given: str, ranges: Mapping[str, Any], tex: Mapping[str, str]
    ) -> None:
        self.wanted, self.tex, self.ranges = wanted, tex, declared(ranges)
        self.given = definitions(given)
        self.scope = Scope(dict(zip(ranges, self.ranges, strict=True)), self.given)
        self.truth = self.scope.meaning(parse(wanted)[0].members[0])
        self.typed_by_us = given
        self.last: ast.expr | None = None
        self.subject = ""  # the student's own name, if any, that the present chain works out
        self.worked_out: dict[str, ast.expr] = {}  # the latest form of each such name
        self.rows: list[str] = []
        self.undecided = False

    @property
    def step(self) -> str:
        return f"Step {len(self.rows) + 1}"

    def add(self, line: str) -> None:
        """Check one line of the student's, which may hold several steps."""
        continues = line.startswith("=")
        check_that(self.last or not continues, f"Begin the first line with {self.wanted} =")
        with naming(f"{self.step}, “{line}”"):
            if "..." in line or "…" in line:
                raise FormulaError("write out the dots; a series is Sum(term, (m, 0, oo))")
            if "=" not in line:
                raise FormulaError("begin the line with =, to say that it equals the line above")
            chains = parse(f"0 {line}" if continues else line)
            if any(set(chain.relations) != {"="} for chain in chains):
                raise FormulaError("join the two sides of each step by =")
            for chain in chains:
                self._add_chain(chain, continues and chain is chains[0])

    def _add_chain(self, chain: Chain, continues: bool) -> None:
        first, *rest = chain.members
        if continues and self.last:
            members, opening = [self.last, *rest], None
        elif self._is_new(first):
            self.subject = self._define(first, rest[0])
            members, opening = rest, None
        else:
            self.subject = first.id if isinstance(first, ast.Name) else ""
            members, opening = chain.members, first
        for left, right in pairwise(members):
            if not self._test(left, right, opening):
                self.subject = ""
            elif self.subject in self.worked_out:
                self.worked_out[self.subject] = right
            opening = None
        self.last = members[-1]

    def _is_new(self, head: ast.expr) -> bool:
        """Is this a name that the student may define? What the problem rests on is not."""
        taken = {*self.scope.defined, *map(str, self.truth.free_symbols), "e", "pi", "oo"}
        match head:
            case ast.Name(name):
                return name not in taken
            case ast.Call(ast.Name(name), [ast.Name()]):
                return name not in taken and name not in FUNCTIONS
        return False

    def _define(self, head: ast.expr, body: ast.expr) -> str:
        new = definition(Chain([head, body], ["="]), {})
        [name] = new
        if isinstance(head, ast.Name):
            self.scope.meaning(body)  # so that a slip in it is reported on its own line
        self.scope = replace(self.scope, defined={**self.scope.defined, **new})
        self.worked_out[name] = body
        self._row(head, body, "a new name")
        return name

    def _test(self, left: ast.expr, right: ast.expr, opening: ast.expr | None) -> bool:
        """True if the step holds, and False if it is undecided. A false step raises an error."""
        before, after = self.scope.meaning(left), self.scope.meaning(right)
        outcome, step = Comparison(after, "=", before).outcome(self.ranges, {}), self.step
        self.undecided |= outcome.undecided
        self._row(opening, right, "✓" if outcome.passed else "?" if outcome.undecided else "✗")
        if not (outcome.passed or outcome.undecided):
            evidence = without_tex(outcome.evidence)
            hint = self._if_rounded(right) if self._nearly_equal(before, after) else ""
            check_that(False, f"{step} does not follow: {evidence}.{hint}")
        return outcome.passed

    def _nearly_equal(self, before: Any, after: Any) -> bool:
        [point], _ = points(before.free_symbols | after.free_symbols, self.ranges, 1)
        with suppress(Undecided, ZeroDivisionError):
            return abs(value(after / before, point, FIRST_DIGITS) - 1) < 0.01
        return False

    def _if_rounded(self, member: ast.expr) -> str:
        for number in re.findall(r"\d+\.\d{2,}", ast.unparse(member)):
            if number not in self.typed_by_us:
                return f" If {number} is rounded, write its exact value instead."
        return ""

    def finish(self) -> None:
        """The last line must be a closed form, and must be what was asked for."""
        assert self.last is not None
        left_over = sorted(set(self._unresolved(self.last, ())))
        check_that(
            not left_over,
            f"No step is false, but the last line is not yet a closed form: it still rests on "
            f"{' and '.join(left_over)}. Go on until only numbers, symbols, exp and log are left.",
        )
        answer = self.scope.meaning(self.last)
        outcome = Comparison(answer, "=", self.truth).outcome(self.ranges, {})
        evidence = without_tex(outcome.evidence)
        check_that(outcome.passed, f"The last line must be {self.wanted}, but {evidence}.")

    def _unresolved(self, node: ast.expr, within: tuple[str, ...]) -> Iterator[str]:
        """The sums, derivatives and given functions in a formula, or behind a student's name."""
        called = {part.func for part in ast.walk(node) if isinstance(part, ast.Call)}
        for part in ast.walk(node):
            if not isinstance(part, ast.Name):
                continue
            if part.id in within:  # a name was worked out in terms of itself
                yield part.id
            elif part.id in self.worked_out:
                yield from self._unresolved(self.worked_out[part.id], (*within, part.id))
            elif part in called and part.id not in _ELEMENTARY:
                yield part.id
            elif part.id in self.given:  # such as q, for 1 - p
                yield from self._unresolved(self.given[part.id].body, (*within, part.id))

    def _row(self, left: ast.expr | None, right: ast.expr, mark: str) -> None:
        setter = Typesetter(self.tex, self.scope.side, set(self.scope.defined), ranges=self.ranges)
        before, after = (setter.block([Chain([it], [])]) if it else "" for it in (left, right))
        self.rows.append(rf"{before} &= {after} && \quad \text{{{self.step}: {mark}}}")

    def page(self) -> str:
        rows = r" \\ ".join(self.rows)
        note = f"\n\n{_UNDECIDED}" if self.undecided else ""
        return rf"$$\begin{{aligned}} {rows} \end{{aligned}}$${note}"
