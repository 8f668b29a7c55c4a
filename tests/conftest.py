import gc
import os
import subprocess
import sys
from pathlib import Path

import pytest

from lifelib_tools.pipeline.imports import quick_jsonschema

with quick_jsonschema():  # saves each of pytest's workers a second
    import jsonschema  # noqa: F401

# SymPy and Matplotlib make many objects and little garbage, so collect less often than every 700.
gc.set_threshold(50_000)

ROOT = Path(__file__).parents[1]

# The tests run side by side, so the linear algebra of each keeps to one thread.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMP_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def lifelib():
    """Run the command as a user would, and return the finished process."""

    def run(*arguments, cwd=ROOT):
        return subprocess.run(
            [sys.executable, "-m", "lifelib", *map(str, arguments)],
            cwd=cwd,
            env=os.environ | {"PYTHONPATH": str(ROOT)},
            capture_output=True,
            encoding="utf-8",
            timeout=900,
        )

    return run
