from dataclasses import replace
from functools import cache

import pytest

import mfl
from mfl.analysis.adversary import search


def ratio(scenario, algorithm):
    return mfl.run(scenario, algorithm).cost.total / mfl.solve(scenario).total


@cache
def random_inputs(board, count):
    scenarios = [replace(board, clients=mfl.generate(10, 30, seed=seed).clients) for seed in range(count)]
    return [(scenario, mfl.solve(scenario).total) for scenario in scenarios]


@pytest.mark.parametrize("algorithm", ["greedy", "metric-primal-dual"])
@pytest.mark.parametrize("k", [1, 2])
def test_the_search_beats_as_many_random_inputs(algorithm, k):
    board = mfl.generate(10, 0, k=k, seed=k)
    *_, last = search(board, algorithm, clients=30, seed=0, tries=100)
    assert last.ratio == pytest.approx(ratio(last.scenario, algorithm))
    assert last.ratio > max(mfl.run(s, algorithm).cost.total / best for s, best in random_inputs(board, last.tried))


def test_progress_is_seeded_and_stays_on_the_board():
    board = mfl.generate(4, 3)
    first, again, other = (list(search(board, "greedy", clients=6, seed=seed, tries=50)) for seed in (1, 1, 2))
    assert first == again != other
    assert [p.share_done for p in first] == [tried / 50 for tried in range(1, 51)]
    assert [p.ratio for p in first] == sorted(p.ratio for p in first)
    for progress in first:
        points = progress.scenario.client_points
        assert progress.scenario.facilities == board.facilities
        assert points.shape == (6, 2)
        assert 0 <= points.min() <= points.max() <= 100


@pytest.mark.parametrize(("scale", "shift"), [(50, 5000), (1e-4, -300)])
def test_the_search_works_on_ground_of_any_size_and_place(scale, shift):
    sites = [mfl.Facility(x=shift + scale * x, y=shift + scale * x, cost=scale * 60) for x in (0, 50, 100)]
    *_, last = search(mfl.Scenario(sites), "greedy", clients=12, seed=0, tries=40)
    places = (last.scenario.client_points - shift) / scale
    assert -1e-6 <= places.min() <= places.max() <= 100 + 1e-6
    assert last.ratio > 2


def test_time_ends_the_search():
    assert [p.share_done for p in search(mfl.generate(3, 0), "greedy", clients=2, seed=0, seconds=1e-9)] == [1]


def test_spots_out_of_range_are_passed_over():
    *_, last = search(mfl.generate(6, 0, costs=mfl.RangeLimit(15)), "greedy", clients=5, seed=0, tries=30)
    assert last.scenario.distances.min(axis=1).max() <= 15


@pytest.mark.parametrize(
    ("board", "settings", "message"),
    [
        (mfl.generate(3, 0), {}, "Give it seconds or tries"),
        (mfl.generate(3, 0), {"tries": 1, "options": {"x": 1}}, "^greedy has no option"),
        (mfl.Scenario([]), {"tries": 1}, "no facilities"),
        (mfl.Scenario([mfl.Facility(cost=1)], costs=mfl.Matrix()), {"tries": 1}, "a cost matrix has none"),
        (mfl.generate(3, 0, k=3, costs=mfl.RangeLimit(1)), {"tries": 5}, "no clients that can be served"),
    ],
)
def test_bad_input(board, settings, message):
    with pytest.raises(mfl.InputError, match=message):
        list(search(board, "greedy", clients=3, seed=0, **settings))
