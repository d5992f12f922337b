import os
import socket
import stat
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import pytest

import mfl
from mfl.algorithms.greedy import Greedy
from mfl.experiments import measuring
from mfl.experiments.processes import Processes
from mfl.experiments.schedule import Schedule
from mfl.experiments.summary import Sample, Study, summarise
from mfl.experiments.sweep import stream

SMALL = {"facilities": 6, "clients": 12, "seeds": 2}


def sweep_here(*algorithms, **settings):
    with ThreadPoolExecutor(1) as executor:
        return mfl.sweep(algorithms, executor=executor, **SMALL | settings)


def test_a_row_is_the_run_that_it_describes():
    settings = {"opening_cost": 30, "spread": 0.9, "pattern": "hotspot"}
    more = {"k": 3, "needs": "mixed", "costs": "tariffs:spread=2", "order": "sweep", "first_seed": 7}
    row = sweep_here("nonmetric-lazy", options={"unit": 2}, **settings, **more)[1]
    drawn = mfl.generate(6, 12, k=3, mixed_k=True, costs=mfl.Tariffs(spread=2), seed=8, **settings)
    trace = mfl.run(mfl.reorder(drawn, "sweep"), "nonmetric-lazy", seed=8, options={"unit": 2})
    assert row.scenario() == trace.scenario
    assert (row.total, row.optimum) == (trace.cost.total, mfl.solve(drawn).total)
    assert row.ratio == row.total / row.optimum


def test_algorithms_orders_and_options_share_one_solve(monkeypatch):
    solved = []
    monkeypatch.setattr(measuring, "solve", lambda scenario, limit: solved.append(scenario) or mfl.solve(scenario))
    rows = sweep_here("greedy", "k-primal-dual", k=[1, 2], order=["given", "random"], options={"beta": [0.5, 1, 2]})
    assert len(rows) == len({row.key for row in rows}) == 2 * 2 * 2 * (1 + 3)
    assert len(solved) == len(set(solved)) == 2 * 2


def test_executors_agree():
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        pooled = mfl.sweep(mfl.algorithm_ids(), executor=executor, **SMALL)
    assert mfl.sweep(mfl.algorithm_ids(), **SMALL) == pooled == sweep_here(*mfl.algorithm_ids())


def test_a_class_from_a_notebook_is_swept():
    class Mine(Greedy):
        id = "mine"

    assert mfl.sweep(Mine, **SMALL) == [replace(row, algorithm="mine") for row in sweep_here("greedy")]


def test_a_failed_run_loses_no_other():
    class Moody(Greedy):
        id = "moody"

        def serve(self, client):
            return super().serve(client) if client.k == 1 else 1 / 0

    with pytest.raises(mfl.RuleError, match=r"moody failed at client 1.*seed 0, k 2.* 2 runs of 8 failed") as caught:
        sweep_here(Moody, "greedy", k=[2, 1])
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    assert [row for row in caught.value.rows if row.algorithm == "greedy"] == sweep_here("greedy", k=[2, 1])
    assert [(row.seed, row.k) for row in caught.value.rows if row.algorithm == "moody"] == [(0, 1), (1, 1)]


def test_a_forecasts_error_is_an_axis():
    rows = sweep_here("planned", "greedy", forecast_error=[0, 0.5, 1], order=["given", "sweep"], opening_cost=30)
    assert {row.forecast for row in rows} == {"wrong"}
    assert len({(row.seed, row.order, row.total) for row in rows if row.algorithm == "greedy"}) == 2 * 2
    planned = [row for row in rows if row.algorithm == "planned"]
    assert [row.ratio for row in planned if not row.forecast_error] == pytest.approx([1] * 4)
    assert max(row.ratio for row in planned) > 1.01
    assert all(mfl.run(row.scenario(), "planned").cost.total == row.total for row in planned)


def test_a_plan_that_is_not_proved_is_noted():
    (row,) = sweep_here("planned", forecast="wrong", facilities=30, clients=60, seeds=1, time_limit=1e-9)
    assert "The plan is the best found in time" in row.note


