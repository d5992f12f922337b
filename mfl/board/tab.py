"""One browser tab, where the board's messages and the page's controls meet under one lock."""

import logging
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from secrets import token_urlsafe
from threading import RLock
from urllib.parse import parse_qsl

from mfl.board import address, wire
from mfl.board.edits import Drag, Seek
from mfl.board.parts import Act, Dialog, Done, Download, Layout, Parts, Text
from mfl.board.pictures.diagram_data import BarsDiagram
from mfl.board.pictures.picture import Panel, Picture, Words
from mfl.board.protocol import Frame, FromBrowser, FromServer, Hello, Numbered, Refused, SaveFile, SavePicture
from mfl.board.receipts import Receipts
from mfl.board.results import Refusal, Results
from mfl.board.screens.screen import Screen
from mfl.board.state import State
from mfl.board.what_if.messages import Ask
from mfl.board.workspace import Workspace
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError

_FAILED = "That did not work, and the board is as it was. {} has the details."
_UNDRAWN = "This could not be drawn. {} has the details."
_LOST = "The server no longer has your board. {}"
_PROGRESS = 1.0  # seconds between drawings of a page whose work is under way
_log = logging.getLogger(__name__)

Page = Callable[[Workspace], Screen]  # gives the screen that the page's view asks for


@dataclass(frozen=True)
class Unreadable:
    """A malformed message. If it is the next edit it counts as answered, or the browser would send it for ever."""

    reason: str
    number: int | None


Incoming = Numbered | Unreadable


def read(data: bytes) -> Incoming | Ask:
    """A message that follows the hello."""
    value = None
    try:
        message = wire.typed(value := wire.parse(data), FromBrowser)
    except wire.MalformedError as error:
        number = value.get("number") if isinstance(value, dict) else None
        return Unreadable(str(error), number if isinstance(number, int) else None)
    return Unreadable("There is one hello to a socket.", None) if isinstance(message, Hello) else message


