"""From an export to one submission for each student and assignment."""

import os
import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..pipeline.errors import UserError
from . import _notebook, _sites
from ._assignment import Assignment
from ._files import MB, STUDENT_BYTES, File, Unpacker
from ._notebook import Cell
from ._sites import BLACKBOARD, CANVAS, FOLDER, Entry, Key, Student

DOCUMENT = r"\.(pdf|docx?|odt|rtf|pages|md|tex|txt|html?|png|jpe?g|heic|zip|rar|7z|gz|ipynb)"
ABOUT_THE_CLASS = r"(?i)index\.html|readme(\.\w+)?|.*\.(csv|xlsx)"
LISTED = 5  # the most names in one message


@dataclass
class Submission:
    """`cells` is None if there is nothing to run; `flags` then says why."""

    student: Student
    assignment: Assignment
    paths: list[str]  # of all their files in the export
    flags: list[str] = field(default_factory=list)
    cells: list[Cell] | None = None
    origin: str = ""  # the notebook's path in the export
    beside: list[File] = field(default_factory=list)  # named as the notebook would find them
    folder: tuple[str, ...] = ()  # where the notebook lies among those
    documents: list[File] = field(default_factory=list)  # which may hold an answer too
    rivals: bool = False  # another notebook may be the one that was meant


class _Item(NamedTuple):
    """A student's file. `inner` is its path without what the site added."""

    file: File
    entry: Entry
    inner: tuple[str, ...]
    assignment: Assignment | None = None
    cells: list[Cell] | None = None  # if it is a copy of that assignment
    fault: str = ""  # why it cannot be used

    @property
    def name(self) -> str:
        return "/".join(self.inner)

    @property
    def when(self) -> int:
        return self.entry.when or 0


def collect(
    export: Path, assignments: list[Assignment], scratch: Path
) -> tuple[list[Submission], list[str]]:
    """The submissions, the commonest assignment's first, and the files that are no student's."""
    unpacker = Unpacker(scratch)
    files = _unwrapped(unpacker.export(export), unpacker, export.is_file())
    owners, strays = _owners(files)
    students: dict[Key, list[_Item]] = {}
    for entry, theirs in owners:
        students.setdefault(entry.student.key, []).extend(
            _item(file, entry, assignments) for file in unpacker.opened(theirs)
        )
    tally = Counter(
        assignment
        for items in students.values()
        for assignment in dict.fromkeys(item.assignment for item in items if item.assignment)
    )
    if not tally:
        causes = [
            f"\n  {items[0].file.parts[0]}: {_why_none(items)}" for items in students.values()
        ]
        raise UserError(f"{export} holds no copy of any assignment{''.join(causes[:LISTED])}")
    usual, found = tally.most_common(1)[0][0], []
    for items in students.values():
        items.sort(key=lambda item: (item.when, item.file.saved, _natural(item.name)))
        handed_in = dict.fromkeys(item.assignment for item in items if item.assignment)
        found += [_choose(items, each) for each in handed_in or [usual]]
    for each in found:
        if each.student.site != FOLDER and each.assignment is not usual:
            each.flags.append(f"this is {each.assignment.name}, but most handed in {usual.name}")
    found.sort(key=lambda each: (each.assignment is not usual, each.student.label.casefold()))
    return found, strays


def _tops(files: list[File]) -> dict[str, list[File]]:
    tops: dict[str, list[File]] = {}
    for file in files:
        tops.setdefault(file.parts[0], []).append(file)
    return tops


def _holders(files: list[File]) -> list[str]:
    """The names at the top that are a notebook or a zip, or hold one."""
    return list(_tops([file for file in files if file.suffix in (".ipynb", ".zip")]))


def _unwrapped(files: list[File], unpacker: Unpacker, zipped: bool) -> list[File]:
    """Step into a folder or zip that holds the whole class, and is not itself a student."""
    holders = _holders(files)
    while len(holders) == 1 and not _sites.parse(holders):
        inside = _tops(files)[holders[0]]
        if len(inside[0].parts) == 1:
            inside = unpacker.unzipped(inside[0], STUDENT_BYTES)
        inside = [file._replace(parts=file.parts[1:]) for file in inside if file.parts[1:]]
        below = _holders(inside)
        folders = {file.parts[0] for file in inside if file.parts[1:]} & set(below)
        students = below if zipped else folders
        holds_several = len(_tops(files)) == 1 and len(students) > 1
        if not _sites.parse(below) and not holds_several:
            break
        files, holders = inside, below
    return files


