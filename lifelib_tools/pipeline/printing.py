"""Print a page of the book to PDF, through a Chrome, Edge or Chromium that is installed."""

import os
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from typing import BinaryIO

from .errors import UserError
from .processes import kill_children

WHOLE_BOOK = "lifelib"  # the name of the page that holds every chapter, and of its PDF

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
TIME_LIMIT = 600  # seconds for one PDF; the whole book needs about 45 s of a processor
POLL_SECONDS = 0.05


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
        with log.open("wb") as output:
            _run_until_printed(command, output, draft)
        if not _is_whole(draft):
            said = log.read_text(encoding="utf-8", errors="replace").strip() or "nothing"
            raise UserError(f"{browser} did not print {page.name}. It said:\n{said}")
        try:
            draft.replace(pdf)
        except OSError as error:
            raise UserError(f"cannot write {pdf}: {error.strerror}. Is it open?") from None


def print_whole_book(browser: str, page: Path, pdf: Path) -> None:
    """Print twice, because a browser cannot say on which page a section will begin."""
    from pypdf import PdfReader

    with tempfile.TemporaryDirectory(dir=page.parent) as scratch:
        proof = Path(scratch, pdf.name)
        print_page(browser, page, proof)
        reader = PdfReader(proof)
    places = reader.named_destinations

    def with_number(blank: re.Match[str]) -> str:
        place = places.get(f"/{blank['section']}")
        index = reader.get_destination_page_number(place) if place else None
        if index is None:
            raise UserError(f"{browser} marked no page as the start of {blank['section']}")
        return f"{blank[0]}{index + 1}"

    html = page.read_text(encoding="utf-8")
    numbered = re.sub(r'data-page-of="(?P<section>[^"]+)">(?=<)', with_number, html)
    page.write_text(numbered, encoding="utf-8")
    print_page(browser, page, pdf)


def _run_until_printed(command: list[str], output: BinaryIO, pdf: Path) -> None:
    """On macOS, Chrome may write the PDF and never exit. So we watch the file too."""
    deadline = time.monotonic() + TIME_LIMIT
    with subprocess.Popen(command, stdout=output, stderr=output) as process:
        try:
            while process.poll() is None and not _is_whole(pdf):
                if time.monotonic() > deadline:
                    raise UserError(f"{command[0]} did not print {pdf.name} in {TIME_LIMIT} s")
                time.sleep(POLL_SECONDS)
        finally:
            if process.poll() is None:
                kill_children(process.pid)
                process.kill()


def _is_whole(pdf: Path) -> bool:
    """Whether the file has the line that ends every PDF."""
    try:
        return pdf.read_bytes().rstrip().endswith(b"%%EOF")
    except OSError:  # not begun; or, on Windows, still held by the browser
        return False
