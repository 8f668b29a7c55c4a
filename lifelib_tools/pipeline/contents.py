"""Which notebooks there are, which of them are papers, and in what order they stand."""

import re
from pathlib import Path

from .errors import UserError

INTRODUCTION = "introduction"  # run and checked like a paper, but it has no claims to score
YOUR_DATA = "your_data"  # the same, and the last chapter; a reader may run it on their own file


def papers(root: Path) -> list[str]:
    """The names of the scored papers, those with a file in `root`/results, from the oldest."""
    return sorted(filter(is_paper, _names(root, "results/*.json")), key=reading_order)


def is_paper(name: str) -> bool:
    return name not in (INTRODUCTION, YOUR_DATA)


def titles(root: Path) -> dict[str, str]:
    """Each reading copy's first heading, up to any colon, as in "Munteanu (2016)"."""
    found = {}
    for page in root.glob("results/*.md"):
        text = page.read_text(encoding="utf-8", errors="replace")
        if heading := re.search(r"(?m)^# ([^:\n]+)", text):
            found[page.stem] = heading[1].strip()
    return found


def reading_order(name: str) -> tuple[bool, bool, str, str]:
    """A key to sort by. The papers stand in the order of the years that end their names."""
    return name != INTRODUCTION, name == YOUR_DATA, name[-4:], name


def is_chapter(source: Path) -> bool:
    """Every notebook is, but for the `your_data` of early releases, which records no results."""
    expected = source.parent.parent / f"results/expected/{YOUR_DATA}.json"
    return source.stem != YOUR_DATA or expected.exists() or b".finish()" in source.read_bytes()


def sources(root: Path, chosen: list[str] | None) -> list[Path]:
    """The .py files of the chosen notebooks; by default, of every chapter."""
    known = _names(root, "notebooks/*.py")
    expected = _names(root, "results/expected/*.json")  # so that a lost notebook is noticed
    chapters = {path.stem for path in root.glob("notebooks/*.py") if is_chapter(path)}
    names = sorted(set(chosen or chapters | expected), key=reading_order)
    if missing := [name for name in names if name not in known]:
        raise UserError(f"no notebooks/{missing[0]}.py; there are {', '.join(sorted(known))}")
    if not names:
        raise UserError(f"{root / 'notebooks'} holds no paper")
    return [root / "notebooks" / f"{name}.py" for name in names]


def _names(root: Path, pattern: str) -> set[str]:
    return {path.stem for path in root.glob(pattern)}
