"""The protocol, spoken to a real server."""

import gc
import json
import weakref
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from urllib.parse import parse_qsl

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

import mfl
from mfl.board import wire
from mfl.board.assets import WEB
from mfl.board.parts import Download
from mfl.board.protocol import GONE, MOST_BYTES, Hello
from mfl.board.screens.compare import AlgorithmsSideBySide
from mfl.board.state import RunSettings
from mfl.formats import share_link
from mfl.optimum.live import watcher
from mfl.scenarios.edits import amend
from mfl.scenarios.presets import towns
from scripts import make_types
from tests.textbook import textbook


def clients(visitor):
    return [(client.x, client.y) for client in visitor.tab.workspace.scenario.clients[24:]]


def closing_code(line):
    with pytest.raises(ConnectionClosed) as closed:
        while True:
            line.recv(timeout=60)
    return closed.value.rcvd.code


def target(scenario, j=0):
    return {"kind": "facility", "index": j, "x": scenario.facilities[j].x, "y": scenario.facilities[j].y}


def test_the_browsers_types_are_current():
    for path, text in make_types.files().items():
        assert (WEB / path).read_text(encoding="utf-8") == text, "Run python -m scripts.make_types"


def test_fast_edits_are_applied_in_order_and_the_optimum_is_pushed(site):
    visitor = site.visit()
    for n in range(60):
        visitor.send("client", x=n, y=2 * n % 97)
    frame = visitor.answered()
    assert clients(visitor) == [(n, 2 * n % 97) for n in range(60)]
    scenario = share_link.unpack(dict(parse_qsl(frame["address"]))["s"])
    assert visitor.numbers() == pytest.approx((mfl.run(scenario).cost.total, textbook(scenario).total))


def test_ten_tabs_at_once_each_end_with_their_own_board(site):
    def work(n):
        visitor = site.visit(site.tab(board := mfl.generate(6 + n, 3 * n, k=1 + n % 3, seed=n)))
        for turn in range(6):
            visitor.send("client", x=10 * turn, y=n)
        visitor.answered()
        wanted = replace(board, clients=[*board.clients, *(mfl.Client(x=10 * turn, y=n) for turn in range(6))])
        assert visitor.numbers() == pytest.approx((mfl.run(wanted).cost.total, textbook(wanted).total))

    with ThreadPoolExecutor(10) as pool:
        list(pool.map(work, range(10)))


def test_after_a_break_an_edit_that_is_sent_again_counts_once(site):
    first = site.visit()
    first.do("client", x=1, y=1)
    second = site.visit(first.tab, made=2)
    assert second.frame["done"] == 1 and closing_code(first.line) == 1000
    for number in (1, 2, 2):
        second.send("client", number=number, x=number, y=number)
    second.do("client", x=3, y=3)
    assert clients(second) == [(1, 1), (2, 2), (3, 3)]


def test_a_reload_goes_on_with_the_undo_history_and_leaves_the_old_tab_alone(site):
    old = site.visit()
    old.do("client", x=1, y=1)
    old.do("client", x=2, y=2)
    new = site.visit(sender="second load", previous=old.tab.token)
    assert clients(new) == [(1, 1), (2, 2)] and new.frame["picture"]["tools"]["can_undo"] and new.frame["stale"]
    new.do("press", action="undo")
    assert (clients(new), clients(old)) == ([(1, 1)], [(1, 1), (2, 2)])


def test_a_restarted_server_rebuilds_the_board_from_the_address_and_takes_the_waiting_edits(site):
    address = site.visit().do("client", x=1, y=1)["address"]
    new = site.visit(made=1, previous="a token of the last server", address=address)
    new.do("client", x=2, y=2)
    assert clients(new) == [(1, 1), (2, 2)] and not new.tab.warning


def test_a_restarted_server_says_that_a_large_board_is_lost_and_drops_its_edits(site):
    new = site.visit(made=3, address="algorithm=greedy&kept=0123456789abcdef")
    assert (new.frame["done"], new.frame["stale"], clients(new)) == (3, True, [])
    assert "too large for a link" in new.tab.warning


def test_a_killed_solver_is_replaced_and_its_answer_pushed(site):
    visitor = site.visit()
    watcher.SOLVER.warm_up()
    watcher.SOLVER.worker.kill()
    visitor.do("facility", x=33, y=44)
    assert visitor.numbers()[1] == pytest.approx(textbook(visitor.tab.workspace.scenario).total)


