"""Many boards on one real server, each clicked now and then. There is no browser: this speaks the protocol."""

import asyncio
import json
import random
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median, quantiles

from websockets.asyncio.client import connect

import mfl
from mfl.board.results import PATIENCE, Results
from mfl.board.screens.playground import Playground
from mfl.board.state import State
from mfl.board.tab import Tab
from mfl.board.tabs import TABS
from mfl.board.workspace import Workspace
from mfl.cli import main
from mfl.optimum import Subscription
from mfl.optimum.live.watcher import SOLVER
from tests.browser.driving import serve

BOARDS, EVERY, CLIENTS = 100, 2.0, 100


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    clicks = 5 if quick else 30
    with tempfile.TemporaryDirectory() as folder:
        tokens = Path(folder) / "tokens"
        start = f"import sys; sys.path[:0] = {sys.path!r}; from benchmarks.crowd import host; host(*sys.argv[1:])"
        with serve([sys.executable, "-c", start, str(tokens)]) as server:
            urls = [f"ws://localhost:{server.port}/mfl/board/{token}" for token in tokens.read_text().split()]
            boards = asyncio.run(_crowd(urls, clicks))
    waits = [1000 * wait for own, _ in boards for wait in own]
    lost = sum(CLIENTS + clicks - count for _, count in boards)
    yield (
        f"{BOARDS} boards of 20×100, each clicked every {EVERY:g} s for {clicks * EVERY:g} s",
        f"{median(waits):.0f} ms, and {quantiles(waits, n=20)[-1]:.0f} ms at the 95th percentile; "
        f"{lost} of {len(waits):,} edits lost",
    )


def host(tokens: str, port: str) -> None:
    """The app, with tabs as the Playground's page leaves them."""
    boards = [State.at_end(mfl.generate(20, CLIENTS, k=3, seed=n)) for n in range(BOARDS)]
    tabs = [TABS.add(Tab(Workspace(board, Results(Subscription(SOLVER), PATIENCE)), None)) for board in boards]
    for tab in tabs:
        tab.show(Playground)
    Path(tokens).write_text(" ".join(tab.token for tab in tabs))
    main(["app", "--no-browser", "--port", port])


async def _crowd(urls: list[str], clicks: int) -> list[tuple[list[float], int]]:
    seated = asyncio.Barrier(len(urls))
    boards = (_board(url, random.Random(n), clicks, seated) for n, url in enumerate(urls))
    return await asyncio.wait_for(asyncio.gather(*boards), 60 + clicks * EVERY)


async def _board(url: str, rng: random.Random, clicks: int, seated: asyncio.Barrier) -> tuple[list[float], int]:
    """The wait for each click's answer, and the number of clients at the end."""
    async with connect(url, proxy=None, max_queue=None) as line:
        await line.send(json.dumps({"type": "hello", "sender": "crowd", "made": 0}))
        await line.recv()
        await seated.wait()
        start, waits = time.perf_counter() + rng.uniform(0, EVERY), []
        for number in range(1, clicks + 1):
            due = start + (number - 1) * EVERY  # a late answer does not put off the next click's clock
            await asyncio.sleep(due - time.perf_counter())
            edit = {"type": "client", "x": round(rng.uniform(0, 100), 2), "y": round(rng.uniform(0, 100), 2)}
            await line.send(json.dumps({"type": "edit", "number": number, "screen": "playground", "edit": edit}))
            while (frame := json.loads(await line.recv())["message"]).get("done") != number:
                pass
            waits.append(time.perf_counter() - due)
        return waits, frame["picture"]["cursor"]
