from pathlib import Path

import pytest
from playwright.sync_api import expect

import mfl
from tests.formats.reading import benchmark, saved, workbook

EXAMPLES = Path(__file__).parents[2] / "examples"
CASES = Path(__file__).parents[1] / "formats" / "cases"
OPEN = "Open on the Playground"


@pytest.fixture
def app(app):
    return app.go("data")


def upload(app, *files, into=0):
    """Each file is a path, or a name with its content."""
    files = [(file.name, file.read_bytes()) if isinstance(file, Path) else file for file in files]
    payloads = [{"name": name, "mimeType": "application/octet-stream", "buffer": data} for name, data in files]
    app.page.locator("input[type=file]").nth(into).set_input_files(payloads)


def says(app, text):
    expect(app.page.get_by_test_id("stMain").get_by_text(text)).to_be_in_viewport(ratio=0.99)
    app.settle()


def opened(app, **counts):
    app.press(OPEN)
    app.has(**counts)
    app.settle()
    return app.shared().scenario


def test_public_cities_and_points_land_on_their_maps(app):
    upload(app, benchmark("city1990.csv"))
    says(app, "88 sites and 88 customers")
    says(app, "'first.demand' is taken as the weight")
    assert opened(app, facilities=88, clients=88, backdrop="map") == mfl.load(benchmark("city1990.csv"))

    app.visit("Your data")
    upload(app, benchmark("ulysses22.tsp"))
    says(app, "each site costs a made-up")
    app.fill("Opening cost of a site", 900)
    scenario = opened(app, facilities=22, clients=22, backdrop="map")
    assert set(scenario.opening_costs) == {900}
    assert all(-6 < client.x < 27 and 33 < client.y < 42 for client in scenario.clients)


def test_cities_are_settled_and_the_work_outlives_a_bad_file_and_another_page(app):
    upload(app, ("towns.csv", "Our shops\n\ncity;cost\nHouston;12,5\nPortland;3\n**x** $5 $6;2\n".encode("utf-16")))
    says(app, "which place is meant by Portland and **x** $5 $6")
    says(app, "title above the table")
    expect(app.page.get_by_role("button", name=OPEN)).to_be_disabled()
    app.page.get_by_role("combobox", name="Which Portland?").click()
    app.page.get_by_role("option", name="Portland, ME").click()
    app.settle()
    where = app.page.get_by_role("combobox", name="Where is")
    where.fill("40, -100")
    where.press("Enter")
    says(app, "3 sites and 3 customers")

    upload(app, ("broken.xlsx", b"PK\x03\x04 and no more"))
    says(app, "The workbook is damaged")
    app.visit("Playground")
    app.visit("Your data")
    scenario = opened(app, facilities=3, backdrop="map")
    assert [(f.name, round(f.x), f.cost) for f in scenario.facilities] == [
        ("Houston", -95, 12.5),
        ("Portland", -70, 3),
        ("**x** $5 $6", -100, 2),
    ]


def test_a_wrong_guess_is_corrected(app):
    rows = [["sort", "x", "y", "lease"], ["big", 48.9, 2.4, 7], ["big", 52.5, 13.4, 8], ["small", 51.5, -0.1]]
    upload(app, ("plan.xlsx", saved(workbook(Plan=rows))))
    says(app, "3 sites and 3 customers")
    app.choose("Each row is", "Sites or customers, by type")
    app.choose("Type", "sort")
    app.choose("Which types are sites?", "big")
    app.page.keyboard.press("Escape")
    app.choose("Opening cost", "lease")
    app.choose("Placed by", "Latitude, longitude")
    says(app, "look swapped")
    app.choose("Latitude", "x")
    app.fill("Connections per customer, k", 3)
    says(app, "3 connections need 3 facilities")
    app.fill("Connections per customer, k", 2)
    scenario = opened(app, facilities=2, clients=1, backdrop="map")
    assert (scenario.k, scenario.facilities[1]) == (2, mfl.Facility(name="big", x=13.4, y=52.5, cost=8))