def test_a_closed_tab_is_freed_and_an_open_one_is_not(site):
    visitor, lonely = site.visit(), site.tab(mfl.generate(5, 9, seed=77))
    workspace, scenario = lonely.workspace, weakref.ref(lonely.workspace.scenario)  # as Streamlit's callbacks hold it
    lonely.answer([])
    site.tabs.free_closed()
    assert site.tabs.get(lonely.token)
    site.tabs.free_closed(linger=0)
    gc.collect()
    assert scenario() is None and not workspace.scenario.facilities
    assert closing_code(site.connect(lonely.token)) == GONE
    assert visitor.do("client", x=1, y=1)["picture"]["cue"]["cursor"] == 25


def test_a_tab_that_loses_its_socket_starts_to_linger_and_its_solving_stops(site):
    tab, wake = site.tab(mfl.generate(30, 400, k=2, seed=78)), lambda: None
    tab.connect(wake, Hello("s", 0, None, None), None)
    tab.answer([])
    assert tab.alone_since is None
    tab.disconnect(wake)
    assert tab.alone_since is not None
    assert tab.workspace.scenario.fingerprint not in {task.fingerprint for task in watcher.SOLVER._tasks()}


@pytest.mark.parametrize("origin", ["http://elsewhere.example", "http://lecture.example:81", "null", None])
def test_a_foreign_origin_is_refused(site, origin):
    tab = site.tab()
    assert len(tab.token) >= 32
    with pytest.raises(InvalidStatus, match="403"):
        site.connect(tab.token, origin)


@pytest.mark.parametrize("first", ["{", "{}", json.dumps({"type": "edit", "number": 1, "screen": "", "edit": {}})])
def test_a_socket_must_begin_with_a_hello(site, first):
    (line := site.connect(site.tab().token)).send(first)
    assert closing_code(line) == wire.POLICY


def test_malformed_messages_are_refused_and_harm_nothing(site):
    visitor = site.visit()
    texts = ["", "{", "[]", "null", "7", '{"type": []}', '{"type": "edit"}', "[" * 50_000, b"\xff\x00", '"\\ud800"']
    texts.append('{"type": "edit", "number": 1, "screen": "playground", "edit": {"type": "client", "x": NaN, "y": 1}}')
    texts.append(json.dumps({"type": "hello", "sender": "again", "made": 9}))
    edits = [
        {"kind": "client", "x": "1", "y": 1},
        {"kind": "client", "x": None, "y": 1},
        {"kind": "client", "x": True, "y": 1},
        {"kind": "drop", "count": 10**9},
        {"kind": "pick", "index": -1},
        {"kind": "erase", "target": {**target(towns()), "kind": "scenario"}},
        {"kind": "seek", "cursor": 1.5, "cue": ""},
        {"kind": "__class__"},
    ]
    for text in texts:
        visitor.line.send(text)
    for edit in edits:
        visitor.send(**edit)
    while len(visitor.others) < len(texts) + len(edits):
        assert visitor.hear()["type"] in ("frame", "refused")
    visitor.answered()  # or the browser would send them for ever
    assert visitor.tab.workspace.scenario == towns() and not visitor.tab.workspace.history.past
    assert "Use a finite number" in visitor.do("client", x=1e300, y=0)["picture"]["notice"]
    assert visitor.do("client", x=1, y=1)["picture"]["notice"] == ""


