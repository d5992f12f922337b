from itertools import islice
from statistics import fmean

import numpy as np
import pytest

import mfl
from mfl.algorithms.base import cheapest
from mfl.algorithms.metric.meyerson import MetricMeyerson
from mfl.algorithms.ours.k_flow import KFlow
from mfl.algorithms.ours.k_primal_dual import KPrimalDual
from mfl.algorithms.registry import BUILT_IN, find
from mfl.analysis.search import judge as judging
from mfl.analysis.search.climbing import climb
from mfl.analysis.search.drafts import Space
from mfl.analysis.search.judge import Judge
from mfl.analysis.search.moves import Moves
from tests.brute_force import brute_force


class Nearest(mfl.Algorithm):
    id = "nearest"

    def serve(self, client):
        chosen = cheapest(client.costs, client.k)
        return mfl.Decision([j for j in chosen if not self.is_open[j]], chosen)


class Coin(mfl.Algorithm):
    id, randomised = "coin", True

    def serve(self, client):
        j = int(self.rng.integers(len(self.is_open)))
        return mfl.Decision([] if self.is_open[j] else [j], [j])


def wasteful(kind, when=lambda algorithm, client: True):
    """It inherits the guarantee of `kind`, and opens everything."""

    class Wasteful(kind):
        id = "wasteful"

        def serve(self, client):
            decision = super().serve(client)
            if not when(self, client):
                return decision
            return mfl.Decision(np.flatnonzero(~self.is_open), decision.connected, measures=decision.measures)

    return Wasteful


def true_ratio(scenario, algorithm, seed=0):
    return mfl.run(scenario, algorithm, seed=seed).cost.total / brute_force(scenario)


def drafts(space, count):
    moves = Moves(space, np.random.default_rng(0))
    draft = None
    for number in range(count):
        draft = moves.changed(draft) if number % 20 else moves.fresh()
        yield draft


def test_it_finds_greedys_known_worst_case_and_writes_it_in_round_numbers():
    found = mfl.search("greedy", facilities=5, clients=6, tries=600)
    assert 5 < found.ratio < 6  # n clients can cost greedy nearly n times the optimum
    assert found.ratio == pytest.approx(true_ratio(found.scenario, "greedy"))
    assert (len(found.scenario.facilities), found.bound, found.alarm, found.seeds) == (2, None, "", 1)
    assert not (found.scenario.client_points % 1).any()
    assert all(float(f"{cost:.3g}") == cost for cost in found.scenario.opening_costs)
    assert found.ratio - 1 >= 0.95 * (found.unshrunk.ratio - 1)


def test_one_client_comes_to_stand_for_a_crowd():
    found = mfl.search("metric-primal-dual", k=2, facilities=4, clients=6, tries=300)
    assert len(found.unshrunk.scenario.clients) > 3 >= len(found.scenario.clients)
    assert true_ratio(found.scenario, "metric-primal-dual") >= 0.95 * found.unshrunk.ratio > 10


def test_a_search_by_the_clock_repeats_from_its_tries():
    timed = mfl.search(Nearest, facilities=3, clients=3, seconds=0.05, seed=4)
    assert timed == mfl.search(Nearest, facilities=3, clients=3, tries=timed.tries, seed=4)
    assert timed.unshrunk != mfl.search(Nearest, facilities=3, clients=3, tries=timed.tries, seed=5).unshrunk


@pytest.mark.parametrize("declared", [True, False])
def test_a_random_algorithms_figure_is_its_mean_over_seeds_that_chose_nothing(declared, monkeypatch):
    used, trace = [], Judge.trace
    monkeypatch.setattr(Coin, "randomised", declared)
    monkeypatch.setattr(Judge, "trace", lambda self, *run: used.append(run) or trace(self, *run))
    found = mfl.search(Coin, facilities=2, clients=2, tries=30)
    ratios = [true_ratio(found.scenario, Coin, seed) for seed in range(found.seeds)]
    assert found.seeds == 400 and found.ratio == pytest.approx(fmean(ratios))
    assert found.error == pytest.approx(np.std(ratios, ddof=1) / 20) and found.error > 0
    assert {scenario for scenario, seed in used if seed < 400} == {found.scenario, found.unshrunk.scenario}


