"""What .ci/wheel checks before and after it installs the new wheel over an old one."""

import sys
import zipfile
from importlib.metadata import version
from pathlib import Path

import jupytext

import lifelib


def before(checkout: Path) -> None:
    """Each notebook's and handout's first cell names the old version, and says what to type."""
    sources = [*checkout.glob("notebooks/*.py"), *checkout.glob("notebooks/assignments/*.py")]
    assert sources
    for source in sources:
        first = next(cell for cell in jupytext.read(source).cells if cell.cell_type == "code")
        try:
            exec(first.source, {})
            message = "nothing"
        except ImportError as error:
            message = str(error)
        assert lifelib.__version__ in message and "%pip install" in message, (source, message)
        print(f"  {source.relative_to(checkout)}")


def after(wheel: Path) -> None:
    """The installed packages hold the wheel's files, and no other."""
    assert wheel.name.split("-")[1] == lifelib.__version__ == version("lifelib-papers")
    site = Path(lifelib.__file__).parents[1]
    installed = {
        path.relative_to(site).as_posix(): path.read_bytes()
        for package in ("lifelib", "lifelib_tools")
        for path in (site / package).rglob("*")
        if path.is_file() and path.parent.name != "__pycache__"
    }
    with zipfile.ZipFile(wheel) as archive:
        ours = {name: archive.read(name) for name in archive.namelist() if ".dist-info" not in name}
    differing = {name for name, _ in installed.items() ^ ours.items()}
    assert not differing, differing


if __name__ == "__main__":
    {"before": before, "after": after}[sys.argv[1]](Path(sys.argv[2]))
