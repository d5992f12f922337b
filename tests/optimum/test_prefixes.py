import numpy as np
import pytest

from mfl import RangeLimit, Scenario, check, generate, solve, solve_prefixes
from mfl.optimum.instance import Instance
from mfl.optimum.prefixes import carry, filling
from mfl.optimum.prefixes.ledger import Ledger
from tests.brute_force import brute_force
from tests.optimum.awkward import KINDS, awkward, hopeless


def start(scenario):
    numbers = scenario.opening_costs, scenario.matrix, scenario.needs
    return filling.Filler(Instance(*numbers), Ledger.at_a_glance(*numbers))


def assert_encloses(ledger, optima):
    assert (ledger.lower <= optima * (1 + 2e-12)).all()
    assert (optima <= ledger.upper * (1 + 2e-12)).all()


@pytest.mark.parametrize("kind", KINDS)
def test_each_prefix_equals_brute_force(kind):
    for seed in range(12):
        scenario = awkward(kind, seed, 7)
        for t, best in enumerate(solve_prefixes(scenario)):
            prefix = scenario.prefix(t)
            assert best.status == "optimal"
            assert best.total == pytest.approx(brute_force(prefix), rel=2e-12, abs=0), (seed, t)
            assert check(prefix, best.solution(prefix)).opening == pytest.approx(best.cost.opening, rel=2e-12, abs=0)
            assert check(prefix, best.solution(prefix)).total == pytest.approx(best.total, rel=2e-12, abs=0)


@pytest.mark.parametrize("kind", KINDS)
def test_bounds_enclose_every_prefix_at_every_step_from_any_cursor(kind, monkeypatch):
    monkeypatch.setattr(carry, "CELLS", 30)  # so that small scenarios skip prefixes as large ones do
    for seed in range(100, 110):
        scenario = awkward(kind, seed, 7)
        optima = np.array([brute_force(scenario.prefix(t)) for t in range(len(scenario.clients) + 1)])
        work = start(scenario)
        work.cursor = seed % len(optima)
        assert_encloses(work.ledger, optima)
        for _ in work.every():
            assert_encloses(work.ledger, optima)
        assert work.ledger.proved.all()


@pytest.mark.parametrize("settings", [{"k": 3}, {"k": 2, "mixed_k": True, "costs": RangeLimit(50)}])
def test_each_prefix_of_a_long_run_equals_a_fresh_solve(settings):
    scenario = generate(25, 200, **settings)
    optima = np.array([solve(scenario.prefix(t)).total for t in range(201)])
    work = start(scenario)
    for _ in work.every():
        assert_encloses(work.ledger, optima)
    assert work.ledger.proved.all()


def test_most_prefixes_need_no_search(monkeypatch):
    searches, search = [], filling.Search
    monkeypatch.setattr(filling, "Search", lambda *args: searches.append(1) or search(*args))
    solve_prefixes(generate(20, 400, k=3))
    assert len(searches) < 100


def test_work_goes_outward_from_the_cursor_and_follows_it():
    work = start(generate(30, 120, k=2))
    steps = work.every()
    for cursor, far in ((60, 120), (10, 120)):
        work.cursor = cursor
        while not work.ledger.proved[cursor - 3 : cursor + 4].all():
            next(steps)
        assert not work.ledger.proved[far]


def test_running_out_of_time_gives_bounds_for_the_rest():
    scenario = hopeless()
    optima = solve_prefixes(scenario, 0.2)
    assert len(optima) == 301
    assert optima[-1].status == "bounds"
    assert optima[5].lower <= solve(scenario.prefix(5)).total * (1 + 2e-12) <= optima[5].total * (1 + 4e-12)


def test_no_clients():
    assert [(best.status, best.total, best.open) for best in solve_prefixes(Scenario([]))] == [("optimal", 0, ())]
