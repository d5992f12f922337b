import math
from dataclasses import replace
from statistics import fmean

import numpy as np
import pytest

import mfl
from mfl.algorithms.explanation import explain, explain_all
from mfl.analysis.trials import trial
from tests.algorithms import literal
from tests.algorithms.test_literal import small_matrix

pytestmark = pytest.mark.filterwarnings("error")


def graphs(trace):
    """Each client's fractions as it leaves them."""
    return [told.events[-2].picture for told in explain_all(trace)]


def test_the_worked_example():
    trace = mfl.run(mfl.load("tests/cases/two-clients.json"), "k-flow", options={"alpha": 0.3})
    first, second = (graph.opening.fractions for graph in graphs(trace))
    assert (first.round(4).tolist(), second.round(4).tolist()) == ([1, 0.5322, 0.4678], [1, 1, 0.4678])
    assert trace.cost.total == 32.5
    assert [step.line for step in explain(trace, 0).events] == ["flow", "lift", "lift", "buy", "pay"]


@pytest.mark.parametrize("seed", range(30))
def test_the_closed_form_is_the_limit_of_small_increases(seed):
    rng = np.random.default_rng(seed)
    scenario = small_matrix(rng)
    draws = np.random.default_rng(seed).random(len(scenario.facilities))
    options = {"alpha": rng.uniform(0.5, 0.95)} if seed % 3 == 0 else {}  # a high threshold makes it fill up

    def thresholds(t):
        return np.full(len(draws), options["alpha"]) if options else draws / (2 * math.ceil(math.log(t + 1)))

    expected, fractions = literal.k_flow(scenario, thresholds, pace=1e-3)
    trace = mfl.run(scenario, "k-flow", seed=seed, options=options)
    for graph, (y, x) in zip(graphs(trace), fractions, strict=True):
        assert graph.opening.fractions == pytest.approx(y, abs=0.005)
        assert graph.client.fractions == pytest.approx(x, abs=0.005)
    assert literal.decisions(trace) == expected


def test_the_flow_ends_at_k_on_costs_of_any_size():
    for seed in range(60):
        rng = np.random.default_rng(seed)
        sites = [mfl.Facility(cost=f) for f in 10 ** rng.uniform(-15, 15, 6)]
        clients = [mfl.Client(costs=10 ** rng.uniform(-15, 15, 6), k=rng.integers(1, 7)) for _ in range(5)]
        trace = mfl.run(mfl.Scenario(sites, clients, costs=mfl.Matrix()), "k-flow")
        assert [graph.flow for graph in graphs(trace)] == pytest.approx(trace.scenario.needs, abs=1e-10)


def test_no_fraction_depends_on_a_draw():
    for scenario in map(trial, range(20)):
        runs = [mfl.run(scenario, "k-flow", seed=seed) for seed in range(2)]
        assert runs[0].arrivals[-1].measures == runs[1].arrivals[-1].measures


@pytest.mark.parametrize("scale", [1e-9, 0.37, 1e9])
def test_scaling_all_costs_changes_no_decision(scale):
    for seed in range(8):
        scenario = mfl.generate(12, 30, k=3, mixed_k=True, seed=seed, opening_cost=(20, 100, 3000)[seed % 3])
        facilities = [replace(facility, cost=scale * facility.cost) for facility in scenario.facilities]
        scaled = replace(scenario, facilities=facilities, clients=[replace(c, weight=scale) for c in scenario.clients])
        assert literal.decisions(mfl.run(scaled, "k-flow", seed=seed)) == literal.decisions(
            mfl.run(scenario, "k-flow", seed=seed)
        )


@pytest.mark.parametrize(("k", "mean"), [(1, 1.48), (2, 1.12), (3, 1.03)])
def test_its_mean_ratio_is_that_of_a_separate_implementation(k, mean):
    boards = {seed: mfl.generate(k=k, seed=seed) for seed in range(25)}
    ratios = [mfl.run(board, "k-flow", seed=seed).cost.total / mfl.solve(board).total for seed, board in boards.items()]
    assert fmean(ratios) == pytest.approx(mean, abs=0.03)
