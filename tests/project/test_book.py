"""The book and its PDFs. Run after `make pdf`, with LIFELIB_BOOK=build/book."""

import base64
import io
import json
import re
import shutil
import subprocess
import zipfile
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from browsing import BOOK, browser, open_page  # noqa: F401
from bs4 import BeautifulSoup
from conftest import ROOT
from nbformat import v4, write

from lifelib_tools.pipeline import contents, printing, tools

pytestmark = pytest.mark.skipif(not BOOK, reason="needs LIFELIB_BOOK, a book that has been built")

SITE = Path(BOOK or "").resolve()
PAPERS = contents.papers(ROOT)
NOTEBOOKS = [f"notebooks/{source.stem}" for source in contents.sources(ROOT, None)]
PRINTED = [*NOTEBOOKS, "results/ERRATA"]


def read(page, site=SITE):
    return BeautifulSoup((site / f"{page}.html").read_text(encoding="utf-8"), "html.parser")


def equation_links(part):
    return [(link.text, link["href"]) for link in part.select("a.equation-link")]


# A small book, with what the real one may not happen to hold.


def shown(data, **metadata):
    return v4.new_output("display_data", data, metadata=metadata)


def png(shade):
    from matplotlib.image import imsave

    file = io.BytesIO()
    imsave(file, [[(shade, shade, shade)]])
    return base64.b64encode(file.getvalue()).decode("ascii")


def write_notebook(path, prose, *outputs):
    on_screen = v4.new_markdown_cell("*Unfold* it.", metadata={"tags": ["screen-only"]})
    cells = [
        v4.new_markdown_cell(prose),
        on_screen,
        v4.new_code_cell("f(1)  # (1)", outputs=list(outputs)),
    ]
    metadata = {"language_info": {"name": "python", "pygments_lexer": "ipython3"}}
    write(v4.new_notebook(cells=cells, metadata=metadata), path)


