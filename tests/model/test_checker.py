import pytest

import mfl
from mfl.model.trace import Cost

SCENARIO = mfl.Scenario(
    [mfl.Facility(cost=cost) for cost in (10, 20, 40)],
    [mfl.Client(costs=[1, 2, 3]), mfl.Client(costs=[None, 5, 6], k=1, weight=10)],
    2,
    mfl.Matrix(),
)


def test_unused_facilities_and_spare_connections_are_paid_for():
    assert mfl.check(SCENARIO, mfl.Solution((0, 1, 2), ((0, 1), (1,)))) == Cost(70, 53)
    assert mfl.check(SCENARIO, mfl.Solution((0, 1, 2), ((0, 1, 2), (1, 2)))) == Cost(70, 116)


@pytest.mark.parametrize(
    ("opened", "connections", "message"),
    [
        ((0, 1), ((0,), (1,)), "Client 1 needs 2 connections and has 1"),
        ((0, 1), ((0, 0), (1,)), "Client 1 is connected twice"),
        ((0, 1), ((0, 1), (2,)), "Client 2 .* not open"),
        ((0, 1), ((0, 1), (0,)), "Client 2 has no link to A"),
        ((0, 1), ((0, 1),), "serves 1 of 2"),
        ((0, 1, 1), ((0, 1), (1,)), "distinct"),
        ((0, 1, 3), ((0, 1), (1,)), "of the scenario"),
    ],
)
def test_a_faulty_solution_is_refused(opened, connections, message):
    with pytest.raises(mfl.RuleError, match=message):
        mfl.check(SCENARIO, mfl.Solution(opened, connections))
