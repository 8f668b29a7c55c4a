"""Rules for the source as a whole: which way imports point, who prints, and named encodings."""

import ast
import functools
import importlib.util
import sys

import pytest
from conftest import ROOT

import lifelib

# Each room may import from itself and from those after it.
TOOLS = ["cli", "grading", "pipeline", "reading"]
ROOMS = [*TOOLS, "classroom", "paper", "fitting", "laws", "_core"]
LAWS = {"compound", "lifetimes", "counts", "hooks"}
LAWS_AND_CORE = [*ROOT.glob("lifelib/_core/**/*.py"), *(ROOT / f"lifelib/{n}.py" for n in LAWS)]
FRONT_DOOR = {"__init__.py", "__main__.py", "cli.py", "data.py"}  # nothing imports these


@functools.cache
def nodes(path):
    return list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


def room(name):
    """The room of `lifelib.NAME`, which is a module or one of the names that lifelib exports."""
    if name in lifelib.__all__ and name not in {*ROOMS, *LAWS, "__version__"}:
        name = getattr(lifelib, name).__module__.split(".")[1]
    return "laws" if name in LAWS else "_core" if name == "__version__" else name


def imports(path, among=None):
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in nodes(path) if among is None else among:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_imports_point_one_way():
    seen = set()
    for path in ROOT.glob("lifelib*/**/*.py"):
        package, top, *_ = path.relative_to(ROOT).parts
        if top not in FRONT_DOOR:
            seen.add(here := room(top.removesuffix(".py")))
            assert (here in TOOLS) == (package == "lifelib_tools"), path
            assert here in ROOMS, f"{path} is in no room"
            for name in imports(path):
                if name.startswith(("lifelib.", "lifelib_tools.")):
                    assert room(name.split(".")[1]) in ROOMS[ROOMS.index(here) :], (path, name)
    assert seen == set(ROOMS)


def test_the_checker_imports_nothing_from_the_rest_of_paper():
    assert own_imports("lifelib/paper/_checker") == {"lifelib.paper._checker"}


def test_fitting_one_model_imports_nothing_from_ranking_several():
    within = {name for name in own_imports("lifelib/fitting/_single") if ".fitting" in name}
    assert within == {"lifelib.fitting._single"}


def own_imports(folder):
    names = (name for path in (ROOT / folder).glob("*.py") for name in imports(path))
    return {".".join(name.split(".")[:3]) for name in names if name.startswith("lifelib")}


def libraries(path, among=None):
    """The libraries that a file imports, other than Python's own, NumPy and SciPy."""
    names = {name.split(".")[0] for name in imports(path, among)}
    return names - {"lifelib", "numpy", "scipy", *sys.stdlib_module_names}


def run_at_import(node):
    """The nodes outside every function and every `if TYPE_CHECKING`."""
    yield node
    for_types = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    if not isinstance(node, ast.FunctionDef):
        for child in node.orelse if for_types else ast.iter_child_nodes(node):
            yield from run_at_import(child)


def test_the_laws_stand_on_numpy_and_scipy_alone():
    for path in LAWS_AND_CORE:
        assert not libraries(path), path


def test_the_laws_are_as_short_as_the_manual_says():
    lines = {path: len(path.read_bytes().splitlines()) for path in LAWS_AND_CORE}
    assert sum(lines.values()) < 3000
    assert round(sum(lines[path] for path in lines if path.stem in LAWS), -2) == 1300


def test_fitting_adds_only_matplotlib_and_loads_it_on_use():
    for path in ROOT.glob("lifelib/fitting/**/*.py"):
        assert libraries(path) <= {"matplotlib"}, path
        assert not libraries(path, run_at_import(nodes(path)[0])), path


def calls(tree):
    for node in tree:
        if isinstance(node, ast.Call):
            yield getattr(node.func, "attr", getattr(node.func, "id", "")), node


def test_the_pipeline_leaves_printing_to_the_command():
    printing = {
        path.name
        for path in ROOT.glob("lifelib_tools/pipeline/*.py")
        if "print" in dict(calls(nodes(path)))
    }
    assert printing == {"execute.py"}  # a process of its own, which shows its progress


def unnamed_encodings(tree):
    """The lines that read or write text in whatever encoding the system prefers."""
    for name, call in calls(tree):
        keywords = {keyword.arg: keyword.value for keyword in call.keywords}
        given = [*call.args[:2], keywords.get("mode")]
        modes = {arg.value for arg in given if isinstance(arg, ast.Constant)}
        owner = ast.unparse(call.func).removesuffix(".open")
        opens_file = name == "open" and (
            owner == "open"
            or owner not in {"os", "webbrowser", "Image", "gzip", "tarfile"}
            and (not call.args or modes & {"r", "w", "a", "x"})
        )
        if "encoding" not in keywords and (
            len(call.args) < {"read_text": 1, "write_text": 2, "TextIOWrapper": 2}.get(name, 0)
            or (opens_file and not modes & {"rb", "wb", "ab", "xb", "r+b", "rb+"})
            or (name.endswith("TemporaryFile") and modes & {"w", "w+"})
            or (
                name in {"run", "Popen", "check_output"}
                and {"text", "universal_newlines"} & {*keywords}
            )
        ):
            yield call.lineno


@pytest.mark.parametrize(
    "code, unnamed",
    [
        ("(a / 'b').read_text()", True),
        ("a.write_text(b)", True),
        ("open(a)", True),
        ("a.open('w', newline='')", True),
        ("subprocess.run(a, text=True)", True),
        ("a.read_text('utf-8')", False),
        ("open(a, encoding='utf-8')", False),
        ("a.open('rb')", False),
        ("archive.open(member)", False),
    ],
)
def test_an_unnamed_encoding_is_seen(code, unnamed):
    assert bool(list(unnamed_encodings(ast.walk(ast.parse(code))))) == unnamed


def test_every_encoding_is_named():
    folders = "lifelib", "lifelib_tools", "tests", "benchmarks", "notebooks", "docs"
    paths = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    places = [
        f"{path.relative_to(ROOT)}:{line}"
        for path in paths
        if ".ipynb_checkpoints" not in path.parts
        for line in unnamed_encodings(nodes(path))
    ]
    assert not places, " ".join(places)
