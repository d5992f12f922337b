"""What the server runs beside Streamlit's pages: our routes, the solver's process, and the freeing of closed tabs."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st
from starlette.routing import BaseRoute

from mfl.board import routes as board
from mfl.board.tabs import LINGER, TABS
from mfl.optimum import warm_up

MAIN_SCRIPT = Path(__file__).with_name("main.py")


def routes() -> list[BaseRoute]:
    base = str(st.get_option("server.baseUrlPath")).strip("/")  # Streamlit puts it before its own routes only
    return board.routes(TABS, f"/{base}" if base else "")


@asynccontextmanager
async def lifespan(app: st.App) -> AsyncIterator[None]:
    warm_up()
    freeing = asyncio.create_task(_free_closed_tabs())
    yield
    freeing.cancel()


async def _free_closed_tabs() -> None:
    while True:
        await asyncio.sleep(LINGER / 6)
        await asyncio.to_thread(TABS.free_closed)
