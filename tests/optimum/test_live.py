import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from queue import SimpleQueue

import numpy as np
import psutil
import pytest

from mfl import Euclidean, Facility, Optimum, RangeLimit, Scenario, check, generate, solve, solve_prefixes
from mfl.model.trace import Cost
from mfl.optimum.instance import Instance
from mfl.optimum.live import cache, desk
from mfl.optimum.live import watcher as live
from mfl.optimum.live.in_turns import InTurns
from mfl.optimum.live.messages import Orders, Task
from mfl.optimum.live.rota import Rota
from mfl.optimum.live.subscription import Subscription
from mfl.optimum.live.watcher import Watcher
from mfl.optimum.prefixes.filling import Filler
from mfl.scenarios.edits import amend
from tests.optimum.awkward import hopeless


def until(watcher, condition, owner, scenario, cursor=0, only_cursor=False):
    """Asks again only when told of news, so news that is never told hangs the test."""
    news = SimpleQueue()
    while not condition(best := watcher.watch(owner, scenario, cursor, only_cursor, lambda: news.put(True))):
        news.get(timeout=60)
    return best


def finish(watcher, *asked, **more):
    return until(watcher, lambda best: best.finished, *asked, **more)


def begun(best):
    return best.upper[300] < 1e5


def totals(scenario):
    return np.array([best.total for best in solve_prefixes(scenario)])


@pytest.fixture(scope="module")
def shared():
    watcher = Watcher()
    yield watcher
    if watcher.worker:
        watcher.worker.kill()


@pytest.fixture
def watcher(shared):
    yield shared
    shared.release(["tab", "other tab", "hard"])


@pytest.fixture
def workerless(monkeypatch):
    monkeypatch.setattr(Watcher, "warm_up", lambda self: None)
    monkeypatch.setattr(desk, "SMALL", 0)
    return Watcher()


def test_the_first_answer_has_true_bounds_without_any_worker(workerless):
    scenario = generate(20, 100, k=3, mixed_k=True)
    best, optima = workerless.watch("tab", scenario, 100), totals(scenario)
    assert not best.finished
    assert (best.lower[1:] > 0).all()
    assert (best.lower <= optima * (1 + 1e-12)).all()
    assert (optima <= best.upper * (1 + 1e-12)).all()


@pytest.mark.parametrize("scenario", [Scenario([]), generate(3, 0), generate(3, 5, k=3)])
def test_nothing_to_choose_is_finished_at_once(workerless, scenario):
    best = workerless.watch("tab", scenario, 99)
    assert best.finished
    assert best.proved.all()


def test_ends_with_the_optimum_of_every_prefix(watcher):
    scenario = generate(20, 150, k=2)
    best = finish(watcher, "tab", scenario, 70)
    assert best.proved.all()
    assert best.upper == pytest.approx(totals(scenario), rel=2e-12)
    assert list(best.open) == [best.open[t] for t in range(151)]
    assert best.open[70] == solve(scenario.prefix(70)).open
    assert best.opening == pytest.approx([scenario.opening_costs[list(opened)].sum() for opened in best.open])
    assert not watcher.solving()


def test_only_cursor_leaves_distant_prefixes_alone(watcher):
    best = finish(watcher, "tab", generate(20, 300, k=2, seed=1), 250, only_cursor=True)
    assert best.proved[250]
    assert not best.proved[20:200].any()


def test_shared_prefixes_are_not_solved_again(watcher, monkeypatch):
    longer = generate(20, 60, k=2, seed=2)
    scenario = longer.prefix(40)
    finish(watcher, "tab", scenario)
    monkeypatch.setattr(desk._Request, "review", lambda *_: False)  # from here on, nothing is solved
    assert watcher.watch("other tab", replace(scenario), 5).proved.all()
    assert watcher.watch("tab", scenario.prefix(39), 39).proved.all()
    assert watcher.watch("tab", longer, 60).proved[:41].all()
    for change in ({"x": 1.0}, {"weight": 2}, {"k": 1}):
        clients = [replace(client, **change) if i == 30 else client for i, client in enumerate(scenario.clients)]
        assert watcher.watch("tab", replace(scenario, clients=clients), 0).proved[:31].all()
    dearer = [replace(facility, cost=facility.cost + 1) for facility in scenario.facilities]
    assert not watcher.watch("tab", replace(scenario, facilities=dearer), 0).proved[10:].any()