@pytest.mark.parametrize("any_costs", [False, True])
def test_every_draft_keeps_to_its_space_and_has_the_true_optimum(any_costs):
    judge, seen = Judge(Space(find("planned"), 3, 6, 5, any_costs, any_needs=True)), set()
    for draft in drafts(judge.space, 120):
        case = judge.case(draft)
        scenario = case.scenario
        assert 3 <= len(scenario.facilities) <= 6 and 1 <= len(scenario.clients) <= 5
        assert scenario.opening_costs.min() >= 1 and scenario.opening_costs.max() <= 1000 and scenario.needs.max() <= 3
        assert case.optimum == pytest.approx(brute_force(scenario)) == mfl.solve(scenario).total
        traits = {"gap": np.isinf(scenario.matrix).any(), "needs": np.ptp(scenario.needs), "plan": scenario.planned}
        seen |= {name for name, there in traits.items() if there}
    assert seen == {"needs", "plan", *["gap"] * any_costs}


def test_a_metric_algorithm_gets_every_link():
    assert all(np.isfinite(draft.rows).all() for draft in drafts(Space(MetricMeyerson, 2, 4, 4, True), 100))


def test_a_ratio_counts_only_against_a_proved_optimum(monkeypatch):
    monkeypatch.setattr(judging, "_MOST_ENUMERATED", 0)
    found = mfl.search("greedy", facilities=2, clients=2, tries=3)
    assert found.ratio == pytest.approx(true_ratio(found.scenario, "greedy"))
    monkeypatch.setattr(judging, "solve", lambda scenario, _: mfl.Optimum("bounds", None, 0, (), 0))
    with pytest.raises(mfl.InputError, match="proved in time"):
        mfl.search("greedy", tries=3)


@pytest.mark.parametrize("kind", BUILT_IN, ids=lambda kind: kind.id)
def test_our_algorithms_raise_no_alarm(kind):
    for k, any_costs in ((1, False), (2, False), (2, True)):
        *_, progress = islice(climb(Judge(Space(kind, k, 4, 4, any_costs, True)), 0), 8 if kind.randomised else 50)
        assert progress.breach is None and progress.ratio >= 1 - 1e-9


@pytest.mark.parametrize("kind", [KPrimalDual, MetricMeyerson, KFlow])
def test_a_broken_bound_is_told_loudly(kind):
    with pytest.warns(RuntimeWarning, match="A PROVED BOUND IS BROKEN by wasteful"):
        found = mfl.search(wasteful(kind), facilities=3, clients=1, tries=32)
    assert "BROKEN" in repr(found)
    assert true_ratio(found.scenario, wasteful(kind), found.seed) > true_ratio(found.scenario, kind, found.seed)


def test_an_input_that_breaks_a_proof_is_given_in_place_of_a_worse_one():
    def nearly_tied(costs):
        return 1 < costs.max() / costs.min() < 1.1 and costs.min() < 3

    kind = wasteful(KPrimalDual, lambda algorithm, _: nearly_tied(algorithm.opening_costs))
    with pytest.warns(RuntimeWarning):
        found = mfl.search(kind, facilities=2, clients=6, tries=200)
    assert nearly_tied(found.scenario.opening_costs) and found.ratio < found.unshrunk.ratio


def test_a_plug_in_that_fails_leaves_the_input_on_which_it_did():
    class Fragile(Nearest):
        def serve(self, client):
            assert client.costs.min() > 0
            return super().serve(client)

    with pytest.raises(mfl.RuleError, match="nearest failed at client") as caught:
        mfl.search(Fragile, tries=100)
    assert caught.value.scenario.matrix.min() == 0


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"k": 3, "facilities": 2}, "3 connections need 3 facilities"),
        ({"clients": 0}, "number of clients is 0"),
        ({"facilities": 101}, "from 1 to 100"),
        ({"tries": 0}, "number of tries"),
        ({"seconds": float("nan")}, "search's time"),
        ({"seed": -1}, "The seed"),
        ({"options": {"beta": 1}}, "no option"),
    ],
)
def test_bad_settings(settings, words):
    with pytest.raises(mfl.InputError, match=words):
        mfl.search("greedy", **settings)


def test_the_smallest_space():
    assert mfl.search("greedy", facilities=1, clients=1, any_costs=True, tries=40).ratio == 1
