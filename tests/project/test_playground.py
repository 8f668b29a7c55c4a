"""Work the book's figure in headless Chromium, and compare what it draws with lifelib.

The figure is tried on a bare page. With LIFELIB_BOOK=build/book it is tried in that book instead,
and a missing browser is a failure.
"""

import importlib.util
import os
import shutil
from pathlib import Path

import numpy as np
import pytest

import lifelib as L

DOCS = Path(__file__).parents[2] / "docs"
BOOK = os.environ.get("LIFELIB_BOOK")
HOME, END, RIGHT = "\ue011", "\ue010", "\ue014"  # WebDriver's codes for these keys

_spec = importlib.util.spec_from_file_location("playground", DOCS / "playground.py")
playground = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(playground)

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
    shutil.copytree(DOCS / "static", folder, dirs_exist_ok=True)
    (folder / playground.SCRIPTS[0]).write_text(curves, encoding="ascii")
    head = '<!doctype html><meta name="viewport" content="width=device-width"><link rel="stylesheet" href="playground.css">'
    scripts = "".join(f'<script defer src="{name}"></script>' for name in playground.SCRIPTS)
    (folder / "index.html").write_text(head + scripts + playground.MARKUP, encoding="utf-8")
    return folder / "index.html"


@pytest.fixture(scope="module")
def browser():
    chromedriver = shutil.which("chromedriver")
    if not (chromedriver and importlib.util.find_spec("selenium")):
        (pytest.fail if BOOK else pytest.skip)("needs selenium, Chromium and chromedriver")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    for flag in ("headless", "no-sandbox", "disable-dev-shm-usage", "disable-gpu"):
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")  # offline
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    with webdriver.Chrome(options, webdriver.ChromeService(chromedriver)) as driver:
        driver.implicitly_wait(20)
        yield driver


def visit(browser, page, width):
    screen = dict(width=width, height=844, deviceScaleFactor=1, mobile=width < 600)
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    browser.get(page.as_uri())
    find(browser, "polyline")


def find(browser, selector):
    return browser.find_elements("css selector", f"#playground {selector}")


def assert_true_to_lifelib(browser):
    """The lines are within a pixel and a half of the law that the controls name. Returns that law."""
    seen = browser.execute_script(READ)
    part, count = (getattr(L, name)(**values) for name, values in seen["laws"])
    law = getattr(L, seen["system"])(part, count)
    assert eval(seen["code"], {name: getattr(L, name) for name in L.__all__}) == law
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


def test_the_tables_are_light_and_reproducible(curves):
    assert len(curves) < 300_000
    assert curves == playground.curves()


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


def test_on_a_phone_it_fits_one_screen_and_a_slider_can_be_dragged(browser, page):
    from selenium.webdriver import ActionChains

    visit(browser, page, 390)
    before = assert_true_to_lifelib(browser)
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
