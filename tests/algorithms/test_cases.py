"""Small cases whose answers were worked out by brute force and by literal versions of the algorithms."""

from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import fmean
from types import SimpleNamespace

import numpy as np
import pytest

import mfl
from mfl.algorithms.explanation import explain
from mfl.algorithms.metric.meyerson import MetricMeyerson
from mfl.algorithms.steps import Repeat, Step
from tests.brute_force import brute_force

COLUMNS = ("metric-primal-dual", "metric-fotakis", "greedy", "k-primal-dual")
ANSWERS = {  # k, the optimum, then COLUMNS
    "one-client": (2, 80, 80, 80, 80, 80),
    "same-spot": (2, 140, 140, 140, 140, 140),
    "far-client": (1, 1000048.416, 1000048.416, 1000084.440, 1000048.416, 1000048.416),
    "triangle": (1, 130.033, 130.033, 131.988, 130.033, 130.033),
    "line": (1, 19, 25, 29, 29, 25),
    "line-backup": (2, 53, 114, 164, 53, 53),
    "cluster": (1, 612.1, 1412.1, 1412.2, 1012.3, 1412.1),
    "far-backup": (2, 65.311, 824.016, 824.016, 65.311, 65.311),
    "scatter": (3, 3028.475, 4458.517, 4925.764, 4925.764, 3772.957),
}


def case(name, k=None):
    return mfl.load(Path(__file__).parents[1] / "cases" / f"{name}.json", k)


def two_clients(alpha):
    return mfl.run(case("two-clients"), "nonmetric", options={"unit": 1, "alpha": alpha})


@pytest.mark.parametrize("name", ANSWERS)
def test_totals(name):
    scenario = case(name)
    found = [scenario.k, mfl.solve(scenario).total, *(mfl.run(scenario, a).cost.total for a in COLUMNS)]
    assert found == pytest.approx(ANSWERS[name], abs=6e-4, rel=0)


def test_what_opens_when():
    def openings(name, algorithm):
        return {i: a.opened for i, a in enumerate(mfl.run(case(name), algorithm).arrivals) if a.opened}

    assert mfl.run(case("one-client")).open == (0, 1)
    assert openings("line", "metric-primal-dual")[2] == (1,)
    assert 2 in openings("line-backup", "metric-primal-dual")[0]
    assert openings("cluster", "metric-fotakis") == {0: (0,), 5: (2,)}


def test_edits_to_one_client():
    scenario = case("one-client")
    a, b, c = scenario.facilities
    assert mfl.solve(case("one-client", 1)).total == 40
    assert mfl.solve(case("one-client", 3)).total == 220
    assert mfl.solve(replace(scenario, facilities=[replace(a, cost=20), replace(b, cost=30), c])).total == 110
    assert mfl.solve(replace(scenario, facilities=[a, c])).total == 180
    with pytest.raises(mfl.InputError, match="4 connections need 4 facilities, and there are 3"):
        case("one-client", 4)


@pytest.mark.parametrize(("alpha", "total", "fallbacks"), [(0.3, 37.5, 0), (0.5, 25.5, 0), (0.9, 25.5, 3)])
def test_two_clients(alpha, total, fallbacks):
    trace = two_clients(alpha)
    steps = [event for i in range(2) for event in explain(trace, i).events if isinstance(event, Step)]
    assert mfl.solve(trace.scenario).total == 25.5
    assert trace.cost.total == total
    assert sum(step.line == "force" for step in steps) == fallbacks


def test_a_low_threshold_buys_more_than_k():
    trace = two_clients(0.3)
    assert trace.open == trace.arrivals[0].connected == (0, 1, 2)


def test_fractions_round_by_round():
    trace = two_clients(0.5)
    rounds = [event for i in range(2) for event in explain(trace, i).events if isinstance(event, Repeat)]
    graphs = [event.summary.picture for event in rounds]
    assert [event.count for event in rounds] == [8, 3, 4, 4]
    assert [[*g.opening.fractions.round(4), *g.client.fractions.round(4)] for g in graphs] == [
        [0.6839, 0.2842, 0.2939, 0.7917, 0.3579, 0.2593],
        [0.6839, 0.5674, 0.4801, 0.7917, 0.5294, 0.5123],
        [0.6839, 0.9528, 0.4801, 0.3530, 0.8889, 0],
        [1.1049, 0.9528, 0.4801, 1.0196, 0.8889, 0],
    ]


def test_meyersons_expectation_on_a_line():
    spots = (0, 1, 3, 10)
    scenario = mfl.Scenario([mfl.Facility(x=x, y=0, cost=4) for x in spots], [mfl.Client(x=x, y=0) for x in spots])

    def total(draws):
        class Scripted(MetricMeyerson):
            def start(self):
                super().start()
                self.rng = SimpleNamespace(random=lambda count: np.array([next(draws)]))

        return mfl.run(scenario, Scripted).cost.total

    # All odds are quarters, so one draw from each quarter gives the exact expectation.
    assert fmean(total(iter(draws)) for draws in product((1 / 8, 3 / 8, 5 / 8, 7 / 8), repeat=4)) == 213 / 16
    assert brute_force(scenario) == 11
