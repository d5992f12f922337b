from statistics import fmean

import pytest

import mfl
from mfl.scenarios.worst_cases import decoys, lower_bound_tree, staircase


def mean_ratio(size, algorithm):
    scenario = staircase(size)
    best = mfl.solve(scenario)
    assert best.open == (size - 1,)
    return fmean(mfl.run(scenario, algorithm, seed=s, options={"unit": 1}).cost.total for s in range(8)) / best.total


def test_one_threshold_pays_for_the_whole_staircase():
    assert [mean_ratio(size, "nonmetric") for size in (25, 100)] == pytest.approx([25, 100], rel=0.1)


def test_a_threshold_for_each_facility_pays_far_less():
    assert [mean_ratio(size, "nonmetric-independent") for size in (25, 100)] == pytest.approx([14, 28], rel=0.25)


@pytest.mark.parametrize(("height", "clients", "paid"), [(2, 7, 6.25), (3, 40, 7.78), (4, 341, 10.22)])
def test_the_tree_costs_more_as_it_grows(height, clients, paid):
    scenario = lower_bound_tree(height, opening_cost=1)
    assert len(scenario.clients) == clients
    assert mfl.run(scenario).cost.total == pytest.approx(paid, abs=0.005)
    assert mfl.solve(scenario).total == pytest.approx(2.25, abs=0.05)


def test_the_decoys_fool_the_papers_rounding_more_as_clients_come_and_not_k_flow():
    def mean_ratio(clients, algorithm, **options):
        runs = [mfl.run(decoys(clients), algorithm, seed=seed, options=options) for seed in range(6)]
        return sum(run.cost.total for run in runs) / 6 / 2000

    assert mfl.solve(decoys()).total == 2000
    assert 1.5 * mean_ratio(4, "nonmetric-lazy", horizon=1) < mean_ratio(16, "nonmetric-lazy", horizon=1)
    assert mean_ratio(16, "k-flow") < 1.1 and mean_ratio(16, "hedged-k-flow") < 3.3 < mean_ratio(16, "hedged")
