"""The Briefing's state, as its fields and its links give it."""

import io
import json
import re
from dataclasses import replace
from zlib import crc32

import pytest
from openpyxl import load_workbook

import mfl
from mfl.board.edits import Pick, Press
from mfl.board.parts import walk
from mfl.board.results import Results
from mfl.board.screens.briefing.drill import damages
from mfl.board.screens.briefing.page import briefing
from mfl.board.state import State
from mfl.board.workspace import Workspace
from mfl.formats.share_link import Shared
from mfl.model.validation import InputError
from mfl.optimum import Subscription
from mfl.optimum.live.watcher import SOLVER
from mfl.scenarios.demos import DEMOS
from mfl.scenarios.edits import add_client
from tests.board.visiting import Visit, filled
from tests.briefings import company, with_sites

DEMO = DEMOS["US warehouses"]().prefix(30)
STAMP = f"{crc32(repr((DEMO.names[:1], True)).encode()):x}"


def opened(scenario=DEMO, algorithm="greedy", **keys):
    workspace = Workspace(State.at_end(scenario), Results(Subscription(SOLVER)))
    workspace.follow_link(Shared(scenario, algorithm, view=keys))
    return briefing(workspace)


def control(screen, label):
    layout = screen.layout()
    return next(part for part in walk([*layout.sidebar, *layout.body]) if getattr(part, "label", "").startswith(label))


@pytest.mark.parametrize("typed", ["-1", "nan", "inf", "1e999", "many", ""])
@pytest.mark.parametrize("name", ["chance", f"outage-{STAMP}", "radius", "reach", "farthest", "standby", "given"])
def test_a_bad_number_in_a_link_is_passed_over(name, typed):
    usual, found = opened().assumed, opened(**{name: typed}).assumed
    assert found.outage_cost is None if name.startswith("outage") else found == usual


def test_a_bad_number_in_a_field_is_refused():
    for part, label, value in (("price", "Outage", -1), ("price", "An idle", 101), ("storms", "Radius", 5001)):
        screen = opened(part=part)
        with pytest.raises(InputError, match="Use a finite number"):
            control(screen, label).change(value)
        assert screen.assumed == opened().assumed


def test_old_links_keep_their_method_and_their_figures():
    first = opened(part="price", chance="10")
    assert (first.view.method, first.view.hindsight, first.assumed.chance) == ("greedy", True, 0.1)
    second = opened(method="planned", **{f"outage-{STAMP}": "7.0", f"period-{STAMP}": "a week", "radius-0": "9"})
    assert second.assumed == replace(opened().assumed, outage_cost=7, made_up=False, period="a week")
    again = opened(**second.view_keys())
    assert (again.assumed, again.view.method) == (second.assumed, "planned")


def test_a_link_without_the_question_means_one_at_a_time():
    assert (opened(method="hedged").view.question, opened(method="hedged").view.part) == ("online", "story")
    assert opened(method="gone").view.method == "hedged"
    assert (opened(question="known").view.part, opened(question="known").view.method) == ("price", "hedged-k-flow")


def test_a_link_to_another_page_starts_a_new_briefing():
    visit = Visit(query=Visit(scenario=DEMO).frame().address).go("briefing")
    assert visit.part("The question").value == "known" and visit.part("Method").value == "hedged-k-flow"
    old = Visit("briefing", query=Visit(scenario=DEMO).frame().address).go("playground").go("briefing")
    assert old.part("The question").value == "online" and old.part("Method").value == "metric-primal-dual"


def test_what_is_given_outlives_an_edit_but_not_its_data():
    screen = opened(part="build", question="known")
    workspace = screen.workspace
    screen.give(outage=7.0)
    control(screen, "Network on the map").change("3")
    workspace.adjust(add_client(DEMO, -100, 40))
    assert (screen.assumed.outage_cost, screen.network(screen.briefing()).k) == (7, 3)
    workspace.open(replace(DEMO, clients=[replace(client, weight=2) for client in DEMO.clients]))
    assert screen.assumed.made_up and not {"outage", "alternative"} & set(screen.view_keys())
    workspace.history.undo()
    assert screen.assumed.outage_cost == 7


