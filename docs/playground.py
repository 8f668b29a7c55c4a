"""The book's figure to play with: a Sphinx extension that puts it where a page has this comment:

    <!-- playground: Minimum(Weibull(shape=2, scale=2), TruncatedPoisson(lam=3)) -->

Jupyter and GitHub, which could not show the figure, hide the comment.

A table of every system would be far too large. But at the time when one component has failed with
a given probability, what the count does to it no longer depends on the lifetime. So lifelib
tabulates each lifetime and each count at the same probabilities, and the page multiplies the two.
static/playground.js draws; it holds no formula of any law.
"""

import ast
import base64
import html
import itertools
import json
import re
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

import lifelib as L

SCRIPTS = ["playground-curves.js", "playground.js"]
SYSTEMS = (L.Minimum, L.Maximum)

# The log-odds that a component has failed: close together in the middle, and far into the late
# tail, where a hazard is still drawn.
LOG_ODDS = 3 * np.sinh(np.arange(-2.6, 6.1, 0.035))
PRECISION = 2000  # a value is stored as its logarithm, in steps of 1/2000
STORED_RANGE = (1e-12, 1e6)  # beyond it, a value is drawn on the axis or off the panel

# Each slider's first position, and all its stops.
Slider = tuple[float, list[float]]


def _steps(first: float, last: float, step: float) -> list[float]:
    return np.arange(first, last + step / 2, step).round(2).tolist()


SHAPES = [*_steps(0.5, 2, 0.1), *_steps(2.25, 3, 0.25), 3.5, 4, 5]
SCALES = _steps(0.5, 3, 0.1)
RATES = [*_steps(0.2, 2, 0.1), 2.5, 3]
CHANCES = _steps(0.1, 0.9, 0.1)
LIFETIMES: dict[Any, dict[str, Slider]] = {
    L.Weibull: {"shape": (2, SHAPES), "scale": (2, SCALES)},
    L.Exponential: {"rate": (0.8, RATES)},
    L.Lindley: {"rate": (1.2, RATES)},
    L.Gamma: {"shape": (2.5, SHAPES), "scale": (0.6, SCALES)},
    L.Lognormal: {"shape": (0.6, _steps(0.2, 2, 0.1)), "scale": (1.5, SCALES)},
    L.LogLogistic: {"shape": (3, SHAPES), "scale": (1.5, SCALES)},
    L.Lomax: {"shape": (3, SHAPES), "scale": (2.5, SCALES)},
    L.InverseLomax: {"shape": (2, SHAPES), "scale": (0.5, SCALES)},
    L.Pareto: {"shape": (2, SHAPES), "scale": (1, SCALES)},
}
COUNTS: dict[Any, dict[str, Slider]] = {
    L.TruncatedPoisson: {"lam": (3, [0.1, *_steps(0.5, 6, 0.5), 7, 8, 10, 12, 15, 20, 30])},
    L.Geometric: {"p": (0.3, _steps(0.05, 1, 0.05))},
    L.Logarithmic: {"theta": (0.9, [*CHANCES[:-1], 0.85, 0.9, 0.93, 0.95, 0.97, 0.99])},
    L.TruncatedBinomial: {"n": (5, [2, 3, 5, 10, 20]), "p": (0.6, CHANCES)},
    L.TruncatedNegativeBinomial: {"k": (2, [0.5, 1, 2, 3, 5]), "theta": (0.6, CHANCES)},
    L.Pascal: {"k": (2, [1, 2, 3, 4, 5]), "p": (0.6, CHANCES)},
    L.Zipf: {"exponent": (1, _steps(0, 3, 0.5)), "n": (10, [2, 5, 10, 20, 50])},
    L.Fixed: {"n": (3, [*range(1, 11), 15, 20])},
}

# A link to #try-Minimum-Weibull-TruncatedPoisson lands just above the figure, and opens that law.
ANCHORS = "".join(
    f'<span id="try-{system.__name__}-{lifetime.__name__}-{count.__name__}"></span>'
    for system, lifetime, count in itertools.product(SYSTEMS, LIFETIMES, COUNTS)
)
COMMENT = re.compile(r"<!-- playground:(?P<call>.*?)-->", re.DOTALL)


def markup(call: str) -> str:
    """The figure, set on the law that `call` names."""
    return (
        f'<figure class="screen-only"><div class="playground-anchors">{ANCHORS}</div>'
        f'<div id="playground" class="playground" data-law="{html.escape(json.dumps(_law(call)))}">'
        "<noscript>This figure needs JavaScript.</noscript></div>"
        "<figcaption><em>A system beside one of its components. Move the sliders, or choose "
        "another law. The last line is the call that makes the system.</em></figcaption></figure>"
    )


