"""How many small errors do the notebooks' checks catch? Needs `fork`, so not on Windows.

Every sign, whole number, comparison and operation in a displayed formula or an open algorithm, and
every entry of a paper's table, is a site. A seeded sample of sites is changed, one at a time.
"""

import ast
import copy
import linecache
import multiprocessing
import random
import re
import signal
import warnings
from collections import Counter
from collections.abc import Iterator
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import matplotlib

from lifelib.paper._notation import parse
from lifelib_tools.pipeline import errata, expectations, notebooks

from .measure import show

ROOT = Path(__file__).parents[1]
EACH, OF_A_KIND, SECONDS = 60, 15, 120  # formulas fill what algorithms and tables leave
FATES = ["by a test", "by a pin", "by a crash", "survived"]
_FLIPS: dict[type, Any] = {ast.Add: ast.Sub, ast.Sub: ast.Add}
_FLIPS |= {ast.Lt: ast.Gt, ast.Gt: ast.Lt, ast.LtE: ast.GtE, ast.GtE: ast.LtE}


class Mutant(NamedTuple):
    kind: str
    cell: int
    source: str
    change: str


def _changes(node: ast.AST) -> Iterator[tuple[ast.expr, str]]:
    """Each site under a node, with what it may become."""
    for site in ast.walk(node):
        other: Any = copy.deepcopy(site)
        if isinstance(site, ast.BinOp):
            yield site, f"1.02 * ({ast.unparse(site)})"
            if type(site.op) in _FLIPS:
                other.op = _FLIPS[type(site.op)]()
                yield site, ast.unparse(other)
        elif isinstance(site, ast.UnaryOp):
            yield site, ast.unparse(site.operand)
        elif isinstance(site, ast.Compare) and type(site.ops[0]) in _FLIPS:
            other.ops[0] = _FLIPS[type(site.ops[0])]()
            yield site, ast.unparse(other)
        elif isinstance(site, ast.Constant) and type(site.value) is int:
            yield site, str(site.value + 1)


def _splice(source: str, site: ast.expr, new: str) -> str:
    lines = source.encode().splitlines(keepends=True)
    start = len(b"".join(lines[: site.lineno - 1])) + site.col_offset
    end = len(b"".join(lines[: (site.end_lineno or 0) - 1])) + (site.end_col_offset or 0)
    return f"{source.encode()[:start].decode()}({new}){source.encode()[end:].decode()}"


def _formulas(text: str) -> Iterator[tuple[str, str]]:
    """Each changed text, and what changed."""
    pieces = re.split("(<=|=|;)", " ".join(text.replace("^", "**").split()))
    for place in range(0, len(pieces), 2):
        member = pieces[place].strip()
        for site, new in _changes(parse(member)[0].members[0]):
            changed = [*pieces[:place], _splice(member, site, new), *pieces[place + 1 :]]
            yield " ".join(changed), f"{ast.unparse(site)} → {new} in {member[:60]}"


def _entries(value: Any) -> Iterator[tuple[Any, str]]:
    if not re.fullmatch(r"\d+(\.\d+)?", str(value)):
        yield from _formulas(value)
        return
    places = len(str(value).partition(".")[2])
    leading = re.sub("[1-9]", lambda digit: str(int(digit[0]) % 9 + 1), str(value), count=1)
    for new in {f"{1.02 * float(value):.{places}f}", leading} - {str(value)}:
        yield type(value)(new), f"{value} → {new}"


def _mutants(cells: list[Any]) -> Iterator[Mutant]:
    for number, cell in enumerate(cells):
        for node in ast.walk(ast.parse(cell.source)):
            kind = ""
            sites: list[tuple[ast.expr, str, str]] = []
            match node:
                case ast.Call(ast.Attribute(_, "equation"), [_, _, ast.Constant(str()) as text]) | (
                    ast.Call(
                        ast.Attribute(_, "derive" | "derivation"), [ast.Constant(str()) as text]
                    )
                ):
                    kind = "formula"
                    sites = [(text, repr(new), what) for new, what in _formulas(str(text.value))]
                case ast.Assign([ast.Name(name)], table) if name.startswith("table_"):
                    kind, rows = "table", table.values if isinstance(table, ast.Dict) else [table]
                    sites = [
                        (entry, repr(new), f"{what} in {name}")
                        for entry in (part for row in rows for part in ast.walk(row))
                        if isinstance(entry, ast.Constant)
                        for new, what in sorted(_entries(entry.value))
                    ]
                case ast.FunctionDef(name) if not node.col_offset and not cell.metadata.get("tags"):
                    kind = "algorithm"
                    sites = [
                        (
                            s,
                            new,
                            f"{ast.unparse(s)} → {new} in {name}, line {s.lineno - node.lineno}",
                        )
                        for s, new in _changes(node)
                    ]
            for site, new, what in sites:
                yield Mutant(kind, number, _splice(cell.source, site, new), what)


