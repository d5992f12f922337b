"""The fast algorithms decide as their word-for-word versions do."""

from dataclasses import replace

import numpy as np
import pytest

import mfl
from mfl.algorithms.explanation import explain
from mfl.algorithms.steps import Repeat
from tests.algorithms import literal


def crowded(seed, costs=None):
    """Continuous costs, so that no tie hangs on rounding; mixed k and weights."""
    rng = np.random.default_rng(seed)
    settings = {"pattern": ("uniform", "clustered", "hotspot")[seed % 3], "opening_cost": rng.choice([15, 60, 200])}
    costs = costs or (mfl.Euclidean(), mfl.Roads(), mfl.Tariffs(), mfl.Manhattan())[seed % 4]
    scenario = mfl.generate(14, 30, k=3, mixed_k=True, spread=0.9, seed=seed, costs=costs, **settings)
    return replace(scenario, clients=[replace(client, weight=rng.uniform(0.5, 2)) for client in scenario.clients])


@pytest.mark.parametrize("seed", range(24))
def test_primal_dual(seed):
    scenario = crowded(seed)
    expected = literal.framework(scenario, literal.primal_dual(scenario))
    assert literal.decisions(mfl.run(scenario, "metric-primal-dual")) == expected


@pytest.mark.parametrize("x", [1.5, 3, 12])
@pytest.mark.parametrize("seed", range(12))
def test_fotakis(seed, x):
    scenario = crowded(seed)
    expected = literal.framework(scenario, literal.fotakis(scenario, x))
    assert literal.decisions(mfl.run(scenario, "metric-fotakis", options={"x": x})) == expected


@pytest.mark.parametrize("seed", range(24))
def test_k_primal_dual(seed):
    scenario, beta = crowded(seed, mfl.RangeLimit(90) if seed % 5 == 0 else None), (1, 0.5, 2)[seed // 8]
    expected = literal.k_primal_dual(scenario, beta)
    assert literal.decisions(mfl.run(scenario, "k-primal-dual", options={"beta": beta})) == expected


def test_bids_outgrow_their_first_arrays():
    scenario = mfl.generate(8, 110, k=2, opening_cost=400, pattern="hotspot")
    trace = mfl.run(scenario, "k-primal-dual")
    assert any(arrival.opened for arrival in trace.arrivals[75:])
    assert literal.decisions(trace) == literal.k_primal_dual(scenario)


def small_matrix(rng):
    def costs(count):
        return np.where(rng.random(count) < 0.15, 0, rng.uniform(0.5, 12, count))

    m = int(rng.integers(2, 6))
    k, rows = int(rng.integers(1, m + 1)), [costs(m) for _ in range(3)]
    for row in rows:
        row[rng.permutation(m)[: rng.integers(m - k + 1)]] = np.inf
    return mfl.Scenario([mfl.Facility(cost=f) for f in costs(m)], [mfl.Client(costs=r) for r in rows], k, mfl.Matrix())


@pytest.mark.parametrize("seed", range(60))
def test_closed_form_against_maximum_flow_and_minimum_cut(seed):
    rng = np.random.default_rng(seed)
    scenario, alpha = small_matrix(rng), rng.uniform(0.05, 0.99)
    expected, increases, fractions = literal.nonmetric(scenario, alpha)
    trace = mfl.run(scenario, "nonmetric", options={"unit": 1, "alpha": alpha})
    events = [event for i in range(3) for event in explain(trace, i).events]
    assert literal.decisions(trace) == expected
    assert [event.count for event in events if isinstance(event, Repeat)] == [count for count in increases if count]
    assert events[-1].picture.opening.fractions == pytest.approx(fractions)
