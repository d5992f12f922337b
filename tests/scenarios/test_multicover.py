import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

import mfl
from tests.brute_force import brute_force


def cheapest_cover(cover):
    """By trying every choice. A cheapest cover has no more sets than its elements need in all."""
    sizes = range(min(sum(cover.needs), len(cover.sets)) + 1)
    choices = (chosen for size in sizes for chosen in combinations(range(len(cover.sets)), size))
    return min(math.fsum(cover.costs[j] for j in chosen) for chosen in choices if cover.is_covered_by(chosen))


@pytest.mark.parametrize("seed", range(15))
def test_sets_as_facilities_keep_the_optimum(seed):
    rng = np.random.default_rng(seed)
    homes = [rng.permutation(7)[: rng.integers(3, 6)] for _ in range(6)]
    sets = [{i for i, home in enumerate(homes) if j in home} for j in range(7)]
    cover = mfl.SetCover(sets, rng.uniform(1, 9, 7).tolist(), rng.integers(1, 4, 6).tolist())
    assert mfl.solve(mfl.from_set_cover(cover)).total == pytest.approx(cheapest_cover(cover))


@pytest.mark.parametrize("seed", range(12))
def test_groups_of_clients_as_sets_keep_the_optimum(seed):
    k = 1 + seed % 2
    scenario = mfl.generate(3, 4 - k, k=k, seed=seed, opening_cost=30, costs=mfl.Tariffs(seed))
    assert cheapest_cover(mfl.to_set_cover(scenario)) == pytest.approx(brute_force(scenario))


def test_without_owners_one_facility_would_serve_twice():
    sites = [mfl.Facility(x=0, y=0, cost=1), mfl.Facility(x=0, y=0, cost=100)]
    cover = mfl.to_set_cover(mfl.Scenario(sites, [mfl.Client(x=0, y=0)] * 2, k=2))
    assert (cheapest_cover(cover), cheapest_cover(replace(cover, owners=None))) == (101, 3)


def test_there_and_back_for_k_1():
    scenario = mfl.generate(3, 5, opening_cost=30)
    assert mfl.solve(mfl.from_set_cover(mfl.to_set_cover(scenario))).total == pytest.approx(brute_force(scenario))


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: mfl.to_set_cover(mfl.generate(3, 40)), "Use fewer clients"),
        (lambda: mfl.from_set_cover(mfl.to_set_cover(mfl.generate(2, 2, k=2))), "only for k = 1"),
        (lambda: mfl.from_set_cover(mfl.SetCover([{0}], [1], [1, 1])), "Client 2 needs 1 facility and can reach none"),
        (lambda: mfl.SetCover([{3}], [1], [1]), "An element of set 1 is 3"),
        (lambda: mfl.SetCover([{0}], [], [1]), "one cost for each"),
    ],
)
def test_bad_input(attempt, message):
    with pytest.raises(mfl.InputError, match=message):
        attempt()
