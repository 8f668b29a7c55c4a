"""What a fit and a ranking share: lives in words, a short table, and a plot."""

import math
import textwrap
from abc import ABC, abstractmethod
from html import escape
from typing import Any, NamedTuple

from ..._core.arrays import HUGE
from .plots import plot
from .sample import Sample

WIDTH = 80  # characters in a line of a terminal
NO_LIMIT = 1e8  # an end of an interval this many times beyond the data sets no limit in practice
NEARLY_ONE = 0.9995  # above this, a fraction's first digits are all nines


def short(value: float, fraction: bool = False) -> str:
    """Five digits, or a fraction's distance from 1 where that says more."""
    if fraction and NEARLY_ONE < value < 1:
        return f"1 - {1 - value:.2g}"
    in_full = 1e4 < value < 1e9  # 123456 reads better than 1.2346e+05
    return f"{value:.0f}" if in_full else f"{value:.5g}".replace("inf", "∞")


class PrintedTable(NamedTuple):
    """`rows` begins with the heads. `align` has a < (left) or a > (right) for each column."""

    title: str
    rows: list[list[str]]
    align: str
    notes: list[str]


class Result(ABC):
    distribution: Any

    @abstractmethod
    def quantile_interval(self, q: float, level: float = 0.95) -> tuple[float, float]: ...

    @abstractmethod
    def reliability_interval(self, time: float, level: float = 0.95) -> tuple[float, float]: ...

    @abstractmethod
    def _sample(self) -> Sample: ...

    @abstractmethod
    def _laws_to_draw(self) -> dict[str, Any]: ...

    @abstractmethod
    def _table(self) -> PrintedTable: ...

    def life(self, q: float, level: float = 0.95) -> str:
        """The q quantile and its interval, as text. A † marks an age that the data do not cover."""
        low, high = self.quantile_interval(q, level)
        value, typical = float(self.distribution.ppf(q)), self._sample().typical[0]
        # An estimate far from the data has limits far from itself, on a logarithmic scale.
        distance = max(value / typical, typical / value) if value else 1
        start = short(min(low, HUGE)) if low > min(value, typical) / NO_LIMIT else "0"
        end = short(high) if high < value * distance * NO_LIMIT else "no limit"
        estimate = short(value) if value < math.inf else f"over {HUGE:g}"
        return f"{estimate} ({start} to {end}){self._dagger(value)}"

    def reliability(self, time: float, level: float = 0.95) -> str:
        """The chance of surviving past this time and its interval, as text like that of `life`."""
        chances = *self.reliability_interval(time, level), self.distribution.sf(time)
        low, high, value = (short(p, True) if p > NEARLY_ONE else f"{p:.4g}" for p in chances)
        return f"{value} ({low} to {high}){self._dagger(time)}"

    def _dagger(self, age: float) -> str:
        start, end = self._sample().ages
        return "" if start <= age <= end else " †"

    def plot(self, kind: str | None = None, ax: Any = None) -> Any:
        """Draw the fit, or a ranking's contenders and best compound, over the model-free curve.

        `kind` is "survival", or "weibull" for Weibull probability paper, on which a Weibull law is
        a straight line and early failures are spread out. With neither `kind` nor `ax`, both are
        drawn side by side. Returns the Matplotlib axes.
        """
        return plot(self._sample(), self._laws_to_draw(), kind, ax)

    def __repr__(self) -> str:
        title, rows, align, notes = self._table()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        line = "  ".join(f"{{:{side}{width}}}" for side, width in zip(align, widths, strict=True))
        lines = [line.format(*row).rstrip() for row in rows]
        return "\n".join([title, *lines, *(textwrap.fill(note, WIDTH) for note in notes)])

    def _repr_html_(self) -> str:
        title, (heads, *rows), align, notes = self._table()
        styles = [f'style="text-align: {"left" if side == "<" else "right"}"' for side in align]

        def line(tag: str, row: list[str]) -> str:
            cells = zip(styles, map(escape, row), strict=True)
            return f"<tr>{''.join(f'<{tag} {style}>{text}</{tag}>' for style, text in cells)}</tr>"

        body = "".join(line("td", row) for row in rows)
        table = f"<table><thead>{line('th', heads)}</thead><tbody>{body}</tbody></table>"
        paragraphs = "".join(f"<p>{escape(note)}</p>" for note in notes)
        return f"<div><p><strong>{escape(title)}</strong></p>{table}{paragraphs}</div>"
