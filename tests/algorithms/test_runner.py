"""What a run lets its algorithm reach, and how it ends early."""

import gc
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Event
from types import FunctionType, ModuleType

import numpy as np
import pytest

import mfl
from mfl.algorithms.greedy import Greedy
from mfl.algorithms.runner import Run, StoppedError
from mfl.analysis.what_if.lookout import Lookout


def boards():
    plain = mfl.generate(5, 30, k=2)
    weighted = replace(plain, clients=[replace(client, weight=1 + i % 3) for i, client in enumerate(plain.clients)])
    listed = replace(plain, clients=[mfl.Client(costs=row) for row in plain.matrix], costs=mfl.Matrix())
    return [plain, weighted, listed]


def reachable(*roots):
    """Every object that attributes, items and `base` lead to."""
    found, waiting = {}, list(roots)
    while waiting:
        item = waiting.pop()
        if id(item) not in found and not isinstance(item, type | ModuleType | FunctionType):
            found[id(item)] = item
            waiting += [item.base] if isinstance(item, np.ndarray) else gc.get_referents(item)
    return list(found.values())


def arrays(*roots):
    return [item for item in reachable(*roots) if isinstance(item, np.ndarray)]


@pytest.mark.parametrize("board", boards())
def test_nothing_that_an_algorithm_is_handed_leads_to_the_scenario_or_the_future(board):
    class Curious(Greedy):
        def serve(self, client):
            measured = client.between(client.index, np.arange(client.index + 1))
            assert not any(isinstance(item, Run | mfl.Scenario) for item in reachable(self, client))
            held = arrays(self, client, measured)
            assert not any(np.shares_memory(one, other) for one in held for other in arrays(board))
            later = np.concatenate([board.distances[client.index + 1 :], board.client_points[client.index + 1 :]], 1)
            assert not any(np.isin(array, later).any() for array in held if array.dtype == float)
            with pytest.raises(IndexError):
                client.between(client.index, np.array([client.index + 1]))
            return super().serve(client)

    assert mfl.run(board, Curious).cost == mfl.run(board, "greedy").cost


@pytest.mark.parametrize("board", boards())
def test_writing_to_what_it_is_handed_changes_no_cost_and_no_other_run(board):
    class Careless(mfl.Algorithm):
        id = "careless"
        options = [mfl.Option("share", "Is overwritten.", 1)]

        def serve(self, client):
            assert self.is_open.tolist() == [client.index > 0] * 2 + [False] * 3
            self.setting.options["share"] = 0
            for array in arrays(self, client):
                if array.dtype == float and array.size:
                    array.flags.writeable = True
                    array[...] = 0
            return mfl.Decision([] if client.index else [0, 1], [0, 1])

    greedy, total = mfl.run(board, "greedy"), board.opening_costs[:2].sum() + board.matrix[:, :2].sum()
    trace = mfl.run(board, Careless)
    assert trace.cost.total == pytest.approx(total) == mfl.check(board, trace.solution).total
    assert trace.options == {"share": 1} and mfl.run(board, "greedy") == greedy


def test_a_facility_that_is_only_marked_open_is_still_closed():
    class Free(mfl.Algorithm):
        id = "free"

        def serve(self, client):
            self.is_open.base[:] = True
            return mfl.Decision([], [0])

    with pytest.raises(mfl.RuleError, match="A is closed"):
        mfl.run(mfl.generate(), Free)


@pytest.mark.parametrize(
    ("method", "where"), [("start", "on starting"), ("serve", "at client 1"), ("gauges", "at client 1")]
)
def test_an_exit_is_a_fault_like_any_other(method, where):
    board, quitter = mfl.generate(), type("Quitter", (Greedy,), {"id": "quitter", method: lambda *_: sys.exit(0)})
    with pytest.raises(mfl.RuleError, match=rf"quitter failed {where}: it called sys\.exit\(0\)"):
        Run(board, quitter, gauged=True).advance(board)


def test_an_exit_at_an_imagined_client_is_one_too():
    class Quitter(Greedy):
        def serve(self, client):
            return sys.exit() if client.index == 3 else super().serve(client)

    with pytest.raises(mfl.RuleError, match=r"at client 4: it called sys\.exit\(\) \(.*test_runner\.py, line"):
        Lookout(mfl.run(mfl.generate(4, 3), Quitter), kind=Quitter).what_if(1, 1)


def test_another_thread_sees_the_progress_and_stops_the_run():
    stuck, freed, board = Event(), Event(), mfl.generate(4, 20)

    class Slow(Greedy):
        def serve(self, client):
            if client.index == 7:
                stuck.set()
                freed.wait()
            return super().serve(client)

    run = Run(board, Slow)
    with ThreadPoolExecutor(1) as thread:
        advancing = thread.submit(run.advance, board)
        stuck.wait()
        served = run.served
        run.stop()
        freed.set()
    assert (served, run.served) == (7, 8) and isinstance(advancing.exception(), StoppedError)
    with pytest.raises(StoppedError):
        run.advance(board)
