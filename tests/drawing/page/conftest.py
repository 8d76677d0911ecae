"""The tests of the HTML page run in Chromium, and those marked `in_both` also in Firefox."""

import os
import shutil

import pytest
from pages import Page
from selenium import webdriver


def _program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    return found or pytest.skip(f"{names[0]} is not installed")


@pytest.fixture(scope="session")
def downloads(tmp_path_factory):
    return tmp_path_factory.mktemp("downloads")


@pytest.fixture(scope="session")
def chromium(downloads):
    options = webdriver.ChromeOptions()
    options.binary_location = _program("chromium")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    for flag in [*flags.split(), "disable-sync", "disable-dev-shm-usage"]:
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium does not start as root without it.
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(_program("chromedriver"))) as driver:
        driver.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(downloads)})
        yield driver


@pytest.fixture(scope="session")
def firefox(downloads):
    options = webdriver.FirefoxOptions()
    options.binary_location = _program("firefox", "firefox-esr")
    for argument in ("--headless", "--width=1280", "--height=880"):
        options.add_argument(argument)
    options.set_preference("browser.download.folderList", 2)  # That means the folder below.
    options.set_preference("browser.download.dir", str(downloads))
    options.set_preference("browser.download.alwaysOpenPanel", False)
    options.set_preference("browser.download.viewableInternally.enabledTypes", "")  # Or it opens a saved SVG in a tab.
    with webdriver.Firefox(options, webdriver.FirefoxService(_program("geckodriver"))) as driver:
        yield driver


@pytest.fixture
def show(request, tmp_path, downloads):
    """Draws an order, and opens its page. No script may fail there."""
    browser = request.getfixturevalue(getattr(request, "param", "chromium"))
    yield lambda source, **options: Page(browser, tmp_path, downloads, source, **options)
    assert browser.execute_script("return window.failures ?? []") == []
    assert browser.name == "firefox" or browser.get_log("browser") == []
