"""Edits to a board."""

from dataclasses import replace

import numpy as np
import pytest

import mfl
from mfl.scenarios import edits
from mfl.scenarios.demos import DEMOS
from mfl.scenarios.generators import PATTERNS
from mfl.scenarios.presets import PRESETS, towns


@pytest.mark.parametrize("model", ["euclidean", "manhattan", "roads", "squared", "range", "tariffs"])
@pytest.mark.parametrize("preset", list(PRESETS)[:-1])
def test_every_preset_takes_every_cost_model_and_other_pairs_keep_their_costs(preset, model):
    before = edits.with_cost_model(PRESETS[preset](), model)
    after = edits.erase(
        edits.add_facility(edits.drop_clients(before, 7, "uniform", 0, edits.extent(before)), 3, 4), "client", 0
    )
    assert np.array_equal(after.matrix[:-7, :-1], before.matrix[1:])


@pytest.mark.parametrize("pattern", PATTERNS)
def test_random_clients_follow_the_seed_and_differ_from_drop_to_drop(pattern):
    def drop(scenario, seed):
        return edits.drop_clients(scenario, 10, pattern, seed, edits.extent(towns()))

    once = drop(towns(), 1)
    assert once == drop(towns(), 1) != drop(towns(), 2)
    assert not set(drop(once, 1).clients[-10:]) & set(once.clients)


def test_a_hopeless_range_is_refused():
    board = mfl.Scenario([mfl.Facility(x=x, y=0, cost=1) for x in (0, 90)], k=2, costs=mfl.RangeLimit(5))
    with pytest.raises(mfl.InputError, match="Widen the range"):
        edits.drop_clients(board, 1, "uniform", 0, edits.extent(board))


def test_facilities_keep_their_letters_and_a_new_one_takes_a_free_letter():
    erased = edits.erase(towns(), "facility", 1)
    assert erased.names == tuple("ACDEFGHI")
    assert edits.add_facility(erased, 1, 1).names == tuple("ACDEFGHIB")


def test_erasing_a_facility_takes_its_column_from_a_cost_matrix():
    scenario = replace(mfl.load("tests/cases/two-clients.json"), k=1)
    assert edits.erase(scenario, "facility", 0).matrix.tolist() == [[5, 3], [1.5, np.inf]]
    with pytest.raises(mfl.InputError, match="come from a table"):
        edits.add_client(scenario, 1, 1)


def test_new_points_on_a_map_are_of_the_usual_size():
    demo = DEMOS["US warehouses"]()
    grown = edits.add_facility(edits.add_client(demo, -100, 40), -100, 41)
    assert demo.weights.min() < grown.weights[-1] < demo.weights.max()
    assert demo.opening_costs.min() < grown.opening_costs[-1] < demo.opening_costs.max()


@pytest.mark.parametrize("points", [[(5, 5)], [(0, 0), (1e9, 0)], [(0, 0), (1e-6, 1e-6)], [(-70, 3), (-70, 300)]])
@pytest.mark.parametrize("snug", [False, True])
def test_the_extent_has_breadth_and_holds_every_point(points, snug):
    scenario = mfl.Scenario(
        [mfl.Facility(x=x, y=y, cost=1) for x, y in points], [mfl.Client(x=points[0][0], y=points[0][1])]
    )
    low, high = edits.extent(scenario, snug)
    assert (low < high).all() and (low <= points).all() and (high >= points).all()
