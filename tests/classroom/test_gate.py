"""The peer's address is mocked: these requests are ASGI calls, and touch no network."""

import os
import re

import pytest

from mfl.board import assets
from mfl.classroom.gate import VARIABLE, Gate
from mfl.classroom.lobby import Lobby
from mfl.classroom.phone.routes import students_app
from mfl.cli import main
from mfl.views import server
from tests.classroom.looping import run

STUDENT, FULL_APP = "192.0.2.7", "the full app"
PATHS = [
    *("/", "/class", "/data", "/static/js/index.js", "/media/1.csv", "/component/x/y", "/app/static/x"),
    *("/_stcore/health", "/_stcore/stream", "/_stcore/upload_file/a/b", "/_stcore/bidi-components/x", "/mfl/board/t"),
    *("/join/../class", "/join/a/b", "//class", "/mfl/web/v/../../routes.py", "/mfl/class/../../_stcore/health"),
]


def ask(path, peer, kind="GET", version="1.1", **headers):
    """The status and body of the answer; for a socket, what the server did with it."""
    sent = []

    async def full_app(scope, receive, send):
        await send({"type": FULL_APP})

    async def receive():
        return {"type": "websocket.connect" if kind == "socket" else "http.request"}

    async def send(event):
        sent.append(event)

    pairs = [(k.replace("_", "-").encode(), v.encode()) for k, v in {"host": "localhost:8501", **headers}.items()]
    scope = {"type": "websocket" if kind == "socket" else "http", "method": kind, "http_version": version}
    scope |= {"path": path, "query_string": b"", "headers": pairs, "client": peer and (peer, 5000)}
    run(Gate(full_app, students_app(Lobby()))(scope, receive, send))
    return sent[0].get("status", sent[0]["type"]), sent[-1].get("body", b"").decode()


@pytest.mark.parametrize("kind", ["GET", "PUT", "POST", "socket"])
def test_a_student_reaches_no_page_upload_or_socket_of_the_full_app(kind):
    for path in PATHS:
        assert ask(path, STUDENT, kind)[0] in (403, 404, 405, "websocket.close"), path
        assert ask(path, "127.0.0.1", kind)[0] == FULL_APP


def test_the_lecturer_is_a_direct_request_from_this_machine_to_itself():
    for peer, host in [("::1", "[::1]:8501"), ("::ffff:127.0.0.1", "127.0.0.1"), ("127.0.0.1", "LOCALHOST")]:
        assert ask("/", peer, host=host)[0] == FULL_APP
    for peer in [None, "", "testclient", "::ffff:192.0.2.7", "2001:db8::1"]:
        assert ask("/", peer)[0] == 403
    for host in ["", STUDENT, "example.org", "localhost.example.org", "127.0.0.1.example.org", "0.0.0.0:8501"]:
        assert ask("/", "127.0.0.1", host=host)[0] == 403
    for header in ["forwarded", "x_forwarded_for", "x_forwarded_proto", "x_real_ip", "via", "cf_connecting_ip"]:
        assert ask("/", "127.0.0.1", **{header: "127.0.0.1"})[0] == 403
    assert ask("/", "127.0.0.1", origin="http://localhost:8501")[0] == FULL_APP
    assert ask("/", "127.0.0.1", origin="https://class.example.org")[0] == 403
    assert ask("/", "127.0.0.1", version="1.0")[0] == 403


def test_the_students_page_is_whole_and_under_300_kb():
    status, page = ask("/join/abcdef", STUDENT)
    files = {path: ask(path, STUDENT) for path in re.findall(r'(?:href|src)="\.\.(/[^"]+)"', page)}
    assert {status, *(status for status, _ in files.values())} == {200}
    for path, (_, text) in files.items():
        assert {assets.imported(path, name) for name in assets.IMPORT.findall(text)} <= set(files)
    assert len((page + "".join(text for _, text in files.values())).encode()) < 280_000  # and 20 KB for the board


def test_the_flag_puts_the_gate_in_front_and_nothing_else_does(monkeypatch):
    started = []
    monkeypatch.setattr("streamlit.web.cli.main", lambda flags, **_: started.append(flags[2:]))
    monkeypatch.setattr(os, "environ", {**os.environ, VARIABLE: ""})
    assert main(["app", "--address", "0.0.0.0"]) == 0
    assert main(["app", "--class", "--address", STUDENT]) == 2
    assert len(started) == 1 and not server.middleware()
    assert not any("class" in route.path or "join" in route.path for route in server.routes())
    assert main(["app", "--class"]) == 0
    assert {"--server.address=0.0.0.0", "--browser.serverAddress=localhost"} <= set(started[1])
    assert [middleware.cls for middleware in server.middleware()] == [Gate]
