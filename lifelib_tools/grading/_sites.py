"""Who handed in a file or folder, and when, from the name that a course site gave it."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

CANVAS, MOODLE, BLACKBOARD, BRIGHTSPACE = "canvas", "moodle", "blackboard", "brightspace"
FOLDER = "folder"  # or a file: no site at all
ANONYMOUS = "anon_"  # how Canvas starts the id of a student whose name it hides
_CANVAS_FILE = r"(?:(?P<when>\d+)_(?P<file>.+)|(?:text|link)(?:\.html)?)"
_MOODLE_FILE = r"assignsubmission_[a-z]+_?(?P<file>.*)"
# Canvas's anonymous students and Moodle's default group have no number, so a word is their id.
_UNNUMBERED = {
    CANVAS: rf"(?P<late>LATE_)?(?P<id>{ANONYMOUS}[^\W_]+)_{_CANVAS_FILE}",
    MOODLE: rf"(?P<id>[^_]+)_{_MOODLE_FILE}",
}
_PATTERNS = {
    MOODLE: rf"(?P<name>.*)_(?P<id>\d+)_{_MOODLE_FILE}",
    BLACKBOARD: r"(?P<title>.+?)_(?P<id>[^_]+)_(?i:attempt|poging|intento|tentativ[aeo]|versuch)_"
    r"(?P<when>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|\.txt|)",
    BRIGHTSPACE: r"(?P<id>\d+)-\d+ ?- (?P<name>.+?) ?- "
    r"(?P<when>(?:(?! - ).)*\b20\d\d\b.*?)(?: - (?P<file>.+))?",
    CANVAS: rf"(?P<name>\S*?)(?P<late>_LATE|_late)?_(?P<id>\d+)_{_CANVAS_FILE}",
}
_DAYS = "%b %d %Y", "%d %b %Y", "%B %d %Y", "%d %B %Y", "%Y %m %d"
Key = tuple[str, str]  # a site, and its id for a student


class Student(NamedTuple):
    """`site` and `id` are the identity. `name` is what the site calls them, if anything."""

    site: str
    id: str
    name: str = ""

    @property
    def key(self) -> Key:
        return self.site, self.id

    @property
    def label(self) -> str:
        """For people to read, and different for namesakes."""
        return f"{self.name}_{self.id}" if self.name else self.id


class Entry(NamedTuple):
    """What a name says. `when` puts attempts in order; it is None where that is unknown."""

    student: Student
    when: int | None = None
    attempt: str = ""
    file: str = ""  # the name that the student gave it, where the site added to that
    late: bool = False


def parse(names: Iterable[str], usernames: Collection[str] = ()) -> dict[str, Entry]:
    """The names that follow a site's pattern, with what each says."""
    found: dict[str, tuple[str, dict[str, str]]] = {}
    for name in names:
        for site, pattern in [*_UNNUMBERED.items(), *_PATTERNS.items()]:
            if match := re.fullmatch(pattern, name):
                found[name] = site, match.groupdict("")
                break
    _mend_usernames([fields for site, fields in found.values() if site == BLACKBOARD], usernames)
    canvas = {
        name: fields
        for name, (site, fields) in found.items()
        if site == CANVAS and "name" in fields
    }
    lookalikes = () if _is_canvas(canvas) else canvas
    return {name: _entry(*each) for name, each in found.items() if name not in lookalikes}


def _entry(site: str, fields: dict[str, str]) -> Entry:
    attempt = fields.get("when", "")
    digits = _moment(attempt) if site == BRIGHTSPACE else attempt.replace("-", "")
    return Entry(
        Student(site, fields["id"], fields.get("name", "")),
        int(digits) if digits else None,
        attempt,
        fields["file"],
        bool(fields.get("late")),
    )


def as_first_sent(name: str) -> str:
    """Canvas numbers a file that is sent again: helper-1.py was helper.py."""
    return re.sub(r"-\d+(?=\.\w+$)", "", name)


def _is_canvas(found: dict[str, dict[str, str]]) -> bool:
    """Names such as ann_2026_03_hw.ipynb fit Canvas's pattern too, but their numbers repeat."""
    names, files, titles = defaultdict(set), defaultdict(set), defaultdict(set)
    for name, fields in found.items():
        names[fields["id"]].add(fields["name"])
        if name.lower().endswith(".ipynb"):
            title = as_first_sent(fields["file"])
            files[fields["id"], fields["when"]].add(title)
            titles[fields["id"]].add(title)
    # A student may hand in two notebooks. Two digits are more often a week's than a student's id.
    crowded = any(len(each) > (1 if len(number) <= 2 else 2) for number, each in titles.items())
    if crowded and len({fields["name"] for fields in found.values()}) == 1:
        return False  # lab_3_20260017_ann.ipynb and its like are a class, not one student
    return all(len(each) == 1 for each in (*names.values(), *files.values()))


def _mend_usernames(found: list[dict[str, str]], known: Collection[str]) -> None:
    """Blackboard's title and username may both hold a _. Failing a known name, the title is
    the part that all share."""
    heads = [f"{fields['title']}_{fields['id']}".split("_") for fields in found]
    for head, fields in zip(heads, found, strict=True):
        alike = [other[:-1] for other in heads if other[0] == head[0]]
        shared = [len(set(words)) == 1 for words in zip(*alike, strict=False)]
        ends = ["_".join(head[start:]) for start in range(1, len(head))]
        title_length = [*shared, False].index(False)
        guess = "_".join(head[title_length:])
        fields["id"] = next((end for end in ends if end in known), guess)


def _moment(text: str) -> str:
    """Brightspace's "Mar 2, 2026 926 PM" as digits that sort, or "" in an unknown language."""
    words = " ".join(re.split(r"[\s,-]+", text.replace(".", "").replace("Sept ", "Sep ")))
    if match := re.fullmatch(r"(?i)(.+) (\d\d?)[:_ ]?(\d\d) ?([AP]M)?", words):
        day, hour, minute, half = match.groups("")
        clock = "%I:%M%p" if half else "%H:%M"
        for form in _DAYS:
            with suppress(ValueError):
                moment = datetime.strptime(f"{day} {hour}:{minute}{half}", f"{form} {clock}")
                return f"{moment:%Y%m%d%H%M}"
    return ""