def _law(call: str) -> dict[str, Any]:
    """The settings of the figure's controls. The call is read, and never run."""
    match ast.parse(call.strip(), mode="eval").body:
        case ast.Call(ast.Name("Minimum" | "Maximum" as system), [lifetime, count]):
            parts = {"lifetime": _family(lifetime, LIFETIMES), "count": _family(count, COUNTS)}
            return {"system": system} | parts
    raise ValueError("it must be a Minimum or a Maximum of a lifetime and a count")


def _family(call: ast.expr, families: dict[Any, dict[str, Slider]]) -> dict[str, Any]:
    """A family's name, and for each parameter that the call names, the nearest stop's position."""
    known = {family.__name__: sliders for family, sliders in families.items()}
    match call:
        case ast.Call(ast.Name(name), args=[], keywords=keywords) if name in known:
            positions = {}
            for keyword in keywords:
                if keyword.arg not in known[name]:
                    raise ValueError(f"{name} has no parameter {keyword.arg}")
                _, stops = known[name][keyword.arg]
                distances = np.abs(np.subtract(stops, ast.literal_eval(keyword.value)))
                positions[keyword.arg] = int(distances.argmin())
            return {"family": name, "positions": positions}
    raise ValueError(f"{ast.unparse(call)} is not one of {', '.join(known)}, with named parameters")


def _packed(values: NDArray[Any]) -> list[int]:
    """Second differences of the logarithms: small numbers, which compress well."""
    logarithms = np.log(np.clip(values, *STORED_RANGE))
    steps = np.rint(PRECISION * logarithms).astype(int)
    return np.diff(steps, 2, prepend=[0, 0]).tolist()


def _times(law: L.Lifetime) -> NDArray[Any]:
    return np.where(LOG_ODDS < 0, law.ppf(expit(LOG_ODDS)), law.isf(expit(-LOG_ODDS)))


def _lifetime_row(law: L.Lifetime) -> dict[str, Any]:
    """The component at scale 1. Another scale is only another unit on the axes."""
    x = _times(law)
    curves = {"x": x, "pdf": law.pdf(x), "hazard": law.hazard(x)}
    return {"start": law.support()[0]} | {name: _packed(y) for name, y in curves.items()}


def _count_row(count: L.Count) -> dict[str, Any]:
    """Each system's survival, and its density and hazard over those of a component."""
    part = L.Exponential(1)  # any other would give the same
    x = _times(part)
    row: dict[str, Any] = {"mean": float(f"{count.mean():.3g}")}
    for system in SYSTEMS:
        law = system(part, count)
        row[system.__name__] = {
            "sf": _packed(law.sf(x)),
            "pdf": _packed(np.exp(law.logpdf(x) - part.logpdf(x))),
            "hazard": _packed(law.hazard(x) / part.hazard(x)),
        }
    return row


def _families(families: dict[Any, dict[str, Slider]], row: Any) -> dict[str, Any]:
    """Each family's sliders, and a row for every setting of them, the last changing fastest."""
    tables = {}
    for family, sliders in families.items():
        tabulated = [stops for name, (_, stops) in sliders.items() if name != "scale"]
        tables[family.__name__] = {
            "sliders": [
                {"name": name, "stops": stops, "at": stops.index(first)}
                for name, (first, stops) in sliders.items()
            ],
            "rows": [row(family(*values)) for values in itertools.product(*tabulated)],
        }
    return tables


def curves() -> str:
    """The tables as a script, because a page opened from a folder may not fetch a file."""
    tables = {
        "precision": PRECISION,
        "sf": _packed(expit(-LOG_ODDS)),
        "lifetime": _families(LIFETIMES, _lifetime_row),
        "count": _families(COUNTS, _count_row),
    }
    packed = zlib.compress(json.dumps(tables, separators=(",", ":")).encode("ascii"))
    return f'const playgroundCurves = "{base64.b64encode(packed).decode("ascii")}";\n'


def setup(app: Any) -> dict[str, bool]:
    from sphinx.util import logging

    def place(app: Any, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
        comment = doctree and COMMENT.search(context["body"])
        if not comment:  # the other pages load none of this
            return
        try:
            context["body"] = context["body"].replace(comment[0], markup(comment["call"]), 1)
        except (SyntaxError, TypeError, ValueError) as error:
            logging.getLogger(__name__).warning(f"{comment[0]}: {error}", location=page)
        app.add_css_file("playground.css")
        for script in SCRIPTS:
            app.add_js_file(script, loading_method="defer")

    def write(app: Any) -> None:
        static = Path(app.outdir, "_static")
        static.mkdir(parents=True, exist_ok=True)
        (static / SCRIPTS[0]).write_text(curves(), encoding="ascii", newline="\n")

    app.connect("builder-inited", write)
    app.connect("html-page-context", place)
    return {"parallel_read_safe": True}
