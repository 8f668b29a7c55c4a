"""What a formula says, without how it is set: its symbols in order, and how they are grouped."""

import re
from collections.abc import Iterator

_LAYOUT = re.compile(
    r"""
      \\(tag|text|color|textcolor|colorbox|class|[hv]?phantom|hspace) \*? \{[^{}]*\}
    | \\(begin|end) \{\w+\} (\[[tb]\])? | \\\\ (\[\w+\])? | [&~,✓✗] | \\[,;:! ]
    | \\(left|right|middle|[bB]igg?[lr]?|q?quad|(display|text|script)style|limits|cdot|times
        |boxed|underline|(under|over)(brace|bracket)|[bx]?cancel|checkmark
        |boldsymbol|math(bf|rm|op)|operatorname) (?![a-zA-Z]) \.?
    """,
    re.VERBOSE,
)
_TOKEN = re.compile(r"\d+(?:\.\d+)?(?:e[-+]\d+)?|\\[a-zA-Z]+|\\?\S")
_OPENING, _CLOSING = {"{", "(", "[", r"\{"}, {"}", ")", "]", r"\}"}
_ARGUMENTS = {r"\sqrt": 1, r"\overline": 1, r"\binom": 2}


def bare(tex: str) -> str:
    r"""A formula less its number, marks, spaces and line breaks, and with one kind of bracket.

    Examples
    --------
    >>> bare(r"\frac{\boxed{1 - x}}{2}\,e^{a x} \tag*{(1) ✓}"), bare(r"[1 - x]/2 \cdot \exp(ax)")
    ('(1 - x) / 2 e^(a x)', '(1 - x) / 2 e^(a x)')
    """
    tex = _LAYOUT.sub(" ", tex).replace(r"\exp", "e^")
    return " ".join(_parts(iter(_TOKEN.findall(tex))))


def _parts(tokens: Iterator[str]) -> list[str]:
    """The symbols and bracketed groups, up to the next closing bracket."""
    parts: list[str] = []
    for token in tokens:
        if token in _CLOSING:
            break
        if token == "{":  # a reader does not see these braces
            parts += _parts(tokens)
        elif token in _OPENING:
            parts.append(_bracketed(_parts(tokens)))
        elif token in (r"\frac", r"\dfrac", r"\tfrac"):
            above, below = _argument(tokens), _argument(tokens)
            has_terms = not {"+", "-"}.isdisjoint(above)
            parts += [*([_bracketed(above)] if has_terms else above), "/", _bracketed(below)]
        elif token in _ARGUMENTS:
            arguments = [_bracketed(_argument(tokens)) for _ in range(_ARGUMENTS[token])]
            parts.append(f"{token}({', '.join(arguments)})")
        elif token in ("^", "_") and parts:
            script = _bracketed(_argument(tokens))
            if script not in ("", "+", "-"):  # the label of a mark, or the side of a limit
                parts[-1] += token + script
        else:
            parts.append(token)
    return parts


def _argument(tokens: Iterator[str]) -> list[str]:
    token = next(tokens, "")
    return _parts(tokens) if token in _OPENING else [token]


def _bracketed(parts: list[str]) -> str:
    return f"({' '.join(parts)})" if len(parts) > 1 else "".join(parts)
