"""The contract catches what it claims to catch."""

import inspect
from itertools import count

import numpy as np
import pytest

import mfl
from mfl.algorithms.greedy import Greedy
from mfl.algorithms.steps import Step
from mfl.analysis.trials import trial

TWO = mfl.Scenario(
    [mfl.Facility(cost=1)] * 3, [mfl.Client(costs=[1, 2, 3]), mfl.Client(costs=[1, 2, None])], 2, mfl.Matrix()
)


def take(algorithm, client, prices):
    chosen = np.argsort(np.where(np.isfinite(client.costs), prices, np.inf))[: client.k]
    return mfl.Decision([j for j in chosen if not algorithm.is_open[j]], chosen)


@pytest.mark.parametrize(
    ("second", "message"),
    [
        (lambda: mfl.Decision([], [0]), "needs 2 connections, and got 1"),
        (lambda: mfl.Decision([], [0, 0]), "a facility counts once"),
        (lambda: mfl.Decision([], [0, 2]), "C is closed"),
        (lambda: mfl.Decision([2], [0, 2]), "there is none to C"),
        (lambda: mfl.Decision([1], [0, 1]), "B is open already"),
        (lambda: mfl.Decision([], [0, -1]), "indices run from 0 to 2"),
        (lambda: mfl.Decision([], [0, 1.5]), "a list of indices"),
        (lambda: None, "must return a Decision"),
        (lambda: 1 / 0, r"ZeroDivisionError.*test_contract\.py, line \d+"),
    ],
)
def test_a_faulty_decision_is_named_with_its_client(second, message):
    class Faulty(mfl.Algorithm):
        id = "faulty"

        def serve(self, client):
            return second() if client.index else mfl.Decision([0, 1], [0, 1])

    with pytest.raises(mfl.RuleError, match=f"faulty .* at client 2: .*{message}"):
        mfl.run(TWO, Faulty)


class Forgetful(mfl.Algorithm):
    id = "shares-state"
    calls = count()

    def serve(self, client):
        return take(self, client, np.random.default_rng(next(self.calls)).random(len(client.costs)))


class Secretive(mfl.Algorithm):
    id = "hides-its-coins"

    def serve(self, client):
        return take(self, client, self.rng.random(len(client.costs)))


class Peeking(mfl.Algorithm):
    id = "reads-ahead"

    def serve(self, client):
        coming = len(inspect.currentframe().f_back.f_locals["self"].scenario.clients)  # no array would tell
        return take(self, client, np.random.default_rng(coming).random(len(client.costs)))


class Closing(Greedy):
    id = "closes"

    def serve(self, client):
        self.is_open[:] = False


class Fibbing(Greedy):
    id = "tells-another-story"

    def say(self, step):
        super().say(Step(step.line, step.text))


class Rambling(Greedy):
    id = "names-no-line"
    pseudocode = {}


@pytest.mark.parametrize(
    ("kind", "message"),
    [
        (Forgetful, "the same seed must give the same run"),
        (Secretive, "must say randomised = True"),
        (Peeking, "clients still to come"),
        (Closing, "read-only"),
        (Fibbing, "explained steps must open and connect"),
        (Rambling, "line of the pseudocode"),
    ],
)
def test_a_broken_rule_is_named_with_its_client(kind, message):
    with pytest.raises(mfl.RuleError, match=rf"{kind.id} .* at client \d+: .*{message}") as caught:
        mfl.check_algorithm(kind)
    assert caught.value.scenario == trial(caught.value.seed)


def test_the_default_trials_are_as_awkward_as_they_claim():
    trials = [trial(seed) for seed in range(40)]
    assert any(np.isinf(s.matrix).any() for s in trials)
    assert any((s.matrix == 0).any() for s in trials)
    assert any((s.opening_costs == 0).any() for s in trials)
    assert any(len(set(s.needs)) > 1 for s in trials)
    assert any(len(set(s.weights)) > 1 for s in trials)
    assert min(s.opening_costs.max() for s in trials) < 1e-3 < 1e8 < max(s.opening_costs.max() for s in trials)
