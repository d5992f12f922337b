"""Every step that is claimed of each run holds on it, and fails for an algorithm that is broken on purpose."""

import math
import re
from dataclasses import replace
from statistics import fmean

import numpy as np
import pytest

import mfl
from mfl.algorithms.bids import Bids
from mfl.algorithms.metric import framework
from mfl.algorithms.nonmetric import rounding
from mfl.algorithms.ours import k_flow
from mfl.algorithms.registry import BUILT_IN, find
from mfl.analysis.guarantee import standing
from mfl.analysis.proofs.proof import prove
from mfl.analysis.trials import trial
from mfl.scenarios.plans import with_plan
from mfl.scenarios.presets import towns
from mfl.scenarios.worst_cases import decoys, lower_bound_tree, staircase

pytestmark = pytest.mark.filterwarnings("error")
PROVED = [kind.id for kind in BUILT_IN if kind.guarantee]
SITES = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=10, y=0, cost=40)]
LINE = mfl.Scenario(SITES, [mfl.Client(x=2, y=0), mfl.Client(x=9, y=0)], k=2)


def grid(seed):
    """Small whole numbers on a Manhattan grid: full of ties and free facilities, with weights and mixed needs."""
    rng = np.random.default_rng(seed)
    m = int(rng.integers(2, 9))
    sites = [mfl.Facility(x=x, y=y, cost=3 * f, planned=rng.random() < 0.2) for x, y, f in rng.integers(0, 7, (m, 3))]
    clients = [
        mfl.Client(
            x=x,
            y=y,
            weight=2.0 ** rng.integers(4) if seed % 3 == 0 else 1,
            k=rng.integers(m) + 1 if seed % 4 == 0 else None,
        )
        for x, y in rng.integers(0, 7, (rng.integers(1, 25), 2))
    ]
    return mfl.Scenario(sites, clients, int(rng.integers(1, min(m, 3) + 1)), mfl.Manhattan())


