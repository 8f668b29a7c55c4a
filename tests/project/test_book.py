"""The book and its PDFs. Run after `make pdf`, with LIFELIB_BOOK=build/book."""

import base64
import io
import json
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from browsing import BOOK, browser, open_page  # noqa: F401
from bs4 import BeautifulSoup
from conftest import ROOT
from nbformat import v4, write

from lifelib_tools.pipeline import contents, tools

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
    cells = [v4.new_markdown_cell(prose), v4.new_code_cell("f(1)  # (1)", outputs=list(outputs))]
    metadata = {"language_info": {"name": "python", "pygments_lexer": "ipython3"}}
    write(v4.new_notebook(cells=cells, metadata=metadata), path)


def small_checkout(root, more_prose=""):
    shutil.copytree(ROOT / "docs", root / "docs", ignore=shutil.ignore_patterns("*.md"))
    files = {
        "pyproject.toml": '[project]\nname = "small"\nversion = "1"',
        "small/__init__.py": "",
        "index.md": "# Front\n[read](results/one.md)\n```{playground}\n```\n```{toctree}\nnotebooks/one\nnotebooks/two\nresults/ERRATA\n```",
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
        '<details class="correction"><summary>Before (3.10‴)</summary>\n\nprinted\n\n</details>\n\n'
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
    assert read("index", small).find(string="read").find_parent("a")["href"] == "notebooks/one.html"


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
    for part in page.select("a, pre, code, .math, .number"):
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
MathJax.startup.promise.then(() => document.fonts.ready).then(() => {
  all(".cell_output details").forEach((fold) => fold.open = true);
  setTimeout(() => done({
    width: document.documentElement.scrollWidth,
    scrolling: all(".equation .math").filter((m) => m.scrollWidth > m.clientWidth + 1).map((m) => m.textContent),
    garbled: all("mjx-merror").map((error) => error.title),
    type: Math.min(99, ...all("th").map((head) => parseFloat(getComputedStyle(head).fontSize))),
    theme: document.documentElement.dataset.theme,
    uncopyable: all(".cell_input").filter((code) => !code.querySelector(".copybtn")).length,
  }), 500);
});
"""


@pytest.mark.parametrize("page", PRINTED)
def test_a_page_fits_a_phone_and_follows_its_dark_mode(browser, page):  # noqa: F811
    dark = {"features": [{"name": "prefers-color-scheme", "value": "dark"}]}
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", dark)
    open_page(browser, SITE / f"{page}.html", 390)
    seen = browser.execute_async_script(LOOK)
    assert seen.pop("type") >= 12
    assert seen == dict(width=390, scrolling=[], garbled=[], theme="dark", uncopyable=0)


@pytest.mark.parametrize("page", PRINTED)
def test_a_pdf_is_offered_and_holds_the_page_as_paper_needs_it(page):
    html = read(page)
    pdf = SITE / "pdf" / f"{Path(page).name}.pdf"
    assert html.select(f'.dropdown-downloads a[href="../pdf/{pdf.name}"]')
    assert b"file://" not in pdf.read_bytes()
    text = subprocess.check_output(["pdftotext", "-enc", "UTF-8", pdf, "-"], encoding="utf-8")
    assert "\\displaystyle" not in text and not re.search(r"^\W*(code|Solution)$", text, re.M)
    assert text.count("Printed:") == html.article.text.count("Printed:")  # every fold is open
    solutions = len(html.article.find_all("summary", string="Solution"))
    _, _, last_part = text.partition("\fSolutions\n")
    assert len(re.findall(r"^\f?Exercise \d+$", last_part, re.M)) == solutions
