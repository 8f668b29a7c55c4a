"""Timing and reporting, shared by the rows of the benchmark."""

import time
from collections.abc import Callable, Iterable
from typing import Any


def seconds(*tasks: Callable[[], Any], repeats: int = 9) -> list[float]:
    """The best time of each task. They take turns, so that all meet the same machine."""
    best = [float("inf")] * len(tasks)
    for _ in range(repeats):
        for i, task in enumerate(tasks):
            began = time.perf_counter()
            task()
            best[i] = min(best[i], time.perf_counter() - began)
    return best


def show(title: str, heads: list[str], rows: Iterable[list[str]]) -> None:
    """Print a Markdown table, a row at a time."""
    print(f"\n### {title}\n\n| {' | '.join(heads)} |\n|:--{'|--:' * (len(heads) - 1)}|")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
