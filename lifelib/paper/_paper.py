"""The calls that write a paper. Each tests an item, records it, and shows it with its verdict."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import sympy as sp
from matplotlib.figure import Figure

from . import _scorecard
from ._claims import FAILED, Fault, displayed
from ._comparisons import Outcome, together
from ._display import picture, say
from ._equations import Against, Form
from ._errata import erratum
from ._first_calls import FirstCalls
from ._notation import CORRECTED, PRINTED, Scope, definition, definitions, parse
from ._record import pin

Given = str | Sequence[str]


class Paper(FirstCalls):
    r"""Collects a notebook's claims and figures. A verdict always comes from a test that runs.

    An item that fails is shown as failing, and `finish` then raises AssertionError. Nothing is
    written to disk except under ``lifelib reproduce``, so a reader can experiment.

    Parameters
    ----------
    name : str
        The notebook's name.
    seed : int
        The seed of every stream that `rng` gives.
    ranges : dict
        The interval over which each symbol is tested, by name or as a SymPy symbol. A named
        symbol is a whole number unless a bound is a float. A bound may name an earlier symbol.
    example : dict, optional
        The symbols' values for evidence, figures and simulations. No verdict on a formula uses it.
    tex : dict, optional
        The TeX of names that need their own, with ``#1`` for the first argument.

    Examples
    --------
    >>> paper = Paper("example", seed=1, ranges={"x": (0.1, 3)})
    >>> paper.equation(
    ...     "1", "A derivative", "diff(x^3, x) = mend(1, 3) * x^2",
    ...     fault=Fault("The slope is a third of the truth."),
    ... )
    <IPython.core.display.Markdown object>
    >>> paper.printed("1").outcome.passed, paper.corrected("1").of("x")(2)
    (False, 12)
    """

    def __init__(
        self,
        name: str,
        seed: int,
        ranges: Mapping[Any, tuple[Any, Any]],
        example: Mapping[str, float] | None = None,
        tex: Mapping[str, str] | None = None,
    ) -> None:
        self._symbols: dict[str, sp.Symbol] = {}
        for key, bounds in ranges.items():
            whole = not any(isinstance(bound, float) for bound in bounds) or None
            named = isinstance(key, str)
            self._symbols[str(key)] = sp.Symbol(key, positive=True, integer=whole) if named else key
        by_symbol = {
            self._symbols[str(key)]: (self._symbols.get(low, low), self._symbols.get(high, high))
            for key, (low, high) in ranges.items()
        }
        super().__init__(name, seed, by_symbol)
        self._example, self._templates = dict(example or {}), dict(tex or {})
        self._defined = definitions("")
        self._forms: dict[str, Form] = {}
        self._derived: set[str] = set()

    def let(self, *texts: str, given: str = "") -> None:
        """Define names for the formulas to use, as in ``"q = 1 - p"``. Nothing is shown."""
        self._defined |= definitions(";".join(texts), given)

    def equation(
        self,
        number: str,
        summary: str,
        text: str,
        *,
        given: Given = "",
        against: Against = None,
        also: Callable[[Form], Outcome] | None = None,
        fault: Fault | None = None,
        assumed: str = "",
        at: Mapping[str, float] | None = None,
        label: str = "",
        fold: bool = False,
    ) -> None:
        """Test and show an equation of the paper: each member must equal the one before it.

        Parameters
        ----------
        number : str
            Such as "2.5", which gives the id "eq-2.5"; or a whole id, such as "lemma-1".
        text : str
            The formula. ``mend(printed, corrected)`` stands at each place where it is wrong.
        given : str or list of str
            Definitions for this equation alone. With a list, it must hold in each case.
        against : str or callable
            The truth of a left side that has no meaning yet: a formula, or a function whose
            arguments are named after symbols. The equation then defines its left side.
        also : callable
            A further test of the `Form`, such as a simulation.
        fault : Fault
            What to say if only the corrected form passes.
        assumed : str
            What we assume because our copy lacks it. The verdict is then "reconstructed".
        at : dict
            Values for the evidence, in place of the example's.
        label : str
            Its name for a reader, where the number does not give one.
        fold : bool
            Show an erratum as one line that opens on a click.
        """

        def test(form: Form) -> Outcome:
            return (
                together(form.outcome, also(form)) if also and form.outcome.passed else form.outcome
            )

        id = _id(number)
        self._forms[id] = true = self._form(text, given, against, at)
        printed = true._on(PRINTED) if "mend(" in text else true
        if printed is not true and printed.outcome.passed:  # a reader has mended it
            self._forms[id] = true = printed
        tex = [form._tex(marked=True) for form in (printed, true)] if fault else []
        if fault:
            fault = replace(fault, printed=f"$${tex[0]}$$", true=f"$${tex[1]}$$")
        verdict, outcome, details = self._judge(test, printed, true, fault, assumed)
        if not outcome.method:
            raise ValueError(f"{id} asserts nothing: give it an equals sign, or a test with `also`")
        if verdict != "corrected" or not outcome.passed:  # show the form that the outcome is of
            tex = [(true if verdict == "corrected" else printed)._tex()]
        details |= {"label": label}
        say(self._record(id, summary, verdict, outcome, details, tuple(tex))._page(fold))

    def derive(self, text: str, *, given: Given = "", against: Against = None) -> None:
        """Test and show our own formula or derivation, as `equation` does. It makes no claim
        about the paper, so a step that fails raises AssertionError at once."""
        say(self.derivation(text, given=given, against=against))

    def derivation(self, text: str, *, given: Given = "", against: Against = None) -> str:
        """As `derive`, but returns the Markdown, for a solution."""
        form = self._form(text, given, against)
        if not form.outcome.passed:
            say(displayed(form._tex(), "✗"))
            raise AssertionError(f"this step fails: {form.outcome.evidence}")
        self._derived.add(text)
        return displayed(form._tex(), "✓")

    def claim(
        self,
        id: str,
        label: str,
        summary: str,
        test: Outcome | Callable[[Any], Outcome],
        printed: Any = None,
        corrected: Any = None,
        fault: Fault | None = None,
        *,
        assumed: str = "",
        fold: bool = False,
    ) -> None:
        """Test and show an algorithm, a table or a statement.

        It is confirmed if ``test(printed)`` passes, and corrected if only ``test(corrected)``
        does. `test` may be an Outcome already. The expectations pin the printed form of a
        corrected claim, and of any table: a dict, which no test could check to its last digit.
        """
        run = (lambda _: test) if isinstance(test, Outcome) else test
        verdict, outcome, details = self._judge(run, printed, corrected, fault, assumed)
        details |= {"label": label} | ({"pin": pin(printed)} if isinstance(printed, dict) else {})
        say(self._record(id, summary, verdict, outcome, details)._page(fold))

    def notation(self, number: str, summary: str, tex: str) -> None:
        """Show an equation that only names things, and so has nothing to test."""
        claim = self._record(_id(number), summary, "definition", Outcome(True, "", ""), {}, (tex,))
        say(claim._page())

    def slips(self, places: Mapping[str, str]) -> None:
        """List slips of the pen that no computation could test. The errata list them too."""
        self._slips |= places
        say("\n".join(f"- **{place}** {slip}" for place, slip in places.items()))

    def figure(self, name: str, figure: Figure, alt: str, caption: str | None = None) -> None:
        """Show a figure with its caption, and keep it for ``figures/PAPER/name.png``."""
        self._figures[f"{name}.png"] = picture(figure, alt, caption)

    def printed(self, number: str) -> Form:
        """An earlier equation as printed."""
        return self._forms[_id(number)]._on(PRINTED)

    def corrected(self, number: str) -> Form:
        """An earlier equation with its corrections, if it has any."""
        return self._forms[_id(number)]

    def read(self, text: str, given: str = "") -> Form:
        """Any formula in the paper's notation, to compute with."""
        return self._form(text, given)

    def tex(self, text: str) -> str:
        """A formula as inline Markdown, for a table whose entries are tested by `claim`."""
        return f"${self.read(text)._tex()}$"

    def finish(self) -> None:
        """Show the scorecard and, under ``lifelib reproduce``, write the results and figures."""
        if failed := [claim for claim in self._claims.values() if claim.verdict == FAILED]:
            raise AssertionError(
                "; ".join(f"{c.id} fails: {c.details['evidence']}" for c in failed)
            )
        say(_scorecard.page(self._results(), len(self._derived)))
        if out := os.environ.get("LIFELIB_OUT"):
            self._write(Path(out))

    def _form(
        self,
        text: str,
        given: Given,
        against: Against = None,
        at: Mapping[str, float] | None = None,
    ) -> Form:
        if against is not None:
            members = parse(text)[0].members
            self._defined |= definition(members[0], members[-1])
        cases = tuple(
            Scope(self._symbols, self._defined | definitions(case), CORRECTED)
            for case in ([given] if isinstance(given, str) else given)
        )
        example = {**self._example, **(at or {})}
        return Form(text, cases, against, self.ranges, example, self._templates)

    def _judge(
        self,
        test: Callable[[Any], Outcome],
        printed: Any,
        corrected: Any,
        fault: Fault | None,
        assumed: str,
    ) -> tuple[str, Outcome, dict[str, Any]]:
        """The verdict, the outcome that must pass for it to stand, and its details."""
        first = test(printed)
        if first.passed or fault is None or corrected is None:
            return (
                ("reconstructed", first, {"assumed": assumed})
                if assumed
                else ("confirmed", first, {})
            )
        details = erratum(self._claims, fault, first, printed, corrected) | {"pin": pin(printed)}
        return "corrected", test(corrected), details


def _id(number: str) -> str:
    return f"eq-{number}" if number[0].isdigit() else number
