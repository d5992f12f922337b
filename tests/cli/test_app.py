"""What starting the app does besides serving it. The browser and the lookups of an address are stand-ins."""

import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest

from mfl.views import server

SERVING = """
import sys, webbrowser
from mfl.cli import main

webbrowser.open = lambda url: print("opened", url, flush=True)
main(["app"])
"""

# Streamlit reads the flags and greets. It binds nothing, and sends nothing.
GREETING = """
import asyncio, sys, threading, webbrowser
from streamlit import net_util
from streamlit.web import bootstrap, cli
from mfl.cli import main
from mfl.views import server

async def live():
    async with server.lifespan(None):
        for thread in set(threading.enumerate()) - {threading.current_thread()}:
            thread.join()

def greet(*_):
    bootstrap._print_url(False)
    asyncio.run(live())

net_util.get_external_ip = net_util.get_internal_ip = lambda: print("looked up")
webbrowser.open = lambda url: print("opened", url)
server.SOLVER.warm_up, bootstrap.run_asgi_app = lambda: None, greet
(cli.main if sys.argv[1] == "run" else main)(sys.argv[1:])
"""


def greeting(*arguments):
    return subprocess.run(
        [sys.executable, "-c", GREETING, *arguments], capture_output=True, text=True, check=True
    ).stdout


def test_the_browser_is_sent_to_the_port_that_was_free(monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_HEADLESS", "false")
    monkeypatch.setenv("STREAMLIT_SERVER_PORT", "0")
    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "teach")
    with subprocess.Popen([sys.executable, "-c", SERVING], stdout=subprocess.PIPE, text=True) as app:
        try:
            url = next(line.split()[1] for line in app.stdout if line.startswith("opened"))
            assert url.startswith("http://localhost:") and url.endswith("/teach")
            assert build_opener(ProxyHandler({})).open(f"{url}/_stcore/health").read() == b"ok"
        finally:
            app.terminate()


@pytest.mark.parametrize(
    ("headless", "flags", "opens"), [("false", [], True), ("false", ["--no-browser"], False), ("true", [], False)]
)
def test_a_browser_opens_unless_told_not_to_and_no_address_is_looked_up(headless, flags, opens, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_HEADLESS", headless)
    told = greeting("app", "--address", "0.0.0.0", *flags)
    assert "URL: http://localhost:8501" in told and "looked up" not in told
    assert ("opened http://localhost:8501\n" in told) == opens


def test_streamlit_alone_would_look_one_up(pytestconfig):
    assert "looked up" in greeting("run", pytestconfig.rootpath / "app.py", "--server.address=0.0.0.0")


@pytest.mark.parametrize(("address", "host"), [("::", "localhost"), ("::1", "[::1]"), ("127.0.0.1", "127.0.0.1")])
def test_the_browser_gets_an_address_that_answers(address, host, monkeypatch):
    options = {"server.address": address, "server.port": 9, "server.baseUrlPath": ""}
    monkeypatch.setattr(server.st, "get_option", options.get)
    assert server._own_url() == f"http://{host}:9"