def small_checkout(root, more_prose=""):
    shutil.copytree(ROOT / "docs", root / "docs", ignore=shutil.ignore_patterns("*.md"))
    files = {
        "pyproject.toml": '[project]\nname = "small"\nversion = "1"',
        "small/__init__.py": "",
        "index.md": "# Front\n[read](results/one.md) · [notebook](notebooks/one.ipynb) · [next](notebooks/two.ipynb)\n\n"
        "<!-- playground: Minimum(Weibull(), Fixed()) -->\n\n<!-- site only\n```{toctree}\n:caption: The book\n"
        "notebooks/one\nnotebooks/two\nresults/ERRATA\n```\n-->\n",
        "results/one.md": "# A reading copy",
        "results/ERRATA.md": "# Errata\n"
        + "".join(
            f"## On {name}\nIn (1), $`x`$. [Tested](../notebooks/{name}.ipynb#claim-eq-1).\n"
            for name in ("one", "two")
        ),
    }
    for name, text in files.items():
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    (root / "notebooks").mkdir()
    claims = (
        '<div id="claim-eq-1"></div>\n\n$$a = b \\tag*{(1) corrected ✓}$$\n\n'
        '<details class="correction"><summary>Before (1)</summary>\n\nprinted (3.10‴)\n\n</details>\n\n'
        '<div id="claim-eq-3-10ppp"></div>\n\n$$c = d \\tag*{(3.10‴) ?}$$\n\n'
        "[(1)](two.ipynb#claim-eq-1), [a heading](two.ipynb#a-heading), "
        "[a law](../index.md#try-Maximum-Lomax-Zipf)"
    )
    write_notebook(
        root / "notebooks/one.ipynb",
        f"# One (2013)\nBy (1), and not by (2), Poisson(1), `(1)` or $(1)$. {more_prose}",
        shown({"text/markdown": claims}),
        v4.new_output("stream", name="stdout", text="printed (1) <b>\n"),
        v4.new_output("stream", name="stderr", text="\x1b[31mwarned\x1b[0m\n"),
        v4.new_output("error", ename="ValueError", evalue="", traceback=["ValueError: raised"]),
        v4.new_output("execute_result", {"text/plain": "returned"}),
        shown({"text/latex": r"$\displaystyle x^2$"}),
        shown({"application/x-unknown": "?"}),
        shown({"text/html": "<p>preferred</p>", "image/png": png(0.1)}),
        shown({"image/svg+xml": '<svg xmlns="http://www.w3.org/2000/svg"/>'}),
        shown({"image/png": png(0.2)}),
        shown({"image/png": png(0.3)}, **{"image/png": {"alt": "A grey dot.", "width": 880}}),
        shown({"text/markdown": "*A caption on (1).*"}),
    )
    claim = shown({"text/markdown": '<div id="claim-eq-1"></div>'})
    write_notebook(root / "notebooks/two.ipynb", "# Two\n## A heading", claim)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    root = tmp_path_factory.mktemp("small")
    small_checkout(root)
    subprocess.run(["git", "init", "--quiet"], cwd=root, check=True)
    remote = "https://someone:s3cret@github.com/owner/name.git"
    subprocess.run(["git", "remote", "add", "origin", remote], cwd=root, check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("GITHUB_REPOSITORY", raising=False)
        assert tools.book(root)
    return root / "build/book"


def test_every_kind_of_output_is_shown(small):
    page = read("notebooks/one", small).article
    for text in ("printed (1) <b>", "warned", "raised", "returned", "x^2", "preferred"):
        assert text in page.text
    vector, bare, described = page.select("figure")
    assert vector.img["alt"] == bare.img["alt"] == "A figure drawn by this cell's code."
    assert described.select_one(".panels img")["alt"] == "A grey dot."
    assert described.figcaption.text == "A caption on (1)."
    assert [tag.text for tag in page.select(".number")] == ["(1) corrected ✓", "(3.10‴) ?"]


def test_references_are_links_and_nothing_else_is(small):
    page = read("notebooks/one", small).article
    first, primed = ("(1)", "#claim-eq-1"), ("(3.10‴)", "#claim-eq-3-10ppp")
    assert equation_links(page) == [first, primed, first]
    written = {link["href"] for link in page.select("a.reference")}
    assert written == {
        "two.html#claim-eq-1",
        "two.html#a-heading",
        "../index.html#try-Maximum-Lomax-Zipf",
    }
    errata = read("results/ERRATA", small).article
    assert equation_links(errata) == [
        ("(1)", f"../notebooks/{name}.html#claim-eq-1") for name in ("one", "two")
    ]
    assert errata.select_one(".math").text == r"\(x\)"
    front = read("index", small).article.p
    assert front.text == "read · next" and front.a["href"] == "notebooks/one.html"


def test_in_the_whole_book_a_link_leads_to_the_right_chapters_equation(small):
    book = read(printing.WHOLE_BOOK, small).article
    one, two, errata = book.select(".chapter")
    targets = [book.find(id=href[1:]) for _, href in equation_links(errata)]
    assert [target.find_parent(class_="chapter") for target in targets] == [one, two]
    assert two.find(id=one.find("a", string="a heading")["href"][1:]).h2.text == "A heading"
    assert all((small / picture["src"]).exists() for picture in book.select("img"))
    assert read("notebooks/one", small).select_one(".screen-only em").text == "Unfold"
    assert "Unfold" not in book.text


def test_a_known_address_gives_buttons_and_leaks_no_token(small):
    buttons = read("notebooks/two", small).select(".dropdown-launch-buttons a")
    assert [button.text.strip() for button in buttons] == ["Colab", "Binder"]
    assert all("/owner/name/" in button["href"] for button in buttons)
    assert not read("index", small).select(".dropdown-launch-buttons")
    assert (small.parent / "colab/two.ipynb").exists()
    written = (path for path in small.parent.rglob("*") if path.is_file())
    assert not [path for path in written if b"s3cret" in path.read_bytes()]


def test_a_dead_anchor_fails_the_build_and_no_address_gives_no_buttons(
    tmp_path, monkeypatch, capfd
):
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)
    dead = ["two.ipynb#claim-eq-9", "two.ipynb#b-heading", "#claim-eq-8", "../index.md#try-Minimum"]
    small_checkout(tmp_path, " ".join(f"[link]({target})" for target in dead))
    assert tools.book(tmp_path) is None
    named = re.findall(r"dead link: \S*(#[\w-]+)", capfd.readouterr().err)
    assert sorted(named) == sorted(target[target.index("#") :] for target in dead)
    assert not read("notebooks/two", tmp_path / "build/book").select(".dropdown-launch-buttons")


