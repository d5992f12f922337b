"""The Briefing: its five parts, its links and its files."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

import mfl
from mfl.charts.backups import decision
from mfl.model.words import amount
from mfl.scenarios.demos import DEMOS
from mfl.scenarios.presets import towns
from tests.briefings import AWKWARD_NAMES, awkwardly_named, brief, company
from tests.browser.driving import PROJECTOR, link, texts
from tests.browser.test_data import upload
from tests.browser.test_sharing import open_offline

LETTER = 96 * (11 - 24 / 25.4)  # pixels between the margins; A4 has more
PRICE = "Price per km and inhabitant, in $"


def test_a_new_visitor_gets_the_optimum_and_a_story_in_their_own_words(app):
    demo = DEMOS["US warehouses"]()
    app.go().visit("Briefing")
    online, best = amount(mfl.run(demo, "hedged-k-flow").cost.total), amount(mfl.solve(demo).total)
    expect(app.page.locator(".st-key-reason")).to_contain_text(f"${best} for 13 warehouses")
    expect(app.page.get_by_role("combobox", name="Method")).to_be_hidden()
    expect(app.page.get_by_text("Is this price right?")).to_have_count(0)
    app.fill(PRICE, 1)
    expect(app.page.get_by_text("Is this price right?")).to_be_visible()
    app.fill(PRICE, demo.costs.price)
    show(app, "The story")
    headline = app.page.get_by_test_id("headline")
    expect(headline).to_have_text(f"Deciding as they came cost ${online}; with hindsight, ${best}.")
    expect(app.board).to_contain_text("not knowing the future costs $")
    expect(app.page.locator(".stMain")).to_contain_text("The costs are made up")
    app.page.get_by_text("More", exact=True).click()
    app.fill("Currency", "CHF")
    app.fill("Word for one customer", "shop")
    expect(headline).to_contain_text(f"cost CHF {online};")
    app.press("Before the first client")
    app.press("Next client")
    expect(app.sentence).to_contain_text(f"Shop 1, {demo.clients[0].name}, arrives. New warehouses:")
    shared = app.shared()
    assert (shared.algorithm, shared.view["method"]) == ("metric-primal-dual", "hedged-k-flow")


@pytest.mark.animated
def test_the_sidebar_works_while_the_story_plays(app):
    show(app.go("briefing"), "The story")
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
    app.press("Use Hedged k-flow (ours)")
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
    expect(main).to_contain_text("and the outage cost of $50 per inhabitant")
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
    assert height < LETTER and overflow == 0


def test_names_stay_text_on_the_page_and_in_its_files(app, tmp_path):
    app.go("briefing" + link(awkwardly_named(), view={"method": "greedy", "part": "build"}))
    table = app.page.locator(".mfl-sites")
    assert sorted(table.locator("tbody th").all_text_contents()) == sorted(AWKWARD_NAMES)
    expect(table.get_by_role("row", name="open today")).to_have_count(1)
    app.choose("Network on the map", "1 connection each")
    kinds = [each["properties"]["kind"] for each in json.loads(saved(app, "Map as GeoJSON").read_bytes())["features"]]
    assert kinds.count("connection") == 7
    assert saved(app, "Sites as XLSX").read_bytes().startswith(b"PK")
    assert "'=1+1" in saved(app, "Sites as CSV").read_text(encoding="utf-8")
    open_offline(app, saved(app, "Download the briefing"), tmp_path)
    expect(app.page.locator(".mfl-panel")).to_have_count(8)
    assert sorted(app.page.locator(".long tbody th").all_text_contents()) == sorted(AWKWARD_NAMES)
    expect(app.page.locator("img, u, s, h1 h2, p b:not(:empty), p i, li i, .mfl-table td > b")).to_have_count(0)


def test_an_analyst_asks_what_if_and_prints_one_page(app, tmp_path):
    scenario = company()
    app.go("briefing" + link(scenario, view={"question": "known"}))
    app.fill("Outage cost per unit of demand, in $", 600)
    app.fill("An idle connection costs, in % of its price", 10)
    app.page.get_by_text("Count the yearly cost").click()
    briefing = brief(scenario, None, outage_cost=600, standby=0.1, yearly=True)
    expect(app.page.locator(".st-key-headline")).to_have_text(decision.headline(briefing))
    assert briefing.recommended.closed and app.fits()
    app.page.set_viewport_size({"width": 1024, "height": 768})
    assert app.page.locator(".st-key-bars .stHtml:has(table)").evaluate("box => box.scrollWidth <= box.clientWidth")
    app.page.set_viewport_size(PROJECTOR)

    show(app, "Failure drill")  # its maps are the most crowded
    for panel, network in zip(app.drawing(), briefing.networks[:3], strict=True):
        assert {scenario.names[j] for j in network.open} <= set(texts(panel))
    show(app, "What to build")
    app.board.locator(".mfl-frame").hover()
    app.key("b", "f", "Enter", "Enter")
    (shut,) = (name for name, site in zip(scenario.names, app.shared().scenario.facilities, strict=True) if site.must)
    expect(app.page.locator(".st-key-limits")).to_contain_text(f"{shut} must stay shut. That costs")
    assert f"{shut} (must stay shut)" in texts(app.drawing()[0])
    app.fill("Greatest distance, in km", 500)
    expect(app.page.locator(".st-key-limits")).to_contain_text("have no warehouse within 500 km")

    open_offline(app, saved(app, "Download the briefing"), tmp_path)
    first_page = app.page.locator(".decision")
    for words in ("against today", "Close:", f"{shut} must stay shut", "10% of its price", "within 500 km"):
        expect(first_page).to_contain_text(words)
    app.page.emulate_media(media="print")
    assert first_page.evaluate("page => page.offsetHeight") < LETTER


def test_the_page_works_while_a_hard_optimum_is_solved(app):
    """Costs this alike leave the bounds apart for minutes."""
    rng = np.random.default_rng(0)
    clients = [mfl.Client(costs=row) for row in rng.integers(10, 20, (170, 170))]
    hard = mfl.Scenario([mfl.Facility(cost=15)] * 170, clients, costs=mfl.Matrix())
    app.page.goto(f"{app.url}/briefing{link(hard, view={'question': 'known', 'outage': '99'})}")
    headline = app.page.locator(".st-key-headline")
    expect(headline).to_contain_text("Working out")
    expect(app.page.locator(".mfl-bars")).to_contain_text(" to ")
    expect(app.page.locator(".mfl-bars .lit")).to_have_count(0)
    app.page.get_by_text("They come one at a time", exact=True).click()
    expect(headline).to_contain_text("give each customer")


def test_a_spreadsheet_brings_todays_sites_its_capacities_and_a_forecast(app):
    """Reno is 10 from its one shop, and Waco 190: at 900 a year it is not worth keeping."""
    sites = "name,x,y,cost,capacity,existing\nReno,0,0,900,50,yes\nWaco,200,0,100,5,yes\nTroy,400,0,70,50,no\n"
    shops = b"name,x,y,demand\nAnn,10,0,2\nBo,210,0,4\nCy,390,0,1\n"
    upload(app.go("data"), ("sites.csv", sites.encode()), ("shops.csv", shops))
    app.page.get_by_text("Sites marked in").click()
    app.settle()
    upload(app, ("last year.csv", shops), into=-1)
    expect(app.page.get_by_text("The plan is to open")).to_be_visible()
    app.press("Open as a Briefing")
    headline, main = app.page.locator(".st-key-headline"), app.page.locator(".stMain")
    expect(headline).to_have_text("Open 1 site: that saves 110 against today.")
    app.page.get_by_text("Count the yearly cost").click()
    expect(headline).to_have_text("Open 1 site and close 1: that saves 650 against today.")
    expect(main).to_contain_text("1 site over capacity")
    app.page.get_by_text("They come one at a time", exact=True).click()
    expect(main).to_contain_text("the plan for the 3 forecast customers, made for this network and price")
