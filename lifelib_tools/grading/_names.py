"""When two spellings are one person's name, given what sites and spreadsheets do to names."""

import re
import unicodedata
from functools import cache

from ._sheets import CODE_PAGES


def name_words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFC", name).casefold())


def spellings(name: str) -> set[str]:
    """A name without accents, spaces or punctuation, starting from each of its words in turn."""
    words = name_words(unaccented(name))
    return {"".join(words[start:] + words[:start]) for start in range(len(words))}


def names_agree(one: str, other: str) -> bool:
    """Whether a number that matches can be trusted under these names. One shared word is too
    little: Team Red is not Ann Red. A missing name contradicts nothing."""
    fewer, more = sorted((set(name_words(unaccented(name))) for name in (one, other)), key=len)
    if not fewer or (len(fewer) > 1 and fewer <= more):  # as when a middle name is left out
        return True
    in_ascii = other.encode("ascii", "ignore").decode()  # a file's name may lose other letters
    return bool(spellings(one) & (spellings(other) | spellings(in_ascii))) or could_be(one, other)


def unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.translate(str.maketrans("łŁđĐøØı", "lLdDoOi")))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def could_be(name: str, saved: str) -> bool:
    """Whether a spreadsheet, opening and saving `name`, could have made `saved` of it."""
    if re.fullmatch(r"\d{1,300}(\.\d*)?([eE]\d\d?)?", name, re.A):  # a float has 308 digits at most
        if rounded := re.fullmatch(r"\d(?:[.,](\d+))?E\+\d+", saved):
            return f"{float(name):.{len(rounded[1] or '')}E}" == saved.replace(",", ".")
        if re.fullmatch(r"\d+([.,]\d+)?", saved, re.A):
            return float(name) == float(saved.replace(",", "."))
    return _plain(saved) in _garbled(name)


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split()).casefold()


@cache
def _garbled(name: str) -> set[str]:
    forms = {name}
    if not name.isascii():
        for page in (*CODE_PAGES, "ascii"):
            for lossy in ("?", "_", ""):  # what a letter becomes where the code page lacks it
                kept = [c if c.encode(page, "ignore") else lossy or unaccented(c) for c in name]
                saved = "".join(kept).encode(page, "replace")
                forms |= {saved.decode(other, "replace") for other in (*CODE_PAGES, "utf-8")}
            once = name.encode().decode(page, "replace")
            forms |= {once, once.encode().decode(page, "replace")}
    return set(map(_plain, forms))


def resembles(name: str, saved: str) -> bool:
    """Whether `saved` may be `name`, garbled in a way that `could_be` does not know."""
    if name.isascii():  # dates, such as 3-4 and mar01
        dated = r"(?i)\d+[-/. ]\w+([-/. ]\d+)?|[a-z]{3,4}[- ]?\d+"
        return bool(re.fullmatch(dated, name) and re.fullmatch(dated, saved))
    pattern = re.sub(r"[^\x00-\x7f]+", ".*", re.escape(name))
    damaged = not saved.isascii() or bool(re.search(r"[?_]", saved)) or pattern.strip(".*\\ ")
    return bool(damaged and re.fullmatch(pattern, saved, re.I))
