"""The Briefing: the story, the drill, the price, and the file."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

import mfl
from mfl.model.words import amount
from mfl.scenarios.demos import DEMOS
from mfl.scenarios.presets import towns
from tests.browser.driving import link
from tests.browser.test_sharing import open_offline


def test_a_new_visitor_gets_a_map_and_a_story_in_their_own_words(app):
    demo = DEMOS["US warehouses"]()
    app.go("briefing").has(backdrop="map")
    online, best = amount(mfl.run(demo).cost.total), amount(mfl.solve(demo).total)
    headline = app.page.get_by_test_id("headline")
    expect(headline).to_have_text(f"Deciding as they came cost ${online}; with hindsight, ${best}.")
    expect(app.board).to_contain_text("The costs are made up")
    assert app.fits()
    app.page.get_by_text("Words and currency").click()
    app.fill("Currency", "CHF")
    app.fill("Word for one customer", "shop")
    app.fill("Price per km, for each unit of weight", 2 * demo.costs.price)
    dearer = replace(demo, costs=mfl.GreatCircle(2 * demo.costs.price))
    expect(headline).to_contain_text(f"cost CHF {amount(mfl.run(dearer).cost.total)};")
    app.press("Before the first client")
    app.press("Next client")
    expect(app.sentence).to_contain_text(f"Shop 1, {demo.clients[0].name}, arrives. New warehouses:")


@pytest.mark.animated
def test_the_sidebar_works_while_the_story_plays(app):
    app.go("briefing")
    for _ in range(4):
        app.page.get_by_role("button", name="Play", exact=True).click()
        app.page.wait_for_timeout(300)
        app.page.get_by_text("Failure drill").click()
        expect(app.page.locator(".mfl-panel")).to_have_count(3)
        app.page.get_by_text("The story").click()
        expect(app.page.locator(".mfl-panel")).to_have_count(2)


def test_a_price_that_opens_every_site_is_questioned(app):
    app.go("briefing")
    expect(app.page.get_by_text("Is this price right?")).to_have_count(0)
    app.fill("Price per km, for each unit of weight", 1)
    expect(app.page.get_by_text("Is this price right?")).to_be_visible()


def test_a_comma_in_a_number_is_read_as_it_is_meant(app):
    app.go("briefing")
    field = app.page.get_by_label("Price per km")
    for typed, price in {
        "0,35": 0.35,
        "0,002": 0.002,
        "1,250": 1250,
        "1.250": 1.25,
        "2,000,000.5": 2000000.5,
        "12,3456": 12.3456,
    }.items():
        field.select_text()
        field.press_sequentially(typed)
        assert float(field.input_value()) == price
    for pasted, price in {"1,234.5": 1234.5, "12,000": 12000, "0,35": 0.35}.items():
        field.select_text()
        app.page.keyboard.insert_text(pasted)
        assert float(field.input_value()) == price
    field.press("Enter")
    app.settle()
    assert app.shared().scenario.costs.price == 0.35


def test_an_algorithm_with_spare_connections_is_not_briefed(app):
    app.go("briefing" + link(towns(), algorithm="nonmetric", view={"part": "price"}))
    expect(app.page.get_by_text("more connections than they ask for")).to_be_visible()
    expect(app.page.get_by_role("button", name="Download the briefing")).to_have_count(0)
    app.press("Use Metric: primal-dual")
    expect(app.page.get_by_text("one connection serves 95.0%")).to_be_visible()


def test_ones_own_scenario_stays_in_the_list(app):
    mine = mfl.generate(4, 9)
    app.go("briefing" + link(mine)).choose("Scenario", "US warehouses")
    app.has(backdrop="map")
    app.choose("Scenario", "Your own")
    app.has(facilities=4, clients=9)


def test_the_map_is_edited_like_the_plane(app):
    app.go().choose("Scenario", "Clinics in Poland")
    count = len(DEMOS["Clinics in Poland"]().clients)
    app.click(0.5, 0.5)
    app.has(clients=count + 1, backdrop="map")
    app.settle()
    client = app.shared().scenario.clients[-1]
    assert 18 < client.x < 20.5 and 51 < client.y < 53  # the middle of Poland


def test_the_drill_cuts_off_only_those_with_too_few_connections(app):
    app.go("briefing" + link(towns(), view={"part": "drill"}))
    single = mfl.run(replace(towns(), k=1))
    on_b = sum(arrival.connected == (1,) for arrival in single.arrivals)
    notes = app.page.locator(".mfl-note")
    spot = app.find("B")
    app.page.mouse.click(*spot)
    expect(notes).to_contain_text([f"{on_b} customers cut off", "No customer cut off", "No customer cut off"])
    expect(notes.nth(1)).to_contain_text("fall back")
    assert app.fits()
    app.page.mouse.click(*spot)
    expect(notes.first).to_contain_text("all is well")
    app.press("Fail the worst two")
    expect(notes).to_contain_text(["customers cut off", "customers cut off", "No customer cut off"])
    app.press("Fail a region")
    app.page.mouse.move(*app.spot(0.5, 0.5))
    app.page.mouse.down()
    app.page.mouse.move(*app.spot(0.99, 0.99), steps=3)
    app.page.mouse.up()
    expect(notes).to_have_text(3 * ["24 customers cut off."])


def test_the_price_and_the_file(app, tmp_path):
    demo = DEMOS["Edge servers in Europe"]()
    app.go("briefing" + link(demo, view={"part": "price", "chance": "10"}))
    cost = f"€{amount(mfl.run(replace(demo, k=3)).cost.total)}"
    expect(app.page.get_by_role("row", name="3 connections each")).to_contain_text(cost)
    expect(app.page.locator(".mfl-table td:last-child")).to_have_text(["90.0%", "99.0%", "99.9%", "99.99%"])
    assert app.fits()
    app.page.get_by_text("Words and currency").click()
    app.page.get_by_label("Title of the download").fill("Typed, and never entered")
    with app.page.expect_download() as download:
        app.page.get_by_role("button", name="Download the briefing").click(delay=80)
    open_offline(app, download.value.path(), tmp_path)
    expect(app.page.get_by_role("heading", level=1)).to_have_text("Typed, and never entered")
    expect(app.page.locator("[data-backdrop=map] .mfl-panel")).to_have_count(5)
    expect(app.page.locator(".scatterlayer .point")).to_have_count(8)
    expect(app.page.locator(".ytick").get_by_text("100%")).to_be_visible()
    assert app.fits()
    expect(app.page.locator("body")).to_contain_text(cost)
    expect(app.page.locator("footer")).to_contain_text("GeoNames")
    expect(app.page.locator("footer")).to_contain_text(f"€{demo.costs.price:g} per km")
