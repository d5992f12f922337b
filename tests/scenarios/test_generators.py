import numpy as np
import pytest

import mfl
from mfl.scenarios.generators import PATTERNS
from mfl.scenarios.orders import ORDERS


@pytest.mark.parametrize("pattern", PATTERNS)
def test_a_pattern_is_seeded_and_on_the_square(pattern):
    first, again, other = (mfl.generate(pattern=pattern, seed=seed) for seed in (1, 1, 2))
    assert first == again != other
    assert 0 <= first.client_points.min() <= first.client_points.max() <= 100
    assert 50 <= first.opening_costs.min() <= first.opening_costs.max() <= 150


def test_clusters_crowd_and_the_hotspot_drifts():
    def spacing(pattern):
        points = mfl.generate(clients=200, pattern=pattern).client_points
        apart = mfl.Euclidean().between(points, points)
        return np.sort(apart)[:, 10].mean(), apart.diagonal(1).mean()

    assert spacing("clustered")[0] < 0.6 * spacing("uniform")[0]
    assert spacing("hotspot")[1] < 0.3 * spacing("uniform")[1]


def test_one_setting_leaves_the_other_draws_alone():
    plain = mfl.generate()
    assert mfl.generate(clients=300, k=3).clients[:100] == plain.clients
    assert mfl.generate(facilities=40).facilities[:20] == plain.facilities
    assert set(mfl.generate(k=3, mixed_k=True).needs) == {1, 2, 3}
    assert (mfl.generate(k=3, mixed_k=True).client_points == plain.client_points).all()


@pytest.mark.parametrize("order", ORDERS)
def test_an_order_keeps_the_clients(order):
    scenario = mfl.generate(k=2, mixed_k=True)
    clients = mfl.reorder(scenario, order).clients
    assert set(clients) == set(scenario.clients)
    assert (clients == scenario.clients) == (order == "given")


def test_orders_sort_as_they_say():
    scenario = mfl.generate()
    assert (np.diff(mfl.reorder(scenario, "sweep").client_points[:, 0]) >= 0).all()
    assert (np.diff(mfl.reorder(scenario, "nearest").distances.min(axis=1)) >= 0).all()
    assert (np.diff(mfl.reorder(scenario, "farthest").distances.min(axis=1)) <= 0).all()
    first, again, other = (mfl.reorder(scenario, "random", seed=seed) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: mfl.generate(pattern="ring"), "Use one of: uniform"),
        (lambda: mfl.generate(spread=2), "from 0 to 1"),
        (lambda: mfl.generate(clients=-1), "The number of clients is -1"),
        (lambda: mfl.generate(4000, 100_000), "pairs are too many"),
        (lambda: mfl.reorder(mfl.generate(), "back"), "Use one of: given"),
        (lambda: mfl.reorder(mfl.from_set_cover(mfl.SetCover([{0}], [1], [1])), "sweep"), "needs positions"),
    ],
)
def test_bad_input(attempt, message):
    with pytest.raises(mfl.InputError, match=message):
        attempt()
