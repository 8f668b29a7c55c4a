"""Is every student's problem solvable, and is a classmate's work useless for it?"""

import random
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from tests.own_problems import PROBLEMS, marks, students

from .measure import show

PAIRS = 200


def _copy(name: str, pair: list[str]) -> int:
    return sum(marks(name, *pair).values())


def _row(name: str) -> list[str]:
    ids, rng = list(students(name).values()), random.Random(1)
    pairs = [rng.choices(ids, k=2) for _ in range(PAIRS)]  # two may have the same system
    with ProcessPoolExecutor() as pool:
        model = [sum(each.values()) for each in pool.map(partial(marks, name), ids, chunksize=12)]
        copies = list(pool.map(partial(_copy, name), pairs, chunksize=10))
    return [
        f"`{name}`",
        f"{model.count(max(model))} of {len(ids)}",
        f"{sum(copies) / PAIRS:.1f} of {max(model)}",
        f"{copies.count(0)} of {PAIRS}",
        str(max(copies)),
    ]


def own_problems() -> None:
    heads = [
        "assignment",
        "systems solved",
        "a copy's mean mark",
        "copies that earn 0",
        "best copy",
    ]
    show("The model solution on every system, and a classmate's copy", heads, map(_row, PROBLEMS))
