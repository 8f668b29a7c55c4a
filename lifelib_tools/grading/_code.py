"""What a cell's code defines and uses, read from its text without running it."""

import ast
import re
import symtable
import warnings


def words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text))


def defined(code: str) -> set[str]:
    """The names that code defines or assigns at its top level. It need not be valid Python."""
    found = re.findall(r"(?m)^(?:(?:def|class) +(\w+)|(\w[\w, ]*)=(?!=))", code)
    return words(" ".join(map("".join, found)))


def used(code: str) -> set[str]:
    """The names that code takes from other cells; if it is not plain Python, any word may be."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tables = [symtable.symtable(code, "<cell>", "exec")]
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return words(code) - defined(code)
    for table in tables:
        tables += table.get_children()
    names = {s.get_name() for table in tables for s in table.get_symbols() if s.is_global()}
    return names - defined(code)


def assigned(name: str, code: str) -> list[str | None]:
    """What each line `name = …` assigns. None stands for all but a string or a whole number."""
    return [_literal(text) for text in re.findall(rf"(?m)^{name} *(?::[^=\n]*)?=(?!=)(.*)", code)]


def _literal(text: str) -> str | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            value = ast.literal_eval(text.strip().removesuffix(";"))
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        return None
    return str(value).encode(errors="replace").decode() if type(value) in (str, int) else None
