"""Who is on the course site's roster, and which of them a row of our gradebook stands for."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from ._gradebook import Row
from ._names import name_words, names_agree, spellings
from ._sites import BLACKBOARD, CANVAS, FOLDER, MOODLE, Student

OWN_ID = {CANVAS: "id", BLACKBOARD: "user ?name"}  # the column that holds the id in a file's name


@dataclass(eq=False)
class Person:
    """One line of the roster."""

    cells: list[str]
    name: str
    ids: dict[str, str]  # by the column's heading
    groups: list[str]
    participant: str = ""  # "Participant 11", on Moodle's grading worksheet

    @property
    def label(self) -> str:
        known = next((text.lstrip("#") for text in self.ids.values() if text), "")
        return f"{self.name} ({known})" if self.name and known else self.name or known


def find(row: Row, people: list[Person]) -> tuple[list[Person], bool]:
    """The people whom a row may stand for, and whether it surely stands for them all."""
    student = row.student or Student(FOLDER, row.name)
    if row.name != student.label:  # the instructor may have typed an id, or several for a group
        typed = [_by_id(text, people) for text in re.split(r"\s*;\s*", row.name)]
        if any(typed):
            found = [person for matches in typed for person in matches]
            return found, all(len(matches) == 1 for matches in typed)
    by_number, is_sites_own = _by_number(student, people)
    found = [person for person in by_number if _is_named(person, student.name)]
    if not is_sites_own and (student.name or not found):  # the number may match by chance
        namesakes = _by_name(student.name or student.id, people)
        found = [person for person in namesakes if person in found] or namesakes or found
    members = _members(student.name or student.id, people) if student.site == MOODLE else []
    if members and set(found) <= set(members):
        return members, True
    if not found and is_sites_own and student.site != MOODLE:  # whose number may be a group's
        return by_number, False
    return found, len(found) == 1


def _by_number(student: Student, people: list[Person]) -> tuple[list[Person], bool]:
    """Those with the student's number, and whether the roster has the site's own numbers."""
    if student.site == MOODLE and any(person.participant for person in people):
        return [each for each in people if re.sub(r"\D", "", each.participant) == student.id], True
    own = OWN_ID.get(student.site)
    if own and any(re.fullmatch(own, heading, re.I) for each in people for heading in each.ids):
        return _by_id(student.id, people, own), True
    return _by_id(student.id, people), False


def _is_named(person: Person, name: str) -> bool:
    if not person.participant:
        return names_agree(name, person.name)
    anonymous = re.sub(r"\d", "", person.participant)  # what Moodle calls all in blind marking
    return any(names_agree(name, known) for known in (person.name, anonymous) if known)


def _members(folder: str, people: list[Person]) -> list[Person]:
    """The members of the one group after which Moodle would name this folder."""
    groups = {group for person in people for group in person.groups if group}
    for spelling in (_as_html, str):  # a Moodle may also leave out the step to HTML
        named = [group for group in groups if _as_file(spelling(group)).split() == folder.split()]
        if len(named) == 1:
            return [person for person in people if named[0] in person.groups]
    return []


def _as_html(name: str) -> str:
    """What Moodle's format_string makes of a name: tags go, and &, < and > become entities."""
    name = re.sub(r"&(?![a-zA-Z0-9#]{1,8};)", "&amp;", name)
    return re.sub(r"<(?!\s)[^>]*>?", "", name).replace("<", "&lt;").replace(">", "&gt;")


def _as_file(name: str) -> str:
    """What Moodle's clean_filename leaves of a name, once its underscores have become spaces."""
    return re.sub(r"""[\x00-\x1f&<>"`|':\\/]""", "", name.replace("_", " "))


def _by_id(text: str, people: list[Person], headings: str = ".*") -> list[Person]:
    def has(person: Person, form: Callable[[str], str]) -> bool:
        ids = [cell for name, cell in person.ids.items() if re.fullmatch(headings, name, re.I)]
        return form(text) in set(map(form, ids)) - {""}

    exact = [person for person in people if has(person, _exact)]
    return exact or [person for person in people if has(person, _loose)]


def _exact(text: str) -> str:
    return text.lstrip("#").casefold()  # Brightspace puts a # before each id


def _loose(text: str) -> str:
    return _exact(text).partition("@")[0].lstrip("0")


def _by_name(name: str, people: list[Person]) -> list[Person]:
    words = sorted(name_words(name))
    exact = [person for person in people if words and sorted(name_words(person.name)) == words]
    return exact or [person for person in people if spellings(person.name) & spellings(name)]
