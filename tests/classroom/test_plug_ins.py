"""A plug-in that never answers."""

from secrets import token_hex
from threading import Event

import pytest

import mfl
from mfl.algorithms.registry import ALGORITHMS
from mfl.board.state import RunSettings
from mfl.classroom import live_run
from mfl.classroom.activities.adversary import Adversary
from mfl.classroom.activities.contest import Contest
from mfl.classroom.lobby import LOBBY
from mfl.classroom.phone import tasks
from mfl.classroom.projector import ClassView
from mfl.classroom.results import to_csv
from mfl.classroom.room import Room
from mfl.scenarios.presets import towns
from tests.board.visiting import Visit


@pytest.fixture
def stuck(monkeypatch):
    """It loops at its second client, until it is `freed` or ended."""

    class Stuck(ALGORITHMS["greedy"]):
        id, label, freed, ended = "stuck", "Stuck", Event(), Event()

        def serve(self, client):
            if client.index == 1:
                try:
                    while not self.freed.wait(0.001):
                        pass
                finally:
                    self.ended.set()
            return super().serve(client)

    monkeypatch.setitem(ALGORITHMS, "stuck", Stuck)
    yield Stuck
    Stuck.freed.set()


def room_with(activity):
    """With a student, and an event that is set when the phones are woken."""
    room, news = Room(activity), Event()
    room.join("Ana", token_hex())
    room.phones[1] = lambda urgent: news.set()
    return room, news


def test_the_room_goes_on_while_it_works_and_hears_when_it_has_caught_up(stuck, monkeypatch):
    monkeypatch.setattr(live_run, "PATIENCE", 600)
    room, news = room_with(game := Adversary(towns(), "stuck", 0, {}))
    for student in (1, 2, 3):
        game.drop(student, 20 * student, 50)
    assert tasks.task(room, 4, []).picture.tools.kinds == ["client"]
    assert to_csv(room).count(game.title.encode()) == 3
    assert not news.is_set() and game.outcome().scenario is not game.scenario
    stuck.freed.set()
    assert news.wait(60)
    assert game.outcome().result.solution == mfl.run(game.scenario, "greedy").solution


def test_it_is_named_and_ended_and_the_game_goes_on_without_that_client(stuck, monkeypatch):
    monkeypatch.setattr(live_run, "PATIENCE", 0.3)
    room, news = room_with(game := Adversary(towns(), "stuck", 0, {}))
    game.drop(1, 20, 50)
    game.drop(2, 40, 50)
    game.outcome()
    assert news.wait(60) and stuck.ended.wait(60)
    assert "Stuck gave no answer for client 2" in str(game.outcome().result)
    game.remove_client(1, 40, 50)
    game.finish()
    assert [rise is not None for _, rise in game.record(room.lock)] == [True]


def test_a_contest_is_ranked_without_it(stuck, monkeypatch):
    monkeypatch.setattr(live_run, "PATIENCE", 0.3)
    room, _ = room_with(contest := Contest(towns(), 2, 0))
    contest.choose(1, [0, 1])
    contest.advance()
    contest.advance()
    assert b"Stuck gave no answer for client 2" in to_csv(room)
    assert list(contest.ranking().failures) == ["Stuck"] and "You paid" in tasks.task(room, 1, []).words


def test_a_vote_on_its_run_can_wait_for_it(stuck, monkeypatch):
    room, _ = room_with(Adversary(towns(), "greedy", 0, {}))
    monkeypatch.setitem(LOBBY.rooms, room.code, room)
    visit = Visit("class", patience=0.01)
    visit.workspace.set(ClassView, room=room.code)
    visit.workspace.set_run(RunSettings("stuck"))
    visit.go("class").press("Vote")
    visit.press("Start")
    for _ in range(3):
        visit.frame()
    assert "Stuck is slow" in visit.words() and visit.tab.busy
    stuck.freed.set()
    visit.workspace.results.patience = 60
    visit.press("Start")
    assert room.activity.title == "Vote"
