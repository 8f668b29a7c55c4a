r"""Rewrite a notebook's Markdown so that GitHub shows it as Jupyter does.

GitHub reads `$x$` as Markdown before it reads it as TeX, and so loses `\,`, `\{` and `\\`. A fenced
`math` block, or backticks inside the dollars, reaches its renderer whole. It sets no formula that
stands in italics, so the italics must stop before each one.
"""

import re
from collections.abc import Callable

# The earliest match wins, so a dollar or a link inside code or a formula is left alone.
_TOKEN = re.compile(
    r"""
      ^(?P<margin>[ >]*) (?:
          (?P<fence>`{3,}|~{3,}) (?P<language>[^`\n]*) (?P<fenced>\n.*?) ^(?P=margin)(?P=fence)
        | \$\$ (?P<displayed>(?:(?!\$\$).)+) \$\$ (?=[ ]*$)
      )
    | \$\$ (?P<displayed_in_text>.+?) \$\$
    | \$ `? (?P<inline>(?:\\.|[^$`\\\n]|\n(?![ >]*\n))+) `? \$
    | (?P<ticks>`+) (?:(?!\n\n).)+? (?P=ticks)
    | \\[$`\\*_] | \*\* | __
    | (?<!\w) (?P<mark>[*_]) (?!\s) (?P<italics> (?:
          \$[^$]+\$ | `[^`]+` | \\. | \*\* | (?<=\w)_(?=\w)  # these cannot end the italics
        | (?! (?P=mark) | \n[ >]*\n ) .
      )++ ) (?<!\s) (?P=mark)
    | (?P<fold></?details\b)
    | (?P<link>\]\(|<a[ ]href=") (?P<target>[^\s)"]+)
    """,
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)
_REWRITTEN_FORMULA = re.compile(r"((?:<span>)?\$`[^`]+`\$(?:</span>)?)")
_SPACE = r"(?:\n[ >]*|\s)*"  # with the margin of a block quote
_SPACED_WORDS = re.compile(rf"({_SPACE})(.*?)({_SPACE})\Z", re.DOTALL)
_SUMMARY_WITH_FORMULA = re.compile(
    r"^([ >]*)(<details[^>\n]*>)[\s>]*(?=<summary>.*\$.*</summary>)", re.MULTILINE
)


def markdown(text: str, relink: Callable[[str], str] = str) -> str:
    r"""The text with its mathematics in GitHub's forms, and each link's target through `relink`.

    Examples
    --------
    >>> print(markdown(r"If $a\,b$, then `$c$`."))
    If $`a\,b`$, then `$c$`.
    """
    open_folds = 0

    def rewrite(token: re.Match[str]) -> str:
        nonlocal open_folds
        if token["fold"]:
            open_folds += -1 if "/" in token["fold"] else 1
        elif token["link"]:
            return token["link"] + relink(token["target"])
        elif token["italics"]:
            return _italics(_TOKEN.sub(rewrite, token["italics"]), token["mark"])
        elif token["inline"]:
            return _inline(token["inline"], token)
        elif token["displayed_in_text"]:
            return _inline(r"\displaystyle " + token["displayed_in_text"], token)
        elif token["displayed"] or token["language"] == "math":
            return _displayed(token["displayed"] or token["fenced"], token["margin"], open_folds)
        return token[0]

    # A line that begins with <summary> is not read as Markdown, but one that begins with <span> is.
    text = _SUMMARY_WITH_FORMULA.sub(r"\1\2\n\1\n\1<span></span>", text)
    return _TOKEN.sub(rewrite, text)


def _italics(text: str, mark: str) -> str:
    """The words in italics, and the formulas between them outside the italics."""
    parts = _REWRITTEN_FORMULA.split(text)
    if len(parts) == 1:
        return mark + text + mark
    parts[::2] = map(_emphasised, parts[::2])
    return "".join(parts)


def _emphasised(text: str) -> str:
    """A tag serves where a star would not, as before the comma in `$x$*, and*`."""
    before, words, after = _SPACED_WORDS.findall(text)[0]
    return f"{before}<em>{words}</em>{after}" if words else text


def _inline(tex: str, token: re.Match[str]) -> str:
    """GitHub misses a formula that touches a word, as in `$n$th`, unless it is its own element."""
    formula = f"$`{_tex(tex)}`$"
    before = token.string[: token.start()][-1:]
    after = token.string[token.end() :][:1]
    if before.strip(" \n(*>|") or after.isalnum():
        return f"<span>{formula}</span>"
    return formula


def _displayed(tex: str, margin: str, open_folds: int) -> str:
    """In a fold or a list, GitHub may show a `math` block as code. There we use the inline form."""
    tex = _tex(tex)
    in_list = margin.startswith(" ") or "  " in margin
    if open_folds or in_list:
        return rf"{margin}$`\displaystyle {tex}`$"
    return f"{margin}```math\n{margin}{tex}\n{margin}```"


def _tex(tex: str) -> str:
    r"""The formula on one line, without what GitHub refuses or garbles."""
    tex = re.sub(r"\n(?: ?>)*\s*", " ", tex)  # with the margin of a block quote
    tex = re.sub(r"\\tag\{(.*?)\}", r"\\tag*{(\1)}", tex)
    tex = tex.replace(r"\tag*{", r"\qquad\text{")
    tex = re.sub(r"\\operatorname\*?\{(.*?)\}", r"\\mathop{\\mathrm{\1}}", tex)
    return re.sub(r"<(?! )", "< ", tex).strip()  # or it is taken for the start of an HTML tag
