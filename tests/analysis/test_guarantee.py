from dataclasses import replace

import pytest

import mfl
from mfl.analysis.guarantee import guarantee, standing
from mfl.analysis.trials import trial

METRIC = ("metric-primal-dual", "metric-fotakis", "metric-meyerson")
SITES = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=10, y=0, cost=40)]
LINE = mfl.Scenario(SITES, [mfl.Client(x=2, y=0), mfl.Client(x=9, y=0)], k=2)


def matrix(*rows):
    return mfl.Scenario(SITES, [mfl.Client(costs=row) for row in rows], costs=mfl.Matrix())


@pytest.mark.parametrize("algorithm", METRIC)
def test_equation_8_holds_wherever_it_says_anything(algorithm):
    spoke = 0
    for seed in range(120):
        trace = mfl.run(trial(seed, missing_links=False), algorithm, seed=seed)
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
    assert r"\log(2\cdot 9)\,\log 7" in found.latex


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
