"""`lifelib reproduce` and `lifelib accept`: run the notebooks aside, check, then publish."""

import shutil
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from .._core.results_format import VERDICTS
from . import errata, execute, expectations, notebooks, workspace
from .errors import UserError
from .processes import side_by_side

NOT_A_PAPER = "your_data"


def accept(paper: list[str] | None, jobs: int | None, out: Path | None) -> int:
    """Run the notebooks, and make what they give the new expectations."""
    return reproduce(paper, jobs, out, seed=None, param=None, accepting=True)


def reproduce(
    paper: list[str] | None,
    jobs: int | None,
    out: Path | None,
    seed: int | None,
    param: list[str] | None,
    accepting: bool = False,
) -> int:
    """Run the notebooks and check them. Only a clean run with no settings is published."""
    began, root = time.monotonic(), workspace.find(out)
    settings = {name: value for name, _, value in (text.partition("=") for text in param or [])}
    settings |= {} if seed is None else {"seed": str(seed)}
    sources = _sources(root, paper)
    parameters = [notebooks.parameters(source, settings) for source in sources]
    for source in sources:
        notebooks.protect_edits(source)

    (root / "build").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="run-", dir=root / "build") as folder:
        scratch, staged = Path(folder), Path(folder, "staged")
        staged.mkdir()
        print(f"Running {', '.join(source.stem for source in sources)}", file=sys.stderr)
        starts = [
            partial(execute.start, source, staged, values, scratch)
            for source, values in zip(sources, parameters, strict=True)
        ]
        status = dict(side_by_side(starts, jobs))
        problems = {
            source.stem: [execute.failure(source, scratch)]
            if status[position]
            else _check(source.stem, staged, root, accepting)
            for position, source in enumerate(sources)
        }
        _print_scorecard(problems, staged)
        failed = any(problems.values())
        if failed or settings:
            label = "failed" if failed else "scratch" if param else f"seed-{seed}"
            shutil.rmtree(kept := root / "build" / label, ignore_errors=True)
            staged.rename(kept)
            where = f"This run is in {kept}; notebooks/, figures/ and results/ are untouched."
        else:
            for source in sources:  # again: a run is long enough to save an edit in
                notebooks.protect_edits(source)
            _stage_errata(staged, root)
            workspace.publish(staged, root)
            where = f"Wrote notebooks/, figures/ and results/{f' in {out}' if out else ''}."
    outcome = "FAILED" if failed else "Expectations stored" if accepting else "All as expected"
    print(f"\n{outcome} ({time.monotonic() - began:.0f} s). {where}")
    return int(failed)


def _sources(root: Path, chosen: list[str] | None) -> list[Path]:
    known = {path.stem for path in root.glob("notebooks/*.py")}
    expected = {path.stem for path in root.glob("results/expected/*.json")}
    names = sorted(set(chosen or (known | expected) - {NOT_A_PAPER}), key=errata.by_date)
    if missing := [name for name in names if name not in known]:
        raise UserError(f"no notebooks/{missing[0]}.py; there are {', '.join(sorted(known))}")
    if not names:
        raise UserError(f"{root / 'notebooks'} holds no paper")
    return [root / "notebooks" / f"{name}.py" for name in names]


def _check(name: str, staged: Path, root: Path, accepting: bool) -> list[str]:
    results, stored = staged / f"results/{name}.json", Path(f"results/expected/{name}.json")
    if not results.exists():
        return [] if name == NOT_A_PAPER else ["no results: the notebook must call paper.finish()"]
    found = expectations.load(results)
    if accepting:
        (staged / stored).parent.mkdir(exist_ok=True)
        (staged / stored).write_text(expectations.expectations_from(found), encoding="utf-8")
        return []
    if not (root / stored).exists():
        return [f"{stored} is missing; read the notebook, then `make accept PAPER={name}`"]
    expected = expectations.load(root / stored)
    return list(expectations.differences(expected, found, staged / "figures" / name))


def _print_scorecard(problems: dict[str, list[str]], staged: Path) -> None:
    heads = ["claims", *VERDICTS]
    print(f"\n{'paper':<15}{'  '.join(heads)}  check")
    for name, found in problems.items():
        results = staged / f"results/{name}.json"
        counts = errata.tally(expectations.load(results)) if results.exists() else ["-"] * 5
        cells = [f"{count:>{len(head)}}" for count, head in zip(counts, heads, strict=True)]
        print(f"{name:<15}{'  '.join(cells)}  {'FAILED' if found else 'ok'}")
    for name, found in problems.items():
        for problem in found:
            print(f"{name}: {problem}")


def _stage_errata(staged: Path, root: Path) -> None:
    latest = {path.stem: path for base in (root, staged) for path in base.glob("results/*.json")}
    papers = [expectations.load(latest[name]) for name in sorted(latest, key=errata.by_date)]
    (staged / "results").mkdir(exist_ok=True)
    (staged / "results/ERRATA.md").write_text(errata.errata(papers), encoding="utf-8")
