"""An equation in one of its two forms, as printed or corrected: its TeX, its test, its values."""

import ast
import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp

from ._comparisons import Outcome, together
from ._formulas import Ranges, counter_example, numeric, same_formula, same_values
from ._notation import Chain, Scope, parse
from ._typeset import Typesetter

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

    def __repr__(self) -> str:
        side = self._cases[0].side

        class OneSide(ast.NodeTransformer):
            def visit_Call(self, node: ast.Call) -> Any:
                mend = ast.unparse(node.func) == "mend"
                return self.visit(node.args[side]) if mend else self.generic_visit(node)

        def spelt(chain: Chain) -> str:
            first, *rest = (ast.unparse(OneSide().visit(member)) for member in chain.members)
            return first + "".join(map(" {} {}".format, chain.relations, rest))

        return "; ".join(map(spelt, parse(self._text))).replace(" ** ", "^")

    @cached_property
    def expression(self) -> Any:
        """The equation's last member."""
        return self._cases[0].meaning(parse(self._text)[-1].members[-1])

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
        passed = []
        for outcome in self._links():
            if not outcome.passed:
                return outcome
            passed.append(outcome)
        return together(*passed)

    def _on(self, side: int) -> "Form":
        return replace(self, _cases=tuple(replace(case, side=side) for case in self._cases))

    def _tex(self, marked: bool = False) -> str:
        return Typesetter(self._templates, self._cases[0].side, marked).block(parse(self._text))

    def _links(self) -> Iterator[Outcome]:
        for scope in self._cases:
            for place, (members, relations) in enumerate(parse(self._text)):
                for step, relation in enumerate(relations):
                    left, right = members[step : step + 2]
                    if relation == "<=" and ast.unparse(left) == "U":
                        continue  # the frame of an acceptance test, which asserts nothing
                    form = scope.meaning(right)
                    if place or step or self._against is None:
                        yield self._compare(form, scope.meaning(left), relation)
                    elif isinstance(self._against, str):
                        yield self._compare(form, scope.meaning(parse(self._against)[0].members[0]))
                    else:
                        names = inspect.signature(self._against).parameters
                        symbols = tuple(
                            scope.symbols[name] for name in names if name in scope.symbols
                        )
                        yield same_values(form, self._against, symbols, self._ranges, self._point)

    def _compare(self, form: Any, truth: Any, relation: str = "=") -> Outcome:
        if relation == "<=":
            truth = sp.Max(truth, form, evaluate=False)
        elif form == 0:
            form, truth = truth, form
        outcome = same_formula(form, truth, self._ranges)
        plainer = None if outcome.passed else counter_example(form, truth, self._point)
        return replace(outcome, evidence=plainer or outcome.evidence)

    @property
    def _point(self) -> dict[sp.Symbol, float]:
        return {self._cases[0].symbols[name]: value for name, value in self._example.items()}
