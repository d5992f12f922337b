"""An algorithm that takes long, or for ever, holds up no page."""

import threading

import pytest

import mfl
from mfl.algorithms import registry
from mfl.algorithms.greedy import Greedy
from mfl.board import results
from mfl.board.edits import AddClient
from mfl.scenarios.presets import towns
from tests.board.visiting import Visit


@pytest.fixture
def endless(monkeypatch):
    """A plug-in that loops at client 3. It gives the threads that it loops in, each once it has got there."""
    threads, arrived = [], threading.Semaphore(0)

    class Endless(mfl.Algorithm):
        id = "endless"

        def serve(self, client):
            if client.index == 2:
                threads.append(threading.current_thread())
                arrived.release()
                while True:
                    threading.Event().wait(0.005)
            return mfl.Decision([] if client.index else [0, 1], [0, 1])

    def looping():
        assert arrived.acquire(timeout=60)
        return threads[-1]

    monkeypatch.setitem(registry.ALGORITHMS, "endless", Endless)
    return looping


def test_a_plug_in_that_hangs_is_named_and_ended_when_the_visitor_goes_on(endless):
    visit = Visit(patience=0).set("Algorithm", "endless")
    visit.frame()
    thread, frame = endless(), visit.frame()
    told = frame.picture.panels[0].problem.text
    assert frame.waiting and thread.daemon and "endless (yours) is slow" in told and "at client 3 of 24" in told
    frame = visit.set("Algorithm", "greedy").frame(AddClient(1, 2))
    assert not frame.waiting and visit.totals() == [mfl.run(visit.workspace.scenario, "greedy").cost.total]
    thread.join(60)
    assert not thread.is_alive()


def test_a_ranking_goes_on_without_it(endless):
    visit = Visit("compare", scenario=towns().prefix(3), patience=0).set("Compare", "ranking")
    thread = endless()
    for name, entry in list(visit.workspace.results._jobs.items()):
        assert name == ("ranking", "endless") or entry.job.wait(60)
    visit.frame()
    table = next(part.html for part in visit.parts() if hasattr(part, "html"))
    assert "Greedy" in table and "endless" not in table and "endless (yours) is slow" in visit.words()
    visit.tab.close()
    thread.join(60)
    assert not thread.is_alive()


def test_a_long_run_of_ours_shows_its_progress(monkeypatch):
    there, go_on, serve = threading.Event(), threading.Event(), Greedy.serve

    def pausing(self, client):
        if client.index == 9:
            there.set()
            go_on.wait(60)
        return serve(self, client)

    monkeypatch.setattr(Greedy, "serve", pausing)
    visit = Visit(patience=0).set("Algorithm", "greedy")
    monkeypatch.setattr(results, "QUICK", 0)
    visit.frame()
    assert there.wait(60) and visit.tab.busy
    assert visit.frame().picture.panels[0].problem.text == "Greedy is running, at client 10 of 24."
    go_on.set()
    visit.workspace.results.patience = 60
    assert visit.totals() == [mfl.run(towns(), "greedy").cost.total]
