"""Where the notebooks and expectations are, and how finished files get into place."""

import contextlib
import filecmp
import hashlib
import os
import shutil
import signal
import stat
import tempfile
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from .errors import UserError

# Ctrl-C, `kill`, a terminal that closes, and Ctrl-Break on Windows.
_STOPS = [getattr(signal, f"SIG{name}", None) for name in ("INT", "TERM", "HUP", "BREAK")]


@contextlib.contextmanager
def on_stop(handler: Callable[[int, Any], None]) -> Iterator[None]:
    """For a while, handle every signal that asks us to stop, unless it is ignored, as by nohup."""
    numbers = _STOPS if threading.current_thread() is threading.main_thread() else []
    before = {
        number: signal.signal(number, handler)
        for number in numbers
        if number and signal.getsignal(number) != signal.SIG_IGN
    }
    try:
        yield
    finally:
        for number, previous in before.items():
            signal.signal(number, previous)


def bundled() -> Path:
    """The notebooks and expectations that came with this copy of lifelib."""
    package = Path(__file__).parents[1]
    return package / "_bundled" if (package / "_bundled").is_dir() else package.parent


def find(out: Path | None = None) -> Path:
    """The folder to work in: `out`, or else the checkout."""
    if out is not None:
        return out
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / "notebooks").is_dir() and (folder / "results/expected").is_dir():
            return Path(os.path.relpath(folder))
    raise UserError(
        "this is not a lifelib checkout. To lay the papers in a folder and run them there, use "
        "`lifelib reproduce --out DIR`"
    )


def lay(out: Path) -> list[Path]:
    """Copy in the bundled files, except over those that the user edited. Return those."""
    source, edited = bundled(), []
    if source.resolve() == out.resolve():
        return []
    record = out / ".lifelib-laid"  # the hash of every file that we ever laid there
    laid = set(record.read_text(encoding="utf-8").split()) if record.exists() else set()
    for path in [*source.glob("notebooks/*.py"), *source.glob("results/expected/*.json")]:
        target, ours = out / path.relative_to(source), path.read_bytes()
        laid.add(hashlib.sha256(ours).hexdigest())
        if target.exists() and hashlib.sha256(target.read_bytes()).hexdigest() not in laid:
            edited.append(target)
        elif not target.exists() or target.read_bytes() != ours:
            write_atomically(target, ours.decode())
    write_atomically(record, "\n".join(sorted(laid)) + "\n")
    return edited


def write_atomically(path: Path, text: str) -> None:
    """A reader finds the old file or the new one, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".draft-{os.getpid()}")
    try:
        draft.write_text(text, encoding="utf-8", newline="")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextlib.contextmanager
def scratch(build: Path) -> Iterator[Path]:
    """A folder for one run. Those of runs that were killed outright are cleared away first."""
    import psutil

    build.mkdir(exist_ok=True)
    for old in build.glob("run-*-*"):
        owner = old.name.split("-")[1]
        if owner.isdecimal() and (old / "staged").is_dir() and not psutil.pid_exists(int(owner)):
            shutil.rmtree(old, ignore_errors=True)
    with tempfile.TemporaryDirectory(
        prefix=f"run-{os.getpid()}-", dir=build, ignore_cleanup_errors=True
    ) as folder:
        Path(folder, "staged").mkdir()
        yield Path(folder)


def keep(staged: Path, place: Path) -> Path | None:
    """Move a run to `place`, or next to it if an earlier run there cannot be removed.

    Return where it is, or None if it wrote nothing.
    """
    shutil.rmtree(place, ignore_errors=True)
    if not any(staged.iterdir()):
        return None
    if place.exists():
        place = place.with_name(f"{place.name}-{os.getpid()}")
    shutil.move(staged, place)
    return place


def publish(staged: Path, root: Path) -> None:
    """Copy every staged file to the same place under root, and drop figures that are gone.

    It is all or nothing: an OSError names the file in the way, and leaves root as it was. An
    interrupt is ignored for the moment that this takes.
    """
    changes: dict[Path, Path | None] = {}  # each file's replacement; None removes it
    for folder in staged.glob("figures/*"):
        changes |= dict.fromkeys((root / "figures" / folder.name).glob("*.png"))
    for new in sorted(path for path in staged.rglob("*") if path.is_file()):
        target = root / new.relative_to(staged)
        changes[target] = new
        if target.is_file() and filecmp.cmp(new, target, shallow=False):
            del changes[target]

    with on_stop(lambda *_: None), contextlib.ExitStack() as undo:
        backups = []
        for target, replacement in changes.items():
            try:
                backups.append(_swap(target, replacement, undo))
            except OSError as error:
                raise OSError(error.errno, error.strerror or str(error), str(target)) from error
        undo.pop_all()
        for backup in backups:
            with contextlib.suppress(OSError):
                backup.unlink()


def _swap(target: Path, new: Path | None, undo: contextlib.ExitStack) -> Path:
    """Replace or remove one file, and tell `undo` the way back. Return the backup's name."""
    draft, backup = (target.with_name(f".{target.name}.{end}") for end in ("new", "old"))
    for folder in reversed(target.parents):
        if not folder.exists():
            folder.mkdir()
            undo.callback(folder.rmdir)
    existed = target.exists()
    if existed and not target.stat().st_mode & stat.S_IWUSR:
        raise PermissionError("it is read-only")
    try:
        if existed:
            shutil.copy2(target, backup)
        if new is None:
            target.unlink()
        else:
            shutil.copyfile(new, draft)
            os.replace(draft, target)
    except OSError:
        for leftover in (draft, backup):
            leftover.unlink(missing_ok=True)
        raise
    undo.callback(_put_back, target, backup if existed else None)
    return backup


def _put_back(target: Path, backup: Path | None) -> None:
    try:
        if backup:
            os.replace(backup, target)
        else:
            target.unlink()
    except OSError as error:
        earlier = f"The earlier one is {backup}." if backup else "There was none before."
        raise UserError(f"{target} is from this run, and cannot be put back. {earlier}") from error
