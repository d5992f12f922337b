import json
import math
import tracemalloc
from dataclasses import FrozenInstanceError, replace

import pytest

import mfl
from mfl.analysis.trials import trial
from mfl.model.document import from_document, to_document
from mfl.model.validation import check_size

GOOD = {
    "format": "mfl-scenario",
    "version": 1,
    "k": 2,
    "costs": {"model": "euclidean"},
    "facilities": [{"name": "North", "x": 0, "y": 0, "cost": 10}, {"x": 30, "y": 0, "cost": 10}],
    "clients": [{"x": 3, "y": 4}, {"name": "Depot", "x": 0, "y": 40, "k": 1, "weight": 3}],
}
MATRIX = {"costs": {"model": "matrix"}}


def test_a_document_gives_costs_needs_and_names():
    scenario = from_document(GOOD)
    assert scenario.matrix[1].tolist() == [120, 150]
    assert scenario.distances[1].tolist() == [40, 50]
    assert scenario.needs.tolist() == [2, 1]
    assert (scenario.names, scenario.client_name(1)) == (("North", "B"), "Client 2 (Depot)")


def test_documents_keep_everything():
    for seed in range(30):
        assert from_document(json.loads(json.dumps(to_document(trial(seed)), allow_nan=False))) == trial(seed)


def test_a_scenario_cannot_be_changed():
    scenario = from_document(GOOD)
    with pytest.raises(FrozenInstanceError):
        scenario.k = 1
    with pytest.raises(ValueError, match="read-only"):
        scenario.matrix[0, 0] = 0


def test_extending_and_fingerprints():
    scenario = from_document(GOOD)
    renamed = replace(scenario, clients=[replace(client, name="x") for client in scenario.clients])
    assert scenario.extends(scenario.prefix(1))
    assert not scenario.prefix(1).extends(scenario)
    assert not scenario.extends(replace(scenario.prefix(1), k=1))
    assert renamed.fingerprint == scenario.fingerprint != replace(scenario, k=1).fingerprint


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"k": 3}, "3 connections need 3 facilities, and there are 2. Lower k or add"),
        ({"k": 0}, "k is 0. Use a whole number"),
        ({"k": 1.5}, "k is 1.5"),
        ({"k": True}, "k is True"),
        ({"facilities": []}, "no facilities.*Add a facility"),
        ({"facilities": None}, '"facilities" is missing'),
        ({"facilities": [7]}, "Facility 1 is 7"),
        ({"facilities": [{"x": 0, "y": 0}]}, "Facility 1: The opening cost is missing"),
        ({"facilities": [{"x": 0, "y": 0, "cost": -1}]}, "opening cost is -1. Use a finite number from 0"),
        ({"facilities": [{"x": 0, "y": 0, "cost": 10**400}]}, "over 40 digits"),
        ({"clients": [{"x": math.nan, "y": 0}]}, "Client 1: x is nan"),
        ({"clients": [{"x": 0, "y": math.inf}]}, "Client 1: y is inf"),
        ({"clients": [{"x": "1", "y": 0}]}, "x is '1'"),
        ({"clients": [{"x": 0, "y": 0, "weight": 0}]}, "The weight is 0"),
        ({"clients": [{"x": 0, "y": 0, "wieght": 2}]}, "unknown key 'wieght'"),
        ({"clients": [{"x": 0, "y": 0, "k": 3}]}, "Client 1 needs 3 facilities and can reach 2"),
        ({"clients": [{"x": 0, "y": 0, "name": "n" * 201}]}, "Shorten it"),
        ({"clients": [{}]}, "Client 1 has no position"),
        ({"clients": [{"x": 0, "y": 0, "costs": [1, 2]}]}, "lists its own costs"),
        ({"costs": {"model": "range", "radius": 35}}, r"Client 2 \(Depot\) needs 1 facility and can reach none"),
        ({"costs": {"model": "range", "radius": -1}}, "The range is -1"),
        ({"costs": {"model": "bus"}}, "Use one of: euclidean"),
        ({"costs": {"model": "great-circle"}, "clients": [{"x": 0, "y": 91}]}, "Client 1 is off the map"),
        ({**MATRIX, "clients": [{"costs": [1]}]}, "Client 1 has 1 cost for 2 facilities"),
        ({**MATRIX, "clients": [{"costs": [1.0, math.nan]}]}, "facility number 2 is nan"),
        ({**MATRIX, "clients": [{"costs": [1.0, math.inf]}]}, "facility number 2 is inf"),
        ({**MATRIX, "clients": [{"costs": [1, -2]}]}, "is -2"),
        ({"version": 2}, "Upgrade mfl"),
        ({"format": "other"}, "not a scenario file"),
    ],
)
def test_bad_input_names_its_cause(change, message):
    with pytest.raises(mfl.InputError, match=message):
        from_document(GOOD | change)


def test_the_promised_sizes_are_allowed():
    check_size(1000, 20_000)
    check_size(200, 100_000)


@pytest.mark.parametrize(
    ("facilities", "clients", "what"), [(5001, 1, "facilities"), (1, 200_001, "clients"), (1000, 20_001, "pairs")]
)
def test_too_large_is_refused_before_anything_is_built(facilities, clients, what):
    document = GOOD | {"facilities": GOOD["facilities"][:1] * facilities, "clients": GOOD["clients"][:1] * clients}
    tracemalloc.start()
    try:
        with pytest.raises(mfl.InputError, match=f"{what} are too many: the limit is"):
            from_document(document)
        assert tracemalloc.get_traced_memory()[1] < 200_000
    finally:
        tracemalloc.stop()
