"""The Briefing's state, as its fields and its links give it."""

from dataclasses import replace
from zlib import crc32

import pytest

from mfl.board.edits import Press
from mfl.board.parts import walk
from mfl.board.results import Results
from mfl.board.screens.briefing.page import briefing
from mfl.board.state import RunSettings, State
from mfl.board.workspace import Workspace
from mfl.formats.share_link import Shared
from mfl.model.validation import InputError
from mfl.optimum import Subscription
from mfl.optimum.live.watcher import SOLVER
from mfl.scenarios.demos import DEMOS
from mfl.scenarios.edits import add_client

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
@pytest.mark.parametrize("name", ["chance", f"outage-{STAMP}", "radius", "reach", "given"])
def test_a_bad_number_in_a_link_is_passed_over(name, typed):
    usual, found = opened().assumed, opened(**{name: typed}).assumed
    assert found.outage_cost is None if name.startswith("outage") else found == usual


def test_a_bad_number_in_a_field_is_refused():
    screen = opened(part="storms")
    for label, value in (("Chance", 101), ("Outage", -1), ("Radius", 5001)):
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


def test_a_link_to_another_page_does_not_choose_the_method():
    screen = opened()
    screen.arrive()
    assert screen.view.method != "greedy"
    linked = opened()
    briefing(linked.workspace).arrive()  # back from another page
    assert linked.view.method == "greedy"


def test_what_is_given_outlives_an_edit_but_not_its_data():
    screen = opened(part="build", method="hedged")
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
    screen.workspace.set_run(RunSettings("greedy"))
    screen.apply(Press("most-1"))
    assert {each.trace.algorithm for each in screen.damages()} == {screen.exported()[1].algorithm} == {"hedged"}
    assert [bool(damage.cut_off) for damage in screen.damages().values()] == [True, False, False]
