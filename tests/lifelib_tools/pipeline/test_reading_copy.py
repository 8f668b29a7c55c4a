"""The reading copies, as a CommonMark reader with GitHub's tables and anchors takes them."""

import base64
import re
from collections import Counter
from functools import cache

import nbformat
import pytest
from bs4 import BeautifulSoup
from conftest import ROOT
from markdown_it import MarkdownIt
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from lifelib_tools.pipeline import github, reading_copy


def rendered(markdown):
    return BeautifulSoup(MarkdownIt().enable("table").render(markdown), "html.parser")


def formulas(page):
    """What GitHub hands to its renderer: `math` blocks, and code that stands between dollars."""
    return [
        code.text.strip()
        for code in page.find_all("code")
        if code.get("class") == ["language-math"]
        or (str(code.previous_sibling).endswith("$") and str(code.next_sibling).startswith("$"))
    ]


TEX = r"\{a_1\,b_2\} * c * [d](e) \\ f"


@pytest.mark.parametrize(
    "markdown, inside, style",
    [
        ("So $X$.", "p", ""),
        ("*So $X$.*", "p", ""),
        ("# So $X$", "h1", ""),
        ("| a |\n|--|\n| $X$ |", "td", ""),
        ("> So $X$.", "blockquote", ""),
        ("<details><summary>So $X$</summary>\n\nText.\n\n</details>", "summary", ""),
        ("> <details>\n> <summary>So $X$</summary>\n>\n> </details>", "summary", ""),
        ("the $X$th", "span", ""),
        ("non-$X$", "span", ""),
        ("$$X$$", "pre", ""),
        ("So\n$$\nX\n$$\nholds.", "pre", ""),
        ("> So\n>\n> $$\n> X\n> $$", "blockquote pre", ""),
        ("> ```math\n> X\n> ```", "blockquote pre", ""),
        ("<details>\n\n</details>\n\n$$X$$", "pre", ""),
        ("<details><summary>So</summary>\n\n$$X$$\n\n</details>", "details p", r"\displaystyle "),
        ("<details>\n\n> ```math\n> X\n> ```\n\n</details>", "blockquote p", r"\displaystyle "),
        ("- So\n\n  $$X$$", "li", r"\displaystyle "),
        ("| a |\n|--|\n| $$X$$ |", "td", r"\displaystyle "),
    ],
)
def test_a_formula_reaches_the_renderer_whole(markdown, inside, style):
    converted = github.markdown(markdown.replace("X", TEX))
    assert formulas(rendered(converted).select_one(inside)) == [style + TEX]
    assert github.markdown(converted) == converted


@pytest.mark.parametrize(
    "markdown, italics",
    [
        ("*Near $X$, and at $X$.*", ["Near", ", and at", "."]),
        ("*$X$ falls.* Then $X$ *rises*.", ["falls.", "rises"]),
        ("_The $X$th of `a_b` and c_d_", ["The", "th of a_b and c_d"]),
        ("> *One $X$\n> two\n> $X$ three*", ["One", "two", "three"]),
        ("*A **bold** [link](a_b.md) and $X$*", ["A bold link and"]),
        ("**Bold, *and $X$ too*.**", ["and", "too"]),
        ("| a |\n|--|\n| *So ($X$)* |", ["So (", ")"]),
        ("* A list, with N* and $X$ and L*", []),
        ("*Open\n\n$X$ shut*", []),
        ("**So $X$** and \\*$X$\\*", []),
    ],
)
def test_the_italics_stop_at_a_formula_and_go_on_after_it(markdown, italics):
    converted = github.markdown(markdown.replace("X", TEX))
    page = rendered(converted)
    assert formulas(page) == [TEX] * markdown.count("X")
    assert [words.text for words in page.select("em")] == italics
    assert github.markdown(converted) == converted


@pytest.mark.parametrize(
    "markdown, tex",
    [
        ("> So $a +\n> b$.", "a + b"),
        (r"$$a \tag*{(1) ✓}$$", r"a \qquad\text{(1) ✓}"),
        (r"$$a \tag{1}$$", r"a \qquad\text{(1)}"),
        (r"$\operatorname{Var} a<b$", r"\mathop{\mathrm{Var}} a< b"),
        ("| a |\n|--|\n| $\\|a\\|$ |", "|a|"),
    ],
)
def test_what_github_garbles_is_rewritten(markdown, tex):
    assert formulas(rendered(github.markdown(markdown))) == [tex]


@pytest.mark.parametrize(
    "markdown",
    [
        "`$a$` and ``$`b`$ [c](d)``",
        "```sh\necho $a $b\n\n$$c$$ [d](e)\n```",
        "> ~~~\n> $a$\n> ~~~",
        r"From \$5 to \$6.",
        "It costs $5.\n\nOr $6.",
    ],
)
def test_code_and_money_are_left_alone(markdown):
    assert github.markdown(markdown, relink=str.upper) == markdown


@pytest.fixture
def copy_of(tmp_path):
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "figures/a").mkdir(parents=True)
    (tmp_path / "figures/a/one.png").write_bytes(b"one")
    (tmp_path / "figures/a/two.png").write_bytes(b"two")

    def copy(*cells):
        nbformat.write(new_notebook(cells=list(cells)), tmp_path / "notebooks/a.ipynb")
        page = rendered(reading_copy.text(tmp_path, "a"))
        page.sub.parent.decompose()  # the line that links to the notebook
        return page

    return copy


def shows(forms, **metadata):
    return new_output("display_data", forms, metadata=metadata)


