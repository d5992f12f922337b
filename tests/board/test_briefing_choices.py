"""The Briefing's assumptions, as a field or a link gives them."""

import pytest

from mfl.board.edits import Press
from mfl.board.screens.briefing import choices
from mfl.board.screens.briefing.drill import Drill
from mfl.board.workspace import Workspace
from mfl.scenarios.demos import DEMOS
from mfl.scenarios.presets import towns

DEMO = DEMOS["US warehouses"]().prefix(30)


@pytest.mark.parametrize("typed", ["-1", "nan", "inf", "1e999", "many", ""])
@pytest.mark.parametrize("name", ["chance", "outage", "radius", "reach"])
def test_a_bad_number_gets_a_message_and_the_rest_stays(name, typed):
    workspace = Workspace(DEMO)
    usual = choices.assumed(workspace).assumptions
    choices.assume(workspace, name, typed)
    found = choices.assumed(workspace)
    assert list(found.faults) == [name] * ((name, typed) != ("outage", ""))
    assert found.assumptions.outage_cost is None if name == "outage" else found.assumptions == usual


def test_assumptions_need_no_new_run_and_stay_with_their_scenario():
    workspace = Workspace(DEMO)
    before = choices.current(workspace)
    for name, value in (("outage", 7), ("chance", 2.5), ("radius", 900)):
        choices.assume(workspace, name, value)
    after = choices.current(workspace)
    assert after.alternatives is before.alternatives and not after.assumptions.made_up
    workspace.open(towns())
    other = choices.assumed(workspace).assumptions
    assert (other.chance, other.outage_cost) == (0.025, None) and other.radius < 20
    workspace.undo()
    assert choices.assumed(workspace).assumptions == after.assumptions


def test_the_drill_and_its_export_use_the_briefings_own_method():
    screen = Drill(workspace := Workspace(DEMO))
    workspace.choose("greedy")
    screen.apply(Press("most-1"))
    assert {each.trace.algorithm for each in screen.damages()} == {screen.exported()[1].algorithm} == {"hedged"}
    assert [bool(damage.cut_off) for damage in screen.damages().values()] == [True, False, False]
