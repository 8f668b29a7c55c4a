"""Work the book's figure in headless Chromium, and compare what it draws with lifelib.

The figure is tried on a bare page. With LIFELIB_BOOK=build/book it is tried in that book instead,
and a missing browser is a failure.
"""

# ruff: noqa: F811
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from browsing import BOOK, browser, open_page  # noqa: F401
from conftest import ROOT

import lifelib as L
from docs import playground
from lifelib_tools.pipeline import contents

FIRST = "Minimum(Weibull(shape=2, scale=2), TruncatedPoisson(lam=3))"  # as on the first page
HOME, END, RIGHT = "\ue011", "\ue010", "\ue014"  # WebDriver's codes for these keys

# What a reader sees: the controls' labels, and each panel's lines and tick marks in pixels.
READ = """
const all = (node, selector) => [...node.querySelectorAll(selector)];
const root = document.getElementById("playground");
const law = (box) => [box.querySelector("select").value,
  Object.fromEntries(all(box, ".sliders label").map((l) => [l.firstChild.innerText, +l.lastChild.value]))];
return {
  system: root.querySelector(":checked").value,
  laws: all(root, "[data-role]").map(law),
  code: root.querySelector("code").innerText,
  key: root.querySelector(".key").innerText,
  panels: Object.fromEntries(all(root, "[data-panel]").map((panel) => [panel.firstChild.innerText, {
    ...Object.fromEntries(["x", "y"].map((axis) =>
      [axis, all(panel, "text." + axis).map((t) => [+t.textContent, +t.getAttribute(axis)])])),
    ...Object.fromEntries(all(panel, "polyline").map((line) =>
      [line.classList[0], line.getAttribute("points")])),
  }])),
};
"""


@pytest.fixture(scope="module")
def curves():
    return playground.curves()


@pytest.fixture(scope="module")
def page(curves, tmp_path_factory):
    if BOOK:
        return Path(BOOK, "index.html").resolve()
    folder = tmp_path_factory.mktemp("playground")
    shutil.copytree(ROOT / "docs/static", folder, dirs_exist_ok=True)
    (folder / playground.SCRIPTS[0]).write_text(curves, encoding="ascii")
    head = '<!doctype html><meta name="viewport" content="width=device-width"><link rel="stylesheet" href="playground.css">'
    scripts = "".join(f'<script defer src="{name}"></script>' for name in playground.SCRIPTS)
    screenful = '<div style="height: 1000px"></div>'
    body = screenful + playground.markup(FIRST) + screenful
    (folder / "index.html").write_text(head + scripts + body, encoding="utf-8")
    return folder / "index.html"


def visit(browser, page, width, anchor=""):
    open_page(browser, page, width, anchor)
    find(browser, "polyline")


def find(browser, selector):
    return browser.find_elements("css selector", f"#playground {selector}")


def built(call):
    return eval(call, {name: getattr(L, name) for name in L.__all__})


def assert_true_to_lifelib(browser):
    """The lines are within a pixel and a half of the law that the controls name. Returns that law."""
    seen = browser.execute_script(READ)
    part, count = (getattr(L, name)(**values) for name, values in seen["laws"])
    law = getattr(L, seen["system"])(part, count)
    assert built(seen["code"]) == law
    assert f"mean count {count.mean():.3g}\n" in seen["key"]
    for title, method in {"Density": "pdf", "Survival": "sf", "Hazard": "hazard"}.items():
        panel = seen["panels"][title]
        to_x, to_y = (np.polynomial.Polynomial.fit(*np.transpose(panel[a]), 1) for a in "xy")
        times = np.linspace(0.013, panel["x"][-1][0] - 0.01, 400)
        for line, truth in (("part", part), ("system", law)):
            x, y = np.array([point.split(",") for point in panel[line].split()], float).T
            drawn = np.maximum(np.interp(to_x(times), x, y, right=-np.inf), 0)  # 0 is the top
            near = times + np.linspace(-0.5, 0.5, 5)[:, None] / (to_x(1) - to_x(0))
            true = np.maximum(to_y(getattr(truth, method)(near)), 0)
            miss = np.maximum(true.min(axis=0) - drawn, drawn - true.max(axis=0))
            assert miss.max() < 1.5, (law, title, line, times[miss.argmax()])
    return law


def test_the_tables_are_light(curves):
    assert len(curves) < 300_000