@pytest.mark.parametrize("costs", [Euclidean(), RangeLimit(70)], ids=["all links", "some links"])
def test_the_solution_before_an_edit_gives_true_bounds_and_proves_many_clicks(costs):
    longer, proved = generate(6, 24, k=2, seed=3, opening_cost=40, mixed_k=True, costs=costs), 0
    for count in range(1, 24, 2):
        before = cache.Record(longer.prefix(count))
        for _ in Filler(Instance(before.fees, before.matrix, before.needs), before.ledger).every():
            pass
        edited = [
            longer.prefix(count + 1),
            amend(longer, "client", count // 2, x=50),
            amend(longer, "facility", 1, cost=count),
        ]
        for scenario in edited if count % 8 == 1 else edited[:1]:
            (record := cache.Record(scenario)).succeed(before)
            best, optima = record.ledger.prefixes(False), totals(scenario)
            assert (best.lower <= optima * (1 + 1e-11)).all() and (optima <= best.upper * (1 + 1e-11)).all()
            solution = Optimum("bounds", Cost(), 0, best.open[len(optima) - 1], 0).solution(scenario)
            assert check(scenario, solution).total == pytest.approx(best.upper[-1])
            proved += scenario is edited[0] and best.proved[-1]
    assert 2 < proved < 12


def test_an_edit_cancels_the_old_work(watcher):
    until(watcher, begun, "tab", hopeless(1), 300)
    assert watcher.solving()
    watcher.watch("tab", Scenario([Facility(x=0, y=0, cost=1)]), 0)
    assert not watcher.solving()


def test_the_worker_drops_what_is_no_longer_ordered():
    record, rota = cache.Record(hopeless(1)), Rota()
    numbers = {record.fingerprint: (record.fees, record.matrix, record.needs, record.ledger)}
    rota.obey(Orders({Task(record.fingerprint, 300): 300}, numbers))
    assert rota.jobs
    rota.obey(Orders({}, {}))
    assert not rota.jobs


def test_work_stops_when_nobody_asks(workerless):
    subscription = Subscription(workerless)
    for stop in (subscription.prune, subscription.cancel):
        subscription.ask("board", hopeless(2), 300)
        subscription.prune()
        assert workerless.solving()
        stop()
        assert not workerless.solving()


def test_a_host_needs_no_threads():
    scenario, host = generate(12, 40, k=2), InTurns()
    subscription = Subscription(host)
    assert not subscription.ask("board", scenario, 40).proved.all()
    while not (best := subscription.ask("board", scenario, 40)).finished:
        assert host.turn()
    assert best.proved.all() and best.upper == pytest.approx(totals(scenario))
    subscription.ask("board", hopeless(2), 300)
    assert host.turn()
    subscription.cancel()
    assert not host.turn()
    assert host.settled(other := generate(8, 20, seed=3)).upper == pytest.approx(totals(other))


def test_a_file_gets_bounds_if_time_runs_out(watcher):
    assert watcher.settled(generate(8, 20, seed=3)).proved.all()
    best = watcher.settled(hopeless(2), seconds=0.01)
    assert best.finished and not best.proved[300] and not watcher.solving()


def test_ten_tabs_get_their_own_answers_beside_a_hopeless_one(watcher):
    watcher.watch("hard", hard := hopeless(3), 300)

    def drop_clients(tab):
        scenario = generate(8, 12, k=2, seed=10 + tab)
        for count in range(1, 13):
            watcher.watch(f"tab {tab}", scenario.prefix(count), count)
        return finish(watcher, f"tab {tab}", scenario, 12).upper == pytest.approx(totals(scenario))

    with ThreadPoolExecutor(10) as pool:
        assert all(pool.map(drop_clients, range(10)))
    assert not watcher.watch("hard", hard, 300).finished


def test_the_cursor_comes_first_and_then_every_task_has_turns(monkeypatch):
    records = [cache.Record(hopeless(seed)) for seed in (0, 1)]
    tasks = {Task(record.fingerprint, prefix): 300 for record in records for prefix in (None, 300)}
    rota = Rota()
    rota.obey(Orders(tasks, {r.fingerprint: (r.fees, r.matrix, r.needs, r.ledger) for r in records}))
    assert [rota.turn().task for _ in range(2)] == [Task(record.fingerprint, 300) for record in records]
    monkeypatch.setattr("mfl.optimum.live.rota.HEAD_START", 0)
    assert {rota.turn().task for _ in range(4)} == set(tasks)


def test_the_time_limit_finishes_with_bounds(watcher, monkeypatch):
    monkeypatch.setattr(watcher, "_time_limit", 0.2)
    best = finish(watcher, "tab", hopeless(4), 300)
    assert not best.proved[300]
    assert not watcher.solving()


def test_a_dead_worker_is_replaced(watcher):
    watcher.warm_up()
    watcher.worker.kill()
    assert finish(watcher, "tab", generate(10, 30, seed=5)).proved.all()


def test_a_worker_that_keeps_dying_leaves_bounds(monkeypatch):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    monkeypatch.setattr(live, "launch", lambda _: subprocess.Popen([sys.executable, "-c", ""], **pipes))
    assert not finish(Watcher(), "tab", generate(10, 30)).proved.all()


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX priorities")
def test_the_worker_has_low_priority(watcher):
    finish(watcher, "tab", generate(10, 30, seed=6))
    assert psutil.Process(watcher.worker.pid).nice() >= min(psutil.Process().nice() + 10, 19)


@pytest.mark.skipif(sys.platform != "linux", reason="Linux's choice of cores")
def test_the_worker_leaves_a_core_to_the_page(watcher):
    finish(watcher, "tab", generate(10, 30, seed=7))
    ours, its = (psutil.Process(pid).cpu_affinity() for pid in (None, watcher.worker.pid))
    assert len(its) == max(1, len(ours) - 1)


@pytest.mark.parametrize(("limit", "value", "kept"), [("MOST_RECORDS", 5, 6), ("MOST_BYTES", 3200, 4)])
def test_the_cache_is_bounded_but_keeps_what_is_watched(workerless, monkeypatch, limit, value, kept):
    monkeypatch.setattr(cache, limit, value)
    workerless.cache = cache.Cache()
    watched = generate(5, 10, seed=99)
    workerless.watch("steady", watched, 0)
    for seed in range(20):
        workerless.watch("busy", generate(5, 10, seed=seed), 0)
    assert len(workerless.cache.records) == kept
    assert watched.fingerprint in workerless.cache.records


SERVER = """
import sys
from mfl.optimum.live.watcher import Watcher
from tests.optimum.awkward import hopeless
from tests.optimum.test_live import begun, until
until(watcher := Watcher(), begun, "tab", hopeless(), 300)
print(watcher.worker.pid, flush=True)
sys.stdin.read()
"""


def test_a_busy_worker_ends_when_its_parent_is_killed(pytestconfig):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", SERVER], cwd=pytestconfig.rootpath, **pipes) as server:
        assert psutil.pid_exists(int(server.stdout.readline()))
        server.kill()
        assert server.communicate(timeout=60) == (b"", b"")  # the worker shares that stderr, which ends with it


COMMAND = """
import signal, sys, threading, time
from mfl import cli, save
from tests.optimum.awkward import hopeless

def report():
    while not any(thread.name == "mfl-highs" for thread in threading.enumerate()):
        time.sleep(0.01)
    print("racing", flush=True)

signal.signal(signal.SIGINT, signal.default_int_handler)
save(hopeless().prefix(150), sys.argv[1])
threading.Thread(target=report, daemon=True).start()
sys.exit(cli.main(["optimum", sys.argv[1], "--time-limit", "600"]))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
def test_ctrl_c_stops_the_command_line(pytestconfig, tmp_path):
    command = [sys.executable, "-c", COMMAND, tmp_path / "hard.json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd=pytestconfig.rootpath) as mfl:
        try:
            mfl.stdout.readline()
            mfl.send_signal(signal.SIGINT)
            assert mfl.communicate(timeout=30) == (b"", b"mfl: stopped.\n")
            assert mfl.returncode == 130
        finally:
            mfl.kill()
