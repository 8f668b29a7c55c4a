"""Under a library that cannot run it, each notebook's first cell says so, and what to type."""

import sys
from types import SimpleNamespace

import pytest
from conftest import ROOT

from lifelib_tools.pipeline import notebooks


@pytest.mark.parametrize("source", sorted(ROOT.glob("notebooks/*.py")), ids=lambda path: path.stem)
def test_an_old_or_foreign_library_is_named(source, monkeypatch):
    first = next(cell for cell in notebooks.read(source).cells if cell.cell_type == "code")
    for library, told in [
        (SimpleNamespace(__version__="0.1.0", Minimum=object), "version 0.1.0.*--upgrade"),
        (SimpleNamespace(__version__="0.11.0"), "actuarial.*uninstall"),
    ]:
        monkeypatch.setitem(sys.modules, "lifelib", library)
        with pytest.raises(ImportError, match=told):
            exec(first.source, {})
    monkeypatch.setitem(
        sys.modules, "lifelib", SimpleNamespace(__version__="0.10.0", Minimum=object)
    )
    exec(first.source, {})
