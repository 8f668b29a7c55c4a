"""What `lifelib fit` prints: one screen of text, or JSON."""

import json
import math
import textwrap
from collections.abc import Callable, Iterable
from typing import Any

from lifelib.fitting import Answer, Fit, Ranking
from lifelib.fitting._several.answer import HEADLINE, OUTSIDE
from lifelib.fitting._single.result import WIDTH, figures_of, in_words, life_name

from ..reading import FailureData

LEADING = 3  # models that one screen has room for, besides the contenders
INDENT = " " * 5
Figure = Callable[[float], Iterable[float]]  # gives an estimate, and the ends of its interval


def account(sample: FailureData) -> str:
    return "\n".join([f"Read {sample.name!r}:", *(f"  {line}" for line in sample.account)])


def tables(ranking: Ranking, at: list[float], show_all: bool) -> str:
    """Any misfit, the best few models with their estimates, and then the lives."""
    answer = ranking.answer(at=at)
    rows = ranking._rows(len(ranking.fits) if show_all else LEADING)
    hint = f"; --all shows all {len(ranking.fits)}" if len(rows) < len(ranking.fits) else ""
    lines = ["", _wrapped(f"WARNING: {answer.misfit}")] if answer.misfit else []
    lines += ["", _line("", f"model, with 95% intervals{hint}", "AIC", "ΔAIC")]
    for place, name, aic, gap, remarks in rows:
        result, title = ranking.fits[name], f"{name} ({remarks})" if remarks else name
        lines.append(_line(place, title, aic, gap))
        lines += _packed(result.estimates())
        if show_all:
            note = f"Log-likelihood {result.loglik:.2f}. {result.message}"
            lines += textwrap.wrap(note, WIDTH, initial_indent=INDENT, subsequent_indent=INDENT)
    lines += [INDENT + text for text in ranking._legend(rows)]
    lines += ["", *_life_lines(ranking, answer, at)]
    return "\n".join([*lines, *map(_wrapped, [*answer.unchecked, answer.hazard])])


def _line(place: str, title: str, aic: str, gap: str) -> str:
    """The title on the left, and the two numbers on the right."""
    left, right = f"{place:<3}{title}", f" {aic} {gap:>8}"
    return left + right.rjust(WIDTH - len(left))


def _life_lines(ranking: Ranking, answer: Answer, at: list[float]) -> list[str]:
    """The headline, which allows for the choice of model, and then each contender's own lives."""
    lines, choices = [], len(ranking.plausible)

    def add(title: str, figures: dict[str, str]) -> None:
        lines.extend([*textwrap.wrap(title, WIDTH), *_packed(in_words(figures))])

    if choices > 1:
        title = f"Life, allowing for the choice among {choices} models that fit about as well:"
        add(title, answer.figures)
    for name in dict.fromkeys([ranking.preferred, *ranking.contenders]):
        result = ranking.fits[name]
        set_aside = name not in ranking._selection.candidates and not ranking._named
        if result.status != "not converged" and not set_aside:
            add(f"Life under {name}:", figures_of(result.life, result.reliability, HEADLINE, at))
    if any("†" in line for line in lines):
        lines.append(INDENT + OUTSIDE)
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
    return "".join(f"\n{_wrapped(text)}" for text in paragraphs)


def _wrapped(text: str) -> str:
    return textwrap.fill(text, WIDTH, break_on_hyphens=False, break_long_words=False)


def as_json(sample: FailureData, ranking: Ranking, at: list[float], show_all: bool) -> str:
    answer, check = ranking.answer(at=at), ranking._check
    lives = ranking.fits if show_all else ranking.contenders
    fields = {
        "assumptions": sample.assumptions,
        "warnings": answer.warnings,
        "conclusion": ranking.conclusion,
        "preferred": ranking.preferred,
        "plausible": ranking.plausible,
        "headline": _lives(ranking, at),
        "check": {
            "misfit": bool(answer.misfit),
            "pvalue": check.pvalue,
            "unchecked": answer.unchecked,
        },
        "model_free": {
            "start": check.model_free.start,
            **_records(check.model_free.life, check.model_free.reliability, at),
        },
        "hazard": answer.hazard,
        "lives": {name: _lives(ranking.fits[name], at) for name in lives},
        "skipped": ranking.skipped,
        "models": [_model(name, result) for name, result in ranking.fits.items()],
    }
    return json.dumps(fields, indent=1, allow_nan=False)


def _model(name: str, result: Fit) -> dict[str, Any]:
    fields = ["params", "loglik", "aic", "bic", "stderr", "converged", "at_boundary", "message"]
    return {
        "name": name,
        **{key: getattr(result, key) for key in [*fields, "status"]},
        "confint": result.confint(),
        "open_ends": result.open_ends(),
    }


def _lives(result: Fit | Ranking, at: list[float]) -> dict[str, Any]:
    law = result.distribution
    return _records(
        lambda q: (law.ppf(q), *result.quantile_interval(q)),
        lambda time: (law.sf(time), *result.reliability_interval(time)),
        at,
    )


def _records(life: Figure, reliability: Figure, at: list[float]) -> dict[str, Any]:
    def record(numbers: Iterable[float]) -> dict[str, Any]:
        value, *ends = (float(number) if math.isfinite(number) else None for number in numbers)
        return {"estimate": value, "interval": ends}

    return {
        **{life_name(q): record(life(q)) for q in HEADLINE},
        "reliability": [{"time": time, **record(reliability(time))} for time in at],
    }