def _owners(files: list[File]) -> tuple[list[tuple[Entry, list[File]]], list[str]]:
    """Whose each name at the top is: the site's word for it, or else the folder or file's name."""
    strays = [file.name for file in files if file.problem and file.parts[0] == ".."]
    tops = _tops([file for file in files if file.parts[0] != ".."])
    entries, holders = _sites.parse(tops, _usernames(files)), _holders(files)
    by_site = bool(entries)
    known = {entry.student.label: entry.student for entry in entries.values()}
    loose = []
    for top, inside in tops.items():
        if top in entries:
            continue
        is_folder = len(inside[0].parts) > 1
        if is_folder or top in holders or isinstance(_notebook.read(inside[0]), list):
            name = top if is_folder else stem(top)
            entries[top] = Entry(known.get(name, Student(FOLDER, name)))
        else:
            loose.append(inside[0])
    owners = [(entry, tops[top]) for top, entry in entries.items()]
    plain = [
        (entry, tops[top][0]) for top, entry in entries.items() if entry.student.site == FOLDER
    ]
    for file in loose:  # a report goes by its name, and a module to the notebooks that name it
        base = stem(file.name)
        named = [e for e, _ in plain if re.match(rf"{re.escape(e.student.id)}(?![^\W_])", base)]
        theirs = [max(named, key=lambda entry: len(entry.student.id))] if named else []
        theirs += [entry for entry, top in plain if _uses(top, file) and entry not in theirs]
        if not theirs and (by_site or re.fullmatch(ABOUT_THE_CLASS, file.name)):
            strays.append(file.name)
        else:
            owners += [(entry, [file]) for entry in theirs or [Entry(Student(FOLDER, base))]]
    return owners, strays


def _usernames(files: list[File]) -> list[str]:
    """Those in Blackboard's receipts, which begin "Name: Full Name (username)"."""
    found = []
    for file in files:
        if file.suffix == ".txt" and len(file.parts) == 1 and not file.problem:
            with file.path.open(encoding="utf-8", errors="replace") as text:
                found += re.findall(r"\((\S+)\)\s*$", text.readline(MB))
    return found


def stem(name: str) -> str:
    return re.sub(r"(?i)\.ipynb$", "", os.path.splitext(name)[0])


def _uses(notebook: File, file: File) -> bool:
    cells = _notebook.read(notebook) if len(notebook.parts) == 1 else None
    module = rf"|\b(import|from|run) [\w, ]*\b{re.escape(stem(file.name))}\b"
    pattern = re.escape(file.name) + (module if file.suffix == ".py" else "")
    return isinstance(cells, list) and any(re.search(pattern, cell.source) for cell in cells)


def _item(file: File, entry: Entry, assignments: list[Assignment]) -> _Item:
    top, *rest = file.parts
    inner = (entry.file, *rest) if entry.file else tuple(rest) or (top,)
    content = _notebook.read(file)
    if not isinstance(content, list):
        named = (each for each in assignments if content and each.name in inner[-1].lower())
        return _Item(file, entry, inner, next(named, None), fault=content or file.problem)
    if assignment := _notebook.copy_of(content, assignments):
        return _Item(file, entry, inner, assignment, _notebook.arranged(content, assignment))
    return _Item(file, entry, inner, fault="has none of the assignment's cells")


def _natural(name: str) -> str:
    """Sorts attempt10 after attempt9, and "hw (1)" after "hw"."""
    width = 12  # of the longest number to expect, a date with its time
    return re.sub(r"\d+", lambda digits: digits[0].zfill(width), os.path.splitext(name)[0])


