"""Phones on the students' app, as ASGI calls with no network."""

import asyncio
import json
import re
from functools import wraps
from secrets import token_hex

import pytest

import mfl
from mfl.algorithms.registry import ALGORITHMS
from mfl.board.edits import Erase, Press, Target
from mfl.classroom.activities.adversary import Adversary
from mfl.classroom.activities.contest import Contest
from mfl.classroom.activities.vote import Vote, what_opens_next
from mfl.classroom.lobby import GUESSES, Lobby
from mfl.classroom.phone import socket, tasks
from mfl.classroom.phone.routes import students_app
from mfl.classroom.projector import Projector
from mfl.classroom.results import to_csv
from mfl.optimum.live.watcher import settled
from mfl.scenarios.presets import towns
from tests.board.visiting import workspace
from tests.brute_force import brute_force
from tests.classroom.looping import run

TAP = {"type": "client", "x": 20, "y": 30}


class Phone:
    def __init__(self, lobby, room, peer="192.0.2.7", origin="http://desk:8501", **knock):
        self.inbox, self.outbox, self.heard, self.made = asyncio.Queue(), asyncio.Queue(), "", 0
        self.reading = asyncio.Event()
        self.reading.set()
        headers = [(b"host", b"desk:8501"), (b"origin", origin.encode())]
        scope = {"type": "websocket", "path": "/mfl/class/socket", "headers": headers, "client": (peer, 1)}
        self.outbox.put_nowait({"type": "websocket.connect"})
        self.knock = {"type": "knock", "code": room.code, "key": "", "token": token_hex(), "name": "", "sender": "a"}
        self.knock |= knock
        self.say(self.knock)
        self.task = asyncio.create_task(students_app(lobby)(scope, self.outbox.get, self._sent))

    async def _sent(self, event):
        await self.reading.wait()
        self.heard += event.get("text", "")
        if event["type"] != "websocket.accept":
            self.inbox.put_nowait(json.loads(event["text"])["message"] if "text" in event else event)

    def say(self, message):
        self.outbox.put_nowait({"type": "websocket.receive", "text": json.dumps(message)})

    async def until(self, wanted=lambda message: True):
        while not wanted(message := await self.inbox.get()):
            pass
        self.turn = message.get("turn")
        return message

    async def act(self, edit, turn=None):
        self.made += 1
        self.say({"type": "edit", "number": self.made, "screen": turn or self.turn, "edit": edit})
        return await self.until(lambda message: message.get("done", self.made) == self.made)


@pytest.fixture
def lobby(monkeypatch):
    monkeypatch.setattr(socket, "BEAT", 0.001)
    monkeypatch.setattr(socket, "SLOW_BEAT", 0.002)
    monkeypatch.setattr("mfl.classroom.lobby.GUESSES_A_SECOND", 0)
    return Lobby()


@pytest.fixture
def room(lobby):
    return lobby.open(Adversary(towns(), "metric-primal-dual", 0, {}))


def in_a_loop(test):
    return wraps(test)(lambda **fixtures: run(test(**fixtures)))


async def joined(lobby, room, **knock):
    phone = Phone(lobby, room, **knock)
    assert (await phone.until())["type"] == "update"
    return phone


@in_a_loop
async def test_a_phone_comes_back_as_the_same_student_and_a_resent_tap_counts_once(lobby, room):
    first, other = await joined(lobby, room, name="Ana"), await joined(lobby, room, code=room.code.upper())
    await first.act(TAP)
    await other.until(lambda update: update["task"]["picture"]["cue"]["cursor"] == 1)
    room.locked = True
    with room.changing():
        room.activity.next_turn()
    again = Phone(lobby, room, **{**first.knock, "name": None})
    update = await again.until()
    assert (update["you"], update["done"], update["turn"]) == ("Ana", 1, "1.2")
    assert "another tab" in (await first.until(lambda message: message["type"] == "away"))["reason"]
    again.say({"type": "edit", "number": 1, "screen": "1.2", "edit": TAP})
    again.made = 1
    assert "too late" in (await again.act(TAP, turn="1.1"))["notice"]
    assert len(room.activity.drops) == 1 and first.knock["token"] not in other.heard
    assert "locked" in (await Phone(lobby, room).until())["reason"]