def test_templates_and_two_files(app):
    buttons = app.page.get_by_role("button", name="Download template")
    expect(buttons).to_have_count(3)
    with app.page.expect_download() as download:
        buttons.first.click()
    assert len(mfl.load(download.value.path()).facilities) == 4
    app.page.get_by_role("button", name="Try it").last.click()
    says(app, "3 sites and 5 customers")

    upload(app, ("gaps.csv", b",A,B\ncost,5,6\nu,1,\n"))
    says(app, "no such link")
    opened(app, facilities=2, clients=1)
    assert app.numbers()[1] == 6  # and there is a ratio: the default algorithm would have refused to run

    app.visit("Your data")
    upload(app, EXAMPLES / "customers.csv")
    says(app, "10 sites and 10 customers")
    app.choose("Weight", "(none)")
    upload(app, EXAMPLES / "warehouses.csv", into=1)
    says(app, "5 sites and 10 customers")
    app.press("Open as a Briefing")
    app.page.wait_for_url("**/briefing?*")
    app.settle()
    scenario = app.shared().scenario
    assert (scenario.names[0], set(scenario.weights)) == ("Rhine", {1})


def test_the_same_table_opened_again_keeps_its_words_and_price(app):
    upload(app, EXAMPLES / "warehouses.csv", EXAMPLES / "customers.csv")
    app.press("Open as a Briefing")
    app.page.get_by_text("More", exact=True).click()
    app.fill("Currency", "CHF")
    app.fill("Price per km and unit of demand, in CHF", 7.5)
    app.visit("Your data")
    app.fill("Connections per customer, k", 2)
    scenario = opened(app, backdrop="map")
    assert (scenario.k, scenario.costs.price, scenario.wording.currency) == (2, 7.5, "CHF")


def test_each_kind_of_file_says_what_was_read(app):
    for name, said in (
        ("a1-demands-first.txt", "the layout demands-first"),
        ("b1-time-windows.txt", "weights from column 'DEMAND'"),
        ("c1-capacity-column.csv", "this is the uncapacitated problem"),
        ("d2-links-named.csv", "sites in 'site' and customers in 'customer'"),
        ("e1-no-row-names.csv", "5 sites and 7 customers"),
        ("g2-two-rows.csv", "swapped in rows 7 and 11"),
        ("h1-routing.vrp", "8 sites and 7 customers"),
        ("i6-open-document.ods", "opening costs from row 'opening cost'"),
        ("f1-three-sheets.xlsx", "connection costs from 'Distances'"),
    ):
        upload(app, CASES / name)
        says(app, said)
    assert opened(app, facilities=4, clients=7) == mfl.load(CASES / "f1-three-sheets.xlsx")

    app.visit("Your data")  # places on both sides of 180° are neighbours
    upload(app, ("isles.csv", b"name,lat,lon,cost\nA,-17,179,5\nB,-17,-179,5\nC,-17.5,-178,5\n"))
    says(app, "3 sites and 3 customers")
    opened(app, backdrop="map")
    (a, _), (b, y), (c, _) = map(app.find, "ABC")
    assert b - a == pytest.approx(2 * (c - b), abs=30) and b > a
    app.page.mouse.click((a + 3 * b) / 4, y - 40)
    app.has(clients=4)
    assert app.shared().scenario.clients[-1].x == pytest.approx(-179.5, abs=0.2)


