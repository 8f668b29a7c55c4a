"""Spare our processes an import that they never use."""

import contextlib
import sys
from collections.abc import Iterator


@contextlib.contextmanager
def quick_jsonschema() -> Iterator[None]:
    """For a while, hide the package `rfc3987_syntax`, unless it is already imported.

    JupyterLab installs this optional checker of IRIs. jsonschema then builds its grammar in every
    process that reads a notebook, which takes over a second. No notebook's schema has an IRI.
    """
    name = "rfc3987_syntax"
    sys.modules.setdefault(name, None)  # type: ignore[arg-type]  # so importing it is an error
    try:
        yield
    finally:
        if sys.modules.get(name) is None:
            sys.modules.pop(name, None)
