"""What the server runs beside Streamlit's pages: our routes, the solver's process, and the freeing of closed tabs."""

import asyncio
import sys
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from threading import Thread

import streamlit as st
from starlette.middleware import Middleware
from starlette.routing import BaseRoute

from mfl.board import routes as board
from mfl.board.tabs import LINGER, TABS
from mfl.classroom.gate import Gate, is_class
from mfl.classroom.lobby import LOBBY
from mfl.classroom.phone import routes as phone
from mfl.optimum.live.watcher import SOLVER

MAIN_SCRIPT = Path(__file__).with_name("main.py")


def base() -> str:
    """The path under which the app is served. Streamlit puts it before its own routes only."""
    path = str(st.get_option("server.baseUrlPath")).strip("/")
    return f"/{path}" if path else ""


def routes() -> list[BaseRoute]:
    return [*board.routes(TABS, base()), *(phone.routes(LOBBY, base()) if is_class() else [])]


def middleware() -> list[Middleware]:
    return [Middleware(Gate, students=phone.students_app(LOBBY, base()))] if is_class() else []


@asynccontextmanager
async def lifespan(app: st.App) -> AsyncIterator[None]:
    sys.setswitchinterval(0.001)  # an edit passes through four threads, and would wait up to 5 ms for each
    SOLVER.warm_up()
    if not st.get_option("server.headless"):  # Streamlit opens no browser for an `st.App`
        Thread(target=webbrowser.open, args=[_own_url()], daemon=True).start()  # it may wait until the browser closes
    freeing = asyncio.create_task(_free_closed_tabs())
    yield
    freeing.cancel()


def _own_url() -> str:
    """By now the port is the one that was free, and it is listening."""
    scheme, host = "https" if st.get_option("server.sslCertFile") else "http", st.get_option("server.address")
    if host in (None, "0.0.0.0", "::"):
        host = "localhost"
    return f"{scheme}://{f'[{host}]' if ':' in host else host}:{st.get_option('server.port')}{base()}"


async def _free_closed_tabs() -> None:
    while True:
        await asyncio.sleep(LINGER / 6)
        await asyncio.to_thread(TABS.free_closed)