@in_a_loop
async def test_removed_students_and_closed_rooms_are_told(lobby, room):
    ana, bo = await joined(lobby, room), await joined(lobby, room)
    room.remove(1)
    assert "taken you out" in (await ana.until())["reason"]
    assert "no longer" in (await Phone(lobby, room, **{**ana.knock, "name": None}).until())["reason"]
    lobby.close(room)
    assert "closed" in (await bo.until(lambda message: message["type"] == "away"))["reason"]
    assert "closed" in (await Phone(lobby, room, **{**bo.knock, "name": None}).until())["reason"]


@in_a_loop
async def test_after_a_restart_no_student_is_told_that_they_mistyped(lobby, room):
    ana, restarted = await joined(lobby, room), Lobby()
    for knock in [{**ana.knock, "name": None}, {"key": room.key}] * GUESSES:  # a class may share one address
        assert "app restarted" in (await Phone(restarted, room, **knock).until())["reason"]


@in_a_loop
async def test_a_student_cannot_do_what_the_lecturer_does(lobby, room):
    ana, bo = await joined(lobby, room), await joined(lobby, room)
    await ana.act(TAP)
    await bo.act({"type": "press", "action": Projector(workspace(), room).picture().commands[0].action})
    await bo.act({"type": "erase", "target": {"kind": "client", "index": 0, "x": 20, "y": 30}})
    await bo.act({"type": "pick", "index": 99})
    await bo.act({**TAP, "student": 1})
    assert room.activity.is_open and [drop.student for drop in room.activity.drops] == [1, 2]


@in_a_loop
async def test_a_guesser_shuts_out_no_other_address_no_scanned_code_and_no_student(lobby, room):
    ana = await joined(lobby, room)
    reasons = [(await Phone(lobby, room, code=f"guess{n}").until())["reason"] for n in range(GUESSES + 1)]
    assert all("no room" in reason for reason in reasons[:GUESSES]) and "Too many" in reasons[GUESSES]
    assert "Too many" in (await Phone(lobby, room).until())["reason"]
    for knock in ({"peer": "192.0.2.8"}, {"key": room.key}, ana.knock):
        await joined(lobby, room, **knock)


@in_a_loop
async def test_floods_and_bad_messages_close_only_their_own_socket(lobby, room):
    calm, pick = await joined(lobby, room), {"type": "pick", "index": 99}
    flood = [{"type": "edit", "number": n, "screen": "1.1", "edit": pick} for n in range(1, 500)]
    for messages, code in [(flood, 1008), (["x" * 3000], 1009), ([{"type": "edit"}], 1008), ([calm.knock], 1008)]:
        phone = await joined(lobby, room)
        for message in messages:
            phone.say(message)
        assert (await phone.until(lambda message: "code" in message))["code"] == code
    assert (await Phone(lobby, room, token="short").until())["type"] == "refused"
    assert (await Phone(lobby, room, origin="http://example.org").until())["type"] == "websocket.close"
    assert not (await calm.act(TAP))["notice"] and len(room.activity.drops) == 1


@in_a_loop
async def test_a_stalled_phone_delays_nobody_and_then_gets_only_the_newest(lobby, room):
    stalled, ana = await joined(lobby, room), await joined(lobby, room)
    stalled.reading.clear()
    for turn in range(2, 8):
        with room.changing():
            room.activity.next_turn()
        assert not (await ana.act(TAP, f"1.{turn}"))["notice"]
    stalled.reading.set()
    await stalled.until(lambda update: update["task"]["picture"]["cue"]["cursor"] == 6)
    assert stalled.heard.count('"update"') <= 3


@in_a_loop
async def test_no_answer_or_tally_is_sent_before_the_reveal(lobby, room):
    trace = mfl.run(towns())
    room.begin(vote := Vote(what_opens_next(trace, 5)))
    ana, bo = await joined(lobby, room), await joined(lobby, room)
    await ana.act({"type": "pick", "index": 0})
    await bo.act({"type": "pick", "index": min(vote.question.right)})
    assert [f'"x":{c.x},"y":{c.y}' in bo.heard for c in towns().clients] == [True] * 5 + [False] * 19
    assert "✓" not in bo.heard and "1 vote" not in bo.heard
    with room.changing():
        vote.reveal()
    assert (await bo.until())["task"]["prompt"].startswith("Right!") and "✓ 1 vote" in bo.heard


