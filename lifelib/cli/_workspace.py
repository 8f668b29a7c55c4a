"""Where the notebooks and expectations are, and how finished files get into place."""

import os
import signal
from pathlib import Path

from ._errors import UserError


def bundled() -> Path:
    """The notebooks and expectations that came with this copy of lifelib."""
    package = Path(__file__).parents[1]
    return package / "_bundled" if (package / "_bundled").is_dir() else package.parent


def find(out: Path | None) -> Path:
    """The folder to work in: the checkout around the current folder."""
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / "notebooks").is_dir() and (folder / "results").is_dir():
            return Path(os.path.relpath(folder))
    raise UserError("this folder has no notebooks/ and results/; run in a checkout")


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
