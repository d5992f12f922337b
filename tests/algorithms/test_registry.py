"""One suite for every registered algorithm."""

import re
import weakref

import pytest

import mfl
from mfl.algorithms.explanation import explain_all, sentence
from mfl.algorithms.registry import find, title
from mfl.algorithms.runner import MissingLinkError, Run
from mfl.analysis.trials import trial

pytestmark = pytest.mark.filterwarnings("error")
every_algorithm = pytest.mark.parametrize("algorithm", mfl.algorithm_ids())


@every_algorithm
def test_contract(algorithm):
    mfl.check_algorithm(algorithm, trials=70)


@every_algorithm
def test_a_run_can_take_more_clients(algorithm):
    scenario = mfl.generate(8, 150, k=3, mixed_k=True, seed=1)  # past the horizon of 100, where draws are added
    growing = Run(scenario.prefix(0), algorithm, seed=5)
    for count in (1, 2, 70, 150):
        trace = growing.advance(scenario.prefix(count))
    assert trace == mfl.run(scenario, algorithm, seed=5)


@every_algorithm
def test_a_growing_run_lets_go_of_earlier_scenarios(algorithm):
    scenario = mfl.generate(8, 9)
    growing = Run(scenario.prefix(0), algorithm)
    earlier = weakref.ref(growing.advance(scenario.prefix(5)).scenario.matrix)
    growing.advance(scenario)
    assert earlier() is None


@every_algorithm
def test_only_randomised_algorithms_depend_on_the_seed(algorithm):
    scenario = mfl.generate(12, 30, k=2)
    options = {"trust": 0.1} if algorithm.startswith("hedged") else {}  # so that its randomised half leads
    totals = {mfl.run(scenario, algorithm, seed=seed, options=options).cost.total for seed in range(4)}
    assert (len(totals) > 1) == find(algorithm).randomised


@every_algorithm
def test_words_hold_no_raw_values(algorithm):
    for seed in range(25):
        trace = mfl.run(trial(seed, missing_links=not find(algorithm).needs_every_link), algorithm, seed=seed)
        for i, told in enumerate(explain_all(trace)):
            texts = [sentence(trace, i), *(told.step(position).text for position in range(told.count()))]
            texts.append(told.step(told.count(singly=True) // 2, singly=True).text)
            assert not re.search(r"\b(nan|inf|None|np)\b|  | [.,]", " ".join(texts)), texts


@every_algorithm
def test_missing_links_are_served_or_refused_with_a_way_out(algorithm):
    clients = [mfl.Client(costs=[1, 2]), mfl.Client(costs=[None, 2])]
    scenario = mfl.Scenario([mfl.Facility(cost=1)] * 2, clients, costs=mfl.Matrix())
    if algorithm.startswith("metric-"):
        with pytest.raises(MissingLinkError, match=r"Client 2 has no link to A.*Use a non-metric algorithm"):
            mfl.run(scenario, algorithm)
    else:
        assert mfl.run(scenario, algorithm).arrivals[1].connected == (1,)


@every_algorithm
def test_no_clients_cost_nothing(algorithm):
    assert mfl.run(mfl.generate(3, 0), algorithm).cost.total == 0


def test_ours_are_labelled():
    ours = {algorithm for algorithm in mfl.algorithm_ids() if title(algorithm).endswith("(ours)")}
    assert ours == {
        "k-primal-dual",
        "nonmetric-independent",
        "nonmetric-lazy",
        "planned",
        "hedged",
        "k-flow",
        "hedged-k-flow",
    }


def test_the_sentence_gives_the_real_numbers():
    sites = [mfl.Facility(x=0, y=0, cost=1), mfl.Facility(x=30, y=0, cost=80)]
    trace = mfl.run(mfl.Scenario(sites, [mfl.Client(x=30, y=0)] * 3))
    expected = "Client 3 opened B: 3 clients had offered 90, more than its cost of 80. The client connected to B for 0."
    assert sentence(trace, 2) == expected
