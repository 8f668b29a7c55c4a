"""What `lifelib fit` prints: one screen of text, or JSON."""

import json
import math
import textwrap
from typing import Any

from lifelib.fitting import Fit, Ranking
from lifelib.fitting._single.result import WIDTH

from ..reading import FailureData

LEADING = 3  # models that one screen has room for, besides the contenders
LIVES = {"B10": 0.1, "median": 0.5}
INDENT = " " * 5


def account(sample: FailureData) -> str:
    return "\n".join([f"Read {sample.name!r}:", *(f"  {line}" for line in sample.account)])


def tables(ranking: Ranking, at: list[float], show_all: bool) -> str:
    """The best few models with their estimates, and then the lives."""
    rows = ranking._rows(len(ranking.fits) if show_all else LEADING)
    hint = f"; --all shows all {len(ranking.fits)}" if len(rows) < len(ranking.fits) else ""
    lines = ["", _line("", f"model, with 95% intervals{hint}", "AIC", "ΔAIC")]
    for place, name, aic, gap, remarks in rows:
        result, title = ranking.fits[name], f"{name} ({remarks})" if remarks else name
        lines.append(_line(place, title, aic, gap))
        lines += _packed(result.estimates())
        if show_all:
            note = f"Log-likelihood {result.loglik:.2f}. {result.message}"
            lines += textwrap.wrap(note, WIDTH, initial_indent=INDENT, subsequent_indent=INDENT)
    return "\n".join([*lines, "", *_life_lines(ranking, at)])


def _line(place: str, title: str, aic: str, gap: str) -> str:
    """The title on the left, and the two numbers on the right."""
    left, right = f"{place:<3}{title}", f" {aic} {gap:>8}"
    return left + right.rjust(WIDTH - len(left))


def _life_lines(ranking: Ranking, at: list[float]) -> list[str]:
    """The headline, which allows for the choice of model, and then each contender's own lives."""
    lines, choices = [], len(ranking.plausible)

    def add(title: str, result: Fit | Ranking) -> None:
        cells = [f"{label} {result.life(q)}" for label, q in LIVES.items()]
        cells += [f"reliability at {time:g} = {result.reliability(time)}" for time in at]
        lines.extend([*textwrap.wrap(title, WIDTH), *_packed(cells)])

    if choices > 1:
        add(
            f"Life, allowing for the choice among {choices} models that fit about as well:", ranking
        )
    for name in dict.fromkeys([ranking.preferred, *ranking.contenders]):
        set_aside = name not in ranking._rivals and not ranking._named
        if ranking.fits[name].status != "not converged" and not set_aside:
            add(f"Life under {name}:", ranking.fits[name])
    if any("†" in line for line in lines):
        lines.append(f"{INDENT}† outside the ages in the data, so it rests on the model alone")
    return lines


def _packed(cells: list[str]) -> list[str]:
    """As many cells on each line as fit."""
    lines: list[str] = []
    for cell in cells:
        if lines and len(lines[-1]) + len(cell) + 2 <= WIDTH:
            lines[-1] += f", {cell}"
        else:
            lines.append(INDENT + cell)
    return lines


def closing(sample: FailureData, ranking: Ranking, show_all: bool) -> str:
    """What must not scroll away comes last."""
    paragraphs = ranking._notes(every_name=show_all)
    paragraphs += [f"ASSUMED: {assumption}" for assumption in sample.assumptions]
    return "".join(
        f"\n{textwrap.fill(text, WIDTH, break_on_hyphens=False, break_long_words=False)}"
        for text in paragraphs
    )


def as_json(sample: FailureData, ranking: Ranking, at: list[float], show_all: bool) -> str:
    lives = ranking.fits if show_all else ranking.contenders
    answer = {
        "assumptions": sample.assumptions,
        "warnings": ranking.warnings,
        "conclusion": ranking.conclusion,
        "preferred": ranking.preferred,
        "plausible": ranking.plausible,
        "headline": _lives(ranking, at),
        "lives": {name: _lives(ranking.fits[name], at) for name in lives},
        "skipped": ranking.skipped,
        "models": [_model(name, result) for name, result in ranking.fits.items()],
    }
    return json.dumps(answer, indent=1, allow_nan=False)


def _model(name: str, result: Fit) -> dict[str, Any]:
    fields = ["params", "loglik", "aic", "bic", "stderr", "converged", "at_boundary", "message"]
    return {
        "name": name,
        **{key: getattr(result, key) for key in [*fields, "status"]},
        "confint": result.confint(),
        "open_ends": result.open_ends(),
    }


def _lives(result: Fit | Ranking, at: list[float]) -> dict[str, Any]:
    def record(*numbers: float) -> dict[str, Any]:
        value, *ends = (float(number) if math.isfinite(number) else None for number in numbers)
        return {"estimate": value, "interval": ends}

    law = result.distribution
    return {
        **{label: record(law.ppf(q), *result.quantile_interval(q)) for label, q in LIVES.items()},
        "reliability": [
            {"time": time, **record(law.sf(time), *result.reliability_interval(time))}
            for time in at
        ],
    }
