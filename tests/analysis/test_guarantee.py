import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import mfl
from mfl.algorithms.registry import find
from mfl.analysis.guarantee import WHICH_ALGORITHM, standing
from mfl.analysis.proofs.proof import direct_bound
from mfl.analysis.trials import trial
from mfl.scenarios.plans import with_plan
from mfl.scenarios.worst_cases import decoys, staircase

METRIC = ("metric-primal-dual", "metric-fotakis", "metric-meyerson")
SITES = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=10, y=0, cost=40)]
LINE = mfl.Scenario(SITES, [mfl.Client(x=2, y=0), mfl.Client(x=9, y=0)], k=2)
LARGE = mfl.Scenario([mfl.Facility(cost=1)] * 160, [mfl.Client(costs=np.ones(160))] * 160, costs=mfl.Matrix())


def bound(trace, count):
    first = replace(trace, scenario=trace.scenario.prefix(count), arrivals=trace.arrivals[:count])
    return direct_bound(first, find(trace.algorithm))


def weighing(*weights):
    return replace(LINE, clients=[replace(c, weight=w) for c, w in zip(LINE.clients, weights, strict=True)])


def matrix(*rows):
    return mfl.Scenario(SITES, [mfl.Client(costs=row) for row in rows], costs=mfl.Matrix())


def extreme(seed):
    """Costs and weights over thirty orders of magnitude; the weights are equal in every other one."""
    rng = np.random.default_rng(seed)
    weights = 10 ** rng.uniform(-15, 15, 8 if seed % 2 else 1) * np.ones(8)
    sites = [mfl.Facility(x=x, y=0, cost=f) for x, f in 10 ** rng.uniform(-15, 15, (5, 2))]
    clients = [mfl.Client(x=10 ** rng.uniform(-15, 15), y=0, k=rng.integers(1, 4), weight=w) for w in weights]
    return with_plan(mfl.Scenario(sites, clients), [seed % 7])


@pytest.mark.parametrize("algorithm", [*METRIC, "hedged"])
def test_a_numeric_bound_holds_wherever_it_is_given(algorithm):
    spoke = 0
    for seed in range(120):
        scenario = trial(seed, missing_links=algorithm == "hedged") if seed < 90 else extreme(seed)
        trace = mfl.run(scenario, algorithm, seed=seed)
        for count in range(1, len(trace.arrivals) + 1):
            if (most := bound(trace, count)) is not None:
                assert trace.cost_at(count).total <= most
                spoke += 1
    assert spoke > 200


@pytest.mark.parametrize("algorithm", METRIC)
def test_the_inner_cost_is_the_cost_at_k_1(algorithm):
    scenario = mfl.generate(10, 40, k=3)
    inner = mfl.run(scenario, algorithm).arrivals[-1].measures["inner"]
    assert inner == pytest.approx(mfl.run(replace(scenario, k=1), algorithm).cost.total)


def test_equation_8_uses_the_numbers_of_the_prefix():
    trace = mfl.run(LINE)
    assert bound(trace, 1) == 12 * (2 + 40 / 10 + 8 / 2)
    assert bound(trace, 2) == 21 * (2 + 40 / 10 + 9 / 1)
    assert bound(trace, 0) is None


@pytest.mark.parametrize(
    ("change", "free"),
    [
        ({"clients": [mfl.Client(x=0, y=0)]}, "connection"),
        ({"facilities": [SITES[0], replace(SITES[1], cost=0)]}, "opening"),
    ],
)
def test_a_zero_cost_gives_words_and_no_number(change, free):
    scenario = replace(LINE, **change)
    found = standing(scenario, "metric-primal-dual")
    assert (found.applies, found.verdict, bound(mfl.run(scenario), 1)) == (False, "Guarantee says nothing", None)
    assert f"cheapest {free} cost" in found.reason


