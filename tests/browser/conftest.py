"""A real server and a real Chromium, with no way out to the network."""

from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driving import App, launch, new_context, serve
from tests.browser.site_driving import Lender, Site, build, serve_folder

COURSE = Path(__file__).with_name("course")


def pytest_collection_modifyitems(items):
    """The browser's tests are the long ones, so they start first, and the short ones even out the workers' ends.

    Those on the site go to one worker, which alone builds and loads it.
    """
    slow = [item for item in items if item.path.parent.name == "browser"]
    quick = [item for item in items if item.path.parent.name != "browser"]
    on_site = [item for item in slow if item.path.name == "test_site.py" or "[site" in item.name]
    on_app = [item for item in slow if item not in on_site]
    first, second = [*on_site, *on_app[::4]], [item for n, item in enumerate(on_app) if n % 4]
    half = max(0, len(items) // 2 - len(first))  # each of two workers is handed one half of the list
    items[:] = [*first, *quick[:half], *second, *quick[half:]]


def pytest_generate_tests(metafunc):
    if metafunc.definition.get_closest_marker("portable"):
        metafunc.parametrize("host", ["app", "site"])


@pytest.fixture
def host():
    """Which one a test's tabs open."""
    return "app"


@pytest.fixture(scope="session")
def site_folder(tmp_path_factory):
    """It has a lecturer's plug-in and lesson, and the usual first scenario."""
    return build(tmp_path_factory.mktemp("site"), "--lessons", COURSE, "--plugin", COURSE / "nearest.py")


@pytest.fixture(scope="session")
def site_url(site_folder):
    with serve_folder(site_folder) as url:
        yield url


@pytest.fixture(scope="session")
def lender(browser, site_url):
    return Lender(new_context(browser), site_url)


@pytest.fixture(scope="session")
def server():
    """The app's address."""
    with serve() as running:
        yield running.url


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = launch(playwright, lean=True)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def usual_page(browser):
    return new_context(browser).new_page()


@pytest.fixture
def new_app(browser, host, request):
    """Opens tabs; at the end, none may have shown a traceback, logged an error or reached for the network."""
    tabs = []
    motion = "no-preference" if request.node.get_closest_marker("animated") else "reduce"  # frames are dear

    get = request.getfixturevalue
    lender = get("lender") if host == "site" else None

    def open_tab(url=None, **settings):
        is_usual = not (settings or tabs)
        if lender:
            tabs.append(Site(browser, url or get("site_url"), lender.page if is_usual else None, **settings))
        else:
            tabs.append(App(browser, url or get("server"), get("usual_page") if is_usual else None, **settings))
        tabs[-1].page.emulate_media(
            media="null",
            color_scheme=settings.get("color_scheme", "light"),
            reduced_motion=settings.get("reduced_motion", motion),
        )
        return tabs[-1]

    yield open_tab
    faults = [fault for tab in tabs for fault in tab.close()]
    assert not faults + (lender.take_back() if lender else [])


@pytest.fixture
def app(new_app):
    """One tab at 1366×768. Start with `app.go(path)`; `app.page` is Playwright's page."""
    return new_app()