def awkward_runs(algorithm, count):
    kind = find(algorithm)
    for seed in range(count):
        scenario = grid(seed // 2) if seed % 2 else trial(seed // 2, missing_links=not kind.needs_every_link)
        tried = {
            "beta": (1, 0.3, 4)[seed % 3],
            "trust": (2, 0.9, 1.1, 0.2, 1)[seed % 5],
            "horizon": (100, 1)[seed % 7 > 3],
        }
        options = {option.name: tried[option.name] for option in kind.options if option.name in tried}
        yield mfl.run(scenario, kind, seed=seed, options=options)


def failed(trace):
    return [step.title for step in mfl.proof(trace).steps if not step.holds]


def step(trace, title):
    return next(each for each in mfl.proof(trace).steps if each.title.startswith(title))


@pytest.mark.parametrize("algorithm", PROVED)
def test_every_step_whose_hypotheses_hold_does(algorithm):
    checked = 0
    for trace in awkward_runs(algorithm, 200 if algorithm in ("k-primal-dual", "k-flow") else 50):
        found = mfl.proof(trace)
        for each in found.steps:
            assert each.holds or each.gap or each.on_average, (each, trace.seed)
            assert not re.search(r"\b(nan|inf|None|np)\b", f"{each.why} {each.lesser.words} {each.greater.words}")
            checked += not each.gap and each.left > 0
        if not find(algorithm).randomised and found.bound is not None:
            assert trace.cost.total <= found.bound * (1 + 1e-9)
        has_constant = algorithm not in ("metric-fotakis", "metric-meyerson")
        assert (found.bound is not None) == (
            has_constant and standing(trace.scenario, algorithm, trace.options).applies
        )
    assert checked > 150


@pytest.mark.parametrize("algorithm", ["k-primal-dual", "metric-primal-dual", "planned", "k-flow", "nonmetric-lazy"])
def test_the_steps_hold_against_any_solution(algorithm):
    for trace in awkward_runs(algorithm, 40):
        scenario, rng = trace.scenario, np.random.default_rng(trace.seed)
        opened = set(np.flatnonzero(rng.random(len(scenario.facilities)) < 0.3).tolist())
        for row, need in zip(scenario.matrix, scenario.needs, strict=True):
            reach = rng.permutation(np.flatnonzero(np.isfinite(row))).tolist()
            opened |= set(sorted(reach, key=lambda j: j not in opened)[:need])
        assert all(each.holds or each.gap or each.on_average for each in prove(trace, sorted(opened)).steps)


def test_proof_a_by_hand():
    # Client 1 opens A at 2 + 10. Client 2 pays its link of 9, as B's price is 1 + 40. The optimum is the same: 21.
    found = mfl.proof(mfl.run(replace(LINE, k=1), "k-primal-dual"))
    sides = [(8, 40), (12, 12), (11, 21), (10, 21), (21, 21), (12, 12), (21, 1.5 * 10 + 2 * 11), (21, 74)]
    assert [(each.left, each.right) for each in found.steps] == sides and found.bound == 74


def test_proof_b_by_hand():
    found = mfl.proof(mfl.run(LINE))
    factor, r = 2 + 40 / 10 + 9 / 1, 4 * 1.5 - 2
    sides = [(50, 10 + 40), (20, 11 * (1 + 9)), (70, 21 * factor), (21, r * 53), (53, 70), (70, factor * r * 70)]
    assert [(each.left, each.right) for each in found.steps[:6]] == sides and found.bound == factor * r * 70
    assert found.steps[1].spot.links == [(1, 0), (1, 1)]


def test_the_bounds_are_those_that_the_docs_state():
    scenario = mfl.generate(7, 30, k=2, seed=3)
    best, h = mfl.solve(scenario).cost, sum(1 / i for i in range(1, 31))
    a, d = 3 * h * best.opening + 1.5 * (2 * h - 1) * best.connection, (2 * 8 * math.log(8) + 3.5) * best.total
    assert mfl.proof(mfl.run(scenario, "k-primal-dual", options={"beta": 2})).bound == pytest.approx(a)
    assert mfl.proof(mfl.run(scenario, "k-flow")).bound == pytest.approx(d)
    for algorithm, trust, bound in (
        ("hedged-k-flow", 2, 1.5 * a),
        ("hedged-k-flow", 0.1, 1.1 * d),
        ("hedged", 0.1, 11 * a),
    ):
        assert mfl.proof(mfl.run(scenario, algorithm, options={"beta": 2, "trust": trust})).bound == pytest.approx(
            bound
        )
    mixed = mfl.generate(7, 30, k=3, mixed_k=True)
    assert mfl.proof(mfl.run(mixed, "k-primal-dual")).bound == pytest.approx((2 * h + 14) * mfl.solve(mixed).total)
    plan = mfl.solve(scenario).open
    with_free_plan = 2 * (2 * h - 1) * best.connection
    assert mfl.proof(mfl.run(with_plan(scenario, plan), "planned")).bound == pytest.approx(
        with_free_plan + best.opening
    )


def test_the_inner_algorithm_is_k_primal_dual_with_one_link():
    inner = mfl.proof(mfl.run(towns())).arguments[1]
    alone = prove(mfl.run(replace(towns(), k=1), "k-primal-dual"), mfl.solve(towns()).open)
    assert [(each.left, each.right) for each in inner.steps] == [(each.left, each.right) for each in alone.steps]


@pytest.mark.parametrize(
    ("scenario", "algorithm"), [(staircase(12), "nonmetric"), (decoys(3), "nonmetric-independent")]
)
def test_a_mean_is_that_of_real_runs(scenario, algorithm):
    # Links are free here, so all that is bought is paid for.
    last = mfl.proof(mfl.run(scenario, algorithm, seed=7)).steps[-1]
    runs = [mfl.run(scenario, algorithm, seed=7 + n).cost.total for n in range(last.seeds)]
    assert last.on_average and last.seeds > 5 and last.left == pytest.approx(fmean(runs))


@pytest.mark.parametrize("algorithm", ["k-flow", "nonmetric-independent"])
def test_the_steps_on_average_hold_in_the_mean(algorithm):
    for scenario in (replace(towns(), k=1), staircase(30), lower_bound_tree(3), replace(decoys(), k=1)):
        means = [each for each in mfl.proof(mfl.run(scenario, algorithm)).steps if each.on_average]
        assert len(means) == 3 and all(each.holds and each.seeds == 100 and not each.gap for each in means)


@pytest.mark.parametrize(
    ("scenario", "algorithm", "title", "hypothesis"),
    [
        (decoys(), "nonmetric-lazy", "Equation 5", "k > 1"),
        (staircase(25), "nonmetric", "Equation 5", "a threshold for each facility"),
        (staircase(25), "k-primal-dual", "Charges shrink", "a missing link"),
    ],
)
def test_where_a_hypothesis_fails_the_step_that_needs_it_is_named_and_does_fail(scenario, algorithm, title, hypothesis):
    trace = mfl.run(scenario, algorithm)
    assert hypothesis in step(trace, title).gap and failed(trace)[0].startswith(title)
    assert mfl.proof(trace).bound is None


@pytest.mark.parametrize(
    ("algorithm", "options"),
    [("k-primal-dual", {"beta": 0}), ("planned", {"beta": 0}), ("k-flow", {"alpha": 0.9}), ("nonmetric", {"alpha": 0})],
)
def test_an_option_outside_the_proof_leaves_steps_and_no_bound(algorithm, options):
    found = mfl.proof(mfl.run(with_plan(towns(), [0]), algorithm, options=options))
    assert found.bound is None and all(each.holds or each.gap for each in found.steps) and found.steps[-1].gap


def test_the_drawn_flow_rises_steadily_to_k():
    for trace in awkward_runs("k-flow", 40):
        figure = mfl.proof(trace).steps[0].figure
        flows = np.sum([layer.values for layer in figure.layers], axis=0)
        assert (np.diff(flows) > 0).all() and flows[-1] >= trace.scenario.needs[-1] - 1e-9


def test_there_may_be_nothing_to_prove():
    assert mfl.proof(mfl.run(LINE, "greedy")) == mfl.proof(mfl.run(LINE.prefix(0)))
    assert mfl.proof(mfl.run(LINE, "greedy")).steps == ()
    with pytest.raises(mfl.InputError, match=r"mfl\.run"):
        mfl.proof(LINE)


def test_clients_that_forget_to_bid_overbid_a_facility(monkeypatch):
    add = Bids.add
    monkeypatch.setattr(Bids, "add", lambda bids, costs, need, worst: add(bids, costs, need, worst / 2))
    for algorithm in ("k-primal-dual", "metric-primal-dual", "hedged-k-flow"):
        assert "No facility is overbid" in failed(mfl.run(towns(), algorithm))
    assert mfl.proof(mfl.run(towns(), "k-primal-dual")).bound is None


def test_greedy_does_not_pass_for_k_primal_dual():
    greedy = mfl.run(lower_bound_tree(3), "greedy")
    assert "Charges shrink like 1/i" in failed(replace(greedy, algorithm="k-primal-dual", options={"beta": 1}))


def test_a_framework_that_opens_everything_breaks_equation_6(monkeypatch):
    def everything(self, client, first, others):
        return [j for j in np.flatnonzero(~others).tolist() if j != first]

    monkeypatch.setattr(framework.Framework, "_backups", everything)
    assert failed(mfl.run(towns())) == ["Equation 6: the openings"]


def test_increases_that_are_too_large_break_equation_2(monkeypatch):
    strides = rounding.strides
    monkeypatch.setattr(rounding, "strides", lambda costs, unit: 3 * strides(costs, unit))
    assert "Equation 2: an increase is cheap" in failed(mfl.run(replace(towns(), k=1), "nonmetric-lazy"))


def test_a_flow_that_rises_past_k_breaks_proof_d(monkeypatch):
    lifts = k_flow.lifts
    monkeypatch.setattr(k_flow, "lifts", lambda client, *rest: lifts(replace(client, k=client.k + 3), *rest))
    assert "The fractions' cost grows slowly" in failed(mfl.run(towns(), "k-flow"))
