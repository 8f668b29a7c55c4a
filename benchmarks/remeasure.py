"""Run the benchmark, and put each table in place of the one in docs/ with the same header row.

Takes the benchmark's own arguments. The whole output is kept in build/bench.md.
"""

import contextlib
import io
import os
import platform
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from .measure import show

TABLE = re.compile(r"^(\|.*\|)\n(?:\|.*\|\n)+", re.M)


def update(pages: list[Path], output: str) -> list[str]:
    """Return the header rows of the tables that no page holds."""
    tables = {table[1]: table[0] for table in TABLE.finditer(output)}
    placed = set()
    for page in pages:
        old = page.read_text(encoding="utf-8")
        placed |= set(TABLE.findall(old))
        if (new := TABLE.sub(lambda table: tables.get(table[1], table[0]), old)) != old:
            page.write_text(new, encoding="utf-8", newline="")
    return [head for head in tables if head not in placed]


def _machine() -> None:
    processor = platform.processor() or platform.machine()
    with contextlib.suppress(OSError, IndexError):
        details = Path("/proc/cpuinfo").read_text(encoding="utf-8")
        processor = re.findall(r"model name\s*: (.*)", details)[0]
    row = [processor, str(os.cpu_count()), platform.system(), platform.python_version()]
    heads = ["processor", "cores", "system", "Python", "NumPy", "SciPy"]
    show("The machine", heads, [[*row, version("numpy"), version("scipy")]])


def main() -> None:
    root, output = Path(__file__).parents[1], io.StringIO()
    with contextlib.redirect_stdout(output):
        _machine()
    command = [sys.executable, "-X", "utf8", "-m", "benchmarks", *sys.argv[1:]]
    with subprocess.Popen(command, cwd=root, stdout=subprocess.PIPE, encoding="utf-8") as run:
        for line in run.stdout or []:
            print(line, end="", flush=True)
            output.write(line)
    (root / "build").mkdir(exist_ok=True)
    (root / "build/bench.md").write_text(output.getvalue(), encoding="utf-8")
    if run.returncode:
        raise SystemExit("The benchmark failed, so docs/ is untouched.")
    if len(TABLE.findall(output.getvalue())) > 1:  # more than the machine's
        for head in update(sorted(root.glob("docs/*.md")), output.getvalue()):
            print(f"No page in docs/ has the table {head}")
        print("\nUpdated docs/. Read `git diff docs`, and see that the prose still agrees.")


if __name__ == "__main__":
    main()
