import math

import numpy as np
import pytest

import mfl
from mfl.model.costs import COST_MODELS, Spatial, Tree

SPATIAL = [kind() for kind in COST_MODELS.values() if issubclass(kind, Spatial)]
POINTS = np.random.default_rng(0).uniform(0, 90, (40, 2))


def cost(model, a, b):
    return model.between(np.array([a], dtype=float), np.array([b], dtype=float)).item()


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (mfl.Euclidean(), 5),
        (mfl.Manhattan(), 7),
        (mfl.Squared(2), 50),
        (mfl.RangeLimit(5), 5),
        (mfl.RangeLimit(4.9), math.inf),
        (mfl.Tariffs(spread=1), 5),
    ],
)
def test_a_three_four_five_triangle(model, expected):
    assert cost(model, (1, 1), (4, 5)) == expected


def test_a_quarter_of_the_equator():
    assert cost(mfl.GreatCircle(price=2), (135, 0), (-135, 0)) == pytest.approx(2 * 10_007.6, abs=1)


def test_the_river_is_crossed_at_bridges():
    assert cost(mfl.Roads(bridges=1), (45, 5), (58, 5)) > 100 > 30 > cost(mfl.Roads(bridges=10), (45, 5), (58, 5))


def test_the_trees_edges_shrink():
    assert cost(Tree(2, 8), (12.5, 10), (87.5, 10)) == 4 + 8 + 8 + 4


@pytest.mark.parametrize("model", SPATIAL, ids=lambda model: model.id)
def test_metric_means_the_triangle_inequality(model):
    apart = model.between(POINTS, POINTS)
    detours = (apart[:, :, None] + apart).min(axis=1)
    assert (np.allclose(apart, apart.T) and (apart <= detours + 1e-9).all()) == model.metric


@pytest.mark.parametrize("model", SPATIAL, ids=lambda model: model.id)
def test_a_pairs_cost_ignores_everything_else(model):
    clients, facilities = POINTS[:25], POINTS[25:]
    assert (model.between(clients[:3:-2], facilities[::3]) == model.between(clients, facilities)[:3:-2, ::3]).all()


def test_tariffs_are_seeded_and_within_their_spread():
    clients, facilities = POINTS[:25], POINTS[25:]
    straight = mfl.Euclidean().between(clients, facilities)
    first, other = (mfl.Tariffs(seed, 3).between(clients, facilities) / straight for seed in (1, 2))
    assert 1 / 3 <= first.min() < 0.4 < 2.7 < first.max() <= 3
    assert not np.isclose(first, other).any()