# The real book.


@pytest.mark.parametrize("name", PAPERS)
def test_each_reference_leads_to_the_claim_with_that_label(name):
    claims = json.loads((ROOT / f"results/{name}.json").read_text(encoding="utf-8"))["claims"]
    anchors = {claim["label"]: claim["anchor"] for claim in claims}
    page = read(f"notebooks/{name}").article
    links = [(text, href) for text, href in equation_links(page) if text in anchors]
    assert links and all(href == f"#{anchors[text]}" for text, href in links)
    for part in page.select("a, pre, code, summary, .math, .number"):
        part.clear()
    assert not set(re.findall(r"(?<!\w)\(\S+?\)", page.text)) & set(anchors)


def test_the_wheel_is_offered_with_each_notebook_and_where_installing_is_told():
    (wheel,) = SITE.glob("_static/lifelib_papers-*.whl")
    names = zipfile.ZipFile(wheel).namelist()
    assert "lifelib/compound.py" in names and not any("assignments/" in name for name in names)
    link = f'a[href="../_static/{wheel.name}"]'
    assert read("docs/running").select(f"#a-notebook-on-its-own {link}")
    assert all(read(page).select(f".dropdown-downloads {link}") for page in NOTEBOOKS)


# After the formulas are set, with every fold open: what overflows, and the least type in a table.
LOOK = """
const done = arguments[0], all = (selector) => [...document.querySelectorAll(selector)];
const size = (element) => parseFloat(getComputedStyle(element).fontSize);
MathJax.startup.promise.then(() => document.fonts.ready).then(() => {
  all(".cell_output details").forEach((fold) => fold.open = true);
  setTimeout(() => done({
    width: document.documentElement.scrollWidth,
    scrolling: all(".equation .math").filter((m) => m.scrollWidth > m.clientWidth + 1).map((m) => m.textContent),
    garbled: all("mjx-merror").map((error) => error.title),
    type: Math.min(99, ...all("th").map(size)),
    formulas: Math.min(99, ...all(".equation mjx-math").map(size)),
    headings: ["h1", "h2", "h3", "h4"].flatMap((level) => all(".bd-article " + level).slice(0, 1)).map(size),
    stops: all("mjx-container").filter((formula) => formula.tabIndex >= 0).length + all("summary a").length,
    unmarked: all(".bd-article p a[href]").filter((a) => getComputedStyle(a).textDecorationLine == "none").map((a) => a.text),
    theme: document.documentElement.dataset.theme,
    uncopyable: all(".cell_input").filter((code) => !code.querySelector(".copybtn")).length,
  }), 500);
});
"""


@pytest.mark.parametrize("page", PRINTED)
def test_a_page_fits_a_phone_and_a_keyboard_and_follows_dark_mode(browser, page):  # noqa: F811
    dark = {"features": [{"name": "prefers-color-scheme", "value": "dark"}]}
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", dark)
    open_page(browser, SITE / f"{page}.html", 390)
    seen = browser.execute_async_script(LOOK)
    assert seen.pop("type") >= 12 and seen.pop("formulas") >= 12
    headings = seen.pop("headings")
    assert headings == sorted(set(headings), reverse=True)
    assert seen == dict(
        width=390, scrolling=[], garbled=[], stops=0, unmarked=[], theme="dark", uncopyable=0
    )


def test_a_search_result_quotes_the_article_alone(browser):  # noqa: F811
    open_page(browser, SITE / "search.html", 1280)
    page = (SITE / f"{NOTEBOOKS[0]}.html").read_text(encoding="utf-8")
    quoted = browser.execute_script("return Search.htmlToText(arguments[0])", page)
    assert quoted.strip().startswith(read(NOTEBOOKS[0]).article.h1.text.removesuffix("#"))
    assert "hide the code" not in quoted and "\\(" not in quoted


