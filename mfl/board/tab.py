"""One browser tab on the server, where its socket and Streamlit's page meet under the workspace's lock."""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from secrets import token_urlsafe
from urllib.parse import parse_qsl

from mfl.analysis.guarantee import standing
from mfl.board.address import Address
from mfl.board.edits import Drag, Seek
from mfl.board.pictures.diagram_data import BarsDiagram
from mfl.board.pictures.picture import Panel, Picture
from mfl.board.protocol import Frame, FromServer, Hello, Numbered, Refused, SaveFile, SavePicture
from mfl.board.screens.screen import Screen
from mfl.board.wire import Allowance
from mfl.board.workspace import Refusal, Workspace
from mfl.model.trace import Trace
from mfl.model.validation import InputError

_FAILED = "That did not work, and the board is as it was. The terminal that runs the app has the details."
_UNDRAWN = "This could not be drawn. The terminal that runs the app has the details."
_LOST = "The server no longer has your board. {}"
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Unreadable:
    """A malformed message. If it is the next edit it counts as answered, or the browser would send it for ever."""

    reason: str
    number: int | None


Incoming = Numbered | Unreadable


class Tab:
    def __init__(self, workspace: Workspace, origin: str | None) -> None:
        """`origin` is that of the page, which Streamlit has accepted. The socket must come from the same."""
        self.token, self.origin = token_urlsafe(24), origin
        self.workspace, self.address = workspace, Address(workspace)
        self.allowance = Allowance(burst=400, rate=200)
        self.alone_since: float | None = time.monotonic()
        self.screen: Screen | None = None
        self.notice = ""  # a refusal, shown over the board until the next change
        self.warning = ""  # what went wrong on opening, until the page has told it
        self.run = 0
        self._screens: dict[str, Screen] = {}  # earlier pages' too, whose edits may still be on their way
        self._followed: list[tuple[Callable[[], object], object]] = []
        self._shown: object = None  # what the page shows of the workspace; None while it is about to run
        self._sender, self._done = "", 0
        self._outbox: list[FromServer] = []
        self._wake: Callable[[], None] | None = None
        self._answering = False
        workspace.on_change, workspace.solver.on_news = self._changed, self.wake

    def wake(self) -> None:
        """Have the socket push the newest picture. Any thread may call this."""
        if wake := self._wake:
            wake()

    def _changed(self) -> None:
        if not self._answering:  # a widget did it, so the page runs anyway
            self._shown = None
            self.wake()

    # The page's side.

    @contextmanager
    def drawing(self) -> Iterator[None]:
        """Around a run of the page, during which the board stands still."""
        with self.workspace.lock:
            self.run += 1
            self._shown, self._followed, self.screen = None, [], None
            try:
                yield
                self._shown = self._around()
            finally:
                self.wake()

    def show(self, screen: Screen) -> None:
        self.screen = self._screens[screen.name] = screen

    def follow(self, read: Callable[[], object], shown: object) -> None:
        """The page is stale once `read` no longer gives what this run has `shown`."""
        self._followed.append((read, shown))

    def send(self, message: SaveFile | SavePicture) -> None:
        with self.workspace.lock:
            self._outbox.append(message)
        self.wake()

    @contextmanager
    def noting_refusals(self) -> Iterator[None]:
        """Around a change. A refusal shows over the board, where it moves nothing."""
        with self.workspace.lock:
            self.notice = ""
            try:
                yield
            except Refusal as refusal:
                self.notice = str(refusal)

    def _around(self) -> object:
        """What any page may show of the workspace, outside its board."""
        space, now = self.workspace, self.workspace.scenario
        run = space.algorithm, space.seed, space.options, standing(now, space.algorithm, space.options)
        board = space.name, now.k, now.costs, now.wording, bool(now.clients)
        places = None if self.screen and self.screen.editable else now
        return run, board, places, self.warning

    def _is_stale(self) -> bool:
        if self._shown is None:
            return False
        try:
            # All are read, since reading is also what keeps the solver at their optima.
            changed = [read() != shown for read, shown in self._followed]
        except Refusal:
            return True
        return any(changed) or self._shown != self._around()

    # The socket's side.

    def connect(self, wake: Callable[[], None], hello: Hello, previous: "Tab | None") -> None:
        """A new socket takes the place of the last."""
        inherited = previous._bequest() if previous and previous is not self and not self._sender else None
        with self._answer():
            if not self._sender:
                self._resume(hello, inherited)
            if hello.sender != self._sender:
                self._sender, self._done = hello.sender, 0
            self.wake()
            self._wake, self.alone_since = wake, None

    def _bequest(self) -> tuple[Workspace, str, int]:
        with self.workspace.lock:
            return self.workspace.copy(), self._sender, self._done

    def _resume(self, hello: Hello, inherited: tuple[Workspace, str, int] | None) -> None:
        if inherited:
            workspace, self._sender, self._done = inherited
            self.workspace.become(workspace)
        elif hello.address is not None:
            try:
                self.address.restore(dict(parse_qsl(hello.address, keep_blank_values=True)))
            except InputError as refusal:
                self.warning = _LOST.format(refusal)
                self._sender, self._done = hello.sender, hello.made  # those edits were meant for another board

    def is_on(self, wake: Callable[[], None]) -> bool:
        return self._wake == wake

    def disconnect(self, wake: Callable[[], None]) -> None:
        with self.workspace.lock:
            if self.is_on(wake):
                self._wake, self.alone_since = None, time.monotonic()
                self.workspace.solver.cancel()

    def close(self) -> None:
        """Streamlit may hold on to a closed tab's callbacks, and through them to its workspace. So empty that."""
        with self.workspace.lock:
            self.workspace.solver.cancel()
            self.workspace.empty()
            self.address = Address(self.workspace)
            self.screen, self._screens, self._followed, self._shown, self._outbox = None, {}, [], None, []

    @contextmanager
    def _answer(self) -> Iterator[None]:
        with self.workspace.lock:
            self._answering = True
            try:
                yield
            finally:
                self._answering = False

    def answer(self, incoming: Sequence[Incoming]) -> list[FromServer]:
        """Apply what is new, and give what to send."""
        with self._answer():
            for message, following in zip(incoming, [*incoming[1:], None], strict=False):
                if isinstance(message, Unreadable):
                    self._outbox.append(Refused(message.reason))
                    self._done += message.number == self._done + 1
                elif message.number > self._done:
                    self._done = message.number
                    if not _overtaken(message, following):
                        self._apply(message)
            picture = self._picture()
            stale = self._is_stale()
            address = None if self.workspace.holding else self.address.query()
            if self._shown is not None:
                self.workspace.solver.prune()
            frame = Frame(self._done, self.run, stale, address, self.screen.name if self.screen else None, picture)
            waiting, self._outbox = self._outbox, []
            return [frame, *waiting]

    def questioned(self) -> Trace | None:
        """The run that the browser asks about. A trace is frozen, so it can be studied outside the lock."""
        with self.workspace.lock:
            return self.screen.questioned() if self.screen else None

    def _apply(self, message: Numbered) -> None:
        if screen := self._screens.get(message.screen):
            notice = self.notice
            try:
                with self.noting_refusals():
                    screen.apply(message.edit)
            except Exception:
                _log.exception("An edit failed")
                self.notice = _FAILED
            if isinstance(message.edit, Seek):  # looking is no change
                self.notice = notice

    def _picture(self) -> Picture | None:
        try:
            return self.screen.shown(self.notice) if self.screen else None
        except Refusal:  # the page says why, once it has run again
            return None
        except Exception:  # left to itself, it would end the socket again and again
            _log.exception("A picture failed")
            return Picture([Panel("No picture", diagram=BarsDiagram([], {}, _UNDRAWN, _UNDRAWN))], sentence=False)


def _overtaken(message: Numbered, following: Incoming | None) -> bool:
    """Of one gesture's drags, only the newest counts."""
    later = following.edit if isinstance(following, Numbered) and following.number > message.number else None
    return isinstance(message.edit, Drag) and isinstance(later, Drag) and later.gesture == message.edit.gesture
