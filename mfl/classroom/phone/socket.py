"""A phone's WebSocket. Each has a task of its own that sends only the newest update, so a stalled one delays nobody."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import TypeVar
from weakref import WeakKeyDictionary

from starlette.websockets import WebSocket, WebSocketDisconnect

from mfl.board import wire
from mfl.board.pictures.pieces import Packer
from mfl.board.protocol import Numbered, Refused
from mfl.board.socket import receive
from mfl.classroom.activities.adversary import Adversary
from mfl.classroom.lobby import Lobby
from mfl.classroom.phone.protocol import MOST_BYTES, FromPhone, Knock, ToPhone, TurnedAway, Update
from mfl.classroom.phone.seat import Seat
from mfl.classroom.room import Student
from mfl.model.validation import InputError

KNOCK_WITHIN = 10.0  # seconds
# Updates go out on a beat that all phones share, so that a burst of clients is drawn once and not once for each.
BEAT, SLOW_BEAT = 0.05, 1.0  # seconds; the slow one is for the other students' clients
T = TypeVar("T")

_thread = ThreadPoolExecutor(1, "mfl-class")  # a room's lock is never awaited on the server's own thread
_seats: WeakKeyDictionary[Student, Seat] = WeakKeyDictionary()


async def serve(lobby: Lobby, socket: WebSocket) -> None:
    origin, hosts = socket.headers.get("origin"), map(socket.headers.get, ("host", "x-forwarded-host"))
    if origin and origin.partition("://")[2] not in hosts:
        await socket.close()  # before accepting, this is a 403
        return
    await socket.accept()
    with suppress(WebSocketDisconnect, RuntimeError):  # Starlette's words for a browser that has left
        last: ToPhone
        try:
            first = await asyncio.wait_for(_receive(socket, wire.Allowance(1, 0)), KNOCK_WITHIN)
            if not isinstance(first, Knock):
                raise wire.MalformedError("The first message must be a knock.")
            seat = await _aside(lambda: _admit(lobby, first, socket.client.host if socket.client else ""))
            last, code = await _Connection(seat, socket).talk(), 1000
        except InputError as refusal:
            last, code = TurnedAway(str(refusal)), 1000
        except wire.OverLimitError as excess:
            last, code = Refused(str(excess)), excess.code
        except (wire.MalformedError, TimeoutError) as fault:
            last, code = Refused(str(fault) or "No knock came."), wire.POLICY
        await socket.send_text(Packer().pack(last))
        await socket.close(code)


async def _receive(socket: WebSocket, allowance: wire.Allowance) -> FromPhone:
    message: FromPhone = wire.typed(wire.parse(await receive(socket, MOST_BYTES, allowance)), FromPhone)
    return message


async def _aside(work: Callable[[], T]) -> T:
    return await asyncio.get_running_loop().run_in_executor(_thread, work)


def _admit(lobby: Lobby, knock: Knock, peer: str) -> Seat:
    room = lobby.find(knock, peer)
    if not (student := room.returning(knock.token)):
        if knock.name is None:
            raise InputError("You are no longer in this room.")
        student = room.join(knock.name, knock.token)
    seat = _seats.setdefault(student, Seat(room, student.number))
    if not seat.allowance.take():
        raise wire.OverLimitError("Too many messages came at once.", wire.POLICY)
    seat.greet(knock.sender)
    return seat


class _Connection:
    def __init__(self, seat: Seat, socket: WebSocket) -> None:
        self._seat, self._socket, self._packer = seat, socket, Packer()
        self._loop, self._due = asyncio.get_running_loop(), asyncio.Event()
        self._behind = False  # other students have acted, and an update is set for the slow beat
        self._sent: Update | None = None

    async def talk(self) -> TurnedAway:
        """Until the student is out of the room, or the socket fails."""
        await _aside(self._connect)
        tasks = [asyncio.create_task(self._listen()), asyncio.create_task(self._push())]
        try:
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            return done.pop().result()
        finally:
            for task in tasks:
                if not task.cancel():
                    task.exception()  # or asyncio would print the second of two faults
            _thread.submit(self._disconnect)

    def _connect(self) -> None:
        """A new socket takes the place of the last, which is woken to learn that."""
        with (room := self._seat.room).lock:
            last = room.phones.get(self._seat.student)
            room.phones[self._seat.student] = self._wake
            if last:
                last(True)

    def _is_newest(self) -> bool:
        return self._seat.room.phones.get(self._seat.student) == self._wake

    def _disconnect(self) -> None:
        with (room := self._seat.room).lock:
            if self._is_newest():
                del room.phones[self._seat.student]

    def _wake(self, urgent: bool) -> None:
        with suppress(RuntimeError):  # the server is stopping
            if urgent:
                self._loop.call_soon_threadsafe(self._due.set)
            elif not self._behind and isinstance(self._seat.room.activity, Adversary):
                self._behind = True
                self._loop.call_soon_threadsafe(self._loop.call_later, self._until(SLOW_BEAT), self._catch_up)

    def _catch_up(self) -> None:
        self._behind = False
        self._due.set()

    def _until(self, beat: float) -> float:
        return beat - self._loop.time() % beat

    async def _listen(self) -> TurnedAway:
        while isinstance(message := await _receive(self._socket, self._seat.allowance), Numbered):
            await _aside(partial(self._seat.apply, message))
            self._due.set()
        raise wire.MalformedError("There is one knock to a socket.")

    async def _push(self) -> TurnedAway:
        while True:
            await asyncio.sleep(self._until(BEAT))
            self._due.clear()
            if isinstance(news := await _aside(self._news), TurnedAway):
                return news
            if news:
                await self._socket.send_text(news)
            await self._due.wait()

    def _news(self) -> str | TurnedAway:
        if not self._is_newest():
            return TurnedAway("You have opened this room in another tab. Go on there, or join again here.")
        if isinstance(update := self._seat.update(), TurnedAway):
            return update
        same, self._sent = update == self._sent, update
        return "" if same else self._packer.pack(update)
