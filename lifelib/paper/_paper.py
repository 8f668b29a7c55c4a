"""The calls that write a paper. Each tests an item, records it, and shows it with its verdict."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from .._core.errors import briefly
from . import _scorecard
from ._checker.equations import Against, Form
from ._checker.notation import PRINTED, FormulaError, Scope, definitions, mends, naming, parse
from ._checker.outcome import Outcome, together, without_tex
from ._checker.points import declared
from ._claims import FAILED, MARKS, UNDECIDED, Fault, displayed
from ._display import picture, restate, say
from ._errata import erratum
from ._first_calls import FirstCalls, acceptance_tests
from ._record import pin

Given = str | Sequence[str]


class Paper(FirstCalls):
    r"""Collects a notebook's claims and figures. A verdict always comes from a test that runs.

    An item that fails, or cannot be decided, is shown so, and `finish` then raises AssertionError.
    Nothing is written to disk except under ``lifelib reproduce``, so a reader can experiment.

    Parameters
    ----------
    name : str
        The notebook's name.
    seed : int
        The seed of every stream that `rng` gives.
    ranges : dict
        The interval over which each symbol is tested, by name or as a SymPy symbol. A named
        symbol is a whole number if both bounds are, except that (0, 1) is the unit interval.
        A bound may name an earlier symbol.
    example : dict, optional
        The symbols' values for evidence, figures and simulations. No verdict on a formula uses it.
    tex : dict, optional
        The TeX of names that need their own, with ``#1`` for the first argument.
    citation : str, optional
        The paper's full citation, in Markdown. It heads the paper's part of the errata.

    Examples
    --------
    >>> paper = Paper("example", seed=1, ranges={"x": (0.1, 3)})
    >>> paper.equation(
    ...     "1", "A derivative", "diff(x^3, x) = mend(1, 3) * x^2",
    ...     fault=Fault("The printed slope is a third of the correct one."),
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
        citation: str = "",
    ) -> None:
        super().__init__(name, seed, declared(ranges))
        self._symbols = dict(zip(map(str, ranges), self.ranges, strict=True))
        self._example, self._templates = dict(example or {}), dict(tex or {})
        self._citation = " ".join(citation.split())
        self._defined = definitions("")
        self._withheld: dict[str, Exception] = {}
        self._forms: dict[str, Form] = {}
        self._derived: dict[str, Outcome] = {}
        self._outcomes: dict[str, Outcome] = {}

    def let(self, *texts: str, given: str = "", show: bool = False) -> None:
        """Define names for the formulas to use, as in ``"q = 1 - p"``.

        With `show`, each text is typeset on a line of its own. A definition gets no tick.
        """
        for text in texts:
            with naming(text):
                self._defined |= definitions(text, given)
        if show:
            say("\n\n".join(f"$${self._form(text)._tex()}$$" for text in texts))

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
        condition: bool = False,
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
            arguments are named after symbols. If it passes, the equation defines its left side.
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
            Show any erratum as one line that opens on a click. By default the `fault` decides.
        condition : bool
            The first link is a condition, such as a sampler's acceptance test. It is shown, and
            not asserted.
        """
        id = _id(number)

        def test(form: Form) -> Outcome:
            if also and form.outcome.passed:
                return together(form.outcome, also(form))
            return form.outcome

        with naming(f"Equation {number}"):
            self._forms[id] = true = self._form(text, given, against, at, condition)
            if not also and not true._asserts_something:
                raise FormulaError(
                    "it asserts nothing: give it an equals sign, or a test in `also`"
                )
            printed = true._on(PRINTED) if mends(text) else true
            first = test(printed)
            if first.passed:  # it has no fault, or a reader has mended it
                self._forms[id] = true = printed
            marked = [form._tex(marked=True) for form in (printed, true) if fault]
            if fault:
                fault = replace(fault, printed=f"$${marked[0]}$$", true=f"$${marked[1]}$$")
            verdict, outcome, details = self._judge(first, test, printed, true, fault, assumed)
            self._define(true, id)
        if verdict == "corrected" and outcome.passed:
            tex = marked
        else:  # show the form that the outcome is of
            tex = [(printed if outcome is first else true)._tex()]
        self._outcomes[id] = outcome
        details |= {"label": label}
        say(self._record(id, summary, verdict, outcome, details, tuple(tex))._page(fold))

    def derive(
        self, text: str, *, given: Given = "", against: Against = None, condition: bool = False
    ) -> None:
        """Test and show our own formula or derivation, as `equation` does. It makes no claim
        about the paper, so a step that fails raises AssertionError at once."""
        say(self.derivation(text, given=given, against=against, condition=condition))

    def derivation(
        self, text: str, *, given: Given = "", against: Against = None, condition: bool = False
    ) -> str:
        """As `derive`, but returns the Markdown, for a solution."""
        with naming(text):
            form = self._form(text, given, against, condition=condition)
            if not form._asserts_something:
                raise FormulaError("it asserts nothing: give it an equals sign")
            outcome = form.outcome
            self._define(form, "the step that defines it")
        if not outcome.passed:
            say(displayed(form._tex(), MARKS[UNDECIDED if outcome.undecided else FAILED]))
            trouble = f"this step {_trouble(outcome.undecided)}: {without_tex(outcome.evidence)}"
            raise briefly(AssertionError(trouble))
        self._derived[text] = outcome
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
        show: bool = True,
    ) -> None:
        """Test and show an algorithm, a table or a statement.

        It is confirmed if ``test(printed)`` passes, and corrected if only ``test(corrected)``
        does. `test` may be an Outcome already. The expectations pin the printed form of a
        corrected claim, and of any table: a dict, which no test could check to its last digit.
        Without `show`, a claim that passes as printed leaves only its anchor on the page.
        """
        run = (lambda _: test) if isinstance(test, Outcome) else test
        first = run(printed)
        if first == together():
            raise ValueError(f"{id} asserts nothing: `together` was given no outcome")
        verdict, outcome, details = self._judge(first, run, printed, corrected, fault, assumed)
        self._outcomes[id] = outcome
        details["label"] = label
        if isinstance(printed, dict):
            details["pin"] = pin(printed)
        claim = self._record(id, summary, verdict, outcome, details)
        say(claim._page(fold) if show or not first.passed else f'<div id="{claim._anchor}"></div>')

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
        self._figures[f"{name}.png"] = picture(figure, alt, caption, name=name)

    def printed(self, number: str) -> Form:
        """An earlier equation as printed."""
        return self._forms[_id(number)]._on(PRINTED)

    def corrected(self, number: str) -> Form:
        """An earlier equation with its corrections, if it has any."""
        return self._forms[_id(number)]

    def read(self, text: str, given: str = "") -> Form:
        """Any formula in the paper's notation, to compute with."""
        with naming(text):
            return self._form(text, given)

    def tex(self, text: str) -> str:
        """A formula as inline Markdown, for a table whose entries are tested by `claim`."""
        with naming(text):
            return f"${self._form(text)._tex()}$"

    def finish(self) -> None:
        """Show the scorecard and, under ``lifelib reproduce``, write the results and figures."""
        troubles = [
            f"{claim.id} {_trouble(claim.verdict == UNDECIDED)}: {claim.details['evidence']}"
            for claim in self._claims.values()
            if claim.verdict in (FAILED, UNDECIDED)
        ]
        if troubles:
            raise AssertionError("; ".join(troubles))
        restate(_scorecard.page(self._results(), len(self._derived)))
        if out := os.environ.get("LIFELIB_OUT"):
            self._write(Path(out))

    def _results(self) -> dict[str, Any]:
        everything = together(*self._outcomes.values(), *self._derived.values())
        comparisons = {"proved": everything.proved, "sampled": everything.sampled}
        return super()._results() | {"citation": self._citation, "comparisons": comparisons}

    def _form(
        self,
        text: str,
        given: Given = "",
        against: Against = None,
        at: Mapping[str, float] | None = None,
        condition: bool = False,
    ) -> Form:
        cases = [given] if isinstance(given, str) else given or [""]
        scopes = tuple(
            Scope(self._symbols, self._defined | definitions(case), dict(self._withheld))
            for case in cases
        )
        example = {**self._example, **(at or {})}
        conditions = tuple(parse(text)[:1]) if condition else acceptance_tests(text)
        return Form(text, scopes, against, self.ranges, example, self._templates, conditions)

    def _define(self, form: Form, source: str) -> None:
        """Let an equation define its left side, but only if it passes."""
        if not form._definition:
            return
        outcome = form.outcome
        if outcome.passed:
            self._defined |= form._definition
        for name in set(form._definition) - set(self._defined):
            trouble = f"{source} {_trouble(outcome.undecided)}: {outcome.evidence}"
            self._withheld[name] = AssertionError(f"{name} has no meaning, because {trouble}")

    def _judge(
        self,
        first: Outcome,
        test: Callable[[Any], Outcome],
        printed: Any,
        corrected: Any,
        fault: Fault | None,
        assumed: str,
    ) -> tuple[str, Outcome, dict[str, Any]]:
        """From the `first` test, of the printed form: a verdict, the outcome that must pass for
        that verdict to stand, and its details."""
        if first.undecided:  # which is no ground for an erratum
            return UNDECIDED, first, {}
        if not first.passed and fault is not None and corrected is not None:
            details = erratum(self._claims, fault, first, printed, corrected)
            second = test(corrected)
            verdict = UNDECIDED if second.undecided else "corrected"
            return verdict, second, details | {"pin": pin(printed)}
        if assumed:
            return "reconstructed", first, {"assumed": assumed}
        return "confirmed", first, {}


def _trouble(undecided: bool) -> str:
    return "cannot be decided" if undecided else "fails"


def _id(number: str) -> str:
    return f"eq-{number}" if number[0].isdigit() else number