# The PDFs.


def pdf_of(page):
    return SITE / "pdf" / f"{Path(page).name}.pdf"


@cache
def printed(page):
    """The text of each page of a PDF."""
    command = ["pdftotext", "-raw", "-enc", "UTF-8", pdf_of(page), "-"]
    return subprocess.check_output(command, encoding="utf-8").split("\f")[:-1]


def letters(text):
    return re.sub(r"\W", "", text)


@pytest.mark.parametrize("page", [*PRINTED, printing.WHOLE_BOOK])
def test_a_pdf_is_offered_and_holds_the_page_as_paper_needs_it(page):
    pdf, article, text = pdf_of(page), read(page).article, "\n".join(printed(page))
    assert read("index").select(f'.dropdown-downloads a[href="pdf/{pdf.name}"]')
    assert b"file://" not in pdf.read_bytes() and b"STIXGeneral" in pdf.read_bytes()
    assert "\\displaystyle" not in text and not re.search(r"^\W*(code|Solution)$", text, re.M)
    assert not re.findall(r".*\b(?:un)?fold(?:s|ed)?\b.*|.*digits at \d+ points.*", text, re.I)
    assert text.count("Printed:") == article.text.count("Printed:")  # every fold is open
    solutions = len(article.find_all("summary", string="Solution"))
    assert len(re.findall(r"^Exercise \d+$", text, re.M)) == solutions


@pytest.fixture(scope="module")
def whole_book():
    from pypdf import PdfReader

    return PdfReader(pdf_of(printing.WHOLE_BOOK))


def bookmarks(outline):
    for item in outline:
        yield from bookmarks(item) if isinstance(item, list) else [item]


def test_each_heading_has_one_bookmark_and_the_contents_give_its_page(whole_book):
    article, pages = read(printing.WHOLE_BOOK).article, printed(printing.WHOLE_BOOK)
    marks = [
        mark
        for mark in bookmarks(whole_book.outline)
        if not re.fullmatch(r"Solutions|Exercise \d+", mark.title)
    ]
    headings = article.select("h1, h2, h3, h4")
    for formula in article.select(":is(h1, h2, h3, h4) .math"):
        formula.clear()
    for mark, heading in zip(marks, headings, strict=True):
        assert mark.title.split() == heading.text.split()
        if heading.name in ("h1", "h2") and heading.text != "Contents":
            number = whole_book.get_destination_page_number(mark) + 1
            assert letters(heading.text) in letters(pages[number - 1])
            assert letters(f"{heading.text} {number}") in letters(pages[1] + pages[2])


def test_every_link_within_the_whole_book_has_its_destination(whole_book):
    links = [link.get_object() for page in whole_book.pages for link in page.get("/Annots", [])]
    followed = {link["/Dest"] for link in links if "/Dest" in link}
    written = {
        "/" + link["href"][1:]
        for link in read(printing.WHOLE_BOOK).select('.chapter a[href^="#"]')
        if "#try-" not in link["href"]
    }
    assert written and written <= followed <= set(whole_book.named_destinations)


def test_few_pages_within_a_chapter_are_a_third_blank(whole_book, tmp_path):
    from matplotlib.image import imread

    subprocess.run(
        ["pdftoppm", "-r", "12", "-gray", "-png", pdf_of(printing.WHOLE_BOOK), tmp_path / "page"],
        check=True,
    )
    chapters = [mark for mark in whole_book.outline if not isinstance(mark, list)]
    ends = {whole_book.get_destination_page_number(mark) - 1 for mark in chapters}
    gaps = []
    for index, path in enumerate(sorted(tmp_path.iterdir())[:-1]):
        picture = imread(path)
        lowest_third = picture[
            round(0.64 * len(picture)) : round(0.92 * len(picture))
        ]  # above the foot
        if index not in ends and np.all(lowest_third > 0.98):
            gaps.append(index + 1)
    assert len(gaps) <= len(whole_book.pages) / 20, gaps
