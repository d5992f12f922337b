"""The server's open rooms, and the way into one."""

from secrets import compare_digest
from threading import Lock

from cachetools import LRUCache

from mfl.board.wire import Allowance
from mfl.classroom.room import Activity, Room
from mfl.model.validation import InputError

GUESSES, GUESSES_A_SECOND = 20, 0.2  # at this pace, finding a code takes years


class Lobby:
    def __init__(self) -> None:
        self.rooms: dict[str, Room] = {}
        self.address = ""  # this machine's, if the lecturer has corrected it
        self._guesses: LRUCache[str, Allowance] = LRUCache(10_000)
        self._lock = Lock()

    def open(self, first: Activity) -> Room:
        room = Room(first)
        self.rooms[room.code] = room
        return room

    def close(self, room: Room) -> None:
        self.rooms.pop(room.code, None)
        room.close()

    def find(self, code: str, key: str, token: str, peer: str) -> Room:
        """A whole class may share one address, so a guesser there shuts out only those who type the code later."""
        room = self.rooms.get(code.lower())
        if room and (compare_digest(key.encode(), room.key.encode()) or room.returning(token)):
            return room
        with self._lock:
            allowance = self._guesses.setdefault(peer, Allowance(GUESSES, GUESSES_A_SECOND))
            if not allowance.take():
                raise InputError(
                    "Too many wrong addresses have been tried from here. Scan the QR code, or wait a minute."
                )
            if not room:
                raise InputError("There is no room at this address. Check it against the projector, or scan the code.")
            allowance.give_back()
        return room


LOBBY = Lobby()
