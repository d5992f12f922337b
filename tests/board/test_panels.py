"""What the browser is sent."""

import json
from dataclasses import replace

import pytest

import mfl
from mfl.algorithms.explanation import explain
from mfl.board.pictures.diagrams import step_marks, step_panel
from mfl.board.pictures.panels import Board
from mfl.board.pictures.pieces import Packer
from mfl.charts.plain_words import percent, plural
from mfl.scenarios import edits
from mfl.scenarios.worst_cases import lower_bound_tree


def pieces(scenario, packer=None, **settings):
    return json.loads((packer or Packer()).pack(Board(scenario).online("", mfl.run(scenario, **settings))))["pieces"]


def test_a_new_client_costs_one_chunk_of_clients_and_one_of_the_run():
    scenario, packer = mfl.generate(10, 700, k=2), Packer()
    pieces(scenario, packer)
    assert len(pieces(edits.add_client(scenario, 1, 1), packer)) == 2


def test_a_name_never_stands_for_two_contents():
    base, seen = edits.amend(mfl.generate(4, 140, k=2), "client", 0, x=-1), {}
    changed = [
        base,
        replace(base, k=1),
        replace(base, costs=mfl.Manhattan()),
        *(edits.amend(base, "client", 0, **change) for change in [{"x": -2}, {"name": "n"}, {"k": 1}, {"weight": 2}]),
        *(edits.amend(base, "facility", 0, **change) for change in [{"x": 1}, {"name": "n"}, {"cost": 1}]),
    ]
    for scenario in changed:
        for settings in [{}, {"algorithm": "metric-meyerson"}, {"algorithm": "metric-meyerson", "seed": 1}]:
            for key, text in pieces(scenario, **settings).items():
                assert seen.setdefault(key, text) == text


@pytest.mark.parametrize("algorithm", mfl.algorithm_ids())
def test_every_step_has_a_picture_that_can_be_sent(algorithm):
    free = mfl.Scenario([mfl.Facility(x=j, y=0, cost=j) for j in range(3)], [mfl.Client(x=0, y=0)] * 3, k=3)
    for scenario in [mfl.generate(50, 6, k=2), lower_bound_tree(2), free, mfl.load("tests/cases/cluster.json")]:
        trace = mfl.run(scenario, algorithm)
        for index, arrival in enumerate(trace.arrivals):
            explanation = explain(trace, index)
            for position in range(explanation.count()):
                picture = [draw(trace, index + 1, explanation, position) for draw in (step_panel, step_marks)]
                _, marks = json.loads(Packer().pack(picture))["message"]
            assert set(marks["partial"]["connected"]) == set(arrival.connected)


def test_plain_words():
    assert [percent(share) for share in (0.95, 0.9975, 0.99999, 1 - 1e-9, 1)] == [
        "95.0%",
        "99.8%",
        "99.999%",
        "over 99.9999%",
        "100%",
    ]
    assert [plural(word) for word in ("site", "factory", "day", "branch", "stores")] == [
        "sites",
        "factories",
        "days",
        "branches",
        "stores",
    ]
