"""Where the notebooks and expectations are, and how finished files get into place."""

import hashlib
import os
import signal
import sys
from pathlib import Path

from .errors import UserError


def bundled() -> Path:
    """The notebooks and expectations that came with this copy of lifelib."""
    package = Path(__file__).parents[1]
    return package / "_bundled" if (package / "_bundled").is_dir() else package.parent


def find(out: Path | None) -> Path:
    """The folder to work in: `out`, with the bundled files laid there, or the checkout."""
    if out is not None:
        _lay(out)
        return out
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / "notebooks").is_dir() and (folder / "results/expected").is_dir():
            return Path(os.path.relpath(folder))
    raise UserError(
        "this is not a lifelib checkout. To lay the papers in a folder and run them there, use "
        "`lifelib reproduce --out DIR`"
    )


def _lay(out: Path) -> None:
    """Copy in what is missing, and update only files that are still as we laid them."""
    source, record = bundled(), out / ".lifelib-laid"
    if source.resolve() == out.resolve():
        return
    laid = set(record.read_text().split()) if record.exists() else set()
    for path in [*source.glob("notebooks/*.py"), *source.glob("results/expected/*.json")]:
        target, ours = out / path.relative_to(source), path.read_bytes()
        laid.add(hashlib.sha256(ours).hexdigest())
        if target.exists() and hashlib.sha256(target.read_bytes()).hexdigest() not in laid:
            print(f"Keeping your edited {target}; delete it to get ours.", file=sys.stderr)
        elif not target.exists() or target.read_bytes() != ours:
            write_atomically(target, ours.decode())
    write_atomically(record, "\n".join(sorted(laid)) + "\n")


def write_atomically(path: Path, text: str) -> None:
    """A reader finds the old file or the new one, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".draft-{os.getpid()}")
    draft.write_text(text, encoding="utf-8", newline="")
    draft.replace(path)


def publish(staged: Path, root: Path) -> None:
    """Move every staged file to the same place under root, and drop figures that are gone.

    Each move is atomic, and an interrupt is ignored for the moment that they take.
    """
    files = [path.relative_to(staged) for path in staged.rglob("*") if path.is_file()]
    handlers = {s: signal.signal(s, signal.SIG_IGN) for s in (signal.SIGINT, signal.SIGTERM)}
    try:
        for folder in staged.glob("figures/*"):
            for old in (root / "figures" / folder.name).glob("*.png"):
                if not (folder / old.name).exists():
                    old.unlink()
        for file in files:
            (root / file).parent.mkdir(parents=True, exist_ok=True)
            os.replace(staged / file, root / file)
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
