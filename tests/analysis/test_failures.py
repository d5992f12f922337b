"""Failures, against enumeration."""

from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

import mfl
from mfl.analysis.failures import drill, share_served, worst_failure


def served(seed):
    rng = np.random.default_rng(seed)
    k, algorithm = int(rng.integers(1, 4)), str(rng.choice(mfl.algorithm_ids()))
    scenario = mfl.generate(6, 12, k=k, seed=seed, mixed_k=seed % 2 == 0, opening_cost=25)
    return scenario, mfl.run(scenario, algorithm, seed=seed).solution


@pytest.mark.parametrize("seed", range(25))
def test_a_client_is_never_cut_off_while_fewer_sites_fail_than_it_needs(seed):
    scenario, solution = served(seed)
    for count in range(4):
        for failed in combinations(range(6), count):
            outcome = drill(scenario, solution, failed)
            assert all(scenario.needs[i] <= count for i in outcome.cut_off)
            assert set(outcome.cut_off) == {i for i, js in enumerate(solution.connections) if set(js) <= set(failed)}
            assert all(j in solution.connections[i] and j not in failed for i, j in outcome.fallbacks)


@pytest.mark.parametrize("seed", range(25))
def test_the_expected_share_served_agrees_with_enumeration(seed):
    _, solution = served(seed)
    chance, expected = np.random.default_rng(seed).random(), 0
    for down in product([False, True], repeat=6):
        odds = np.where(down, chance, 1 - chance).prod()
        expected += odds * np.mean([any(not down[j] for j in links) for links in solution.connections])
    assert share_served(solution, chance) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("count", [1, 2])
def test_no_failure_is_worse_than_the_worst(seed, count):
    scenario, solution = served(seed)

    def harm(failed):
        outcome = drill(scenario, solution, failed)
        return len(outcome.cut_off), outcome.farther * len(outcome.fallbacks)

    worst = max(map(harm, combinations(solution.open, min(count, len(solution.open)))))
    assert harm(worst_failure(scenario, solution, count)) == pytest.approx(worst)


def test_a_fallback_counts_the_added_distance_and_not_the_weight():
    sites = [mfl.Facility(x=x, y=0, cost=1) for x in (0, 10, 50)]
    scenario = mfl.Scenario(sites, [mfl.Client(x=2, y=0, weight=5), mfl.Client(x=9, y=0)], k=2)
    outcome = drill(scenario, mfl.Solution((0, 1), ((1, 0), (0, 1))), {0, 2})
    assert (outcome.failed, outcome.cut_off, outcome.fallbacks, outcome.farther) == ((0,), (), ((0, 1),), 6)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("count", [1, 2])
def test_no_failure_cuts_off_more_demand_than_the_worst_by_demand(seed, count):
    scenario, solution = served(seed)
    scenario = replace(scenario, clients=[replace(c, weight=2 ** (i * 5 % 12)) for i, c in enumerate(scenario.clients)])

    def lost(failed):
        return scenario.weights[list(drill(scenario, solution, failed).cut_off)].sum()

    worst = max(map(lost, combinations(solution.open, min(count, len(solution.open)))))
    assert lost(worst_failure(scenario, solution, count, by_demand=True)) == worst
