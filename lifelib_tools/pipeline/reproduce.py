"""Run the notebooks aside, check them, and only then publish."""

from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from lifelib._core.results_format import tally

from . import (
    contents,
    edits,
    errata,
    execute,
    expectations,
    notebooks,
    reading_copy,
    shown,
    workspace,
)
from .errors import UserError
from .processes import cores, side_by_side

# Five notebooks that share two cores end together. Taken two at a time, the last would run alone.
JOBS_PER_CORE = 3


@dataclass
class Summary:
    """What came of a run."""

    problems: dict[str, list[str]] = field(default_factory=dict)  # by notebook; empty if it passed
    tallies: dict[str, list[int]] = field(default_factory=dict)  # by paper, if it gave results
    kept: Path | None = None  # where the run is, if it was not published
    obstacle: str | None = None  # what kept a good run from being published


class Run:
    """Some notebooks and their settings, checked for all that can be known before they run."""

    def __init__(self, root: Path, papers: list[str] | None, settings: dict[str, str]) -> None:
        self.root, self.settings = root, settings
        self.sources = contents.sources(root, papers)
        self._parameters = [notebooks.parameters(source, settings) for source in self.sources]
        for source in self.sources:
            notebooks.read(source)  # one that cannot be read is bad input, not a failed run
        self._texts = {source: source.read_text(encoding="utf-8") for source in self.sources}
        self.copies = self._protect_edits()

    def _protect_edits(self) -> dict[Path, Path]:
        copies = {path: edits.protect(path, self.root / "build/edits") for path in self.sources}
        return {path: copy for path, copy in copies.items() if copy}

    def go(self, jobs: int | None, timeout: int, accepting: bool, aside: str) -> Summary:
        """Only a clean run with no settings is published. One with them goes to build/`aside`."""
        summary = Summary()
        with workspace.scratch(self.root / "build") as scratch:
            staged = scratch / "staged"
            summary.problems = self._run_and_check(scratch, staged, jobs, timeout, accepting)
            for name in contents.papers(staged):
                summary.tallies[name] = tally(expectations.load(staged / f"results/{name}.json"))

            if any(summary.problems.values()):
                aside = "failed"
            elif not self.settings:
                summary.obstacle = self._publish(staged)
                if summary.obstacle is None:
                    return summary
                aside = "unpublished"
            summary.kept = workspace.keep(staged, self.root / "build" / aside)
        return summary

    def _run_and_check(
        self, scratch: Path, staged: Path, jobs: int | None, timeout: int, accepting: bool
    ) -> dict[str, list[str]]:
        """The problems of each notebook. The expectations hold the page that the default
        parameters give, so a run with settings is joined by a control run with none."""
        control = scratch / "control"
        starts = {}
        for source, values in zip(self.sources, self._parameters, strict=True):
            starts[source, staged] = partial(
                execute.start, source, staged, values, scratch, timeout
            )
            if self.settings and _holds_page(self.root, source):
                starts[source, control] = partial(
                    execute.start, source, control, {}, control, timeout
                )
        ended = dict(side_by_side(list(starts.values()), jobs or JOBS_PER_CORE * cores()))
        failed = {run: status for place, run in enumerate(starts) if (status := ended[place])}

        def problems(source: Path) -> list[str]:
            if status := failed.get((source, staged)):
                return [execute.failure(source, scratch, status)]
            if status := failed.get((source, control)):
                return [f"with its default parameters, {execute.failure(source, control, status)}"]
            by_default = control if (source, control) in starts else staged
            return _check(source.stem, staged, by_default, self.root, accepting)

        return {source.stem: problems(source) for source in self.sources}

    def _publish(self, staged: Path) -> str | None:
        """Return what stood in the way, if anything did."""
        try:
            for source, text in self._texts.items():
                if source.read_text(encoding="utf-8", errors="replace") != text:
                    return f"{source} was edited during the run. Run it again."
            self._protect_edits()  # again: a run is long enough to save an edit in
            _stage_reading_copies(staged)
            _stage_errata(staged, self.root)
            workspace.publish(staged, self.root)
        except UserError as error:
            return str(error)
        except OSError as error:
            return (
                f"{error.filename} cannot be replaced: {error.strerror}. Make it writable, or "
                "close the program that has it open, and run again."
            )
        return None


def _holds_page(root: Path, source: Path) -> bool:
    """Whether a notebook's expectations hold what it shows, as those of early releases do not."""
    stored = root / f"results/expected/{source.stem}.json"
    return stored.exists() and "shown" in expectations.load(stored)


def _check(name: str, staged: Path, by_default: Path, root: Path, accepting: bool) -> list[str]:
    """Check the results in `staged`, and the page of the run that had the default parameters."""
    results, stored = staged / f"results/{name}.json", Path(f"results/expected/{name}.json")
    if not results.exists():
        if name == contents.YOUR_DATA:
            return []
        return ["no results: the notebook must call paper.finish()"]
    found = expectations.load(results)
    page = shown.read(by_default / f"notebooks/{name}.ipynb")
    if accepting:
        workspace.write_atomically(staged / stored, expectations.expectations_from(found, page))
        return []
    accept = f"`make accept PAPER={name}` or `lifelib accept --paper {name}`"
    if not (root / stored).exists():
        return [f"{stored} is missing; read the notebook, then {accept}"]
    expected = expectations.load(root / stored)
    problems = list(expectations.differences(expected, found, staged / "figures" / name))
    changes = list(expectations.differences_shown(expected, page))
    if changes:
        problems += [*changes, f"if the page is meant to change, read it, then {accept}"]
    return problems


def _stage_reading_copies(staged: Path) -> None:
    for results in staged.glob("results/*.json"):
        copy = reading_copy.text(staged, results.stem)
        workspace.write_atomically(results.with_suffix(".md"), copy)


def _stage_errata(staged: Path, root: Path) -> None:
    latest = {name: base for base in (root, staged) for name in contents.papers(base)}
    papers = [
        expectations.load(latest[name] / f"results/{name}.json")
        for name in sorted(latest, key=contents.reading_order)
    ]
    text = errata.errata(papers, contents.titles(root) | contents.titles(staged))
    workspace.write_atomically(staged / "results/ERRATA.md", text)
