"""What a figure shows, as data and never as pixels, for `lifelib reproduce` to check.

All that Matplotlib chooses by itself is left out, since it changes from version to version:
automatic ticks, limits and contour levels, and the places of legends and of contour labels.
"""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.category import StrCategoryLocator
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_hex, to_rgba_array
from matplotlib.container import BarContainer
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import StepPatch
from numpy.typing import NDArray

KEPT_POINTS = 12  # of each curve: enough to follow its shape, and few enough for one line of text
KEPT_DIGITS = 6  # of each coordinate, which is a hundred times finer than it is compared

Curve = dict[str, str]


def drawn(figure: Figure) -> dict[str, str | Curve]:
    """Every text and curve of a figure, under a name such as "panel 2, line 1"."""
    parts: dict[str, str | Curve] = {"titles": " | ".join(t.get_text() for t in figure.texts)}
    for number, legend in enumerate(figure.findobj(Legend), 1):
        parts[f"legend {number}, title"] = legend.get_title().get_text()
        entries = zip(legend.get_texts(), legend.legend_handles, strict=True)
        for place, (text, handle) in enumerate(entries, 1):
            parts[f"legend {number}, entry {place}"] = f"{text.get_text()} ({_style(handle)})"
    for number, ax in enumerate(figure.findobj(Axes), 1):
        panel = f"panel {number}"
        parts[f"{panel}, title"] = ax.get_title("left") + ax.get_title() + ax.get_title("right")
        parts[f"{panel}, x label"], parts[f"{panel}, y label"] = ax.get_xlabel(), ax.get_ylabel()
        if ax.get_label() == "<colorbar>":
            continue  # it only repeats the levels of another panel
        parts |= {f"{panel}, {name}": text for name, text in _scales(ax)}
        seen: Counter[str] = Counter()
        for kind, curve in _curves(ax):
            seen[kind] += 1
            parts[f"{panel}, {kind} {seen[kind]}"] = curve
    return {name: part for name, part in parts.items() if part}


def _scales(ax: Axes) -> Iterator[tuple[str, str]]:
    """What the author chose for each axis."""
    for name, axis in {"x": ax.xaxis, "y": ax.yaxis}.items():
        if axis.get_scale() != "linear":
            yield f"{name} scale", axis.get_scale()
        if ax.get_aspect() == "auto" and not getattr(ax, f"get_autoscale{name}_on")():
            yield f"{name} limits", "{:.3g} to {:.3g}".format(*axis.get_view_interval())
        locator, formatter = axis.get_major_locator(), axis.get_major_formatter()
        is_placed = isinstance(locator, ticker.FixedLocator | StrCategoryLocator)
        if is_placed and not isinstance(formatter, ticker.ScalarFormatter | ticker.LogFormatter):
            labels = zip(formatter.format_ticks(list(locator())), locator(), strict=True)
            yield f"{name} ticks", ", ".join(f"{label} at {tick:g}" for label, tick in labels)


def _curves(ax: Axes) -> Iterator[tuple[str, Curve]]:
    for line in ax.lines:
        yield "line", _curve(line, line.get_xydata())

    bars = [group for group in ax.containers if isinstance(group, BarContainer) and group]
    for group in bars:
        corners = [bar.get_bbox().p1 for bar in group]  # each bar's corner farthest from its base
        yield "bars", _curve(group[0], corners) | _label(group)
    in_bars = {bar for group in bars for bar in group}
    for patch in ax.patches:
        if isinstance(patch, StepPatch):
            heights, edges, _ = patch.get_data()
            yield "stairs", _curve(patch, np.column_stack([edges[1:], heights]))
        elif patch not in in_bars:
            outline = patch.get_patch_transform().transform(patch.get_path().vertices)
            yield "shape", _curve(patch, outline)

    contour_labels = []
    for many in ax.collections:
        if isinstance(many, ContourSet):
            contour_labels += many.labelTexts
            yield from (("contour", curve) for curve in _contours(many))
        elif isinstance(many, PathCollection):
            yield "scatter", _curve(many, many.get_offsets())
        else:
            kind = "segments" if isinstance(many, LineCollection) else "fill"
            outlines = [np.asarray(path.vertices) for path in many.get_paths()]
            yield kind, _curve(many, [point for outline in outlines for point in outline])

    for coloured in [*ax.images, *ax.collections]:
        if coloured.get_array() is not None and not isinstance(coloured, ContourSet):
            yield "colours", _coordinate("z", coloured.get_array())
    for text in ax.texts:
        if text not in contour_labels:
            x, y = getattr(text, "xy", text.get_position())  # `xy` is what an annotation points at
            point = [ax.convert_xunits(x), ax.convert_yunits(y)]
            yield "note", _curve(None, point) | {"label": text.get_text()}


def _contours(contours: Any) -> Iterator[Curve]:
    """Each contour is traced again, since its label has cut a gap that depends on the font."""
    levels = contours.levels
    if contours.locator is not None:  # Matplotlib chose them, so take the quarters of the range
        levels = np.linspace(contours.zmin, contours.zmax, 5)[1:-1]
    for level in levels:
        pieces, _ = contours._contour_generator.create_contour(level)
        yield _curve(None, _extent(pieces) if pieces else []) | {"label": f"level {level:.4g}"}


def _extent(pieces: list[NDArray[np.float64]]) -> list[Any]:
    """The least x and y of some lines, their centre of mass, and their greatest x and y.

    A contour's own points will not do, since rounding decides how many there are.
    """
    starts = np.vstack([piece[:-1] for piece in pieces])
    ends = np.vstack([piece[1:] for piece in pieces])
    points, lengths = np.vstack(pieces), np.linalg.norm(ends - starts, axis=1)
    centre = np.ma.average((starts + ends) / 2, axis=0, weights=lengths)
    return [points.min(axis=0), centre, points.max(axis=0)]


def _curve(artist: Any, points: Any) -> Curve:
    x, y = np.ma.reshape(np.ma.asarray(points), (-1, 2)).T
    looks = {} if artist is None else _label(artist) | {"style": _style(artist)}
    return looks | _coordinate("x", x) | _coordinate("y", y)


def _coordinate(name: str, values: Any) -> Curve:
    """A few evenly spaced values. Of a longer curve also the mean, so that every point counts."""
    every: NDArray[np.float64] = np.ma.asarray(values, float).filled(np.nan).ravel()
    places = np.linspace(0, every.size - 1, min(every.size, KEPT_POINTS)).round().astype(int)
    kept = {name: " ".join(f"{value:.{KEPT_DIGITS}g}" for value in every[places])}
    finite = every[np.isfinite(every)]
    if finite.size > KEPT_POINTS:
        kept[f"mean of {name}"] = f"{finite.mean():.{KEPT_DIGITS}g}"
    return kept


def _label(artist: Any) -> Curve:
    label = str(artist.get_label() or "_")
    return {} if label.startswith("_") else {"label": label}  # Matplotlib's own start with "_"


def _style(artist: Any) -> str:
    """The colour, dashes and marker that tie a curve to its legend and caption."""
    if isinstance(artist, Line2D):
        marks = [str(mark) for mark in (artist.get_linestyle(), artist.get_marker())]
        return " ".join([to_hex(artist.get_color()), *(mark for mark in marks if mark != "None")])
    if not hasattr(artist, "get_facecolor"):
        return ""
    colours = [*to_rgba_array(artist.get_facecolor()), *to_rgba_array(artist.get_edgecolor())]
    visible = [(red, green, blue) for red, green, blue, opacity in colours if opacity]
    return to_hex(visible[0]) if visible else ""