def test_an_oversize_message_ends_its_socket_and_no_other(site):
    visitor, neighbour = site.visit(), site.visit()
    visitor.send("client", x=1, y=1)
    visitor.line.send("é" * (MOST_BYTES // 2 + 1))
    assert closing_code(visitor.line) == wire.TOO_BIG
    assert site.visit(visitor.tab, made=1).frame["done"] == 1 and clients(visitor) == [(1, 1)]
    assert neighbour.do("client", x=2, y=2)["picture"]["cue"]["cursor"] == 25


def test_a_flood_ends_its_socket_and_a_new_one_gets_no_new_allowance(site):
    tab = site.tab()
    tab.allowance = wire.Allowance(burst=6, rate=0)
    visitor = site.visit(tab)
    for n in range(6):
        visitor.send("client", x=n, y=n)
    assert closing_code(visitor.line) == wire.POLICY and len(clients(visitor)) == 5
    (line := site.connect(tab.token)).send(json.dumps({"type": "hello", "sender": "s", "made": 0}))
    assert closing_code(line) == wire.POLICY


def test_an_edit_from_the_page_before_still_counts_and_makes_the_new_page_stale(site):
    visitor = site.visit()
    site.run_page(visitor.tab, AlgorithmsSideBySide)
    assert not visitor.until(lambda frame: frame["run"] == 2)["stale"]
    frame = visitor.do("client", screen="playground", x=1, y=1)
    assert (frame["screen"], frame["stale"], frame["picture"]["cue"]["cursor"]) == ("compare", True, 25)


def test_streamlit_is_told_only_of_what_it_shows(site):
    visitor = site.visit()
    workspace = visitor.tab.workspace
    assert visitor.do("client", x=1, y=1)["stale"]  # the scenario's name
    site.run_page(visitor.tab)
    assert not visitor.do("client", x=2, y=2)["stale"]
    for run in (RunSettings(seed=5), RunSettings("nonmetric", options={"unit": 2}), RunSettings("nonmetric")):
        visitor.tab.perform(lambda run=run: workspace.open(workspace.scenario, run=run))
        assert not visitor.do("press", action="nothing")["stale"]  # a widget's change brings its own run
        site.run_page(visitor.tab)
        assert visitor.do("press", action="undo")["stale"]
        visitor.do("press", action="redo")


def test_a_widgets_change_and_a_file_are_pushed(site):
    visitor = site.visit()
    visitor.tab.perform(lambda: visitor.tab.workspace.set_run(RunSettings("greedy")))
    visitor.until(lambda frame: frame["picture"]["panels"][0]["title"] == "Greedy")
    visitor.tab.deliver(Download("a.txt", lambda: "hi"))
    while not visitor.others:
        visitor.hear()
    assert visitor.others == [{"type": "file", "name": "a.txt", "content": "aGk="}]


def test_a_cursor_from_before_the_servers_own_move_is_ignored(site):
    visitor = site.visit()
    cue = visitor.frame["picture"]["cue"]["name"]
    assert visitor.do("seek", cursor=3, cue=cue)["picture"]["cue"]["cursor"] == 3
    visitor.send("client", x=1, y=1)
    assert visitor.do("seek", cursor=9, cue=cue)["picture"]["cue"]["cursor"] == 4


def test_a_drag_is_followed_with_exact_optima_and_is_one_undo(site):
    visitor = site.visit()
    for gesture, changes in {
        "move": [{"x": 20 * n, "y": 5} for n in range(3)],
        "slide": [{"cost": 9}, {"cost": 2}],
    }.items():
        drag = {"gesture": gesture, "target": target(towns(), 2)}
        for change in changes:
            assert visitor.do("drag", **drag, phase="held", **change)["address"] is None
            moved = amend(towns(), "facility", 2, **change)
            assert visitor.numbers() == pytest.approx((mfl.run(moved).cost.total, textbook(moved).total))
        assert visitor.do("drag", **drag, phase="dropped", **change)["address"]
        assert (visitor.tab.workspace.scenario, visitor.tab.workspace.state.name) == (moved, "Three towns, edited")
        assert not visitor.do("press", action="undo")["picture"]["tools"]["can_undo"]
        assert visitor.tab.workspace.scenario == towns()


@pytest.mark.parametrize("end", [{"phase": "cancelled"}, {"phase": "dropped", "x": 1e300, "y": 0}])
def test_a_drag_that_is_cancelled_or_refused_leaves_the_board_and_its_redo(site, end):
    visitor, drag = site.visit(), {"gesture": "g", "target": target(towns())}
    visitor.send("client", x=1, y=1)
    visitor.send("press", action="undo")
    visitor.do("drag", **drag, phase="held", x=5, y=5)
    picture = visitor.do("drag", **drag, **end)["picture"]
    assert (picture["tools"]["can_undo"], picture["tools"]["can_redo"], bool(picture["notice"])) == (
        False,
        True,
        "x" in end,
    )
    assert (visitor.tab.workspace.scenario, visitor.tab.workspace.state.name) == (towns(), "Three towns")


def test_a_fault_of_our_own_is_told_in_words_and_the_socket_goes_on(site, monkeypatch, caplog):
    visitor = site.visit()
    monkeypatch.setattr(type(visitor.tab.screen), "apply", lambda *_: 1 / 0)
    assert "did not work" in visitor.do("client", x=1, y=1)["picture"]["notice"]
    monkeypatch.setattr(type(visitor.tab.screen), "picture", lambda *_: 1 / 0)
    assert "could not be drawn" in visitor.do("client", x=1, y=1)["picture"]["panels"][0]["diagram"]["empty"]
    monkeypatch.undo()
    assert visitor.do("client", x=1, y=1)["picture"]["cue"]["cursor"] == 25
    assert "ZeroDivisionError" in caplog.text
    caplog.clear()


def test_a_frame_that_takes_long_is_no_outage(site, monkeypatch):
    monkeypatch.setattr("mfl.board.socket._SIGN_OF_LIFE", 0.01)
    visitor = site.visit()
    with visitor.tab.lock:
        visitor.send("client", x=1, y=1)
        while visitor.hear()["type"] != "working":
            pass
    assert visitor.answered()["picture"]["cue"]["cursor"] == 25
