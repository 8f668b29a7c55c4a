"""Run the notebooks aside, check them, and only then publish."""

from dataclasses import dataclass, field
from pathlib import Path

from lifelib._core.results_format import tally

from . import (
    contents,
    edits,
    errata,
    execute,
    expectations,
    notebooks,
    parameters,
    reading_copy,
    shown,
    workspace,
)
from .errors import UserError
from .processes import cores

# Notebooks that share two cores end together. Taken two at a time, the last would run alone.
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

    def __init__(self, root: Path, papers: list[str] | None, given: list[str]) -> None:
        self.root = root
        self.notes: list[str] = []
        self._cells = {
            source: parameters.cell(notebooks.read(source))
            for source in contents.sources(root, papers)
        }
        your_data = root / f"notebooks/{contents.YOUR_DATA}.py"
        if not papers and _names_a_file(your_data, self._cells.get(your_data, {})):
            del self._cells[your_data]
            self.notes.append(f"{your_data} names a file of yours, so it runs only when named.")
        self.sources = list(self._cells)
        self.settings = parameters.settings(given, list(self._cells.values()))
        self.values = {
            source: parameters.typed(source, cell, self.settings)
            for source, cell in self._cells.items()
        }
        self._texts = {source: source.read_text(encoding="utf-8") for source in self.sources}
        for source, copy in self._protect_edits().items():
            self.notes.append(f"{source} differs from its .ipynb. A copy of that is in {copy}.")

    def _on_readers_file(self, source: Path) -> bool:
        """Such a run of the last chapter is neither checked nor published."""
        given = {name: repr(value) for name, value in self.values[source].items()}
        return _names_a_file(source, self._cells[source] | given)

    def _protect_edits(self) -> dict[Path, Path]:
        copies = {path: edits.protect(path, self.root / "build/edits") for path in self.sources}
        return {path: copy for path, copy in copies.items() if copy}

    def go(self, jobs: int | None, timeout: int, accepting: bool, aside: str) -> Summary:
        """Publish a clean run of the book as it stands. A reader's trial goes to build/`aside`."""
        if accepting and any(map(self._on_readers_file, self.sources)):
            raise UserError(
                f'expectations are for the example: set file = "" in {contents.YOUR_DATA}'
            )
        summary = Summary()
        with workspace.scratch(self.root / "build") as scratch:
            staged = scratch / "staged"
            summary.problems = self._run_and_check(scratch, staged, jobs, timeout, accepting)
            for name in contents.papers(staged):
                summary.tallies[name] = tally(expectations.load(staged / f"results/{name}.json"))

            if any(summary.problems.values()):
                aside = "failed"
            elif not self.settings and not any(map(self._on_readers_file, self.sources)):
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
        runs = {}
        for source, values in self.values.items():
            runs[source, staged] = execute.Job(source, staged, values, timeout)
            if values and "shown" in self._expected(source):
                runs[source, control] = execute.Job(source, control, {}, timeout)
        causes = execute.run_all(list(runs.values()), scratch, jobs or JOBS_PER_CORE * cores())
        failed = {run: cause for run, cause in zip(runs, causes, strict=True) if cause}

        def problems(source: Path) -> list[str]:
            if (source, staged) in failed:
                cause = failed[source, staged]
            elif (source, control) in failed:
                cause = f"with its default parameters, {failed[source, control]}"
            else:
                by_default = control if (source, control) in runs else staged
                return self._check(source, staged, by_default, accepting)
            return [cause] if accepting else [cause, *self._changed_parameters(source)]

        return {source.stem: problems(source) for source in self.sources}

    def _expected(self, source: Path) -> expectations.Record:
        """The expectations that hold for this run, if any do."""
        stored = self.root / f"results/expected/{source.stem}.json"
        if self._on_readers_file(source) or not stored.exists():
            return {}
        return expectations.load(stored)

    def _changed_parameters(self, source: Path) -> list[str]:
        expected = self._expected(source).get("parameters", {})
        return parameters.changes(source, self._cells[source], expected)

    def _check(self, source: Path, staged: Path, by_default: Path, accepting: bool) -> list[str]:
        """Check the results in `staged`, and the page of the run with the default parameters."""
        name = source.stem
        results, stored = staged / f"results/{name}.json", Path(f"results/expected/{name}.json")
        if self._on_readers_file(source) or not contents.is_chapter(source):
            return []
        if not results.exists():
            return ["no results: the notebook must call paper.finish()"]
        found = expectations.load(results)
        page = shown.read(by_default / f"notebooks/{name}.ipynb")
        if accepting:
            text = expectations.expectations_from(found, page, self._cells[source])
            workspace.write_atomically(staged / stored, text)
            return []
        accept = f"`make accept PAPER={name}` or `lifelib accept --paper {name}`"
        if not (expected := self._expected(source)):
            return [f"{stored} is missing; read the notebook, then {accept}"]
        problems = list(expectations.differences(expected, found, staged / "figures" / name))
        if changes := list(expectations.differences_shown(expected, page)):
            problems += [*changes, f"if the page is meant to change, read it, then {accept}"]
        if problems and (changed := self._changed_parameters(source)):
            return changed  # the cause, in place of its many effects
        return problems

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


def _names_a_file(source: Path, cell: parameters.Cell) -> bool:
    """Whether this is the last chapter, set to read a file in place of its example."""
    has_file = cell.get("file", "''") != "''"
    return has_file and source.stem == contents.YOUR_DATA and contents.is_chapter(source)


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
