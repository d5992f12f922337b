"""`planned` and `hedged`: their rules word for word, and what is proved of them."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import mfl
from mfl.algorithms.explanation import sentence
from mfl.algorithms.runner import Run
from mfl.analysis.trials import trial
from mfl.scenarios.plans import with_plan
from mfl.scenarios.worst_cases import staircase
from tests.algorithms import literal


def untied(seed):
    """Continuous costs, with missing links, mixed k and weights."""
    rng = np.random.default_rng(seed)
    m = int(rng.integers(2, 9))
    clients = []
    for _ in range(rng.integers(1, 16)):
        k, costs = int(rng.integers(1, min(m, 3) + 1)), rng.uniform(0, 100, m)
        costs[rng.permutation(m)[: rng.integers(m - k + 1)]] = np.inf
        clients.append(mfl.Client(costs=costs, k=k, weight=rng.uniform(0.2, 5)))
    return mfl.Scenario([mfl.Facility(cost=f) for f in rng.uniform(1, 300, m)], clients, costs=mfl.Matrix())


def test_planned_takes_the_links_of_k_primal_dual_with_a_free_plan():
    for seed in range(40):
        scenario = with_plan(untied(seed), range(seed % 3, 9, 3))
        free = replace(scenario, facilities=[replace(f, cost=0) if f.planned else f for f in scenario.facilities])
        used, expected = set(), []
        for _, links in literal.k_primal_dual(free):
            expected.append((links - used, links))
            used |= links
        assert literal.decisions(mfl.run(scenario, "planned")) == expected


def test_an_exact_plan_pays_the_optimum_in_any_order():
    for seed in range(60):
        scenario = untied(seed)
        shuffled = mfl.reorder(mfl.plan(scenario, scenario.clients), "random", seed=seed)
        trace = mfl.run(shuffled, "planned", options={"beta": (1, 1, 2.5)[seed % 3]})
        assert trace.cost.total == pytest.approx(mfl.solve(scenario).total, rel=1e-12)


@pytest.mark.parametrize(("hedge", "fallback"), [("hedged", "nonmetric-lazy"), ("hedged-k-flow", "k-flow")])
def test_a_hedge_follows_the_leader_and_keeps_its_bound_after_every_client(hedge, fallback):
    leaders = set()
    for seed in range(80):
        scenario, trust = trial(seed), (1e-6, 0.5, 0.9, 1, 1.1, 2, 1e6)[seed // 2 % 7]
        hedged = mfl.run(scenario, hedge, seed=seed, options={"trust": trust})
        alone = [mfl.run(scenario, name, seed=seed).arrivals for name in ("planned", fallback)]
        used = set()
        for row, need, own, a, b in zip(scenario.matrix, scenario.needs, hedged.arrivals, *alone, strict=True):
            leader = a if a.total <= trust * b.total else b
            assert list(own.connected) == literal.ranked(row, used | set(leader.connected))[:need]
            assert own.measures == {"planned": a.total, fallback.removeprefix("nonmetric-"): b.total}
            assert own.total <= min((1 + 1 / trust) * a.total, (1 + trust) * b.total) * (1 + 1e-12)
            used |= set(own.connected)
            leaders.add((seed, leader is a))
        assert set(hedged.open) == used
    assert len(leaders) > 85  # the lead changes hands within some runs


def test_hedging_escapes_the_staircase():
    stairs, best = staircase(200), 100.199
    assert mfl.run(stairs, "planned").cost.total / best > 199
    assert mfl.run(stairs, "hedged").cost.total / best < 55
    assert mfl.run(stairs, "hedged", options={"unit": 1}).cost.total / best < 55


def test_other_algorithms_ignore_the_plan():
    scenario = mfl.generate(6, 12, k=2)
    for algorithm in set(mfl.algorithm_ids()) - {"planned", "hedged", "hedged-k-flow"}:
        assert mfl.run(with_plan(scenario, [1, 4]), algorithm).arrivals == mfl.run(scenario, algorithm).arrivals


def test_the_sentences_name_the_plan_and_the_leader():
    sites = [mfl.Facility(x=0, y=0, cost=1), mfl.Facility(x=30, y=0, cost=80, planned=True)]
    scenario = mfl.Scenario(sites, [mfl.Client(x=28, y=0)])
    assert "opened B: facility B is in the plan, and this client is the first" in sentence(
        mfl.run(scenario, "planned"), 0
    )
    told = sentence(mfl.run(scenario, "hedged", options={"trust": 9}), 0)
    assert re.search(
        r"the planned run leads \(totals: planned 82 ≤ 9 × lazy \d+\); in that run, facility B is in the plan", told
    )


@pytest.mark.parametrize(("algorithm", "options"), [("planned", {}), ("hedged", {}), ("hedged", {"trust": 0.97})])
def test_a_facility_opens_on_a_full_gauge_and_an_open_one_has_none(algorithm, options):
    for seed in range(6):
        scenario = with_plan(mfl.generate(10, 25, k=2, seed=seed, opening_cost=40), [0, 1])
        trace, is_open = Run(scenario, algorithm, seed, options, gauged=True).advance(scenario), np.zeros(10, bool)
        for before, arrival in pairwise(trace.arrivals):
            is_open[list(before.opened)] = True
            values, targets = arrival.gauges.values, arrival.gauges.targets
            assert np.array_equal(np.isnan(values), is_open)
            assert all(values[j] >= targets[j] for j in arrival.opened)
            assert algorithm == "hedged" or all(is_open[j] or values[j] == targets[j] > 0 for j in (0, 1))