def test_a_bounded_optimum_is_marked_and_never_averaged():
    size = {"facilities": 30, "clients": 60, "seeds": 1}
    (exact,), (bounded,) = sweep_here("greedy", **size), sweep_here("greedy", time_limit=1e-9, **size)
    assert (bounded.status, bounded.optimum, bounded.ratio) == ("bounds", None, None)
    assert bounded.optimum_lower <= exact.optimum <= bounded.optimum_upper
    assert summarise(Study(Schedule(["greedy"]), "k"), [bounded, exact]) == {"greedy": {1: Sample([1], [exact.ratio])}}


def test_what_cannot_run_is_a_row_that_says_why():
    rows = sweep_here("greedy", "metric-fotakis", costs=["range:radius=70", "range:radius=1"], seeds=1)
    assert [row.status for row in rows] == ["optimal", "refused", "refused", "refused"]
    assert "needs every link" in rows[1].note
    assert "can reach none" in rows[2].note


def test_an_algorithm_without_the_varied_option_stands_at_every_value():
    schedule = Schedule(["greedy", "k-primal-dual"], options={"beta": [2, 0.1]})
    samples = summarise(Study(schedule, "option_beta"), sweep_here(*schedule.algorithms, options=schedule.options))
    assert list(samples["greedy"]) == [0.1, 2]
    assert samples["greedy"][0.1] == samples["greedy"][2]
    assert samples["k-primal-dual"][0.1].values != samples["k-primal-dual"][2].values


def test_a_samples_figures():
    sample = Sample([7, 8, 9], [1, 3, 2])
    assert (sample.mean, sample.worst) == (2, (3, 8))
    assert sample.margin == pytest.approx(4.303 / 3**0.5, abs=1e-3)


def test_stopping_keeps_what_is_done_and_the_rest_can_follow():
    schedule, first = Schedule(["greedy"], {"clients": [5]}, seeds=9), []
    for rows in stream(schedule, workers=1, stop=lambda: len(first) >= 4):
        first.extend(rows)
    with ThreadPoolExecutor(1) as executor:
        rest = [row for rows in stream(schedule, executor, done={row.key for row in first}) for row in rows]
    assert (len(first), [row.seed for row in first + rest]) == (4, list(range(9)))


def test_shutting_down_ends_a_job_in_the_middle():
    processes = Processes(1)
    worker = processes.submit(os.getpid).result()
    with socket.create_server(("127.0.0.1", 0)) as door:
        processes.submit(exec, f"import socket; socket.create_connection({door.getsockname()}).recv(1)")
        with door.accept()[0]:  # the job has begun, and waits for a byte that never comes
            processes.shutdown(cancel_futures=True)
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)


def test_a_worker_reads_its_jobs_apart_from_standard_input():
    """On Windows, SciPy cannot load while a thread is reading a pipe on standard input."""
    with Processes(1) as processes:
        assert not stat.S_ISFIFO(processes.submit(os.fstat, 0).result().st_mode)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"k": [1, 7]}, "7 connections need 7 facilities, and the sweep has as few as 6"),
        ({"k": []}, "The setting k is empty"),
        ({"clients": 0}, "The setting clients is 0"),
        ({"clients": 10**6}, "clients are too many"),
        ({"client": 5}, "Use one of: k, facilities"),
        ({"spread": float("nan")}, "The setting spread is nan"),
        ({"order": "back"}, "Use one of: given"),
        ({"costs": "matrix"}, "Use one of: euclidean"),
        ({"costs": "range:far"}, "as in range:radius=40"),
        ({"costs": "range:reach=3"}, "unknown key 'reach'"),
        ({"options": {"alpha": 0.5}}, "None of these algorithms has the option 'alpha'. Use one of: beta"),
        ({"options": {"beta": -1}}, "Option beta is -1"),
        ({"forecast": "none", "forecast_error": 0.5}, "needs a forecast that can err"),
        ({"seeds": 0}, "The number of seeds is 0"),
        ({"seeds": 10**9}, "runs are too many"),
        ({"time_limit": 0}, "The time limit is 0"),
    ],
)
def test_bad_input(settings, message):
    with pytest.raises(mfl.InputError, match=message):
        sweep_here("k-primal-dual", **settings)