@pytest.mark.parametrize(
    ("scenario", "algorithm", "verdict"),
    [
        (replace(LINE, costs=mfl.Roads()), "metric-fotakis", "Guarantee applies"),
        (replace(LINE, costs=mfl.Squared()), "metric-fotakis", "Guarantee does not apply"),
        (matrix([1, 1], [1, 3]), "metric-fotakis", "Guarantee applies"),
        (matrix([1, 1], [1, 3.1]), "metric-fotakis", "Guarantee does not apply"),
        (matrix(), "metric-fotakis", "Guarantee applies"),
        (mfl.Scenario([]), "metric-fotakis", "Guarantee applies"),
        (LINE, "nonmetric", "Guarantee claimed"),
        (weighing(3, 3), "metric-meyerson", "Guarantee applies"),
        (weighing(3, 4), "metric-meyerson", "Guarantee does not apply"),
        (weighing(3, 4), "metric-primal-dual", "Guarantee applies"),
        (LARGE, "metric-meyerson", "Guarantee not checked"),
        (replace(weighing(3, 4), k=1), "nonmetric-lazy", "Guarantee applies"),
        (replace(weighing(3, 0.001), k=1), "nonmetric-lazy", "Guarantee, plus a term"),
        (LINE, "nonmetric-independent", "Not proved for k > 1"),
        (LINE, "nonmetric-lazy", "Not proved for k > 1"),
        (weighing(3, 4), "k-primal-dual", "Guarantee applies"),
        (staircase(160), "k-primal-dual", "Guarantee does not apply"),
        (LARGE, "k-primal-dual", "Guarantee not checked"),
        (LINE, "planned", "Guarantee applies"),
        (with_plan(LINE, [0]), "planned", "Guarantee, plus the plan"),
        (with_plan(decoys(), [0]), "planned", "Optimal if plan is exact"),
        (LINE, "hedged", "Guarantee applies"),
        (with_plan(LINE, [0]), "hedged", "Guarantee, plus the plan"),
        (staircase(5), "hedged", "Guarantee applies"),
        (decoys(), "hedged", "Not proved for k > 1"),
        (with_plan(decoys(), [0]), "hedged", "Not proved for k > 1"),
        (decoys(), "k-flow", "Guarantee applies"),
        (with_plan(decoys(), [0]), "hedged-k-flow", "Guarantee applies"),
        (LINE, "greedy", "No guarantee"),
    ],
)
def test_standing(scenario, algorithm, verdict):
    assert standing(scenario, algorithm)[1] == verdict


def test_the_worst_broken_triangle_is_given_with_its_size():
    rows = [[1.0, 1.0], [4.0, 1.0], [1.0, 9.0]]
    scenario = mfl.Scenario([mfl.Facility(cost=1)] * 2, [mfl.Client(costs=row) for row in rows], costs=mfl.Matrix())
    assert (
        "up to 6: Client 3 pays 9 to reach facility B, and a detour costs 3"
        in standing(scenario, "metric-primal-dual")[2]
    )


def test_unequal_weights_void_the_metric_guarantee():
    sites = [mfl.Facility(x=x, y=0, cost=cost) for x, cost in ((120, 1), (9, 200), (0, 400))]
    scenario = mfl.Scenario(sites, [mfl.Client(x=x, y=0, weight=w) for x, w in ((120, 1), (0, 1), (0, 1e6))])
    trace = mfl.run(scenario, "metric-fotakis")
    assert (trace.cost.total, mfl.solve(scenario).total) == (9_000_321, 401)
    found = standing(scenario, "metric-fotakis")
    assert (found.applies, bound(trace, 3)) == (False, None)
    assert "unequal weights" in found.reason
    assert standing(scenario.prefix(2), "metric-fotakis").applies


@pytest.mark.parametrize(
    ("algorithm", "options"),
    [
        ("metric-fotakis", {"x": 1e6}),
        ("nonmetric-lazy", {"alpha": 0.5}),
        ("k-flow", {"alpha": 0.5}),
        ("planned", {"beta": 0}),
        ("hedged-k-flow", {"alpha": 0.5, "beta": 0}),
    ],
)
def test_an_option_outside_the_proof_voids_it(algorithm, options):
    scenario = with_plan(replace(LINE, k=1), [0])
    assert not standing(scenario, algorithm, options).applies
    assert standing(scenario, algorithm, options).verdict != standing(scenario, algorithm).verdict


def test_the_readme_gives_the_advice_that_the_app_gives():
    readme = (Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8")
    assert all(paragraph in " ".join(readme.split()) for paragraph in WHICH_ALGORITHM)


def test_the_advice_quotes_the_findings():
    findings = (Path(__file__).parents[2] / "docs" / "findings.md").read_text(encoding="utf-8")
    assert "| Mean cost ÷ optimum | `k-primal-dual` | `k-flow` |" in findings
    flow, bidding, dear_flow, dear_bidding = re.findall(r"\d\.\d\d", WHICH_ALGORITHM[0])
    assert f"| The usual instances, k = 2 | {bidding} | {flow} |" in findings
    assert f"| The same, opening costs × 30 | {dear_bidding} | {dear_flow} |" in findings
