"""Sweeps on instances that are given, and the columns that describe an instance and its bound."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count

import pandas as pd
import psutil
import pytest

import mfl
from mfl.algorithms.greedy import Greedy
from mfl.experiments import measuring
from mfl.scenarios.worst_cases import FAMILIES


def sweep_here(algorithms, **settings):
    with ThreadPoolExecutor(1) as executor:
        return mfl.sweep(algorithms, executor=executor, **{"seeds": 1} | settings)


def test_a_function_is_called_once_for_each_seed_and_need_not_travel_or_repeat():
    calls = count(3)
    rows = mfl.sweep(["greedy", "nonmetric"], scenario=lambda seed: mfl.generate(4, next(calls), seed=seed), seeds=2)
    assert [(row.instance, row.seed, row.clients) for row in rows[::2]] == [("scenario 1", 0, 3), ("scenario 1", 1, 4)]
    for row in pickle.loads(pickle.dumps(rows)):
        assert row.scenario() == mfl.generate(4, row.clients, seed=row.seed)
        assert row.total == mfl.run(row.scenario(), row.algorithm, seed=row.seed).cost.total
    assert "given" not in pd.DataFrame(rows).columns


def test_a_scenario_keeps_its_k_unless_k_varies_and_is_solved_once(monkeypatch):
    solved, scenario = [], mfl.generate(4, 7, k=2, seed=99)
    monkeypatch.setattr(measuring, "solve", lambda scenario, limit: solved.append(scenario.k) or mfl.solve(scenario))
    assert [(row.instance, row.k) for row in sweep_here("greedy", scenario={"mine": scenario})] == [("mine", 2)]
    rows = sweep_here("greedy", scenario=scenario, k=[2, 3, 5], order=["given", "random"], seeds=3)
    assert solved == [2, 3] and len(rows) == 18
    for row in rows:
        if row.k == 5:
            assert (row.status, row.note[:31]) == ("refused", "5 connections need 5 facilities")
        else:
            again = mfl.reorder(replace(scenario, k=row.k), row.order, seed=row.seed)
            assert row.total == mfl.run(again, "greedy").cost.total
            assert row.optimum == pytest.approx(mfl.solve(again).total)


def test_the_families_have_the_sizes_that_they_promise():
    rows = sweep_here("greedy", family=list(FAMILIES), size=[2, 3])
    sizes = [(4, 7, 1), (8, 40, 1), (2, 2, 1), (3, 3, 1), (60, 2, 20), (70, 3, 20)]
    assert [(row.facilities, row.clients, row.k) for row in rows] == sizes
    assert all(row.scenario() == mfl.worst_case(row.instance, row.size) for row in rows)
    assert [row.size for row in sweep_here("greedy", family=list(FAMILIES))] == [3, 25, 8]


def test_an_order_that_needs_positions_is_refused_for_its_rows_alone():
    rows = sweep_here("greedy", family="staircase", size=3, order=["sweep", "given"])
    assert [row.status for row in rows] == ["refused", "optimal"]


def test_the_spreads_of_the_costs():
    sites, clients = [mfl.Facility(cost=2), mfl.Facility(cost=7)], [mfl.Client(costs=[4, 5], weight=3)]
    table = mfl.Scenario(sites, [*clients, mfl.Client(costs=[6, 3])], costs=mfl.Matrix())
    rows = sweep_here("greedy", scenario=table, family="staircase", size=11)
    assert [(row.fmax_over_fmin, row.cmax_over_cmin) for row in rows] == [(3.5, 5), (pytest.approx(1.0001), math.inf)]


@pytest.mark.parametrize("where", [{"k": [1, 2], "facilities": 5, "clients": 8}, {"family": list(FAMILIES), "size": 2}])
def test_the_bound_is_that_of_the_proof(where):
    rows = [row for row in sweep_here(mfl.algorithm_ids(), **where) if row.status == "optimal"]
    assert [row.bound for row in rows] == [mfl.proof(mfl.run(row.scenario(), row.algorithm)).bound for row in rows]
    assert {row.bound is None for row in rows} == {True, False}


def test_a_limit_changes_no_row_and_leaves_no_process():
    before = set(psutil.Process().children())
    small = {"facilities": 5, "clients": 8, "k": 2, "costs": ["euclidean", "range:radius=80"]}
    assert sweep_here(mfl.algorithm_ids(), run_limit=60, **small) == sweep_here(mfl.algorithm_ids(), **small)
    assert set(psutil.Process().children()) <= before


class Mine(Greedy):
    id = "mine"


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"scenario": "towns.json"}, r"is 'towns.json', which is no scenario. Make one with mfl.load"),
        ({"scenario": []}, "Give at least one"),
        ({"scenario": mfl.generate(3, 0)}, "has no clients"),
        ({"scenario": str}, "What str gives for seed 0 is '0', which is no scenario"),
        ({"scenario": mfl.generate(), "forecast": "exact"}, "The setting forecast is for our random instances"),
        ({"family": "tree", "size": 0}, "from 1 to 6"),
        ({"run_limit": 1}, "put the class in a file"),
    ],
)
def test_bad_input(settings, message):
    with pytest.raises(mfl.InputError, match=message):
        sweep_here(Mine, **settings)
