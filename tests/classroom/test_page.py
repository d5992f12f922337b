"""The lecturer's page, worked through its parts."""

import csv
import re
from secrets import token_hex

import pytest

from mfl.board.edits import Press, Seek
from mfl.board.parts import Html
from mfl.classroom.gate import VARIABLE
from mfl.classroom.lobby import LOBBY
from mfl.model.words import amount, times
from mfl.scenarios.ready_made import ready_made
from tests.board.visiting import Visit


@pytest.fixture
def visit(monkeypatch):
    monkeypatch.setenv(VARIABLE, "1")
    for name, fresh in {"rooms": {}, "closed": set(), "address": ""}.items():
        monkeypatch.setattr(LOBBY, name, fresh)
    visit = Visit("class")
    visit.press("Open a room")
    return visit


@pytest.fixture
def room(visit):
    (room,) = LOBBY.rooms.values()
    for name in ("Ana", "Bo", "Cy"):
        room.join(name, token_hex())
    return room


def advance(visit):
    return visit.frame(Press(visit.frame().picture.commands[0].action))


def html(visit):
    return "".join(part.html for part in visit.go("class").parts() if isinstance(part, Html))


def results(visit):
    return list(csv.DictReader(visit.press("Download the results").decode("utf-8-sig").splitlines()))


@pytest.mark.parametrize("dialog", ["The class is the adversary", "Beat the algorithm"])
def test_a_dialog_leaves_the_playground_alone_whether_closed_or_confirmed(visit, room, dialog):
    before = visit.workspace.state
    for confirmed in (False, True):
        visit.press(dialog)
        visit.set("Scenario", "A ring").set("Algorithm", "greedy").set("Connections", 1)
        visit.press("Start") if confirmed else visit.close()
        assert visit.workspace.state is before and len(room.activities) == 1 + confirmed
    board = visit.frame().picture.panels[0].board.ground.make()
    assert [f.cost for f in board.facilities] == ready_made()["A ring"].opening_costs.tolist()


def test_the_room_changes_only_when_its_dialog_is_applied(visit, room):
    for applied in (False, True):
        visit.press("The room")
        visit.set("Lock", True).set("Hide names", True).set("Students to remove", ["2"])
        visit.perform(lambda: visit.part("This machine").change("no address"))
        visit.press("Apply")
        assert "not an address" in visit.words() and not room.locked
        visit.perform(lambda: visit.part("This machine").change("desk.local"))
        visit.press("Apply") if applied else visit.close()
        assert [room.locked, room.names_hidden, 2 not in room.students, "desk.local" in html(visit)] == [applied] * 4


def test_the_download_and_the_link_agree_with_the_screen(visit, room):
    for student in room.students:
        room.activity.drop(student, 100 - 30 * student, 25 * student)
    worst = max(results(visit), key=lambda row: float(row["rise"]))
    told = visit.frame().picture.words.sentence
    assert told.startswith(worst["name"]) and told.endswith(f"to {times(float(worst['ratio']))}.")

    visit.press("Beat the algorithm")
    visit.set("Clients", 2).set("Seed", 3).press("Start")
    for _ in range(2):
        for student in room.students:
            room.activity.choose(student, [student, 8])
        frame = advance(visit)
    shown = re.findall(r"<th[^>]*>(\d+)\. (?:★ )?(.*?)</th><td>(.*?)</td>", html(visit))
    saved = [(row["place"], row["name"], amount(float(row["cost"]))) for row in results(visit) if row["place"]]
    assert shown == saved and len(shown) > 10

    visit.frame(Seek(1, frame.picture.cue.name))
    other = visit.elsewhere()
    assert (other.layout, other.totals(), other.frame().picture.cue.cursor) == (visit.layout, visit.totals(), 1)
    assert visit.workspace.state.cursor == 24


@pytest.mark.parametrize(("question", "setup"), [("next", "Up to client"), ("2-greedy.0.None", "cheapest for it")])
def test_a_vote_keeps_its_set_up(visit, room, question, setup):
    visit.press("Vote")
    visit.set("Question", question).press("Start")
    assert setup in visit.words() and "tally" not in html(visit)
    advance(visit)
    assert setup in visit.words() and "tally" in html(visit)


def test_a_lost_room_is_told_and_a_closed_one_is_not(visit, room):
    link = visit.frame().address
    del LOBBY.rooms[room.code]
    assert "app restarts" in Visit("class", query=link).words()
    LOBBY.close(room)
    assert "app restarts" not in Visit("class", query=link).words()