def _sample(name: str, cells: list[Any]) -> list[Mutant]:
    every, chosen = list(_mutants(cells)), []
    random.Random(name).shuffle(every)
    for kind in ("algorithm", "table"):
        chosen += [mutant for mutant in every if mutant.kind == kind][:OF_A_KIND]
    return chosen + [mutant for mutant in every if mutant.kind == "formula"][: EACH - len(chosen)]


def _run(source: str, names: dict[str, Any]) -> None:
    file = f"<cell {hash(source)}>"  # a pin reads a function's source from here
    linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file
    exec(compile(source, file, "exec"), names)


def _fate(sources: list[str], names: dict[str, Any], expected: Any) -> str:
    """Run cells until `make reproduce` would have had cause to fail."""
    for source in sources:
        try:
            _run(source, names)
        except AssertionError:
            return "by a test"
        except Exception:
            return "by a crash"
        found = names["paper"]._results()
        ids = {claim["id"] for claim in found["claims"]}
        so_far = expected | {
            "figures": [],
            "claims": [c for c in expected["claims"] if c["id"] in ids],
        }
        if problems := list(expectations.differences(so_far, found, ROOT / "no figures")):
            return (
                "by a pin" if all("the printed form" in line for line in problems) else "by a test"
            )
    return "survived"


def _child(pipe: Connection, *job: Any) -> None:
    signal.alarm(SECONDS)  # a loop that no longer ends is a crash, as it is under `make reproduce`
    pipe.send(_fate(*job))


def _try(name: str) -> Iterator[tuple[Mutant, str]]:
    """Run the notebook once, forking before each cell for that cell's mutants."""
    cells = notebooks.read(ROOT / f"notebooks/{name}.py").cells
    cells = [cell for cell in cells if cell.cell_type == "code"]
    expected = expectations.load(ROOT / f"results/expected/{name}.json")
    sources, chosen = [cell.source for cell in cells], _sample(name, cells)
    names: dict[str, Any] = {}
    for number, source in enumerate(sources):
        for mutant in (mutant for mutant in chosen if mutant.cell == number):
            receiver, sender = multiprocessing.Pipe(duplex=False)
            job = sender, [mutant.source, *sources[number + 1 :]], names, expected
            child = multiprocessing.get_context("fork").Process(target=_child, args=job)
            child.start()
            child.join()
            yield mutant, receiver.recv() if receiver.poll() else "by a crash"
        if not number:  # the parameters
            _run(source, names)
        elif _fate([source], names, expected) != "survived":
            raise SystemExit(f"{name} fails with no change made; run `make reproduce` first")


def mutants() -> None:
    """The share of seeded changes that is caught, and each change that is not."""
    if "fork" not in multiprocessing.get_all_start_methods():
        print("\nThe row `mutants` needs fork, which this system lacks.")
        return
    matplotlib.use("agg")
    papers = sorted((path.stem for path in ROOT.glob("results/*.json")), key=errata.by_date)
    with mock.patch("lifelib.paper._display.display"), warnings.catch_warnings(action="ignore"):
        tried = {name: list(_try(name)) for name in papers}
    tried["all"] = [pair for pairs in tried.values() for pair in pairs]
    rows = []
    for name, pairs in tried.items():
        fates = Counter(fate for _, fate in pairs)
        caught = f"{1 - fates['survived'] / len(pairs):.1%}"
        rows.append([name, str(len(pairs)), *(str(fates[fate]) for fate in FATES), caught])
    show("Small errors, and what caught them", ["paper", "changes", *FATES, "caught"], rows)
    survivors = [
        [name, f"`{m.change}`"] for name in papers for m, fate in tried[name] if fate == "survived"
    ]
    show("The survivors", ["paper", "the change that survived"], survivors)
