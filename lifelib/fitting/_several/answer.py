"""What a ranking tells its reader first."""

from dataclasses import dataclass

from .._single.result import Printed, PrintedTable

HEADLINE = 0.1, 0.5  # the B10 life and the median
OUTSIDE = "† outside the ages in the data: it rests on the model, and cannot be checked"


@dataclass(frozen=True, repr=False)
class Answer(Printed):
    """The result of `Ranking.answer`. It prints as a table, with any misfit first.

    Attributes
    ----------
    model : str
        The name of the preferred model.
    plausible : list of str
        The models that the intervals span.
    figures : dict
        Each life and reliability with its 95% interval, as text, by a name such as "B10".
    misfit : str or None
        If the data cast doubt on the model, a warning that gives the model-free figures.
    hazard : str
        Whether the hazard rises or falls with age, in a sentence.
    unchecked : list of str
        What the data did not allow to be checked.
    warnings : tuple of str
        The misfit, and any other warning.

    Examples
    --------
    >>> from lifelib import rank
    >>> answer = rank([2, 3, 5, 10], models=["Exponential"]).answer(at=[5])
    >>> answer.misfit, list(answer.figures)
    (None, ['B10', 'median', 'reliability at 5'])
    """

    model: str
    plausible: list[str]
    figures: dict[str, str]
    misfit: str | None
    hazard: str
    unchecked: list[str]
    warnings: tuple[str, ...]

    def _table(self) -> PrintedTable:
        rows = [["", "estimate (95% interval)"], *map(list, self.figures.items())]
        notes = [OUTSIDE] if any("†" in text for text in self.figures.values()) else []
        if (choices := len(self.plausible)) > 1:
            notes.append(f"The intervals allow for {choices} models that fit about as well.")
        notes += [*self.unchecked, self.hazard]
        notes += [f"WARNING: {warning}" for warning in self.warnings if warning != self.misfit]
        title = f"Life under the preferred model, {self.model}"
        return PrintedTable(title, rows, "<<", notes, self.misfit)
