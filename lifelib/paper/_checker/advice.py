"""What to tell someone whose formula cannot be read: one line, which says what to type."""

import re
import unicodedata
from collections.abc import Collection

_NUMBER = r"(?<![\w.])((?>\d+\.?\d*(?:[eE][-+]?\d+)?))"  # such as 2, 0.5 or 1e-3
_BRACKET = r"\(((?:[^()]|\([^()]*\))*)\)"  # which may hold others
_WORD = r"[^\W\d]\w*"
# What people type by habit, and what to type for it. The first that is found gives the advice.
_HABITS = {
    r"\\frac": r"TeX is not understood: write (a)/(b) for \\frac{a}{b}",
    r"\\[A-Za-z]*|\$": r"TeX such as \g<0> is not understood: write as in lam*exp(-x^2)/(1 - p)",
    r"\.\.\.|…|∑": "write a series as Sum(term, (j, 1, oo))",
    r"\blambda\b": "write lam for lambda",
    r"[⁰¹²³⁴-⁹⁻ⁿ]+": r"write a power with ^, as in x^2, and not as \g<0>",
    r"\b[d∂] ?/ ?[d∂]([a-z])\b|∂": "write a derivative as diff(f(x), x)",
    r"\b(np|numpy|math|sp|sympy)\.(\w+)": r"write \2 for \g<0>",
    r"\bPiecewise\b|\bif\b": "cases are not understood: test each on its own, or use min and max",
    r"(\w+)(?:['′’]{2}|″)\((\w+)\)": r"write diff(\1(\2), \2, 2) for \g<0>",
    r"(\w+)['′’]\(([a-z]\w*)\)": r"write diff(\1(\2), \2) for \g<0>",
    r"['′’]": "write diff(f(x), x) for a derivative, or Limit(diff(f(x), x), x, 1) for f′(1)",
    r"=>|->|[⇒→]": r"\g<0> is not understood: put ; between equations, or write Limit(f(x), x, 0)",
    r"= ?=": "write one = between two sides",
    r"!=|≠": r"\g<0> is not understood: write < or >, or factorial(n) = … for n! = …",
    r"(\w+)!": r"write factorial(\1) for \g<0>",
    _BRACKET + "!": r"write factorial(\1) for \g<0>",
    r"(?<![\w)])(?<![\w)] )\|([^|=]*)\|": r"write abs(\1) for \g<0>",
    r"(\w+)_\{([^{}]*)\}": r"write \1[\2] for a value from a sample, and a name without braces",
    r"[{}]": "write round brackets, as in x^(a + 1)",
    r"\b(exp|ln|log|sqrt)(?: ?\^| \w)|√": "write brackets, as in exp(-x), sqrt(x) or ln(x)^2",
    r"[A-Za-z]{2,} [A-Za-z]{2,} [A-Za-z]+|\b(so|and|since|where|let|for|by|thus|hence|then) \w": (
        "words are not understood: put # before a remark, and ; between two equations"
    ),
    r"[\w)\]]\n\w|[\d)\]]\n[(\[]": "put ; between two equations, or * between factors on two lines",
    _NUMBER + rf" ?({_WORD})": r"write \1*\2 for \g<0>",
    r"(\w+) (\w+)": r"write \1*\2 for \g<0>",
    r"[)\]] ?[\w(\[]|" + _NUMBER + r" ?[(\[]": "write * between factors, as in 2*(1 - p)*(1 + x)",
    r"[^\w\s.,;()\[\]+*/^<>=|-]": r"\g<0> is not in the notation, which has + - * / ^ = < > <= >=",
}
_SYNONYMS = {"inf": "oo", "infinity": "oo", "infty": "oo", "lamda": "lam", "lambda_": "lam"}
_SYNONYMS |= {"lim": "Limit", "prod": "Product", "int": "Integral", "integrate": "Integral"}
_SYNONYMS |= {"derivative": "diff", "summation": "Sum", "fact": "factorial"}
_SYNONYMS |= dict.fromkeys(["choose", "comb", "binom", "ncr"], "binomial")


def on_text(text: str) -> str | None:
    """Advice on the first habit in a text, if it has one."""
    for habit, advice in _HABITS.items():
        if found := re.search(habit, text):
            return " ".join(found.expand(advice).split())
    return None


def on_name(
    name: str, symbols: Collection[str], own: Collection[str], usual: Collection[str]
) -> str:
    """Advice on a name that has no meaning. The `own` names are the symbols and definitions."""
    spelt = re.sub("[Α-ω]", _in_latin, name)
    spelt = _SYNONYMS.get(spelt.lower(), spelt)
    known = [*own, *usual]
    alike = [spelt] if spelt in known else [word for word in known if word.lower() == spelt.lower()]
    if alike:
        return f"did you mean {alike[0]}?"
    stem, _, index = spelt.rpartition("_")
    if stem in symbols:
        return f"write {stem}[{index}] for a value from a sample"
    for cut in range(1, len(spelt)):
        first, second = spelt[:cut], spelt[cut:]
        if first == "d" and second in own and not {first, second} <= set(symbols):
            return "write a derivative as diff(f(x), x)"
        if first in own and second in known:
            is_index = first in symbols and second in ("i", "j")
            sample = f", or {first}[{second}] for a value from a sample" if is_index else ""
            return f"write {first}*{second} for a product{sample}"
    listed = f". The symbols are {', '.join(symbols)}" if symbols else ""
    return f"it has no range and no definition{listed}"


def _in_latin(greek: re.Match[str]) -> str:
    word = unicodedata.name(greek[0], "").rpartition(" ")[2].replace("LAMDA", "LAM")
    return word.capitalize() if greek[0].isupper() else word.lower()
