import pytest

import mfl
from mfl.analysis.roles import never_needed, spare_links
from mfl.analysis.trials import trial


def test_a_run_without_its_waste_is_still_a_solution_and_has_none_left():
    wasteful = 0
    for seed in range(30):
        trace = mfl.run(scenario := trial(seed), "nonmetric-independent", seed=seed)
        waste = never_needed(trace)
        spares = list(map(spare_links, trace.solution.connections, scenario.matrix, scenario.needs))
        links = [tuple(set(a.connected) - set(spares[i])) for i, a in enumerate(trace.arrivals)]
        lean = mfl.Solution(tuple(set(trace.open) - set(waste.facilities)), tuple(links))
        assert mfl.check(scenario, lean).total + waste.cost == pytest.approx(trace.cost.total)
        assert [len(own) for own in links] == scenario.needs.tolist() and set().union(*links) == set(lean.open)
        for i, own in enumerate(links):
            assert all(scenario.matrix[i, j] >= scenario.matrix[i, own].max() for j in spares[i])
        wasteful += bool(waste.links and waste.facilities)
    assert wasteful


@pytest.mark.parametrize("algorithm", ["metric-primal-dual", "metric-fotakis", "metric-meyerson"])
def test_what_is_not_a_backup_is_the_run_for_one_connection(algorithm):
    for seed in range(8):
        one, three = (mfl.run(mfl.generate(8, 20, k=k, seed=seed, opening_cost=30), algorithm) for k in (1, 3))
        main, every = set(), set()
        for alone, arrival in zip(one.arrivals, three.arrivals, strict=True):
            main, every = main | set(alone.opened), every | set(arrival.opened)
            assert set(arrival.backups) == every - main
            assert set(arrival.connected) - set(arrival.backup_links) == set(alone.connected)
