import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace

import highspy
import numpy as np
import pytest

from mfl import Facility, InputError, RangeLimit, Scenario, Tariffs, check, generate, solve
from mfl.optimum import master, search
from mfl.optimum.compact import Compact
from mfl.optimum.instance import Instance
from tests.brute_force import brute_force
from tests.optimum.awkward import KINDS, awkward, from_costs, hopeless, triangles
from tests.textbook import textbook


def exactly(total):
    return pytest.approx(total, rel=2e-12, abs=0)


def instance_of(scenario):
    return Instance(scenario.opening_costs, scenario.matrix, scenario.needs)


@pytest.mark.parametrize("kind", KINDS)
def test_equals_brute_force(kind):
    for seed in range(60):
        scenario = awkward(kind, seed, 9, 20)
        best = solve(scenario)
        assert (best.status, best.lower) == ("optimal", best.total), seed
        assert best.total == exactly(brute_force(scenario)), seed
        recount = check(scenario, best.solution(scenario))
        assert (recount.opening, recount.connection) == exactly((best.cost.opening, best.cost.connection)), seed


@pytest.mark.parametrize("kind", KINDS)
def test_bounds_hold_at_every_step_even_if_the_linear_solver_talks_nonsense(kind, monkeypatch):
    rng, honest = np.random.default_rng(0), master.Master.solve

    def nonsense(self):
        for _ in honest(self):
            self.shares = rng.random(len(self.shares))
            self.prices = self.prices * rng.uniform(0.5, 1.5, len(self.prices))
            yield

    monkeypatch.setattr(master.Master, "solve", nonsense)
    monkeypatch.setattr(search, "HEAD_START", 10**9)
    for seed in range(3):
        scenario = awkward(kind, seed, 6)
        total, state = brute_force(scenario), search.Search(instance_of(scenario))
        for _ in state.steps():
            assert state.lower * (1 - 2e-12) <= total <= state.upper * (1 + 2e-12)
        assert state.upper == exactly(total)


@pytest.mark.parametrize("kind", KINDS)
def test_compact_model_alone_equals_brute_force(kind):
    for seed in range(15):
        scenario = awkward(kind, seed)
        instance, total = instance_of(scenario), brute_force(scenario)
        start = search.Search(instance)
        if start.upper > start.lower:
            stake = start.upper - start.lower
            compact, slack = Compact(instance, start.lower, stake), 1e-11 * start.upper
            for _ in compact.steps(start.opened, start.prices):
                assert compact.lower <= total + slack, seed
            assert compact.lower >= total - slack, seed


@pytest.mark.parametrize("head_start", [1, 10**9], ids=["race", "branching alone"])
def test_equals_brute_force_where_the_relaxation_is_weak(head_start, monkeypatch):
    monkeypatch.setattr(search, "HEAD_START", head_start)
    branched = 0
    for seed in range(24):
        rng = np.random.default_rng(seed)
        fees, matrix = rng.uniform(20, 30, 10), rng.uniform(0, 3, (30, 10)) + 30 * (rng.random((30, 10)) < 0.6)
        scenario = from_costs(*((fees.round(), matrix.round()) if seed % 2 else (fees, matrix)), k=1 + seed % 3)
        total, state = brute_force(scenario), search.Search(instance_of(scenario))
        for _ in state.steps():
            assert state.lower <= total * (1 + 2e-12), seed
        assert state.upper == exactly(total), seed
        branched += state._branches > 1
    assert branched >= 5


def test_a_race_that_starts_from_a_far_too_dear_solution_ends_exact(monkeypatch):
    monkeypatch.setattr(search, "HEAD_START", -1)
    for seed in range(20):
        rng = np.random.default_rng(seed)
        fees, matrix = rng.uniform(2, 3, 8), rng.random((14, 8)) / 4 + 3 * (rng.random((14, 8)) < 0.65)
        fees[rng.integers(8)] = 10 ** rng.uniform(10, 15)
        scenario = from_costs(fees, matrix, 1 + seed % 2)
        total, state = brute_force(scenario), search.Search(instance_of(scenario))
        for _ in state.steps():
            assert state.lower <= total * (1 + 2e-12), seed
        assert state.upper == exactly(total), seed


@pytest.mark.parametrize(
    "settings",
    [
        {"k": 3},
        {"k": 4, "mixed_k": True, "pattern": "clustered"},
        {"k": 2, "costs": RangeLimit(60), "opening_cost": 1000},
        {"k": 1, "costs": Tariffs(), "opening_cost": 300},
    ],
)
def test_equals_the_textbook_model_with_many_clients(settings):
    scenario = generate(15, 320, **settings)
    assert solve(scenario).total == pytest.approx(textbook(scenario).total, rel=1e-9)


def test_many_separate_odd_cycles_are_proved():
    scenario = triangles(40)  # 2⁴⁰ branches without cuts
    best = solve(scenario, 20)
    assert best.status == "optimal"
    assert best.total == exactly(np.sort(scenario.opening_costs.reshape(-1, 3))[:, :2].sum())


@pytest.mark.parametrize("scale", [5e-324, 1e-200, 1e14])
def test_any_unit_of_cost(scale):
    fees, matrix = np.array([4.0, 4, 5]), np.array([[0.0, 0, 9], [9, 0, 0], [0, 9, 0]])
    best = solve(from_costs(fees * scale, matrix * scale))
    assert (best.status, best.open) == ("optimal", (0, 1))


def test_no_clients_cost_nothing():
    best = solve(Scenario([]))
    assert (best.status, best.total, best.open) == ("optimal", 0, ())


def test_a_free_facility_that_nobody_uses_stays_closed():
    scenario = generate(5, 10)
    scenario = replace(scenario, facilities=[*scenario.facilities, Facility(x=1e4, y=1e4, cost=0)])
    assert 5 not in solve(scenario).open


@pytest.mark.parametrize("time_limit", [1e-9, 0.5])
def test_running_out_of_time_gives_bounds_and_a_real_solution(time_limit):
    scenario = hopeless()
    best = solve(scenario, time_limit)
    assert best.status == "bounds"
    assert 0 < best.lower < best.total == exactly(check(scenario, best.solution(scenario)).total)


def test_stopping_a_race_ends_its_thread(monkeypatch):
    monkeypatch.setattr(search, "HEAD_START", 0)
    steps = search.Search(instance_of(hopeless().prefix(100))).steps()
    thread = next(thread for _ in steps for thread in threading.enumerate() if thread.name == "mfl-highs")
    steps.close()
    thread.join(30)
    assert not thread.is_alive()


@pytest.mark.parametrize("time_limit", [0, -1, float("nan")])
def test_a_bad_time_limit_is_refused(time_limit):
    with pytest.raises(InputError, match="time limit"):
        solve(generate(), time_limit)


def test_works_in_a_process_pool():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(solve, triangles(20)).result().total == exactly(solve(triangles(20)).total)


def test_works_after_the_caller_has_run_highs_on_two_threads():
    def after_another_model():
        other = highspy.Highs()
        other.setOptionValue("output_flag", False)
        other.setOptionValue("threads", 2)
        other.run()
        return solve(generate(60, 300, k=3), 10)

    with ThreadPoolExecutor(1) as pool:  # HiGHS keeps the number for the life of a thread
        assert pool.submit(after_another_model).result().status == "optimal"
