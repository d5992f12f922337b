import threading

import pytest

import mfl
from mfl.algorithms import registry
from mfl.algorithms.greedy import Greedy
from mfl.algorithms.ours.k_primal_dual import KPrimalDual
from mfl.board.edits import Seek
from mfl.board.parts import Progress, Text
from mfl.formats import scenario_file
from tests.analysis.test_search import wasteful
from tests.board.visiting import Visit

SIZES = {"facilities": 3, "clients": 4}


def searching(algorithm, tries=60, **more):
    visit = Visit("search", **more).set("Algorithm", algorithm).set("Most facilities", 3).set("Most clients", 4)
    visit.set("Tries", tries).press("Search")
    return visit


def finished(visit):
    for _ in range(2):  # the climb, and the shrinking
        assert visit.workspace.results._jobs["search"].job.wait(60)
        visit.frame()
    return visit


def test_the_page_its_link_its_file_and_python_agree():
    visit = searching("greedy").set("Seed", 5)
    found = mfl.search("greedy", tries=60, seed=5, **SIZES)
    assert visit.tab.screen.state.scenario == found.scenario and found.figure in visit.picture()["words"]["headline"]
    visit.frame(Seek(1, visit.tab.screen.cue().name))
    assert visit.elsewhere().totals() == visit.totals() == [mfl.run(found.scenario, "greedy").arrivals[0].total]
    visit.press("Share or save")
    assert scenario_file.loads(visit.press("Scenario file")) == found.scenario


@pytest.mark.parametrize(("button", "page"), [("Open in the Playground", "playground"), ("Open in Proofs", "proofs")])
def test_the_result_opens_with_the_run_that_was_on_show(button, page):
    visit = searching("metric-meyerson", tries=4)
    shown = visit.tab.screen.state
    assert f"typical run, with seed {shown.run.seed}" in visit.picture()["words"]["credit"]
    visit.press(button)
    assert (visit.page, visit.workspace.scenario, visit.workspace.state.run) == (page, shown.scenario, shown.run)


def test_a_change_takes_the_result_away_and_bad_sizes_are_refused():
    visit = searching("greedy").set("Connections", 4)
    assert visit.picture() is None
    visit.press("Search")
    assert "4 connections need 4 facilities" in visit.words()


def test_facilities_that_would_hide_each_other_are_drawn_apart():
    visit = searching("metric-primal-dual", tries=200).set("Connections", 2)
    visit.press("Search")
    scenario = visit.tab.screen.state.scenario
    assert len({tuple(place) for place in scenario.facility_points.round()}) < len(scenario.facilities)
    assert [panel["board"]["backdrop"]["kind"] for panel in visit.picture()["panels"]] == ["bipartite"] * 2
    assert visit.totals() == [mfl.run(scenario).cost.total]


def test_a_hang_holds_up_nothing_and_the_link_of_a_stopped_search_repeats_it(monkeypatch):
    runs, there = [], threading.Event()

    class Sticks(Greedy):
        id = "sticks"

        def start(self):
            runs.append(threading.current_thread())
            if runs.count(runs[0]) == 30 and runs[0] is runs[-1]:
                there.set()
                while True:
                    threading.Event().wait(0.005)

    monkeypatch.setitem(registry.ALGORITHMS, "sticks", Sticks)
    monkeypatch.setattr("mfl.board.screens.search._SLOW_RUN", 0)
    visit = searching("sticks", tries=5000, patience=60)
    assert there.wait(60)
    visit.frame()
    tries = round(5000 * next(part.share for part in visit.parts() if isinstance(part, Progress)))
    assert 29 <= tries < 60 and "may be in an endless loop" in visit.words()
    visit.press("Stop")
    stopped = finished(visit).tab.screen.state.scenario
    assert stopped == visit.elsewhere().tab.screen.state.scenario == mfl.search("greedy", tries=tries, **SIZES).scenario
    runs[0].join(60)
    assert not runs[0].is_alive()


def test_a_search_waits_for_its_turn(monkeypatch):
    class Turns(threading.Semaphore):
        asked = threading.Semaphore(0)

        def acquire(self, timeout):
            self.asked.release()
            return super().acquire(timeout=0.001)

    monkeypatch.setattr("mfl.board.screens.search._turns", turns := Turns(0))
    visit = searching("greedy", tries=20, patience=60)
    assert turns.asked.acquire(timeout=60) and turns.asked.acquire(timeout=60)
    assert "Waiting for other searches to end" in [getattr(part, "text", "") for part in visit.go("search").parts()]
    turns.release()
    assert finished(visit).tab.screen.state.scenario == mfl.search("greedy", tries=20, **SIZES).scenario


def test_a_plug_in_that_fails_is_shown_on_its_input(monkeypatch):
    class Fails(Greedy):
        id = "fails"

        def serve(self, client):
            raise KeyError("mine")

    monkeypatch.setitem(registry.ALGORITHMS, "fails", Fails)
    visit = searching("fails")
    assert "fails failed at client 1: KeyError" in visit.words()
    visit.press("Open that input")
    assert "KeyError" in visit.picture()["panels"][0]["problem"]["text"] and len(visit.workspace.scenario.clients) == 4


def test_a_broken_bound_comes_first(monkeypatch):
    monkeypatch.setitem(registry.ALGORITHMS, "wasteful", wasteful(KPrimalDual))
    first = searching("wasteful", tries=20).layout.body[0]
    assert isinstance(first, Text) and first.look == "error" and "A PROVED BOUND IS BROKEN" in first.text


def test_beamer_is_offered_only_where_the_browser_can_draw_every_arrival():
    def offered(page):
        visit = Visit(page)
        visit.press("Share or save")
        return [part.label.split()[0] for part in visit.parts() if getattr(part, "label", "")[:4] in ("TikZ", "Beam")]

    assert offered("playground") == offered("compare") == ["TikZ", "Beamer"]
    assert offered("steps") == offered("proofs") == offered("play") == ["TikZ"]
    assert offered("search") == []
