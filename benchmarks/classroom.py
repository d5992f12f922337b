"""A class of 200 on the loopback. The projector is Chromium; each phone is a script that speaks as the page does."""

import asyncio
import json
import re
import socket
import sys
import time
from collections.abc import Callable, Coroutine, Iterator
from random import Random
from secrets import token_hex
from statistics import quantiles
from threading import Thread
from typing import Any, TypeVar
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright
from websockets.asyncio.client import connect

from tests.browser.driving import App, launch, serve

COMMAND = (sys.executable, "-m", "mfl", "app", "--class", "--address", "127.0.0.1", "--no-browser", "--port")
Message = dict[str, Any]
T = TypeVar("T")


class Phone:
    def __init__(self, link: str) -> None:
        self._link, self._made, self.loaded = urlsplit(link), 0, 0
        self._news = asyncio.Condition()
        self._update: Message = {}

    async def load(self) -> None:
        """The page and every file that it names, with nothing cached."""
        reader, writer = await asyncio.open_connection("127.0.0.1", self._link.port)

        async def get(path: str) -> str:
            writer.write(f"GET {path} HTTP/1.1\r\nHost: phone\r\n\r\n".encode())
            head = (await reader.readuntil(b"\r\n\r\n")).decode()
            assert head.startswith("HTTP/1.1 200"), head
            body = await reader.readexactly(int(re.findall(r"content-length: (\d+)", head)[0]))
            self.loaded += len(head) + len(body)
            return body.decode()

        for path in re.findall(r'(?:href|src)="\.\.(/[^"]+)"', await get(self._link.path)):
            await get(path)
        writer.close()

    async def join(self, name: str) -> None:
        await self.load()
        line = socket.create_connection(("127.0.0.1", self._link.port or 80))
        self._socket = await connect("ws://phone/mfl/class/socket", sock=line, ping_interval=None, close_timeout=0)
        room = {"code": self._link.path.rpartition("/")[2], "key": self._link.fragment}
        await self._socket.send(
            json.dumps({"type": "knock", **room, "token": token_hex(), "name": name, "sender": "a"})
        )
        self._listening = asyncio.create_task(self._listen())
        await self.until(bool)

    async def _listen(self) -> None:
        async for text in self._socket:
            async with self._news:
                self._update = json.loads(text)["message"]
                self._news.notify_all()

    async def until(self, wanted: Callable[[Message], bool]) -> None:
        async with self._news:
            await self._news.wait_for(lambda: wanted(self._update))

    async def act(self, turn: str, delay: float, edits: list[Message]) -> float:
        """The seconds from the edits to their answer."""
        await asyncio.sleep(delay)
        start = time.perf_counter()
        for edit in edits:
            self._made += 1
            await self._socket.send(json.dumps({"type": "edit", "number": self._made, "screen": turn, "edit": edit}))
        await self.until(lambda update: update["done"] == self._made)
        assert not self._update["notice"], self._update["notice"]
        return time.perf_counter() - start

    async def stall(self) -> None:
        """Keeps the socket open, and reads no more."""
        self._socket.transport.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1)
        self._socket.transport.pause_reading()

    async def leave(self) -> None:
        self._listening.cancel()
        self._socket.transport.abort()


def _tap(rng: Random) -> list[Message]:
    return [{"type": "client", "x": round(rng.uniform(0, 100), 1), "y": round(rng.uniform(0, 100), 1)}]


def _vote(rng: Random) -> list[Message]:
    return [{"type": "pick", "index": rng.randrange(3)}]


def _choice(rng: Random) -> list[Message]:
    return [*({"type": "pick", "index": j} for j in rng.sample(range(9), 2)), {"type": "press", "action": "connect"}]


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    loop, rng, size = asyncio.new_event_loop(), Random(0), 200
    Thread(target=loop.run_forever, daemon=True).start()

    def together(jobs: list[Coroutine[Any, Any, T]]) -> Callable[[], list[T]]:
        futures = [asyncio.run_coroutine_threadsafe(job, loop) for job in jobs]
        return lambda: [future.result(60) for future in futures]

    def play(
        turn: str, players: list[Phone], edits: Callable[[Random], list[Message]], seen: Callable[[], object]
    ) -> str:
        """All act within one second, at even intervals."""
        together([phone.until(lambda update: update["turn"] == turn) for phone in players])()
        start = time.perf_counter()
        waits = together([phone.act(turn, n / (len(players) - 1), edits(rng)) for n, phone in enumerate(players)])
        seen()
        lag = time.perf_counter() - start - 1
        answered = f"95% answered in {1000 * quantiles(waits(), n=20)[-1]:.0f} ms"
        return f"{answered}; all on the projector {lag:.2f} s after the last"

    with serve(COMMAND) as server, sync_playwright() as playwright:
        projector = App(launch(playwright), server.url).go("class")
        projector.press("Open a room")
        phones = [Phone(projector.page.get_by_test_id("room-link").get_attribute("href")) for _ in range(size)]

        def shows(clients: int) -> Callable[[], object]:
            return lambda: projector.page.wait_for_function(
                f"document.querySelector('.mfl').dataset.clients == {clients}"
            )

        def says(words: str) -> Callable[[], object]:
            return lambda: projector.page.wait_for_function(
                f"document.querySelector('.mfl').textContent.includes('{words}')"
            )

        start = time.perf_counter()
        together([phone.join(f"Phone {n}") for n, phone in enumerate(phones)])()
        yield f"{size} students load the page and join", f"{time.perf_counter() - start:.1f} s"
        yield "the students' page, with all its files", f"{phones[0].loaded / 1000:.0f} KB"
        expect(projector.page.get_by_test_id("joined")).to_contain_text(f"{size} students")
        yield f"{size} drop a client within a second", play("1.1", phones, _tap, shows(size))

        *awake, stalled = phones
        together([stalled.stall()])()
        projector.press("Close the turn")
        projector.press("Open the next turn")
        yield "the next turn, with one phone stalled", play("1.2", awake, _tap, shows(2 * size - 1))
        for turn, title, edits, done in [
            ("2.1", "Vote", _vote, "voted"),
            ("3.1", "Beat the algorithm", _choice, "chosen"),
        ]:
            projector.press(title)
            projector.press("Start")
            yield f"the same in “{title}”", play(turn, awake, edits, says(f"{size - 1} of {size} have {done}"))
        projector.press("Vote")
        start = time.perf_counter()
        projector.press("Start")
        with projector.page.expect_download() as download:
            projector.press("Download the results")
        lines = download.value.path().read_text("utf-8-sig").count("\n") - 1
        yield f"ending that contest, and downloading all {lines} results", f"{time.perf_counter() - start:.1f} s"
        together([phone.leave() for phone in phones])()
        assert not projector.close()
    loop.call_soon_threadsafe(loop.stop)
