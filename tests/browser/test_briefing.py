"""The Briefing: its five parts, its links and its files."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from playwright.sync_api import expect

import mfl
from mfl.model.words import amount
from mfl.scenarios.demos import DEMOS
from mfl.scenarios.presets import towns
from tests.briefings import AWKWARD_NAMES, awkwardly_named
from tests.browser.driving import link
from tests.browser.test_sharing import open_offline


def test_a_new_visitor_gets_a_map_and_a_story_in_their_own_words(app):
    demo = DEMOS["US warehouses"]()
    app.go().visit("Briefing")
    app.has(backdrop="map")
    online, best = amount(mfl.run(demo, "hedged").cost.total), amount(mfl.solve(demo).total)
    headline = app.page.get_by_test_id("headline")
    expect(headline).to_have_text(f"Deciding as they came cost ${online}; with hindsight, ${best}.")
    expect(app.board).to_contain_text("The costs are made up")
    assert app.fits()
    app.page.get_by_text("More", exact=True).click()
    app.fill("Currency", "CHF")
    app.fill("Word for one customer", "shop")
    app.fill("Price per km, for each unit of weight", 2 * demo.costs.price)
    dearer = replace(demo, costs=mfl.GreatCircle(2 * demo.costs.price))
    expect(headline).to_contain_text(f"cost CHF {amount(mfl.run(dearer, 'hedged').cost.total)};")
    app.press("Before the first client")
    app.press("Next client")
    expect(app.sentence).to_contain_text(f"Shop 1, {demo.clients[0].name}, arrives. New warehouses:")
    expect(app.page.get_by_text("Is this price right?")).to_have_count(0)
    app.fill("Price per km, for each unit of weight", 1)
    expect(app.page.get_by_text("Is this price right?")).to_be_visible()
    shared = app.shared()
    assert (shared.algorithm, shared.view["method"]) == ("metric-primal-dual", "hedged")


@pytest.mark.animated
def test_the_sidebar_works_while_the_story_plays(app):
    app.go("briefing")
    for _ in range(2):
        app.page.get_by_role("button", name="Play", exact=True).click()
        app.has(playing="true")
        app.page.get_by_text("Failure drill").click()
        expect(app.page.locator(".mfl-panel")).to_have_count(3)
        app.page.get_by_text("The story").click()
        expect(app.page.locator(".mfl-panel")).to_have_count(2)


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


def test_an_algorithm_with_spare_connections_is_not_briefed_and_ones_own_scenario_stays(app):
    app.go("briefing" + link(mfl.generate(4, 9), algorithm="nonmetric"))
    expect(app.page.get_by_text("more connections than they ask for")).to_be_visible()
    expect(app.page.get_by_role("button", name="Download the briefing")).to_have_count(0)
    app.press("Use Hedged (ours)")
    app.choose("Scenario", "US warehouses")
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


def show(app, part):
    app.page.get_by_test_id("stSidebar").get_by_text(part, exact=True).click()
    app.settle()
    assert app.fits()


def saved(app, button):
    with app.page.expect_download() as download:
        app.page.get_by_role("button", name=button).click(delay=80)
    return Path(download.value.path())


def test_a_link_of_the_first_release_opens_with_its_numbers(app):
    app.go("briefing?" + Path(__file__).with_name("first_release_briefing.txt").read_text().strip())
    expect(app.page.get_by_role("combobox", name="Scenario")).to_have_value("US warehouses")
    expect(app.page.locator(".st-key-prices td")).to_have_text(
        [
            *("9", "$48.5 M", "$34.9 M", "90.0%"),
            *("10", "$110 M", "$73.9 M", "99.0%"),
            *("11", "$184 M", "$116 M", "99.9%"),
            *("11", "$282 M", "$167 M", "99.99%"),
        ]
    )
    assert app.fits()
    show(app, "Failure drill")
    expect(app.page.locator(".mfl-note")).to_contain_text(
        ["29 markets cut off", "21 fall back, 935 km", "20 fall back"]
    )


def test_the_decision_follows_the_users_numbers_into_the_file(app, tmp_path):
    demo = DEMOS["US warehouses"]()
    one, two = (mfl.run(replace(demo, k=k), "hedged").cost.total for k in (1, 2))
    even = (two - one) / (demo.weights.sum() * (0.1 - 0.1**2))
    app.go("briefing" + link(demo, view={"method": "hedged", "part": "price"}))
    headline, main = app.page.locator(".st-key-headline"), app.page.locator(".stMain")
    outage = app.page.get_by_label("Outage cost per inhabitant").and_(app.page.locator("input"))
    expect(main).to_contain_text("That figure is made up")
    app.fill("Chance that any one warehouse is down, in %", 10)
    expect(main).to_contain_text(f"pays if an outage costs more than ${even:.2f} per inhabitant")
    for typed, verdict in (("", "depends on"), (-3, "depends on"), (even - 0.01, "not pay"), (even + 0.01, "2 conn")):
        outage.fill(str(typed))
        outage.press("Enter")
        app.settle()
        expect(headline).to_contain_text(verdict)
        expect(main.get_by_test_id("stAlert")).to_have_count(int(typed == -3))
        expect(app.page.locator(".mfl-bars .bar")).to_have_count(4)
        assert app.fits()
    show(app, "Storms")
    app.fill("Radius of a storm, in km", 5000)
    expect(headline).to_contain_text("the cheapest becomes 1 connection each")
    expect(main).to_contain_text("every connection of 120 markets")
    app.page.get_by_text("More", exact=True).click()
    app.page.get_by_label("Title of the download").fill("Typed, and never entered")
    open_offline(app, saved(app, "Download the briefing"), tmp_path)
    expect(app.page.get_by_role("heading", level=1)).to_have_text("Typed, and never entered")
    expect(app.page.locator("[data-backdrop=map] .mfl-panel")).to_have_count(7)
    first_page = app.page.locator(".decision")
    for words in ("A backup pays", f"${amount(two)}", "Buffalo", "10% of the time", "$0.001 per km", "GeoNames"):
        expect(first_page).to_contain_text(words)
    app.page.emulate_media(media="print")
    height, overflow = first_page.evaluate("page => [page.offsetHeight, page.scrollWidth - page.clientWidth]")
    assert height < 96 * (11 - 24 / 25.4) and overflow == 0  # Letter is shorter than A4


def test_names_stay_text_on_the_page_and_in_its_files(app, tmp_path):
    app.go("briefing" + link(awkwardly_named(), view={"method": "greedy", "part": "build"}))
    table = app.page.locator(".mfl-sites")
    assert sorted(table.locator("tbody th").all_text_contents()) == sorted(AWKWARD_NAMES)
    expect(table.get_by_role("row", name="already open")).to_have_count(1)
    app.choose("Network on the map", "1 connection each")
    kinds = [each["properties"]["kind"] for each in json.loads(saved(app, "Map as GeoJSON").read_bytes())["features"]]
    assert kinds.count("connection") == 7
    assert saved(app, "Sites as XLSX").read_bytes().startswith(b"PK")
    assert "'=1+1" in saved(app, "Sites as CSV").read_text(encoding="utf-8")
    open_offline(app, saved(app, "Download the briefing"), tmp_path)
    expect(app.page.locator(".mfl-panel")).to_have_count(7)
    assert sorted(app.page.locator(".long tbody th").all_text_contents()) == sorted(AWKWARD_NAMES)
    expect(app.page.locator("img, u, s, h1 h2, p b, p i, li i, .mfl-table td > b")).to_have_count(0)
