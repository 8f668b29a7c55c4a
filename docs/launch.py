"""A Sphinx extension that adds Binder and Colab buttons, if the checkout is known to be on GitHub.

Binder builds the repository's environment.yml, so it can run a notebook as it is committed. Colab
fetches the notebook and nothing else, and a committed notebook cannot name its own repository. So
we write copies to build/colab/ that begin by installing the wheel, and the workflow publishes that
folder as a branch.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

import nbformat

from lifelib_tools.pipeline.notebooks import FOLDED

COLAB_BRANCH = "colab-notebooks"  # as in .github/workflows/check-and-publish.yml

# Only the owner and the name are taken, so a user name or a token in the address goes no further.
GITHUB = re.compile(
    r"""(?:[a-z+]+://)? (?:[^/]*@)? (?:www\.|ssh\.)? github\.com (?::\d+/|:/?|/)
    (?P<repository> [\w-]+ / [\w.-]+? ) (?:\.git)? /?""",
    re.VERBOSE | re.ASCII | re.IGNORECASE,
)


def repository(root: Path) -> str | None:
    """The checkout's "owner/name" on GitHub, from the workflow or the git remote; or None."""
    if name := os.environ.get("GITHUB_REPOSITORY"):
        address = f"{os.environ.get('GITHUB_SERVER_URL', 'https://github.com')}/{name}"
    elif (root / ".git").exists() and shutil.which("git"):
        command = ["git", "ls-remote", "--get-url"]  # it reads the settings, and calls no server
        address = subprocess.run(command, cwd=root, capture_output=True, encoding="utf-8").stdout
    else:
        return None
    found = GITHUB.fullmatch(address.strip())
    return found["repository"] if found else None


def write_for_colab(notebooks: list[Path], wheel: Path, repository: str, folder: Path) -> None:
    """Fill `folder` with the wheel, and with copies of the notebooks that install it."""
    folder.mkdir(parents=True)
    shutil.copy(wheel, folder)
    address = f"https://raw.githubusercontent.com/{repository}/{COLAB_BRANCH}/{wheel.name}"
    install = f"# Install lifelib from this book's repository.\n%pip install --quiet {address}"
    for path in notebooks:
        notebook = nbformat.read(path, as_version=4)
        notebook.metadata.pop("jupytext", None)  # the copy has no .py beside it
        for cell in notebook.cells:
            if FOLDED.intersection(cell.metadata.get("tags", [])):
                cell.metadata["cellView"] = "form"  # Colab's word for folded code
        notebook.cells.insert(0, nbformat.v4.new_code_cell(install, id="install"))
        nbformat.write(notebook, folder / path.name)


def buttons(repository: str, name: str) -> list[dict[str, str]]:
    """The theme's buttons for notebooks/`name`.ipynb."""
    binder = f"https://mybinder.org/v2/gh/{repository}/HEAD?urlpath=lab/tree/notebooks"
    colab = f"https://colab.research.google.com/github/{repository}/blob/{COLAB_BRANCH}"
    services = [("Colab", colab, "logo_colab.png"), ("Binder", binder, "logo_binder.svg")]
    return [
        {
            "type": "link",
            "text": service,
            "url": f"{folder}/{name}.ipynb",
            "icon": f"_static/images/{logo}",
        }
        for service, folder, logo in services
    ]


def setup(app: Any) -> None:
    from downloads import is_notebook, wheel

    root = Path(app.srcdir)
    shutil.rmtree(root / "build/colab", ignore_errors=True)
    known = repository(root)
    if known is None:
        return

    def add_buttons(app: Any, page: str, template: str, context: Any, doctree: Any) -> None:
        if is_notebook(app, page):
            menu = {"type": "group", "tooltip": "Run this notebook", "icon": "fas fa-rocket"}
            menu |= {"label": "launch-buttons"}
            context["header_buttons"].insert(0, menu | {"buttons": buttons(known, Path(page).name)})

    def write_copies(app: Any) -> None:
        notebooks = sorted(root.glob("notebooks/*.ipynb"))
        write_for_colab(notebooks, wheel(app), known, root / "build/colab")

    app.connect("builder-inited", write_copies, priority=600)  # after the wheel is built
    app.connect("html-page-context", add_buttons, priority=700)  # before the downloads, on the page
