import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="session")
def lifelib():
    """Run the command as a user would, and return the finished process."""

    def run(*arguments, cwd=ROOT):
        command = [sys.executable, "-m", "lifelib", *map(str, arguments)]
        return subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=900)

    return run
