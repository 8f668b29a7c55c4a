"""Print a page of the book to PDF, through a Chrome, Edge or Chromium that is installed."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from .errors import UserError

# Chrome comes first, because Ubuntu keeps some builds of Chromium from starting their sandbox.
COMMANDS = (
    "google-chrome google-chrome-stable chrome chromium chromium-browser microsoft-edge msedge"
)
MAC_APPS = ("Google Chrome", "Microsoft Edge", "Chromium")
WINDOWS_PROGRAMS = (
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
    "Chromium/Application/chrome.exe",
)
FLAGS = (
    "--headless --disable-gpu --disable-dev-shm-usage --no-first-run --disable-sync "
    "--disable-background-networking --disable-component-update "
    "--no-pdf-header-footer --generate-pdf-document-outline "
    "--virtual-time-budget=30000"  # the page's own clock, in ms: long enough to set its formulas
)
TIME_LIMIT = 300  # seconds for one page, which takes under ten on an idle machine


def find_browser() -> str:
    """The program that LIFELIB_BROWSER names, or else the first browser in a usual place."""
    if named := os.environ.get("LIFELIB_BROWSER"):
        if program := shutil.which(named):
            return program
        raise UserError(f"LIFELIB_BROWSER is {named}, and there is no such program")
    places = COMMANDS.split()
    for folder in ("/Applications", Path.home() / "Applications"):
        places += [f"{folder}/{app}.app/Contents/MacOS/{app}" for app in MAC_APPS]
    for variable in ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"):
        if variable in os.environ:
            places += [str(Path(os.environ[variable], each)) for each in WINDOWS_PROGRAMS]
    for place in places:
        if program := shutil.which(place):
            return program
    raise UserError(
        "printing needs Chrome, Edge or Chromium, and none was found. "
        "Install one, or set LIFELIB_BROWSER to its path."
    )


def print_page(browser: str, page: Path, pdf: Path) -> None:
    """Write `pdf`. If the browser fails, an earlier file of that name stays whole."""
    pdf.parent.mkdir(parents=True, exist_ok=True)
    # Beside the PDF, because a browser from Ubuntu's snap store has a /tmp of its own.
    with tempfile.TemporaryDirectory(dir=pdf.parent, ignore_cleanup_errors=True) as scratch:
        draft, log = Path(scratch, pdf.name), Path(scratch, "log")
        command = [browser, *FLAGS.split(), f"--user-data-dir={scratch}", f"--print-to-pdf={draft}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # as root, it starts in no other way
        command.append(page.resolve().as_uri())
        try:
            with log.open("wb") as output:
                subprocess.run(command, stdout=output, stderr=output, timeout=TIME_LIMIT)
        except subprocess.TimeoutExpired:
            raise UserError(f"{browser} did not print {page.name} in {TIME_LIMIT} s") from None
        if not draft.exists():
            said = log.read_text(encoding="utf-8", errors="replace").strip() or "nothing"
            raise UserError(f"{browser} did not print {page.name}. It said:\n{said}")
        try:
            draft.replace(pdf)
        except OSError as error:
            raise UserError(f"cannot write {pdf}: {error.strerror}. Is it open?") from None