@pytest.mark.skipif(not BOOK, reason="compares with the tables in a book that has been built")
def test_the_tables_are_reproducible(curves):
    assert curves == Path(BOOK, "_static", playground.SCRIPTS[0]).read_text(encoding="ascii")


def test_every_law_is_drawn_truly_as_the_sliders_move(browser, page):
    visit(browser, page, 1280)
    first = assert_true_to_lifelib(browser)
    assert first == L.Minimum(L.Weibull(2, 2), L.TruncatedPoisson(3))
    lifetimes, counts = (
        find(browser, f"#playground-{role} option") for role in ("lifetime", "count")
    )
    systems = find(browser, "[type=radio]")
    for i, lifetime in enumerate(lifetimes):
        lifetime.click()
        counts[i % len(counts)].click()
        laws = []
        for k, slider in enumerate(find(browser, "[type=range]")):
            slider.send_keys([HOME, END, HOME + RIGHT * 2][(i + k) % 3])
            laws.append(assert_true_to_lifelib(browser))
        systems[(i + 1) % 2].click()
        laws.append(assert_true_to_lifelib(browser))
        assert laws[0] != laws[-2] != laws[-1]
    assert not [entry for entry in browser.get_log("browser") if "playground" in entry["message"]]


@pytest.mark.skipif(not BOOK, reason="needs a book that has been built")
def test_each_chapters_figure_opens_on_the_law_that_the_chapter_names(browser):
    named = {}
    for source in contents.sources(ROOT, None):
        if comment := playground.COMMENT.search(source.read_text(encoding="utf-8")):
            named[source.stem] = built(comment["call"])
            visit(browser, Path(BOOK, f"notebooks/{source.stem}.html").resolve(), 1280)
            assert assert_true_to_lifelib(browser) == named[source.stem]
    assert {"introduction", "vaduva2013", "munteanu2016", "vaduva2017", "trandafir2018"} <= {*named}


def test_a_value_between_two_stops_takes_the_nearer():
    between, on = (f"Maximum(Lindley(), TruncatedBinomial(p={p}))" for p in (0.67, 0.7))
    assert playground.markup(between) == playground.markup(on)
    assert playground.markup(on) != playground.markup(on.replace("0.7", "0.6"))


@pytest.mark.parametrize(
    "call, said",
    [
        ("Weibull(shape=2)", "a Minimum or a Maximum"),
        ("Minimum(Gompertz(), Fixed(n=2))", "Gompertz() is not one of Weibull"),
        ("Minimum(Weibull(2), Fixed(n=2))", "with named parameters"),
        ("Minimum(Weibull(rate=2), Fixed(n=2))", "Weibull has no parameter rate"),
    ],
)
def test_a_law_that_the_figure_lacks_is_refused(call, said):
    with pytest.raises(ValueError, match=re.escape(said)):
        playground.markup(call)


def assert_opened_on(browser, system, lifetime, count):
    from selenium.webdriver.support.wait import WebDriverWait

    in_view = "const top = arguments[0].getBoundingClientRect().top; return 0 <= top && top < 150"
    figure = browser.find_element("id", "playground")
    WebDriverWait(browser, 20, 0.05).until(lambda _: browser.execute_script(in_view, figure))
    law = assert_true_to_lifelib(browser)
    assert (type(law), type(law.lifetime), type(law.count)) == (system, lifetime, count)
    return law


def test_on_a_phone_a_link_opens_a_law_which_fits_one_screen_and_can_be_dragged(browser, page):
    from selenium.webdriver import ActionChains

    visit(browser, page, 390, "#try-Maximum-InverseLomax-Zipf")
    assert_opened_on(browser, L.Maximum, L.InverseLomax, L.Zipf)
    browser.execute_script("location.hash = 'try-Minimum-Weibull-TruncatedPoisson'")
    find(browser, "[name=lam]")
    before = assert_opened_on(browser, L.Minimum, L.Weibull, L.TruncatedPoisson)
    slider = find(browser, "[name=lam]")[0]
    browser.execute_script(
        "arguments[0].scrollIntoView({block: 'center', behavior: 'instant'})", slider
    )
    ActionChains(browser, duration=0).click_and_hold(slider).move_by_offset(40, 0).perform()
    assert assert_true_to_lifelib(browser).count.lam > before.count.lam  # while it is still held
    ActionChains(browser).release().perform()
    plots, controls = (find(browser, selector)[0].rect for selector in (".plots", ".controls"))
    assert controls["y"] + controls["height"] - plots["y"] < 620
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 390