class Tab:
    log_place = "The terminal that runs the app"

    def __init__(self, workspace: Workspace, origin: str | None) -> None:
        """`origin` is that of the page, which the host has accepted. The socket must come from the same."""
        self.token, self.origin, self.workspace, self.lock = token_urlsafe(24), origin, workspace, RLock()
        self.allowance = wire.Allowance(burst=400, rate=200)
        self.alone_since: float | None = time.monotonic()
        self.screen: Screen | None = None
        self.dialog: Dialog | None = None
        self.dialogs_opened = 0
        self.notice = ""  # a refusal, shown until the next change
        self.warning = ""  # what went wrong on opening, until the host has told it
        self.run = 0  # counts the drawings of the page
        self._page: Page | None = None
        self._screens: dict[str, Screen] = {}  # earlier pages' too, whose edits may still be on their way
        self._drawn: Layout | None = None  # None while the page is about to be drawn again anyway
        self._drawn_dialog: Parts = ()
        self._drawn_at = 0.0
        self._receipts = Receipts()
        self._outbox: list[FromServer] = []
        self._wake: Callable[[], None] | None = None
        workspace.results.solver.on_news = self.wake

    def wake(self) -> None:
        """Have the socket push the newest picture. Any thread may call this."""
        if wake := self._wake:
            wake()

    # The page's side.

    def show(self, page: Page, linked: bool = False) -> Layout:
        """What the host is to draw. A page that is come to by a link stays exactly as that has it."""
        with self.lock:
            self.workspace.results.begin()
            if page is not self._page:
                self._page, self.dialog, self.notice = page, None, ""
                if not linked:
                    self._try(page(self.workspace).arrive)
            self.run += 1
            self.screen = screen = page(self.workspace)
            self._screens[screen.name] = screen
            self._drawn, self._drawn_dialog = self._layout(screen), self._dialog_parts()
            self._drawn_at = time.monotonic()
            self.wake()
            return self._drawn

    def show_dialog(self) -> Parts:
        with self.lock:
            self._drawn_dialog = self._dialog_parts()
            return self._drawn_dialog

    def perform(self, act: Act) -> Done | Download | None:
        """Do what a control does. The host then draws again, and sees to the outcome that is given."""
        with self.lock:
            in_dialog = self.dialog is not None
            match outcome := self._try(act):
                case Dialog():
                    self.dialog, self.dialogs_opened = outcome, self.dialogs_opened + 1
                case Done():
                    self.dialog = None
                case SavePicture():
                    self.dialog = None
                    self._outbox.append(outcome)
            if in_dialog and self.dialog:
                self._drawn_dialog = self._dialog_parts()
            else:
                self._drawn = None
            self.wake()
            return outcome if isinstance(outcome, Done | Download) else None

    def deliver(self, download: Download) -> None:
        """The file goes through the socket: a host's own link to it could be older than the click."""
        try:
            content = download.make()
        except Refusal as refusal:
            self.notice = str(refusal)
        else:
            with self.lock:
                self._outbox.append(SaveFile(download.name, content.encode() if isinstance(content, str) else content))
        self.wake()

    def _try(self, act: Act) -> object:
        self.notice = ""
        self.workspace.results.begin()
        try:
            return act()
        except Refusal as refusal:
            self.notice = str(refusal)
        except Exception:
            _log.exception("An edit failed")
            self.notice = _FAILED.format(self.log_place)
        return None

    def _layout(self, screen: Screen) -> Layout:
        """A refusal shows in the dialog, or over the board, where it moves nothing; or else under the sidebar."""
        layout = screen.layout()
        if self.notice and not (self.dialog or screen.has_board):
            return replace(layout, body=[Text(self.notice, "error"), *layout.body])
        return layout

    def _dialog_parts(self) -> Parts:
        if self.dialog is None:
            return ()
        return [*self.dialog.parts(), Text(self.notice, "error")] if self.notice else self.dialog.parts()

    def _is_stale(self) -> bool:
        if self._drawn is None or self._page is None or self.screen is None:
            return False
        screen = self._page(self.workspace)
        if type(screen) is not type(self.screen):
            return True
        try:
            now = self._layout(self.screen), self._dialog_parts()
        except Exception:  # the host meets it too, when it next draws
            _log.exception("A page failed")
            return False
        if self.workspace.results.busy and time.monotonic() < self._drawn_at + _PROGRESS:
            return False  # a later frame says so, or the host would do nothing but draw the progress
        return bool(self.warning) or now != (self._drawn, self._drawn_dialog)

    # The socket's side.

    def connect(self, wake: Callable[[], None], hello: Hello, previous: "Tab | None") -> None:
        """A new socket takes the place of the last."""
        is_first = not self._receipts.sender
        inherited = previous._bequest() if is_first and previous and previous is not self else None
        with self.lock:
            if is_first:
                self._resume(hello, inherited)
            self._receipts.greet(hello.sender)
            self.wake()
            self._wake, self.alone_since = wake, None

    def _bequest(self) -> tuple[Workspace, Receipts]:
        with self.lock:
            return self.workspace.draft(), replace(self._receipts)

    def _resume(self, hello: Hello, inherited: tuple[Workspace, Receipts] | None) -> None:
        if inherited:
            workspace, self._receipts = inherited
            self.workspace.become(workspace)
        elif hello.address is not None:
            try:
                address.restore(self.workspace, dict(parse_qsl(hello.address, keep_blank_values=True)))
            except InputError as refusal:
                self.warning = _LOST.format(refusal)
                self._receipts = Receipts(hello.sender, hello.made)  # those edits were meant for another board

    def is_on(self, wake: Callable[[], None]) -> bool:
        return self._wake == wake

    def disconnect(self, wake: Callable[[], None]) -> None:
        with self.lock:
            if self.is_on(wake):
                self._wake, self.alone_since = None, time.monotonic()
                self.workspace.results.cancel()

    def close(self) -> None:
        """The host may hold on to a closed tab's controls, and through them to its workspace. So empty that."""
        with self.lock:
            results = self.workspace.results
            results.cancel()
            self.workspace.results = Results(results.solver)
            self.workspace.become(Workspace(State.at_end(Scenario([])), results))
            self.screen = self.dialog = self._drawn = None
            self._screens, self._outbox, self._drawn_dialog = {}, [], ()

    def answer(self, incoming: Sequence[Incoming]) -> list[FromServer]:
        """Apply what is new, and give what to send."""
        with self.lock:
            for message, following in zip(incoming, [*incoming[1:], None], strict=False):
                if isinstance(message, Unreadable):
                    self._outbox.append(Refused(message.reason))
                    self._receipts.pass_over(message.number)
                elif self._receipts.accept(message.number) and not _overtaken(message, following):
                    self._apply(message)
            waiting, self._outbox = self._outbox, []
            return [self._frame(), *waiting]

    def _frame(self) -> Frame:
        screen, results = self.screen, self.workspace.results
        if screen is None:
            return Frame(self._receipts.done, self.run, False, False, None, None, None)
        results.begin()
        stale = self._is_stale()
        picture = self._picture(screen) if screen.has_board else None
        query = None if screen.holding else address.query(self.workspace, screen.view_keys())
        if self._drawn is not None:
            results.prune()
        return Frame(self._receipts.done, self.run, stale, results.waiting, query, screen.name, picture)

    @property
    def busy(self) -> bool:
        """Whether work is under way, of whose progress a later frame would tell."""
        with self.lock:
            return self.workspace.results.busy

    def questioned(self) -> Trace | None:
        """The run that the browser asks about. A trace is frozen, so it can be studied outside the lock."""
        with self.lock:
            return self.screen.questioned() if self.screen else None

    def _apply(self, message: Numbered) -> None:
        if screen := self._screens.get(message.screen):
            notice = self.notice
            self._try(partial(screen.apply, message.edit))
            if isinstance(message.edit, Seek):  # looking is no change
                self.notice = notice

    def _picture(self, screen: Screen) -> Picture | None:
        try:
            return replace(screen.shown(), notice="" if self.dialog else self.notice)
        except Refusal:  # the page says why, once it is drawn again
            return None
        except Exception:  # left to itself, it would end the socket again and again
            _log.exception("A picture failed")
            why = _UNDRAWN.format(self.log_place)
            nothing = Panel("No picture", diagram=BarsDiagram([], {}, why, why))
            return Picture([nothing], words=Words(sentence=False))


def _overtaken(message: Numbered, following: Incoming | None) -> bool:
    """Of one gesture's drags, only the newest counts."""
    later = following.edit if isinstance(following, Numbered) and following.number > message.number else None
    return isinstance(message.edit, Drag) and isinstance(later, Drag) and later.gesture == message.edit.gesture
