"""Fitted laws over the model-free curve. Matplotlib loads only when something is drawn."""

from itertools import cycle
from typing import Any

import numpy as np

from ..._core.arrays import Array
from .curve import Curve, curve_to_draw
from .sample import Sample

POINTS = 400  # along a line or among the markers: about what the eye can tell apart
# The marks on Weibull paper. By the time `scale`, 63.2% of any Weibull population has failed.
PERCENTS = [1e-4, 1e-3, 0.01, 0.1, 0.3, 1, 3, 10, 30, 63.2, 90, 99.9]


@np.errstate(all="ignore")
def plot(sample: Sample, laws: dict[str, Any], kind: str | None, ax: Any) -> Any:
    kinds = {"survival": _survival, "weibull": _weibull_paper}
    if kind is not None and kind not in kinds:
        raise ValueError(f"kind must be 'survival' or 'weibull', got {kind!r}")
    import matplotlib.pyplot as plt

    curve, end = curve_to_draw(sample.units), sample.ages[1]
    if kind is None and ax is None:
        figure, axes = plt.subplots(1, 2, figsize=(8.8, 4), layout="constrained")
        for draw, panel in zip(kinds.values(), axes, strict=True):
            draw(panel, curve, laws, end)
        figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper left", ncols=2)
        return axes
    if ax is None:
        _, ax = plt.subplots(layout="constrained")
    kinds[kind or "survival"](ax, curve, laws, end)
    ax.legend()
    return ax


def _survival(ax: Any, curve: Curve, laws: dict[str, Any], end: float) -> None:
    """The steps, with their 95% band, or with a box wherever the data do not say when they fall."""
    every = max(curve.low.size // (5 * POINTS), 1)
    kept = slice((curve.low.size - 1) % every, None, every)  # some of the steps, and the last
    x = np.r_[curve.start, np.c_[curve.low, curve.high][kept].ravel(), end]

    def steps(heights: Array) -> Array:  # level between the steps, and falling across each
        return np.repeat(np.r_[1, heights[kept]], 2)

    if curve.band:
        ax.fill_between(x, *map(steps, curve.band), color="0.88", linewidth=0)
    elif curve.low.size < POINTS:
        falls, widths = -np.diff(np.r_[1, curve.survival]), curve.high - curve.low
        ax.bar(curve.low, falls, widths, curve.survival, align="edge", color="0.85")
    ax.plot(x, steps(curve.survival), "k-", linewidth=1, label=curve.name)
    _draw_laws(ax, laws, np.linspace(curve.start, end, POINTS), curve.start, np.exp)
    ax.set(xlabel="time", ylabel=f"share surviving{_condition(curve)}")
    ax.use_sticky_edges = False


def _weibull_paper(ax: Any, curve: Curve, laws: dict[str, Any], end: float) -> None:
    """Log time across, and the log of the cumulative hazard -log S upwards, marked in per cent."""
    from matplotlib import ticker

    before = np.r_[1, curve.survival[:-1]]
    # An exact failure is put half-way down its step. Of an interval, only the end is known.
    survival = np.where(curve.low == curve.high, (before + curve.survival) / 2, curve.survival)
    on_paper = (curve.high > 0) & (survival > 0)
    times, hazard = curve.high[on_paper], -np.log(survival[on_paper])
    if times.size > POINTS:  # thin them out, but keep the early ones
        kept = np.unique(np.geomspace(1, times.size, 2 * POINTS).round().astype(int)) - 1
        times, hazard = times[kept], hazard[kept]
    ax.loglog(times, hazard, "ko", markersize=3.5, fillstyle="none", label=curve.name)
    left = max(times.min(initial=end) / 1.5, curve.start)
    _draw_laws(ax, laws, np.geomspace(left, end, POINTS), curve.start, np.negative)

    marks = -np.log1p(-np.array(PERCENTS) / 100)
    ax.yaxis.set_major_locator(ticker.FixedLocator(marks.tolist()))
    ax.yaxis.set_major_formatter(lambda H, _: f"{-100 * np.expm1(-H):.4g}")
    ax.yaxis.set_minor_locator(ticker.NullLocator())
    if times.size:  # from a mark below the first point to a mark above the last
        below, above = marks[marks < hazard[0] / 1.2], marks[marks > hazard[-1] * 1.2]
        ax.set_ylim(below.max(initial=hazard[0] / 10), above.min(initial=hazard[-1] * 10))
    if end < 8 * left:  # too short an axis to mark at 1, 2, 5, 10, …
        ax.xaxis.set_major_locator(ticker.MaxNLocator(5))
    elif end < 200 * left:  # too short to mark at powers of ten alone
        ax.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    ax.xaxis.set_minor_formatter(ticker.NullFormatter())
    ax.xaxis.set_major_formatter("{x:g}")
    ax.grid(color="0.9", linestyle="-")
    ax.set(xlabel="time, on Weibull paper", ylabel=f"per cent failed{_condition(curve)}")


def _draw_laws(ax: Any, laws: dict[str, Any], x: Array, start: float, height: Any) -> None:
    """Draw `height(log S)` for a unit alive at `start`. The dashes tell the laws apart in grey."""
    for number, (name, dash) in enumerate(zip(laws, cycle(["-", "--", "-.", ":"]))):
        log_S = laws[name].logsf(x) - laws[name].logsf(start)
        ax.plot(x, height(log_S), color=f"C{number}", linestyle=dash, label=name)


def _condition(curve: Curve) -> str:
    return f", of those alive at {curve.start:g}" if curve.start else ""
