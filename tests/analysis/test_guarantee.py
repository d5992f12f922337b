from dataclasses import replace

import numpy as np
import pytest

import mfl
from mfl.analysis.guarantee import guarantee, standing
from mfl.analysis.trials import trial
from mfl.optimum import Prefixes
from mfl.scenarios.plans import with_plan
from mfl.scenarios.worst_cases import staircase

METRIC = ("metric-primal-dual", "metric-fotakis", "metric-meyerson")
SITES = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=10, y=0, cost=40)]
LINE = mfl.Scenario(SITES, [mfl.Client(x=2, y=0), mfl.Client(x=9, y=0)], k=2)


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
            if (bound := guarantee(trace, count).bound) is not None:
                assert trace.cost_at(count).total <= bound
                spoke += 1
    assert spoke > 200


@pytest.mark.parametrize("algorithm", METRIC)
def test_the_inner_cost_is_the_cost_at_k_1(algorithm):
    scenario = mfl.generate(10, 40, k=3)
    inner = mfl.run(scenario, algorithm).arrivals[-1].measures["inner"]
    assert inner == pytest.approx(mfl.run(replace(scenario, k=1), algorithm).cost.total)


def test_equation_8_uses_the_numbers_of_the_prefix():
    trace = mfl.run(LINE)
    assert guarantee(trace, 1).bound == 12 * (2 + 40 / 10 + 8 / 2)
    assert guarantee(trace).bound == 21 * (2 + 40 / 10 + 9 / 1)
    assert r"21\,\Big(2 + 1\cdot\frac{40}{10} + 1\cdot\frac{9}{1}\Big) \approx 315" in guarantee(trace).latex
    assert (guarantee(trace, 0).bound, guarantee(trace, 0).latex) == (None, "")


@pytest.mark.parametrize(
    ("change", "free"),
    [
        ({"clients": [mfl.Client(x=0, y=0)]}, "connection"),
        ({"facilities": [SITES[0], replace(SITES[1], cost=0)]}, "opening"),
    ],
)
def test_a_zero_cost_gives_words_and_no_number(change, free):
    found = guarantee(mfl.run(replace(LINE, **change)))
    assert (found.applies, found.verdict, found.bound) == (False, "Guarantee says nothing", None)
    assert f"cheapest {free} cost" in found.reason


def test_theorem_1_is_never_a_number():
    found = guarantee(mfl.run(mfl.generate(7, 9, k=2, costs=mfl.Squared()), "nonmetric-independent"))
    assert (found.applies, found.bound) == (True, None)
    assert r"\log(2\cdot 100)\,\log 7" in found.latex  # the thresholds are drawn for the horizon
    assert r"\log(1\cdot 9)" in guarantee(mfl.run(mfl.generate(7, 9), "nonmetric", options={"horizon": 1})).latex


def test_a_fixed_threshold_voids_theorem_1():
    assert not guarantee(mfl.run(LINE, "nonmetric", options={"alpha": 0.5})).applies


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
        (LINE, "k-primal-dual", "No guarantee"),
        (weighing(3, 3), "metric-meyerson", "Guarantee applies"),
        (weighing(3, 4), "metric-meyerson", "Guarantee does not apply"),
        (weighing(3, 4), "nonmetric-lazy", "Guarantee applies"),
        (weighing(3, 0.001), "nonmetric-lazy", "Guarantee, plus a term"),
        (weighing(3, 0.001), "hedged", "Guarantee, plus a term"),
        (staircase(160), "metric-meyerson", "Guarantee not checked"),
        (staircase(5), "hedged", "Guarantee applies"),
        (LINE, "planned", "No guarantee"),
        (with_plan(LINE, [0]), "planned", "Optimal if plan is exact"),
    ],
)
def test_standing(scenario, algorithm, verdict):
    assert standing(scenario, algorithm)[1] == verdict


def test_the_worst_broken_triangle_is_given_with_its_size():
    rows = [[1.0, 1.0], [4.0, 1.0], [1.0, 9.0]]
    scenario = mfl.Scenario([mfl.Facility(cost=1)] * 2, [mfl.Client(costs=row) for row in rows], costs=mfl.Matrix())
    assert "up to 6: Client 3 pays 9 to reach B, and a detour costs 3" in standing(scenario, "metric-primal-dual")[2]


def test_a_fixed_threshold_has_one_verdict_before_and_after_the_run():
    scenario, options = mfl.generate(3, 2), {"alpha": 0.5}
    after = guarantee(mfl.run(scenario, "nonmetric", options=options))
    assert standing(scenario, "nonmetric", options)[1] == after.verdict == "Guarantee does not apply"


def test_unequal_weights_void_the_metric_guarantee():
    sites = [mfl.Facility(x=x, y=0, cost=cost) for x, cost in ((120, 1), (9, 200), (0, 400))]
    scenario = mfl.Scenario(sites, [mfl.Client(x=x, y=0, weight=w) for x, w in ((120, 1), (0, 1), (0, 1e6))])
    trace = mfl.run(scenario, "metric-fotakis")
    assert (trace.cost.total, mfl.solve(scenario).total) == (9_000_321, 401)
    found = guarantee(trace)
    assert (found.applies, found.bound, found.latex) == (False, None, "")
    assert "unequal weights" in found.reason
    assert guarantee(trace, 2).applies


@pytest.mark.parametrize(
    ("algorithm", "options"),
    [("metric-fotakis", {"x": 1e6}), ("hedged", {"alpha": 0.5}), ("planned", {"beta": 0.5})],
)
def test_an_option_outside_the_proof_voids_it(algorithm, options):
    scenario = with_plan(LINE, [0])
    assert not standing(scenario, algorithm, options).applies
    assert standing(scenario, algorithm, options).verdict != standing(scenario, algorithm).verdict


def proved(scenario):
    optima = mfl.solve_prefixes(scenario)
    totals, opening = (np.array([getattr(best.cost, part) for best in optima]) for part in ("total", "opening"))
    return Prefixes(totals, totals, opening, np.ones(len(optima), bool), [best.open for best in optima], True)


def test_costs_below_the_unit_add_a_term_with_the_runs_numbers():
    sites = [mfl.Facility(x=20 * j, y=0, cost=100) for j in range(6)]
    scenario = mfl.Scenario(sites, [mfl.Client(x=0.0001, y=0)] * 150 + [mfl.Client(x=20.5, y=0)])
    trace, best = mfl.run(scenario, "nonmetric-independent"), proved(scenario)
    early, late, unsolved = guarantee(trace, 30, best=best), guarantee(trace, best=best), guarantee(trace)
    assert r"(100 + 1\cdot 30)" in early.latex and "larger part" not in early.symbols
    assert r"(121 + 1\cdot 150)" in late.latex  # the optimum leaves the last client's short link unused
    assert "150, the larger part beside Opt = 121" in late.symbols
    assert r"(\mathrm{Opt} + 1\cdot 151)" in unsolved.latex and "may have" in unsolved.symbols
    assert standing(scenario, "nonmetric-independent", {"unit": 1e-5}).verdict == "Guarantee applies"


def test_the_hedges_bound_has_the_runs_numbers():
    trace = mfl.run(staircase(12), "hedged", options={"trust": 4})
    planned, lazy = (mfl.run(trace.scenario, name).cost.total for name in ("planned", "nonmetric-lazy"))
    assert guarantee(trace).bound == min(1.25 * planned, 5 * lazy)
