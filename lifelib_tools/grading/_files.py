"""The files of an export, with its zips opened. Nothing handed in is ever written to."""

import contextlib
import os
import re
import shutil
import time
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..pipeline.errors import UserError

MB = 10**6
# Far above what a class hands in, and low enough that no zip can fill the disk.
EXPORT_BYTES, STUDENT_BYTES, MOST_FILES = 4000 * MB, 200 * MB, 20_000
DEEPEST = 3  # zips within zips
NAME_IS_UTF_8 = 0x800  # a flag of the zip format
CLUTTER = {"__MACOSX", "__pycache__", "site-packages", "Thumbs.db", "desktop.ini"}


class File(NamedTuple):
    """`parts` is the path as handed in, and `path` is where the bytes are."""

    parts: tuple[str, ...]
    path: Path
    saved: float = 0
    problem: str = ""  # why it cannot be used, as in "is a link"

    @property
    def name(self) -> str:
        return "/".join(self.parts)

    @property
    def suffix(self) -> str:
        return os.path.splitext(self.parts[-1])[1].lower()


def clean(name: str) -> str:
    """One spelling for a name, whichever system wrote it."""
    text = name.encode(errors="surrogateescape").decode(errors="backslashreplace")
    return " ".join(unicodedata.normalize("NFC", text).split()).lstrip("' ") or "unnamed"


def _is_clutter(name: str) -> bool:
    return name.startswith((".", "~$")) or name in CLUTTER


class _Refused(Exception):
    """Why a zip was not opened."""


class Unpacker:
    """Members go to numbered files in `scratch`, so a name in a zip never chooses a place."""

    def __init__(self, scratch: Path) -> None:
        self.scratch, self.count, self.written = scratch, 0, 0

    def export(self, export: Path) -> list[File]:
        """The files of a folder or a zip, with the zips inside it still shut."""
        if export.is_dir():
            return list(_walk(export, ()))
        if not export.exists():
            raise UserError(f"{export} does not exist")
        try:
            return self._members(export, EXPORT_BYTES)
        except _Refused as why:
            raise UserError(f"{export} {why}; name the site's zip, or a folder") from None

    def unzipped(self, file: File, most: int) -> list[File]:
        """A zip as a folder of its name, if it holds at most `most` bytes. Else the file itself."""
        if file.suffix != ".zip" or file.problem:
            return [file]
        try:
            members = self._members(file.path, most)
        except _Refused as why:
            return [file._replace(problem=str(why))]
        inside = [each._replace(parts=file.parts + each.parts) for each in members]
        return inside or [file._replace(problem="is empty")]

    def opened(self, files: list[File]) -> list[File]:
        """A student's files, with their zips opened, and the zips in those."""
        ceiling = self.written + STUDENT_BYTES
        for _ in range(DEEPEST):
            files = [each for file in files for each in self.unzipped(file, ceiling - self.written)]
        return files

    def _members(self, path: Path, most: int) -> list[File]:
        try:
            archive = zipfile.ZipFile(path)
        except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
            raise _Refused("is not a zip that can be read") from None
        with archive:
            named = [(_parts(each), each) for each in archive.infolist() if not each.is_dir()]
            named = [
                (parts, each)
                for parts, each in named
                if parts and not any(_is_clutter(part) and part != ".." for part in parts)
            ]
            most = min(most, EXPORT_BYTES - self.written)
            # zipfile gives no more of a member than its stated size, so the sum is a true bound.
            if sum(each.file_size for _, each in named) > most:
                raise _Refused(f"is too large: it unpacks to more than {most / MB:,.0f} MB")
            if len(named) > MOST_FILES:
                raise _Refused(f"is too large: it holds more than {MOST_FILES:,} files")
            return [self._extract(archive, each, parts) for parts, each in named]

    def _extract(
        self, archive: zipfile.ZipFile, member: zipfile.ZipInfo, parts: tuple[str, ...]
    ) -> File:
        self.count += 1
        file = File(parts, self.scratch / f"file-{self.count}")
        if ".." in parts or re.match(r"[/\\]|[A-Za-z]:[/\\]", member.filename):
            return file._replace(problem="points outside its zip")
        self.written += member.file_size
        with file.path.open("wb") as target:
            try:
                with archive.open(member) as source:
                    shutil.copyfileobj(source, target)
            except Exception:  # each way of compressing has errors of its own
                return file._replace(problem="is damaged, or has a password")
        with contextlib.suppress(OverflowError, ValueError):
            file = file._replace(saved=time.mktime((*member.date_time, 0, 0, -1)))
        return file


def _parts(member: zipfile.ZipInfo) -> tuple[str, ...]:
    name = member.filename
    if not member.flag_bits & NAME_IS_UTF_8:  # macOS writes UTF-8 without saying so
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    if name.endswith("\\"):  # a folder, as Windows PowerShell lists one
        return ()
    return tuple(clean(part) for part in re.split(r"[/\\]", name) if part not in ("", "."))


def _walk(folder: Path, above: tuple[str, ...]) -> Iterator[File]:
    paths = [path for path in sorted(folder.iterdir()) if not _is_clutter(path.name)]
    if not paths and len(above) == 1:  # a student's folder counts, even with nothing in it
        yield File((*above, ""), folder, problem="is empty")
    for path in paths:
        parts = (*above, clean(path.name))
        if path.is_symlink() and (above or not path.is_dir()):
            yield File(parts, path, problem="is a link")
        elif not os.access(path, os.R_OK) or not (path.is_dir() or path.is_file()):
            yield File(parts, path, problem="cannot be read")
        elif path.is_dir():
            yield from _walk(path, parts)
        else:
            yield File(parts, path, path.stat().st_mtime)


def lay(files: Iterable[File], folder: Path) -> None:
    """Copy a student's files into a working folder, as far as this system allows their names."""
    room = STUDENT_BYTES
    for file in files:
        target = folder.joinpath(*file.parts)
        with contextlib.suppress(OSError, ValueError):  # code that misses the file is flagged
            size = file.path.stat().st_size
            if size <= room and target.resolve().is_relative_to(folder.resolve()):
                room -= size
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file.path, target)
