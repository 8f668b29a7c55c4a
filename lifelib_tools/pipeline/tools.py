"""Start JupyterLab and Sphinx from this very environment, in the same way on every system."""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from . import contents, printing
from .errors import UserError
from .workspace import on_stop


def lab(root: Path, options: list[str]) -> int:
    """Serve `root` until JupyterLab is stopped. Our `python3` kernel comes before any other."""
    _require("jupyterlab", extra="lab")
    first_page = f"notebooks/{contents.INTRODUCTION}.ipynb"
    if (root / first_page).exists() and not any("default_url" in option for option in options):
        options = [f"--LabApp.default_url=/lab/tree/{first_page}", *options]
    places = [str(Path(sys.prefix, "share/jupyter")), os.environ.get("JUPYTER_PATH")]
    environment = os.environ | {"JUPYTER_PATH": os.pathsep.join(filter(None, places))}
    command = [sys.executable, "-m", "jupyterlab", *options]
    if os.name == "posix":  # become JupyterLab, so that every signal is its own
        os.chdir(root)
        os.execve(sys.executable, command, environment)
    with on_stop(lambda *_: None):  # the console tells JupyterLab too, which stops its kernels
        return subprocess.call(command, cwd=root, env=environment)


def book(root: Path) -> Path | None:
    """Build the site afresh, and return its front page; or None if Sphinx found a fault."""
    if not (root / "docs/conf.py").exists():
        raise UserError("the book is built from a checkout, and this folder has no docs/conf.py")
    for module in ("myst_nb", "sphinx_copybutton", "hatchling"):
        _require(module, extra="book")
    for name in ("book", "doctrees", "jupyter_execute"):
        shutil.rmtree(root / "build" / name, ignore_errors=True)
    return root / "build/book/index.html" if _sphinx(root) else None


def pdf(root: Path) -> list[Path] | None:
    """Build the book, and print from it to build/pdf/. Return None if Sphinx found a fault."""
    browser = printing.find_browser()
    _require("pypdf", extra="book")
    if book(root) is None:
        return None
    pages = [f"notebooks/{source.stem}" for source in contents.sources(root, chosen=None)]
    paths = []
    for page in [*pages, "results/ERRATA"]:
        html = root / "build/book" / f"{page}.html"
        if not html.exists():
            raise UserError(f"the book has no page {page}; `make reproduce` writes its source")
        paths.append(root / "build/pdf" / f"{html.stem}.pdf")
        printing.print_page(browser, html, paths[-1])
    paths.append(root / "build/pdf" / f"{printing.WHOLE_BOOK}.pdf")
    printing.print_whole_book(browser, root / f"build/book/{printing.WHOLE_BOOK}.html", paths[-1])
    return paths if _sphinx(root) else None  # once more, so that the pages offer their PDFs


def _sphinx(root: Path) -> bool:
    """Write every page of the book, and say whether that went without a warning."""
    options = "-a -q -W --keep-going -c docs -d build/doctrees . build/book"
    command = [sys.executable, "-X", "utf8", "-m", "sphinx", *options.split()]
    return subprocess.call(command, cwd=root) == 0


def _require(module: str, extra: str) -> None:
    if find_spec(module) is None:
        raise UserError(f'this needs {module}: use `make {extra}`, or pip install -e ".[{extra}]"')