@in_a_loop
async def test_no_client_is_sent_before_its_time(lobby, room):
    room.begin(contest := Contest(towns(), 3, seed=123456789))
    ana, heard = await joined(lobby, room), []
    for _ in range(3):
        assert "needs 2" in (await ana.act({"type": "press", "action": "connect"}))["notice"]
        for index in (0, 1, 1, 2, 3):
            await ana.act({"type": "pick", "index": index})
        await ana.act({"type": "press", "action": "connect"})
        heard.append(ana.heard)
        with room.changing():
            contest.advance()
        update = await ana.until()
    for turn, text in enumerate(heard):
        assert [f'"x":{c.x},"y":{c.y}' in text for c in contest.arrived.clients] == [i <= turn for i in range(3)]
    assert "123456789" not in ana.heard and contest.moves(1) == [(2, 3)] * 3
    assert sum("Student 1, you" in row[0] for row in update["task"]["table"]) == 1


def test_a_crowded_board_shows_phones_its_newest_clients_and_all_that_is_open(room):
    for student in range(80):
        room.activity.drop(student, 37 * student % 100, 11 * student % 100)
    (panel,) = tasks.task(room, 1, []).picture.panels
    arrivals, trace = panel.run[0].make().arrivals, room.activity.outcome().result
    assert len(arrivals) == tasks.NEWEST and sorted(j for a in arrivals for j in a.opened) == list(trace.open)
    assert arrivals[-1].opening + arrivals[-1].connection == trace.cost.total


def test_a_vote_shows_phones_its_set_up_before_and_after_the_reveal(room):
    trace = mfl.run(towns())
    room.begin(vote := Vote(what_opens_next(trace, 9)))
    before = tasks.task(room, 1, [])
    vote.reveal()
    after = tasks.task(room, 1, [])
    assert (before.setup, before.words) == (after.setup, after.words) and "so far" not in after.words
    opened = re.findall(r"\b[A-I]\b", after.setup.partition("Up to client 9")[2])
    assert opened == [towns().names[j] for j in mfl.run(towns().prefix(9)).open]


def test_the_projector_shows_nothing_of_the_next_client_before_the_reveal(room):
    room.begin(Vote(what_opens_next(mfl.run(towns()), 9)))
    picture = Projector(workspace(), room).shown()
    assert picture.cue.cursor == 9 and picture.words.sentence is False
    assert not (picture.future or picture.player or picture.score or picture.subject)


def test_the_projector_names_the_worst_client_removes_one_and_counts_a_double_click_once(room):
    for n, name in enumerate(["Ana", "Bo", "Cy", "Di"]):
        room.activity.drop(room.join(name, token_hex()).number, 90 - 25 * n, 15 + 20 * n)
    projector, trace = Projector(workspace(), room), room.activity.outcome().result
    each = [1, *(trace.cost_at(t).total / brute_force(trace.scenario.prefix(t)) for t in range(1, 5))]
    worst = max(range(4), key=lambda i: each[i + 1] - each[i])
    settled(trace.scenario, 60)
    picture = projector.shown()
    assert picture.words.sentence.startswith(f"{room.label(worst + 1)} raised the ratio most, with client {worst + 1}:")
    for edit in 2 * [Erase(Target("client", 1, 65, 35)), Press(picture.commands[0].action)]:
        projector.apply(edit)
    assert [drop.student for drop in room.activity.drops] == [1, 3, 4] and projector.shown().cue.cursor == 3
    assert (room.activity.turn, room.activity.is_open) == (1, False)


def test_a_failing_plug_in_stops_no_screen_and_loses_no_result(lobby, monkeypatch):
    class Frail(ALGORITHMS["greedy"]):
        id = "frail"

        def serve(self, client):
            assert client.costs[0] > 0
            return super().serve(client)

    monkeypatch.setitem(ALGORITHMS, "frail", Frail)
    room = lobby.open(game := Adversary(towns(), "frail", 0, {}))
    for place in [(50, 50), (14, 84), (60, 60)]:
        game.drop(room.join("", token_hex()).number, *place)
    game.run.final(game.scenario)
    assert "has failed" in tasks.task(room, 1, []).words
    assert "client 2" in Projector(workspace(), room).shown().panels[0].problem.text
    assert to_csv(room).count(b"Student") == 3
    game.remove_client(1, 14, 84)
    game.run.final(game.scenario)
    assert tasks.task(room, 1, []).picture.cue.cursor == 2
