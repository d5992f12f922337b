"""A tab's WebSocket: edits come in and are applied in order, and the newest picture is pushed after every change."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from starlette.websockets import WebSocket, WebSocketDisconnect

from mfl.board import wire
from mfl.board.pictures.pieces import Packer
from mfl.board.protocol import GONE, MOST_BYTES, FromBrowser, FromServer, Hello, Refused, Working
from mfl.board.tab import Incoming, Tab, read
from mfl.board.tabs import Tabs
from mfl.board.what_if.messages import Ask
from mfl.board.what_if.ponderer import Ponderer

HELLO_WITHIN = 10.0  # seconds
_SIGN_OF_LIFE = 2.0  # seconds; the browser takes 5 s of silence for a break
_PROGRESS = 0.5  # seconds between frames while work is under way

# A tab whose page is busy keeps its thread waiting, so there are enough for the others.
_threads = ThreadPoolExecutor(256, "mfl-board")


async def serve(tabs: Tabs, socket: WebSocket) -> None:
    tab = tabs.get(socket.path_params["token"])
    if tab and socket.headers.get("origin") != tab.origin:
        await socket.close()  # before accepting, this is a 403
        return
    await socket.accept()
    code = GONE
    with suppress(WebSocketDisconnect, RuntimeError):  # Starlette's words for a browser that has left
        if tab:
            code = await _Connection(tabs, tab, socket).talk()
        await socket.close(code)


class _Connection:
    def __init__(self, tabs: Tabs, tab: Tab, socket: WebSocket) -> None:
        self._tabs, self._tab, self._socket = tabs, tab, socket
        self._loop, self._changed = asyncio.get_running_loop(), asyncio.Event()
        self._inbox: list[Incoming] = []
        self._packer = Packer()
        self._ending: tuple[str, int] | None = None
        self._ponderer, self._asked, self._idle = Ponderer(tab), asyncio.Event(), asyncio.Event()
        self._ask: Ask | None = None  # the newest question, until it is taken up

    async def talk(self) -> int:
        """Until either side ends it. Gives the code to close with."""
        try:
            hello = wire.typed(wire.parse(await asyncio.wait_for(self._receive(), HELLO_WITHIN)), FromBrowser)
        except (wire.MalformedError, wire.OverLimitError, TimeoutError):
            hello = None
        if not isinstance(hello, Hello):
            await self._socket.send_text(self._packer.pack(Refused("The first message must be a hello.")))
            return wire.POLICY
        await self._loop.run_in_executor(_threads, self._tab.connect, self._wake, hello, self._tabs.get(hello.previous))
        listening, pondering = asyncio.create_task(self._listen()), asyncio.create_task(self._ponder())
        try:
            return await self._push()
        finally:
            listening.cancel()
            pondering.cancel()
            _threads.submit(self._tab.disconnect, self._wake)

    def _wake(self) -> None:
        with suppress(RuntimeError):  # the server is stopping
            self._loop.call_soon_threadsafe(self._changed.set)

    async def _receive(self) -> bytes:
        return await receive(self._socket, MOST_BYTES, self._tab.allowance)

    async def _listen(self) -> None:
        try:
            while True:
                message = read(await self._receive())  # apart, since the inbox may be swapped meanwhile
                if isinstance(message, Ask):
                    self._ask = message
                    self._asked.set()
                else:
                    self._inbox.append(message)
                    self._changed.set()
        except wire.OverLimitError as excess:
            self._ending = str(excess), excess.code
        except WebSocketDisconnect:
            self._ending = "", 1000
        self._changed.set()

    async def _push(self) -> int:
        """What came before the end is still applied, so that a tab that is closed or reloaded loses no edit."""
        while True:
            self._changed.clear()
            self._idle.clear()
            ending, incoming, self._inbox = self._ending, self._inbox, []
            answering = self._loop.run_in_executor(_threads, self._answer, incoming, ending[0] if ending else "")
            while not (await asyncio.wait([answering], timeout=_SIGN_OF_LIFE))[0]:
                await self._send(Packer().pack(Working()))
            texts, busy = answering.result()
            for text in texts:
                await self._send(text)
            if ending or not self._tab.is_on(self._wake):
                return ending[1] if ending else 1000
            self._idle.set()
            with suppress(TimeoutError):
                async with asyncio.timeout(_PROGRESS if busy else None):
                    await self._changed.wait()

    async def _send(self, text: str) -> None:
        with suppress(WebSocketDisconnect, RuntimeError):  # the listener learns of it too
            await self._socket.send_text(text)

    async def _ponder(self) -> None:
        """Questions and the shading take what time the edits leave."""
        while await self._asked.wait() and await self._idle.wait():
            ask, self._ask = self._ask, None
            if text := await self._loop.run_in_executor(_threads, self._ponderer.think, ask):
                await self._send(text)
            if not (self._ask or self._ponderer.busy):
                self._asked.clear()

    def _answer(self, incoming: list[Incoming], refusal: str) -> tuple[list[str], bool]:
        """What to send, and whether work is under way."""
        messages: list[FromServer] = self._tab.answer(incoming) if self._tab.is_on(self._wake) else []
        if refusal:
            messages.append(Refused(refusal))
        return [self._packer.pack(message) for message in messages], self._tab.busy


async def receive(socket: WebSocket, most_bytes: int, allowance: wire.Allowance) -> bytes:
    """The next message, if it keeps to the limits."""
    event = await socket.receive()
    if event["type"] == "websocket.disconnect":
        raise WebSocketDisconnect(event["code"])
    data: bytes = event.get("bytes") or (event.get("text") or "")[: most_bytes + 1].encode()
    if len(data) > most_bytes:
        raise wire.OverLimitError(f"A message may have {most_bytes:,} bytes.", wire.TOO_BIG)
    if not allowance.take():
        raise wire.OverLimitError("Too many messages came at once.", wire.POLICY)
    return data