def test_the_drill_and_its_export_use_the_briefings_own_method():
    screen = opened(part="drill", method="hedged")
    screen.apply(Press("most-1"))
    found = damages(screen.briefing(), screen.failed)
    assert {each.run.algorithm for each in found} == {screen.exported()[1].algorithm} == {"hedged"}
    assert [bool(damage.cut_off) for damage in found.values()] == [True, False, False]


def test_a_click_forces_a_site_open_then_shut_then_frees_it():
    scenario = mfl.generate(6, 20, seed=1)
    best = mfl.solve(scenario)
    spare, used = next(j for j in range(6) if j not in best.open), best.open[0]
    visit = Visit("briefing", scenario).set("Show", "build")
    visit.frame(Pick(spare))
    free = mfl.solve(with_sites(scenario, cost={spare: 0})).total + scenario.opening_costs[spare]
    assert visit.totals() == visit.elsewhere().totals() == [pytest.approx(free)]
    assert f"That costs {free - best.total:.0f} more than the best" in visit.words()
    visit.frame(Pick(spare), Pick(spare), Pick(used), Pick(used), Pick(99))
    without = mfl.solve(replace(scenario, facilities=[f for j, f in enumerate(scenario.facilities) if j != used]))
    assert visit.totals() == [pytest.approx(without.total)]
    visit.frame(Press("free"))
    assert visit.workspace.scenario == scenario and "must" not in visit.words()


def test_a_customers_only_site_cannot_be_shut():
    scenario = mfl.Scenario([mfl.Facility(cost=1)] * 2, [mfl.Client(costs=[1, None])], costs=mfl.Matrix())
    visit = Visit("briefing", scenario).set("Show", "build")
    assert "cannot stay shut" in visit.frame(Pick(0), Pick(0)).picture.notice and visit.workspace.scenario == scenario
    stuck = Visit("briefing", with_sites(scenario, must={0: "shut"}))
    stuck.press("Free all sites")
    assert "there is no choice" in stuck.words()


@pytest.mark.parametrize("pick", ["", "4", "today"])
def test_the_map_and_every_download_show_the_same_network(pick):
    visit = Visit("briefing", company(8, 30, today=3)).set("Outage cost", 9000.0).set("An idle", 10.0)
    visit.set("Count the yearly", True).set("Show", "build").set("Network on the map", pick)
    (panel,), (total,) = visit.picture()["panels"], visit.totals()
    assert ("recommended" in panel["title"]) == (not pick)
    book = load_workbook(io.BytesIO(visit.press("Sites as XLSX")))
    headings, *rows = book["Sites"].values
    columns = dict(zip(headings, zip(*rows, strict=True), strict=True))
    assert sum(columns["opening_cost"] + columns["connection_cost"]) == pytest.approx(total)
    assert (
        book["Assumptions"]["A2"].value
        == json.loads(visit.press("Map as GeoJSON"))["notes"][0]
        == f"Network: {panel['title']}."
    )
    visit.set("Show", "price")
    assert bool(pick) == any(getattr(part, "label", "") == "Network on the map" for part in visit.parts())
    page = visit.press("Download the briefing")
    first_map = filled(json.loads(re.search('application/json">(.*?)</script>', page)[1]))
    assert first_map["panels"] == [panel] and ("shows another network" in page) == bool(pick)


def test_the_default_price_is_marked_until_the_user_gives_one():
    visit = Visit("briefing", replace(company(5, 9), costs=mfl.GreatCircle()))
    for part in ("build", "drill", "storms", "story", "price"):
        assert "made up" in visit.set("Show", part).words()
    assert "made up" not in visit.set("Price per km", 2.0).set("Price per km", 1.0).elsewhere().words()
