"""A Sphinx extension that puts the wheel and the PDFs in the book, and offers them."""

import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from docutils import nodes
from whole_book import WHOLE_BOOK, chapters

INSTALL_PAGE, INSTALL_SECTION = "docs/running", "a-notebook-on-its-own"


def wheel(app: Any) -> Path:
    (path,) = Path(app.outdir, "_static").glob("*.whl")
    return path


def is_notebook(app: Any, page: str) -> bool:
    return page in app.env.found_docs and Path(app.env.doc2path(page)).suffix == ".ipynb"


def _build_wheel(app: Any) -> None:
    """Hatchling builds it in this environment, so no network is needed."""
    static = Path(app.outdir, "_static")
    for old in static.glob("*.whl"):
        old.unlink()
    command = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", str(static)]
    done = subprocess.run(command, cwd=app.srcdir, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise RuntimeError(f"the wheel could not be built:\n{done.stderr}")


def _offer_wheel(app: Any, doctree: Any) -> None:
    """The link is added here because, in the repository, it would lead nowhere."""
    if app.env.docname == INSTALL_PAGE and INSTALL_SECTION in doctree.ids:
        name = wheel(app).name
        link = nodes.reference("", name, refuri=f"../_static/{name}", internal=True)
        offer = nodes.paragraph("", "Download the wheel: ", link, nodes.Text("."))
        doctree.ids[INSTALL_SECTION] += offer


def _copy_pdf(app: Any, page: str) -> str | None:
    """The page's PDF within the book; or None, unless it was printed since the page changed."""
    name = f"{Path(page).name}.pdf"
    printed = Path(app.srcdir, "build/pdf", name)
    sources = map(app.env.doc2path, chapters(app) if page == WHOLE_BOOK else [page])
    changed = max(Path(source).stat().st_mtime for source in sources)
    if not printed.exists() or printed.stat().st_mtime < changed:
        return None
    Path(app.outdir, "pdf").mkdir(exist_ok=True)
    shutil.copyfile(printed, Path(app.outdir, "pdf", name))
    return f"pdf/{name}"


def _offer_files(app: Any, page: str, template: str, context: Any, doctree: Any) -> None:
    """Fill the theme's menu of downloads, in place of its own entries."""
    if doctree is None:  # the index and the search page
        return

    def entry(text: str, path: str, icon: str) -> dict[str, str]:
        url = context["pathto"](path, resource=True)
        return {"type": "link", "text": text, "url": url, "icon": f"fas fa-{icon}"}

    entries = []
    if pdf := _copy_pdf(app, page):
        entries.append(entry("PDF", pdf, "file-pdf"))
    if pdf := _copy_pdf(app, WHOLE_BOOK):
        entries.append(entry("The whole book", pdf, "file-pdf"))
    if page == app.config.root_doc:  # the front page offers them all
        for other in chapters(app):
            if pdf := _copy_pdf(app, other):
                entries.append(entry(Path(pdf).name, pdf, "file-pdf"))
    if is_notebook(app, page):
        entries.append(entry("Notebook", f"_sources/{context['sourcename']}", "file-code"))
        entries.append(entry("Wheel, to run it", f"_static/{wheel(app).name}", "box"))
        entries.append(entry("How to install", f"{INSTALL_PAGE}.html", "circle-question"))
        entries[-1]["url"] += f"#{INSTALL_SECTION}"
    if entries:
        menu = {"type": "group", "tooltip": "Download", "icon": "fas fa-download"}
        context["header_buttons"].insert(0, menu | {"label": "downloads", "buttons": entries})


def setup(app: Any) -> None:
    app.connect("builder-inited", _build_wheel)
    app.connect("doctree-read", _offer_wheel)
    app.connect("html-page-context", _offer_files, priority=600)  # after the theme's buttons
