"""Headless Chromium, for the tests of the book. LIFELIB_BOOK names a book that has been built."""

import importlib.util
import os
import shutil

import pytest

BOOK = os.environ.get("LIFELIB_BOOK")


@pytest.fixture(scope="module")
def browser():
    chromedriver = shutil.which("chromedriver")
    if not (chromedriver and importlib.util.find_spec("selenium")):
        (pytest.fail if BOOK else pytest.skip)("needs selenium, Chromium and chromedriver")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    flags = "headless disable-dev-shm-usage disable-gpu disable-background-networking disable-component-update disable-sync no-first-run"
    for flag in flags.split():
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")  # offline
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    with webdriver.Chrome(options, webdriver.ChromeService(chromedriver)) as driver:
        driver.implicitly_wait(20)
        driver.set_script_timeout(120)
        yield driver


def open_page(browser, page, width, anchor=""):
    screen = dict(width=width, height=844, deviceScaleFactor=1, mobile=width < 600)
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    browser.get("about:blank")
    browser.get(page.as_uri() + anchor)