def _choose(items: list[_Item], assignment: Assignment) -> Submission:
    """The latest attempt, from all of a student's files in the order that they came."""
    named = [item for item in items if item.entry.student.name] or items
    student = named[-1].entry.student
    items = [item for item in items if item.assignment in (assignment, None)]
    found = Submission(student, assignment, [item.file.name for item in items])
    if any(item.entry.late for item in items):
        found.flags.append("handed in late")
    copies = [item for item in items if item.cells is not None]
    worked = [item for item in copies if _work(item, assignment)] or copies
    if not worked:
        found.flags.append(_why_none(items))
        found.documents = [item.file for item in items if not _is_receipt(item)]
        return found

    chosen = worked[-1]
    dated = all(item.entry.when is not None for item in worked)
    same = [item for item in worked if not dated or item.when == chosen.when]
    found.rivals = any(_work(item, assignment) != _work(chosen, assignment) for item in same)
    if found.rivals:
        found.flags.append(f"of {len(same)} notebooks, {chosen.file.name} was graded")
    if dated:
        found.flags += _attempt_flags(chosen, items)
    found.cells, found.origin = chosen.cells, chosen.file.name
    others = [item for item in items if item not in copies and not _is_receipt(item)]
    for item in others:
        is_earlier_attempt = 0 < item.when < chosen.when
        if item.fault and not is_earlier_attempt:
            found.flags.append(f"{item.name} {item.fault}")
            found.rivals |= item.file.suffix in (".ipynb", ".zip")
    found.documents = [
        item.file._replace(parts=item.inner)
        for item in others
        if re.fullmatch(DOCUMENT, item.file.suffix)
    ]
    found.folder, found.beside = chosen.inner[:-1], _beside(chosen, items)
    return found


def _attempt_flags(chosen: _Item, items: list[_Item]) -> list[str]:
    """Say which attempt counts. Canvas numbers each file, so only its notebooks are attempts."""
    which = chosen.entry.attempt
    if chosen.entry.student.site == CANVAS:
        notebooks = {item.when for item in items if item.cells or item.file.suffix == ".ipynb"}
        which, items = chosen.name, [item for item in items if item.when in notebooks]
    if later := [item for item in items if item.when > chosen.when]:
        untouched = any(item.cells for item in later)
        why = "is an untouched handout" if untouched else "has no notebook that can be read"
        return [f"an earlier attempt was graded ({which}), since the latest {why}"]
    attempts = len({item.when for item in items if item.when})
    return [f"the latest of {attempts} attempts was graded ({which})"] if attempts > 1 else []


def _work(item: _Item, assignment: Assignment) -> list[str]:
    """What the student typed into a copy of the assignment."""
    return [cell.source for cell in item.cells or [] if not _notebook.is_blank(cell, assignment)]


def _beside(chosen: _Item, items: list[_Item]) -> list[File]:
    """Every file, with the notebook's own attempt and then later ones taking precedence."""
    placed: dict[tuple[str, ...], File] = {}
    for item in sorted(items, key=lambda item: (item.when, item.entry == chosen.entry)):
        *folders, name = item.inner
        if item.file.problem:
            continue
        placed[item.inner] = item.file
        if item.entry.student.site == CANVAS and not folders:
            name = _sites.as_first_sent(name)
        if item.file.parts[0] != chosen.file.parts[0]:  # uploaded apart from the notebook
            unzipped = [part for part in folders if not part.lower().endswith(".zip")]
            placed[*chosen.inner[:-1], *unzipped, name] = item.file
    return [file._replace(parts=parts) for parts, file in placed.items()]


def _is_receipt(item: _Item) -> bool:
    """Blackboard's note of an attempt, unless the student typed an answer into its form."""
    if item.entry.student.site != BLACKBOARD or item.entry.file or item.file.parts[1:]:
        return False
    text = b"" if item.file.problem else item.file.path.read_bytes()
    return not re.search(rb"Submission Field:\s*(?!There is no|Comments:)\S", text)


def _why_none(items: list[_Item]) -> str:
    faults = [f"{item.name} {item.fault}" for item in items if item.name and item.fault]
    names = ", ".join([item.name for item in items if item.name and not _is_receipt(item)][:LISTED])
    if faults or (names and all(len(item.file.parts) == 1 for item in items)):
        return "; ".join(faults[:LISTED]) or f"no notebook, only {names}"
    return "no notebook in the folder" if len(items[0].file.parts) > 1 else "no notebook"
