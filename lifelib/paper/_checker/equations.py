"""An equation in one of its two forms, as printed or corrected: its TeX, its test, its values."""

import ast
import inspect
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp

from .formulas import Comparison, Law, numeric
from .notation import (
    CORRECTED,
    Chain,
    Definition,
    FormulaError,
    Scope,
    definition,
    is_definable,
    parse,
    typed,
)
from .outcome import Outcome, together
from .points import Ranges, with_sides
from .typeset import Typesetter

Against = str | Callable[..., Any] | None


@dataclass(frozen=True)
class Form:
    """One form of an equation, from `Paper.printed` or `Paper.corrected`.

    `outcome` is its exact test, `expression` is its last member in SymPy, and `of` makes that a
    NumPy function, so that an algorithm or a figure can use the very formula on the page.
    """

    _text: str
    _cases: tuple[Scope, ...]
    _against: Against
    _ranges: Ranges
    _example: Mapping[str, float]
    _templates: Mapping[str, str]
    _conditions: tuple[Chain, ...] = ()  # the chains whose first link is shown, but not asserted

    def __repr__(self) -> str:
        side = self._cases[0].side

        class OneSide(ast.NodeTransformer):
            def visit_Call(self, node: ast.Call) -> Any:
                mend = ast.unparse(node.func) == "mend"
                return self.visit(node.args[side]) if mend else self.generic_visit(node)

        def spelt(chain: Chain) -> str:
            first, *rest = (typed(OneSide().visit(deepcopy(member))) for member in chain.members)
            links = zip(chain.relations, rest, strict=True)
            return first + "".join(f" {relation} {member}" for relation, member in links)

        return "; ".join(map(spelt, parse(self._text)))

    @cached_property
    def expression(self) -> Any:
        """The equation's last member."""
        last = parse(self._text)[-1].members[-1]
        return with_sides(self._cases[0].meaning(last), self._ranges)

    def of(self, variable: str, **values: float) -> Callable[[Any], Any]:
        """The last member as a function of one variable, at the paper's `example` or `values`."""
        symbols = self._cases[0].symbols
        fixed = {symbols[s]: v for s, v in {**self._example, **values}.items() if s != variable}
        # The power in ln(y^(1/λ)) would overflow a double, long before its logarithm does.
        expression = self.expression.replace(
            lambda part: part.func == sp.log and part.args[0].is_Pow,
            lambda part: part.args[0].exp * sp.log(part.args[0].base),
        )
        return np.errstate(all="ignore")(numeric(expression, symbols[variable], fixed))

    @cached_property
    def outcome(self) -> Outcome:
        """Does each member equal the one before it, in every case? It stops at the first fault."""
        symbols = self._cases[0].symbols
        example = {symbols[name]: value for name, value in self._example.items()}
        outcomes = []
        for comparison in self._comparisons():
            outcome = comparison.outcome(self._ranges, example)
            if not outcome.passed and not outcome.undecided:
                return outcome
            outcomes.append(outcome)
        return together(*outcomes)

    @property
    def _asserts_something(self) -> bool:
        """Has each of its chains a link to test?"""
        chains = parse(self._text)
        return bool(chains) and all(self._links(chain) for chain in chains)

    @property
    def _definition(self) -> dict[str, Definition]:
        """What it defines once it passes: its left side, if that is equal to what it is against.

        A left side such as sigma^2 or E[X] is tested too, but it is no name, and defines nothing.
        """
        chain = parse(self._text)[0]
        defines = self._against is not None and is_definable(chain)
        return definition(chain, {}) if defines else {}

    def _on(self, side: int) -> "Form":
        return replace(self, _cases=tuple(replace(case, side=side) for case in self._cases))

    def _tex(self, marked: bool = False) -> str:
        scope = self._cases[0]
        own = {*scope.defined, *self._definition} | ({"e"} & set(scope.symbols))
        setter = Typesetter(self._templates, scope.side, own, marked, ranges=self._ranges)
        return setter.block(parse(self._text))

    def _links(self, chain: Chain) -> list[tuple[ast.expr, str, ast.expr]]:
        """Each member with the next, as far as the chain asserts their relation."""
        links = list(zip(chain.members, chain.relations, chain.members[1:], strict=False))
        return links[1:] if chain in self._conditions else links

    def _comparisons(self) -> Iterator[Comparison]:
        for scope in self._cases:
            against = self._against
            # A truth must not come from the formula that it is to test.
            circular = {
                name: FormulaError(f"{name} is defined here, so its test cannot rest on {name}")
                for name in self._definition
            }
            scope = replace(scope, withheld={**scope.withheld, **circular})
            for chain in parse(self._text):
                for left, relation, right in self._links(chain):
                    form = scope.meaning(right)
                    truth = scope.meaning(left) if against is None else _truth(against, scope)
                    against = None  # it stands for the very first member alone
                    if relation == "=" and form == 0 and not isinstance(truth, Law):
                        form, truth = truth, form
                    yield Comparison(form, relation, truth)
                scope = replace(scope, defined={**scope.defined, **self._definition})


def _truth(against: str | Callable[..., Any], scope: Scope) -> Any:
    if isinstance(against, str):
        match parse(against):
            case [Chain([member], [])]:
                return replace(scope, side=CORRECTED).meaning(member)
        raise FormulaError(f"`against` takes one side of an equation, not {against!r}")
    parameters = inspect.signature(against).parameters
    for name, parameter in parameters.items():
        if name not in scope.symbols and parameter.default is parameter.empty:
            raise FormulaError(f"the function in `against` takes {name}, which has no range")
    return Law(against, tuple(scope.symbols[name] for name in parameters if name in scope.symbols))