@pytest.mark.parametrize(
    "tags, words",
    [
        ([], ["code", "output"]),
        (["parameters"], ["code", "output"]),
        (["hide-input"], ["output"]),
        (["remove-input"], ["output"]),
        (["remove-output"], ["code"]),
        (["hide-cell"], []),
        (["remove-cell"], []),
    ],
)
def test_only_open_code_is_shown(copy_of, tags, words):
    outputs = [shows({"text/markdown": "output", "text/plain": "object"})]
    cell = new_code_cell("code", outputs=outputs, metadata={"tags": tags})
    assert copy_of(cell).text.split() == words


def test_every_kind_of_output_is_shown(copy_of):
    saved, unsaved = ({"image/png": base64.b64encode(png).decode()} for png in (b"two", b"three"))
    outputs = [
        new_output("stream", text="```\n$a$ <b>\n"),
        new_output("execute_result", {"text/plain": "<Fit>"}),
        new_output("error", ename="ValueError", evalue="no", traceback=[]),
        shows({"text/html": "<style>td {}</style><table>\n\n    <tr><td>*1*</td></tr></table>"}),
        shows({"text/latex": r"$\alpha\,b$"}),
        shows(saved, **{"image/png": {"alt": 'A "law" <b>', "width": 640}}),
        shows(unsaved, **{"image/png": {"alt": "A curve."}}),
    ]
    page = copy_of(new_code_cell("x", outputs=outputs))
    blocks = [block.text for block in page.find_all("pre")]
    assert blocks == ["x\n", "```\n$a$ <b>\n", "<Fit>\n", "ValueError: no\n"]
    assert page.td.text == "*1*" and not page.style
    assert formulas(page) == [r"\alpha\,b"]
    assert page.img.attrs == {"src": "../figures/a/two.png", "alt": 'A "law" <b>', "width": "640"}
    assert page.em.text == "The notebook has a picture here. A curve."


@pytest.mark.parametrize(
    "written, needed",
    [
        ("vaduva2013.ipynb#claim-eq-2-7", "vaduva2013.md#claim-eq-2-7"),
        ("./introduction.ipynb", "introduction.md"),
        ("your_data.ipynb", "your_data.md"),
        ("assignments/a.py", "../notebooks/assignments/a.py"),
        ("../results/ERRATA.md#a", "ERRATA.md#a"),
        ("../docs/checking.md", "../docs/checking.md"),
        ("#a-heading", "#a-heading"),
        ("https://example.org/a.ipynb", "https://example.org/a.ipynb"),
    ],
)
def test_a_link_leads_from_results(copy_of, written, needed):
    page = copy_of(new_markdown_cell(f'[one]({written} "title") <a href="{written}">two</a>'))
    assert [link["href"] for link in page.find_all("a")] == [needed, needed]


@pytest.mark.parametrize("page", ["", "../index.md"])
def test_a_link_to_the_figure_to_play_with_is_plain_words(copy_of, page):
    links = f"[`Fixed(n)`]({page}#try-Minimum-Weibull-Fixed), [next](#try-it)"
    copy = copy_of(new_markdown_cell(links))
    assert copy.code.text == "Fixed(n)"
    assert [link["href"] for link in copy.find_all("a")] == ["#try-it"]


@cache
def committed(path):
    return rendered(path.read_text(encoding="utf-8"))


@cache
def anchors(path):
    """The ids on a page. GitHub gives a heading its words, and numbers those that repeat."""
    found, seen = {element["id"] for element in committed(path).select("[id]")}, Counter()
    for heading in committed(path).find_all(re.compile(r"^h\d$")):
        slug = re.sub(r"[^\w -]", "", heading.text.lower()).replace(" ", "-")
        found.add(f"{slug}-{seen[slug]}" if seen[slug] else slug)
        seen[slug] += 1
    return found


NAMES = sorted(path.stem for path in ROOT.glob("notebooks/*.ipynb"))
PAGES = sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("results/**/*.md"))


@pytest.mark.parametrize("name", NAMES)
def test_a_committed_copy_is_that_of_its_notebook(name):
    copy = (ROOT / f"results/{name}.md").read_text(encoding="utf-8")
    assert copy == reading_copy.text(ROOT, name)
    assert "The notebook has a picture here" not in copy


@pytest.mark.parametrize("name", PAGES)
def test_github_would_set_every_formula_of_a_committed_page(name):
    """It skips those in italics or links, and is reported to stop at 2,000 formulas and braces."""
    page = committed(ROOT / name)
    assert [tex for part in page.select("em, i, a") for tex in formulas(part)] == []
    assert sum(1 + tex.count("{") for tex in formulas(page)) < 2000


@pytest.mark.parametrize("name", PAGES)
def test_a_committed_page_has_no_bare_formula_and_no_dead_link(name):
    path = ROOT / name
    page = committed(path)
    prose = [text for text in page.find_all(string=True) if text.parent.name != "code"]
    inline = [tex for tex in page.select(":not(pre) > code") if str(tex.next_sibling)[0] == "$"]
    assert "".join(prose).count("$") == 2 * len(inline)
    dead = []
    for element in page.select("a[href], img"):
        link = element.get("href") or element["src"]
        file, _, anchor = link.partition("#")
        target = (path.parent / file).resolve() if file else path
        if ":" not in link and (not target.exists() or anchor and anchor not in anchors(target)):
            dead.append(link)
    assert not dead


@pytest.mark.parametrize("path", sorted(ROOT.glob("docs/*.md")), ids=lambda path: path.name)
def test_the_manual_shows_no_raw_directive(path):
    assert not committed(path).select('code[class^="language-{"]')
