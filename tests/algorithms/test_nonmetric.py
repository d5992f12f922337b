from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import mfl
from mfl.algorithms.explanation import explain
from mfl.algorithms.nonmetric.fractions import Increases
from mfl.algorithms.runner import Run
from mfl.algorithms.steps import Repeat
from mfl.analysis.trials import trial
from tests.algorithms.literal import decisions


def scaled(scenario, factor):
    facilities = [replace(facility, cost=factor * facility.cost) for facility in scenario.facilities]
    return replace(scenario, facilities=facilities, clients=[replace(c, weight=factor) for c in scenario.clients])


def test_huge_costs_take_no_more_work(monkeypatch):
    looks, flow = [], Increases._flow
    monkeypatch.setattr(Increases, "_flow", lambda self, count: looks.append(count) or flow(self, count))
    mfl.run(scaled(mfl.generate(10, 20, k=2), 1e9), "nonmetric", options={"unit": 1, "alpha": 0.5})
    assert max(looks) > 1e9
    assert len(looks) < 20 * 2 * 20


def test_the_default_unit_makes_the_currency_irrelevant():
    scenario = mfl.generate(10, 30, k=2)
    runs = [decisions(mfl.run(scaled(scenario, factor), "nonmetric-independent")) for factor in (1, 2**-20, 2**30)]
    assert runs[0] == runs[1] == runs[2]


def test_each_single_increase_raises_the_lighter_edges_by_the_rule():
    trace = mfl.run(mfl.generate(4, 2, k=2, seed=3), "nonmetric", options={"unit": 2, "alpha": 0.6})
    loops = [event for event in explain(trace, 1).events if isinstance(event, Repeat)]
    pairs = [pair for loop in loops for pair in pairwise(loop.each(i).picture for i in range(loop.count))]
    assert len(pairs) > 5
    for before, after in pairs:
        assert before.flow < 1
        lit = sum(side.fractions[side.in_cut].sum() for side in (after.opening, after.client))
        assert lit == pytest.approx(after.flow)
        lighter = before.opening.fractions <= before.client.fractions
        for old, new in ((before.opening, after.opening), (before.client, after.client)):
            raised = old.fractions * (1 + 2 / old.costs) + 2 / (after.live.sum() * old.costs)
            assert new.fractions == pytest.approx(
                np.where(after.live & (lighter == (new is after.opening)), raised, old.fractions)
            )


@pytest.mark.parametrize(("algorithm", "distinct"), [("nonmetric", 1), ("nonmetric-independent", 6)])
def test_a_threshold_is_the_least_of_its_draws(algorithm, distinct):
    scenario = mfl.generate(6, 1, k=2)
    run = Run(scenario, algorithm, seed=7)
    run.advance(scenario)
    draws = np.random.default_rng(7).random((12, distinct))  # 2⌈ln(2·100 + 1)⌉
    assert set(run.algorithm.thresholds) == set(draws.min(axis=0))


def test_lazy_is_never_dearer_than_its_background_run():
    for seed in range(60):
        lazy, eager = (mfl.run(trial(seed), name, seed=seed) for name in ("nonmetric-lazy", "nonmetric-independent"))
        for paid, bought in zip(lazy.arrivals, eager.arrivals, strict=True):
            assert paid.total <= bought.total * (1 + 1e-12)
            assert set(paid.connected) <= set(bought.connected)
            assert paid.measures["background"] == pytest.approx(bought.total)
