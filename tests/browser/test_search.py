import pytest
from playwright.sync_api import expect

import mfl
from mfl.scenarios.presets import towns
from tests.browser.driving import link


def test_from_the_game_to_a_stopped_search_and_on_to_the_playground(app):
    app.go("play" + link(towns(), algorithm="greedy", view={"game": "adversary", "budget": "3"}))
    app.press("Find a bad input")
    expect(app.page).to_have_title("Bad inputs")
    expect(app.page.get_by_text("Finished: 3,000 tries")).to_be_visible()
    app.page.get_by_text("More", exact=True).click()
    app.page.get_by_label("Tries", exact=True).fill("50000")
    app.page.get_by_role("button", name="Search", exact=True).click()
    expect(app.page.get_by_test_id("headline")).to_contain_text("So far")
    app.page.get_by_role("button", name="Stop").click()
    expect(app.page.get_by_test_id("headline")).to_contain_text("Greedy pays")
    shown, tries = app.numbers(), int(app.shared().view["searched"])
    assert tries < 50_000 and app.fits()
    assert shown[2] == pytest.approx(mfl.search("greedy", k=2, clients=3, tries=tries).ratio)
    app.press("Open in the Playground")
    expect(app.page.get_by_role("button", name="+ Facility")).to_be_visible()
    assert app.numbers() == pytest.approx(shown)
