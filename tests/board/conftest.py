"""The board's socket on a real server, with no Streamlit and no browser."""

import json
import socket
from contextlib import ExitStack
from threading import Thread

import pytest
import uvicorn
from starlette.applications import Starlette
from websockets.sync.client import connect

from mfl.board.routes import routes
from mfl.board.screens.playground import Playground
from mfl.board.tab import Tab
from mfl.board.tabs import Tabs
from tests.board.visiting import workspace

ORIGIN = "http://lecture.example"


class Visitor:
    """Does what the browser's line does."""

    def __init__(self, line, tab, sender="first load", made=0, previous=None, address=None):
        self.line, self.tab, self.made, self.held, self.others = line, tab, made, {}, []
        line.send(
            json.dumps({"type": "hello", "sender": sender, "made": made, "previous": previous, "address": address})
        )
        self.frame = None
        self.until(lambda frame: True)

    def send(self, kind, *, number=None, screen=None, **fields):
        self.made = max(self.made, number := number or self.made + 1)
        edit = {"type": kind, **fields}
        screen = screen or self.tab.screen.name
        self.line.send(json.dumps({"type": "edit", "number": number, "screen": screen, "edit": edit}))

    def do(self, kind, **fields):
        self.send(kind, **fields)
        return self.answered()

    def answered(self):
        return self.until(lambda frame: frame["done"] == self.made)

    def hear(self):
        parcel = json.loads(self.line.recv(timeout=60))
        self.held = {key: piece for key, piece in self.held.items() if key not in parcel["drop"]} | parcel["pieces"]
        message = self._filled(parcel["message"])
        if message["type"] == "frame":
            self.frame = message
        elif message["type"] != "working":
            self.others.append(message)
        return message

    def until(self, condition):
        while not (self.frame and condition(self.frame)):
            self.hear()
        return self.frame

    def _filled(self, value):
        if isinstance(value, dict):
            return self.held[value["$piece"]] if "$piece" in value else {k: self._filled(v) for k, v in value.items()}
        return [self._filled(item) for item in value] if isinstance(value, list) else value

    def numbers(self):
        """The online total and the optimum at the cursor, once the solver has pushed that."""

        def at_cursor(frame, chunks, column):
            return [0, *(value for chunk in chunks for value in column(chunk))][frame["picture"]["cue"]["cursor"]]

        def optima(frame, name):
            return at_cursor(frame, frame["picture"]["panels"][-1]["best"]["chunks"], lambda chunk: chunk[name])

        frame = self.until(lambda frame: optima(frame, "lower") == optima(frame, "upper"))
        run = frame["picture"]["panels"][0]["run"]
        online = run and at_cursor(
            frame, run, lambda chunk: [a["opening"] + a["connection"] for a in chunk["arrivals"]]
        )
        return online, optima(frame, "upper")


class Site:
    def __init__(self, tabs, port):
        self.tabs, self.port, self.closing = tabs, port, ExitStack()

    def tab(self, scenario=None, screen=Playground):
        tab = self.tabs.add(Tab(workspace(scenario, "Three towns"), ORIGIN))
        self.run_page(tab, screen)
        return tab

    @staticmethod
    def run_page(tab, screen=Playground):
        tab.show(screen)

    def connect(self, token, origin=ORIGIN):
        url = f"ws://127.0.0.1:{self.port}/mfl/board/{token}"
        return self.closing.enter_context(connect(url, origin=origin, proxy=None, max_size=None, max_queue=None))

    def visit(self, tab=None, **hello):
        tab = tab or self.tab()
        return Visitor(self.connect(tab.token), tab, **hello)


@pytest.fixture(scope="session")
def listening():
    tabs = Tabs()
    server = uvicorn.Server(uvicorn.Config(Starlette(routes=routes(tabs)), log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        (thread := Thread(target=server.run, args=[[listener]], daemon=True)).start()
        yield tabs, listener.getsockname()[1]
        server.should_exit = True
        thread.join()


@pytest.fixture
def site(listening, caplog):
    with (site := Site(*listening)).closing:
        yield site
    assert not [record.getMessage() for record in caplog.get_records("call") if record.levelname == "ERROR"]
