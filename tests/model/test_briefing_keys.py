"""What a scenario holds for a briefing alone."""

from dataclasses import replace

import pytest

import mfl
from mfl.formats import scenario_file, share_link
from mfl.scenarios.edits import amend, erase

SITES = [
    mfl.Facility(cost=0, yearly_cost=7, capacity=0, must="shut"),
    mfl.Facility(cost=5, made_up=True, must="open", planned=True),
    mfl.Facility(cost=6),
]
FULL = mfl.Scenario(SITES, [mfl.Client(costs=[1, 2, 3])], costs=mfl.Matrix(), forecast=[mfl.Client(costs=[4, None, 6])])


def test_files_and_links_keep_them_and_name_them_only_where_used():
    assert scenario_file.loads(scenario_file.dumps(FULL)) == share_link.unpack(share_link.pack(FULL)) == FULL
    plain = scenario_file.dumps(mfl.generate(3, 3))
    assert not any(key in plain for key in ("capacity", "yearly_cost", "must", "made_up", "forecast"))


def test_they_change_no_optimum():
    assert mfl.solve(FULL).open == (0,)


@pytest.mark.parametrize(
    ("good", "bad", "cause"),
    [
        ('"shut"', '"closed"', 'Facility 1: "must" is'),
        ('"capacity": 0.0', '"capacity": -1', "Facility 1: The capacity is -1"),
        ('"yearly_cost": 7.0', '"yearly_cost": "a"', "Facility 1: The yearly cost is"),
        ('"made_up": true', '"made_up": 1', 'Facility 2: "made_up" is 1'),
        ("[4.0, null, 6.0]", "[4.0]", "In the forecast: Client 1 has 1 cost for 3 facilities"),
    ],
)
def test_bad_values_are_named(good, bad, cause):
    with pytest.raises(mfl.InputError, match=cause):
        scenario_file.loads(scenario_file.dumps(FULL).replace(good, bad))


def test_edits_keep_them_true():
    assert list(erase(FULL, "facility", 1).forecast[0].costs) == [4, 6]
    assert amend(FULL, "facility", 1, cost=5, name="Z").facilities[1].made_up
    assert not amend(FULL, "facility", 1, cost=9).facilities[1].made_up
    assert amend(FULL, "facility", 2, planned=False).forecast and not amend(FULL, "facility", 2, planned=True).forecast


def test_a_plan_keeps_its_forecast():
    expected = [replace(FULL.clients[0], weight=3)]
    assert mfl.plan(FULL, iter(expected)).forecast == tuple(expected)
