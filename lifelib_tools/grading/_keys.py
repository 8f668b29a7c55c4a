"""The course key. With a student's ID, it decides their problem in a personal assignment."""

import secrets
import string
from pathlib import Path

from ..pipeline.errors import UserError
from ..pipeline.workspace import write_atomically

FILE = ".course-keys"  # in the checkout: every key that was handed out, and the current one last
LETTERS = 8  # of a random key. It has no digit, so that no spreadsheet reads it as a number


class Keys:
    """`current` is the key that was given, or else the one that is kept, if there is one."""

    def __init__(self, root: Path, given: str | None) -> None:
        if given is not None and not (given.strip() and given.isprintable()):
            raise UserError(f"the course key must be a word or a short phrase, got {given!r}")
        self.path = root / FILE
        text = self.path.read_text(encoding="utf-8-sig") if self.path.exists() else ""
        self.kept = [line.strip() for line in text.splitlines() if line.strip()]
        self.current = given.strip() if given else self.kept[-1] if self.kept else None

    def for_handing_out(self) -> str:
        return self.current or "".join(
            secrets.choice(string.ascii_lowercase) for _ in range(LETTERS)
        )

    def keep(self, key: str) -> str:
        """Make it the current key. Returns what the instructor must know."""
        earlier = [each for each in self.kept if each != key]
        write_atomically(self.path, "".join(f"{each}\n" for each in [*earlier, key]))
        if not self.current:
            return f"Made the course key {key!r} at random. It is kept in {self.path}, for grading."
        notice = f"The course key is {key!r}. It is kept in {self.path}, for grading."
        if self.kept and self.kept[-1] != key:
            notice += (
                f"\nWARNING: the key was {self.kept[-1]!r}, which gives other problems. Grade the "
                "handouts that are already out with that key (KEY= for make, or --key)."
            )
        return notice

    def for_grading(self, name: str, found: list[str]) -> tuple[str, str]:
        """The key to mark an assignment with, and any warning. `found` are the notebooks' keys."""
        if self.current is None:
            if len(set(found)) != 1:
                seen = f"the keys {_listed(found)}" if found else "none"
                raise UserError(
                    f"no course key is kept here, and the notebooks of {name} have {seen}. Give "
                    "the one in your handout, with KEY= for make, or --key"
                )
            return found[0], (
                f"No course key is kept here, so {name} was marked with {found[0]!r}, on which all "
                "its notebooks agree. Check that your handout has it."
            )
        others = [key for key in found if key != self.current]
        if others != found:  # a stray key is one student's matter, unless it was handed out here
            others = [key for key in others if key in self.kept]
        return self.current, (
            f"WARNING: {name} was marked with the course key {self.current!r}, but {len(others)} "
            f"of its notebooks have {_listed(others)}, and their marks are held back. If you "
            "handed out that key, grade again with it (KEY= for make, or --key)."
        ) if others else ""


def _listed(keys: list[str]) -> str:
    return " or ".join(map(repr, sorted(set(keys))))
