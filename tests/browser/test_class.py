"""A lecturer's tab and three phones go through all three activities."""

import csv
import re
import sys
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driving import serve
from tests.browser.test_connection import LOST_CONNECTION

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
COMMAND = (sys.executable, "-m", "mfl", "app", "--class", "--address", "127.0.0.1", "--no-browser", "--port")
NAMES = ["Ana", "<b>Bö</b> :smile:", ""]


def press(phone, name):
    phone.page.get_by_role("button", name=re.compile(f"^{name}")).tap()


def test_a_lecture_and_a_restart(new_app):
    with serve(COMMAND) as server:
        lecturer, phones = lecture(server.url, new_app)
        for tab in (*phones, lecturer):
            tab.expected = LOST_CONNECTION
    with serve(COMMAND, port=server.port):
        expect(phones[0].page.get_by_role("alert")).to_contain_text("app restarted")
        expect(lecturer.page.get_by_text("Your room is gone")).to_be_visible()
        for tab in (*phones, lecturer):
            tab.page.goto("about:blank")


def lecture(class_server, new_app):
    for path in ("", "class", "_stcore/health", "_stcore/upload_file/a/b"):
        with pytest.raises(HTTPError, match="403"):
            build_opener(ProxyHandler({})).open(
                Request(f"{class_server}/{path}", headers={"X-Forwarded-For": "192.0.2.7"})
            )

    lecturer = new_app(class_server).go("class")
    lecturer.press("Open a room")
    link = lecturer.page.get_by_test_id("room-link").get_attribute("href")
    phones = ana, bo, _ = [new_app(class_server, **PHONE) for _ in NAMES]
    for phone, name, spot in zip(phones, NAMES, [(0.2, 0.2), (0.8, 0.7), (0.5, 0.4)], strict=True):
        phone.page.goto(link)
        phone.page.get_by_role("textbox").fill(name)
        press(phone, "Join")
        phone.has(settled="true")
        phone.page.touchscreen.tap(*phone.spot(*spot))
    lecturer.has(clients=3)
    expect(lecturer.page.get_by_test_id("joined")).to_contain_text("Student 3 <b>Bö</b> :smile: Ana")
    expect(lecturer.sentence).to_contain_text("raised the ratio most")
    assert lecturer.fits()

    ana.page.reload()
    expect(ana.page.get_by_text("Your client is in")).to_be_visible()
    lecturer.page.reload()
    lecturer.press("Close the turn")
    lecturer.press("Open the next turn")
    press(ana, "I costs")
    lecturer.has(clients=4)
    assert not Axe().run(ana.page).response["violations"]

    lecturer.press("Vote")
    lecturer.press("Start")
    for phone, choice in zip(phones, "AAD", strict=True):
        press(phone, rf"{choice}\s*$")
    expect(lecturer.board).to_contain_text("3 of 3 have voted")
    expect(lecturer.page.get_by_test_id("tally")).to_have_count(0)
    height = lecturer.spot(0, 1)
    lecturer.press("Reveal the answer")
    assert lecturer.spot(0, 1) == height
    expect(ana.page.get_by_text("Up to client")).to_be_visible()
    expect(lecturer.page.get_by_test_id("tally")).to_contain_text(re.compile("A2.*✓ D1"))
    expect(ana.page.get_by_text("Not so. The answer: D")).to_be_visible()
    assert lecturer.fits()

    lecturer.press("Beat the algorithm")
    lecturer.fill("Clients", 1)
    lecturer.press("Start")
    for phone, first in zip(phones, "ABC", strict=True):
        for name in (rf"{first} \d", r"E \d", "Connect for"):
            press(phone, name)
    expect(lecturer.board).to_contain_text("3 of 3 have chosen")
    lecturer.press("Show the ranking")
    expect(lecturer.page.get_by_role("table")).to_contain_text("★ <b>Bö</b> :smile:")
    expect(ana.page.get_by_role("table")).to_contain_text("★ Ana, you")
    assert lecturer.fits()

    with lecturer.page.expect_download() as download:
        lecturer.press("Download the results")
    rows = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
    assert [row["activity"] for row in rows if row["name"] == "Ana"] == ["1", "1", "2", "3"]
    lecturer.press("The room")
    lecturer.page.get_by_text("Hide names").click()
    lecturer.settle()
    lecturer.choose("Students to remove", NAMES[1])
    lecturer.page.keyboard.press("Escape")  # closes the list
    lecturer.press("Apply")
    expect(lecturer.page.locator(".mfl-table")).to_contain_text("★ Student 1")
    expect(lecturer.page.locator(".mfl-table")).to_contain_text("★ Student 2 (removed)")
    expect(bo.page.get_by_role("alert")).to_contain_text("taken you out")
    return lecturer, phones