def test_questions_offers_and_a_plan_from_past_customers(app):
    upload(app, ("small", b"2 3\n50 7\n50 8\n4 9 5\n6 2 8\n3 7 1\n"))
    app.press("All demands, then each site's costs")
    says(app, "2 sites and 3 customers")
    upload(app, ("trips.csv", b"pupil,school,km\nu,A,1\nu,B,2\nv,A,3\nv,B,4\nw,A,5\nw,B,6\n"))
    app.press("As a list of links in which 'school' has the sites")
    says(app, "sites in 'school'")

    rows = "name,type,x,y,cost,existing,ordered\nA,site,0,0,€30,yes,\nB,site,90,0,€40,no,\n"
    upload(app, ("orders.csv", f"{rows}u,customer,4,5,,,03/02/2030\nv,customer,4,6,,,01/04/2030\n".encode()))
    app.page.get_by_text("Sites marked in 'existing'").click()
    says(app, "open sites from column 'existing'")
    app.page.get_by_text("Customers arrive by the dates").click()
    says(app, "3 February 2030 or 2 March 2030")
    app.page.get_by_role("button", name="Month first").click()
    says(app, "order of arrival from column")
    app.page.get_by_text("Plan from past customers").click()
    upload(app, ("last year.csv", b"x,y\n88,1\n91,2\n"), into=2)
    says(app, "as is best for the 2 past customers")
    scenario = opened(app, facilities=2, clients=2)
    assert (scenario.opening_costs.tolist(), scenario.wording.currency) == ([0, 40], "€")
    assert (scenario.clients[0].name, 1 in scenario.planned, app.shared().algorithm) == ("v", True, "hedged")


def test_a_reading_that_rests_on_a_default_or_a_doubt_has_a_control(app):
    upload(app, CASES / "k1-empty-corner.xlsx")
    says(app, "7 sites and 3 customers")
    app.press("No, they are 'Quarlow', 'Brindlemere' and 'Oxthwaite'")
    says(app, "3 sites and 7 customers")
    expect(app.page.get_by_text("Nothing settles which")).to_have_count(0)
    assert all(site.made_up for site in opened(app, facilities=3).facilities)

    app.visit("Your data")
    upload(app, CASES / "l1-turkish-headings.csv")
    app.press("As a list of places with the latitude in 'Enlem' and the longitude in 'Boylam'")
    says(app, "7 sites and 7 customers")
    upload(app, ("A.csv", b"customer,km\nu,1\nv,2\n"))
    says(app, "says where a row is")
    upload(app, ("B.csv", b"customer,km\nu,3\nv,4\n"), into=1)
    says(app, "2 sites and 2 customers")
    upload(app, CASES / "v1-router-no-route.csv")
    app.page.get_by_text("A cost of 2147483647 means no route").click()
    says(app, "3 pairs without a link")
    upload(app, ("many.csv", b"type,x,y,cost\nsite,0,0,9\n" + b"".join(b"customer,%d,1,\n" % i for i in range(3000))))
    says(app, "2,500 of 3,000 customers")


def test_an_answer_is_one_tables_and_a_draft_changes_nothing_until_it_is_opened(app):
    app.visit("Playground")
    before = app.shared().scenario
    app.visit("Your data")
    sites = ("sites.csv", b"site;x;y;cost\nA;0;0;2,125\nB;9;0;3,375\n")
    upload(app, sites, ("customers.csv", b'customer,x,y,demand\nu,1,1,"1,500"\n'))
    app.press("Comma: 1.234,5")
    says(app, "2 sites and 1 customer")
    rows = [["customer", "x", "y"], ["u", 1, 1]]
    book = workbook(**{"Customers": rows, "Customers last year": [rows[0], ["v", 9, 1], ["w", 9, 2], ["z", 9, 3]]})
    app.page.get_by_text("Plan from past customers").click()
    upload(app, ("years.xlsx", saved(book)), into=2)
    says(app, "Which sheet of 'years.xlsx' holds the past customers?")
    app.press("Customers last year")
    says(app, "The plan is to open B, as is best for the 3 past customers")

    app.visit("Playground")
    assert app.shared().scenario == before
    app.visit("Your data")
    scenario = opened(app, facilities=2, clients=1)
    assert (scenario.opening_costs.tolist(), scenario.weights.tolist()) == ([2.125, 3.375], [1500])
    assert [client.name for client in scenario.forecast] == ["v", "w", "z"]
