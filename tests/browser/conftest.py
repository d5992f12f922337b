"""A real server and a real Chromium, with no way out to the network."""

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driving import App, launch, new_context, serve


def pytest_collection_modifyitems(items):
    """The browser's tests are the long ones, so they start first, and the short ones even out the workers' ends."""
    slow = [item for item in items if item.path.parent.name == "browser"]
    quick = [item for item in items if item.path.parent.name != "browser"]
    half = len(items) // 2 - len(slow[::2])  # each of two workers is handed one half of the list
    items[:] = [*slow[::2], *quick[:half], *slow[1::2], *quick[half:]]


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
def new_app(browser, usual_page, server, request):
    """Opens tabs; at the end, none may have shown a traceback, logged an error or reached for the network."""
    tabs = []
    motion = "no-preference" if request.node.get_closest_marker("animated") else "reduce"  # frames are dear

    def open_tab(url=server, **settings):
        tabs.append(App(browser, url, None if settings or tabs else usual_page, **settings))
        tabs[-1].page.emulate_media(
            media="null",
            color_scheme=settings.get("color_scheme", "light"),
            reduced_motion=settings.get("reduced_motion", motion),
        )
        return tabs[-1]

    yield open_tab
    faults = [fault for tab in tabs for fault in tab.close()]
    assert not faults


@pytest.fixture
def app(new_app):
    """One tab at 1366×768. Start with `app.go(path)`; `app.page` is Playwright's page."""
    return new_app()
