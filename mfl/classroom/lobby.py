"""The server's open rooms, and the way into one."""

from secrets import compare_digest
from threading import Lock

from cachetools import LRUCache

from mfl.board.wire import Allowance
from mfl.classroom.phone.protocol import Knock
from mfl.classroom.room import Activity, Room
from mfl.model.validation import InputError

GUESSES, GUESSES_A_SECOND = 20, 0.2  # at this pace, finding a code takes years
CLOSED = "The lecturer has closed this room. Thank you for playing."
_LOST = "This room was lost when the lecturer's app restarted. Scan the new code on the projector, and join again."
_UNKNOWN = "There is no room at this address. Check it against the projector: after a restart, the room has a new one."
_TOO_MANY = "Too many wrong addresses have been tried from here. Scan the QR code, or wait a minute."


class Lobby:
    def __init__(self) -> None:
        self.rooms: dict[str, Room] = {}
        self.closed: set[str] = set()  # the codes of rooms that were closed on purpose
        self.address = ""  # this machine's, if the lecturer has corrected it
        self._guesses: LRUCache[str, Allowance] = LRUCache(10_000)
        self._lock = Lock()

    def open(self, first: Activity) -> Room:
        room = Room(first)
        self.rooms[room.code] = room
        return room

    def close(self, room: Room) -> None:
        self.rooms.pop(room.code, None)
        self.closed.add(room.code)
        room.close()

    def find(self, knock: Knock, peer: str) -> Room:
        """A whole class may share one address, so a guesser there shuts out only those who type the code later."""
        room = self.rooms.get(knock.code.lower())
        if room and (compare_digest(knock.key.encode(), room.key.encode()) or room.returning(knock.token)):
            return room
        if knock.code.lower() in self.closed:
            raise InputError(CLOSED)
        was_given = bool(knock.key) or knock.name is None  # a phone that scanned it, or has been in, did not mistype
        with self._lock:
            allowance = self._guesses.setdefault(peer, Allowance(GUESSES, GUESSES_A_SECOND))
            if not allowance.take():
                raise InputError(_LOST if was_given else _TOO_MANY)
            if not room:
                raise InputError(_LOST if was_given else _UNKNOWN)
            allowance.give_back()
        return room


LOBBY = Lobby()
