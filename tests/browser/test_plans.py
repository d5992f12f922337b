"""Planning on the board, and what the pages then say."""

import pytest
from playwright.sync_api import expect

import mfl
from mfl.scenarios.presets import towns
from tests.browser.driving import link


def test_a_plan_from_a_forecast_and_by_hand(app):
    app.go(link(towns(), algorithm="hedged"))
    legend = app.page.get_by_test_id("legend").get_by_text("in the plan, from")
    expect(legend).to_have_count(0)
    app.choose("Plan", "Exact forecast")
    assert app.shared().scenario == (exact := mfl.plan(towns(), towns()))
    assert app.numbers()[2] == pytest.approx(1)
    expect(legend).to_be_visible()

    spot = app.find("I")
    app.board.get_by_role("button", name="Move").click()
    app.page.mouse.click(*spot)
    app.page.get_by_role("checkbox", name="Planned").check()
    app.press("Apply")
    assert app.shared().scenario.planned == (*exact.planned, 8)
    expect(app.page.get_by_text("Plan: 7 facilities")).to_be_visible()

    app.visit("Proofs")
    app.press("The planned run")
    app.press("So add the plan to the bound")
    expect(app.page.get_by_test_id("inequality")).to_contain_text("the planned facilities that it uses")
    assert app.fits()
    app.choose("Plan", "No plan")
    assert app.shared().scenario.planned == ()
