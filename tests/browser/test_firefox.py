"""A short walk in Firefox."""

import shutil
from urllib.parse import parse_qsl, urlsplit

import pytest

import mfl
from mfl.algorithms.plugins import Plugin
from mfl.formats import share_link
from tests.browser.driving import PATIENCE
from tests.browser.site_driving import STARTER

FIREFOX, DRIVER = shutil.which("firefox-esr") or shutil.which("firefox"), shutil.which("geckodriver")
pytestmark = pytest.mark.skipif(not (FIREFOX and DRIVER), reason="needs Firefox and geckodriver")


@pytest.fixture
def firefox():
    from selenium import webdriver  # slow to import

    options = webdriver.FirefoxOptions()
    options.binary_location = FIREFOX
    options.add_argument("-headless")
    options.set_preference("network.dns.forceResolve", "127.0.0.1")  # its own services reach nobody
    options.set_preference("ui.prefersReducedMotion", 1)
    options.proxy = webdriver.Proxy({"proxyType": "direct"})
    with webdriver.Firefox(options, webdriver.FirefoxService(DRIVER)) as driver:
        driver.set_window_size(1366, 860)
        driver.implicitly_wait(PATIENCE / 1000)
        yield driver


@pytest.mark.portable
def test_a_short_walk(firefox, host, request):
    from selenium.webdriver import ActionChains, Keys

    def settled(clients, cursor):
        board = firefox.find_element(
            "css selector", f'[data-settled="true"][data-clients="{clients}"][data-cursor="{cursor}"][data-best]'
        )
        scenario = share_link.unpack(dict(parse_qsl(urlsplit(firefox.current_url).query))["s"]).prefix(cursor)
        numbers = [float(board.get_attribute(name)) for name in ("data-total", "data-best")]
        assert numbers == pytest.approx([mfl.run(scenario).cost.total, mfl.solve(scenario).total])
        return scenario

    firefox.get(request.getfixturevalue("server" if host == "app" else "site_url"))
    before = settled(24, 24)
    canvas = firefox.find_element("css selector", ".mfl-frame canvas")
    ActionChains(firefox, duration=0).move_to_element_with_offset(canvas, -90, 20).click().perform()
    dropped = settled(25, 25)
    ActionChains(firefox, duration=0).click_and_hold().move_by_offset(30, 0).move_by_offset(30, 0).release().perform()
    assert settled(25, 25).clients[24].x > dropped.clients[24].x
    ActionChains(firefox).send_keys(Keys.ARROW_LEFT).perform()
    assert settled(25, 24) == before
    if host == "site":
        firefox.find_element("css selector", 'nav [data-page="code"]').click()
        firefox.find_element("css selector", ".code textarea")
        firefox.find_element("css selector", '[data-shortcut="Control+Enter"]').click()
        board = firefox.find_element("css selector", 'mfl-board[screen="code"] [data-settled="true"][data-total]')
        (bold,) = Plugin.read(STARTER).kinds()
        assert float(board.get_attribute("data-total")) == pytest.approx(mfl.run(before, bold).cost.total)
        return
    sections = firefox.find_elements("css selector", '[data-testid="stTopNavSection"]')
    next(section for section in sections if section.text.startswith("Explore")).click()
    firefox.find_element("css selector", 'a[data-testid="stTopNavDropdownLink"][href$="compare"]').click()
    firefox.find_element("css selector", 'mfl-board[screen="compare"] [data-testid="board"]')
    settled(25, 24)
    firefox.back()
    firefox.find_element("css selector", 'mfl-board[screen="playground"] [data-settled="true"]')
    firefox.refresh()
    settled(25, 24)
    firefox.find_element("css selector", '[aria-label="Undo"]').click()
    assert settled(25, 25) == dropped
