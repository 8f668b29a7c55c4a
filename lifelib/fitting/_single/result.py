"""What a fit and a ranking share: lives in words, a short table, and a plot."""

import math
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from html import escape
from typing import Any, NamedTuple

from .plots import plot
from .sample import Sample

WIDTH = 80  # characters in a line of a terminal
NO_LIMIT = 1e8  # an end of an interval this many times beyond the data sets no limit in practice
FAR_BEYOND = 1000  # times the greatest age in the data: a longer life is not given as a number
NEARLY_ONE = 0.9995  # above this, a fraction's first digits are all nines
WARNING_STYLE = "border-left: 4px solid #d55e00; padding-left: 0.7em"


def short(value: float, fraction: bool = False) -> str:
    """Five digits, or a fraction's distance from 1 where that says more."""
    if fraction and NEARLY_ONE < value < 1:
        return f"1 - {1 - value:.2g}"
    in_full = 1e4 < value < 1e9  # 123456 reads better than 1.2346e+05
    return f"{value:.0f}" if in_full else f"{value:.5g}".replace("inf", "∞")


def life_name(q: float) -> str:
    return "median" if q == 0.5 else f"B{100 * q:g}"


def reliability_name(time: float) -> str:
    return f"reliability at {time:.10g}"


def figures_of(
    life: Callable[[float], str],
    reliability: Callable[[float], str],
    quantiles: Iterable[float],
    times: Iterable[float],
) -> dict[str, str]:
    """Lives and reliabilities as text, by name."""
    lives = {life_name(q): life(q) for q in quantiles}
    return lives | {reliability_name(time): reliability(time) for time in times}


def in_words(figures: dict[str, str]) -> list[str]:
    """Each name with its figure. An equals sign parts the two where the name ends in a time."""
    return [f"{name}{' = ' if ' ' in name else ' '}{text}" for name, text in figures.items()]


def beyond_the_data(life: float, sample: Sample) -> bool:
    """Is this life unknown, or so far from every age in the data that its digits mean nothing?"""
    return not sample.first / NO_LIMIT <= life <= sample.ages[1] * FAR_BEYOND


def life_text(value: float, low: float, high: float, sample: Sample) -> str:
    """A life and its interval."""
    typical = sample.typical[0]
    if beyond_the_data(value, sample):
        informative = typical / NO_LIMIT < low and not beyond_the_data(low, sample)
        return f"beyond the data (over {short(low)})" if informative else "beyond the data"
    start = short(low) if low > min(value, typical) / NO_LIMIT else "0"
    end = short(high) if high < max(value, typical) * NO_LIMIT else "no limit"
    return f"{short(value)} ({start} to {end})"


def chance_text(value: float, low: float, high: float) -> str:
    """A probability and its interval."""
    shown, start, end = (
        short(p, True) if p > NEARLY_ONE else f"{p:.4g}" for p in (value, low, high)
    )
    return f"{'beyond the data' if math.isnan(value) else shown} ({start} to {end})"


class PrintedTable(NamedTuple):
    """`rows` begins with the heads. `align` has a < (left) or a > (right) for each column.

    A `warning` comes before all else, and the `notes` come last.
    """

    title: str
    rows: list[list[str]]
    align: str
    notes: list[str]
    warning: str | None = None

    def text(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self.rows, strict=True)]
        cells = [f"{{:{side}{width}}}" for side, width in zip(self.align, widths, strict=True)]
        lines = ["  ".join(cells).format(*row).rstrip() for row in self.rows]
        opening = [textwrap.fill(f"WARNING: {self.warning}", WIDTH)] if self.warning else []
        notes = [textwrap.fill(note, WIDTH) for note in self.notes]
        return "\n".join([*opening, self.title, *lines, *notes])

    def html(self) -> str:
        title, (heads, *rows), align, notes, warning = self
        styles = [f'style="text-align: {"left" if side == "<" else "right"}"' for side in align]

        def line(tag: str, row: list[str]) -> str:
            cells = zip(styles, map(escape, row), strict=True)
            return f"<tr>{''.join(f'<{tag} {style}>{text}</{tag}>' for style, text in cells)}</tr>"

        opening = ""
        if warning:
            opening = f'<p style="{WARNING_STYLE}"><strong>Warning.</strong> {escape(warning)}</p>'
        body = "".join(line("td", row) for row in rows)
        table = f"<table><thead>{line('th', heads)}</thead><tbody>{body}</tbody></table>"
        paragraphs = "".join(f"<p>{escape(note)}</p>" for note in notes)
        return f"<div>{opening}<p><strong>{escape(title)}</strong></p>{table}{paragraphs}</div>"


class Printed(ABC):
    """Shows as a table, in a terminal and in a notebook."""

    @abstractmethod
    def _table(self) -> PrintedTable: ...

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()


class Result(Printed):
    distribution: Any

    @abstractmethod
    def quantile_interval(self, q: float, level: float = 0.95) -> tuple[float, float]: ...

    @abstractmethod
    def reliability_interval(self, time: float, level: float = 0.95) -> tuple[float, float]: ...

    @abstractmethod
    def _sample(self) -> Sample: ...

    @abstractmethod
    def _laws_to_draw(self) -> dict[str, Any]: ...

    def life(self, q: float, level: float = 0.95) -> str:
        """The q quantile and its interval, as text. A † marks an age that the data do not cover."""
        low, high = self.quantile_interval(q, level)
        value = float(self.distribution.ppf(q))
        return life_text(value, low, high, self._sample()) + self._mark_if_outside(value)

    def reliability(self, time: float, level: float = 0.95) -> str:
        """The chance of surviving past this time and its interval, as text like that of `life`."""
        low, high = self.reliability_interval(time, level)
        return chance_text(self.distribution.sf(time), low, high) + self._mark_if_outside(time)

    def _mark_if_outside(self, age: float) -> str:
        start, end = self._sample().ages
        return "" if start <= age <= end else " †"

    def plot(self, kind: str | None = None, ax: Any = None) -> Any:
        """Draw the fit, or a ranking's contenders and best compound, over the model-free curve.

        `kind` is "survival", or "weibull" for Weibull probability paper, on which a Weibull law is
        a straight line and early failures are spread out. With neither `kind` nor `ax`, both are
        drawn side by side. Returns the Matplotlib axes.
        """
        return plot(self._sample(), self._laws_to_draw(), kind, ax)
